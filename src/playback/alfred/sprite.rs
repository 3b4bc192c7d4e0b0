//! Advances a sprite's counters and movement, by one tick or by any number of ticks at once.

use glam::IVec3;

use crate::asset::{AnimationIndex, MovementBits, SpriteRecord, StepIndex};
use crate::geometry::Rect;
use crate::playback::event::{EventKind, Repeat};

/// The settings that a sprite's updates depend on, besides its record.
#[derive(Clone, Copy)]
pub(in crate::playback) struct Rules {
    pub screen: Rect,
    pub bits: MovementBits,
    pub repeat: Repeat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::playback) struct Sprite {
    pub record: SpriteRecord,
    /// Whether the sprite has played once, and now holds its last picture.
    pub ended: bool,
}

impl Sprite {
    pub(in crate::playback) fn new(record: SpriteRecord) -> Self {
        Self {
            record,
            ended: false,
        }
    }

    pub(in crate::playback) fn is_hidden(&self) -> bool {
        self.record.z == SpriteRecord::HIDDEN
    }

    /// Returns the current sequence, or `None` if the sprite is hidden, has ended or has no valid
    /// sequence.
    pub(in crate::playback) fn running(&self) -> Option<usize> {
        self.record
            .current()
            .filter(|_| !self.is_hidden() && !self.ended)
    }

    /// Returns the sprite after the move and the edge test of its next update. The game draws it at
    /// that point.
    pub(in crate::playback) fn moved(mut self, rules: Rules) -> Self {
        if let Some(sequence) = self.running() {
            let word = self.record.movement[sequence];
            shift(&mut self.record, word.velocity(rules.bits), 1);
            if word.0 != 0 && !is_on_screen(&self.record, rules.screen) {
                self.record.z = SpriteRecord::HIDDEN;
            }
        }
        self
    }

    /// Makes one update as the game does: it moves the sprite, tests the screen's edges, and
    /// advances the counters.
    pub(in crate::playback) fn step(&mut self, rules: Rules, mut report: impl FnMut(EventKind)) {
        let Some(sequence) = self.running() else {
            return;
        };
        let before = self.record;
        *self = self.moved(rules);
        let record = &mut self.record;
        let (passes, sequence_ends) = count(record, sequence, 1);
        if passes > 0 && record.once != 0 {
            record.z = SpriteRecord::HIDDEN;
        }
        if sequence_ends {
            record.sequence = (record.sequence + 1) % record.sequences;
        }
        let endless = record.loops[sequence] == SpriteRecord::ENDLESS;
        let goes_round = (sequence_ends && record.sequence == 0) || (endless && passes > 0);
        let after = *record;

        if self.is_hidden() {
            return report(EventKind::Hidden);
        }
        if goes_round && rules.repeat == Repeat::Once {
            *self = Self {
                record: before,
                ended: true,
            };
            return report(EventKind::Ended);
        }
        if after.sequence != before.sequence {
            report(EventKind::SequenceChanged(AnimationIndex(
                after.sequence.into(),
            )));
        } else if passes > 0 {
            report(EventKind::Looped);
        }
        if (after.sequence, after.frame) != (before.sequence, before.frame) {
            report(EventKind::FrameChanged(StepIndex(after.frame.into())));
        }
    }

    /// Reports the events of going back one tick, from `later` to this state.
    pub(in crate::playback) fn report_return_from(
        mut self,
        later: Self,
        rules: Rules,
        mut report: impl FnMut(EventKind),
    ) {
        let (record, was) = (self.record, later.record);
        match (self.is_hidden(), later.is_hidden()) {
            (true, true) => return,
            (true, false) => return report(EventKind::Hidden),
            (false, true) => report(EventKind::Woken),
            (false, false) => {}
        }
        if record.sequence != was.sequence {
            report(EventKind::SequenceChanged(AnimationIndex(
                record.sequence.into(),
            )));
        } else if !later.ended {
            self.step(rules, |kind| {
                if kind == EventKind::Looped {
                    report(kind);
                }
            });
        }
        if (record.sequence, record.frame) != (was.sequence, was.frame) {
            report(EventKind::FrameChanged(StepIndex(record.frame.into())));
        }
    }

    /// Has the same effect as `ticks` calls of [`Sprite::step`], but takes at most a few thousand
    /// iterations.
    ///
    /// Each iteration runs to the end of a sequence. A lap is one run through all the sequences. A
    /// sprite that ends a lap at a new position leaves the screen within 900 laps. Any other sprite
    /// repeats its state within 256 laps, when its depth wraps around.
    pub(in crate::playback) fn advance(&mut self, mut ticks: u64, rules: Rules) {
        let mut first_lap = None;
        while ticks > 0 && self.running().is_some() {
            self.step(rules, |_| {});
            ticks -= 1;
            let record = self.record;
            if [
                record.sequence,
                record.frame,
                record.tick_counter,
                record.pass_counter,
            ] == [0; 4]
            {
                match first_lap {
                    None => first_lap = Some((record, ticks)),
                    Some((seen, then)) if seen == record => ticks %= then - ticks,
                    Some(_) => {}
                }
            }
            if let Some(sequence) = self.running().filter(|_| ticks > 0) {
                let quiet = self
                    .ticks_to_next_change(sequence, rules)
                    .saturating_sub(1)
                    .min(ticks);
                shift(
                    &mut self.record,
                    record.movement[sequence].velocity(rules.bits),
                    quiet,
                );
                count(&mut self.record, sequence, quiet);
                ticks -= quiet;
            }
        }
    }

