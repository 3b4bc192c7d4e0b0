import type { Entry } from "../../files/ranged.ts";
import { type Asset, assetOf } from "./asset.ts";
import { text, whole } from "./checks.ts";
import { type City, cityOf } from "./city.ts";
import { type core, Handles, started } from "./core.ts";
import { copiedBytes, entry, entryNow, type Input, type SyncInput } from "./input.ts";
import { type Options, ResolvedOptions } from "./options.ts";
import type { Item, Warning } from "./plain.ts";
import { ResidentGame } from "./resident.ts";

const games = new Handles<Game, ResidentGame>("a Game");

/** An open game, or one file of it. Opening reads little: an item is read and decoded when it is loaded. */
export class Game {
  #items: readonly Item[] | undefined;

  private constructor() {}

  static #of(resident: ResidentGame): Game {
    // A file that does not open has to fail now, and not on its first use.
    resident.use(() => {});
    const game = new Game();
    games.give(game, resident);
    return game;
  }

  #use<T>(call: (inner: core.Game) => T): T {
    return games.of(this).use(call);
  }

  /** The built-in demo, which has items in the formats of all four games. */
  static demo(): Game {
    return Game.#of(new ResidentGame(started().Game.demo, 0));
  }

  /** Opens a ROM, an install folder, an archive, or one file of a game's or of Aseprite's, recognised by content. */
  static async open(input: Input, options: Options = {}): Promise<Game> {
    return Game.#of(residentOf(await entry(input), await ResolvedOptions.read(options)));
  }

  /** As {@link Game.open}, for what needs no waiting. */
  static openSync(input: SyncInput, options: Options<SyncInput> = {}): Game {
    return Game.#of(residentOf(entryNow(input), ResolvedOptions.now(options)));
  }

  /** Such as "Castlevania: Dawn of Sorrow". */
  get title(): string {
    return this.#use((inner) => inner.title());
  }

  /** The build that was found, or the kind of file. */
  get edition(): string {
    return this.#use((inner) => inner.edition());
  }

  /** Everything that can be loaded. */
  get items(): readonly Item[] {
    this.#items ??= this.#use((inner) => inner.items());
    return this.#items;
  }

  /** The only item, a city in its largest size, or the demo's first. A whole game has none. */
  get defaultItem(): Item | undefined {
    return this.#use((inner) => inner.default_item());
  }

  /** What was skipped or guessed in opening it. */
  get warnings(): readonly Warning[] {
    return this.#use((inner) => inner.warnings());
  }

  /** What was left out of {@link Game.items}, and why. */
  get skipped(): readonly Warning[] {
    return this.#use((inner) => inner.skipped());
  }

  /** Reads and hydrates an item. The options are laid over those of the game. If it throws, others still load. */
  load(item: string | Item, options: Options<SyncInput> = {}): Asset {
    return assetOf(this.#use((inner) => inner.load(nameOf(item), ResolvedOptions.now(options).over(inner.options()))));
  }

  /** Returns what {@link Game.load} paints for a SimCity 2000 city, but as squares that can be read and changed. */
  city(item: string | Item): City {
    return cityOf(this.#use((inner) => inner.city(nameOf(item))));
  }

  /** Returns bare, flat ground in this game's art of SimCity 2000. */
  flatCity(): City {
    return cityOf(this.#use((inner) => inner.flat_city()));
  }

  /** A Castlevania sprite file or an Alfred Pelrock room table, as the game holds it at `address` after patching. */
  hydrate(item: string | Item, address: number): Uint8Array {
    return this.#use((inner) => inner.hydrate(nameOf(item), whole("the address", address)));
  }

  /** Gives its memory back now, and not when it is collected. What was loaded from it stays usable. */
  free(): void {
    games.free(this);
  }
}

function residentOf(input: Entry, options: ResolvedOptions): ResidentGame {
  const { Game, Options } = started();
  const open = () => Game.open(input, options.over(new Options()));
  return new ResidentGame(open, copiedBytes(input) + options.copiedBytes);
}

function nameOf(item: string | Item): string {
  return text("the item", typeof item === "object" && item !== null ? item.name : item);
}
