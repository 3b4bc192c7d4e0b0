// Tests the add-on in Godot itself, comparing it with `render` and `trace`.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { importAll, makeProject, run } from "./godot.js";
import * as shared from "./support.js";

const { BACKDROP, dist, games, native, nativePicture, root, scratch, write } = shared;

const project = path.join(scratch, "project");
fs.cpSync(path.join(dist, "godot/addons"), path.join(project, "addons"), { recursive: true });
fs.cpSync(path.join(import.meta.dirname, "addon"), project, { recursive: true });
for (const [name, folder] of Object.entries({ games, demo: path.join(root, "demo") })) {
  fs.cpSync(folder, path.join(project, name), { recursive: true, filter: (file) => !file.includes("whole-") });
  write(project, `${name}/.gdignore`, "");
}
fs.copyFileSync(path.join(root, "examples/courtyard/imp.aseprite"), path.join(project, "games/imp.aseprite"));
for (const [item, animation] of Object.entries({
  "castlevania/knight": 3,
  "castlevania/golem": 1,
  "disgaea/fighter": 3,
})) {
  native("export", "--item", item, "--anim", animation, "-o", path.join(project, `${path.basename(item)}.tres`));
}
native("render", "--item", "sc2k/town", "--view=1900,1500,400,400", "-o", path.join(project, "town.png"));
makeProject(project, [640, 400]);

const printedJson = (printed, word) => JSON.parse(printed.match(new RegExp(`^${word} (.*)`, "m"))[1]);

/**
 * In each job, `flags` makes the command draw the same picture. The origin is in the middle unless
 * the flags give a view.
 */
function job(item, tick, properties = {}, flags = [], source = "retrocel://demo") {
  const all = { item: JSON.stringify(item), position: "Vector2(320, 250)", ...properties };
  const view = flags.some((flag) => `${flag}`.startsWith("--view")) ? [] : ["--view=-320,-250,640,400"];
  const words = [...(source.includes("://") ? [] : [source]), "--item", item, "--tick", tick, ...flags, ...view];
  return { source, tick, properties: all, words };
}

const CORNER = { position: "Vector2(0, 0)" };
const JOBS = [
  job("castlevania/knight", 20, { animation: "3", flip_h: "true" }, ["--anim", 3, "--mirror"]),
  job("castlevania/knight", 1, { still_frame: "7" }, ["--frame", 7]),
  job("castlevania/knight", 9, { scale: "Vector2(2, 2)" }, ["--view=-160,-125,320,200", "--scale", 2]),
  job("castlevania/knight", 9, { scale: "Vector2(1, -1)", rotation: `${Math.PI}` }, ["--mirror"]),
  ...[5, 77, 160].map((tick) => job("castlevania/golem", tick)),
  ...[10, 31, 45, 60].map((tick) =>
    job("disgaea/fighter", tick, { animation: "3", variant: "2", weapon: '"9200"' }, [
      ...["--anim", 3, "--variant", 2, "--weapon", 9200],
    ]),
  ),
  job("disgaea/fighter", 30, { animation: "4" }, ["--anim", 4]),
  job("alfred/room", 50, { ...CORNER, fields: '{"sprite.0.x": -20}' }, [
    "--view=0,0,640,400",
    "--set",
    "sprite.0.x=-20",
  ]),
  job("sc2k/harbour", 3),
  job("sc2k/town", 4, { position: "Vector2(-1760, -1420)", options: '{"rotate": 1}' }, [
    "--view=1760,1420,640,400",
    "--rotate",
    1,
  ]),
  ...["castlevania", "disgaea", "alfred", "sc2k"].flatMap((name) => {
    const source = path.join(games, name);
    const items = JSON.parse(native("list", source, "--json")).items.filter(
      (item) => !item.label.endsWith(" 0 sprites"),
    );
    return items.slice(0, 4).map((item) => job(item.name, 17, { animation: "0" }, ["--anim", 0], source));
  }),
];

for (const method of ["gl_compatibility", "forward_plus"]) {
  test(`${method} shows what render draws, for all four games`, () => {
    write(project, "jobs.json", JSON.stringify(JOBS));
    const printed = run(project, "--rendering-method", method, "--script", "pictures.gd");
    assert.match(printed, method === "forward_plus" ? /Forward\+/ : /Compatibility/);
    for (const [number, { words }] of JOBS.entries()) {
      const screen = shared.readPng(fs.readFileSync(path.join(project, `${number}.shot.png`)));
      // These have translucent layers, each of which may be off by one.
      const tolerance = /disgaea|skill|weapon/.test(words.join(" ")) ? 2 : 0;
      const difference = shared.difference(screen, nativePicture(...words, "--background", BACKDROP));
      assert(difference <= tolerance, `${words.join(" ")}: off by ${difference}`);
    }
  });
}

