/** The module's own stack. An exception that passes through the module does not unwind that, so we do. */

import { outOfMemory } from "./error.ts";

let pointer: WebAssembly.Global;
/** Where the pointer was when JavaScript made the current call. */
let base: number;

export function watchStack(exports: object): void {
  pointer = (exports as { __stack_pointer: WebAssembly.Global }).__stack_pointer;
  base = pointer.value;
}

/** Runs a host's code from inside the module. It may call the module again, above the frames that are there. */
export function callHost<T>(call: () => T): T {
  const outer = base;
  base = pointer.value;
  try {
    return call();
  } finally {
    base = outer;
  }
}

/** The module's allocator calls this. */
export function throwOutOfMemory(): never {
  pointer.value = base;
  throw outOfMemory();
}
