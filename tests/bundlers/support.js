// Helpers that create users' projects outside the checkout, and run the tools that serve and build
// them. `.ci/bundlers` installs those tools.

import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { installPackage, scratch } from "../engines/support.js";

export * from "../engines/support.js";

export const installed = (name) => path.join(import.meta.dirname, "node_modules", name);

/** The page that the manual gives. */
export const page = (script) => `<body><script type="module" src="./${script}"></script>`;

/** Returns a new project with the package and these files. */
export function project(files) {
  const made = installPackage(fs.mkdtempSync(path.join(scratch, "project")));
  for (const [name, text] of Object.entries(files)) made.write(name, text);
  return made;
}

/** Serves a project with that Vite until the test ends, from its sources or built, and returns the address. */
export function vite(t, { folder, inProject }, version, mode) {
  const program = installed(`vite${version}/bin/vite.js`);
  if (mode === "built") inProject("node", program, "build", "--logLevel", "error");
  const words = [program, mode === "built" ? "preview" : "dev", "--host", "127.0.0.1"];
  const server = spawn("node", words, { cwd: folder, stdio: ["pipe", "pipe", "inherit"] });
  t.after(() => server.kill());
  return new Promise((resolve, reject) => {
    let printed = "";
    server.on("exit", () => reject(new Error(`Vite stopped: ${printed}`)));
    server.stdout.on("data", (text) => {
      printed += text;
      const address = stripVTControlCharacters(printed).match(/http:\/\/127\.0\.0\.1:\d+\//);
      if (address) resolve(address[0]);
    });
  });
}

/** Opens a tab until the test ends. `until` waits for a promise, but fails as soon as the page does. */
export async function newTab(t, browser) {
  const tab = await browser.newPage();
  t.after(() => tab.close());
  tab.setDefaultTimeout(120_000);
  const failure = new Promise((_, fail) => tab.on("pageerror", fail));
  return { tab, until: (promise) => Promise.race([promise, failure]) };
}
