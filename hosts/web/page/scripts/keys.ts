/** The keyboard, real or on a screen, and the clipboard's keys. */

import type { Input } from "./messages.ts";
import { typing } from "./parts.ts";

/** With Ctrl or Cmd, the viewer takes these, and the browser keeps the rest. */
const OUR_SHORTCUTS = /^([odseazy]|arrow.*|backspace|delete|home|end)$/i;
const BROWSER_KEYS = /^F\d+$/;
/** A phone's keyboard reports a deletion only if there is something to delete. */
const FILLER = " ";

export function listenToKeys(send: (input: Input) => void): void {
  const onKey = (event: KeyboardEvent): void => {
    const { key, code } = event;
    // On Windows, AltGr arrives as Ctrl and Alt.
    const command = (event.ctrlKey && !event.altKey) || event.metaKey;
    send({ type: "modifiers", alt: event.altKey, shift: event.shiftKey, command });
    const isForInputMethod = event.isComposing || ["Process", "Unidentified", "Dead"].includes(key);
    const goesBack = event.altKey && key.startsWith("Arrow");
    if (isForInputMethod || goesBack || BROWSER_KEYS.test(key) || (command && !OUR_SHORTCUTS.test(key))) return;
    event.preventDefault();
    const isDown = event.type === "keydown";
    send({ type: "key", key, code, isDown });
    if (isDown && !command && [...key].length === 1) send({ type: "text", text: key });
  };
  addEventListener("keydown", onKey);
  addEventListener("keyup", onKey);

  const takeTyped = (): void => {
    if (typing.value.startsWith(FILLER)) send({ type: "text", text: typing.value.slice(FILLER.length) });
    else for (const isDown of [true, false]) send({ type: "key", key: "Backspace", code: "Backspace", isDown });
    typing.value = FILLER;
  };
  typing.value = FILLER;
  typing.addEventListener("compositionend", takeTyped);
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
    typing.blur();
    return;
  }
  typing.style.transform = `translate(${caret[0]}px, ${caret[1]}px)`;
  typing.focus({ preventScroll: true });
}
