import { type Asset, assetOf } from "./asset.ts";
import { array, finite, object, pixelOf, rect, refusal, signed, text, whole } from "./checks.ts";
import { type core, Handles, started } from "./core.ts";
import { type DrawList, lists } from "./list.ts";
import type { Place, Point, Rect, Square, TileSize } from "./plain.ts";
import { type Player, players } from "./player.ts";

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

/** A SimCity 2000 city as 128 by 128 squares that can be read and changed. A call that throws changes nothing. */
export class City {
  /** The assets that it has given out since its last change. */
  #latest = new WeakSet<Asset>();

  private constructor() {}

  static {
    cityOf = (inner) => {
      const city = new City();
      cities.give(city, inner);
      return city;
    };
  }

  /** Returns how many squares a tile takes each way, from 1 to 4. */
  static footprint(tile: number): number {
    return started().City.footprint(whole("the tile", tile, 0, 255));
  }

  /** Returns where a square, or a place between squares, is after {@link City.turn}. */
  static turned(place: Place, quarters = 1): Place {
    return started().City.turned(...placeOf(place), quartersOf(quarters));
  }

  #changing(): core.City {
    this.#latest = new WeakSet();
    return cities.of(this);
  }

  /** Returns a copy that shares the images, which serves for undo. */
  clone(): City {
    return cityOf(cities.of(this).copy());
  }

  /** Returns the picture, in which every change so far shows. Only what a change touches is painted again. */
  asset(): Asset {
    const asset = assetOf(cities.of(this).asset());
    this.#latest.add(asset);
    return asset;
  }

  /** Gives the player that shows this city the latest asset. It keeps its tick and its clock, so water goes on moving. */
  update(scenery: Player): void {
    cities.of(this).update(players.of(scenery));
    if (!this.#latest.has(scenery.asset)) Object.assign(scenery, { asset: this.asset() });
  }

  square(square: Place): Square {
    return cities.of(this).square(...squareOf(square));
  }

  /** Writes some fields of one square exactly as given. To put up a building, use {@link City.place}. */
  setSquare(square: Place, fields: Partial<Square>): void {
    const merged: Record<string, number | boolean> = { ...this.square(square) };
    for (const [name, value] of Object.entries(object("the fields", fields))) {
      if (!Object.hasOwn(merged, name))
        throw refusal("a field's name", `one of ${Object.keys(merged).join(", ")}`, name);
      if (typeof merged[name] === "number") whole(name, value as number, 0, 255);
      else if (typeof value !== "boolean") throw refusal(name, "true or false", value);
      merged[name] = value;
    }
    this.#changing().set_square(...squareOf(square), merged as unknown as Square);
  }

  /** Puts a tile with its leftmost square here, reaching towards higher a and lower b. What it overlaps is removed whole. */
  place(square: Place, tile: number): void {
    this.#changing().place(...squareOf(square), whole("the tile", tile, 0, 255));
  }

  /** Removes all of what stands on a square. */
  remove(square: Place): void {
    this.place(square, 0);
  }

  /** Returns the leftmost square of what stands on this one. */
  buildingAt(square: Place): Place | undefined {
    return cities.of(this).building_at(...squareOf(square));
  }

  /** Which way the view faces, from 0 to 3. Each quarter turn lowers it by one. */
  get compass(): number {
    return cities.of(this).compass();
  }

  /** Turns the view clockwise. As in the game, every square gets new coordinates, which {@link City.turned} gives. */
  turn(quarters = 1): void {
    this.#changing().turn(quartersOf(quarters));
  }

  /** The size of its tiles. Squares keep their coordinates when it changes. */
  get size(): TileSize {
    return cities.of(this).size();
  }

  set size(size: TileSize) {
    this.#changing().set_size(text("the size", size));
  }

  /** Returns the pixel in the middle of a square's ground. With fractions it lies between squares, and follows slopes. */
  positionOf(place: Place): Point {
    return cities.of(this).position_at(...placeOf(place));
  }

  /** Returns the corners of a square's ground: far, right, near and left. */
  outlineOf(square: Place): Point[] {
    return cities.of(this).outline_of(...squareOf(square));
  }

  /** Returns the square whose ground lies at this pixel, whatever is built there. */
  squareAt(point: Point): Place | undefined {
    return cities.of(this).square_at(...pixelOf(point));
  }

  /**
   * Draws whatever stands in front of `place` again, within `area`. Call it just after drawing a sprite of your own there,
   * with that sprite's bounds. `scenery` is the player that drew the city.
   */
  drawFront(scenery: Player, place: Place, area: Rect, list: DrawList): void {
    cities.of(this).draw_front(players.of(scenery), ...placeOf(place), rect("the area", area), lists.of(list));
  }

  /** Gives its memory back now, and not when it is collected. Its assets stay usable. */
  free(): void {
    cities.free(this);
  }
}
