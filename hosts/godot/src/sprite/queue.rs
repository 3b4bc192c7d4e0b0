//! Animations that follow one another.

use duplicate::duplicate_item;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::{AnimationIndex, Repeat};

use super::names::animation_of;
use super::{RetrocelSprite2D, RetrocelSprite3D};

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
#[godot_api(secondary)]
impl Sprite {
    /// Adds an animation, by its position or its name, to play after the current one and any that are
    /// queued already. It starts on the tick at which the one before would end or loop, so a chain does
    /// not drift. Then the node's `animation` and `looping` change, and `animation_started` is emitted.
    #[func]
    fn queue(&mut self, animation: Variant, #[opt(default = true)] looping: bool) -> Code {
        let outcome = self.with_player(|player| {
            let animation = animation_of(player.asset(), &animation)?;
            Ok(player.queue(animation, repeat_of(looping))?)
        });
        self.answer(outcome)
    }

    /// The animations that have yet to start, the next one first, each with its `animation` and `looping`.
    #[func]
    fn get_queue(&mut self) -> Array<VarDictionary> {
        let described = |(animation, repeat): (AnimationIndex, Repeat)| {
            vdict! { "animation" => animation.0, "looping" => repeat == Repeat::Loop }
        };
        let player = self.player();
        let queued = player.iter().flat_map(|player| player.queued());
        queued.map(described).collect()
    }

    /// Empties the queue, and leaves the current animation playing.
    #[func]
    pub(super) fn clear_queue(&mut self) {
        if let Some(live) = self.loaded_so_far() {
            live.borrow_mut().player.clear_queue();
        }
    }
}

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
impl Sprite {
    /// Brings the properties up to date with an animation that the player has started by itself.
    /// Returns whether it is another than before.
    pub(super) fn follow_queue(&mut self, animation: u32, repeat: Repeat) -> bool {
        (self.chosen_name, self.still_frame) = (None, -1);
        self.looping = repeat == Repeat::Loop;
        std::mem::replace(&mut self.animation, animation.cast_signed()) != self.animation
    }
}

pub(super) fn repeat_of(looping: bool) -> Repeat {
    if looping { Repeat::Loop } else { Repeat::Once }
}
