/** The WebAssembly module, and the handles into it. Each of `entries/` starts it in its own way. */

import * as core from "../../build/package/module.js";
import { RetrocelError } from "./error.ts";
import { watchStack } from "./stack.ts";

export type { core };

/** Asked for at run time, so that a bundler for browsers never sees Node's modules. */
export const node = globalThis.process?.getBuiltinModule?.("node:fs");

let isStarted = false;

export function startNow(module: BufferSource): void {
  watchStack(core.initSync({ module }));
  isStarted = true;
}

/** `name` says where the module came from, for the message. */
export async function start(module: BufferSource, name: string): Promise<void> {
  try {
    watchStack(await core.default({ module_or_path: module }));
  } catch (thrown) {
    const problem = `this cannot be run as this release's retrocel.wasm (${(thrown as Error).message})`;
    throw new RetrocelError("invalid", `${name}: ${problem}`);
  }
  isStarted = true;
}

/** Returns the module, for a call that has no handle to go through. */
export function started(): typeof core {
  if (!isStarted) throw new RetrocelError("missing", "the WebAssembly module is not loaded (await `init` first)");
  return core;
}

/** Frees one of the module's objects. */
export function discard(inner: { free(): void } | undefined): void {
  try {
    inner?.free();
  } catch {
    // One that was in use when memory ran out is still borrowed, and stays where it is.
  }
}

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
    discard(this.#inners.get(owner));
    this.#inners.delete(owner);
  }
}
