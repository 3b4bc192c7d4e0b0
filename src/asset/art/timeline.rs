//! Makes an animation of timed frames and a loop start.

use crate::asset::{Animation, AssetBuilder, FrameIndex, Mark, Step, StepIndex};
use crate::error::{Error, ErrorKind, Result};
use crate::time::Ticks;

impl AssetBuilder {
    /// Checks that a count of animations, steps or a step's ticks fits the 16 bits in which a
    /// player stores it.
    pub(crate) fn check_timeline_count(what: &str, count: u64) -> Result<u16> {
        u16::try_from(count).map_err(|_| {
            let problem = format_args!("{count} {what} are past the limit of {}", u16::MAX);
            Error::new(ErrorKind::Limit, problem)
        })
    }

    /// Builds an animation and counts it against the limits. If `loop_start` equals the number of
    /// steps, the animation loops on an extra step of no ticks, which holds the last picture.
    pub(crate) fn timeline(
        &mut self,
        name: &str,
        steps: &[(FrameIndex, Ticks)],
        loop_start: StepIndex,
    ) -> Result<Animation> {
        if loop_start.get() > steps.len() {
            let count = steps.len();
            let problem = format_args!("its loop starts at step {loop_start} of {count}");
            return Err(Error::new(ErrorKind::Argument, problem));
        }
        let hold = steps.last().filter(|_| loop_start.get() == steps.len());
        let hold = hold.map(|&(frame, _)| (frame, Ticks(0)));
        let count = steps.len() as u64 + u64::from(hold.is_some());
        Self::check_timeline_count("steps", count)?;
        let step = |(number, (frame, ticks)): (usize, (FrameIndex, Ticks))| {
            let ticks = Self::check_timeline_count("ticks", ticks.0)
                .map_err(|error| error.within(format_args!("step {number}")))?;
            let starts_loop = number > 0 && number == loop_start.get();
            Ok(Step::new(Some(frame), ticks).with_mark(starts_loop.then_some(Mark::LoopStart)))
        };
        let steps = steps.iter().copied().chain(hold).enumerate().map(step);
        let steps = steps.collect::<Result<_>>()?;
        let name_records = name.len().div_ceil(size_of::<Step>()) as u64;
        self.reserve_records("steps", 1 + count + name_records)?;
        Ok(Animation::new(steps).with_name(name))
    }
}
