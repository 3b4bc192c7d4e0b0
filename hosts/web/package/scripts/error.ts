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
