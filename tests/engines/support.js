// Helpers that the tests of engines share. `.ci/engines` and `.ci/godot` install what they need.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { native, nativePicture, readPng, scratch } from "../../hosts/web/tests/support.js";

export * from "../../hosts/web/tests/support.js";

export const BACKDROP = "202040";
export const HERTZ = 33_513_982 / 560_190;
/** The number of ticks to play, which is more than a loop of either sprite. */
export const TICKS = 170;
/** The sets of export flags to test. The second splits each sheet into several pages. */
export const PAGINGS = [[], ["--page-size", 256]];

export function write(folder, name, text) {
  fs.writeFileSync(path.join(folder, name), text);
}

/** Returns a new folder with the manual's two sheets. */
export function sheets(engine, flags) {
  const folder = fs.mkdtempSync(path.join(scratch, engine));
  for (const name of ["knight", "golem"]) {
    native(
      "export",
      "--item",
      `castlevania/${name}`,
      "--for",
      engine,
      ...flags,
      "-o",
      path.join(folder, `${name}.json`),
    );
  }
  assert.equal(fs.existsSync(path.join(folder, "golem.2.png")), flags.includes("--page-size"));
  return folder;
}

/**
 * Returns the greatest difference in any channel between `picture`, which must not be blank, and
 * the screen at that place.
 */
export function difference(screen, picture, left = 0, top = 0) {
  assert(
    picture.data.some((value, i) => value !== picture.data[i % 4]),
    "the expected picture is blank",
  );
  let greatest = 0;
  for (let y = 0; y < picture.height; y++) {
    for (let i = 0; i < picture.width * 4; i++) {
      const shown = screen.data[((top + y) * screen.width + left) * 4 + i];
      if (i % 4 < 3) greatest = Math.max(greatest, Math.abs(shown - picture.data[y * picture.width * 4 + i]));
    }
  }
  return greatest;
}

const expected = new Map();

/**
 * Asserts that each shot shows the right picture. A shot is the seconds since the start, and a PNG
 * of the manual's scene.
 */
export function judge(shots, flags = []) {
  // An engine's clock may fall on either side of a tick's edge.
  const clear = shots.filter(([seconds]) => Math.abs(((seconds * HERTZ) % 1) - 0.5) < 0.3);
  assert(clear.length > TICKS / 2 && clear.at(-1)[0] * HERTZ > TICKS - 10, `only ${clear.length} shots`);
  for (const [seconds, png] of clear) {
    const [screen, tick] = [readPng(png), Math.floor(seconds * HERTZ)];
    for (const [name, left] of Object.entries({ knight: 0, golem: 200 })) {
      const words = ["--item", `castlevania/${name}`, "--anim", 1, "--tick", tick, ...flags];
      const key = words.join(" ");
      if (!expected.has(key))
        expected.set(key, nativePicture(...words, "--view=-100,-150,200,200", "--background", BACKDROP));
      assert.equal(difference(screen, expected.get(key), left), 0, key);
    }
  }
}

/** Returns the shots in the files named `SECONDS.shot.png`. */
export function shotsIn(folder) {
  const names = fs.readdirSync(folder).filter((name) => name.endsWith(".shot.png"));
  return names
    .map((name) => [Number.parseFloat(name), fs.readFileSync(path.join(folder, name))])
    .sort((a, b) => a[0] - b[0]);
}

/** Runs a program on an X server of its own, and returns what it printed. */
export function onScreen(folder, program, ...words) {
  const server = ["--auto-servernum", "--server-args=-screen 0 1600x1000x24"];
  const env = { ...process.env, WAYLAND_DISPLAY: "", HOME: scratch, XDG_DATA_HOME: scratch, XDG_CONFIG_HOME: scratch };
  const ran = spawnSync("xvfb-run", [...server, "timeout", "240", program, ...words.map(String)], {
    cwd: folder,
    env,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  assert.equal(ran.status, 0, ran.stdout + ran.stderr);
  return ran.stdout + ran.stderr;
}
