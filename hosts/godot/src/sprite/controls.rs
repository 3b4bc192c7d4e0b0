//! The methods that start, stop and advance playback.

use duplicate::duplicate_item;
use godot::global::Error as Code;
use godot::prelude::*;

use super::names::animation_named;
use super::{RetrocelSprite2D, RetrocelSprite3D};
use crate::failure::Failure;

/// The limit for one call of `advance`, which keeps every event in memory until it is emitted.
const MAX_TICKS_AT_ONCE: i64 = 1 << 20;

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
#[godot_api(secondary)]
impl Sprite {
    /// Plays an animation by its index in `get_animation_names`. With no argument, or with the
    /// current animation, playback continues from where it is, unless it has finished. Passing an
    /// animation empties the queue. If the item has not loaded, this method returns the reason, and
    /// the choice takes effect once the item loads.
    #[func]
    fn play(&mut self, #[opt(default = -1)] animation: i32) -> Code {
        if animation >= 0 && self.require_loaded().is_err() {
            self.set_animation(animation);
        }
        self.play_at(animation, 1.0)
    }

    /// Plays an animation like `play`, but by its name in any letter case. If there is no such
    /// name, `get_error_message` suggests the nearest names. `custom_speed` multiplies
    /// `speed_scale` until the next such call, and a negative value plays backwards.
    #[func]
    fn play_named(&mut self, name: String, #[opt(default = 1.0)] custom_speed: f64) -> Code {
        if self.require_loaded().is_err() {
            self.set_animation_name((&name).into());
        }
        match self.with_player(|player| animation_named(player.asset(), &name)) {
            Ok(animation) => self.play_at(animation.0.cast_signed(), custom_speed),
            Err(failure) => self.record_outcome(Err(failure)),
        }
    }

    /// Plays the named animation backwards from its end. With no name, the current animation is
    /// played backwards.
    #[func]
    fn play_backwards(&mut self, #[opt(default = "")] name: GString) -> Code {
        match name.is_empty() {
            true => self.play_at(-1, -1.0),
            false => self.play_named(name.to_string(), -1.0),
        }
    }

    /// Returns the actual playback speed. The speed is negative when playing backwards, and 0 when
    /// `is_playing` is false.
    #[func]
    fn get_playing_speed(&mut self) -> f64 {
        let sign = if self.is_backwards() { -1.0 } else { 1.0 };
        f64::from(self.is_playing()) * self.signed_speed().abs() * sign
    }

    /// Returns the index of the first animation with this name, in any letter case, or -1 if there
    /// is none.
    #[func]
    fn find_animation(&mut self, name: String) -> i64 {
        self.player()
            .and_then(|player| animation_named(player.asset(), &name).ok())
            .map_or(-1, |animation| animation.0.into())
    }

    /// Pauses playback at the current tick.
    #[func]
    fn pause(&mut self) {
        self.set_playing(false);
    }

    /// Empties the queue, and pauses at tick 0, or at the last tick when playing backwards.
    #[func]
    fn stop(&mut self) {
        self.pause();
        self.clear_queue();
        self.custom_speed = 1.0;
        self.reapply_properties();
        match self.is_backwards() {
            true => self.restart(),
            false => self.seek(0),
        }
    }

    /// Returns whether `playing` is on and the animation has not finished.
    #[func]
    fn is_playing(&mut self) -> bool {
        self.playing && self.player().is_some_and(|player| !player.has_ended())
    }

    /// Returns whether the animation has stopped on its last picture, with nothing queued.
    #[func]
    fn has_finished(&mut self) -> bool {
        self.player().is_some_and(|player| player.has_ended())
    }

    /// Advances by whole ticks, up to 1,048,576 at once, and emits their signals. With `playing`
    /// off, this lets your own clock drive the sprite.
    #[func]
    fn advance(&mut self, #[opt(default = 1)] ticks: i64) -> Code {
        if !(0..=MAX_TICKS_AT_ONCE).contains(&ticks) {
            let problem = format_args!(
                "it cannot advance by {ticks} ticks (the limit is {MAX_TICKS_AT_ONCE}; seek() has none)"
            );
            return self.record_outcome(Err(Failure::new(Code::ERR_INVALID_PARAMETER, problem)));
        }
        self.run_player(|player, events| {
            player.advance_with(ticks.cast_unsigned(), |event| events.push(event));
        });
        let outcome = self.require_loaded();
        self.record_outcome(outcome)
    }

    /// Returns the game's own tick rate, in ticks a second.
    #[func]
    fn get_tick_rate(&mut self) -> f64 {
        self.player().map_or(0.0, |player| player.rate().hertz())
    }

    /// Returns whether the animation is in a waiting loop, which repeats until `release` is called.
    #[func]
    fn is_waiting(&mut self) -> bool {
        self.player().is_some_and(|player| player.is_waiting())
    }

    /// Lets a waiting loop go on to the rest of the animation.
    #[func]
    fn release(&mut self) {
        self.run_player(|player, events| {
            player.release_with(|event| events.push(event));
        });
    }
}

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
impl Sprite {
    /// Plays an animation at the given speed. A negative `animation` means the current one.
    fn play_at(&mut self, animation: i32, custom_speed: f64) -> Code {
        let state = self.with_player(|player| {
            player.clone().play(animation.max(0).cast_unsigned())?;
            Ok((player.animation(), player.has_ended(), player.tick().0))
        });
        let (current, has_ended, tick) = match state {
            Ok(state) => state,
            Err(failure) => return self.record_outcome(Err(failure)),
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
        let reverses_at_start = tick == 0 && self.is_backwards() && !was_backwards;
        if is_other || has_ended || reverses_at_start {
            self.restart();
        } else if has_new_speed {
            self.reapply_properties();
        }
        self.set_playing(true);
        if is_other {
            self.base_mut().emit_signal("animation_changed", &[]);
        }
        self.record_outcome(Ok(()))
    }
}
