// Sheets in Phaser and PixiJS, by the manual's own lines.

import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { BACKDROP, HERTZ, judge, launch, PAGINGS, serve, sheets, snippet, TICKS, write } from "./support.js";

const browser = await launch();
after(() => browser.close());

/** `script` has to leave a function `step(milliseconds)`, which also draws. */
async function film(folder, library, script) {
  fs.copyFileSync(path.join(import.meta.dirname, "node_modules", library), path.join(folder, "engine.js"));
  write(folder, "index.html", `<script src="engine.js"></script><body><script type="module">${script}</script>`);
  const page = await browser.newPage();
  const failure = new Promise((_, fail) => page.on("pageerror", fail));
  await page.goto((await serve(folder)).address);
  await Promise.race([page.waitForFunction(() => window.step, null, { polling: 50 }), failure]);
  const shoot = ([ticks, hertz]) =>
    Array.from({ length: ticks }, (_, tick) => {
      window.step((tick === 0 ? 500 : 1000) / hertz);
      return [(tick + 0.5) / hertz, document.querySelector("canvas").toDataURL().split(",")[1]];
    });
  const shots = await page.evaluate(shoot, [TICKS, HERTZ]);
  await page.close();
  return shots.map(([seconds, png]) => [seconds, Buffer.from(png, "base64")]);
}

const phaser = (scene) => `
  ${scene}
  let now = 0;
  class Held extends Demo {
    create() {
      super.create();
      // The rest of this frame must count for nothing.
      game.loop.stop();
      setTimeout(() => {
        window.step = (delta) => game.step((now += delta), delta);
        this.children.each((sprite) => sprite.anims.restart());
      });
    }
  }
  const game = new Phaser.Game({ width: 400, height: 200, pixelArt: true, backgroundColor: "#${BACKDROP}", scene: Held });`;

const AS_ASEPRITE = `
  class Demo extends Phaser.Scene {
    preload() {
      for (const name of ["knight", "golem"]) this.load.aseprite(name, name + ".png", name + ".json");
    }
    create() {
      for (const [name, x] of [["knight", 100], ["golem", 300]]) {
        this.anims.createFromAseprite(name);
        this.add.sprite(x, 150).play({ key: name + "-animation-1", repeat: -1 });
      }
    }
  }`;

for (const library of ["phaser3/dist/phaser.min.js", "phaser/dist/phaser.min.js"]) {
  for (const flags of PAGINGS) {
    test(`${library} ${flags.join(" ")}`, async () => {
      judge(await film(sheets("phaser", flags), library, phaser(snippet("engines.md", "Phaser", "js"))));
    });
  }
  test(`${library}, as Aseprite's`, async () => judge(await film(sheets("phaser", []), library, phaser(AS_ASEPRITE))));
}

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
    judge(await film(sheets("pixi", flags), "pixi.js/dist/pixi.min.js", pixi())));
}
