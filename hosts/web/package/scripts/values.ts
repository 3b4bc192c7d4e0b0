/** The types of the values that calls return. Coordinates are whole pixels, with y down. */

/** A position in pixels, with y down. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A rectangle whose top-left corner is at `x` and `y`. */
export interface Rect extends Point {
  readonly width: number;
  readonly height: number;
}

/**
 * An affine transform, which maps a point to `(a x + c y + e, b x + d y + f)`. A `DOMMatrix` has
 * this shape, and a canvas accepts it.
 */
export interface Transform {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  readonly e: number;
  readonly f: number;
}

/** A mix of every colour towards one colour. Alpha is not affected. */
export interface Tint {
  /** The colour to mix towards, as `0xRRGGBB`. */
  readonly color: number;
  /**
   * The strength of the mix, from 0 for no change to 1 for `color` alone. It is rounded to the
   * nearest 256th.
   */
  readonly amount: number;
}

/** A tick rate as an exact ratio: `ticks` ticks pass in `seconds` seconds. */
export interface TickRate {
  readonly ticks: number;
  readonly seconds: number;
}

/** A named thing that a game lists and can load. */
export interface Item {
  /** The name that `Game.load` takes, such as `castlevania/knight`. */
  readonly name: string;
  /** A human-readable name, which may be empty. */
  readonly label: string;
  /** The heading that the gallery lists the item under, such as "Enemies". */
  readonly group: string;
}

/**
 * The kind of an asset. A `roomSprite` is one sprite from an Alfred Pelrock `room`, and a
 * `composite` is several actors over a background, as in that game's ending. A `swing` is a
 * Castlevania player character with a weapon. Later releases may add kinds.
 */
export type AssetKind = "sprite" | "skeleton" | "room" | "roomSprite" | "composite" | "city" | "swing";

/**
 * A report that something was skipped or had to be guessed. Data that the game itself would misread
 * counts as guessed.
 */
export interface Warning {
  readonly kind: "skipped" | "guessed";
  readonly message: string;
}

/** One of an asset's animations. */
export interface Animation {
  /** The animation's name, which is empty if the game gives it none. */
  readonly name: string;
  /** The game's own number for the animation, if it has one. */
  readonly id: number | undefined;
  /** The length of one pass, in ticks. */
  readonly duration: number;
  /** The step that a loop goes back to. */
  readonly loopStart: number;
  readonly steps: readonly Step[];
}

/** One entry of an animation: what shows, and for how long. */
export interface Step {
  /**
   * The index of the stored frame, or `undefined` if the step shows nothing or poses a skeleton.
   */
  readonly frame: number | undefined;
  /** How long the step shows, in ticks. */
  readonly duration: number;
  /** The distance by which the step shifts its frame. */
  readonly offset: Point;
  /** The step's effect on the order of play, if it has one. */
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
  /** The index of the actor in `player.actors`. */
  readonly actor: number;
} & (
  | { readonly kind: "frameChanged"; readonly step: number }
  | { readonly kind: "sequenceChanged"; readonly animation: number }
  | { readonly kind: "started"; readonly animation: number }
  | { readonly kind: "looped" | "ended" | "waiting" | "hidden" | "woken" }
);

/**
 * One of the independently animated things in a player. Most items have one actor, and a room has
 * one for each sprite.
 */
export interface Actor {
  readonly animation: number;
  readonly step: number;
  readonly frame: number | undefined;
  /** `x`, `y` and `z` are the game's own values, whatever the player's position and mirroring. */
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly visible: boolean;
  /** The position of the frame's origin in the world. */
  readonly origin: Point;
}

/** A box that a game tests for hits. */
export interface Hitbox {
  readonly rect: Rect;
  /** Whether the hitbox deals damage. This is `undefined` except in a skeleton. */
  readonly dealsDamage: boolean | undefined;
  /** Whether the hitbox takes damage. This is `undefined` except in a skeleton. */
  readonly takesDamage: boolean | undefined;
}

/** A joint of a skeleton. Its position need not be a whole pixel. */
export interface Joint extends Point {
  /** The index of the parent joint in `player.joints`, if there is one. */
  readonly parent: number | undefined;
  /** Maps the joint's picture, which is drawn about its own origin, into the world. */
  readonly transform: Transform;
}

/**
 * A place that moves with an animation, where something can be attached. Later releases may add
 * kinds.
 *
 * A `point` follows the joint at index `joint` in `player.joints`. A `weapon` is the pivot of a
 * Disgaea weapon, whether or not one is held. Its `weaponType` is 1 for a fist, 2 for a sword, 3
 * for a spear, 4 for a bow, 5 for a gun, 6 for an axe and 7 for a staff.
 */
export type Attachment = Point & {
  /** Maps something that is drawn about its own origin into the world. */
  readonly transform: Transform;
} & ({ readonly kind: "point"; readonly joint: number } | { readonly kind: "weapon"; readonly weaponType: number });

/**
 * The coordinates of a city's square. Fractions give a place between squares. On the screen, `a`
 * runs down to the right and `b` runs down to the left.
 */
export type Place = readonly [a: number, b: number];

/** The size of a city's tiles, in which a square is 8, 16 or 32 pixels wide. */
export type TileSize = "small" | "medium" | "large";

/**
 * One square of a city, in the game's own numbers. The manual's page on city maps lists their
 * meanings.
 */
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
