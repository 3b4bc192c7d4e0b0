// Tests the npm package's entry points that need no bundler. `tests/bundlers` tests the others.

import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { constants, gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { installPackage, launch, nativePicture, root, scratch, serve } from "./support.js";

const { inProject, write } = installPackage(scratch);
const { resolve } = createRequire(path.join(scratch, "user.js"));
const knight = [...nativePicture("--item", "castlevania/knight", "--anim", 0).data];
const DRAW = '[...new Player(Game.demo().load("castlevania/knight")).render().data]';

test("`require` works, and gives the classes that `import` does", () => {
  write(
    "required.cjs",
    `const required = require("retrocel"), { Game, Player } = required;
    const pixels = ${DRAW};
    import("retrocel").then((imported) => {
      const shared = Object.keys(required).filter((name) => imported[name] === required[name]);
      console.log(JSON.stringify({ pixels, shared }));
    });`,
  );
  // Node 20.16 cannot require an ES module at all.
  const asOldNode = process.features.require_module ? ["--no-experimental-require-module"] : [];
  const { pixels, shared } = JSON.parse(inProject("node", ...asOldNode, "required.cjs"));
  assert.deepEqual(pixels, knight);
  assert.deepEqual(shared.sort(), ["ArtBuilder", "Asset", "City", "DrawList", "Game", "Player", "RetrocelError"]);
});

test("the slim entry loads the module from where it is told, once, and says what is wrong until then", async () => {
  const { address, requests } = await serve(scratch);
  const { ArtBuilder, City, DrawList, Game, init, Player } = await import(resolve("retrocel/slim"));
  for (const call of [() => Game.demo(), () => new DrawList(), () => new ArtBuilder(60), () => City.footprint(1)]) {
    assert.throws(call, { name: "RetrocelError", message: /await `init`/ });
  }
  await assert.rejects(init(`${address}absent.wasm`), { kind: "io", message: /absent.wasm: the server answered 404/ });
  await assert.rejects(init(`${address}package.json`), { kind: "invalid", message: /package.json: .*retrocel.wasm/ });
  await assert.rejects(init(), { kind: "argument", message: /the address of retrocel.wasm/ });

  const file = resolve("retrocel/retrocel.wasm");
  fs.copyFileSync(file, path.join(scratch, "elsewhere.bin"));
  await Promise.all([init(`${address}elsewhere.bin`), init(`${address}elsewhere.bin`)]);
  assert.equal(requests.filter((request) => request.endsWith("elsewhere.bin")).length, 1);
  assert.deepEqual([...new Player(Game.demo().load("castlevania/knight")).render().data], knight);

  for (const [index, module] of [
    pathToFileURL(file),
    fs.readFileSync(file),
    new Response(fs.readFileSync(file)),
  ].entries()) {
    const fresh = await import(`${pathToFileURL(resolve("retrocel/slim"))}?${index}`);
    await fresh.init(module);
    assert.equal(fresh.Game.demo().title, Game.demo().title);
  }
});

test("the inline entry's unpacker undoes every kind of block", async () => {
  const source = fs.readFileSync(path.join(root, "hosts/web/package/scripts/gunzip.ts"), "utf8");
  write("gunzip.js", transformSync(source, { loader: "ts" }).code);
  const { gunzip } = await import(path.join(scratch, "gunzip.js"));
  const module = fs.readFileSync(resolve("retrocel/retrocel.wasm"));
  for (const bytes of [module.subarray(0, 1 << 20), Buffer.alloc(70_000), Buffer.alloc(0)]) {
    for (const options of [{ level: 0 }, { strategy: constants.Z_FIXED }, { strategy: constants.Z_HUFFMAN_ONLY }, {}]) {
      assert(bytes.equals(gunzip(gzipSync(bytes, options))), `${bytes.length} bytes, ${JSON.stringify(options)}`);
    }
  }
});

test("a worker hears a message that is posted at once, and a page opens a frame's files", async (t) => {
  write("index.html", "<iframe></iframe>");
  write(
    "worker.js",
    `import { Game, Player } from "./node_modules/retrocel/inline.js";
    onmessage = () => postMessage(${DRAW});`,
  );
  fs.copyFileSync(path.join(root, "demo/sc2k/HARBOUR.MIF"), path.join(scratch, "a.mif"));
  const [{ address, requests }, browser] = await Promise.all([serve(scratch), launch()]);
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(address);
  const pixels = await page.evaluate(async () => {
    const worker = new Worker("worker.js", { type: "module" });
    worker.postMessage("draw");
    return new Promise((resolve) => {
      worker.onmessage = ({ data }) => resolve(data);
      setTimeout(resolve, 20_000, "the message was lost");
    });
  });
  assert.deepEqual(pixels, knight);
  assert(!requests.some((request) => request.endsWith(".wasm")));

  const titles = await page.evaluate(async () => {
    const [{ Game }, frame] = [await import("./node_modules/retrocel/index.js"), frames[0]];
    const url = new frame.URL("a.mif", location.href);
    const bytes = await (await frame.fetch(url)).arrayBuffer();
    const inputs = [url, await frame.fetch(url), bytes, new frame.Blob([bytes]), [new frame.File([bytes], "a.mif")]];
    return Promise.all(inputs.map(async (input) => (await Game.open(input)).title));
  });
  assert.deepEqual(titles, Array(5).fill("SimCity 2000"));
});
