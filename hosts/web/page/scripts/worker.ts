/** Runs the viewer: it draws display frames, and does background work between them. */

import init, { Screen, Viewer } from "../../build/page/module.js";
import { type Entry, rangedBlob, readInWorker } from "../../files/ranged.ts";
import { messageOf, type Renderer, type ToPage, type ToWorker, type UserEntry } from "./messages.ts";

/** How long background work may delay a display frame, unless a single job takes longer. */
const WORK_MS = 8;
/** A longer timeout would overflow, and fire at once. */
const MAX_WAIT_MS = 2 ** 30;

function send(message: ToPage): void {
  postMessage(message);
}

function crash(thrown: unknown): void {
  send({ type: "crash", cause: messageOf(thrown) });
  close();
}

function entryOf(chosen: UserEntry): Entry {
  if (chosen instanceof File) return rangedBlob(chosen.name, chosen, readInWorker);
  return { name: chosen.name, files: chosen.files.map(([path, file]) => rangedBlob(path, file, readInWorker)) };
}

class Driver {
  readonly #viewer: Viewer;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #canvas: OffscreenCanvas | undefined;
  #wantsFrame = false;
  #wantsWork = false;

  constructor(address: string) {
    this.#viewer = new Viewer({
      address,
      pick: (wantsFolder) => send({ type: "pick", wantsFolder }),
      download: (name, bytes) => send({ type: "download", name, file: new Blob([bytes]) }),
    });
  }

  async handle(message: Exclude<ToWorker, { type: "start" }>): Promise<void> {
    switch (message.type) {
      case "canvas":
        await this.#attach(message.canvas, message.renderer);
        break;
      case "input":
        this.#viewer.input(message.input);
        break;
      case "files":
        this.#viewer.receive(message.chosen.map(entryOf), message.isAnswer);
        break;
      case "follow":
        this.#viewer.follow(message.text);
        break;
      case "tell":
        this.#viewer.tell(message.text);
        break;
    }
    this.#askForFrame();
  }

  async #attach(canvas: OffscreenCanvas, renderer: Renderer): Promise<void> {
    this.#canvas = canvas;
    // Without this, a lost WebGL context would just stay blank.
    canvas.addEventListener("webglcontextlost", () => this.#giveUp(canvas, "its context was lost"));
    await Screen.open(canvas, renderer).then(
      (screen) => this.#viewer.attach(screen),
      (thrown: unknown) => this.#giveUp(canvas, messageOf(thrown)),
    );
  }

  /** Reports that the renderer failed, but only once for each canvas. */
  #giveUp(canvas: OffscreenCanvas | undefined, cause: string): void {
    if (!canvas || canvas !== this.#canvas) return;
    this.#canvas = undefined;
    send({ type: "rendererFailed", cause });
  }

  #askForFrame(): void {
    if (this.#wantsFrame) return;
    this.#wantsFrame = true;
    requestAnimationFrame(() => this.#draw());
  }

  #draw(): void {
    this.#wantsFrame = false;
    clearTimeout(this.#timer);
    const output = this.#viewer.frame(performance.now());
    if (output?.fault !== undefined) this.#giveUp(this.#canvas, output.fault);
    else if (output) send({ type: "frame", output });
    if (output?.waitMs === 0) this.#askForFrame();
    else if (output?.waitMs) this.#timer = setTimeout(() => this.#askForFrame(), Math.min(output.waitMs, MAX_WAIT_MS));
    if (this.#viewer.hasWork && !this.#wantsWork) {
      this.#wantsWork = true;
      // The frame shows only once this task has ended.
      setTimeout(() => this.#work());
    }
  }

  #work(): void {
    this.#wantsWork = false;
    send({ type: "busy", isBusy: true });
    const deadline = performance.now() + WORK_MS;
    while (this.#viewer.work() && performance.now() < deadline);
    send({ type: "busy", isBusy: false });
    this.#askForFrame();
  }
}

let driver: Driver | undefined;
/**
 * The end of a chain of promises that keeps messages in order, even though two kinds are handled
 * asynchronously.
 */
let handled: Promise<void> = Promise.resolve();

async function handle(message: ToWorker): Promise<void> {
  if (message.type !== "start") return driver?.handle(message);
  await init({ module_or_path: message.module });
  driver = new Driver(message.address);
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  handled = handled.then(() => handle(data)).catch(crash);
});
addEventListener("error", (event) => crash(event.error ?? event.message));
