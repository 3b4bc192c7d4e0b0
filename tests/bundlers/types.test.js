// Tests the npm package's declarations in an old TypeScript and a current one, with each kind of
// module resolution.

import path from "node:path";
import { test } from "node:test";
import { installed, project, root, snippet } from "./support.js";

const OLD = installed("typescript56/bin/tsc");
const NEW = path.join(root, "hosts/web/node_modules/.bin/tsc");

const lines = `${snippet("javascript.md", "In Node", "js")}
  import { init } from "retrocel/slim";
  init(new URL("file:///retrocel.wasm"));
  fetch("game.nds").then(Game.open);
  new ImageData(data, width, height);
  new Blob([player.toBytes()]);
  // @ts-expect-error
  player.edit("colour", 1);
  // @ts-expect-error
  init(7);`;
const { inProject } = project({ "user.mts": lines, "user.cts": lines, "user.ts": lines });

for (const [name, compiler, module, resolution, ...files] of [
  ["TypeScript 5.6", OLD, "node16", "node16", "user.mts", "user.cts"],
  ["TypeScript 5.6", OLD, "esnext", "bundler", "user.ts"],
  ["TypeScript 5.6", OLD, "commonjs", "node10", "user.ts"],
  ["today's TypeScript", NEW, "node16", "node16", "user.mts", "user.cts"],
  ["today's TypeScript", NEW, "esnext", "bundler", "user.ts"],
]) {
  test(`${name} takes the manual's lines and refuses wrong calls, with ${resolution}`, () => {
    const flags = ["--strict", "--noEmit", "--target", "es2022", "--module", module, "--moduleResolution", resolution];
    inProject(compiler, ...flags, ...files);
  });
}
