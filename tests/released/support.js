// Helpers that the checks of a release share. `.ci/compat` runs those checks.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";

export const today = { root: resolve(import.meta.dirname, "../.."), target: process.env.CARGO_TARGET_DIR };
export const release = { root: process.env.RELEASE, target: join(process.env.RELEASE, "target") };

export const scratch = mkdtempSync(join(tmpdir(), "retrocel-"));
after(() => rmSync(scratch, { recursive: true }));

export function run(program, args, options = {}) {
  return execFileSync(program, args, { cwd: scratch, encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe", ...options });
}

/** A release is built without optimisation, which is the quickest. */
export function cargo(project, args, env = {}) {
  const quick = ["opt-level=0", "debug=false"].flatMap((setting) => ["--config", `profile.dev.${setting}`]);
  return run("cargo", [...(project === release ? quick : []), "--locked", ...args], {
    cwd: project.root,
    env: { ...process.env, CARGO_TARGET_DIR: project.target, ...env },
  });
}

export function manifest(project) {
  const { packages } = JSON.parse(cargo(project, ["metadata", "--no-deps", "--format-version=1"]));
  return packages.find(({ name }) => name === "retrocel");
}

/** Returns the blocks of code in one language, from all of the release's manual. */
export function snippets(language) {
  const pages = readdirSync(join(release.root, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
  const texts = ["../README.md", ...pages].map((page) => readFileSync(join(release.root, "docs", page), "utf8"));
  const blocks = texts.flatMap((text) => [...text.matchAll(/^```(\w*).*\n([\s\S]*?)^```/gm)]);
  return blocks.filter((block) => block[1] === language).map((block) => block[2]);
}

/** Puts generated games in the scratch folder, under the names that the manual gives to real ones. */
export function layOutGames() {
  const standIns = {
    "manual.nds": ["Dawn of Sorrow.nds", "game.nds", "dos.nds"],
    "loose/castlevania/p_sample.dat": ["p_zombi.dat", "p_bat.dat"],
    "loose/disgaea/SUBDATA.DAT": ["SUBDATA.DAT"],
    "loose/alfred/record-short.bin": ["record.bin", "record.txt"],
    disgaea: ["Disgaea PC"],
    alfred: ["PELROCK", "ALFRED"],
    sc2k: ["SC2K"],
  };
  cpSync(join(release.root, "demo"), join(scratch, "demo"), { recursive: true });
  for (const [generated, names] of Object.entries(standIns)) {
    for (const name of names) cpSync(join(process.env.GAMES, generated), join(scratch, name), { recursive: true });
  }
}

/**
 * Asserts that everything `facts` finds in the release, which must be `atLeast` many things, is
 * still found today.
 */
export function assertKept(t, atLeast, facts) {
  const [released, current] = [release, today].map((project) => new Set(facts(project)));
  assert.ok(released.size >= atLeast, `only ${released.size} facts were found in the release`);
  const lost = [...released].filter((fact) => !current.has(fact));
  assert.deepEqual(lost, [], `these have gone or changed:\n${lost.join("\n")}`);
  t.diagnostic(`${released.size} facts are kept`);
}
