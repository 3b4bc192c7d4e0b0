import { pixelOf, rect, refusal, whole } from "./checks.ts";
import { type core, Handles, started } from "./core.ts";
import type { Point, Rect } from "./plain.ts";

/** @internal */
export const lists = new Handles<DrawList, core.DrawList>("a DrawList");

/** How to take a picture. */
export interface Shot {
  /** The rectangle of the world. A player's is its natural view unless given, and a list's is its bounds. */
  readonly view?: Rect;
  /** Each pixel becomes a square with this side. */
  readonly zoom?: number;
  /** Samples scaled and rotated parts for each pixel of the zoomed picture, so fractions of a world pixel show. */
  readonly fine?: boolean;
  /** An opaque backdrop, as `0xRRGGBB`. Without it the picture is clear where nothing is drawn. */
  readonly background?: number;
}

/** Red, green, blue and straight alpha, in rows from the top: what `ImageData` holds. */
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

/** A scene, from back to front. `Player.draw` adds to it. */
export class DrawList {
  constructor() {
    lists.give(this, new (started().DrawList)());
  }

  clear(): void {
    lists.of(this).clear();
  }

  /** What its parts cover. */
  get bounds(): Rect {
    return lists.of(this).bounds();
  }

  /** Draws it with the software renderer, which gives the same bytes everywhere. */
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

  /** Gives the canvas the picture's size, and fills it. */
  paint(canvas: Canvas, shot: Shot = {}): void {
    const context = canvas?.getContext?.("2d");
    if (!context) throw refusal("the canvas", "one that has a 2D context", canvas);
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
    return started().DrawList.world_at(x, y, whole("the zoom", zoom, 1), ...pixelOf(point));
  }

  /** Gives its memory back now, and not when it is collected. */
  free(): void {
    lists.free(this);
  }
}
