/**
 * The entry point for bundlers and workers. The module is embedded in this file, so there is no
 * other file to find and nothing to wait for.
 */

import packed from "retrocel-module";
import { startSync } from "../core.ts";
import { gunzip } from "../gunzip.ts";

export * from "../index.ts";

// Base64 compresses badly, so compressing the module first saves a quarter of the download.
const bytes = gunzip(packed);
// This stays a statement of its own, since webpack's minifier drops `gunzip` from a nested call.
startSync(bytes);
