//! Plays the sprites of a room together, or one sprite alone.

use glam::IVec2;

use super::sprite::{Rules, Sprite};
use crate::asset::{
    ActorIndex, Edit, FrameIndex, MovementBits, RoomLayout, RoomSprite, Scene, SpriteRecord,
    WakeTimer,
};
use crate::error::Result;
use crate::geometry::Rect;
use crate::playback::event::{Event, EventKind, Repeat};
use crate::playback::reverse::past_repeat;
use crate::time::Ticks;

#[derive(Clone, Debug)]
pub(in crate::playback) struct RoomState {
    pub sprites: Vec<SpriteState>,
    pub bits: MovementBits,
    screen: Rect,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::playback) struct SpriteState {
    /// The record at tick 0, with every edit made so far.
    pub start: SpriteRecord,
    pub now: Sprite,
    pub timer: Option<WakeTimer>,
    is_speaking: bool,
}

impl SpriteState {
    /// Returns the asset's frame that the sprite's counters point to, even if the sprite is hidden.
    pub(in crate::playback) fn frame(&self, stored: &RoomSprite) -> Option<FrameIndex> {
        let record = &self.now.record;
        let sequence = record
            .current()
            .filter(|&sequence| record.frame < record.frames[sequence])?;
        let frame = stored.frames.start + record.frames_before(sequence) + u32::from(record.frame);
        stored.frames.contains(&frame).then_some(FrameIndex(frame))
    }

    /// Applies a firing of the wake timer, and returns whether the sprite was hidden until now. The
    /// sprite's counters are not reset.
    fn wake(&mut self, timer: WakeTimer) -> bool {
        let was_hidden = self.now.is_hidden();
        if !self.now.ended && (was_hidden || timer.x.is_some()) {
            (self.now.record.x, self.now.record.z) = (timer.x.unwrap_or(self.start.x), timer.z);
        }
        was_hidden
    }

    fn advance(&mut self, from: Ticks, ticks: u64, rules: Rules) {
        match self.timer {
            _ if self.is_speaking => {}
            None => self.now.advance(ticks, rules),
            Some(timer) => self.advance_and_wake(timer, from, ticks, rules),
        }
    }

    /// Returns the sprite's state at an earlier tick.
    fn earlier(mut self, tick: u64, rules: Rules) -> Self {
        let repeat = past_repeat(self.now.ended);
        self.now = Sprite::new(self.start);
        self.advance(Ticks(0), tick, Rules { repeat, ..rules });
        self
    }

    fn has_stopped(&self) -> bool {
        self.is_speaking || self.now.ended || self.now.running().is_none() && self.timer.is_none()
    }

    /// Advances a sprite that has a wake timer. It goes from one firing to the next until the state
    /// repeats, and then skips whole cycles.
    fn advance_and_wake(&mut self, timer: WakeTimer, from: Ticks, mut ticks: u64, rules: Rules) {
        /// The number of firings in six weeks of the camel's crossings. A state that has not
        /// repeated by then is assumed to repeat from there, which keeps a seek to any tick quick.
        const MAX_FIRINGS: u64 = 1 << 16;
        let (mut stride, mut firings) = (timer.ticks_after(from.0), 0_u64);
        let mut seen = None;
        while ticks >= stride {
            self.now.advance(stride, rules);
            self.wake(timer);
            (ticks, stride, firings) = (ticks - stride, timer.period, firings + 1);
            match seen {
                Some((state, then)) if state == self.now => ticks %= then - ticks,
                _ if firings == MAX_FIRINGS => ticks %= timer.period,
                _ if firings.is_power_of_two() => seen = Some((self.now, ticks)),
                _ => {}
            }
        }
        self.now.advance(ticks, rules);
    }
}

impl RoomState {
    pub(in crate::playback) fn new(layout: &RoomLayout) -> Self {
        let speaker = layout.scene.speaker.as_ref().map(|it| it.sprite);
        let sprite = |(position, stored): (usize, &RoomSprite)| SpriteState {
            is_speaking: speaker == Some(position),
            start: stored.record,
            now: Sprite::new(stored.record),
            timer: stored.timer,
        };
        Self {
            sprites: layout.sprites.iter().enumerate().map(sprite).collect(),
            bits: MovementBits::default(),
            screen: layout.screen,
        }
    }

    pub(in crate::playback) fn rules(&self, repeat: Repeat) -> Rules {
        Rules {
            screen: self.screen,
            bits: self.bits,
            repeat,
        }
    }

    pub(in crate::playback) fn rewind(&mut self) {
        for sprite in &mut self.sprites {
            sprite.now = Sprite::new(sprite.start);
        }
    }

    pub(in crate::playback) fn advance(&mut self, from: Ticks, ticks: u64, repeat: Repeat) {
        let rules = self.rules(repeat);
        for sprite in &mut self.sprites {
            sprite.advance(from, ticks, rules);
        }
    }

