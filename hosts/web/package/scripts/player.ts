import { type Asset, assets } from "./asset.ts";
import { byteArray, finite, object, oneOf, pixelOf, rateText, signed, text, ticks, whole } from "./checks.ts";
import { type core, Handles, started } from "./core.ts";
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
} from "./plain.ts";

/** @internal */
export const players = new Handles<Player, core.Player>("a Player");

/** Events are gathered before they are reported, so a long step with a listener is taken in pieces. */
const STRIDE_TICKS = 4096;
const STRIDE_MS = 60_000;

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

/** One item in play: where it is in time and in the world, and how it is shown. */
export class Player {
  readonly asset: Asset;

  /** It starts at tick 0 of the first animation. */
  constructor(asset: Asset) {
    players.give(this, new (started().Player)(assets.of(asset)));
    this.asset = asset;
  }

  static #of(asset: Asset, inner: core.Player): Player {
    const player = new Player(asset);
    players.free(player);
    players.give(player, inner);
    return player;
  }

  /** Returns a player of what the asset is best known by, as the viewer first shows it. That may be a still frame. */
  static featured(asset: Asset): Player {
    return Player.#of(asset, started().Player.featured(assets.of(asset)));
  }

  /**
   * Returns the player that {@link Player.toBytes} saved, which goes on exactly as that would have.
   * It throws if the bytes are damaged, are another asset's, or are from a later release.
   */
  static fromBytes(asset: Asset, bytes: Bytes): Player {
    return Player.#of(asset, started().Player.from_bytes(assets.of(asset), byteArray("the saved state", bytes)));
  }

  get #inner(): core.Player {
    return players.of(this);
  }

  /** A save state. */
  clone(): Player {
    const twin = new Player(this.asset);
    twin.#inner.copy_from(this.#inner);
    return twin;
  }

  /** Returns all of its state, for a save file. Rust and C read the same bytes, and so will later releases. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return this.#inner.to_bytes();
  }

  /** Starts an animation from tick 0, and empties the queue. It is given by its position in `asset.animations`. */
  play(animation: number): void;
  /** Starts an animation by its name, in any letter case. The error for an unknown name gives the nearest ones. */
  play(animation: number | string): void;
  play(animation: number | string): void {
    this.#inner.play(this.#indexOf(animation));
  }

  #indexOf(animation: number | string): number {
    return typeof animation === "string" ? this.#inner.require_animation(animation) : whole("the animation", animation);
  }

  /** The position in `asset.animations` of the one that plays; `undefined` on a still frame. */
  get animation(): number | undefined {
    return this.#inner.animation();
  }

  /**
   * Adds an animation, by position or name, to start on the tick at which the one before would end or loop.
   * Time that is left over carries on into it, and `repeat` becomes the player's. A waiting loop holds the queue.
   */
  queue(animation: number | string, repeat: "loop" | "once" = "loop"): void {
    this.#inner.queue(this.#indexOf(animation), oneOf("repeat", repeat, "loop", "once") === "loop");
  }

  /** The animations that have yet to start, the next one first. */
  get queued(): readonly QueuedAnimation[] {
    return this.#inner.queued();
  }

  /** Empties the queue, and leaves the current animation playing. */
  clearQueue(): void {
    this.#inner.clear_queue();
  }

  /** Shows one stored frame, until the next {@link Player.play}. */
  showFrame(frame: number): void {
    this.#inner.show_frame(whole("the frame", frame));
  }

  /** Ticks since the animation began. */
  get tick(): number {
    return this.#inner.tick();
  }

  /** Goes to any tick, at a cost that does not grow with it. */
  seek(tick: number): void {
    this.#inner.seek(ticks("the tick", tick));
  }

  /** Goes on by whole ticks. A listener hears of every event on the way, in order. */
  advance(count = 1, listener?: Listener): void {
    ticks("the count of ticks", count);
    if (!listener) this.#inner.advance(count);
    else inStrides(count, STRIDE_TICKS, (stride) => this.#inner.advance_with_events(stride), listener);
  }

  /** Lets time pass at the game's own rate. What is left over counts towards the next tick, so nothing drifts. */
  elapse(milliseconds: number, listener?: Listener): void {
    const time = Math.max(finite("the time", milliseconds), 0);
    if (!listener) this.#inner.elapse(time);
    else inStrides(time, STRIDE_MS, (stride) => this.#inner.elapse_with_events(stride), listener);
  }

  /** In milliseconds; `undefined` at a speed of 0. */
  get untilNextTick(): number | undefined {
    return this.#inner.until_next_tick();
  }

  /** Whether a loop goes round until it is released. */
  get isWaiting(): boolean {
    return this.#inner.is_waiting();
  }

  /** Lets a waiting loop go on. */
  release(listener?: Listener): void {
    for (const event of this.#inner.release()) listener?.(event);
  }

  get hasEnded(): boolean {
    return this.#inner.has_ended();
  }

  /** What happens at the animation's end. */
  get repeat(): "loop" | "once" {
    return this.#inner.loops() ? "loop" : "once";
  }

  set repeat(repeat: "loop" | "once") {
    this.#inner.set_loops(oneOf("repeat", repeat, "loop", "once") === "loop");
  }

  /** Whether time counts the tick down, through the same pictures in the opposite order and round a loop too. */
  get reversed(): boolean {
    return this.#inner.is_reversed();
  }

  set reversed(reversed: boolean) {
    this.#inner.set_reversed(Boolean(reversed));
  }

  /** The rate at which time becomes ticks. It is the game's own until it is set, to a ratio or to hertz. */
  get rate(): TickRate {
    return this.#inner.rate();
  }

  set rate(rate: TickRate | number) {
    this.#inner.set_rate(rateText(rate));
  }

  /** Scales elapsed time. Anything not above 0 pauses. */
  get speed(): number {
    return this.#inner.speed();
  }

  set speed(factor: number) {
    this.#inner.set_speed(finite("the speed", factor));
  }

  /** Where the item's origin is in the world. */
  get position(): Point {
    return Object.freeze(this.#inner.position());
  }

  set position(position: Point) {
    this.#inner.set_position(signed("x", position?.x), signed("y", position?.y));
  }

  /** Reflects the picture, hitboxes and joints about the origin. */
  get mirrored(): boolean {
    return this.#inner.is_mirrored();
  }

  set mirrored(mirrored: boolean) {
    this.#inner.set_mirrored(Boolean(mirrored));
  }

  /** The set of colours in use. */
  get variant(): number {
    return this.#inner.variant();
  }

  set variant(variant: number) {
    this.#inner.set_variant(whole("the variant", variant));
  }

  /** Multiplies the opacity of each part. It is kept from 0 to 1, to the nearest 256th. */
  get opacity(): number {
    return this.#inner.opacity();
  }

  set opacity(opacity: number) {
    this.#inner.set_opacity(finite("the opacity", opacity));
  }

  /** Mixes its colours towards one, as for a hit flash. It may change on every frame, and an amount of 0 is none. */
  get tint(): Tint {
    return Object.freeze(this.#inner.tint());
  }

  set tint(tint: Tint) {
    this.#inner.set_tint(whole("the tint's color", tint?.color, 0, 0xffffff), finite("the tint's amount", tint.amount));
  }

  /**
   * Scales, rotates or shifts it about its origin, after mirroring and before the position. Hitboxes, joints,
   * attachments and bounds follow. Terms that are left out are the identity's, so `{ a: 2, d: 2 }` doubles its size.
   */
  get transform(): Transform {
    return Object.freeze(this.#inner.transform());
  }

  set transform(transform: Partial<Transform>) {
    const { a = 1, b = 0, c = 0, d = 1, e = 0, f = 0 } = object("the transform", transform);
    for (const term of [a, b, c, d, e, f]) finite("each term of the transform", term);
    this.#inner.set_transform(a, b, c, d, e, f);
  }

  /** How Alfred Pelrock's movement words are read: as the game does, or as they were once documented. */
  get movementBits(): "game" | "documented" {
    return this.#inner.reads_as_documented() ? "documented" : "game";
  }

  set movementBits(bits: "game" | "documented") {
    this.#inner.set_reads_as_documented(oneOf("movementBits", bits, "game", "documented") === "documented");
  }

  /** Writes a field of an Alfred Pelrock sprite, now and at tick 0. In a room, `actor` says of which. */
  edit(field: Field, value: number, actor?: number): void {
    const which = actor === undefined ? undefined : whole("the actor", actor);
    this.#inner.edit(text("the field", field), signed("the value", value), which);
  }

  /** Reads such a field; `undefined` if the actor has none. */
  field(field: Field, actor = 0): number | undefined {
    return this.#inner.field(text("the field", field), whole("the actor", actor));
  }

  /** In stored order. */
  get actors(): readonly Actor[] {
    return this.#inner.actors();
  }

  /** Those that apply now, in the world. */
  get hitboxes(): readonly Hitbox[] {
    return this.#inner.hitboxes();
  }

  /** Those of its skeleton, in the world. */
  get joints(): readonly Joint[] {
    return this.#inner.joints();
  }

  /** The places to fasten things to, in the world: a skeleton's points, or where a Disgaea sprite holds weapons. */
  get attachments(): readonly Attachment[] {
    return this.#inner.attachments();
  }

  /** Returns the topmost actor that draws on this point of the world; `undefined` for a clear pixel or a background. */
  actorAt(point: Point): number | undefined {
    return this.#inner.actor_at(...pixelOf(point));
  }

  /** What it covers now. */
  get bounds(): Rect {
    return this.#inner.bounds();
  }

  /** What it covers in the course of its animation. */
  get naturalView(): Rect {
    return this.#inner.natural_view();
  }

  /** The length of one loop. */
  get loopTicks(): number {
    return this.#inner.loop_ticks();
  }

  /** Adds its picture to a scene. */
  draw(list: DrawList): void {
    lists.of(list).add(this.#inner);
  }

  /** Adds the outlines of its hitboxes. */
  drawHitboxes(list: DrawList): void {
    lists.of(list).add_hitboxes(this.#inner);
  }

  /** Its picture alone. */
  render(shot: Shot = {}): Picture {
    return this.#alone(shot, (list, shot) => list.render(shot));
  }

  /** Gives the canvas the size of its picture, and fills it. */
  paint(canvas: Canvas, shot: Shot = {}): void {
    this.#alone(shot, (list, shot) => list.paint(canvas, shot));
  }

  /** Returns the pixel of the world under a point of the picture that this shot gives. */
  worldAt(point: Point, shot: Shot = {}): Point {
    return this.#alone(shot, (list, shot) => list.worldAt(point, shot));
  }

  #alone<T>(shot: Shot, take: (list: DrawList, shot: Shot) => T): T {
    const list = new DrawList();
    try {
      this.draw(list);
      return take(list, { ...shot, view: shot.view ?? this.naturalView });
    } finally {
      list.free();
    }
  }

  /** Gives its memory back now, and not when it is collected. */
  free(): void {
    players.free(this);
  }
}

function inStrides(total: number, most: number, go: (stride: number) => PlayerEvent[], listener: Listener): void {
  for (let left = total; left > 0; left -= most) {
    for (const event of go(Math.min(left, most))) listener(event);
  }
}
