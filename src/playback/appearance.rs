//! A cheap way to tell that a picture has not changed.

use glam::IVec2;

use super::player::{Motion, Player};
use crate::asset::{AnimationIndex, FrameIndex, StepIndex, VariantIndex};

/// Stands for a picture. Players of one asset with equal appearances draw the same parts, each
/// about its own position, so a host can keep what it has made of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Appearance {
    shown: Shown,
    variant: VariantIndex,
    is_mirrored: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Shown {
    Frame(FrameIndex, IVec2),
    /// With the ticks that are left of the step.
    Step(AnimationIndex, Option<StepIndex>, u16),
}

impl Player {
    /// What it looks like now. `None` if that takes drawing to tell: when colours cycle, several
    /// things move, or it has an opacity, a tint or a transform.
    #[inline]
    pub fn appearance(&self) -> Option<Appearance> {
        let shown = match (self.single_frame(), self.motion()) {
            _ if !self.asset.is_timeless() || self.look().is_some() => return None,
            (Some((frame, offset)), _) if self.step_picture().is_none() => {
                Shown::Frame(frame, offset)
            }
            (_, Motion::Timeline(cursor)) => {
                Shown::Step(cursor.animation(), cursor.step(), cursor.left)
            }
            (_, Motion::Room(..) | Motion::Composite(..)) => return None,
        };
        Some(Appearance {
            shown,
            variant: self.variant(),
            is_mirrored: self.mirrored,
        })
    }
}
