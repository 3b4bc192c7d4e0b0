/** Chooses the canvas's renderer, and tracks its size. */

import { stage } from "./elements.ts";
import { type Input, RENDERERS, type Renderer } from "./messages.ts";

/**
 * A renderer that fails after working for this long gets another try, as after a laptop's sleep.
 */
const STABLE_AFTER_MS = 10_000;

export class CanvasManager {
  readonly #handOver: (canvas: OffscreenCanvas, renderer: Renderer) => void;
  /** The renderers that have not been ruled out, starting with the one in use. */
  readonly #candidates: Renderer[];
  #hasTried = false;
  /** The time at which the current renderer showed its first display frame. */
  #workingSince: number | undefined;

  constructor(handOver: (canvas: OffscreenCanvas, renderer: Renderer) => void) {
    const asked = new URLSearchParams(location.search).get("renderer");
    const best = RENDERERS.indexOf(asked as Renderer);
    this.#candidates = RENDERERS.slice(Math.max(best, 0)).filter(
      (renderer) => renderer !== "webgpu" || "gpu" in navigator,
    );
    this.#handOver = handOver;
  }

  noteFrame(): void {
    this.#workingSince ??= performance.now();
  }

  /** Replaces the canvas with a new one. Returns false if no renderer is left to try. */
  tryAnother(): boolean {
    const workedFor = performance.now() - (this.#workingSince ?? Number.POSITIVE_INFINITY);
    if (this.#hasTried && workedFor < STABLE_AFTER_MS) this.#candidates.shift();
    const renderer = this.#candidates[0];
    if (!renderer) return false;
    [this.#hasTried, this.#workingSince] = [true, undefined];
    const canvas = document.createElement("canvas");
    canvas.dataset.renderer = renderer;
    canvas.setAttribute("aria-label", "The retrocel viewer");
    stage.replaceChildren(canvas);
    this.#handOver(canvas.transferControlToOffscreen(), renderer);
    return true;
  }
}

/** Reports the size in whole device pixels, which is what keeps the picture crisp. */
export function watchSize(send: (input: Input) => void): void {
  const observer = new ResizeObserver((entries) => {
    for (const { contentRect, devicePixelContentBoxSize } of entries) {
      const scale = devicePixelRatio;
      const [width, height] = [Math.round(contentRect.width * scale), Math.round(contentRect.height * scale)];
      // Safari does not give the exact size, and an emulated device gives a wrong one.
      const exact = devicePixelContentBoxSize?.[0];
      const isPlausible = exact && Math.abs(exact.inlineSize - width) <= 1;
      send({ type: "resize", size: isPlausible ? [exact.inlineSize, exact.blockSize] : [width, height], scale });
    }
  });
  const hasExactSize = "devicePixelContentBoxSize" in ResizeObserverEntry.prototype;
  const watch = (): void => {
    observer.disconnect();
    observer.observe(stage, { box: hasExactSize ? "device-pixel-content-box" : "content-box" });
    // The browser's zoom changes the scale, and leaves the size in device pixels as it is.
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watch, { once: true });
  };
  watch();
}
