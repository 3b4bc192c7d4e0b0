//! The queue of animations that play one after another.

use duplicate::duplicate_item;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::{AnimationIndex, Repeat};

use super::names::animation_of;
use super::{RetrocelSprite2D, RetrocelSprite3D};

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
#[godot_api(secondary)]
impl Sprite {
    /// Adds an animation, by index or by name, to play after the current one and any that are
    /// already queued. The animation starts on the tick at which the previous one would end or
    /// loop, so a chain does not drift. The node's `animation` and `looping` then change, and
    /// `animation_started` is emitted.
    #[func]
    fn queue(&mut self, animation: Variant, #[opt(default = true)] looping: bool) -> Code {
        let outcome = self.with_player(|player| {
            let animation = animation_of(player.asset(), &animation)?;
            Ok(player.queue(animation, repeat_of(looping))?)
        });
        self.record_outcome(outcome)
    }

    /// Returns the queued animations, with the next one first. Each has its `animation` and
    /// `looping`.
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
        if let Some(playback) = self.playback_if_loaded() {
            playback.borrow_mut().player.clear_queue();
        }
    }
}

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
impl Sprite {
    /// Updates the properties after the player has started a queued animation. Returns whether
    /// `animation` changed.
    pub(super) fn follow_queue(&mut self, animation: u32, repeat: Repeat) -> bool {
        (self.chosen_name, self.still_frame) = (None, -1);
        self.looping = repeat == Repeat::Loop;
        std::mem::replace(&mut self.animation, animation.cast_signed()) != self.animation
    }
}

pub(super) fn repeat_of(looping: bool) -> Repeat {
    if looping { Repeat::Loop } else { Repeat::Once }
}
