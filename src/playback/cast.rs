//! The sprites of a room, or one alone, played together.

use glam::IVec2;

use super::event::{Event, EventKind, Repeat};
use super::sequences::{Rules, Sprite};
use crate::asset::{
    ActorIndex, Edit, FrameIndex, MovementBits, SpriteRecord, Stage, StagedSprite, Waking,
};
use crate::error::{Error, ErrorKind, Result};
use crate::time::Ticks;

#[derive(Clone, Debug)]
pub(super) struct Cast {
    pub members: Vec<Member>,
    pub bits: MovementBits,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    /// The record at tick 0, with every edit made so far.
    pub start: SpriteRecord,
    pub now: Sprite,
    pub waking: Option<Waking>,
}

impl Member {
    /// The asset's frame that its counters point to, hidden or not.
    pub(super) fn frame(&self, staged: &StagedSprite) -> Option<FrameIndex> {
        let record = &self.now.record;
        let sequence = record
            .current()
            .filter(|&sequence| record.frame < record.frames[sequence])?;
        let frame = staged.frames.start + record.frames_before(sequence) + u32::from(record.frame);
        staged.frames.contains(&frame).then_some(FrameIndex(frame))
    }

    /// Returns whether it was hidden until now. Its counters carry over.
    fn wake(&mut self, waking: Waking) -> bool {
        let was_hidden = self.now.is_hidden();
        if !self.now.ended && (was_hidden || waking.x.is_some()) {
            (self.now.record.x, self.now.record.z) = (waking.x.unwrap_or(self.start.x), waking.z);
        }
        was_hidden
    }

    /// Strides from one firing to the next until the state repeats, and then skips whole rounds.
    fn advance_and_wake(&mut self, waking: Waking, from: Ticks, mut ticks: u64, rules: Rules) {
        /// Six weeks of the camel's crossings. A record whose state has not repeated by then is
        /// taken to repeat from there, which keeps a seek to any tick quick.
        const MOST_FIRINGS: u64 = 1 << 16;
        let (mut stride, mut firings) = (waking.ticks_after(from.0), 0_u64);
        let mut seen = None;
        while ticks >= stride {
            self.now.advance(stride, rules);
            self.wake(waking);
            (ticks, stride, firings) = (ticks - stride, waking.period, firings + 1);
            match seen {
                Some((state, then)) if state == self.now => ticks %= then - ticks,
                _ if firings == MOST_FIRINGS => ticks %= waking.period,
                _ if firings.is_power_of_two() => seen = Some((self.now, ticks)),
                _ => {}
            }
        }
        self.now.advance(ticks, rules);
    }
}

impl Cast {
    pub(super) fn new(stage: &Stage) -> Self {
        let member = |staged: &StagedSprite| Member {
            start: staged.record,
            now: Sprite::new(staged.record),
            waking: staged.waking,
        };
        Self {
            members: stage.sprites.iter().map(member).collect(),
            bits: MovementBits::default(),
        }
    }

    pub(super) fn rules(&self, stage: &Stage, repeat: Repeat) -> Rules {
        Rules {
            screen: stage.screen,
            bits: self.bits,
            repeat,
        }
    }

    pub(super) fn rewind(&mut self) {
        for member in &mut self.members {
            member.now = Sprite::new(member.start);
        }
    }

    pub(super) fn advance(&mut self, from: Ticks, ticks: u64, rules: Rules) {
        for member in &mut self.members {
            match member.waking {
                None => member.now.advance(ticks, rules),
                Some(waking) => member.advance_and_wake(waking, from, ticks, rules),
            }
        }
    }

    /// Goes tick by tick, which keeps the events of different sprites in order.
    pub(super) fn advance_with(
        &mut self,
        from: Ticks,
        ticks: u64,
        rules: Rules,
        mut on_event: impl FnMut(Event),
    ) {
        for tick in (1..=ticks).map(|elapsed| Ticks(from.0 + elapsed)) {
            if self.has_stopped() {
                return;
            }
            for (actor, member) in (0..).map(ActorIndex).zip(&mut self.members) {
                let mut report = |kind| on_event(Event { tick, actor, kind });
                member.now.step(rules, &mut report);
                let due = member
                    .waking
                    .filter(|waking| waking.ticks_after(tick.0 - 1) == 1);
                if due.is_some_and(|waking| member.wake(waking)) {
                    report(EventKind::Woken);
                }
            }
        }
    }

    pub(super) fn has_stopped(&self) -> bool {
        self.members.iter().all(|member| {
            member.now.ended || member.now.running().is_none() && member.waking.is_none()
        })
    }

    pub(super) fn edit(&mut self, edit: Edit) -> Result<()> {
        let count = self.members.len();
        let Some(actor) = edit.actor.or((count <= 1).then_some(ActorIndex(0))) else {
            return Err(Error::new(
                ErrorKind::Argument,
                format_args!("this room has {count} sprites"),
            )
            .remedy(format_args!("say which, as in {}", edit.of(0))));
        };
        let member = self
            .members
            .get_mut(actor.get())
            .ok_or_else(|| Error::no_such("sprite", actor, count))?;
        member.start.set(edit.field, edit.value)?;
        member.now.record.set(edit.field, edit.value)
    }

    /// The screen position of the item's origin.
    pub(super) fn origin(&self, stage: &Stage) -> IVec2 {
        match (stage.background, self.members.first()) {
            (None, Some(member)) => member.start.position(),
            _ => IVec2::ZERO,
        }
    }

    /// The positions of the visible members, farthest first, and in stored order at one depth.
    pub(super) fn paint_order(&self) -> impl Iterator<Item = usize> {
        // Picking the next each time sorts a handful of sprites without allocating.
        let ranks = self
            .members
            .iter()
            .enumerate()
            .filter(|(_, member)| !member.now.is_hidden());
        let ranks = ranks.map(|(position, member)| (!member.now.record.z, position));
        let first = ranks.clone().min();
        std::iter::successors(first, move |last| {
            ranks.clone().filter(|rank| rank > last).min()
        })
        .map(|(_, position)| position)
    }
}
