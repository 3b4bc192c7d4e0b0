/** Checks arguments, because WebAssembly would silently convert any value to a number. */

import { RetrocelError } from "./error.ts";
import type { Point, Rect, TickRate } from "./values.ts";

/**
 * Returns a value's class as the platform names it. Unlike `instanceof`, this works for a value
 * from another realm.
 */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

interface Classes {
  ArrayBuffer: ArrayBuffer;
  SharedArrayBuffer: SharedArrayBuffer;
  Blob: Blob;
  File: File;
  Response: Response;
  URL: URL;
}

export function isA<Name extends keyof Classes>(value: unknown, name: Name): value is Classes[Name] {
  return classOf(value) === name;
}

export function isBytes(value: unknown): value is ArrayBuffer | ArrayBufferView {
  return ArrayBuffer.isView(value) || isA(value, "ArrayBuffer") || isA(value, "SharedArrayBuffer");
}

export function argumentError(name: string, wanted: string, value: unknown): RetrocelError {
  const type = typeof value === "object" ? classOf(value) : typeof value;
  const kind = value === null || value === undefined ? String(value) : `of type ${type}`;
  const shown = typeof value === "number" ? String(value) : typeof value === "string" ? JSON.stringify(value) : kind;
  return new RetrocelError("argument", `${name} has to be ${wanted}, but is ${shown}`);
}

export function whole(name: string, value: number, min = 0, max = 2 ** 32 - 1): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw argumentError(name, `a whole number from ${min} to ${max}`, value);
}

export function signed(name: string, value: number): number {
  return whole(name, value, -(2 ** 31), 2 ** 31 - 1);
}

export function ticks(name: string, value: number): number {
  return whole(name, value, 0, Number.MAX_SAFE_INTEGER);
}

export function finite(name: string, value: number): number {
  if (Number.isFinite(value)) return value;
  throw argumentError(name, "a finite number", value);
}

export function text(name: string, value: string): string {
  if (typeof value === "string") return value;
  throw argumentError(name, "a string", value);
}

export function object<T extends object>(name: string, value: T): T {
  if (typeof value === "object" && value !== null) return value;
  throw argumentError(name, "an object", value);
}

/** Returns a copy in which a hole is `undefined`, so that mapping it checks every element. */
export function array<T>(name: string, value: readonly T[]): T[] {
  if (Array.isArray(value)) return Array.from(value);
  throw argumentError(name, "an array", value);
}

/** Returns a byte array that shares the memory of `value`. */
export function byteArray(name: string, value: ArrayBuffer | ArrayBufferView): Uint8Array {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (isBytes(value)) return new Uint8Array(value);
  throw argumentError(name, "an ArrayBuffer or a view of one", value);
}

export function rect(name: string, value: Rect): Rect {
  const [width, height] = [whole(`${name}'s width`, value?.width), whole(`${name}'s height`, value?.height)];
  return { x: signed(`${name}'s x`, value.x), y: signed(`${name}'s y`, value.y), width, height };
}

/** Returns the pixel that contains a point, since a pointer's position may be fractional. */
export function pixelOf(point: Point): [x: number, y: number] {
  return [signed("x", Math.floor(finite("x", point?.x))), signed("y", Math.floor(finite("y", point.y)))];
}

/** Returns a rate as text, which the library checks. */
export function rateText(rate: TickRate | number): string {
  return typeof rate === "number" ? String(rate) : `${rate?.ticks}/${rate?.seconds}`;
}

export function oneOf<T extends string>(name: string, value: T, ...choices: T[]): T {
  if (choices.includes(value)) return value;
  throw argumentError(name, choices.map((choice) => `"${choice}"`).join(" or "), value);
}
