import { type Asset, assets } from "./asset.ts";
import { byteArray, finite, object, oneOf, pixelOf, rateText, signed, text, ticks, whole } from "./checks.ts";
import { type core, Handles, requireModule } from "./core.ts";
import type { Bytes } from "./input.ts";
import { type Canvas, DrawList, lists, type Picture, type Shot } from "./list.ts";
import type {
  Actor,
  Attachment,
  Hitbox,
  Joint,
  PlayerEvent,
  Point,
  QueuedAnimation,
  Rect,
  TickRate,
  Tint,
  Transform,
} from "./values.ts";

/** @internal */
export const players = new Handles<Player, core.Player>("a Player");

/**
 * Events are collected before they are reported, so a long advance with a listener is split into
 * chunks.
 */
const CHUNK_TICKS = 4096;
const CHUNK_MS = 60_000;

/** A field of an Alfred Pelrock sprite. The number is that of a sequence. */
export type Field =
  | "x"
  | "y"
  | "z"
  | "sequences"
  | "sequence"
  | "frame"
  | "once"
  | `${"frames" | "loops" | "delay" | "movement"}.${number}`;

type Listener = (event: PlayerEvent) => void;

/**
 * The playback state of one asset: its position in time and in the world, and how it is shown.
 *
 * @example
 * ```js
 * const player = new Player(Game.demo().load("disgaea/fighter"));
 * player.play(2);
 * player.elapse(500);
 * console.assert(player.tick === 30);
 * ```
 */
export class Player {
  /** The asset that the player plays. */
  readonly asset: Asset;

  /** Creates a player at tick 0 of the asset's first animation. */
  constructor(asset: Asset) {
    players.register(this, new (requireModule().Player)(assets.of(asset)));
    this.asset = asset;
  }