    /// Returns the ticks until the sprite hides or its sequence ends. For an endless or only
    /// sequence, the end of a pass counts instead.
    pub(in crate::playback) fn ticks_to_end_of_sequence(&self, rules: Rules) -> u64 {
        let Some(sequence) = self.running() else {
            return 1;
        };
        // A sprite's only sequence follows itself, so it loops after each pass like an endless one.
        let mut sprite = *self;
        if sprite.record.sequences == 1 {
            sprite.record.loops[sequence] = SpriteRecord::ENDLESS;
        }
        let once = Rules {
            repeat: Repeat::Once,
            ..rules
        };
        sprite.ticks_to_next_change(sequence, once)
    }

    /// Returns the ticks until the first update that may do more than move the sprite and advance
    /// its counters.
    fn ticks_to_next_change(&self, sequence: usize, rules: Rules) -> u64 {
        let record = &self.record;
        let (delay, frames, loops) = (
            record.delay[sequence],
            record.frames[sequence],
            record.loops[sequence],
        );
        let pass_end = until_match(record.tick_counter, delay)
            + (until_match(record.frame, frames) - 1) * period(delay);
        let endless = loops == SpriteRecord::ENDLESS;
        let counted = if record.once != 0 || (endless && rules.repeat == Repeat::Once) {
            pass_end
        } else if endless {
            u64::MAX
        } else {
            pass_end
                + (until_match(record.pass_counter, loops) - 1) * period(frames) * period(delay)
        };
        let word = record.movement[sequence];
        if word.0 == 0 {
            return counted;
        }
        counted.min(ticks_to_hiding(
            record,
            word.velocity(rules.bits),
            rules.screen,
        ))
    }

    /// Returns how many ticks show everything that the sprite does. That is the time until it
    /// hides, if it does so soon, or else one run through its sequences.
    pub(in crate::playback) fn loop_ticks(&self, rules: Rules) -> u64 {
        /// Enough ticks to cross the screen at one pixel a tick.
        const CROSSING: u64 = 1024;
        let Some(current) = self.running() else {
            return 1;
        };
        let record = &self.record;
        let in_use = usize::from(record.sequences);
        let mut lap = 0;
        for sequence in (current..in_use).chain(0..current) {
            let pass = period(record.frames[sequence]) * period(record.delay[sequence]);
            match record.loops[sequence] {
                SpriteRecord::ENDLESS => {
                    lap += pass;
                    break;
                }
                // A lone sequence follows itself, so one pass of it is the whole loop.
                _ if in_use == 1 => lap += pass,
                loops => lap += pass * period(loops),
            }
        }
        let mut future = *self;
        let hides = |_: &u64| {
            future.step(rules, |_| {});
            future.is_hidden()
        };
        (1..=CROSSING).find(hides).unwrap_or(lap)
    }
}

fn shift(record: &mut SpriteRecord, velocity: IVec3, ticks: u64) {
    // Every field wraps, so only the low bits of `ticks` matter.
    let moved = velocity * i32::from(ticks as u16);
    record.x = record.x.wrapping_add(moved.x as i16);
    record.y = record.y.wrapping_add(moved.y as i16);
    record.z = record.z.wrapping_add(moved.z as u8);
}

/// Advances the tick, frame and pass counters. Returns the number of passes that ended, and whether
/// the sequence ended.
fn count(record: &mut SpriteRecord, sequence: usize, ticks: u64) -> (u64, bool) {
    let frames = count_up(&mut record.tick_counter, record.delay[sequence], ticks);
    let passes = count_up(&mut record.frame, record.frames[sequence], frames);
    let loops = record.loops[sequence];
    (
        passes,
        loops != SpriteRecord::ENDLESS && count_up(&mut record.pass_counter, loops, passes) > 0,
    )
}

/// Adds `steps` to a counter that wraps at 8 bits and resets to 0 when it *equals* its limit.
/// Returns the number of resets.
fn count_up(counter: &mut u8, limit: u8, steps: u64) -> u64 {
    let Some(beyond) = steps.checked_sub(until_match(*counter, limit)) else {
        *counter = counter.wrapping_add(steps as u8);
        return 0;
    };
    *counter = (beyond % period(limit)) as u8;
    1 + beyond / period(limit)
}

fn until_match(counter: u8, limit: u8) -> u64 {
    u64::from(limit.wrapping_sub(counter).wrapping_sub(1)) + 1
}

fn period(limit: u8) -> u64 {
    until_match(0, limit)
}

fn is_on_screen(record: &SpriteRecord, screen: Rect) -> bool {
    let rect = record.rect();
    rect.min().cmplt(screen.max()).all() && rect.max().cmpgt(screen.min()).all()
}

/// Returns the ticks until the first update on which moving may hide the sprite.
fn ticks_to_hiding(record: &SpriteRecord, velocity: IVec3, screen: Rect) -> u64 {
    if !is_on_screen(record, screen) {
        return 1;
    }
    let rect = record.rect();
    let leaves = (0..2).filter(|&axis| velocity[axis] != 0).map(|axis| {
        let gap = match velocity[axis] {
            1.. => screen.max()[axis] - rect.min()[axis],
            _ => rect.max()[axis] - screen.min()[axis],
        };
        gap.unsigned_abs().div_ceil(velocity[axis].unsigned_abs())
    });
    let depth_after = |ticks: u32| record.z.wrapping_add((velocity.z * ticks as i32) as u8);
    let reaches_hidden_depth = (1..=256)
        .take_while(|_| velocity.z != 0)
        .find(|&ticks| depth_after(ticks) == SpriteRecord::HIDDEN);
    leaves
        .chain(reaches_hidden_depth)
        .min()
        .map_or(u64::MAX, u64::from)
}
