/** For bundlers and workers. The module is in this file, so there is no other to find and nothing to wait for. */

import packed from "retrocel-module";
import { startNow } from "../core.ts";
import { gunzip } from "../gunzip.ts";

export * from "../index.ts";

// Base64 packs badly, so packing first saves a quarter of the download.
const bytes = gunzip(packed);
// This stays a statement of its own, since webpack's minifier drops `gunzip` from a nested call.
startNow(bytes);
