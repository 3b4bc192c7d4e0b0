/**
 * The entry point for Node, as CommonJS. `import` resolves to this file too, so that a program has
 * one copy of each class.
 */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startSync } from "../core.ts";

export * from "../index.ts";

startSync(readFileSync(join(__dirname, "retrocel.wasm")));
