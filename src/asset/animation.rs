//! Steps in time, with their loops worked out so that any tick is found without walking to it.

use glam::IVec2;

use super::index::{FrameIndex, StepIndex};
use crate::text::printable;
use crate::time::Ticks;

/// What a step does to the order of play.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mark {
    /// Later jumps come back here, rather than to the first step.
    LoopStart,
    /// After this step, play jumps back.
    LoopEnd,
    /// After this step, play jumps back until it is [released](crate::Player::release).
    Wait,
}

/// One frame of an animation, and how long it shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    frame: Option<FrameIndex>,
    offset: IVec2,
    pub(crate) ticks: u16,
    mark: Option<Mark>,
    /// Whether the hitboxes of its frame apply.
    pub(crate) has_hitboxes: bool,
    /// The ticks of all earlier steps.
    pub(crate) start: u64,
    /// The first step from here on after which play jumps back.
    pub(crate) jump_at: u32,
    /// Where a jump from here goes. Play only ever reaches a step through all the steps from that
    /// one on, so this depends on the position alone.
    pub(crate) loop_start: u32,
}

impl Step {
    /// A step of 0 ticks never shows, but its mark acts.
    pub(crate) fn new(frame: Option<FrameIndex>, ticks: u16) -> Self {
        Self {
            frame,
            offset: IVec2::ZERO,
            ticks,
            mark: None,
            has_hitboxes: true,
            start: 0,
            jump_at: 0,
            loop_start: 0,
        }
    }

    pub(crate) fn with_offset(self, offset: IVec2) -> Self {
        Self { offset, ..self }
    }

    pub(crate) fn with_mark(self, mark: Option<Mark>) -> Self {
        Self { mark, ..self }
    }

    /// The frame it shows. `None` if it shows nothing, or is a key of a skeleton.
    pub fn frame(&self) -> Option<FrameIndex> {
        self.frame
    }

    /// How long it shows. A step of 0 ticks is never seen.
    pub fn duration(&self) -> Ticks {
        Ticks(self.ticks.into())
    }

    /// How far it shifts its frame.
    pub fn offset(&self) -> IVec2 {
        self.offset
    }

    /// What it does to the order of play.
    pub fn mark(&self) -> Option<Mark> {
        self.mark
    }

    #[inline]
    pub(crate) fn end(&self) -> u64 {
        self.start + u64::from(self.ticks)
    }
}

/// A list of steps. Running off the last one jumps back, as a [`Mark::LoopEnd`] does.
#[derive(Clone, Debug)]
pub struct Animation {
    name: String,
    id: Option<u16>,
    steps: Box<[Step]>,
}

impl Animation {
    pub(crate) fn new(mut steps: Vec<Step>) -> Self {
        let (mut start, mut loop_start) = (0, 0);
        for (position, step) in (0..).zip(&mut steps) {
            if step.mark == Some(Mark::LoopStart) {
                loop_start = position;
            }
            (step.start, step.loop_start) = (start, loop_start);
            start = step.end();
        }
        let mut jump_at = steps.len().saturating_sub(1);
        for (position, step) in steps.iter_mut().enumerate().rev() {
            if matches!(step.mark, Some(Mark::LoopEnd | Mark::Wait)) {
                jump_at = position;
            }
            step.jump_at = jump_at as u32;
        }
        Self {
            name: String::new(),
            id: None,
            steps: steps.into(),
        }
    }

    pub(crate) fn with_name(self, name: &str) -> Self {
        Self {
            name: printable(name),
            ..self
        }
    }

    pub(crate) fn with_id(self, id: u16) -> Self {
        Self {
            id: Some(id),
            ..self
        }
    }

    /// What it shows, such as "walk left"; empty where that is not known.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number by which the game asks for it, where that is not its position.
    pub fn id(&self) -> Option<u16> {
        self.id
    }

    /// Its steps in stored order, those of 0 ticks included.
    #[inline]
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The ticks from its start until it first jumps back: any lead-in, and one pass of its loop.
    pub fn duration(&self) -> Ticks {
        Ticks(self.first_jump().map_or(0, Step::end))
    }

    /// The step to which that first jump goes.
    pub fn loop_start(&self) -> StepIndex {
        StepIndex(self.first_jump().map_or(0, |step| step.loop_start))
    }

    /// Returns the steps up to that first jump. Later ones show only once a waiting loop is released.
    pub(crate) fn first_pass(&self) -> &[Step] {
        let end = self.steps.first().map_or(0, |step| step.jump_at + 1);
        &self.steps[..end as usize]
    }

    fn first_jump(&self) -> Option<&Step> {
        self.steps.get(self.steps.first()?.jump_at as usize)
    }

    /// The position of the step that holds `time`, counting every step once in stored order.
    /// `time` must lie at or after the start of step `from`, and before the end of the last.
    #[inline]
    pub(crate) fn step_holding(&self, time: u64, from: usize) -> usize {
        match self.steps.get(from..from + 2) {
            Some([this, next]) if time < next.end() => from + usize::from(time >= this.end()),
            _ => self.steps.partition_point(|step| step.end() <= time),
        }
    }
}
