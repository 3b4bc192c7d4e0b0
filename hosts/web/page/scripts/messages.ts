/** The messages between the page, its worker and the WebAssembly module. */

/** The renderers, in order of preference. */
export const RENDERERS = ["webgpu", "webgl", "cpu"] as const;
export type Renderer = (typeof RENDERERS)[number];

type Pair = [number, number];
export type Phase = "down" | "move" | "up" | "gone";

/** An input event, with positions in CSS pixels. `input.rs` reads these. */
export type Input =
  | { type: "resize" /** In device pixels. */; size: Pair; scale: number }
  | { type: "mouse"; phase: Phase; at: Pair; button: number }
  | { type: "touch"; phase: Phase; at: Pair; id: number }
  | { type: "wheel"; by: Pair; inLines: boolean }
  | { type: "pinch"; factor: number }
  | { type: "modifiers"; alt: boolean; shift: boolean; command: boolean }
  | { type: "key"; key: string; code: string; isDown: boolean }
  | { type: "text" | "paste"; text: string }
  | { type: "compose"; text: string; isDone: boolean }
  | { type: "activate"; id: string }
  | { type: "copy"; cuts: boolean }
  | { type: "focus" | "hover"; has: boolean };

/** A file, or a folder's files with their paths in it. */
export type UserEntry = File | { name: string; files: [string, File][] };

export type ToWorker =
  | { type: "start"; module: WebAssembly.Module; address: string }
  | { type: "canvas"; canvas: OffscreenCanvas; renderer: Renderer }
  | { type: "input"; input: Input }
  | { type: "files"; chosen: UserEntry[]; isAnswer: boolean }
  | { type: "follow" | "tell"; text: string };

export type ToPage =
  | { type: "frame"; output: FrameOutput }
  | { type: "rendererFailed"; cause: string }
  | { type: "busy"; isBusy: boolean }
  | { type: "pick"; wantsFolder: boolean }
  | { type: "download"; name: string; file: Blob }
  | { type: "crash"; cause: string };

/** The work that a display frame leaves for the page to do. */
export interface FrameOutput {
  title: string;
  cursor: string;
  copied?: string;
  /** The link for the page's address. It is absent while the viewer's stage is about to change. */
  link?: string;
  message?: string;
  /** The viewer's controls, which are absent if they have not changed. */
  controls?: Control[];
  caret?: Pair;
  /** The time until the next display frame. It is absent if none is needed until there is input. */
  waitMs?: number;
  fault?: string;
}

/** One of the viewer's controls. `controls.rs` writes these. */
export interface Control {
  id: string;
  role: string;
  label: string;
  rect: [left: number, top: number, width: number, height: number];
  isOn?: boolean;
  hasFocus: boolean;
}

/** The services that the module needs from the page. */
export interface Page {
  readonly address: string;
  pick(wantsFolder: boolean): void;
  download(name: string, bytes: Uint8Array<ArrayBuffer>): void;
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
