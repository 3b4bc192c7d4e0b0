/** The WebAssembly module, which is ready once this has been imported, and the handles into it. */

import init from "../../build/package/module.js";
import { RetrocelError } from "./error.ts";

export * as core from "../../build/package/module.js";

/** Asked for at run time, so that a bundler for browsers never sees Node's modules. */
export const node = globalThis.process?.getBuiltinModule?.("node:fs");

const address = new URL("./retrocel.wasm", import.meta.url);

async function fetched(): Promise<ArrayBuffer> {
  const response = await fetch(address);
  if (!response.ok) throw new RetrocelError("io", `${address}: the server answered ${response.status}`);
  return response.arrayBuffer();
}

await init({ module_or_path: node && address.protocol === "file:" ? node.readFileSync(address) : await fetched() });

/** Keeps the module's objects out of users' reach, and refuses a wrong or a freed one by name. */
export class Handles<Owner extends object, Inner extends { free(): void }> {
  readonly #inners = new WeakMap<Owner, Inner>();
  readonly #kind: string;

  constructor(kind: string) {
    this.#kind = kind;
  }

  give(owner: Owner, inner: Inner): void {
    this.#inners.set(owner, inner);
  }

  of(owner: Owner): Inner {
    const inner = this.#inners.get(owner);
    if (!inner) throw new RetrocelError("argument", `this is not ${this.#kind}, or it has been freed`);
    return inner;
  }

  /** Gives up a handle, for a call that consumes it. */
  take(owner: Owner): Inner {
    const inner = this.of(owner);
    this.#inners.delete(owner);
    return inner;
  }

  free(owner: Owner): void {
    this.#inners.get(owner)?.free();
    this.#inners.delete(owner);
  }
}
