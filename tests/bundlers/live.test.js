// Tests the manual's live character in a new project for each engine, played with the keyboard.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import {
  BACKDROP,
  difference,
  launch,
  nativePicture,
  newTab,
  page,
  project,
  readPng,
  root,
  snippet,
  vite,
} from "./support.js";

const browser = await launch();
after(() => browser.close());

const FILE = path.join(root, "demo/disgaea/ANM00.DAT");
/** The test's one addition to the manual's snippet, which tells it which picture to expect. */
const PEEK = `
  const { update } = Hero.prototype;
  Hero.prototype.update = function (ms) {
    window.hero = this;
    update.call(this, ms);
  };`;

function stateOfHero() {
  const { x, y, scaleX, player, canvas } = window.hero;
  const { name } = player.asset.animations[player.animation];
  return { x: Math.round(x), y, scaleX, name, tick: player.tick, size: [canvas.width, canvas.height] };
}

/**
 * Returns what `render` draws of the whole screen, with the origin at the hero's place, laid over
 * the backdrop.
 */
function expected({ x, y, scaleX, name, tick }) {
  const look = [`--view=${-x},${-y},400,200`, ...(scaleX < 0 ? ["--mirror"] : [])];
  const { width, height, data } = nativePicture(FILE, "--item", "sprite/1", "--anim", name, "--tick", tick, ...look);
  assert(new Set(data).size > 10, "the character is not in view");
  const backdrop = Buffer.from(`${BACKDROP}ff`, "hex");
  const mixed = (value, at) => Math.round((value * data[at | 3] + backdrop[at & 3] * (255 - data[at | 3])) / 255);
  return { width, height, data: data.map((value, at) => (at % 4 === 3 ? 255 : mixed(value, at))) };
}

const brightness = ({ data }) => data.reduce((sum, value) => sum + value, 0);

for (const [heading, name, engine] of [
  ["In PixiJS", "pixi.js", "pixi.js"],
  ["In Phaser", "phaser", "phaser3"],
  ["In Phaser", "phaser", "phaser"],
]) {
  test(`${engine}: the chosen character stands at its origin, walks, attacks and flashes`, async (t) => {
    const made = project({
      "index.html": page("main.js"),
      "main.js": snippet("javascript.md", heading, "js"),
      "hero.js": snippet("javascript.md", "A live sprite", "js") + PEEK,
    });
    fs.symlinkSync(path.join(root, "tests/engines/node_modules", engine), path.join(made.folder, "node_modules", name));
    const { tab, until } = await newTab(t, browser);
    await tab.clock.install();
    await tab.goto(await vite(t, made, 8, "served"));
    await until(tab.waitForSelector("input"));

    const alert = tab.waitForEvent("dialog");
    await tab.setInputFiles("input", path.join(root, "LICENSE-MIT"));
    assert.match((await until(alert)).message(), /^LICENSE-MIT: /);
    await (await alert).dismiss();
    await tab.setInputFiles("input", FILE);
    await until(tab.waitForFunction(() => document.querySelector("canvas") && window.hero.player.tick > 0));
    await tab.clock.pauseAt((await tab.evaluate(() => Date.now())) + 60_000);

    const first = await tab.evaluate(stateOfHero);
    const lookAfter = async (ms) => {
      await until(tab.clock.runFor(ms));
      const state = await tab.evaluate(stateOfHero);
      const png = await tab.screenshot({ clip: await tab.locator("canvas").boundingBox() });
      assert.deepEqual(state.size, first.size);
      return { ...state, screen: readPng(png), picture: expected(state) };
    };
    const assertShows = async (ms, animation) => {
      const seen = await lookAfter(ms);
      assert.match(seen.name, animation);
      // The engine rounds translucent pixels on its own.
      assert(difference(seen.screen, seen.picture) <= 2, `${seen.name} at tick ${seen.tick}`);
      return seen;
    };

    const standing = await assertShows(500, /stand/);
    await tab.keyboard.down("ArrowRight");
    const right = await assertShows(500, /walk/);
    await tab.keyboard.up("ArrowRight");
    await tab.keyboard.down("ArrowLeft");
    const left = await assertShows(250, /walk/);
    await tab.keyboard.up("ArrowLeft");
    assert(standing.x < left.x && left.x < right.x && right.scaleX === 1 && left.scaleX === -1);

    await tab.keyboard.press("Space");
    for (const ms of [100, 200, 150]) assert.equal((await assertShows(ms, /attack/)).x, left.x);
    await assertShows(2000, /stand/);

    await tab.keyboard.press("h");
    const hit = await lookAfter(40);
    assert(difference(hit.screen, hit.picture) > 100 && brightness(hit.screen) > brightness(hit.picture));
    await assertShows(300, /stand/);
  });
}
