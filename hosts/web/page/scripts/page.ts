/** Loads the viewer, seals the page, and does for the worker what only a page can. */

import { Address } from "./address.ts";
import { copy } from "./clipboard.ts";
import { listenToControls, showControls } from "./controls.ts";
import { download, listenForFiles, pick } from "./files.ts";
import { listenToKeys, placeCaret } from "./keys.ts";
import { type FrameOutput, type Input, type ToPage, type ToWorker, wordsOf } from "./messages.ts";
import { busy, news, notice, stage } from "./parts.ts";
import { listenToPointers } from "./pointers.ts";
import { Screens, watchSize } from "./screens.ts";

/** Shorter work is not worth a sign. */
const BUSY_AFTER_MS = 250;

function say(sentence: string): void {
  notice.textContent = sentence;
  notice.hidden = false;
}

async function fetched(name: string): Promise<ArrayBuffer> {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
  return response.arrayBuffer();
}

/** A further policy can only forbid more. A worker that is made from a blob inherits it. */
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
  const screens = new Screens((canvas, renderer) => send({ type: "canvas", canvas, renderer }, canvas));
  const stop = (sentence: string): void => {
    worker.terminate();
    showBusy(false);
    say(sentence);
  };

  worker.addEventListener("error", (event) => stop(`retrocel could not start: ${event.message}.`));
  worker.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
    switch (data.type) {
      case "frame":
        screens.noteFrame();
        if (data.output.link !== undefined) address.show(data.output.link);
        return finish(data.output, tell);
      case "unfit":
        if (!screens.tryAnother()) stop(`This browser cannot draw retrocel's pictures: ${data.cause}.`);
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
  screens.tryAnother();
  watchSize(input);
  listenToPointers(input);
  listenToKeys(input);
  listenToControls(input);
  listenForFiles((brought, isAnswer) => send({ type: "files", brought, isAnswer }), input, tell);
}

function finish(output: FrameOutput, tell: (news: string) => void): void {
  notice.hidden = true;
  if (document.title !== output.title) document.title = output.title;
  stage.style.cursor = output.cursor;
  placeCaret(output.caret);
  if (output.controls) showControls(output.controls);
  if (news.textContent !== (output.message ?? "")) news.textContent = output.message ?? "";
  if (output.copied !== undefined) copy(output.copied).catch(() => tell("The browser did not allow copying."));
}

let busyAlarm: ReturnType<typeof setTimeout> | undefined;

function showBusy(isBusy: boolean): void {
  clearTimeout(busyAlarm);
  busy.hidden = true;
  if (isBusy) busyAlarm = setTimeout(() => busy.removeAttribute("hidden"), BUSY_AFTER_MS);
}

async function start(): Promise<void> {
  const lacked = ["WebAssembly", "Worker", "OffscreenCanvas", "ResizeObserver"].filter(
    (name) => Reflect.get(globalThis, name) === undefined,
  );
  if (lacked.length > 0) return say(`This browser cannot run retrocel: it lacks ${lacked.join(" and ")}.`);
  if (location.protocol === "file:") {
    return say("This page has to come from a web server. Any will do, such as “python3 -m http.server” in its folder.");
  }
  say("Loading retrocel…");
  // They are taken as plain bytes, so it does not matter what types the server gives them.
  const [module, script] = await Promise.all([
    fetched("viewer.wasm").then((bytes) => WebAssembly.compile(bytes)),
    fetched("worker.js"),
  ]);
  forbidEveryRequest();
  run(module, new Blob([script], { type: "text/javascript" }));
}

start().catch((thrown: unknown) => say(`retrocel cannot run here: ${wordsOf(thrown)}.`));
