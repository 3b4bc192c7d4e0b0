// Records how an engine that runs in a browser plays exported sheets.

import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { BACKDROP, HERTZ, judge, launch, PAGINGS, serve, sheets, snippet, TICKS, write } from "./support.js";

const browser = await launch();
after(() => browser.close());

/**
 * Returns a shot of each tick that `script` shows. The script has to define a function
 * `step(milliseconds)`, which also draws.
 */
export async function film(folder, library, script) {
  fs.copyFileSync(library, path.join(folder, "engine.js"));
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
      // The rest of this display frame must not advance the animations.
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

/** Adds the tests of one Phaser, which is given by its package's folder. */
export function testPhaser(folder, { readsAseprite = true } = {}) {
  const library = path.join(folder, "dist/phaser.min.js");
  const name = `Phaser ${JSON.parse(fs.readFileSync(path.join(folder, "package.json"))).version}`;
  const check = async (flags, scene) => judge(await film(sheets("phaser", flags), library, phaser(scene)));
  for (const flags of PAGINGS) {
    test(`${name} ${flags.join(" ")}`, () => check(flags, snippet("engines.md", "Phaser", "js")));
  }
  if (readsAseprite) test(`${name}, as Aseprite's`, () => check([], AS_ASEPRITE));
}
