/** WebAssembly would turn any value into some number, so each is checked first. */

import { RetrocelError } from "./error.ts";

export function refusal(name: string, wanted: string, value: unknown): RetrocelError {
  const kind = value === null || value === undefined ? String(value) : `of type ${typeof value}`;
  const shown = typeof value === "number" ? String(value) : typeof value === "string" ? JSON.stringify(value) : kind;
  return new RetrocelError("argument", `${name} has to be ${wanted}, but is ${shown}`);
}

export function whole(name: string, value: number, least = 0, most = 2 ** 32 - 1): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw refusal(name, `a whole number from ${least} to ${most}`, value);
}

export function signed(name: string, value: number): number {
  return whole(name, value, -(2 ** 31), 2 ** 31 - 1);
}

export function ticks(name: string, value: number): number {
  return whole(name, value, 0, Number.MAX_SAFE_INTEGER);
}

export function finite(name: string, value: number): number {
  if (Number.isFinite(value)) return value;
  throw refusal(name, "a finite number", value);
}

export function text(name: string, value: string): string {
  if (typeof value === "string") return value;
  throw refusal(name, "a string", value);
}

export function oneOf<T extends string>(name: string, value: T, ...choices: T[]): T {
  if (choices.includes(value)) return value;
  throw refusal(name, choices.map((choice) => `"${choice}"`).join(" or "), value);
}
