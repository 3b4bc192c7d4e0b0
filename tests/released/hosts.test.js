// Tests that the npm package and the Godot add-on keep their interfaces. Their own tests check that
// the lists match what is built.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertKept, release } from "./support.js";

const folder = (project) => join(project.root, "tests/released/interfaces");

// The first release had no hosts.
for (const list of existsSync(join(release.root, "hosts")) ? readdirSync(folder(release)) : []) {
  test(`every line of ${list}`, (t) => {
    assertKept(t, 50, (project) =>
      readFileSync(join(folder(project), list), "utf8")
        // The names that a function destructures from a parameter are not part of its type.
        .replaceAll(/\{ [\w, ]+ \}(?=\??: )/g, "{}")
        .trim()
        .split("\n"),
    );
  });
}
