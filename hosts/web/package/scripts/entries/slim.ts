/** `retrocel/slim` has the same classes without the WebAssembly module. They work once {@link init} has loaded it. */

import { byteArray, isBytes, refusal } from "../checks.ts";
import { start } from "../core.ts";
import { addressOf, downloaded, isDownload } from "../download.ts";
import type { Bytes } from "../input.ts";

export * from "../index.ts";

let loading: Promise<void> | undefined;

/** Loads `retrocel.wasm` from its address, a response or its bytes. Further calls load nothing, unless it failed. */
export function init(module: string | URL | Response | Bytes): Promise<void> {
  loading ??= load(module).catch((thrown) => {
    loading = undefined;
    throw thrown;
  });
  return loading;
}

async function load(module: string | URL | Response | Bytes): Promise<void> {
  if (isBytes(module)) return start(byteArray("the module", module).slice(), "the bytes");
  if (typeof module === "string" || isDownload(module)) return start(await downloaded(module), addressOf(module));
  throw refusal("the module", "the address of retrocel.wasm, a Response or bytes", module);
}
