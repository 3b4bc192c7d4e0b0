/**
 * Limits the memory that open games use. The garbage collector cannot see that memory, and frees
 * nothing while a loop runs. So the least recently used games are closed, and a closed game is
 * reopened if it is needed again.
 */

import { type core, discard, requireModule } from "./core.ts";
import { isOutOfMemory } from "./error.ts";

/** The total memory that idle games may hold, not counting the most recently used game. */
const MAX_IDLE_BYTES = 128 << 20;

/**
 * Holds a game while it is open. A slot outlives its owner, so once closed it must not refer to any
 * of the game's files.
 */
interface Slot {
  inner?: core.Game;
}

/** The games that may be closed, least recently used first, each with the bytes that it holds. */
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
    if (idleBytes <= MAX_IDLE_BYTES) break;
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

/** A game in the module, which may be closed while idle and is reopened on demand. */
export class CachedGame {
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
    const [slot, { bytes_in_use: bytesInUse }] = [this.#slot, requireModule()];
    // The game must not be closed during the call, even if a user's `read` function uses another
    // game.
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
      // A game that had to be reopened is evidently in use, so it stays open from then on.
      if (slot.inner && this.#timesOpened === 1) addToIdle(slot, Math.max(held + bytesInUse() - before, 0));
    }
  }

  free(): void {
    close(this.#slot);
  }
}
