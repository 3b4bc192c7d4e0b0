// Tests the npm package, installed from its archive as a user would install it.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import { PNG } from "pngjs";
import { declarations } from "./declarations.js";
import {
  assertListed,
  games,
  hugeInstall,
  installPackage,
  launch,
  native,
  nativePicture,
  root,
  scratch,
  serve,
  snippet,
} from "./support.js";

const { inProject, write } = installPackage(scratch);
write("user.js", 'export * from "retrocel";');
const { ArtBuilder, City, DrawList, Game, Player, RetrocelError } = await import(path.join(scratch, "user.js"));

const demo = (item, options) => new Player(Game.demo().load(item, options));
const DOT = { width: 1, height: 1, data: Uint8Array.of(1, 2, 3, 255) };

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
  const { address } = await serve(games);
  const foreign = vm.runInNewContext("Uint8Array").from(zip);
  for (const input of [
    `${folder}.zip`,
    pathToFileURL(folder),
    new URL("alfred.zip", address),
    await fetch(`${address}alfred.zip`),
    new Response(zip),
    entries.map(([name]) => new URL(`alfred/${name}?version=2`, address)),
    Object.fromEntries(entries.map(([name, bytes]) => [name, new Response(bytes)])),
    foreign,
    foreign.buffer,
    { name: "foreign", size: zip.length, read: (offset, length) => foreign.subarray(offset, offset + length) },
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

test("a path goes on inside an archive, for an option too", () => {
  fs.cpSync(path.join(root, "demo"), path.join(scratch, "demo"), { recursive: true });
  inProject("tar", "cf", "sets.tar", "demo/sc2k", "demo/castlevania");
  const inside = (name) => path.join(scratch, "sets.tar/demo", name);
  const [sprite, gfx, palette] = ["p_knight.dat", "f_knight0.dat", "knight.pal"].map((it) =>
    inside(`castlevania/${it}`),
  );
  const knight = new Player(Game.openSync(sprite, { gfx, palette }).load("sprite"));
  assert.deepEqual(knight.render(), demo("castlevania/knight").render());
  assert(Game.openSync(inside("sc2k/harbour.mif")).items.some((item) => item.name === "sprite/1255"));
  assert.throws(() => Game.openSync(inside("sc2k/a.mif")), { kind: "io", message: /no a.mif.*harbour.mif/ });
});

test("a download that fails, or what is no input, is named", async () => {
  const { address } = await serve(games);
  const used = new Response("read already");
  await used.text();
  for (const [input, kind, message] of [
    [new URL("absent.nds", address), "io", /absent.nds: the server answered 404/],
    [used, "io", /^the download: /],
    [new Response("<!doctype html>"), "unrecognized", /^the download: /],
    [Promise.resolve(), "argument", /of type Promise/],
    [[], "argument", /no file was given/],
  ]) {
    await assert.rejects(Game.open(input), { name: "RetrocelError", kind, message });
  }
  assert.throws(() => Game.openSync(new URL("a.nds", address)), { kind: "argument", message: /^a.nds: .*Game.open/ });
});

test("an asset's natural view holds all its animations", () => {
  const game = Game.demo();
  for (const item of game.items) {
    const player = new Player(game.load(item));
    const { animations, naturalView: view } = player.asset;
    for (let animation = 0; animation < animations.length; animation++) {
      player.play(animation);
      const { x, y, width, height } = player.naturalView;
      const margins = [x - view.x, y - view.y, view.x + view.width - x - width, view.y + view.height - y - height];
      assert(Math.min(...margins) >= 0, `${item.name}, animation ${animation}`);
    }
  }
  const art = new ArtBuilder(60);
  art.addAnimation("left", [{ frame: art.addFrame(DOT, { position: { x: -5, y: -2 } }), duration: 1 }]);
  art.addFrame(DOT, { position: { x: 3, y: 4 } });
  assert.deepEqual(art.finish().naturalView, { x: -5, y: -2, width: 9, height: 7 });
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

test("an asset says what it is, and a featured player starts on what it is known by", () => {
  const game = Game.demo();
  const items = ["castlevania/knight", "castlevania/golem", "alfred/room", "alfred/walker", "sc2k/town"];
  const kinds = items.map((item) => game.load(item).kind);
  assert.deepEqual(kinds, ["sprite", "skeleton", "room", "roomSprite", "city"]);
  assert(game.items.every((item) => item.group.length > 0));

  const fighter = Player.featured(game.load("disgaea/fighter"));
  assert.notEqual(fighter.animation, 0);
  assert.equal(fighter.animation, fighter.asset.featuredAnimation);
  fighter.showFrame(0);
  assert.equal(fighter.animation, undefined);
});

test("animations chain by name, with no tick lost between them", () => {
  const [fighter, heard] = [demo("disgaea/fighter"), []];
  const { name, duration } = fighter.asset.animations[2];
  assert.equal(fighter.asset.animationNamed(name.toUpperCase()), 2);
  assert.equal(fighter.asset.animationNamed("dance"), undefined);
  fighter.play(name);
  fighter.queue(fighter.asset.animations[1].name, "once");
  fighter.queue(3);
  fighter.advance(duration + 5, (event) => heard.push(event));
  const started = heard.filter((event) => event.kind === "started");
  assert.deepEqual(started, [{ kind: "started", tick: 0, actor: 0, animation: 1 }]);
  assert.deepEqual(heard[heard.indexOf(started[0]) + 1], { kind: "frameChanged", tick: 0, actor: 0, step: 0 });
  assert.deepEqual([fighter.animation, fighter.tick, fighter.repeat], [1, 5, "once"]);
  assert.deepEqual(fighter.queued, [{ animation: 3, repeat: "loop" }]);
  fighter.clearQueue();
  assert.deepEqual(fighter.queued, []);
});

test("a reversed player goes back through the same pictures", () => {
  const golem = demo("castlevania/golem");
  golem.advance(20);
  const earlier = golem.render();
  golem.advance(30);
  golem.reversed = true;
  golem.advance(30);
  assert.deepEqual([golem.reversed, golem.tick, golem.render()], [true, 20, earlier]);
});

test("opacity, a tint and a transform change the picture, and read back as they are kept", () => {
  const art = new ArtBuilder(60);
  art.addFrame(DOT, { position: { x: 1, y: 0 }, hitboxes: [{ x: 1, y: 0, width: 1, height: 1 }] });
  const dot = new Player(art.finish());
  dot.tint = { color: 0xff8000, amount: 7 };
  assert.deepEqual(dot.tint, { color: 0xff8000, amount: 1 });
  assert.deepEqual([...dot.render().data], [255, 128, 0, 255]);
  dot.opacity = -1;
  assert.equal(dot.opacity, 0);
  dot.opacity = 0.501;
  assert.equal(dot.opacity, 0.5);
  assert.equal(dot.render().data[3], 128);

  dot.transform = { a: 0, b: 2, c: -3, d: 0, e: 10 };
  assert.deepEqual(dot.transform, { a: 0, b: 2, c: -3, d: 0, e: 10, f: 0 });
  assert.deepEqual(dot.hitboxes[0].rect, { x: 7, y: 2, width: 3, height: 2 });

  dot.transform = { e: 0.25 };
  const { data } = dot.render({ view: { x: 1, y: 0, width: 2, height: 1 }, zoom: 4, fine: true });
  const isDrawn = Array.from({ length: 8 }, (_, x) => Math.sign(data[4 * x + 3]));
  assert.deepEqual(isDrawn, [0, 1, 1, 1, 1, 0, 0, 0]);
});

test("joints and attachments are in the world", () => {
  const [golem, fighter] = [demo("castlevania/golem"), demo("disgaea/fighter")];
  fighter.play(5);
  const hand = () => fighter.attachments.find((it) => it.kind === "weapon" && it.weaponType === 2);
  const { x, y } = hand();
  Object.assign(fighter, { mirrored: true, position: { x: 100, y: 50 } });
  assert.deepEqual([hand().x, hand().y], [100 - x, 50 + y]);

  assert(golem.attachments.length > 0);
  assert(golem.attachments.every((it) => it.kind === "point" && it.joint in golem.joints));
  for (const it of [hand(), ...golem.joints, ...golem.attachments]) {
    assert(Math.hypot(it.transform.e - it.x, it.transform.f - it.y) < 1e-3);
  }
});

test("a point of the picture leads to the actor that is drawn there", () => {
  const [knight, shot] = [demo("castlevania/knight"), { zoom: 2 }];
  Object.assign(knight, { mirrored: true, position: { x: -70, y: 9 } });
  const { width, height, data } = knight.render(shot);
  for (let at = 0; at < width * height; at += 7) {
    const world = knight.worldAt({ x: (at % width) + 0.9, y: Math.floor(at / width) }, shot);
    assert.equal(knight.actorAt(world), data[4 * at + 3] > 0 ? 0 : undefined);
  }
  const view = { x: 10, y: 20, width: 5, height: 5 };
  assert.deepEqual(new DrawList().worldAt({ x: -0.5, y: 7 }, { view, zoom: 3 }), { x: 9, y: 22 });
});

test("a saved player goes on as the original does, and Rust's saves load", () => {
  const knight = demo("castlevania/knight");
  Object.assign(knight, { opacity: 0.75, tint: { color: 0xffffff, amount: 0.25 }, transform: { a: 1.5 } });
  knight.queue(3, "once");
  knight.elapse(1234.5);
  const saved = knight.toBytes();
  const restored = Player.fromBytes(Game.demo().load("castlevania/knight"), saved.buffer);
  for (const player of [knight, restored]) player.elapse(2000);
  assert.deepEqual([restored.animation, restored.toBytes(), restored.render()], [3, knight.toBytes(), knight.render()]);
  assert.throws(() => Player.fromBytes(knight.asset, saved.subarray(0, -1)), RetrocelError);
  assert.throws(() => Player.fromBytes(Game.demo().load("sc2k/fire"), saved), RetrocelError);

  const rows = fs.readFileSync(path.join(root, "tests/suite/playback/saved-version-1.tsv"), "utf8").trim().split("\n");
  for (const [item, hex, outcome] of rows.map((row) => row.split("\t"))) {
    const player = Player.fromBytes(Game.demo().load(item), Buffer.from(hex, "hex"));
    player.advance(100);
    assert(outcome.startsWith(`((${player.tick},`), item);
  }
});

test("an Aseprite file and an exported sheet open like a game", async () => {
  const [file, sheet] = [path.join(root, "examples/courtyard/imp.aseprite"), path.join(scratch, "sheet")];
  fs.mkdirSync(sheet);
  native("export", file, "-o", path.join(sheet, "imp.json"));
  const expected = nativePicture(file, "--anim", "dive", "--tick", 2, "--view=-20,-20,40,40").data;
  const files = fs.readdirSync(sheet).map((name) => new File([fs.readFileSync(path.join(sheet, name))], name));
  for (const input of [file, fs.readFileSync(file), sheet, files]) {
    const game = await Game.open(input);
    const imp = new Player(game.load(game.defaultItem));
    imp.play("dive");
    imp.advance(2);
    assert.deepEqual(Buffer.from(imp.render({ view: { x: -20, y: -20, width: 40, height: 40 } }).data), expected);
  }
});

test("a builder's pictures are drawn exactly, in its animations", () => {
  const data = Uint8ClampedArray.from({ length: 4 * 600 }, (_, at) => [at >> 2, at >> 10, 9, 255][at % 4] & 255);
  const [art, colorful] = [new ArtBuilder({ ticks: 25, seconds: 2 }), { width: 30, height: 20, data }];
  const steps = [DOT, colorful].map((picture) => ({ frame: art.addFrame(picture), duration: 3 }));
  assert.deepEqual([art.addAnimation("loop", steps), art.addAnimation("end", steps, 2)], [0, 1]);
  const player = new Player(art.finish());
  assert.throws(() => art.addFrame(DOT), /unfinished ArtBuilder/);
  art.free();
  player.play("end");
  player.elapse(1000);
  assert.deepEqual([player.tick, player.hasEnded, player.render()], [12, true, colorful]);
});

test("a failure is an exception with our message, and spoils nothing", () => {
  const [player, freed] = [demo("castlevania/knight"), demo("castlevania/knight")];
  freed.free();
  const before = player.toBytes();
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
    [() => player.play(1.5), "argument", /whole number/],
    [() => player.play("1"), "notFound", /no names/],
    [() => demo("disgaea/fighter").queue("atack"), "notFound", /try "attack.*`asset.animations`/],
    [() => player.queue(99), "notFound", /99/],
    [() => player.queue(1, "twice"), "argument", /"loop" or "once"/],
    [() => Object.assign(player, { opacity: "1" }), "argument", /opacity/],
    [() => Object.assign(player, { tint: undefined }), "argument", /tint's color/],
    [() => Object.assign(player, { transform: { a: Number.NaN } }), "argument", /transform/],
    [() => Object.assign(player, { transform: 2 }), "argument", /an object/],
    [() => player.actorAt({ x: 1 }), "argument", /^y has to be/],
    [() => player.worldAt({ x: 0, y: 0 }, { zoom: 0 }), "argument", /zoom/],
    [() => Player.fromBytes(player.asset, "saved"), "argument", /ArrayBuffer/],
    [() => new ArtBuilder(0), "argument", /tick rate/],
    [() => new ArtBuilder(60).addFrame({ ...DOT, width: 2 }), "argument", /frame 0.*4 bytes/],
    [() => new ArtBuilder(60).addFrame(DOT, { hitboxes: new Array(1) }), "argument", /hitbox/],
    [() => new ArtBuilder(60).addAnimation("run", [{ frame: 3, duration: 1 }]), "notFound", /"run".*step 0/],
    [() => new ArtBuilder(60).finish(), "argument", /no frame/],
    [() => player.seek(-1), "argument", /-1/],
    [() => player.elapse(Number.NaN), "argument", /NaN/],
    [() => player.edit("x", 1), "argument", /no fields/],
    [() => player.render({ zoom: 1e6 }), "limit", /8192/],
    [() => new Player(Game.demo()), "argument", /not an Asset/],
    [() => freed.advance(), "argument", /freed/],
  ]) {
    assert.throws(call, { name: "RetrocelError", kind, message: words }, String(call));
  }
  assert.deepEqual(player.toBytes(), before);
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

test("a city is changed square by square, and hides what stands behind a tower", () => {
  const town = Game.demo().city("sc2k/town");
  const scenery = new Player(town.asset());
  scenery.advance(3);
  town.turn();
  town.update(scenery);
  const turned = nativePicture("--item", "sc2k/town", "--rotate", 1, "--tick", 3).data;
  assert.deepEqual([Buffer.from(scenery.clone().render().data), town.compass], [turned, 3]);

  const city = Game.demo().flatCity();
  city.place([64, 64], 154);
  city.setSquare([9, 9], { land: 4, isWet: true });
  const { land, isWet, tile } = city.square([9, 9]);
  assert.deepEqual([land, isWet, tile, city.buildingAt([65, 63]), City.footprint(154)], [4, true, 0, [64, 64], 2]);
  assert.deepEqual([city.squareAt(city.positionOf([9, 9])), city.squareAt({ x: 0, y: 0 })], [[9, 9], undefined]);
  assert.deepEqual([City.turned([1, 2.5], -1), city.outlineOf([9, 9]).length, city.size], [[2.5, 126], 4, "large"]);
  assert.throws(() => city.place([127, 9], 154), /edge of the map/);
  assert.throws(() => city.setSquare([9, 9], { hight: 1 }), /one of land, water/);
  assert.throws(() => city.setSquare([9, 9], { land: 32 }), /up to 31/);
  assert.throws(() => Object.assign(city, { size: "huge" }), /small, medium or large/);

  city.update(scenery);
  const art = new ArtBuilder(60);
  art.addFrame(DOT, { position: { x: 0, y: -8 } });
  const dot = new Player(art.finish());
  const isSeen = (place) => {
    const list = new DrawList();
    dot.position = city.positionOf(place);
    for (const player of [scenery, dot]) player.draw(list);
    city.drawFront(scenery, place, dot.bounds, list);
    return Buffer.from(list.render({ view: dot.bounds }).data).equals(DOT.data);
  };
  assert.deepEqual([isSeen([63.5, 62.4]), isSeen([66, 65])], [false, true]);
});

test("the manual's lines for Node run, and pass a strict check of types that refuses a wrong call", () => {
  const headings = ["In Node", "In a game", "Your own art", "A city as a map"];
  const lines = headings.map((heading) => snippet("javascript.md", heading, "js")).join("\n");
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
