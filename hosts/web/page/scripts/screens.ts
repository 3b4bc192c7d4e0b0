/** The canvas: its renderer and its size. */

import { type Input, RENDERERS, type Renderer } from "./messages.ts";
import { stage } from "./parts.ts";

/** A renderer that worked for this long is given another try, as after a laptop's sleep. */
const PROBATION_MS = 10_000;

export class Screens {
  readonly #handOver: (canvas: OffscreenCanvas, renderer: Renderer) => void;
  /** The one in use comes first. */
  readonly #left: Renderer[];
  #hasTried = false;
  /** When its first frame showed. */
  #workingSince: number | undefined;

  constructor(handOver: (canvas: OffscreenCanvas, renderer: Renderer) => void) {
    const asked = new URLSearchParams(location.search).get("renderer");
    const best = RENDERERS.indexOf(asked as Renderer);
    this.#left = RENDERERS.slice(Math.max(best, 0)).filter((renderer) => renderer !== "webgpu" || "gpu" in navigator);
    this.#handOver = handOver;
  }

  noteFrame(): void {
    this.#workingSince ??= performance.now();
  }

  /** Puts up a new canvas, and returns whether there is still a renderer for it. */
  tryAnother(): boolean {
    const workedFor = performance.now() - (this.#workingSince ?? Number.POSITIVE_INFINITY);
    if (this.#hasTried && workedFor < PROBATION_MS) this.#left.shift();
    const renderer = this.#left[0];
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
      const isSound = exact && Math.abs(exact.inlineSize - width) <= 1;
      send({ type: "resize", size: isSound ? [exact.inlineSize, exact.blockSize] : [width, height], scale });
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