for (const [item, animation, hertz, seconds] of [
  ["castlevania/knight", 1, shared.HERTZ, 10],
  ["disgaea/fighter", 2, 60, 10],
  ["alfred/room", 0, 1_193_182 / 65_536, 30],
  ["sc2k/fire", 0, 5, 10],
]) {
  test(`the signals of ${item} are the changes in its trace, at any frame rate`, () => {
    const hear = (fps) =>
      printedJson(
        run(project, "--headless", "--fixed-fps", fps, "--script", "signals.gd", "--", item, seconds, animation),
        "heard",
      );
    const [slow, fast] = [7, 144].map(hear);
    for (const { tick, seconds } of [slow, fast])
      assert(Math.abs(tick + 0.5 - seconds * hertz) <= 0.501, `${tick} in ${seconds} s`);
    const ticks = Math.min(slow.tick, fast.tick);
    const events = slow.events.filter(({ tick }) => tick <= ticks);
    assert.deepEqual(
      events,
      fast.events.filter(({ tick }) => tick <= ticks),
    );
    assert.deepEqual(
      fast.signals,
      fast.events.map(({ event }) => event),
    );
    assert(events.some(({ event }) => event === "animation_looped"));

    // The trace is rebuilt from its first line and the signals alone.
    const lines = native("trace", "--item", item, "--anim", animation, "--ticks", ticks).toString().trim().split("\n");
    const trace = lines.map((line) => JSON.parse(line).actors.map((it) => [it.animation, it.frame, it.visible]));
    const state = structuredClone(trace[0]);
    for (const [tick, expected] of trace.entries()) {
      for (const { event, actor, value } of events.filter((event) => event.tick === tick)) {
        if (event === "sequence_changed") state[actor][0] = value;
        if (event === "frame_changed") state[actor][1] = value;
        if (event === "actor_hidden" || event === "actor_woken") state[actor][2] = event === "actor_woken";
      }
      assert.deepEqual(state, expected, `tick ${tick}`);
    }
  });
}

for (const [script, method = "gl_compatibility"] of [
  ...["behaviour.gd", "gameplay.gd", "city.gd", "driving.gd"].map((script) => [script]),
  ...["gl_compatibility", "forward_plus", "mobile"].flatMap((method) => [
    ["parity_2d.gd", method],
    ["parity_3d.gd", method],
  ]),
]) {
  test(`the nodes behave as ${script} expects, with ${method}`, () => {
    const tests = fs.readFileSync(path.join(project, script), "utf8").match(/^func test_/gm);
    const printed = run(project, "--rendering-method", method, "--fixed-fps", 60, "--script", script);
    assert.equal(printed.match(/^ran /gm).length, tests.length);
  });
}

test("its interface is the listed one", () => {
  shared.assertListed("godot", printedJson(run(project, "--headless", "--script", "interface.gd"), "facts"));
});

for (const [heading, expected] of [
  ["A first sprite", /struck at tick 62/],
  ["Chains, a flash and a save", /now playing 1\s+restored 3/],
  ["The player's own game", /^opened$/m],
  ["In 3D", /^standing on \(0\.0, 0\.0, 0\.0\)$/m],
  ["Your own art", /^blink$/m],
  ["A city as a map", /^built 154$/m],
]) {
  test(`the manual's script under "${heading}" runs`, () => {
    write(project, "game.gd", shared.snippet("godot.md", heading, "gdscript"));
    write(
      project,
      "game.tscn",
      '[gd_scene format=3]\n[ext_resource type="Script" path="res://game.gd" id="1"]\n[node name="Game" type="Node2D"]\nscript = ExtResource("1")\n',
    );
    // A worker thread needs real time.
    const pace = heading === "The player's own game" ? ["--max-fps", 20] : ["--fixed-fps", 60];
    assert.match(run(project, "--headless", ...pace, "--quit-after", 99, "game.tscn"), expected);
  });
}

test("the sample runs, and in the editor has drop-downs, a preview and help", () => {
  const sample = path.join(scratch, "sample");
  fs.cpSync(path.join(dist, "godot"), sample, { recursive: true });
  importAll(sample);
  run(sample, "--quit-after", 30);
  fs.cpSync(path.join(project, "editor_plugin"), path.join(sample, "addons/probe"), { recursive: true });
  const enabled = '[editor_plugins]\nenabled=PackedStringArray("res://addons/probe/plugin.cfg")\n';
  fs.appendFileSync(path.join(sample, "project.godot"), enabled);
  const { tick, menus, help, sources, stored } = printedJson(run(sample, "--editor"), "found");
  for (const name of process.env.SHOTS ? ["editor.shot.png", "help.shot.png"] : []) {
    fs.copyFileSync(path.join(sample, name), path.join(process.env.SHOTS, name));
  }
  assert(tick > 0);
  assert.deepEqual(sources, ["res://game.tres", "res://addons", "/elsewhere/game.nds"]);
  // The preview's time is stored only for a sprite that is held.
  assert.deepEqual(stored, [[], ["tick"]]);
  assert(menus.some((menu) => menu.includes("sc2k/harbour")));
  assert(menus.some((menu) => menu.some((name) => name.startsWith("battle walk"))));
  assert.match(help, /keeps the game's own tick rate[\s\S]*Lets a waiting loop go on/);
  assert.match(
    fs.readFileSync(path.join(sample, "main.tscn"), "utf8"),
    /item = "disgaea\/fighter"\nanimation = 3\nweapon = "9200"/,
  );
});
