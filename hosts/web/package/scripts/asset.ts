import { text } from "./checks.ts";
import { type core, Handles } from "./core.ts";
import type { Animation, AssetKind, Rect, TickRate, Warning } from "./plain.ts";

/** @internal */
export const assets = new Handles<Asset, core.Asset>("an Asset");

/** @internal */
export let assetOf: (inner: core.Asset) => Asset;

/** A loaded item. It never changes, and any number of players can share it. */
export class Asset {
  #animations: readonly Animation[] | undefined;
  #naturalView: Rect | undefined;

  private constructor() {}

  static {
    assetOf = (inner) => {
      const asset = new Asset();
      assets.give(asset, inner);
      return asset;
    };
  }

  get kind(): AssetKind {
    return assets.of(this).kind();
  }

  /** The game's own rate. */
  get rate(): TickRate {
    return assets.of(this).rate();
  }

  get animations(): readonly Animation[] {
    this.#animations ??= assets.of(this).animations();
    return this.#animations;
  }

  /** Returns the position of the first animation with this name, in any letter case. */
  animationNamed(name: string): number | undefined {
    return assets.of(this).animation_named(text("the name", name));
  }

  /** The animation that it is best known by. */
  get featuredAnimation(): number {
    return assets.of(this).featured_animation();
  }

  /** The stored frame that it is best known by, if that is not in an animation. */
  get featuredFrame(): number | undefined {
    return assets.of(this).featured_frame();
  }

  /**
   * What all its animations and frames cover, measured from the origin. As a shot's `view` it gives pictures of one
   * size, in which the origin is always at `(-x, -y)`.
   */
  get naturalView(): Rect {
    const inner = assets.of(this);
    this.#naturalView ??= Object.freeze(inner.natural_view());
    return this.#naturalView;
  }

  get frameCount(): number {
    return assets.of(this).frame_count();
  }

  /** How many sets of colours it has. */
  get variantCount(): number {
    return assets.of(this).variant_count();
  }

  /** What was skipped or guessed in loading it. */
  get warnings(): readonly Warning[] {
    return assets.of(this).warnings();
  }

  /** Gives its memory back once its players have gone too, without waiting for it to be collected. */
  free(): void {
    assets.free(this);
  }
}
