//! The methods that describe the item, and those that read and write Alfred Pelrock's fields.

use duplicate::duplicate_item;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::glam::IVec3;
use retrocel::{Actor, Edit, Field, MovementWord, Player};

use super::names::name_of;
use super::{RetrocelSprite2D, RetrocelSprite3D};
use crate::failure::{Outcome, message_text, record};

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
#[godot_api(secondary)]
impl Sprite {
    /// Returns the names of the item's animations, in order. Most games only number their
    /// animations, which then get names such as `animation 0`.
    #[func]
    fn get_animation_names(&mut self) -> PackedStringArray {
        let player = self.player();
        let animations = player.iter().flat_map(|player| player.asset().animations());
        (0..)
            .zip(animations)
            .map(|(number, it)| (&name_of(it, number)).into())
            .collect()
    }

    /// Returns the kind of item: `sprite`, `skeleton`, `room`, `room_sprite`, `composite`, `city`
    /// or `swing`. The string is empty if the item has not loaded.
    #[func]
    fn get_kind(&mut self) -> String {
        let kind = self.player().map(|player| player.asset().kind().name());
        kind.unwrap_or_default().to_owned()
    }

    /// Returns the number of sets of colours that `variant` can choose from.
    #[func]
    fn get_variant_count(&mut self) -> u32 {
        self.player()
            .map_or(0, |player| player.asset().variant_count())
    }

    /// Returns the number of actors, which are the independently animated things in the item. A
    /// room has one for each sprite, and most other items have just one.
    #[func]
    fn get_actor_count(&mut self) -> u32 {
        self.player()
            .map_or(0, |player| player.actors().len() as u32)
    }

    /// Returns an actor's `animation`, `step`, stored `frame` (or -1), `visible`, `position` and
    /// `movement`. `position` is the game's own value, as a `Vector3i`, and `movement` is the
    /// distance for each tick. The dictionary is empty if there is no such actor.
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

    /// Writes a field of an Alfred Pelrock sprite, such as `x`, `z` or `movement.0`. The value
    /// lasts until the animation is restarted.
    #[func]
    fn set_field(&mut self, field: String, value: i64, #[opt(default = 0)] actor: i64) -> Code {
        let outcome = self.with_player(|player| {
            let edit: Edit = format!("sprite.{actor}.{field}={value}").parse()?;
            Ok(player.edit(edit)?)
        });
        self.show_change();
        self.record_outcome(outcome)
    }

    /// Returns a field of an Alfred Pelrock sprite, or `null` if the actor has no such field.
    #[func]
    fn get_field(&mut self, field: String, #[opt(default = 0)] actor: i64) -> Variant {
        let value = self
            .actor(actor)
            .and_then(|actor| actor.record?.get(field.parse().ok()?));
        value.map(|value| value.to_variant()).unwrap_or_default()
    }

    /// Returns `OK` if the item has loaded and accepted all of the node's properties. Otherwise the
    /// node draws nothing.
    #[func]
    fn get_error(&mut self) -> Code {
        self.require_loaded()
            .map_or_else(|failure| failure.code, |()| Code::OK)
    }

    /// Returns why the item has not loaded, or else why the last call that returns an `Error`
    /// failed. The string is empty if nothing failed.
    #[func]
    fn get_error_message(&mut self) -> String {
        self.require_loaded()
            .map_or_else(|failure| failure.message, |()| self.last_error.clone())
    }

    /// Returns a message for everything that was guessed or skipped in loading the item.
    #[func]
    fn get_warnings(&mut self) -> PackedStringArray {
        let player = self.player();
        let warnings = player.iter().flat_map(|player| player.asset().warnings());
        warnings
            .map(|warning| (&message_text(warning.message())).into())
            .collect()
    }
}

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
impl Sprite {
    pub(super) fn require_loaded(&mut self) -> Outcome {
        self.with_player(|_| Ok(()))
    }

    /// Loads the item if necessary, and passes its player to `call`. If loading fails, `call` is
    /// not run.
    pub(super) fn with_player<T>(
        &mut self,
        call: impl FnOnce(&mut Player) -> Outcome<T>,
    ) -> Outcome<T> {
        self.ensure_loaded();
        match self.playback.as_ref().expect("loading has been tried") {
            Ok(playback) => call(&mut playback.borrow_mut().player),
            Err(failure) => Err(failure.clone()),
        }
    }

    fn actor(&mut self, actor: i64) -> Option<Actor> {
        self.player()?.actors().nth(usize::try_from(actor).ok()?)
    }

    pub(super) fn record_outcome(&mut self, outcome: Outcome) -> Code {
        record(outcome, &mut self.last_error)
    }
}

fn vector3i(IVec3 { x, y, z }: IVec3) -> Vector3i {
    Vector3i::new(x, y, z)
}
