// Tests one whole job on the page, in Firefox and in WebKit.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { seen } from "./screen.js";
import { dist, nativePicture, root, serve } from "./support.js";
import { firefox, until, webkit } from "./webdriver.js";

const site = await serve(path.join(dist, "web"));
const [ENTER, CONTROL] = ["\uE007", "\uE009"];

for (const launch of [firefox, webkit]) {
  test(`${launch.name} draws, edits, copies a link, reloads and opens a file`, async (t) => {
    const page = await launch(t);
    page.title = () => page.evaluate("document.title");
    const titled = (title) => until(title, async () => (await page.title()) === `${title} - retrocel`);
    const click = async (label) => {
      const box = `document.querySelector('[aria-label="${label}"]').getBoundingClientRect().toJSON()`;
      const { x, y, width, height } = await until(label, () => page.evaluate(box));
      const move = { type: "pointerMove", x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
      const presses = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));
      await page.perform([{ type: "pointer", id: "mouse", actions: [move, ...presses] }]);
    };
    const keys = (actions) => page.perform([{ type: "key", id: "keys", actions }]);
    const strokes = (text) => [...text].flatMap((value) => ["keyDown", "keyUp"].map((type) => ({ type, value })));
    const chord = (key) =>
      keys([{ type: "keyDown", value: CONTROL }, ...strokes(key), { type: "keyUp", value: CONTROL }]);
    const addressed = (part) => until(part, async () => (await page.evaluate("location.hash")).includes(part));

    await page.goto(`${site.address}#v=1&item=castlevania/golem&tick=20&paused=true`);
    await seen(page, nativePicture("--item", "castlevania/golem", "--tick", 20, "--background", "2B303E"));

    await page.evaluate('location.assign("#v=1&item=alfred/walker&paused=true")');
    await titled("alfred/walker, paused at tick 0");
    if (await page.evaluate("document.querySelector('[aria-label=Details]') !== null")) await click("Details");
    await click("Word of sequence 0");
    await keys(strokes(`31${ENTER}`));
    await addressed("set=movement.0=0x001F");
    await click("Copy link");
    await until("the copy", () => page.evaluate('document.querySelector("#news").textContent === "Copied"'));
    await chord("z");
    await until("the undo", async () => !(await page.evaluate("location.hash")).includes("set="));
    await chord("v");
    await addressed("set=movement.0=0x001F");
    await page.evaluate("void setTimeout(() => { document.title = ''; location.reload(); })");
    await titled("alfred/walker, paused at tick 0");

    const bytes = fs.readFileSync(path.join(root, "demo/sc2k/HARBOUR.MIF")).toString("base64");
    await page.evaluate(`(() => {
      const [chosen, chooser] = [new DataTransfer(), document.querySelector("#files")];
      chosen.items.add(new File([Uint8Array.from(atob("${bytes}"), (it) => it.charCodeAt(0))], "HARBOUR.MIF"));
      chooser.files = chosen.files;
      chooser.dispatchEvent(new Event("change"));
    })()`);
    await titled("gallery");
    if (process.env.SHOTS)
      fs.writeFileSync(path.join(process.env.SHOTS, `${launch.name}.png`), await page.screenshot());
    assert.equal(await page.evaluate("document.querySelector('#notice').hidden"), true);
  });
}
