import { type Asset, assetOf } from "./asset.ts";
import { text, whole } from "./checks.ts";
import { type City, cityOf } from "./city.ts";
import { core, Handles } from "./core.ts";
import { entry, entryNow, type Input, type SyncInput } from "./input.ts";
import { type Options, optionsNow, optionsRead } from "./options.ts";
import type { Item, Warning } from "./plain.ts";

const games = new Handles<Game, core.Game>("a Game");

/** An open game, or one file of it. Opening reads little: an item is read and decoded when it is loaded. */
export class Game {
  #items: readonly Item[] | undefined;

  private constructor() {}

  static #of(inner: core.Game): Game {
    const game = new Game();
    games.give(game, inner);
    return game;
  }

  /** The built-in demo, which has items in the formats of all four games. */
  static demo(): Game {
    return Game.#of(core.Game.demo());
  }

  /** Opens a ROM, an install folder, an archive, or one file of a game's or of Aseprite's, recognised by content. */
  static async open(input: Input, options: Options = {}): Promise<Game> {
    return Game.#of(core.Game.open(await entry(input), await optionsRead(options)));
  }

  /** As {@link Game.open}, for what needs no waiting. */
  static openSync(input: SyncInput, options: Options<SyncInput> = {}): Game {
    return Game.#of(core.Game.open(entryNow(input), optionsNow(options)));
  }

  /** Such as "Castlevania: Dawn of Sorrow". */
  get title(): string {
    return games.of(this).title();
  }

  /** The build that was found, or the kind of file. */
  get edition(): string {
    return games.of(this).edition();
  }

  /** Everything that can be loaded. */
  get items(): readonly Item[] {
    this.#items ??= games.of(this).items();
    return this.#items;
  }

  /** The only item, a city in its largest size, or the demo's first. A whole game has none. */
  get defaultItem(): Item | undefined {
    return games.of(this).default_item();
  }

  /** What was skipped or guessed in opening it. */
  get warnings(): readonly Warning[] {
    return games.of(this).warnings();
  }

  /** What was left out of {@link Game.items}, and why. */
  get skipped(): readonly Warning[] {
    return games.of(this).skipped();
  }

  /** Reads and hydrates an item. The options are laid over those of the game. If it throws, others still load. */
  load(item: string | Item, options: Options<SyncInput> = {}): Asset {
    const [inner, name] = [games.of(this), nameOf(item)];
    return assetOf(inner.load(name, optionsNow(options, inner.options())));
  }

  /** Returns what {@link Game.load} paints for a SimCity 2000 city, but as squares that can be read and changed. */
  city(item: string | Item): City {
    return cityOf(games.of(this).city(nameOf(item)));
  }

  /** Returns bare, flat ground in this game's art of SimCity 2000. */
  flatCity(): City {
    return cityOf(games.of(this).flat_city());
  }

  /** A Castlevania sprite file or an Alfred Pelrock room table, as the game holds it at `address` after patching. */
  hydrate(item: string | Item, address: number): Uint8Array {
    return games.of(this).hydrate(nameOf(item), whole("the address", address));
  }

  /** Gives its memory back now, and not when it is collected. What was loaded from it stays usable. */
  free(): void {
    games.free(this);
  }
}

function nameOf(item: string | Item): string {
  return text("the item", typeof item === "object" && item !== null ? item.name : item);
}