    /// Goes back to `tick`, and reports what differs from the tick after it.
    pub(in crate::playback) fn go_back_to(
        &mut self,
        scene: &Scene,
        tick: u64,
        mut on_event: impl FnMut(ActorIndex, EventKind),
    ) {
        let rules = self.rules(Repeat::Loop);
        for (actor, sprite) in (0..).map(ActorIndex).zip(&mut self.sprites) {
            let later = std::mem::replace(sprite, sprite.earlier(tick, rules)).now;
            if !sprite.is_speaking {
                (sprite.now).report_return_from(later, rules, |kind| on_event(actor, kind));
            }
        }
        self.report_hero(scene, [tick + 1, tick], on_event);
    }

    /// Reports the events of Alfred changing from the first of `ticks` to the second.
    fn report_hero(
        &self,
        scene: &Scene,
        ticks: [u64; 2],
        mut on_event: impl FnMut(ActorIndex, EventKind),
    ) {
        let Some(hero) = &scene.hero else {
            return;
        };
        let (actor, [was, is]) = (
            ActorIndex(self.sprites.len() as u32),
            ticks.map(|it| hero.pose_at(it)),
        );
        if is.animation != was.animation {
            on_event(actor, EventKind::SequenceChanged(is.animation));
        }
        if (is.animation, is.step) != (was.animation, was.step) {
            on_event(actor, EventKind::FrameChanged(is.step));
        }
    }

    pub(in crate::playback) fn had_stopped_by(&self, tick: u64) -> bool {
        let rules = self.rules(Repeat::Loop);
        (self.sprites.iter()).all(|sprite| sprite.earlier(tick, rules).has_stopped())
    }

    /// Returns the ticks until the first sprite's sequence ends. That must be the only sprite.
    pub(in crate::playback) fn ticks_to_end_of_sequence(&self, repeat: Repeat) -> u64 {
        self.sprites[0]
            .now
            .ticks_to_end_of_sequence(self.rules(repeat))
    }

    /// Advances every sprite and reports its events. It goes one tick at a time, to keep the events
    /// of different sprites in order.
    pub(in crate::playback) fn advance_with(
        &mut self,
        scene: &Scene,
        (from, ticks): (Ticks, u64),
        repeat: Repeat,
        mut on_event: impl FnMut(Event),
    ) {
        let rules = self.rules(repeat);
        for tick in (1..=ticks).map(|elapsed| Ticks(from.0 + elapsed)) {
            if self.has_stopped() && !scene.moves_after(tick.0 - 1) {
                return;
            }
            let sprites = (0..).map(ActorIndex).zip(&mut self.sprites);
            for (actor, sprite) in sprites.filter(|(_, sprite)| !sprite.is_speaking) {
                let mut report = |kind| on_event(Event { tick, actor, kind });
                sprite.now.step(rules, &mut report);
                let due = sprite
                    .timer
                    .filter(|timer| timer.ticks_after(tick.0 - 1) == 1);
                if due.is_some_and(|timer| sprite.wake(timer)) {
                    report(EventKind::Woken);
                }
            }
            self.report_hero(scene, [tick.0 - 1, tick.0], |actor, kind| {
                on_event(Event { tick, actor, kind })
            });
        }
    }

    /// Makes a lone sprite start from this sequence.
    pub(in crate::playback) fn start_at(&mut self, sequence: u8) {
        let start = &mut self.sprites[0].start;
        (
            start.sequence,
            start.frame,
            start.tick_counter,
            start.pass_counter,
        ) = (sequence, 0, 0, 0);
    }

    /// Returns, for each sprite, how many ticks show everything that it does.
    pub(in crate::playback) fn loops(&self) -> impl Iterator<Item = u64> {
        self.sprites.iter().map(|sprite| match sprite.timer {
            _ if sprite.is_speaking => 1,
            Some(timer) => timer.period,
            None => Sprite::new(sprite.start).loop_ticks(self.rules(Repeat::Loop)),
        })
    }

    pub(in crate::playback) fn has_stopped(&self) -> bool {
        self.sprites.iter().all(SpriteState::has_stopped)
    }

    pub(in crate::playback) fn edit(&mut self, edit: Edit) -> Result<()> {
        let position = edit.sprite_among(self.sprites.len())?;
        let sprite = &mut self.sprites[position];
        sprite.start.set(edit.field, edit.value)?;
        sprite.now.record.set(edit.field, edit.value)
    }

    /// Returns the screen position of the item's origin.
    pub(in crate::playback) fn origin(&self, layout: &RoomLayout) -> IVec2 {
        match (layout.background, self.sprites.first()) {
            (None, Some(sprite)) => sprite.start.position(),
            _ => IVec2::ZERO,
        }
    }
}
