import { type Asset, assets } from "./asset.ts";
import { finite, oneOf, signed, text, ticks, whole } from "./checks.ts";
import { core, Handles } from "./core.ts";
import { type Canvas, DrawList, lists, type Picture, type Shot } from "./list.ts";
import type { Actor, Hitbox, Joint, PlayerEvent, Point, Rect, TickRate } from "./plain.ts";

const players = new Handles<Player, core.Player>("a Player");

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
    players.give(this, new core.Player(assets.of(asset)));
    this.asset = asset;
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

  /** Starts an animation from tick 0. It is given by its position in `asset.animations`. */
  play(animation: number): void {
    this.#inner.play(whole("the animation", animation));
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

  /** The rate at which time becomes ticks. It is the game's own until it is set, to a ratio or to hertz. */
  get rate(): TickRate {
    return this.#inner.rate();
  }

  set rate(rate: TickRate | number) {
    this.#inner.set_rate(typeof rate === "number" ? String(rate) : `${rate?.ticks}/${rate?.seconds}`);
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
