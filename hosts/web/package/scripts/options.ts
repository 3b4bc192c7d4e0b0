import type { Entry } from "../../files/ranged.ts";
import { argumentError } from "./checks.ts";
import { type core, requireModule } from "./core.ts";
import { copiedBytes, entry, entrySync, type Input, type SyncInput } from "./input.ts";

/**
 * A game's options, which are the command's flags in camel case. An option that does not apply
 * gives a warning. `false` or `null` unsets an option that the game was opened with.
 */
export interface Options<File = Input> {
  /**
   * Castlevania's graphics pages, a Disgaea file to find weapons in, or SimCity 2000's art.
   * `"rom:PATH"` names a file in the open ROM.
   */
  readonly gfx?: File | readonly File[] | null;
  /** The file to take the colours from. */
  readonly palette?: File | null;
  /** The `.jnt` file that poses a loose Castlevania sprite. */
  readonly skeleton?: File | null;
  /** Lets an item load without its pages or palette, for its timing, bounds and hitboxes. */
  readonly artIsOptional?: boolean;
  /**
   * The weapon that the character holds. In Disgaea, give a weapon's sprite id and optionally its
   * colour row, as in `"9203:4"`. In Dawn of Sorrow, give the N of `weapon/N`.
   */
  readonly weapon?: number | string | null;
  /** The number of quarter turns to give a SimCity 2000 city. */
  readonly rotate?: number | null;
  readonly [option: string]: File | readonly File[] | string | number | boolean | null | undefined;
}

/** One value for an option, or `undefined` to unset its earlier values. */
type Setting<File> = [name: string, value: string | { file: File } | undefined];

function settingsOf<File>(options: Options<File>): Setting<File>[] {
  if (typeof options !== "object" || options === null) throw argumentError("the options", "an object", options);
  const given = Object.entries(options).filter(([key, value]) => key !== "artIsOptional" && value !== undefined);
  return given.flatMap(([key, value]) => {
    const name = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    const values: unknown[] = value === null || value === false ? [] : Array.isArray(value) ? value : [value];
    return [[name, undefined], ...values.map((each) => setting<File>(name, each))] satisfies Setting<File>[];
  });
}

function setting<File>(name: string, value: unknown): Setting<File> {
  const isInRom = typeof value === "string" && value.startsWith("rom:");
  if (requireModule().Options.takes_files(name) && !isInRom) return [name, { file: value as File }];
  // The library parses an address as hexadecimal, but `String` would write it in decimal.
  const isAddress = typeof value === "number" && requireModule().Options.takes_address(name);
  return [name, isAddress ? value.toString(16) : String(value)];
}

/**
 * Options whose files have been opened. They can be passed to the module any number of times.
 * @internal
 */
export class ResolvedOptions {
  readonly #settings: Setting<Entry>[];
  readonly #artIsOptional: boolean | undefined;

  private constructor(settings: Setting<Entry>[], artIsOptional: boolean | undefined) {
    this.#settings = settings;
    this.#artIsOptional = artIsOptional;
  }

  static readSync(options: Options<SyncInput>): ResolvedOptions {
    const opened = ([name, value]: Setting<SyncInput>): Setting<Entry> => [
      name,
      typeof value === "object" ? { file: entrySync(value.file) } : value,
    ];
    return new ResolvedOptions(settingsOf(options).map(opened), options.artIsOptional);
  }

  static async read(options: Options): Promise<ResolvedOptions> {
    const opened = async ([name, value]: Setting<Input>): Promise<Setting<Entry>> => [
      name,
      typeof value === "object" ? { file: await entry(value.file) } : value,
    ];
    return new ResolvedOptions(await Promise.all(settingsOf(options).map(opened)), options.artIsOptional);
  }

  get copiedBytes(): number {
    return this.#settings.reduce(
      (sum, [, value]) => sum + (typeof value === "object" ? copiedBytes(value.file) : 0),
      0,
    );
  }

  /** Returns `base` with these options applied. `base` is consumed. */
  applyTo(base: core.Options): core.Options {
    const options = this.#artIsOptional === undefined ? base : base.art_is_optional(this.#artIsOptional);
    return this.#settings.reduce((options, [name, value]) => {
      if (value === undefined) return options.unset(name);
      return typeof value === "string" ? options.set(name, value) : options.set_file(name, value.file);
    }, options);
  }
}
