//! A sprite that counts through its sequences and moves: one tick, or any number at once.

use glam::IVec3;

use crate::asset::{AnimationIndex, MovementBits, SpriteRecord, StepIndex};
use crate::geometry::Rect;
use crate::playback::event::{EventKind, Repeat};

/// What a sprite's course depends on, besides its record.
#[derive(Clone, Copy)]
pub(in crate::playback) struct Rules {
    pub screen: Rect,
    pub bits: MovementBits,
    pub repeat: Repeat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::playback) struct Sprite {
    pub record: SpriteRecord,
    /// It has played once, and holds its last picture.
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

    /// The current sequence, unless the sprite stands still for good.
    pub(in crate::playback) fn running(&self) -> Option<usize> {
        self.record
            .current()
            .filter(|_| !self.is_hidden() && !self.ended)
    }

    /// Returns it after the move and the edge test of its next update, which is when the game draws it.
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

    /// One update as the game makes it: move, test the screen's edges, count.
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

    /// Reports the step back from `later` to this.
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

    /// The same as `ticks` steps, in at most a few thousand strides.
    ///
    /// Each stride runs to the end of a sequence. A sprite that ends a lap of its sequences
    /// somewhere else is off the screen within 900 laps; any other repeats within 256, as its
    /// depth comes round.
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

    /// Returns the ticks until its sequence ends, or its pass if that is all there is, or it hides.
    pub(in crate::playback) fn ticks_to_end_of_sequence(&self, rules: Rules) -> u64 {
        let Some(sequence) = self.running() else {
            return 1;
        };
        // An endless sequence loops after each pass, and so does one that only follows itself.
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

    /// The first tick that may do more than move the sprite and advance its counters.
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

    /// The ticks that show all it does: until it hides, if that is soon, or else one lap.
    pub(in crate::playback) fn loop_ticks(&self, rules: Rules) -> u64 {
        /// Long enough to cross the screen at one pixel a tick.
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

/// Advances the chain of counters. Returns the passes that ended, and whether the sequence did.
fn count(record: &mut SpriteRecord, sequence: usize, ticks: u64) -> (u64, bool) {
    let frames = count_up(&mut record.tick_counter, record.delay[sequence], ticks);
    let passes = count_up(&mut record.frame, record.frames[sequence], frames);
    let loops = record.loops[sequence];
    (
        passes,
        loops != SpriteRecord::ENDLESS && count_up(&mut record.pass_counter, loops, passes) > 0,
    )
}

/// Adds `steps` to a counter that wraps at 8 bits and returns to 0 when it *equals* its limit.
/// Returns how often it did.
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

/// The first tick on which moving may hide the sprite.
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
    let sinks = (1..=256)
        .take_while(|_| velocity.z != 0)
        .find(|&ticks| depth_after(ticks) == SpriteRecord::HIDDEN);
    leaves.chain(sinks).min().map_or(u64::MAX, u64::from)
}
