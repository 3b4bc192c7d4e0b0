/**
 * Loads the viewer, blocks all further network requests, and does the jobs that the worker cannot
 * do for itself.
 */

import { Address } from "./address.ts";
import { copy } from "./clipboard.ts";
import { listenToControls, showControls } from "./controls.ts";
import { busy, news, notice, stage } from "./elements.ts";
import { download, listenForFiles, pick } from "./files.ts";
import { listenToKeys, placeCaret } from "./keys.ts";
import { type FrameOutput, type Input, messageOf, type ToPage, type ToWorker } from "./messages.ts";
import { listenToPointers } from "./pointers.ts";
import { CanvasManager, watchSize } from "./screens.ts";

/** Work that takes less time than this shows no busy indicator. */
const BUSY_AFTER_MS = 250;

function showNotice(sentence: string): void {
  notice.textContent = sentence;
  notice.hidden = false;
}

async function fetchBytes(name: string): Promise<ArrayBuffer> {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
  return response.arrayBuffer();
}

/**
 * Adds a content security policy, which can only tighten the existing ones. A worker that is
 * created from a blob inherits the policy.
 */
function forbidEveryRequest(): void {
  const policy = document.createElement("meta");
  policy.httpEquiv = "Content-Security-Policy";
  policy.content = "default-src 'none'; script-src 'wasm-unsafe-eval'; img-src data:; worker-src blob:";
  document.head.append(policy);
}

function run(module: WebAssembly.Module, script: Blob): void {
  const worker = new Worker(URL.createObjectURL(script));
  const send = (message: ToWorker, ...moved: Transferable[]): void => worker.postMessage(message, moved);
  const input = (input: Input): void => send({ type: "input", input });
  const tell = (text: string): void => send({ type: "tell", text });
  const canvases = new CanvasManager((canvas, renderer) => send({ type: "canvas", canvas, renderer }, canvas));
  const stop = (sentence: string): void => {
    worker.terminate();
    showBusy(false);
    showNotice(sentence);
  };

  worker.addEventListener("error", (event) => stop(`retrocel could not start: ${event.message}.`));
  worker.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
    switch (data.type) {
      case "frame":
        canvases.noteFrame();
        if (data.output.link !== undefined) address.show(data.output.link);
        return applyFrameOutput(data.output, tell);
      case "rendererFailed":
        if (!canvases.tryAnother()) stop(`This browser cannot draw retrocel's pictures: ${data.cause}.`);
        return;
      case "busy":
        return showBusy(data.isBusy);
      case "pick":
        return pick(data.wantsFolder);
      case "download":
        return download(data.name, data.file);
      case "crash":
        return stop(`retrocel has stopped (${data.cause}). Reload the page to start again.`);
    }
  });

  send({ type: "start", module, address: location.href.replace(/#.*/s, "") });
  const address = new Address((text) => send({ type: "follow", text }));
  canvases.tryAnother();
  watchSize(input);
  listenToPointers(input);
  listenToKeys(input);
  listenToControls(input);
  listenForFiles((chosen, isAnswer) => send({ type: "files", chosen, isAnswer }), input, tell);
}

function applyFrameOutput(output: FrameOutput, tell: (news: string) => void): void {
  notice.hidden = true;
  if (document.title !== output.title) document.title = output.title;
  stage.style.cursor = output.cursor;
  placeCaret(output.caret);
  if (output.controls) showControls(output.controls);
  if (news.textContent !== (output.message ?? "")) news.textContent = output.message ?? "";
  if (output.copied !== undefined) copy(output.copied).catch(() => tell("The browser did not allow copying."));
}

let busyTimer: ReturnType<typeof setTimeout> | undefined;

function showBusy(isBusy: boolean): void {
  clearTimeout(busyTimer);
  busy.hidden = true;
  if (isBusy) busyTimer = setTimeout(() => busy.removeAttribute("hidden"), BUSY_AFTER_MS);
}

async function start(): Promise<void> {
  const missing = ["WebAssembly", "Worker", "OffscreenCanvas", "ResizeObserver"].filter(
    (name) => Reflect.get(globalThis, name) === undefined,
  );
  if (missing.length > 0) return showNotice(`This browser cannot run retrocel: it lacks ${missing.join(" and ")}.`);
  if (location.protocol === "file:") {
    return showNotice(
      "This page has to come from a web server. Any will do, such as “python3 -m http.server” in its folder.",
    );
  }
  showNotice("Loading retrocel…");
  // The files are fetched as raw bytes, so the server's content types do not matter.
  const [module, script] = await Promise.all([
    fetchBytes("viewer.wasm").then((bytes) => WebAssembly.compile(bytes)),
    fetchBytes("worker.js"),
  ]);
  forbidEveryRequest();
  run(module, new Blob([script], { type: "text/javascript" }));
}

start().catch((thrown: unknown) => showNotice(`retrocel cannot run here: ${messageOf(thrown)}.`));
