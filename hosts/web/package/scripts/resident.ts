/**
 * Bounds the memory of open games. The collector cannot see that memory, and frees nothing while a loop runs.
 * So the games that were used longest ago are closed, and one that is needed after all is opened again.
 */

import { type core, discard, started } from "./core.ts";
import { isOutOfMemory } from "./error.ts";

/** What the games may hold together, apart from the one that was used last. */
const MOST_IDLE_BYTES = 128 << 20;

/** Holds a game while it is open. It outlives its owner, so once closed it must refer to none of the files. */
interface Slot {
  inner?: core.Game;
}

/** The bytes that each game that may be closed holds, from the least recently used. */
const idle = new Map<Slot, number>();
let idleBytes = 0;

const collected = new FinalizationRegistry(close);

function close(slot: Slot): void {
  takeFromIdle(slot);
  discard(slot.inner);
  slot.inner = undefined;
}

function addToIdle(slot: Slot, bytes: number): void {
  takeFromIdle(slot);
  for (const oldest of idle.keys()) {
    if (idleBytes <= MOST_IDLE_BYTES) break;
    close(oldest);
  }
  idle.set(slot, bytes);
  idleBytes += bytes;
}

function takeFromIdle(slot: Slot): number | undefined {
  const bytes = idle.get(slot);
  idle.delete(slot);
  idleBytes -= bytes ?? 0;
  return bytes;
}

/** The module's side of a game, which is opened whenever it is needed. */
export class ResidentGame {
  readonly #slot: Slot = {};
  readonly #open: () => core.Game;
  readonly #copiedBytes: number;
  #timesOpened = 0;

  /** `copiedBytes` is the size of the copies in JavaScript that the open game keeps alive. */
  constructor(open: () => core.Game, copiedBytes: number) {
    this.#open = open;
    this.#copiedBytes = copiedBytes;
    collected.register(this, this.#slot);
  }

  use<T>(call: (inner: core.Game) => T): T {
    const [slot, { bytes_in_use: bytesInUse }] = [this.#slot, started()];
    // It must not be closed meanwhile, though a host's `read` may use another game.
    const [held, before] = [takeFromIdle(slot) ?? this.#copiedBytes, bytesInUse()];
    try {
      if (!slot.inner) {
        slot.inner = this.#open();
        this.#timesOpened++;
      }
      return call(slot.inner);
    } catch (thrown) {
      // The call was cut short, and may have left the game's locks held.
      if (isOutOfMemory(thrown)) close(slot);
      throw thrown;
    } finally {
      // A game that was needed again is in real use, so from then on it stays open.
      if (slot.inner && this.#timesOpened === 1) addToIdle(slot, Math.max(held + bytesInUse() - before, 0));
    }
  }

  free(): void {
    close(this.#slot);
  }
}
