// What the tests share. `.ci/web` builds what they need, and says where it is.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";

export const root = path.resolve(import.meta.dirname, "../../..");
export const { DIST: dist, GAMES: games, RETROCEL: command } = process.env;
assert(dist && games && command, "run these through the scripts in .ci");

export const scratch = fs.mkdtempSync(path.join(tmpdir(), "retrocel-"));
after(() => fs.rmSync(scratch, { recursive: true }));

/** The native command, which is what the browser is compared with. */
export function native(...words) {
  return execFileSync(command, words.map(String), { maxBuffer: 1 << 28, stdio: "pipe" });
}

export const readPng = PNG.sync.read;

export function nativePicture(...words) {
  return readPng(native("render", ...words, "-o", "-"));
}

/** Makes this folder a user's project, with the npm package installed from its archive. */
export function installPackage(folder) {
  const inProject = (program, ...words) => execFileSync(program, words, { cwd: folder, encoding: "utf8" });
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  };
  const [archive] = fs.readdirSync(path.join(dist, "npm"));
  write("package.json", '{ "type": "module" }');
  inProject("npm", "install", "--offline", "--no-audit", "--no-fund", path.join(dist, "npm", archive));
  return { folder, inProject, write };
}

/** A static server that knows only three types, under a sub-path. */
export async function serve(folder) {
  const [prefix, requests] = ["/some/sub path/", []];
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
  const server = createServer((request, response) => {
    requests.push(request.url);
    const wanted = decodeURI(new URL(request.url, "http://localhost").pathname);
    const file = path.join(folder, wanted.slice(prefix.length) || "index.html");
    if (!wanted.startsWith(prefix) || !fs.existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "Content-Type": types[path.extname(file)] ?? "application/octet-stream" });
    fs.createReadStream(file).pipe(response);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  server.unref();
  return { address: encodeURI(`http://127.0.0.1:${server.address().port}${prefix}`), requests };
}

export const WEBGPU = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-webgpu-adapter=swiftshader",
  "--use-angle=swiftshader",
];

export function launch(args = []) {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args });
}

/** A Disgaea install whose DATA.DAT has 2 GiB, and whose sprites lie past 2 GiB. Both files are sparse. */
export function hugeInstall() {
  const folder = path.join(scratch, "Disgaea PC");
  if (fs.existsSync(folder)) return folder;
  fs.cpSync(path.join(games, "whole-disgaea"), folder, { recursive: true });
  fs.truncateSync(path.join(folder, "DATA.DAT"), 2 ** 31);
  const name = path.join(folder, "SUBDATA.DAT");
  const [bytes, file, far] = [fs.readFileSync(name), fs.openSync(name, "r+"), 2 ** 31 + 512];
  const entry = bytes.indexOf("START.DAT");
  const [size, offset] = [bytes.readUInt32LE(entry + 44), bytes.readUInt32LE(entry + 48)];
  fs.writeSync(file, bytes, offset, size, far);
  bytes.fill(0, offset, offset + size).writeUInt32LE(far, entry + 48);
  fs.writeSync(file, bytes, 0, bytes.length, 0);
  fs.closeSync(file);
  return folder;
}

/** Returns the first code block in this language after a heading of the manual. */
export function snippet(page, heading, language) {
  const text = fs.readFileSync(path.join(root, "docs", page), "utf8");
  assert(text.includes(`# ${heading}\n`), heading);
  return text.split(`# ${heading}\n`)[1].split(`\`\`\`${language}\n`)[1].split("```")[0];
}

/** A host's interface is kept in a file, a fact on each line, which `.ci/compat` compares with each release's. */
export function assertListed(host, facts) {
  const file = path.join(root, "tests/released/interfaces", `${host}.txt`);
  const lines = [...new Set(facts)].sort();
  if (process.env.UPDATE_INTERFACES) fs.writeFileSync(file, `${lines.join("\n")}\n`);
  assert.deepEqual(lines, fs.readFileSync(file, "utf8").trim().split("\n"));
}
