//! What scripts can call.

use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::glam::IVec3;
use retrocel::{Actor, Edit, Field, MovementWord, Player, Rect};

use super::RetrocelSprite2D;
use super::inspector::name_of;
use crate::failure::{Failure, Outcome, worded};

/// Each event of a step is kept until it is emitted.
const MOST_TICKS_AT_ONCE: i64 = 1 << 20;

#[godot_api(secondary)]
impl RetrocelSprite2D {
    /// Plays an animation, by its position among `get_animation_names`. With none, or with the one that it
    /// is in, it goes on from where it is, unless that has finished. Giving one empties the queue.
    #[func]
    fn play(&mut self, #[opt(default = -1)] animation: i32) -> Code {
        let outcome =
            self.with_player(|player| Ok(player.clone().play(animation.max(0).cast_unsigned())?));
        if outcome.is_ok() {
            let current = self.player().and_then(|player| player.animation());
            let is_other = animation >= 0
                && match current {
                    Some(current) => current.0 != animation.cast_unsigned(),
                    None => animation != self.animation || self.still_frame >= 0,
                };
            if animation >= 0 {
                (self.animation, self.still_frame) = (animation, -1);
                self.clear_queue();
            }
            if is_other || self.has_finished() {
                self.restart();
            }
            self.set_playing(true);
        }
        self.answer(outcome)
    }

    /// As `play`, by a name in any letter case. If there is none such, `get_error_message` gives the nearest.
    #[func]
    fn play_named(&mut self, name: String) -> Code {
        match self.with_player(|player| Ok(player.asset().require_animation(&name)?)) {
            Ok(animation) => self.play(animation.0.cast_signed()),
            Err(failure) => self.answer(Err(failure)),
        }
    }

    /// The position of the first animation with this name, in any letter case; or -1.
    #[func]
    fn find_animation(&mut self, name: String) -> i64 {
        self.player()
            .and_then(|player| player.asset().animation_named(&name))
            .map_or(-1, |animation| animation.0.into())
    }

    /// Holds it where it is.
    #[func]
    fn pause(&mut self) {
        self.set_playing(false);
    }

    /// Empties the queue, and holds it at tick 0, or at its last tick if it is `reversed`.
    #[func]
    fn stop(&mut self) {
        self.pause();
        self.clear_queue();
        match self.reversed {
            true => self.restart(),
            false => self.seek(0),
        }
    }

    /// Whether `playing` is on and the animation has not finished.
    #[func]
    fn is_playing(&mut self) -> bool {
        self.playing && self.player().is_some_and(|player| !player.has_ended())
    }

    /// Whether it has stopped on its last picture, with nothing queued.
    #[func]
    fn has_finished(&mut self) -> bool {
        self.player().is_some_and(|player| player.has_ended())
    }

    /// Goes to any tick at once. It emits no signals.
    #[func]
    fn seek(&mut self, tick: i64) {
        self.jump(|player| player.seek(tick.max(0).cast_unsigned()));
    }

    /// Goes on by whole ticks, up to 1,048,576, and emits their signals. With `playing` off, this lets
    /// your own clock drive it.
    #[func]
    fn advance(&mut self, #[opt(default = 1)] ticks: i64) -> Code {
        if !(0..=MOST_TICKS_AT_ONCE).contains(&ticks) {
            let problem = format_args!(
                "it cannot advance by {ticks} ticks (the limit is {MOST_TICKS_AT_ONCE}; seek() has none)"
            );
            return self.answer(Err(Failure::new(Code::ERR_INVALID_PARAMETER, problem)));
        }
        self.go_on(|player, events| {
            player.advance_with(ticks.cast_unsigned(), |event| events.push(event));
        });
        let outcome = self.loaded();
        self.answer(outcome)
    }

    /// Ticks since the animation began.
    #[func]
    fn get_tick(&mut self) -> i64 {
        self.player()
            .map_or(0, |player| player.tick().0.cast_signed())
    }

    /// The game's own ticks in a second.
    #[func]
    fn get_tick_rate(&mut self) -> f64 {
        self.player().map_or(0.0, |player| player.rate().hertz())
    }

    /// Whether a loop goes round until it is released.
    #[func]
    fn is_waiting(&mut self) -> bool {
        self.player().is_some_and(|player| player.is_waiting())
    }

    /// Lets a waiting loop go on.
    #[func]
    fn release(&mut self) {
        self.go_on(|player, events| {
            player.release_with(|event| events.push(event));
        });
    }

    /// In order. Most games number their animations, and give them no names.
    #[func]
    fn get_animation_names(&mut self) -> PackedStringArray {
        let player = self.player();
        let animations = player.iter().flat_map(|player| player.asset().animations());
        (0..)
            .zip(animations)
            .map(|(number, it)| (&name_of(it, number)).into())
            .collect()
    }

    /// What the item is: `sprite`, `skeleton`, `room`, `room_sprite`, `composite`, `city` or `swing`. It is
    /// empty if the item has not loaded.
    #[func]
    fn get_kind(&mut self) -> String {
        let kind = self.player().map(|player| player.asset().kind().name());
        kind.unwrap_or_default().to_owned()
    }

    /// How many sets of colours `variant` can choose from.
    #[func]
    fn get_variant_count(&mut self) -> u32 {
        self.player()
            .map_or(0, |player| player.asset().variant_count())
    }

