//! The sprites of a room, or one alone, played together.

use glam::IVec2;

use super::event::{Event, Repeat};
use super::sequences::{Rules, Sprite};
use crate::asset::{ActorIndex, Edit, FrameIndex, MovementBits, SpriteRecord, Stage, StagedSprite};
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
}

impl Cast {
    pub(super) fn new(stage: &Stage) -> Self {
        let member = |staged: &StagedSprite| Member {
            start: staged.record,
            now: Sprite::new(staged.record),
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

    pub(super) fn advance(&mut self, ticks: u64, rules: Rules) {
        for member in &mut self.members {
            member.now.advance(ticks, rules);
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
                member
                    .now
                    .step(rules, |kind| on_event(Event { tick, actor, kind }));
            }
        }
    }

    pub(super) fn has_stopped(&self) -> bool {
        self.members
            .iter()
            .all(|member| member.now.running().is_none())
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
