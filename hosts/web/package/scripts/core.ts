/**
 * The WebAssembly module, and the handles to its objects. Each file in `entries/` starts the module
 * in its own way.
 */

import * as core from "../../build/package/module.js";
import { RetrocelError } from "./error.ts";
import { watchStack } from "./stack.ts";

export type { core };

/**
 * Node's `fs` module, if there is one. It is requested at run time, so that a bundler for browsers
 * never sees Node's modules.
 */
export const node = globalThis.process?.getBuiltinModule?.("node:fs");

let isStarted = false;

export function startSync(module: BufferSource): void {
  watchStack(core.initSync({ module }));
  isStarted = true;
}

/** Compiles and starts the module. `name` says where it came from, for error messages. */
export async function start(module: BufferSource, name: string): Promise<void> {
  try {
    watchStack(await core.default({ module_or_path: module }));
  } catch (thrown) {
    const problem = `this cannot be run as this release's retrocel.wasm (${(thrown as Error).message})`;
    throw new RetrocelError("invalid", `${name}: ${problem}`);
  }
  isStarted = true;
}

/** Returns the module, or throws if it has not started. Calls that have no handle use this. */
export function requireModule(): typeof core {
  if (!isStarted) throw new RetrocelError("missing", "the WebAssembly module is not loaded (await `init` first)");
  return core;
}

/** Frees one of the module's objects. */
export function discard(inner: { free(): void } | undefined): void {
  try {
    inner?.free();
  } catch {
    // An object that was in use when memory ran out is still borrowed, and cannot be freed.
  }
}

/**
 * Maps public objects to the module's objects, which keeps the latter out of users' reach. A wrong
 * or freed object causes an error that names the expected class.
 */
export class Handles<Owner extends object, Inner extends { free(): void }> {
  readonly #inners = new WeakMap<Owner, Inner>();
  readonly #kind: string;

  constructor(kind: string) {
    this.#kind = kind;
  }

  register(owner: Owner, inner: Inner): void {
    this.#inners.set(owner, inner);
  }

  of(owner: Owner): Inner {
    const inner = this.#inners.get(owner);
    if (!inner) throw new RetrocelError("argument", `this is not ${this.#kind}, or it has been freed`);
    return inner;
  }

  /** Removes and returns a handle, for a call that consumes it. */
  take(owner: Owner): Inner {
    const inner = this.of(owner);
    this.#inners.delete(owner);
    return inner;
  }

  free(owner: Owner): void {
    discard(this.#inners.get(owner));
    this.#inners.delete(owner);
  }
}
