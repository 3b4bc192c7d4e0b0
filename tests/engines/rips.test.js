// Tests palettes, stored pages and Aseprite files by reading them with programs that share no code
// with ours.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import AnyPalette from "anypalette";
import Aseprite from "ase-parser";
import { native, nativePicture, readPng, scratch } from "./support.js";

const ITEMS = ["castlevania/knight", "disgaea/fighter", "alfred/walker", "sc2k/harbour"];

function exported(name, ...flags) {
  const file = path.join(fs.mkdtempSync(path.join(scratch, "rip")), name);
  native("export", ...flags, "-o", file);
  return file;
}

function colorsIn(file) {
  return new Promise((resolve, reject) => {
    const levels = ({ red, green, blue }) => [red, green, blue].map((level) => Math.round(level * 255)).join();
    AnyPalette.loadPalette(file, (error, palette) => (error ? reject(error) : resolve([...palette].map(levels))));
  });
}

function solidColors({ data }) {
  const pixels = Array.from({ length: data.length / 4 }, (_, n) => data.subarray(4 * n, 4 * n + 4));
  return new Set(pixels.filter((pixel) => pixel[3] === 255).map((pixel) => pixel.subarray(0, 3).join()));
}

for (const item of ITEMS) {
  test(`anypalette finds each colour of ${item} and of its pages in all three files`, async () => {
    const files = ["a.gpl", "a.pal", "a.act"].map((name) => exported(name, "--item", item));
    const [gpl, pal, act] = await Promise.all(files.map(colorsIn));
    assert.deepEqual(pal, gpl);
    assert.deepEqual(act.slice(0, gpl.length), gpl);
    const folder = exported("pages", "--item", item, "--format", "pages");
    const page = path.join(folder, fs.readdirSync(folder)[0]);
    for (const picture of [nativePicture("--item", item), readPng(fs.readFileSync(page))]) {
      const colors = [...solidColors(picture)];
      assert.ok(colors.length > 2 && colors.every((color) => gpl.includes(color)));
    }
  });

  test(`ase-parser reads the tags, durations, origin and pixels of ${item}`, () => {
    const flags = ["--item", item, "--ticks", 60];
    const file = new Aseprite(fs.readFileSync(exported("a.aseprite", ...flags, "--no-trim")), "a");
    file.parse();
    const folder = exported("frames", ...flags, "--format", "frames");
    const { frames, meta } = JSON.parse(fs.readFileSync(path.join(folder, "frames.json")));
    const ranges = (tags) => tags.map(({ name, from, to }) => [name, from, to]);
    assert.deepEqual(ranges(file.tags), ranges(meta.frameTags));
    assert.deepEqual(
      file.slices.map(({ name, keys }) => [name, keys.length, keys[0].pivot]),
      meta.slices.map(({ name, keys }) => [name, keys.length, keys[0].pivot]),
    );
    const color = (index) => {
      const { red, green, blue, alpha } = file.palette.colors[index];
      return index === file.paletteIndex ? [0, 0, 0, 0] : [red, green, blue, alpha];
    };
    frames.forEach(({ filename, duration }, number) => {
      const { frameDuration, cels } = file.frames[number];
      const data = (cels[0].link === undefined ? cels : file.frames[cels[0].link].cels)[0].rawCelData;
      const rgba = file.colorDepth === 8 ? Buffer.from([...data].flatMap(color)) : data;
      assert.equal(frameDuration, duration);
      assert.ok(rgba.equals(readPng(fs.readFileSync(path.join(folder, filename))).data), filename);
    });
  });
}
