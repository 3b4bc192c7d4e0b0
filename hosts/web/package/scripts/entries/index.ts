/** For a page with no bundler. The module is fetched from beside this file, and compiled off the page's thread. */

import { start } from "../core.ts";
import { downloaded } from "../download.ts";

export * from "../index.ts";

const address = new URL("./retrocel.wasm", import.meta.url);
await start(await downloaded(address), address.href);