  static #of(asset: Asset, inner: core.Player): Player {
    const player = new Player(asset);
    players.free(player);
    players.register(player, inner);
    return player;
  }

  /**
   * Returns a player that shows what the item is best known by, as the viewer does at first. That
   * may be a still frame.
   */
  static featured(asset: Asset): Player {
    return Player.#of(asset, requireModule().Player.featured(assets.of(asset)));
  }

  /**
   * Restores a player that {@link Player.toBytes} saved. It continues exactly as the original would
   * have.
   * @throws {RetrocelError} If the bytes are damaged, belong to another asset, or are from a later
   * release.
   */
  static fromBytes(asset: Asset, bytes: Bytes): Player {
    return Player.#of(asset, requireModule().Player.from_bytes(assets.of(asset), byteArray("the saved state", bytes)));
  }

  get #inner(): core.Player {
    return players.of(this);
  }

  /** Returns an independent copy of the player, which can serve as a save state. */
  clone(): Player {
    const copy = new Player(this.asset);
    copy.#inner.copy_from(this.#inner);
    return copy;
  }

  /**
   * Returns the player's whole state as bytes for a save file. The Rust and C APIs read the same
   * bytes, and so will later releases.
   */
  toBytes(): Uint8Array<ArrayBuffer> {
    return this.#inner.to_bytes();
  }

  /**
   * Starts an animation from tick 0 by its index in `asset.animations`, and empties the queue.
   * @throws {RetrocelError} If there is no such animation. Index 0 is always accepted.
   */
  play(animation: number): void;
  /**
   * Starts an animation from tick 0 by its index, or by its name in any letter case, and empties
   * the queue.
   * @throws {RetrocelError} If there is no such animation. For an unknown name, the message
   * suggests the nearest names.
   */
  play(animation: number | string): void;
  play(animation: number | string): void {
    this.#inner.play(this.#indexOf(animation));
  }

  #indexOf(animation: number | string): number {
    return typeof animation === "string" ? this.#inner.require_animation(animation) : whole("the animation", animation);
  }

  /** The index of the current animation in `asset.animations`, or `undefined` on a still frame. */
  get animation(): number | undefined {
    return this.#inner.animation();
  }

  /**
   * Queues an animation, by index or by name, to start on the tick at which the previous one would
   * end or loop. Any time that is left over carries into the new animation, and `repeat` then
   * becomes the player's setting. A waiting loop holds up the queue.
   * @throws {RetrocelError} If there is no such animation. Index 0 is always accepted.
   */
  queue(animation: number | string, repeat: "loop" | "once" = "loop"): void {
    this.#inner.queue(this.#indexOf(animation), oneOf("repeat", repeat, "loop", "once") === "loop");
  }

  /** The queued animations, with the next one first. */
  get queued(): readonly QueuedAnimation[] {
    return this.#inner.queued();
  }

  /** Empties the queue, and leaves the current animation playing. */
  clearQueue(): void {
    this.#inner.clear_queue();
  }

  /**
   * Shows one stored frame, until the next {@link Player.play}.
   * @throws {RetrocelError} If there is no such frame.
   */
  showFrame(frame: number): void {
    this.#inner.show_frame(whole("the frame", frame));
  }

  /** The number of ticks since the animation began. */
  get tick(): number {
    return this.#inner.tick();
  }

  /** Jumps to a tick. Seeking takes the same time for any tick. */
  seek(tick: number): void {
    this.#inner.seek(ticks("the tick", tick));
  }

  /** Advances by whole ticks. `listener` is called with every event on the way, in order. */
  advance(count = 1, listener?: Listener): void {
    ticks("the count of ticks", count);
    if (!listener) this.#inner.advance(count);
    else inChunks(count, CHUNK_TICKS, (chunk) => this.#inner.advance_with_events(chunk), listener);
  }

  /**
   * Advances by elapsed time, at the player's rate and speed. Any remainder counts towards the next
   * tick, so nothing drifts. `listener` is called with every event, in order.
   */
  elapse(milliseconds: number, listener?: Listener): void {
    const time = Math.max(finite("the time", milliseconds), 0);
    if (!listener) this.#inner.elapse(time);
    else inChunks(time, CHUNK_MS, (chunk) => this.#inner.elapse_with_events(chunk), listener);
  }

  /** The time until the next tick in milliseconds, or `undefined` at a speed of 0. */
  get untilNextTick(): number | undefined {
    return this.#inner.until_next_tick();
  }

  /** Whether the animation is in a waiting loop, which repeats until it is released. */
  get isWaiting(): boolean {
    return this.#inner.is_waiting();
  }

  /** Lets a waiting loop go on. `listener` is called with the events that this causes. */
  release(listener?: Listener): void {
    for (const event of this.#inner.release()) listener?.(event);
  }

  /**
   * Whether no actor will change again by itself, and no animation is queued. Colours may still
   * cycle.
   */
  get hasEnded(): boolean {
    return this.#inner.has_ended();
  }

  /** Whether the animation loops or stops when it reaches its end. */
  get repeat(): "loop" | "once" {
    return this.#inner.loops() ? "loop" : "once";
  }

  set repeat(repeat: "loop" | "once") {
    this.#inner.set_loops(oneOf("repeat", repeat, "loop", "once") === "loop");
  }

  /**
   * Whether time counts the tick down. The same pictures then show in the opposite order, including
   * round a loop.
   */
  get reversed(): boolean {
    return this.#inner.is_reversed();
  }

  set reversed(reversed: boolean) {
    this.#inner.set_reversed(Boolean(reversed));
  }

  /**
   * The rate at which time becomes ticks. The default is the game's own rate, and it can be set to
   * a ratio or to hertz.
   * @throws {RetrocelError} If set to a value that is not a valid tick rate.
   */
  get rate(): TickRate {
    return this.#inner.rate();
  }

  set rate(rate: TickRate | number) {
    this.#inner.set_rate(rateText(rate));
  }

  /** The factor that scales elapsed time. A value of 0 or less pauses playback. */
  get speed(): number {
    return this.#inner.speed();
  }

  set speed(factor: number) {
    this.#inner.set_speed(finite("the speed", factor));
  }

  /**
   * The position of the item's origin in the world, in whole pixels.
   * @throws {RetrocelError} If set to a fractional position.
   */
  get position(): Point {
    return Object.freeze(this.#inner.position());
  }

  set position(position: Point) {
    this.#inner.set_position(signed("x", position?.x), signed("y", position?.y));
  }

  /** Whether the picture, hitboxes and joints are mirrored about the origin. */
  get mirrored(): boolean {
    return this.#inner.is_mirrored();
  }

  set mirrored(mirrored: boolean) {
    this.#inner.set_mirrored(Boolean(mirrored));
  }

  /**
   * The index of the set of colours in use.
   * @throws {RetrocelError} If set to a variant that the asset does not have.
   */
  get variant(): number {
    return this.#inner.variant();
  }

  set variant(variant: number) {
    this.#inner.set_variant(whole("the variant", variant));
  }

  /**
   * The factor that multiplies each part's opacity. It is clamped between 0 and 1, and rounded to
   * the nearest 256th.
   */
  get opacity(): number {
    return this.#inner.opacity();
  }

  set opacity(opacity: number) {
    this.#inner.set_opacity(finite("the opacity", opacity));
  }

  /**
   * A mix of every colour towards one colour, as for a hit flash. The tint may change on every
   * display frame, and an amount of 0 turns it off.
   */
  get tint(): Tint {
    return Object.freeze(this.#inner.tint());
  }

  set tint(tint: Tint) {
    this.#inner.set_tint(whole("the tint's color", tint?.color, 0, 0xffffff), finite("the tint's amount", tint.amount));
  }

  /**
   * A transform that scales, rotates or shifts the picture about its origin, after mirroring and
   * before the position. Hitboxes, joints, attachments and bounds follow it. Omitted terms come
   * from the identity, so `{ a: 2, d: 2 }` doubles the size.
   */
  get transform(): Transform {
    return Object.freeze(this.#inner.transform());
  }

  set transform(transform: Partial<Transform>) {
    const { a = 1, b = 0, c = 0, d = 1, e = 0, f = 0 } = object("the transform", transform);
    for (const term of [a, b, c, d, e, f]) finite("each term of the transform", term);
    this.#inner.set_transform(a, b, c, d, e, f);
  }

  /**
   * How Alfred Pelrock's movement words are read: as the game does, or as they were once
   * documented.
   */
  get movementBits(): "game" | "documented" {
    return this.#inner.reads_as_documented() ? "documented" : "game";
  }

  set movementBits(bits: "game" | "documented") {
    this.#inner.set_reads_as_documented(oneOf("movementBits", bits, "game", "documented") === "documented");
  }

  /**
   * Writes a field of an Alfred Pelrock sprite, both now and at tick 0. In a room, `actor` chooses
   * the sprite.
   * @throws {RetrocelError} If there is no such field or sprite, or the value does not fit.
   */
  edit(field: Field, value: number, actor?: number): void {
    const which = actor === undefined ? undefined : whole("the actor", actor);
    this.#inner.edit(text("the field", field), signed("the value", value), which);
  }

  /**
   * Returns a field of an Alfred Pelrock sprite, or `undefined` if the actor does not have it.
   * @throws {RetrocelError} If `field` is not the name of a field.
   */
  field(field: Field, actor = 0): number | undefined {
    return this.#inner.field(text("the field", field), whole("the actor", actor));
  }

  /** The player's actors, in stored order. */
  get actors(): readonly Actor[] {
    return this.#inner.actors();
  }

  /** The current hitboxes, in world coordinates. */
  get hitboxes(): readonly Hitbox[] {
    return this.#inner.hitboxes();
  }

  /** The joints of the item's skeleton, in world coordinates. */
  get joints(): readonly Joint[] {
    return this.#inner.joints();
  }

  /**
   * The places where other things can be attached, in world coordinates. These are a skeleton's
   * points, or where a Disgaea sprite holds weapons.
   */
  get attachments(): readonly Attachment[] {
    return this.#inner.attachments();
  }

  /**
   * Returns the index of the topmost actor at a point in the world, or `undefined` on a transparent
   * pixel or a background.
   */
  actorAt(point: Point): number | undefined {
    return this.#inner.actor_at(...pixelOf(point));
  }

  /** The rectangle that the current picture covers. */
  get bounds(): Rect {
    return this.#inner.bounds();
  }

  /** The rectangle that the picture covers in the course of the current animation. */
  get naturalView(): Rect {
    return this.#inner.natural_view();
  }

  /** The length of one whole loop, in ticks. */
  get loopTicks(): number {
    return this.#inner.loop_ticks();
  }

  /** Adds the current picture to a scene. */
  draw(list: DrawList): void {
    lists.of(list).add(this.#inner);
  }

  /** Adds the outlines of the current hitboxes to a scene. */
  drawHitboxes(list: DrawList): void {
    lists.of(list).add_hitboxes(this.#inner);
  }

  /**
   * Renders this player's picture by itself.
   * @throws {RetrocelError} In the same cases as {@link DrawList.render}.
   */
  render(shot: Shot = {}): Picture {
    return this.#withOwnList(shot, (list, shot) => list.render(shot));
  }

  /**
   * Renders this player's picture into a canvas, which is resized to match.
   * @throws {RetrocelError} In the same cases as {@link DrawList.paint}.
   */
  paint(canvas: Canvas, shot: Shot = {}): void {
    this.#withOwnList(shot, (list, shot) => list.paint(canvas, shot));
  }

  /** Returns the pixel of the world under a point of the picture that this shot gives. */
  worldAt(point: Point, shot: Shot = {}): Point {
    return this.#withOwnList(shot, (list, shot) => list.worldAt(point, shot));
  }

  #withOwnList<T>(shot: Shot, use: (list: DrawList, shot: Shot) => T): T {
    const list = new DrawList();
    try {
      this.draw(list);
      return use(list, { ...shot, view: shot.view ?? this.naturalView });
    } finally {
      list.free();
    }
  }

  /** Frees the player's memory now, without waiting for garbage collection. */
  free(): void {
    players.free(this);
  }
}

function inChunks(total: number, max: number, run: (chunk: number) => PlayerEvent[], listener: Listener): void {
  for (let left = total; left > 0; left -= max) {
    for (const event of run(Math.min(left, max))) listener(event);
  }
}
