// The npm package, installed from its archive as a user would.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";
import { declarations } from "./declarations.js";
import {
  assertListed,
  dist,
  games,
  hugeInstall,
  launch,
  native,
  nativePicture,
  root,
  scratch,
  serve,
  snippet,
} from "./support.js";

const [archive] = fs.readdirSync(path.join(dist, "npm"));
const inProject = (program, ...words) => execFileSync(program, words, { cwd: scratch, encoding: "utf8" });
const write = (name, text) => fs.writeFileSync(path.join(scratch, name), text);
write("package.json", '{ "type": "module" }');
inProject("npm", "install", "--offline", "--no-audit", "--no-fund", path.join(dist, "npm", archive));
write("user.js", 'export * from "retrocel";');
const { DrawList, Game, Player, RetrocelError } = await import(path.join(scratch, "user.js"));

const demo = (item, options) => new Player(Game.demo().load(item, options));

/** 64-bit FNV-1a, in two halves. */
class Checksum {
  high = 0xcbf29ce4;
  low = 0x84222325;

  add(bytes) {
    for (const byte of bytes) {
      const low = (this.low ^ byte) >>> 0;
      this.high = (Math.imul(this.high, 0x1b3) + (low << 8) + Math.floor((low * 0x1b3) / 2 ** 32)) >>> 0;
      this.low = Math.imul(low, 0x1b3) >>> 0;
    }
  }

  toString() {
    return [this.high, this.low].map((half) => half.toString(16).padStart(8, "0")).join("");
  }
}

function addAsset(asset, pictures, traces) {
  const player = new Player(asset);
  for (let animation = 0; animation < Math.max(asset.animations.length, 1); animation++) {
    player.play(animation);
    for (let tick = 0; tick < 200; tick++, player.advance()) {
      const actors = player.actors.flatMap((it) => [it.animation, it.step, it.x, it.y, it.z, it.visible]);
      const corners = player.hitboxes.flatMap(({ rect: { x, y, width, height } }) => [x, y, x + width, y + height]);
      traces.add(new Uint8Array(Int32Array.from([...actors, ...corners]).buffer));
    }
    for (const tick of [0, 1, 17, 54, 221, 1e12]) {
      player.seek(tick);
      player.mirrored = tick % 2 === 1;
      pictures.add(player.render().data);
    }
  }
}

function attempt(call) {
  try {
    return [call()];
  } catch (error) {
    assert(error instanceof RetrocelError, error);
    return [];
  }
}

test("pictures and traces have the checksums that every platform shares", async () => {
  const rows = fs.readFileSync(path.join(root, "tests/suite/checksums.tsv"), "utf8").trim().split("\n").slice(1);
  assert.equal(rows.length, 5);
  for (const row of rows) {
    const [name] = row.split("\t");
    const game = name === "demo" ? Game.demo() : await Game.open(path.join(games, name));
    const [pictures, traces] = [new Checksum(), new Checksum()];
    const assets = game.items.flatMap((item) => attempt(() => game.load(item)));
    for (const asset of assets) addAsset(asset, pictures, traces);
    assert.equal([name, assets.length, pictures, traces].join("\t"), row);
  }
});

test("a game opens from every kind of input", async () => {
  const folder = path.join(games, "alfred");
  const zip = fs.readFileSync(`${folder}.zip`);
  const entries = fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name))]);
  const expected = JSON.parse(native("list", folder, "--json")).items.map((item) => item.name);
  for (const input of [
    `${folder}.zip`,
    zip,
    new Uint8Array(zip).buffer,
    new Blob([zip]),
    [new File([zip], "game.zip")],
    entries.map(([name, bytes]) => new File([bytes], name)),
    Object.fromEntries(entries),
    { name: "ranged", size: zip.length, read: (offset, length) => zip.subarray(offset, offset + length) },
  ]) {
    const names = (await Game.open(input)).items.map((item) => item.name);
    assert.deepEqual(names, expected);
  }
});

