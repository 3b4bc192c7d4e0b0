/** The keyboard, real or on a screen, and the clipboard's keys. */

import { expectCopy } from "./clipboard.ts";
import { focusedControl } from "./controls.ts";
import type { Control, Input } from "./messages.ts";
import { typing } from "./parts.ts";

/** With Ctrl or Cmd, the viewer takes these, and the browser keeps the rest. */
const OUR_SHORTCUTS = /^([odseazy]|arrow.*|backspace|delete|home|end)$/i;
const BROWSER_KEYS = /^F\d+$/;
/** A phone's keyboard reports a deletion only if there is something to delete. */
const FILLER = " ";

/** The field takes a moment to answer a tap, and the keyboard must not close meanwhile. */
const ANSWER_MS = 1000;
const [COPY_LABEL, COPY_KEY] = ["Copy link", "s"];

let tappedAt = Number.NEGATIVE_INFINITY;
let lastModifiers = "";

/** Every key and pointer event brings its own, since a release is missed while another tab has the keyboard. */
export function sendModifiers(event: KeyboardEvent | MouseEvent, send: (input: Input) => void): boolean {
  // On Windows, AltGr arrives as Ctrl and Alt.
  const command = (event.ctrlKey && !event.altKey) || event.metaKey;
  const input = { type: "modifiers", alt: event.altKey, shift: event.shiftKey, command } as const;
  if (JSON.stringify(input) !== lastModifiers) send(input);
  lastModifiers = JSON.stringify(input);
  return command;
}

/** Does during a gesture what a browser allows only then: bringing up a keyboard, or starting to copy. */
export function anticipate(control: Control | undefined): void {
  if (control?.label === COPY_LABEL) expectCopy();
  if (control?.role === "textbox") {
    tappedAt = performance.now();
    typing.focus({ preventScroll: true });
  }
}

export function listenToKeys(send: (input: Input) => void): void {
  const onKey = (event: KeyboardEvent): void => {
    const { key, code } = event;
    const command = sendModifiers(event, send);
    const isForInputMethod = event.isComposing || ["Process", "Unidentified", "Dead"].includes(key);
    const goesBack = event.altKey && key.startsWith("Arrow");
    if (isForInputMethod || goesBack || BROWSER_KEYS.test(key) || (command && !OUR_SHORTCUTS.test(key))) return;
    event.preventDefault();
    const isDown = event.type === "keydown";
    if (isDown && (key === "Enter" || key === " ") && focusedControl()?.label === COPY_LABEL) expectCopy();
    if (isDown && !command && key === COPY_KEY && document.activeElement !== typing) expectCopy();
    send({ type: "key", key, code, isDown });
    if (isDown && !command && [...key].length === 1) send({ type: "text", text: key });
  };
  addEventListener("keydown", onKey);
  addEventListener("keyup", onKey);

  const takeTyped = (): void => {
    if (typing.value === FILLER) return;
    if (typing.value.startsWith(FILLER)) send({ type: "text", text: typing.value.slice(FILLER.length) });
    else for (const isDown of [true, false]) send({ type: "key", key: "Backspace", code: "Backspace", isDown });
    typing.value = FILLER;
  };
  typing.value = FILLER;
  typing.addEventListener("compositionupdate", ({ data }) => send({ type: "compose", text: data, isDone: false }));
  typing.addEventListener("compositionend", ({ data }) => {
    send({ type: "compose", text: data, isDone: true });
    typing.value = FILLER;
  });
  typing.addEventListener("input", (event) => {
    if (!(event instanceof InputEvent && event.isComposing)) takeTyped();
  });

  addEventListener("paste", (event) => {
    event.preventDefault();
    send({ type: "paste", text: event.clipboardData?.getData("text") ?? "" });
  });
  addEventListener("copy", () => send({ type: "copy", cuts: false }));
  addEventListener("cut", () => send({ type: "copy", cuts: true }));
  addEventListener("focus", () => send({ type: "focus", has: true }));
  addEventListener("blur", () => send({ type: "focus", has: false }));
}

/** Brings up a phone's keyboard, or an input method, while a field is typed in. */
export function placeCaret(caret: [number, number] | undefined): void {
  if (!caret) {
    if (performance.now() - tappedAt > ANSWER_MS) typing.blur();
    return;
  }
  tappedAt = Number.NEGATIVE_INFINITY;
  typing.style.transform = `translate(${caret[0]}px, ${caret[1]}px)`;
  typing.focus({ preventScroll: true });
}
