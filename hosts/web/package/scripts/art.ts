import { type Asset, assetOf } from "./asset.ts";
import { array, byteArray, object, rateText, rect, signed, text, whole } from "./checks.ts";
import { type core, Handles, requireModule } from "./core.ts";
import type { Bytes } from "./input.ts";
import type { Point, Rect, TickRate } from "./values.ts";

const builders = new Handles<ArtBuilder, core.ArtBuilder>("an unfinished ArtBuilder");

/** The positions of a frame's picture and hitboxes, measured from the origin. */
export interface FrameOptions {
  /** The picture's top-left corner. The default is the origin. */
  readonly position?: Point;
  /** The frame's hitboxes. The default is none. */
  readonly hitboxes?: readonly Rect[];
}

/**
 * Builds an asset from your own pictures. A call that throws adds no frame or animation.
 *
 * @example
 * ```js
 * const art = new ArtBuilder(60);
 * const frame = art.addFrame({ width: 4, height: 4, data: new Uint8Array(64).fill(255) });
 * art.addAnimation("still", [{ frame, duration: 1 }]);
 * console.assert(art.finish().frameCount === 1);
 * ```
 */
export class ArtBuilder {
  /**
   * Starts an asset with this tick rate, given as a ratio or in hertz.
   * @throws {RetrocelError} If `rate` is not a valid tick rate.
   */
  constructor(rate: TickRate | number) {
    builders.register(this, new (requireModule().ArtBuilder)(rateText(rate)));
  }

  /**
   * Adds a frame from an `ImageData`, or from RGBA bytes in the same layout. Returns its index.
   * @throws {RetrocelError} If there are not four bytes for each pixel, or a limit would be passed.
   */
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
   * Adds an animation, and returns its index. Each step shows a frame for up to 65,535 ticks. After
   * the last step, the animation jumps back to the step `loopStart`. If `loopStart` is the number
   * of steps, it ends instead.
   * @throws {RetrocelError} If a frame has not been added yet, `loopStart` is greater than the
   * number of steps, or a limit would be passed.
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

  /**
   * Returns the finished asset, and frees the builder.
   * @throws {RetrocelError} If no frame has been added.
   */
  finish(): Asset {
    return assetOf(builders.take(this).finish());
  }

  /** Frees the builder's memory now, without waiting for garbage collection. */
  free(): void {
    builders.free(this);
  }
}
