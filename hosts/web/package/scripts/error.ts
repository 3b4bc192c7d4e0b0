/** What went wrong. Later releases may add kinds. */
export type ErrorKind =
  "io" | "unrecognized" | "unsupported" | "truncated" | "invalid" | "limit" | "missing" | "notFound" | "argument";

/** Every failure. Its message names the file, the field and the offset, and a remedy if there is one. */
export class RetrocelError extends Error {
  override readonly name = "RetrocelError";
  readonly kind: ErrorKind;

  constructor(kind: ErrorKind, message: string) {
    super(message);
    this.kind = kind;
  }
}

const OUT_OF_MEMORY = "the WebAssembly module is out of memory (call `free()` on what is no longer needed)";

/** @internal */
export function outOfMemory(): RetrocelError {
  return new RetrocelError("limit", OUT_OF_MEMORY);
}

/** @internal */
export function isOutOfMemory(thrown: unknown): boolean {
  return thrown instanceof RetrocelError && thrown.message === OUT_OF_MEMORY;
}
