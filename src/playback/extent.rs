//! Measures the area and the time that an animation takes.

use std::time::Duration;

use glam::{Affine2, IVec2};

use super::event::Repeat;
use super::player::{Player, StateRef};
use super::timeline::Cursor;
use crate::asset::{Hero, RoomLayout};
use crate::geometry::Rect;
use crate::time::{Ticks, gcd};

/// The most ticks at which a skeleton's bounds are sampled. An animation up to this long is sampled
/// at every tick.
const POSE_SAMPLES: u64 = 512;

/// The longest loop that is made by taking the least common multiple of several loops.
const LONGEST_COMMON_LOOP: Duration = Duration::from_secs(60);

impl Player {
    /// Returns a rectangle of the world that frames the item. This is the item's natural size if it
    /// has one, or else the bounds of its whole animation. It is never empty.
    pub fn natural_view(&self) -> Rect {
        let view = match (self.asset.natural_size(), self.state()) {
            (Some(size), _) => self.rect_to_world(size),
            (None, StateRef::Room(layout, room)) => {
                self.rect_to_world(self.view(layout, room).sprite_bounds())
            }
            (None, StateRef::Composite(..)) => self.bounds(),
            (None, StateRef::Timeline(_)) if self.still().is_some() => self.bounds(),
            (None, StateRef::Timeline(cursor)) => {
                self.animation_bounds(cursor).union(self.bounds())
            }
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
        // Without a transform, the frames' bounds give the answer, so parts need not be placed.
        let (mut bounds, is_plain) = (Rect::default(), self.transform() == Affine2::IDENTITY);
        let mut add = |rect: Rect| bounds = bounds.union(rect);
        let duration = animation.duration().0 * u64::from(self.asset.has_skeleton());
        for tick in (0..duration).step_by(duration.div_ceil(POSE_SAMPLES).max(1) as usize) {
            match self.pose_at(Cursor::at(
                cursor.animation(),
                animations,
                tick,
                Repeat::Loop,
            )) {
                Some(pose) if is_plain => add(self.rect_to_world(pose.bounds())),
                Some(pose) => self.for_each_posed_part(pose, |_, placed| add(placed.bounds)),
                None => {}
            }
        }
        let steps = animation.steps().iter().filter(|step| step.ticks > 0);
        let stored = steps.filter_map(|step| Some((self.frame(step.frame()?), step.offset())));
        let pictures = self.asset.content().step_pictures().into_iter();
        let derived = pictures.flat_map(|it| it[cursor.animation().get()].iter().flatten());
        for (frame, offset) in
            stored.chain(derived.map(|&it| (self.asset.derived_frame(it), IVec2::ZERO)))
        {
            match is_plain {
                true => add(self.rect_to_world(frame.bounds().translated(offset))),
                false => self.for_each_part_of(frame, offset, None, |_, placed| add(placed.bounds)),
            }
        }
        bounds
    }

    /// Returns how many ticks from tick 0 show one whole loop, including palette effects. The
    /// result is at least one.
    ///
    /// A sprite that soon leaves the screen is followed until it has left, and Alfred is followed
    /// until he arrives. If a room's loops would take over a minute to line up, the longest of them
    /// is used.
    pub fn loop_ticks(&self) -> Ticks {
        let max_ticks = self.asset.rate().tick_at(LONGEST_COMMON_LOOP).0;
        let (mut common, mut longest, mut min_ticks) = (Some(1_u64), 1, 1_u64);
        let mut add = |ticks: u64| {
            let ticks = ticks.max(1);
            let closed = |common: u64| (common / gcd(common, ticks)).checked_mul(ticks);
            common = common
                .and_then(closed)
                .filter(|&common| common <= max_ticks);
            longest = longest.max(ticks);
        };
        match self.state() {
            _ if self.still().is_some() => return Ticks(1),
            StateRef::Timeline(cursor) => {
                let animation = self.asset.animations().get(cursor.animation().get());
                add(animation.map_or(1, |animation| animation.duration().0));
            }
            StateRef::Composite(it, _) => it.layers.iter().for_each(|(_, it)| add(it.duration().0)),
            StateRef::Room(RoomLayout { scene, .. }, room) => {
                let speaker = scene.speaker.iter().map(|it| it.frames.len() as u64);
                let hero = scene.hero.iter().map(Hero::loop_ticks);
                room.loops().chain(speaker).chain(hero).for_each(&mut add);
                min_ticks = scene
                    .hero
                    .as_ref()
                    .map_or(1, |hero| hero.poses.len() as u64);
            }
        }
        self.asset
            .palette_periods(self.variant())
            .for_each(|ticks| add(ticks.0));
        Ticks(min_ticks.next_multiple_of(common.unwrap_or(longest)))
    }
}
