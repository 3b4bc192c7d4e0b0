/**
 * Restores the module's own stack pointer. An exception that passes through the module does not
 * unwind that stack.
 */

import { outOfMemory } from "./error.ts";

let pointer: WebAssembly.Global;
/** The pointer's value when JavaScript made the current call. */
let base: number;

export function watchStack(exports: object): void {
  pointer = (exports as { __stack_pointer: WebAssembly.Global }).__stack_pointer;
  base = pointer.value;
}

/**
 * Runs a host's code from inside the module. That code may call the module again, on top of the
 * existing stack frames.
 */
export function callHost<T>(call: () => T): T {
  const outer = base;
  base = pointer.value;
  try {
    return call();
  } finally {
    base = outer;
  }
}

/** Resets the stack pointer and throws. The module's allocator calls this when memory runs out. */
export function throwOutOfMemory(): never {
  pointer.value = base;
  throw outOfMemory();
}
