// Tests the packed npm package in each bundler, with no settings, using the manual's snippets.

import assert from "node:assert/strict";
import path from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import webpack from "webpack";
import { launch, nativePicture, newTab, page, project, readPng, root, serve, snippet, vite } from "./support.js";

const browser = await launch();
after(() => browser.close());

const PLAIN = snippet("javascript.md", "With a bundler", "js");
const SLIM = snippet("javascript.md", "Where the WebAssembly comes from", "js");
const esbuild = path.join(root, "hosts/web/node_modules/.bin/esbuild");
const knight = nativePicture("--item", "castlevania/knight", "--anim", 0);

/**
 * Counts the WebAssembly modules in a download, by their first bytes: plain, or gzipped and in
 * Base64.
 */
const modulesIn = (body) => body.toString("latin1").split(/^.asm|H4sIAAAAAAAC/).length - 1;

async function assertDraws(t, address) {
  const [{ tab, until }, requests] = [await newTab(t, browser), []];
  tab.context().on("request", (request) => requests.push(request.url()));
  await tab.goto(address);
  await until(tab.waitForSelector("canvas"));
  const png = await tab.evaluate(() => document.querySelector("canvas").toDataURL().split(",")[1]);
  assert(knight.data.includes(255) && readPng(Buffer.from(png, "base64")).data.equals(knight.data));

  const download = async (url) => Buffer.from(await (await fetch(url)).arrayBuffer());
  const bodies = await Promise.all(requests.filter((url) => url.startsWith("http")).map(download));
  assert.equal(
    bodies.reduce((sum, body) => sum + modulesIn(body), 0),
    1,
    requests.join(" "),
  );
  t.diagnostic(`${bodies.reduce((sum, body) => sum + body.length, 0)} bytes were downloaded`);
}

const IN_WORKER = {
  "main.js": `
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    worker.postMessage("castlevania/knight");
    worker.onmessage = ({ data: { width, height, data } }) => {
      const canvas = document.body.appendChild(Object.assign(document.createElement("canvas"), { width, height }));
      canvas.getContext("2d").putImageData(new ImageData(data, width), 0, 0);
    };`,
  "worker.js": `
    import { Game, Player } from "retrocel";
    onmessage = ({ data }) => postMessage(new Player(Game.demo().load(data)).render());`,
};

for (const [name, files] of Object.entries({
  "the package": { "main.js": PLAIN },
  "the slim entry": { "main.js": SLIM },
  "a worker": IN_WORKER,
})) {
  for (const version of [6, 7, 8]) {
    for (const mode of ["served", "built"]) {
      test(`${name} in Vite ${version}, ${mode}`, async (t) => {
        await assertDraws(t, await vite(t, project({ "index.html": page("main.js"), ...files }), version, mode));
      });
    }
  }
}

for (const mode of ["development", "production"]) {
  test(`webpack, for ${mode}`, async (t) => {
    const { folder } = project({ "index.html": page("dist/main.js"), "src/index.js": PLAIN });
    const stats = await promisify(webpack)({ mode, context: folder, output: { path: path.join(folder, "dist") } });
    assert.deepEqual(stats.toJson().errors, []);
    await assertDraws(t, (await serve(folder)).address);
  });
}

for (const flags of [[], ["--format=esm", "--minify"]]) {
  test(`esbuild ${flags.join(" ")}`, async (t) => {
    const { folder, inProject } = project({ "index.html": page("out.js"), "main.js": PLAIN });
    inProject(esbuild, "main.js", "--bundle", "--outfile=out.js", "--log-level=warning", ...flags);
    await assertDraws(t, (await serve(folder)).address);
  });
}

test("esbuild, for Node", () => {
  const { inProject } = project({
    "main.cjs": `const { Game, Player } = require("retrocel");
      console.log(Buffer.from(new Player(Game.demo().load("castlevania/knight")).render().data).toString("hex"));`,
  });
  inProject(esbuild, "main.cjs", "--bundle", "--platform=node", "--outfile=out/main.cjs", "--log-level=warning");
  assert.equal(inProject("node", "out/main.cjs").trim(), knight.data.toString("hex"));
});
