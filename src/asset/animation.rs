//! Animations and their steps. Loops are resolved in advance, so any tick can be found without
//! playing the ticks before it.

use glam::IVec2;

use super::index::{FrameIndex, StepIndex};
use crate::text::printable;
use crate::time::Ticks;

/// A marker on a step that changes the order in which steps play.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mark {
    /// Later jumps come back here, rather than to the first step.
    LoopStart,
    /// After this step, playback jumps back.
    LoopEnd,
    /// After this step, playback jumps back, until the loop is [released](crate::Player::release).
    Wait,
}

/// One entry of an animation, which says what shows and for how many ticks.
#[doc(alias = "Keyframe")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    frame: Option<FrameIndex>,
    offset: IVec2,
    pub(crate) ticks: u16,
    mark: Option<Mark>,
    /// Whether the hitboxes of the step's frame apply.
    pub(crate) has_hitboxes: bool,
    /// The total ticks of all earlier steps.
    pub(crate) start: u64,
    /// The index of the first step, from this one onwards, after which playback jumps back.
    pub(crate) jump_at: u32,
    /// The index of the step that a jump from here goes to. Playback only reaches a step by passing
    /// through every step from that one onwards, so the target does not depend on history.
    pub(crate) loop_start: u32,
}

impl Step {
    /// Creates a step. A step of 0 ticks never shows, but its mark still takes effect.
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

    /// Returns the frame that the step shows, or `None` if it shows nothing or poses a skeleton.
    pub fn frame(&self) -> Option<FrameIndex> {
        self.frame
    }

    /// Returns how long the step shows. A step of 0 ticks is never seen.
    pub fn duration(&self) -> Ticks {
        Ticks(self.ticks.into())
    }

    /// Returns the offset at which the step draws its frame.
    pub fn offset(&self) -> IVec2 {
        self.offset
    }

    /// Returns the step's effect on the order of playback, if it has one.
    pub fn mark(&self) -> Option<Mark> {
        self.mark
    }

    #[inline]
    pub(crate) fn end(&self) -> u64 {
        self.start + u64::from(self.ticks)
    }
}

/// A list of steps. After the last step, playback jumps back as it does at a [`Mark::LoopEnd`].
#[doc(alias = "Clip", alias = "AnimationClip")]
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

    /// Returns the animation's name, such as "walk left". It is empty if no name is known.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the number by which the game refers to the animation, if the game does not use its
    /// index.
    pub fn id(&self) -> Option<u16> {
        self.id
    }

    /// Returns the steps in stored order, including those of 0 ticks.
    #[inline]
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Returns the ticks from the animation's start until it first jumps back. That covers any
    /// lead-in and one pass of the loop.
    pub fn duration(&self) -> Ticks {
        Ticks(self.first_jump().map_or(0, Step::end))
    }

    /// Returns the step to which the animation first jumps back.
    pub fn loop_start(&self) -> StepIndex {
        StepIndex(self.first_jump().map_or(0, |step| step.loop_start))
    }

    /// Returns the steps up to the first jump. Later steps show only after a waiting loop is
    /// released.
    pub(crate) fn first_pass(&self) -> &[Step] {
        let end = self.steps.first().map_or(0, |step| step.jump_at + 1);
        &self.steps[..end as usize]
    }

    fn first_jump(&self) -> Option<&Step> {
        self.steps.get(self.steps.first()?.jump_at as usize)
    }

    /// Returns the index of the step that contains `time`, counting every step once in stored
    /// order. `time` must be at or after the start of step `from`, and before the end of the last
    /// step.
    #[inline]
    pub(crate) fn step_holding(&self, time: u64, from: usize) -> usize {
        match self.steps.get(from..from + 2) {
            Some([this, next]) if time < next.end() => from + usize::from(time >= this.end()),
            _ => self.steps.partition_point(|step| step.end() <= time),
        }
    }
}
