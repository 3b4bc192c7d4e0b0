/** Files that come from an address. */

import { isA } from "./checks.ts";
import { RetrocelError } from "./error.ts";

export type Download = URL | Response;

export const isDownload = (value: unknown): value is Download => isA(value, "URL") || isA(value, "Response");

/** Returns the path that a `file:` address names, in Node. */
export function pathOf(value: unknown): string | undefined {
  if (!isA(value, "URL") || value.protocol !== "file:") return undefined;
  try {
    return globalThis.process?.getBuiltinModule?.("node:url").fileURLToPath(value.href);
  } catch (thrown) {
    throw new RetrocelError("argument", `${value}: ${(thrown as Error).message}`);
  }
}

/** Returns the last segment of a download's address, which is how other files refer to it. */
export function fileNameOf(download: Download): string {
  const address = isA(download, "URL") ? download.href : download.url;
  const name = /^(?:https?|file):[^?#]*\/([^/?#]+)(?:[?#]|$)/.exec(address)?.[1] ?? "the download";
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/**
 * Returns a download's name for messages. A `data:` address contains a whole file, so it is not
 * shown.
 */
export function addressOf(download: Download | string): string {
  const address = isA(download, "Response") ? download.url : String(download);
  return address === "" || address.startsWith("data:") ? "the download" : address;
}

/** Reads a whole download. A string is an address, as for `fetch`. */
export async function readDownload(download: Download | string): Promise<Uint8Array<ArrayBuffer>> {
  const path = pathOf(download);
  try {
    if (path) return process.getBuiltinModule("node:fs").readFileSync(path);
    const response = isA(download, "Response") ? download : await fetch(download);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (thrown) {
    throw new RetrocelError("io", `${addressOf(download)}: ${(thrown as Error).message}`);
  }
}