    /// What it covers now, in the node's own coordinates.
    #[func]
    fn get_rect(&mut self) -> Rect2 {
        self.player()
            .map(|player| rect2(player.bounds()))
            .unwrap_or_default()
    }

    /// The hitboxes that apply now, each with a `rect` in the node's own coordinates, `deals_damage` and
    /// `takes_damage`. Where the game does not say, both are true. `RetrocelHitboxes2D` makes shapes of them.
    #[func]
    fn get_hitboxes(&mut self) -> Array<VarDictionary> {
        let described = |hitbox: retrocel::Hitbox| {
            vdict! {
                "rect" => rect2(hitbox.rect()),
                "deals_damage" => hitbox.deals_damage().unwrap_or(true),
                "takes_damage" => hitbox.takes_damage().unwrap_or(true),
            }
        };
        self.player()
            .iter()
            .flat_map(|player| player.hitboxes())
            .map(described)
            .collect()
    }

    /// How many things animate in it. A room has its sprites, and most other items have one.
    #[func]
    fn get_actor_count(&mut self) -> u32 {
        self.player()
            .map_or(0, |player| player.actors().len() as u32)
    }

    /// An actor's `animation`, `step`, stored `frame` (or -1) and `visible`; the game's own `position`, as a
    /// `Vector3i`; and its `movement` in each tick. It is empty if there is no such actor.
    #[func]
    fn get_actor(&mut self, #[opt(default = 0)] actor: i64) -> VarDictionary {
        let bits = self
            .player()
            .map(|player| player.movement_bits())
            .unwrap_or_default();
        let described = |actor: Actor| {
            let word = actor
                .record
                .and_then(|record| record.get(Field::Movement(actor.animation.0 as u8)));
            let movement = word
                .filter(|_| actor.visible)
                .map(|word| MovementWord(word as u16).velocity(bits));
            vdict! {
                "animation" => actor.animation.0,
                "step" => actor.step.0,
                "frame" => actor.frame.map_or(-1, |frame| i64::from(frame.0)),
                "visible" => actor.visible,
                "position" => vector3i(actor.position),
                "movement" => vector3i(movement.unwrap_or_default()),
            }
        };
        self.actor(actor).map(described).unwrap_or_default()
    }

    /// Alfred Pelrock: writes a field, such as `x`, `z` or `movement.0`, until the animation is started again.
    #[func]
    fn set_field(&mut self, field: String, value: i64, #[opt(default = 0)] actor: i64) -> Code {
        let outcome = self.with_player(|player| {
            let edit: Edit = format!("sprite.{actor}.{field}={value}").parse()?;
            Ok(player.edit(edit)?)
        });
        self.show_change();
        self.answer(outcome)
    }

    /// Alfred Pelrock: reads a field. It is `null` if the actor has none of that name.
    #[func]
    fn get_field(&mut self, field: String, #[opt(default = 0)] actor: i64) -> Variant {
        let value = self
            .actor(actor)
            .and_then(|actor| actor.record?.get(field.parse().ok()?));
        value.map(|value| value.to_variant()).unwrap_or_default()
    }

    /// `OK` if the item has loaded with all of the node's properties. If not, it draws nothing.
    #[func]
    fn get_error(&mut self) -> Code {
        self.loaded()
            .map_or_else(|failure| failure.code, |()| Code::OK)
    }

    /// Why the item has not loaded, or else why the last call that returns an `Error` failed; or nothing.
    #[func]
    fn get_error_message(&mut self) -> String {
        self.loaded()
            .map_or_else(|failure| failure.message, |()| self.refusal.clone())
    }

    /// What was guessed or left out in loading the item.
    #[func]
    fn get_warnings(&mut self) -> PackedStringArray {
        let player = self.player();
        let warnings = player.iter().flat_map(|player| player.asset().warnings());
        warnings
            .map(|warning| (&worded(warning.message())).into())
            .collect()
    }
}

impl RetrocelSprite2D {
    fn loaded(&mut self) -> Outcome {
        self.with_player(|_| Ok(()))
    }

    /// Fails without calling `call` if the item has not loaded.
    pub(super) fn with_player<T>(
        &mut self,
        call: impl FnOnce(&mut Player) -> Outcome<T>,
    ) -> Outcome<T> {
        self.live();
        match self.live.as_ref().expect("loading has been tried") {
            Ok(live) => call(&mut live.borrow_mut().player),
            Err(failure) => Err(failure.clone()),
        }
    }

    fn actor(&mut self, actor: i64) -> Option<Actor> {
        self.player()?.actors().nth(usize::try_from(actor).ok()?)
    }

    pub(super) fn answer(&mut self, outcome: Outcome) -> Code {
        let Failure { code, message } = outcome.err().unwrap_or(Failure::new(Code::OK, ""));
        self.refusal = message;
        code
    }
}

pub fn rect2(rect: Rect) -> Rect2 {
    let ([x, y], [width, height]) = (rect.min().as_vec2().into(), rect.size().as_vec2().into());
    Rect2::from_components(x, y, width, height)
}

fn vector3i(IVec3 { x, y, z }: IVec3) -> Vector3i {
    Vector3i::new(x, y, z)
}
