/**
 * Plays sprite animations from the data files of Castlevania (DS), Disgaea PC, Alfred Pelrock and
 * SimCity 2000.
 */

export { ArtBuilder, type FrameOptions } from "./art.ts";
export { Asset } from "./asset.ts";
export { City } from "./city.ts";
export { type ErrorKind, RetrocelError } from "./error.ts";
export { Game } from "./game.ts";
export type { Bytes, Input, RangedFile, SyncInput } from "./input.ts";
export { type Canvas, DrawList, type Picture, type Shot } from "./list.ts";
export type { Options } from "./options.ts";
export { type Field, Player } from "./player.ts";
export type * from "./values.ts";
