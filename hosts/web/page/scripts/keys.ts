/** Handles physical and on-screen keyboards, and the clipboard's shortcuts. */

import { expectCopy } from "./clipboard.ts";
import { focusedControl } from "./controls.ts";
import { textField } from "./elements.ts";
import type { Control, Input } from "./messages.ts";

/** The keys that the viewer handles when Ctrl or Cmd is held. The browser keeps the rest. */
const OUR_SHORTCUTS = /^([odseazy]|arrow.*|backspace|delete|home|end)$/i;
const BROWSER_KEYS = /^F\d+$/;
/**
 * The text that the hidden field always holds, because a phone's keyboard reports a deletion only
 * if there is something to delete.
 */
const FILLER = " ";

/** How long the keyboard stays open after a tap, while the viewer's field has yet to respond. */
const KEYBOARD_GRACE_MS = 1000;
const [COPY_LABEL, COPY_KEY] = ["Copy link", "s"];

let tappedAt = Number.NEGATIVE_INFINITY;
let lastModifiers = "";

/**
 * Sends the modifiers if they have changed, and returns whether Ctrl or Cmd is held. They are read
 * from every key and pointer event, because a release is missed while another tab has the focus.
 */
export function sendModifiers(event: KeyboardEvent | MouseEvent, send: (input: Input) => void): boolean {
  // On Windows, AltGr arrives as Ctrl and Alt.
  const command = (event.ctrlKey && !event.altKey) || event.metaKey;
  const input = { type: "modifiers", alt: event.altKey, shift: event.shiftKey, command } as const;
  if (JSON.stringify(input) !== lastModifiers) send(input);
  lastModifiers = JSON.stringify(input);
  return command;
}

/**
 * Opens the on-screen keyboard or starts a copy, if the control needs it. A browser allows those
 * only during a user's gesture.
 */
export function prepareDuringGesture(control: Control | undefined): void {
  if (control?.label === COPY_LABEL) expectCopy();
  if (control?.role === "textbox") {
    tappedAt = performance.now();
    textField.focus({ preventScroll: true });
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
    if (isDown && !command && key === COPY_KEY && document.activeElement !== textField) expectCopy();
    send({ type: "key", key, code, isDown });
    if (isDown && !command && [...key].length === 1) send({ type: "text", text: key });
  };
  addEventListener("keydown", onKey);
  addEventListener("keyup", onKey);

  const takeTyped = (): void => {
    if (textField.value === FILLER) return;
    if (textField.value.startsWith(FILLER)) send({ type: "text", text: textField.value.slice(FILLER.length) });
    else for (const isDown of [true, false]) send({ type: "key", key: "Backspace", code: "Backspace", isDown });
    textField.value = FILLER;
  };
  textField.value = FILLER;
  textField.addEventListener("compositionupdate", ({ data }) => send({ type: "compose", text: data, isDone: false }));
  textField.addEventListener("compositionend", ({ data }) => {
    send({ type: "compose", text: data, isDone: true });
    textField.value = FILLER;
  });
  textField.addEventListener("input", (event) => {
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

/** Brings up a phone's keyboard or an input method while the user types in a field. */
export function placeCaret(caret: [number, number] | undefined): void {
  if (!caret) {
    if (performance.now() - tappedAt > KEYBOARD_GRACE_MS) textField.blur();
    return;
  }
  tappedAt = Number.NEGATIVE_INFINITY;
  textField.style.transform = `translate(${caret[0]}px, ${caret[1]}px)`;
  textField.focus({ preventScroll: true });
}
