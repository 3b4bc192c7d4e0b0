// Helpers that check a page by its pixels.

import assert from "node:assert/strict";
import { PNG } from "pngjs";

const PATIENCE_MS = 30_000;

function isNear(a, i, b, j, tolerance) {
  return [0, 1, 2].every((channel) => Math.abs(a.data[i + channel] - b.data[j + channel]) <= tolerance);
}

/** Finds where all of `picture` shows on `screen`. It tries each whole zoom, the largest first. */
export function find(screen, picture, tolerance = 0) {
  const { width, height, data } = picture;
  // Pixels that differ from the first are compared first, so that a wrong place fails at once.
  const pixels = [...Array(width * height).keys()];
  const isPlain = (pixel) => data.readUInt32LE(pixel * 4) === data.readUInt32LE(0);
  const order = [...pixels.filter((pixel) => !isPlain(pixel)), ...pixels.filter(isPlain)];
  assert(!isPlain(order[0]), "a blank picture would be found anywhere");
  const found = [];
  for (let zoom = 1; zoom * width <= screen.width && zoom * height <= screen.height; zoom++) {
    for (let y = 0; y + zoom * height <= screen.height; y++) {
      for (let x = 0; x + zoom * width <= screen.width; x++) {
        const shows = (within) => (pixel) => {
          const [column, row] = [x + (pixel % width) * zoom + within, y + Math.floor(pixel / width) * zoom + within];
          return isNear(screen, (row * screen.width + column) * 4, picture, pixel * 4, tolerance);
        };
        if (order.every(shows(0)) && order.every(shows(zoom - 1))) found.push({ x, y, zoom });
      }
    }
  }
  return found.reverse();
}

/** Waits until `picture` shows, in a place that `fits`. */
export async function seen(page, picture, { tolerance = 0, fits = () => true } = {}) {
  for (const deadline = Date.now() + PATIENCE_MS; ; ) {
    const place = find(PNG.sync.read(await page.screenshot()), picture, tolerance).find(fits);
    if (place) return place;
    assert(Date.now() < deadline, `the picture never showed, under the title "${await page.title()}"`);
  }
}

export function titled(page, title) {
  return page.waitForFunction((title) => document.title === title, `${title} - retrocel`, { timeout: PATIENCE_MS });
}
