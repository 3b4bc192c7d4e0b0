import type { Entry } from "../../files/ranged.ts";
import { type Asset, assetOf } from "./asset.ts";
import { CachedGame } from "./cache.ts";
import { text, whole } from "./checks.ts";
import { type City, cityOf } from "./city.ts";
import { type core, Handles, requireModule } from "./core.ts";
import { copiedBytes, entry, entrySync, type Input, type SyncInput } from "./input.ts";
import { type Options, ResolvedOptions } from "./options.ts";
import type { Item, Warning } from "./values.ts";

const games = new Handles<Game, CachedGame>("a Game");

/**
 * An open game, or one of its files. Opening reads little, because an item is read and decoded only
 * when it is loaded.
 *
 * @example
 * ```js
 * const game = Game.demo(); // Or await Game.open(file).
 * const knight = game.load("castlevania/knight");
 * console.assert(knight.animations.length > 0);
 * ```
 */
export class Game {
  #items: readonly Item[] | undefined;

  private constructor() {}

  static #of(cached: CachedGame): Game {
    // Opening now makes a bad file fail here, rather than on the game's first use.
    cached.use(() => {});
    const game = new Game();
    games.register(game, cached);
    return game;
  }

  #use<T>(call: (inner: core.Game) => T): T {
    return games.of(this).use(call);
  }

  /** Returns the built-in demo, which has items in the formats of all four games. */
  static demo(): Game {
    return Game.#of(new CachedGame(requireModule().Game.demo, 0));
  }

  /**
   * Opens a ROM, an install folder, an archive, a single file from a game, or an Aseprite file. The
   * format is recognised by its content.
   * @throws {RetrocelError} The promise rejects if the input cannot be read, is not recognised, is
   * damaged or is past a limit, or if an option is invalid.
   */
  static async open(input: Input, options: Options = {}): Promise<Game> {
    return Game.#of(cachedGameOf(await entry(input), await ResolvedOptions.read(options)));
  }

  /**
   * Opens a game like {@link Game.open}, but only from input that can be read synchronously.
   * @throws {RetrocelError} In the same cases as {@link Game.open}, or if given a download.
   */
  static openSync(input: SyncInput, options: Options<SyncInput> = {}): Game {
    return Game.#of(cachedGameOf(entrySync(input), ResolvedOptions.readSync(options)));
  }

  /** The game's title, such as "Castlevania: Dawn of Sorrow". */
  get title(): string {
    return this.#use((inner) => inner.title());
  }

  /** The build of the game that was found, or the kind of file. */
  get edition(): string {
    return this.#use((inner) => inner.edition());
  }

  /** All the items that can be loaded. */
  get items(): readonly Item[] {
    this.#items ??= this.#use((inner) => inner.items());
    return this.#items;
  }

  /**
   * The item to show by default: the only item, a city in its largest size, or the demo's first
   * item. A whole game has none.
   */
  get defaultItem(): Item | undefined {
    return this.#use((inner) => inner.default_item());
  }

  /** Warnings about anything that was skipped or guessed in opening the game. */
  get warnings(): readonly Warning[] {
    return this.#use((inner) => inner.warnings());
  }

  /** Warnings about what was left out of {@link Game.items}, and why. */
  get skipped(): readonly Warning[] {
    return this.#use((inner) => inner.skipped());
  }

  /**
   * Reads and decodes an item. `options` override the options that the game was opened with. One
   * item's failure does not stop others from loading.
   * @throws {RetrocelError} If there is no such item, an option is invalid, or the item's data is
   * missing, unreadable, damaged, unsupported or past a limit.
   */
  load(item: string | Item, options: Options<SyncInput> = {}): Asset {
    return assetOf(
      this.#use((inner) => inner.load(nameOf(item), ResolvedOptions.readSync(options).applyTo(inner.options()))),
    );
  }

  /**
   * Loads a SimCity 2000 city as squares that can be read and changed. It looks the same as the
   * asset from {@link Game.load}.
   * @throws {RetrocelError} In the same cases as {@link Game.load}, or if the item is not a city.
   */
  city(item: string | Item): City {
    return cityOf(this.#use((inner) => inner.city(nameOf(item))));
  }

  /**
   * Returns a city of bare, flat ground that uses this game's SimCity 2000 art.
   * @throws {RetrocelError} If this is another game, or its art has no ground.
   */
  flatCity(): City {
    return cityOf(this.#use((inner) => inner.flat_city()));
  }

  /**
   * Returns a Castlevania sprite file or an Alfred Pelrock room table as the game holds it in
   * memory at `address`, with its offsets patched into pointers.
   * @throws {RetrocelError} In the same cases as {@link Game.load}, or for another kind of item.
   */
  hydrate(item: string | Item, address: number): Uint8Array {
    return this.#use((inner) => inner.hydrate(nameOf(item), whole("the address", address)));
  }

  /**
   * Frees the game's memory now, without waiting for garbage collection. Anything that was loaded
   * from the game stays usable.
   */
  free(): void {
    games.free(this);
  }
}

function cachedGameOf(input: Entry, options: ResolvedOptions): CachedGame {
  const { Game, Options } = requireModule();
  const open = () => Game.open(input, options.applyTo(new Options()));
  return new CachedGame(open, copiedBytes(input) + options.copiedBytes);
}

function nameOf(item: string | Item): string {
  return text("the item", typeof item === "object" && item !== null ? item.name : item);
}
