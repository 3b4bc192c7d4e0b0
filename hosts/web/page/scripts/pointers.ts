/** Handles the mouse, the wheel and touch. */

import { controlAt } from "./controls.ts";
import { stage } from "./elements.ts";
import { prepareDuringGesture, sendModifiers } from "./keys.ts";
import type { Input, Phase } from "./messages.ts";

/**
 * Browsers report a touchpad's pinch as a wheel with Ctrl held. This many pixels double the size.
 */
const PIXELS_TO_DOUBLE = 100;

export function listenToPointers(send: (input: Input) => void): void {
  const report = (phase: Phase, event: PointerEvent): void => {
    sendModifiers(event, send);
    const at: [number, number] = [event.clientX, event.clientY];
    if (event.pointerType === "touch") send({ type: "touch", phase, at, id: event.pointerId >>> 0 });
    else send({ type: "mouse", phase, at, button: event.button });
  };
  stage.addEventListener("pointerdown", (event) => {
    stage.setPointerCapture(event.pointerId);
    report("down", event);
  });
  stage.addEventListener("pointermove", (event) => report("move", event));
  stage.addEventListener("pointerup", (event) => report("up", event));
  stage.addEventListener("click", (event) => prepareDuringGesture(controlAt(event.clientX, event.clientY)));
  stage.addEventListener("pointercancel", (event) => report("gone", event));
  stage.addEventListener("pointerleave", (event) => {
    if (event.pointerType !== "touch") report("gone", event);
  });
  // A click would otherwise take the focus away from the field that it has just chosen.
  stage.addEventListener("mousedown", (event) => {
    if (document.hasFocus()) event.preventDefault();
  });
  stage.addEventListener("contextmenu", (event) => event.preventDefault());
  stage.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      if (event.ctrlKey) return send({ type: "pinch", factor: 2 ** (-event.deltaY / PIXELS_TO_DOUBLE) });
      sendModifiers(event, send);
      const inLines = event.deltaMode !== WheelEvent.DOM_DELTA_PIXEL;
      send({ type: "wheel", by: [-event.deltaX, -event.deltaY], inLines });
    },
    { passive: false },
  );
}
