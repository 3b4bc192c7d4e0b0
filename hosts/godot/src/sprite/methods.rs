//! What scripts can ask about the item, and Alfred Pelrock's fields.

use duplicate::duplicate_item;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::glam::IVec3;
use retrocel::{Actor, Edit, Field, MovementWord, Player};

use super::names::name_of;
use super::{RetrocelSprite2D, RetrocelSprite3D};
use crate::failure::{Failure, Outcome, worded};

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
#[godot_api(secondary)]
impl Sprite {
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

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
impl Sprite {
    pub(super) fn loaded(&mut self) -> Outcome {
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

fn vector3i(IVec3 { x, y, z }: IVec3) -> Vector3i {
    Vector3i::new(x, y, z)
}
