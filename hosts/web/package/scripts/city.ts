import { type Asset, assetOf } from "./asset.ts";
import { argumentError, array, finite, object, pixelOf, rect, signed, text, whole } from "./checks.ts";
import { type core, Handles, requireModule } from "./core.ts";
import { type DrawList, lists } from "./list.ts";
import { type Player, players } from "./player.ts";
import type { Place, Point, Rect, Square, TileSize } from "./values.ts";

const cities = new Handles<City, core.City>("a City");

/** @internal */
export let cityOf: (inner: core.City) => City;

function squareOf(square: Place): [number, number] {
  const [a, b] = array("the square", square);
  return [whole("a", a as number, 0, 127), whole("b", b as number, 0, 127)];
}

function placeOf(place: Place): [number, number] {
  const [a, b] = array("the place", place);
  return [finite("a", a as number), finite("b", b as number)];
}

const quartersOf = (quarters: number): number => signed("the quarters", quarters) & 3;

/**
 * A SimCity 2000 city as 128 by 128 squares that can be read and changed. A call that throws
 * changes nothing.
 *
 * @example
 * ```js
 * const city = Game.demo().city("sc2k/town");
 * city.place([60, 54], 43); // A crossroads.
 * console.assert(city.square([60, 54]).tile === 43);
 * ```
 */
export class City {
  /** The assets that this city has returned since its last change. */
  #latest = new WeakSet<Asset>();

  private constructor() {}

  static {
    cityOf = (inner) => {
      const city = new City();
      cities.register(city, inner);
      return city;
    };
  }

  /**
   * Returns the side of a tile in squares, from 1 to 4.
   * @throws {RetrocelError} If `tile` is not a whole number from 0 to 255.
   */
  static footprint(tile: number): number {
    return requireModule().City.footprint(whole("the tile", tile, 0, 255));
  }

  /**
   * Returns the coordinates that a square, or a place between squares, has after {@link City.turn}.
   */
  static turned(place: Place, quarters = 1): Place {
    return requireModule().City.turned(...placeOf(place), quartersOf(quarters));
  }

  #changing(): core.City {
    this.#latest = new WeakSet();
    return cities.of(this);
  }

  /** Returns a copy that shares the city's images, which makes it suitable for undo. */
  clone(): City {
    return cityOf(cities.of(this).copy());
  }

  /**
   * Returns an asset that shows the city with every change so far. Only the areas that a change
   * touches are painted again.
   */
  asset(): Asset {
    const asset = assetOf(cities.of(this).asset());
    this.#latest.add(asset);
    return asset;
  }

  /**
   * Gives the latest asset to `scenery`, the player that shows this city. The player keeps its tick
   * and its clock, so water keeps moving.
   */
  update(scenery: Player): void {
    cities.of(this).update(players.of(scenery));
    if (!this.#latest.has(scenery.asset)) Object.assign(scenery, { asset: this.asset() });
  }

  /**
   * Returns the contents of a square.
   * @throws {RetrocelError} If the square is off the map.
   */
  square(square: Place): Square {
    return cities.of(this).square(...squareOf(square));
  }

  /**
   * Writes some fields of one square exactly as given. To put up a building, use
   * {@link City.place}.
   * @throws {RetrocelError} If the square is off the map, or a field is unknown or out of range.
   */
  setSquare(square: Place, fields: Partial<Square>): void {
    const merged: Record<string, number | boolean> = { ...this.square(square) };
    for (const [name, value] of Object.entries(object("the fields", fields))) {
      if (!Object.hasOwn(merged, name))
        throw argumentError("a field's name", `one of ${Object.keys(merged).join(", ")}`, name);
      if (typeof merged[name] === "number") whole(name, value as number, 0, 255);
      else if (typeof value !== "boolean") throw argumentError(name, "true or false", value);
      merged[name] = value;
    }
    this.#changing().set_square(...squareOf(square), merged as unknown as Square);
  }

  /**
   * Places a tile with its leftmost square at `square`, so that it extends towards higher a and
   * lower b. Any building that it overlaps is removed entirely.
   * @throws {RetrocelError} If any of the tile would lie off the map, or its sprite is past a
   * limit.
   */
  place(square: Place, tile: number): void {
    this.#changing().place(...squareOf(square), whole("the tile", tile, 0, 255));
  }

  /**
   * Removes whatever stands on a square, including the other squares of a larger building.
   * @throws {RetrocelError} If the square is off the map.
   */
  remove(square: Place): void {
    this.place(square, 0);
  }

  /**
   * Returns the leftmost square of the building on `square`, or `undefined` if there is none.
   * @throws {RetrocelError} If the square is off the map.
   */
  buildingAt(square: Place): Place | undefined {
    return cities.of(this).building_at(...squareOf(square));
  }

  /** The direction that the view faces, from 0 to 3. Each quarter turn lowers it by one. */
  get compass(): number {
    return cities.of(this).compass();
  }

  /**
   * Turns the view clockwise by quarter turns. As in the game, every square gets new coordinates,
   * which {@link City.turned} returns.
   * @throws {RetrocelError} If the sprites that the new view needs are past a limit.
   */
  turn(quarters = 1): void {
    this.#changing().turn(quartersOf(quarters));
  }

  /**
   * The size of the city's tiles. Squares keep their coordinates when the size changes.
   * @throws {RetrocelError} If set to a size in which the art has no ground, or is past a limit.
   */
  get size(): TileSize {
    return cities.of(this).size();
  }

  set size(size: TileSize) {
    this.#changing().set_size(text("the size", size));
  }

  /**
   * Returns the pixel at the centre of a square's ground. Fractional coordinates give a point
   * between squares, which follows slopes.
   */
  positionOf(place: Place): Point {
    return cities.of(this).position_at(...placeOf(place));
  }

  /**
   * Returns the far, right, near and left corners of a square's ground.
   * @throws {RetrocelError} If the square is off the map.
   */
  outlineOf(square: Place): Point[] {
    return cities.of(this).outline_of(...squareOf(square));
  }

  /**
   * Returns the square whose ground lies at this pixel, whatever is built there, or `undefined` if
   * there is none.
   */
  squareAt(point: Point): Place | undefined {
    return cities.of(this).square_at(...pixelOf(point));
  }

  /**
   * Redraws whatever stands in front of `place`, within `area`. Call this just after drawing your
   * own sprite at `place`, and pass that sprite's bounds as `area`. `scenery` is the player that
   * drew the city.
   */
  drawFront(scenery: Player, place: Place, area: Rect, list: DrawList): void {
    cities.of(this).draw_front(players.of(scenery), ...placeOf(place), rect("the area", area), lists.of(list));
  }

  /**
   * Frees the city's memory now, without waiting for garbage collection. Its assets stay usable.
   */
  free(): void {
    cities.free(this);
  }
}
