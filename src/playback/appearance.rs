//! A cheap way to tell that a picture has not changed.

use glam::IVec2;

use super::player::{Player, StateRef};
use crate::asset::{AnimationIndex, FrameIndex, StepIndex, VariantIndex};

/// A cache key for a player's current picture.
///
/// Players of one asset that have equal appearances draw the same parts, each relative to its own
/// position. A host can therefore reuse whatever it has built from those parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Appearance {
    shown: Shown,
    variant: VariantIndex,
    is_mirrored: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Shown {
    Frame(FrameIndex, IVec2),
    /// A step of an animation, with the ticks that are left of it.
    Step(AnimationIndex, Option<StepIndex>, u16),
}

impl Player {
    /// Returns a key for what the player looks like now.
    ///
    /// Returns `None` if only drawing can tell. That is the case when colours cycle, when several
    /// things move, or when the player has an opacity, a tint or a transform.
    #[inline]
    pub fn appearance(&self) -> Option<Appearance> {
        let shown = match (self.single_frame(), self.state()) {
            _ if !self.asset.has_static_frames() || self.look().is_some() => return None,
            (Some((frame, offset)), _) if self.step_picture().is_none() => {
                Shown::Frame(frame, offset)
            }
            (_, StateRef::Timeline(cursor)) => {
                Shown::Step(cursor.animation(), cursor.step(), cursor.left)
            }
            (_, StateRef::Room(..) | StateRef::Composite(..)) => return None,
        };
        Some(Appearance {
            shown,
            variant: self.variant(),
            is_mirrored: self.mirrored,
        })
    }
}
