// Tests that the release's header, C examples and snippets work with the current libraries.

import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertKept, layOutGames, release, run, scratch, snippets, today } from "./support.js";

const built = join(today.target, "release");
const linkages = {
  static: [join(built, "libretrocel.a"), "-lm", "-ldl", "-lpthread"],
  shared: [`-L${built}`, "-lretrocel", `-Wl,-rpath,${built}`],
};
const header = (project) => readFileSync(join(project.root, "include/retrocel.h"), "utf8").replace(/\/\/.*/g, "");
const strict = (project) => ["-Wall", "-Werror", `-I${join(project.root, "include")}`];
layOutGames();

test("every constant, struct and function is declared as it was", (t) => {
  assertKept(t, 100, (project) => {
    const constants = header(project).match(/^#define \w+ .+|\bRETROCEL_\w+ = [^,\n]+/gm);
    const code = header(project).replace(/^#.*|extern "C" {|\benum \w*\s*{[^}]*}/gm, "");
    const declarations = code.match(/[^;{}]*({[^}]*}[^;]*)?;/g);
    return [...constants, ...declarations].map((text) => text.trim().replace(/\s+/g, " "));
  });
});

test("the shared library exports every function", (t) => {
  const exported = () => run("nm", ["--dynamic", "--defined-only", join(built, "libretrocel.so")]);
  assertKept(t, 50, (project) => (project === release ? header(release) : exported()).match(/\bretrocel_\w+/g));
});

test("the examples run, whether they are built with the release's header or today's", () => {
  const folder = join(release.root, "examples/c");
  const sdl = run("sdl2-config", ["--cflags", "--libs"]).trim().split(/\s+/);
  const env = { ...process.env, SDL_VIDEODRIVER: "dummy", SDL_RENDER_DRIVER: "software" };
  assert.ok(readdirSync(folder).length >= 2);
  for (const example of readdirSync(folder)) {
    for (const [project, linkage] of [
      [release, linkages.shared],
      [today, linkages.static],
    ]) {
      run("cc", ["-std=c99", ...strict(project), join(folder, example), ...linkage, ...sdl, "-o", "example"]);
      run("./example", example === "sdl2.c" ? ["--check"] : [], { env });
    }
  }
});

test("the snippets", () => {
  // These are the variables that the snippets assume, declared in a scope around their own.
  const given = `RetrocelGame *game; RetrocelAsset *asset; RetrocelPlayer *player; RetrocelEvents *events;
    uint64_t nanoseconds = 1000000000; uint32_t standing = 0;
    if (retrocel_game_demo(&game) || retrocel_asset_load(game, "castlevania/knight", NULL, &asset)
        || retrocel_player_new(asset, &player) || retrocel_events_new(&events)) return 1;`;
  for (const [language, compiler, includes] of [
    ["c", "cc", "#include <stdio.h>"],
    ["cpp", "c++", "#include <memory>"],
  ]) {
    const blocks = snippets(language).map((code) => `{\n${code}}\n`);
    assert.ok(blocks.length > 0);
    const main = `int main(void) {\n${given}\n${blocks.join("")}return *retrocel_last_error() != 0;\n}\n`;
    writeFileSync(join(scratch, `snippets.${language}`), `${includes}\n#include "retrocel.h"\n${main}`);
    run(compiler, [...strict(release), "-Wno-unused", `snippets.${language}`, ...linkages.shared, "-o", "snippets"]);
    run("./snippets", []);
  }
});
