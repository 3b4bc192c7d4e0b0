/** The category of a {@link RetrocelError}. Later releases may add kinds. */
export type ErrorKind =
  "io" | "unrecognized" | "unsupported" | "truncated" | "invalid" | "limit" | "missing" | "notFound" | "argument";

/**
 * The error for every failure. Its message names the file, the field and the offset, and gives a
 * remedy if there is one.
 *
 * Besides the cases that each member lists, any call throws with the kind `argument` if it is given
 * an invalid value or a freed object, and with the kind `limit` if memory runs out.
 */
export class RetrocelError extends Error {
  override readonly name = "RetrocelError";
  /** The category of the failure. */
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
