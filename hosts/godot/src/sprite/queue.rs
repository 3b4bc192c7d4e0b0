//! Animations that follow one another.

use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::{AnimationIndex, Asset, Repeat};

use super::RetrocelSprite2D;
use crate::failure::{Failure, Outcome};

#[godot_api(secondary)]
impl RetrocelSprite2D {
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

impl RetrocelSprite2D {
    /// Brings the properties up to date with an animation that the player has started by itself.
    pub(super) fn follow_queue(&mut self, animation: u32, repeat: Repeat) {
        (self.animation, self.still_frame) = (animation.cast_signed(), -1);
        self.looping = repeat == Repeat::Loop;
    }
}

pub(super) fn repeat_of(looping: bool) -> Repeat {
    if looping { Repeat::Loop } else { Repeat::Once }
}

fn animation_of(asset: &Asset, animation: &Variant) -> Outcome<AnimationIndex> {
    match animation.get_type() {
        VariantType::STRING | VariantType::STRING_NAME => {
            Ok(asset.require_animation(&animation.to_string())?)
        }
        _ => animation.try_to().map(AnimationIndex).map_err(|_| {
            let problem = format_args!("{animation} is not an animation's position or name");
            Failure::new(Code::ERR_INVALID_PARAMETER, problem)
        }),
    }
}
