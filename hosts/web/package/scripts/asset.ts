import { text } from "./checks.ts";
import { type core, Handles } from "./core.ts";
import type { Animation, AssetKind, Rect, TickRate, Warning } from "./values.ts";

/** @internal */
export const assets = new Handles<Asset, core.Asset>("an Asset");

/** @internal */
export let assetOf: (inner: core.Asset) => Asset;

/** The loaded, read-only data of one item. Any number of players can share an asset. */
export class Asset {
  #animations: readonly Animation[] | undefined;
  #naturalView: Rect | undefined;

  private constructor() {}

  static {
    assetOf = (inner) => {
      const asset = new Asset();
      assets.register(asset, inner);
      return asset;
    };
  }

  /** The kind of item that the asset holds. */
  get kind(): AssetKind {
    return assets.of(this).kind();
  }

  /** The game's own tick rate. */
  get rate(): TickRate {
    return assets.of(this).rate();
  }

  /** The asset's animations, in order. */
  get animations(): readonly Animation[] {
    this.#animations ??= assets.of(this).animations();
    return this.#animations;
  }

  /**
   * Returns the index of the first animation with this name, in any letter case, or `undefined` if
   * there is none.
   */
  animationNamed(name: string): number | undefined {
    return assets.of(this).animation_named(text("the name", name));
  }

  /** The index of the animation that the item is best known by. */
  get featuredAnimation(): number {
    return assets.of(this).featured_animation();
  }

  /**
   * The index of the stored frame that the item is best known by, or `undefined` if an animation
   * shows it best.
   */
  get featuredFrame(): number | undefined {
    return assets.of(this).featured_frame();
  }

  /**
   * The rectangle that all the animations and frames cover, measured from the origin. As a shot's
   * `view`, it gives pictures of a constant size, with the origin always at `(-x, -y)`.
   */
  get naturalView(): Rect {
    const inner = assets.of(this);
    this.#naturalView ??= Object.freeze(inner.natural_view());
    return this.#naturalView;
  }

  /** The number of stored frames. */
  get frameCount(): number {
    return assets.of(this).frame_count();
  }

  /** The number of variants, which are the asset's alternative sets of colours. */
  get variantCount(): number {
    return assets.of(this).variant_count();
  }

  /** Warnings about anything that was skipped or guessed in loading the item. */
  get warnings(): readonly Warning[] {
    return assets.of(this).warnings();
  }

  /**
   * Frees the asset without waiting for garbage collection. Its memory is released once its players
   * have gone too.
   */
  free(): void {
    assets.free(this);
  }
}
