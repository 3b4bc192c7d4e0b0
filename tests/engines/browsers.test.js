// Tests sheets in Phaser and PixiJS, using the manual's snippets.

import path from "node:path";
import { test } from "node:test";
import { film, testPhaser } from "./browsers.js";
import { BACKDROP, judge, PAGINGS, sheets, snippet } from "./support.js";

const installed = (name) => path.join(import.meta.dirname, "node_modules", name);

testPhaser(installed("phaser3"));
testPhaser(installed("phaser"));

const pixi = () => `
  const app = new PIXI.Application();
  await app.init({ width: 400, height: 200, background: "#${BACKDROP}", autoStart: false, preference: "webgl" });
  document.body.append(app.canvas);
  const ticker = PIXI.Ticker.shared;
  ticker.autoStart = false;
  ticker.stop();
  ${snippet("engines.md", "PixiJS", "js")}
  ticker.lastTime = 0;
  window.step = (delta) => { ticker.update(ticker.lastTime + delta); app.render(); };`;

for (const flags of PAGINGS) {
  test(`PixiJS ${flags.join(" ")}`, async () =>
    judge(await film(sheets("pixi", flags), installed("pixi.js/dist/pixi.min.js"), pixi())));
}
