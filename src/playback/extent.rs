//! How much room and how much time an animation takes.

use super::event::Repeat;
use super::player::{Motion, Player, stage_of};
use super::pose::Pose;
use super::sequences::Sprite;
use super::timeline::Cursor;
use crate::asset::{Animation, Step};
use crate::geometry::Rect;
use crate::time::{Ticks, gcd};

/// A skeleton's bounds are taken at every tick of an animation up to this long, and at this many
/// ticks of a longer one.
const POSE_SAMPLES: u64 = 512;

/// Loops are combined into one that closes them all only while that lasts no longer than this.
const LONGEST_COMMON_LOOP_SECONDS: u64 = 60;

impl Player {
    /// The rectangle of the world that frames the item: its natural size if it has one, else the
    /// bounds of its whole animation. It is never empty.
    pub fn natural_view(&self) -> Rect {
        let view = match (self.asset.natural_size(), self.motion()) {
            (Some(size), _) => self.rect_to_world(size),
            (None, Motion::Cast(cast)) => {
                let origin = cast.origin(stage_of(&self.asset));
                let rects = cast
                    .members
                    .iter()
                    .map(|member| member.now.record.rect().translated(-origin));
                self.rect_to_world(rects.fold(Rect::default(), Rect::union))
            }
            (None, Motion::Ensemble(_)) => self.bounds(),
            (None, Motion::Timeline(_)) if self.still().is_some() => self.bounds(),
            (None, Motion::Timeline(cursor)) => self
                .rect_to_world(self.animation_bounds(cursor))
                .union(self.bounds()),
        };
        if view.is_empty() {
            Rect::new(
                self.position.x.min(i32::MAX - 1),
                self.position.y.min(i32::MAX - 1),
                1,
                1,
            )
        } else {
            view
        }
    }

    fn animation_bounds(&self, cursor: Cursor) -> Rect {
        let animations = self.asset.animations();
        let Some(animation) = animations.get(cursor.animation().get()) else {
            return Rect::default();
        };
        if self.asset.has_skeleton() {
            let duration = animation.duration().0;
            let ticks = (0..duration).step_by(duration.div_ceil(POSE_SAMPLES).max(1) as usize);
            let poses = ticks.filter_map(|tick| {
                self.pose_at(Cursor::at(
                    cursor.animation(),
                    animations,
                    tick,
                    Repeat::Loop,
                ))
            });
            return poses.map(Pose::bounds).fold(Rect::default(), Rect::union);
        }
        let bounds =
            |step: &Step| Some(self.frame(step.frame()?).bounds().translated(step.offset()));
        let shown = animation.steps().iter().filter(|step| step.ticks > 0);
        shown.filter_map(bounds).fold(Rect::default(), Rect::union)
    }

    /// How many ticks from tick 0 show one whole loop, palette effects included; at least one.
    ///
    /// A sprite that soon leaves the screen is followed until it has. Where the loops of a room
    /// would take over a minute to close together, this is the longest of them.
    pub fn loop_ticks(&self) -> Ticks {
        let mut loops: Vec<u64> = match self.motion() {
            _ if self.still().is_some() => return Ticks(1),
            Motion::Timeline(cursor) => {
                let animation = self.asset.animations().get(cursor.animation().get());
                animation
                    .map(Animation::duration)
                    .map(|ticks| ticks.0)
                    .into_iter()
                    .collect()
            }
            Motion::Ensemble(moment) => {
                let members = moment.ensemble.members.iter();
                members
                    .map(|(_, animation)| animation.duration().0)
                    .collect()
            }
            Motion::Cast(cast) => {
                let rules = cast.rules(stage_of(&self.asset), Repeat::Loop);
                cast.members
                    .iter()
                    .map(|member| match member.waking {
                        Some(waking) => waking.period,
                        None => Sprite::new(member.start).loop_ticks(rules),
                    })
                    .collect()
            }
        };
        loops.extend(
            self.asset
                .palette_periods(self.variant())
                .map(|ticks| ticks.0),
        );
        loops.retain(|&ticks| ticks > 0);
        let most = self
            .asset
            .rate()
            .tick_at(std::time::Duration::from_secs(LONGEST_COMMON_LOOP_SECONDS))
            .0;
        let common = loops.iter().try_fold(1_u64, |common, &ticks| {
            (common / gcd(common, ticks))
                .checked_mul(ticks)
                .filter(|&common| common <= most)
        });
        Ticks(common.or(loops.into_iter().max()).unwrap_or(1))
    }
}
