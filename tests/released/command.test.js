// Builds the release's command, and tests that the current one still offers and prints all that it
// does.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { assertKept, cargo, layOutGames, release, run, scratch, snippets, today } from "./support.js";

cargo(release, ["build", "--package=retrocel", "--bins", "--no-default-features", "--features=cli"]);
cargo(today, ["build", "--release"]);
layOutGames();

const binary = (project) => join(project.target, project === release ? "debug" : "release", "retrocel");
const retrocel = (project, ...args) => run(binary(project), args);
const json = (project, ...args) =>
  retrocel(project, ...args)
    .trim()
    .split("\n")
    .map(JSON.parse);

/** The inputs to compare on: the demo, and each game. */
const paths = [[], ["game.nds"], ["Disgaea PC"], ["PELROCK"], ["SC2K"], ["record.bin"]];
const itemsOf = (project, path) =>
  JSON.parse(retrocel(project, "list", ...path, "--json")).items.map(({ name }) => name);
/** Picks a few of each game's items, from all over its list. A city is left out for its size. */
const chosen = paths.flatMap((path) => {
  const items = itemsOf(release, path).filter((name) => !/city|room\/\d+$/.test(name) || name === "room/2");
  const stride = Math.ceil(items.length / 16);
  return items.filter((_, position) => position % stride === 0).map((item) => [...path, "--item", item]);
});

/** Lists the path to each value, and its type. */
function shape(value, path) {
  if (value === null) return [];
  if (Array.isArray(value)) return [`${path} array`, ...value.flatMap((element) => shape(element, `${path}[]`))];
  if (typeof value !== "object") return [`${path} ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => [`${path}.${key}`, ...shape(inner, `${path}.${key}`)]);
}

const sheets = new Map();
function sheetsOf(project) {
  const sheet = (item) => {
    retrocel(project, "export", ...item, "--ticks=3", "-o", "sheet.json");
    return JSON.parse(readFileSync(join(scratch, "sheet.json")));
  };
  if (!sheets.has(project)) sheets.set(project, chosen.map(sheet));
  return sheets.get(project);
}

test("every command, flag and choice", (t) => {
  assertKept(t, 100, (project) => {
    const [, listed] = retrocel(project, "--help").match(/^Commands:\n([\s\S]*?)\n\n/m);
    const commands = listed.match(/(?<=^ {2})\w+/gm).filter((command) => command !== "help");
    return commands.flatMap((command) => {
      const entries = retrocel(project, command, "-h").split(/^ {2,6}(?=--?[a-z])/m);
      return entries.slice(1).flatMap((entry) => {
        const [, short, flag, value] = entry.match(/^(-\w)?(?:, )?(--[\w-]+)( <)?/);
        const choices =
          entry
            .replace(/\s+/g, " ")
            .match(/\[possible values: (.*?)\]/)?.[1]
            .split(", ") ?? [];
        const facts = [value ? "takes a value" : "is a switch", ...(short ? [short] : []), ...choices];
        return facts.map((fact) => `${command} ${flag} ${fact}`);
      });
    });
  });
});

test("every item's name", (t) => {
  assertKept(t, 50, (project) => paths.flatMap((path) => itemsOf(project, path).map((item) => `${path} ${item}`)));
});

test("every JSON key, with its type", (t) => {
  assertKept(t, 150, (project) => [
    ...paths.flatMap((path) => shape(json(project, "list", ...path, "--json"), "list")),
    ...chosen.flatMap((item) => shape(json(project, "inspect", ...item, "--json", "--hydration"), "inspect")),
    ...chosen.flatMap((item) => shape(json(project, "trace", ...item, "--ticks=2"), "trace")),
    ...shape(json(project, "flags", "0x8013", "--json"), "flags"),
    ...shape(json(project, "check", "PELROCK/ALFRED.3", "--fade", "--json"), "check"),
    ...shape(sheetsOf(project), "sheet"),
  ]);
});

test("every default tag, slice and frame name of a sheet", (t) => {
  assertKept(t, 100, (project) =>
    sheetsOf(project).flatMap(({ frames, meta }, position) => {
      const tags = meta.frameTags.map(({ name }, number) => `tag ${number} is ${name}`);
      const names = [...tags, ...meta.slices.map(({ name }) => `slice ${name}`), `frame ${frames[0].filename}`];
      return names.map((name) => `${chosen[position].join(" ")}: ${name}`);
    }),
  );
});

test("no command line of the manual is a wrong call, and those that worked still do", (t) => {
  const pages = ["commands", "export", "viewer"].map((page) =>
    readFileSync(join(release.root, `docs/${page}.md`), "utf8"),
  );
  const lines = [...snippets("sh"), ...pages].flatMap((text) => text.match(/^ *retrocel (?!\[).*/gm) ?? []);
  const status = (project, line) => {
    const env = { PATH: `${dirname(binary(project))}:${process.env.PATH}` };
    return spawnSync("bash", ["-c", line], { cwd: scratch, env }).status;
  };
  assert.ok(lines.length >= 20);
  assertKept(t, lines.length, (project) =>
    lines.flatMap(
      (line) =>
        [[`${line}: is understood`, `${line}: succeeds`], [`${line}: is understood`]][status(project, line)] ?? [],
    ),
  );
});
