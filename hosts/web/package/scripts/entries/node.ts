/** For Node, as CommonJS. `import` is led here too, so that a program has one copy of each class. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startNow } from "../core.ts";

export * from "../index.ts";

startNow(readFileSync(join(__dirname, "retrocel.wasm")));