test("sprites past 2 GiB are read by range", () => {
  const picture = new Player(Game.openSync(hugeInstall()).load("sprite/1")).render();
  assert.deepEqual(Buffer.from(picture.data), nativePicture(hugeInstall(), "--item", "sprite/1", "--anim", 0).data);
});

test("options, edits and settings draw what the same flags do", () => {
  const loose = (name) => path.join(root, "demo/castlevania", name);
  const [sprite, gfx, palette] = ["p_knight.dat", "f_knight0.dat", "knight.pal"].map(loose);
  const knight = new Player(Game.openSync(sprite, { gfx: [fs.readFileSync(gfx)], palette }).load("sprite"));
  knight.play(3);
  knight.mirrored = true;
  const room = demo("alfred/room");
  room.edit("movement.0", 0x2b, 0);
  assert.equal(room.field("movement.0"), 0x2b);
  for (const [player, flags] of [
    [knight, [sprite, "--gfx", gfx, "--palette", palette, "--anim", 3, "--mirror"]],
    [room, ["--item", "alfred/room", "--set", "sprite.0.movement.0=0x2B"]],
    [demo("sc2k/town", { rotate: 1 }), ["--item", "sc2k/town", "--rotate", 1]],
  ]) {
    player.advance(9);
    const list = new DrawList();
    player.clone().draw(list);
    const { data } = list.render({ view: { x: -40, y: -60, width: 300, height: 300 }, zoom: 2, background: 0x102030 });
    const look = ["--tick", 9, "--view=-40,-60,300,300", "--scale", 2, "--background", "102030"];
    assert(nativePicture(...flags, ...look).data.equals(Buffer.from(data)), flags.join(" "));
  }
});

test("a listener hears every event however time is cut up, and may use the player", () => {
  const [whole, cut, heard] = [demo("alfred/room"), demo("alfred/room"), [[], []]];
  whole.elapse(400_000, (event) => heard[0].push(event));
  for (let frame = 0; frame < 25_000; frame++) cut.elapse(16, (event) => heard[1].push(event));
  assert.equal(whole.tick, Math.floor((400 * 1_193_182) / 65_536));
  assert(heard[0].some((event) => event.kind === "sequenceChanged" && event.animation === 1));
  assert.deepEqual(heard[0], heard[1]);

  const knight = demo("castlevania/knight");
  knight.repeat = "once";
  knight.play(3);
  knight.advance(500, (event) => event.kind === "ended" && knight.play(1));
  assert.equal(knight.actors[0].animation, 1);
});

