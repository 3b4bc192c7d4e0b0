/**
 * The entry point for a page with no bundler. The module is fetched from beside this file, and
 * compiled off the page's thread.
 */

import { start } from "../core.ts";
import { readDownload } from "../download.ts";

export * from "../index.ts";

const address = new URL("./retrocel.wasm", import.meta.url);
await start(await readDownload(address), address.href);
