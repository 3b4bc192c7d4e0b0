import { type Asset, assetOf } from "./asset.ts";
import { array, byteArray, object, rateText, rect, signed, text, whole } from "./checks.ts";
import { type core, Handles, started } from "./core.ts";
import type { Bytes } from "./input.ts";
import type { Point, Rect, TickRate } from "./plain.ts";

const builders = new Handles<ArtBuilder, core.ArtBuilder>("an unfinished ArtBuilder");

/** Where a frame's picture and hitboxes are, measured from the origin. */
export interface FrameOptions {
  /** The picture's top-left corner, which is at the origin unless this is given. */
  readonly position?: Point;
  readonly hitboxes?: readonly Rect[];
}

/** Builds an asset from your own pictures. A call that throws adds no frame or animation. */
export class ArtBuilder {
  /** Starts an asset that ticks at this rate, given as a ratio or in hertz. */
  constructor(rate: TickRate | number) {
    builders.give(this, new (started().ArtBuilder)(rateText(rate)));
  }

  /** Adds a frame from an `ImageData`, or the same RGBA bytes, and returns its number. */
  addFrame(
    picture: { readonly width: number; readonly height: number; readonly data: Bytes },
    options: FrameOptions = {},
  ): number {
    const { position = { x: 0, y: 0 }, hitboxes = [] } = object("the options", options);
    return builders.of(this).add_frame(
      whole("the picture's width", picture?.width),
      whole("the picture's height", picture.height),
      byteArray("the picture's data", picture.data),
      signed("x", position?.x),
      signed("y", position.y),
      array("the hitboxes", hitboxes).map((hitbox) => rect("a hitbox", hitbox)),
    );
  }

  /**
   * Adds an animation whose steps each show a frame for up to 65,535 ticks, and returns its position.
   * After the last step it goes back to the step `loopStart`. If that is the number of steps, it ends instead.
   */
  addAnimation(
    name: string,
    steps: readonly { readonly frame: number; readonly duration: number }[],
    loopStart = 0,
  ): number {
    const pairs = array("the steps", steps).map((step): [number, number] => [
      whole("a step's frame", step?.frame),
      whole("a step's duration", step.duration),
    ]);
    return builders.of(this).add_animation(text("the name", name), pairs, whole("the loop's start", loopStart));
  }

  /** Returns the asset, and frees the builder. It throws if there is no frame. */
  finish(): Asset {
    return assetOf(builders.take(this).finish());
  }

  /** Gives its memory back now, and not when it is collected. */
  free(): void {
    builders.free(this);
  }
}