test("a failure is an exception with our message, and spoils nothing", () => {
  const [player, freed] = [demo("castlevania/knight"), demo("castlevania/knight")];
  freed.free();
  const unreadable = { name: "far", size: 99, read: () => assert.fail("no line") };
  for (const [call, kind, words] of [
    [() => Game.openSync(new Uint8Array(9)), "unrecognized", /^the bytes: /],
    [() => Game.openSync("no such file"), "io", /^no such file: /],
    [() => Game.openSync(unreadable), "io", /^far: no line/],
    [() => Game.openSync(7), "argument", /the input has to be/],
    [() => Game.openSync(path.join(root, "demo/castlevania/p_knight.dat")).load("sprite"), "missing", /option `gfx`/],
    [() => Game.demo().load("knight"), "notFound", /castlevania\/knight \(`game.items`/],
    [() => demo("sc2k/town", { rotat: 1 }), "argument", /rotat/],
    [() => player.play(99), "notFound", /99/],
    [() => player.play("1"), "argument", /whole number/],
    [() => player.seek(-1), "argument", /-1/],
    [() => player.elapse(Number.NaN), "argument", /NaN/],
    [() => player.edit("x", 1), "argument", /no fields/],
    [() => player.render({ zoom: 1e6 }), "limit", /8192/],
    [() => new Player(Game.demo()), "argument", /not an Asset/],
    [() => freed.advance(), "argument", /freed/],
  ]) {
    assert.throws(call, { name: "RetrocelError", kind, message: words }, String(call));
  }
  assert(player.render().data.includes(255));
});

// Sizes that fit in 64 bits can overflow in WebAssembly's 32.
test("damaged files never crash the module", () => {
  let state = 1;
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const names = fs.readdirSync(path.join(games, "loose"), { recursive: true }).map((name) => `loose/${name}`);
  const files = [...names, "castlevania/game.nds", "sc2k.zip"].map((name) => path.join(games, name));
  let drawn = 0;
  for (const whole of files.filter((file) => fs.statSync(file).isFile()).map((file) => fs.readFileSync(file))) {
    for (let round = 0; round < 150; round++) {
      const bytes = Buffer.from(whole);
      for (let wounds = 1 + below(3); wounds > 0 && bytes.length > 4; wounds--) {
        const at = below(Math.min(bytes.length - 4, 2 ** (5 + below(20)))) & ~1;
        bytes.writeUInt32LE([0xffffffff, 0xfffffff0, 0x80000000, 0x40000001, 0x10000000][below(5)], at);
      }
      for (const game of attempt(() => Game.openSync(bytes, { artIsOptional: true }))) {
        for (const asset of game.items.slice(0, 4).flatMap((item) => attempt(() => game.load(item)))) {
          const player = new Player(asset);
          player.seek(below(1000));
          drawn += attempt(() => player.render({ view: { x: -32, y: -32, width: 64, height: 64 } })).length;
          player.free();
          asset.free();
        }
        game.free();
      }
    }
  }
  assert(drawn > 1000, `only ${drawn} were drawn`);
});

test("its interface is the listed one", () => {
  assertListed("npm", declarations(path.join(scratch, "node_modules/retrocel/types")));
});

test("the manual's lines for Node run, and pass a strict check of types that refuses a wrong call", () => {
  const lines = snippet("javascript.md", "In Node", "js");
  write("manual.js", lines);
  assert.match(inProject("node", "manual.js"), /ended/);
  write("manual.ts", `${lines}\n// @ts-expect-error\nplayer.edit("colour", 1);\n`);
  const tsc = path.join(root, "hosts/web/node_modules/.bin/tsc");
  inProject(tsc, "--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "manual.ts");
});

test("the manual's ten lines take a file to a canvas, and a page reads a huge folder", async (t) => {
  const lines = snippet("javascript.md", "In a browser", "html");
  assert(lines.trim().split("\n").length <= 10);
  write("index.html", lines);
  const [{ address }, browser] = await Promise.all([serve(scratch), launch()]);
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(address, { waitUntil: "networkidle" });
  const sprite = path.join(games, "loose/sc2k/LARGE.DAT");
  await page.setInputFiles("input", sprite);
  await page.waitForFunction(() => document.querySelector("canvas").width !== 300);
  const shown = await page.evaluate(() => document.querySelector("canvas").toDataURL().split(",")[1]);
  const [{ name }] = JSON.parse(native("list", sprite, "--json")).items;
  const alpha = ({ data }) => data.filter((_, i) => i % 4 === 3);
  assert.deepEqual(alpha(PNG.sync.read(Buffer.from(shown, "base64"))), alpha(nativePicture(sprite, "--item", name)));

  await page.setContent("<input type=file webkitdirectory>");
  await page.setInputFiles("input", hugeInstall());
  const pixels = await page.evaluate(async () => {
    const { Game, Player } = await import("./node_modules/retrocel/index.js");
    const game = await Game.open(document.querySelector("input").files);
    return [...new Player(game.load("sprite/1")).render().data];
  });
  assert.deepEqual(Buffer.from(pixels), nativePicture(hugeInstall(), "--item", "sprite/1", "--anim", 0).data);
});
