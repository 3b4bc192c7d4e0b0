/** The plain values that calls return. Coordinates are whole pixels, with y down. */

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Rect extends Point {
  readonly width: number;
  readonly height: number;
}

/** Ticks a second, as an exact ratio. */
export interface TickRate {
  readonly ticks: number;
  readonly seconds: number;
}

export interface Item {
  /** What `Game.load` takes. */
  readonly name: string;
  /** What people call it. It may be empty. */
  readonly label: string;
}

/** What was left out, or had to be guessed. */
export interface Warning {
  readonly kind: "skipped" | "guessed";
  readonly message: string;
}

export interface Animation {
  readonly name: string;
  /** The game's own number for it, if it has one. */
  readonly id: number | undefined;
  /** Of one pass, in ticks. */
  readonly duration: number;
  /** The step that a loop goes back to. */
  readonly loopStart: number;
  readonly steps: readonly Step[];
}

export interface Step {
  readonly frame: number | undefined;
  /** In ticks. */
  readonly duration: number;
  readonly offset: Point;
  readonly mark: "loopStart" | "loopEnd" | "wait" | undefined;
}

/** Something that happened to an actor. Later releases may add kinds. */
export type PlayerEvent = {
  /** The first tick that shows the result. */
  readonly tick: number;
  readonly actor: number;
} & (
  | { readonly kind: "frameChanged"; readonly step: number }
  | { readonly kind: "sequenceChanged"; readonly animation: number }
  | { readonly kind: "looped" | "ended" | "waiting" | "hidden" | "woken" }
);

/** One thing that animates. Most items have one, and a room has its sprites. */
export interface Actor {
  readonly animation: number;
  readonly step: number;
  readonly frame: number | undefined;
  /** `x`, `y` and `z` are the game's own values, whatever the player's position and mirroring. */
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly visible: boolean;
  /** Where the frame's origin is in the world. */
  readonly origin: Point;
}

export interface Hitbox {
  readonly rect: Rect;
  /** Only a skeleton's hitboxes say. */
  readonly dealsDamage: boolean | undefined;
  readonly takesDamage: boolean | undefined;
}

/** Its place need not be a whole pixel. */
export interface Joint extends Point {
  readonly parent: number | undefined;
}
