// Tests that the release's Rust examples and its manual's snippets build and run against the
// current library.

import assert from "node:assert/strict";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { test } from "node:test";
import { cargo, layOutGames, release, run, scratch, snippets, today } from "./support.js";

/** Examples may use the library's own dependencies. */
const CRATES = ["retrocel", "winit", "pollster", "serde", "serde_json"];

const built = cargo(today, ["build", "--release", "--message-format=json"]).trim().split("\n").map(JSON.parse);
const libraries = built.filter(({ target }) => CRATES.includes(target?.name) && target.kind.includes("lib"));
const flags = [
  "--edition=2024",
  `-Ldependency=${join(today.target, "release/deps")}`,
  ...libraries.map(({ target, filenames }) => `--extern=${target.name}=${filenames[0]}`),
];
layOutGames();

test("the examples", async (t) => {
  const folder = join(release.root, "examples");
  const mainOf = (entry) => join(folder, entry.endsWith(".rs") ? entry : `${entry}/main.rs`);
  const examples = readdirSync(folder).filter((entry) => existsSync(mainOf(entry)));
  assert.ok(examples.length >= 3);
  for (const entry of examples) {
    await t.test(entry, () => {
      const program = join(scratch, parse(entry).name);
      run("rustc", [...flags, mainOf(entry), "-o", program]);
      const screen = ["-u", "WAYLAND_DISPLAY", "xvfb-run", "--auto-servernum", "--server-args=-screen 0 1280x800x24"];
      run("env", [...screen, "timeout", "300", program, ...(entry === "courtyard" ? ["--script"] : [])]);
    });
  }
});

test("the snippets", () => {
  // Some snippets were never run, and use `?` without saying what they return.
  const ended = (code) =>
    code.includes("Ok::<") || !code.includes("?") ? code : `${code}Ok::<(), retrocel::Error>(())\n`;
  const blocks = snippets("rust").map((code) => `\`\`\`\n${ended(code)}\`\`\`\n`);
  assert.ok(blocks.length >= 10);
  writeFileSync(join(scratch, "snippets.md"), blocks.join("\n"));
  assert.match(run("rustdoc", [...flags, "--test", "snippets.md"]), new RegExp(`ok. ${blocks.length} passed`));
});
