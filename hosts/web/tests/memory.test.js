// Tests how much memory the npm package takes, and what it does when it runs out.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { games, installPackage, scratch } from "./support.js";

const { inProject, write } = installPackage(scratch);

const rom = Buffer.alloc(64 << 20);
fs.readFileSync(path.join(games, "manual.nds")).copy(rom);
write("game.nds.gz", gzipSync(rom, { level: 1 }));

/** A new instance of the module has no freed memory in which growth could hide. */
async function freshPackage(t) {
  const instantiate = t.mock.method(WebAssembly, "instantiate");
  const address = pathToFileURL(path.join(scratch, "node_modules/retrocel/index.js"));
  const classes = await import(`${address}?${encodeURIComponent(t.name)}`);
  // Node's own `fetch` has a module too.
  const results = await Promise.all(instantiate.mock.calls.map((call) => call.result));
  const { memory } = results.find((result) => result.instance?.exports.bytes_in_use).instance.exports;
  return { ...classes, size: () => memory.buffer.byteLength };
}

test("a tint that changes on every frame takes no more memory", async (t) => {
  const { DrawList, Game, Player, size } = await freshPackage(t);
  const [knight, list] = [new Player(Game.demo().load("castlevania/knight")), new DrawList()];
  const sizeAfter = (frames) => {
    for (let color = 0; color < frames; color++) {
      knight.tint = { color, amount: 0.5 };
      list.clear();
      knight.draw(list);
      list.render();
      knight.render();
    }
    return size();
  };
  assert.equal(sizeAfter(100), sizeAfter(5000));
});

test("packed games that are never freed take no more memory, and the first still loads", async (t) => {
  const { Game, Player, size } = await freshPackage(t);
  const packed = fs.readFileSync(path.join(scratch, "game.nds.gz"));
  let reads = 0;
  const read = (offset, length) => {
    reads++;
    return packed.subarray(offset, offset + length);
  };
  const picture = (game) => new Player(game.load("enemy/0")).render();
  const first = Game.openSync({ name: "first", size: packed.length, read });
  const expected = picture(first);
  assert(expected.data.includes(255));
  const sizeAfter = (count) => {
    for (let round = 0; round < count; round++) assert.deepEqual(picture(Game.openSync(packed)), expected);
    return size();
  };
  const level = sizeAfter(5);
  assert(level > rom.length, "the game was not unpacked");
  assert(sizeAfter(8) - level < rom.length / 8, `${level} bytes grew to ${size()}`);

  reads = 0;
  assert.deepEqual(picture(first), expected);
  assert(reads > 0, "it was never closed");
  reads = 0;
  sizeAfter(4);
  assert.deepEqual([picture(first), reads], [expected, 0]);
});

test("bytes that were copied for games that are never freed are let go", () => {
  write(
    "copies.js",
    `import fs from "node:fs";
    import { Game } from "retrocel";
    const rom = Buffer.alloc(64 << 20);
    fs.readFileSync(process.argv[2]).copy(rom);
    for (let round = 0; round < 12; round++) Game.openSync(rom);
    gc();
    gc();
    console.log(process.memoryUsage().arrayBuffers / rom.length);`,
  );
  const copies = Number(inProject("node", "--expose-gc", "copies.js", path.join(games, "manual.nds")));
  assert(copies > 1 && copies < 6, `${copies} copies are held`);
});

test("running out is our error, and work goes on once something is freed", () => {
  write(
    "exhaust.js",
    `import assert from "node:assert/strict";
    import fs from "node:fs";
    import { Game, Player } from "retrocel";
    const outOfMemory = { name: "RetrocelError", kind: "limit", message: /out of memory.*free/ };
    const [game, assets] = [Game.demo(), []];
    const picture = () => new Player(game.load("sc2k/town")).render();
    const expected = picture();
    const knight = new Player(game.load("castlevania/knight"));
    const fail = () => assert.throws(() => knight.render({ view: { x: 0, y: 0, width: 8000, height: 8000 } }), outOfMemory);
    // These are enough to fill the module's stack, if each left its frames there.
    for (let round = 0; round < 3000; round++) fail();
    const bytes = fs.readFileSync(process.argv[2]);
    const read = (offset, length) => (fail(), knight.render(), bytes.subarray(offset, offset + length));
    assert.deepEqual(Game.openSync({ name: "nested", size: bytes.length, read }).items, Game.openSync(bytes).items);
    assert.throws(() => { for (;;) assets.push(game.load("sc2k/town")); }, outOfMemory);
    assert.throws(() => Game.openSync("game.nds.gz"), outOfMemory);
    for (const asset of assets) asset.free();
    assert.deepEqual(picture(), expected);
    game.free();
    console.log(knight.render().data.includes(255));`,
  );
  // These pages make 100 MiB.
  assert.equal(inProject("node", "--wasm-max-mem-pages=1600", "exhaust.js", path.join(games, "sc2k.zip")), "true\n");
});
