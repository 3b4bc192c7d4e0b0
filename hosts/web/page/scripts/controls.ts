/**
 * Invisible elements that stand for the canvas's controls, so that screen readers and tests can
 * find them by label.
 */

import { controlLayer } from "./elements.ts";
import type { Control, Input } from "./messages.ts";

let current: Control[] = [];
const elements = new Map<string, HTMLElement>();

export function showControls(controls: Control[]): void {
  current = controls;
  const shown = controls.map(({ id, role, label, rect, isOn }) => {
    const element = elements.get(id) ?? document.createElement("div");
    element.dataset.id = id;
    element.setAttribute("role", role);
    element.setAttribute("aria-label", label);
    if (isOn !== undefined) element.setAttribute(role === "checkbox" ? "aria-checked" : "aria-pressed", `${isOn}`);
    const [left, top, width, height] = rect.map((value) => `${value}px`);
    Object.assign(element.style, { left, top, width, height });
    return [id, element] as const;
  });
  elements.clear();
  for (const [id, element] of shown) elements.set(id, element);
  // Moving an element would make a screen reader lose its place.
  const isSame =
    controlLayer.children.length === shown.length && shown.every(([, it], at) => controlLayer.children[at] === it);
  if (!isSame) controlLayer.replaceChildren(...elements.values());
}

/** Returns the smallest control at a point, which is the one that a click there reaches. */
export function controlAt(x: number, y: number): Control | undefined {
  const under = current.filter(({ rect: [left, top, w, h] }) => x >= left && x < left + w && y >= top && y < top + h);
  return under.sort((a, b) => a.rect[2] * a.rect[3] - b.rect[2] * b.rect[3])[0];
}

export function focusedControl(): Control | undefined {
  return current.find((control) => control.hasFocus);
}

/**
 * Forwards clicks on the elements. Pointer events pass through them, so only a screen reader can
 * click one.
 */
export function listenToControls(send: (input: Input) => void): void {
  controlLayer.addEventListener("click", ({ target }) => {
    const id = target instanceof HTMLElement ? target.dataset.id : undefined;
    if (id) send({ type: "activate", id });
  });
}
