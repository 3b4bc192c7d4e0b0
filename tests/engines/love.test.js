// Tests sheets in LÖVE using the manual's snippets, and the example that calls the C API.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import * as shared from "./support.js";

const { BACKDROP, HERTZ, TICKS, root, write } = shared;

function film(folder, game) {
  fs.copyFileSync(path.join(import.meta.dirname, "love_film.lua"), path.join(folder, "film.lua"));
  write(folder, "main.lua", `require("film")\n${game}`);
  write(folder, "conf.lua", "function love.conf(t) t.modules.audio = false end");
  shared.onScreen(folder, "love", ".", TICKS, HERTZ);
  return shared.shotsIn(folder);
}

for (const flags of shared.PAGINGS) {
  test(`LÖVE ${flags.join(" ")}`, () => {
    shared.judge(film(shared.sheets("love", flags), shared.snippet("engines.md", "LÖVE", "lua")));
  });
}

test("the example draws through the C API", () => {
  const folder = fs.mkdtempSync(path.join(shared.scratch, "example"));
  process.env.LD_LIBRARY_PATH = path.dirname(shared.command);
  const shots = film(folder, fs.readFileSync(path.join(root, "examples/love/main.lua"), "utf8"));
  for (const tick of [0, 40, 165]) {
    const look = ["--view=-64,-96,128,100", "--scale", 2, "--background", BACKDROP];
    assert.equal(shared.difference(shared.readPng(shots[tick][1]), shared.nativePicture("--tick", tick, ...look)), 0);
  }
});
