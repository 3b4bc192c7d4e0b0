//! Starting, stopping and stepping.

use duplicate::duplicate_item;
use godot::global::Error as Code;
use godot::prelude::*;

use super::names::animation_named;
use super::{RetrocelSprite2D, RetrocelSprite3D};
use crate::failure::Failure;

/// Each event of a step is kept until it is emitted.
const MOST_TICKS_AT_ONCE: i64 = 1 << 20;

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
#[godot_api(secondary)]
impl Sprite {
    /// Plays an animation, by its position among `get_animation_names`. With none, or with the one that it
    /// is in, it goes on from where it is, unless that has finished. Giving one empties the queue.
    /// If the item has not loaded, it returns why, and the choice is kept for when it does.
    #[func]
    fn play(&mut self, #[opt(default = -1)] animation: i32) -> Code {
        if animation >= 0 && self.loaded().is_err() {
            self.set_animation(animation);
        }
        self.play_at(animation, 1.0)
    }

    /// As `play`, by a name in any letter case. If there is none such, `get_error_message` gives the nearest.
    /// `custom_speed` multiplies `speed_scale` until the next such call, and a negative one plays backwards.
    #[func]
    fn play_named(&mut self, name: String, #[opt(default = 1.0)] custom_speed: f64) -> Code {
        if self.loaded().is_err() {
            self.set_animation_name((&name).into());
        }
        match self.with_player(|player| animation_named(player.asset(), &name)) {
            Ok(animation) => self.play_at(animation.0.cast_signed(), custom_speed),
            Err(failure) => self.answer(Err(failure)),
        }
    }

    /// Plays the animation of this name from its end, or turns the current one round.
    #[func]
    fn play_backwards(&mut self, #[opt(default = "")] name: GString) -> Code {
        match name.is_empty() {
            true => self.play_at(-1, -1.0),
            false => self.play_named(name.to_string(), -1.0),
        }
    }

    /// The speed at which it plays, which is negative backwards, and 0 unless `is_playing`.
    #[func]
    fn get_playing_speed(&mut self) -> f64 {
        let sign = if self.is_backwards() { -1.0 } else { 1.0 };
        f64::from(self.is_playing()) * self.signed_speed().abs() * sign
    }

    /// The position of the first animation with this name, in any letter case; or -1.
    #[func]
    fn find_animation(&mut self, name: String) -> i64 {
        self.player()
            .and_then(|player| animation_named(player.asset(), &name).ok())
            .map_or(-1, |animation| animation.0.into())
    }

    /// Holds it where it is.
    #[func]
    fn pause(&mut self) {
        self.set_playing(false);
    }

    /// Empties the queue, and holds it at tick 0, or at its last tick if it plays backwards.
    #[func]
    fn stop(&mut self) {
        self.pause();
        self.clear_queue();
        self.custom_speed = 1.0;
        self.redress();
        match self.is_backwards() {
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
}

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
impl Sprite {
    /// A negative `animation` stands for the current one.
    fn play_at(&mut self, animation: i32, custom_speed: f64) -> Code {
        let state = self.with_player(|player| {
            player.clone().play(animation.max(0).cast_unsigned())?;
            Ok((player.animation(), player.has_ended(), player.tick().0))
        });
        let (current, has_ended, tick) = match state {
            Ok(state) => state,
            Err(failure) => return self.answer(Err(failure)),
        };
        let is_other = animation >= 0
            && match current {
                Some(current) => current.0 != animation.cast_unsigned(),
                None => animation != self.animation || self.still_frame >= 0,
            };
        if animation >= 0 {
            (self.animation, self.still_frame, self.chosen_name) = (animation, -1, None);
            self.clear_queue();
        }
        let was_backwards = self.is_backwards();
        let has_new_speed = std::mem::replace(&mut self.custom_speed, custom_speed) != custom_speed;
        let turns_at_start = tick == 0 && self.is_backwards() && !was_backwards;
        if is_other || has_ended || turns_at_start {
            self.restart();
        } else if has_new_speed {
            self.redress();
        }
        self.set_playing(true);
        if is_other {
            self.base_mut().emit_signal("animation_changed", &[]);
        }
        self.answer(Ok(()))
    }
}
