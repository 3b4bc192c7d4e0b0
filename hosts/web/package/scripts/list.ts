import { argumentError, pixelOf, rect, whole } from "./checks.ts";
import { type core, Handles, requireModule } from "./core.ts";
import type { Point, Rect } from "./values.ts";

/** @internal */
export const lists = new Handles<DrawList, core.DrawList>("a DrawList");

/** The options for rendering a picture. */
export interface Shot {
  /**
   * The rectangle of the world to show. The default is a player's natural view, or a list's bounds.
   */
  readonly view?: Rect;
  /** The number of output pixels along each side of a world pixel. The default is 1. */
  readonly zoom?: number;
  /**
   * Whether scaled and rotated parts are sampled for each pixel of the zoomed picture, so that
   * fractions of a world pixel show.
   */
  readonly fine?: boolean;
  /**
   * An opaque background colour, as `0xRRGGBB`. By default the picture is transparent where nothing
   * is drawn.
   */
  readonly background?: number;
}

/**
 * A rendered picture, in the same layout as `ImageData`: red, green, blue and straight alpha, in
 * rows from the top.
 */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/** An `HTMLCanvasElement`, an `OffscreenCanvas`, or anything like them. */
export interface Canvas {
  width: number;
  height: number;
  getContext(kind: "2d"): {
    createImageData(width: number, height: number): { readonly data: Uint8ClampedArray };
    putImageData(pixels: { readonly data: Uint8ClampedArray }, x: number, y: number): void;
  } | null;
}

/**
 * A scene, as a list of parts from back to front. `Player.draw` adds to the list.
 *
 * @example
 * ```js
 * const list = new DrawList();
 * new Player(Game.demo().load("castlevania/knight")).draw(list);
 * console.assert(list.render({ zoom: 2 }).width === 2 * list.bounds.width);
 * ```
 */
export class DrawList {
  /** Creates an empty list. */
  constructor() {
    lists.register(this, new (requireModule().DrawList)());
  }

  /** Removes all the parts. */
  clear(): void {
    lists.of(this).clear();
  }

  /** The rectangle that the parts cover. */
  get bounds(): Rect {
    return lists.of(this).bounds();
  }

  /**
   * Draws the list with the software renderer, which gives the same bytes on every platform.
   * @throws {RetrocelError} If the picture would be empty, or it or its parts are past a limit.
   */
  render({ view = this.bounds, zoom = 1, fine, background }: Shot = {}): Picture {
    const area = rect("the view", view);
    const data = lists
      .of(this)
      .render(
        area,
        whole("the zoom", zoom),
        Boolean(fine),
        background === undefined ? undefined : whole("the background", background, 0, 0xffffff),
      );
    return { width: area.width * zoom, height: area.height * zoom, data };
  }

  /**
   * Renders the list into a canvas, which is resized to match the picture.
   * @throws {RetrocelError} In the same cases as {@link DrawList.render}, or if the canvas has no
   * 2D context.
   */
  paint(canvas: Canvas, shot: Shot = {}): void {
    const context = canvas?.getContext?.("2d");
    if (!context) throw argumentError("the canvas", "one that has a 2D context", canvas);
    const { width, height, data } = this.render(shot);
    if (canvas.width !== width) canvas.width = width;
    if (canvas.height !== height) canvas.height = height;
    const pixels = context.createImageData(width, height);
    pixels.data.set(data);
    context.putImageData(pixels, 0, 0);
  }

  /** Returns the pixel of the world under a point of the picture that this shot gives. */
  worldAt(point: Point, { view = this.bounds, zoom = 1 }: Shot = {}): Point {
    const { x, y } = rect("the view", view);
    return requireModule().DrawList.world_at(x, y, whole("the zoom", zoom, 1), ...pixelOf(point));
  }

  /** Frees the list's memory now, without waiting for garbage collection. */
  free(): void {
    lists.free(this);
  }
}
