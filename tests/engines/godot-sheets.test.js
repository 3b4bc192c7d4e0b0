// Tests sheets in Godot, using the manual's snippets.

import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { makeProject, run } from "./godot.js";
import { judge, native, PAGINGS, sheets, shotsIn, snippet, write } from "./support.js";

for (const [flags, mirror] of [...PAGINGS.map((flags) => [flags, []]), [[], ["--mirror"]]]) {
  test(`Godot ${[...flags, ...mirror].join(" ")}`, () => {
    const folder = sheets("godot", flags);
    write(folder, "game.gd", snippet("engines.md", "Godot", "gdscript"));
    run(makeProject(folder, [400, 200]), "--fixed-fps", 77, "--script", "film.gd", "--", ...mirror);
    judge(shotsIn(folder), mirror);
  });
}

test("all of the fighter's animations import", () => {
  const folder = sheets("godot", []);
  native("export", "--item", "disgaea/fighter", "-o", path.join(folder, "fighter.tres"));
  const printed = run(makeProject(folder, [400, 200]), "--headless", "--script", "names.gd");
  assert.equal(printed.match(/imports: /g).length, 6);
  assert.match(printed, /imports: battle-walk-front-three-quarter/);
});
