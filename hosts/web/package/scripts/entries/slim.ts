/**
 * `retrocel/slim` has the same classes without the WebAssembly module. They work once {@link init}
 * has loaded it.
 */

import { argumentError, byteArray, isBytes } from "../checks.ts";
import { start } from "../core.ts";
import { addressOf, isDownload, readDownload } from "../download.ts";
import type { Bytes } from "../input.ts";

export * from "../index.ts";

let loading: Promise<void> | undefined;

/**
 * Loads `retrocel.wasm` from its address, a response or its bytes. Later calls load nothing, unless
 * the previous one failed. @throws {RetrocelError} The promise rejects if the module cannot be
 * readDownload, or cannot be run as this release's module.
 */
export function init(module: string | URL | Response | Bytes): Promise<void> {
  loading ??= load(module).catch((thrown) => {
    loading = undefined;
    throw thrown;
  });
  return loading;
}

async function load(module: string | URL | Response | Bytes): Promise<void> {
  if (isBytes(module)) return start(byteArray("the module", module).slice(), "the bytes");
  if (typeof module === "string" || isDownload(module)) return start(await readDownload(module), addressOf(module));
  throw argumentError("the module", "the address of retrocel.wasm, a Response or bytes", module);
}
