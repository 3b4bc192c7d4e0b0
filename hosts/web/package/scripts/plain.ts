/** The plain values that calls return. Coordinates are whole pixels, with y down. */

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Rect extends Point {
  readonly width: number;
  readonly height: number;
}

/** Takes a point to `(a x + c y + e, b x + d y + f)`. A `DOMMatrix` is one, and a canvas takes one. */
export interface Transform {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  readonly e: number;
  readonly f: number;
}

/** A mix of every colour towards one. Alpha is left as it is. */
export interface Tint {
  /** As `0xRRGGBB`. */
  readonly color: number;
  /** From 0, no change, to 1, that colour alone. It is kept to the nearest 256th. */
  readonly amount: number;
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
  /** The heading that the gallery lists it under, such as "Enemies". */
  readonly group: string;
}

/**
 * What an asset is. A `roomSprite` is one sprite of an Alfred Pelrock `room`, and a `composite` is several actors
 * over a background, as in that game's ending. A `swing` is a Castlevania player with a weapon. Later releases may add kinds.
 */
export type AssetKind = "sprite" | "skeleton" | "room" | "roomSprite" | "composite" | "city" | "swing";

/** What was left out, or had to be guessed. What the game itself would misread counts as guessed. */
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

/** An animation that waits in a player's queue. */
export interface QueuedAnimation {
  readonly animation: number;
  readonly repeat: "loop" | "once";
}

/** Something that happened to an actor. Later releases may add kinds. */
export type PlayerEvent = {
  /** The first tick that shows the result. */
  readonly tick: number;
  readonly actor: number;
} & (
  | { readonly kind: "frameChanged"; readonly step: number }
  | { readonly kind: "sequenceChanged"; readonly animation: number }
  | { readonly kind: "started"; readonly animation: number }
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
  /** Takes what the joint shows, which is drawn about its own origin, into the world. */
  readonly transform: Transform;
}

/**
 * A place that moves with an animation, to fasten something to. Later releases may add kinds.
 *
 * A `point` follows the joint at that position in `player.joints`. A `weapon` is the pivot of a Disgaea weapon, held or
 * not, whose type is 1 for a fist, 2 a sword, 3 a spear, 4 a bow, 5 a gun, 6 an axe and 7 a staff.
 */
export type Attachment = Point & {
  /** Takes something that is drawn about its own origin into the world. */
  readonly transform: Transform;
} & ({ readonly kind: "point"; readonly joint: number } | { readonly kind: "weapon"; readonly weaponType: number });

/** A square of a city, or with fractions a place between squares. On the screen, a runs down to the right and b down to the left. */
export type Place = readonly [a: number, b: number];

/** A square is 8, 16 or 32 pixels wide. */
export type TileSize = "small" | "medium" | "large";

/** One square of a city, in the game's own numbers. The manual's page on city maps lists their meanings. */
export interface Square {
  readonly land: number;
  readonly water: number;
  readonly terrain: number;
  readonly tile: number;
  readonly zone: number;
  readonly corners: number;
  readonly needsPower: boolean;
  readonly hasPower: boolean;
  readonly isWet: boolean;
  readonly isFlipped: boolean;
  readonly overlay: number;
  readonly traffic: number;
}
