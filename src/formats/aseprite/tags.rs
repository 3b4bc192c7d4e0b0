//! Tags, and the order in which they show their frames.

use super::invalid;
use crate::asset::{Animation, AssetBuilder, FrameIndex, StepIndex};
use crate::error::Result;
use crate::time::Ticks;

/// A named range of frames.
pub(super) struct Tag {
    pub name: String,
    pub from: u32,
    /// The last frame, which is included.
    pub to: u32,
    pub direction: Direction,
    /// How many passes the tag makes before it ends, or 0 to loop for ever. There and back is two
    /// passes. Source: aseprite/aseprite, docs/ase-file-specs.md, "Tags Chunk".
    pub repeat: u16,
    /// The tick to which the loop jumps back. Only our own exports set this.
    pub loop_tick: Ticks,
    /// The animation's Disgaea id. Only our own exports set this.
    pub id: Option<u16>,
}

#[derive(Clone, Copy, Default, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Direction {
    #[default]
    Forward,
    Reverse,
    #[serde(rename = "pingpong")]
    PingPong,
    #[serde(rename = "pingpong_reverse")]
    PingPongReverse,
}

impl Tag {
    pub fn forward(from: u32, to: u32) -> Self {
        Self {
            name: String::new(),
            from,
            to,
            direction: Direction::Forward,
            repeat: 0,
            loop_tick: Ticks(0),
            id: None,
        }
    }

    /// Builds the tag's animation. `durations` has an entry for each of the sprite's frames.
    pub fn animation(&self, durations: &[Ticks], builder: &mut AssetBuilder) -> Result<Animation> {
        let (from, to, count) = (self.from, self.to, durations.len());
        if from > to || to as usize >= count {
            return Err(invalid(format_args!(
                "it runs from frame {from} to {to}, and there are {count} frames"
            )));
        }
        let (mut steps, mut start, mut loop_start) = (Vec::new(), 0, None);
        for frame in self.frames()? {
            let end = durations[frame.get()].0 + start;
            // A frame takes several steps if it is too long for one, or the loop starts within it.
            loop {
                let mut stop = end.min(start + u64::from(u16::MAX));
                if start < self.loop_tick.0 {
                    stop = stop.min(self.loop_tick.0);
                } else if self.repeat == 0 {
                    loop_start.get_or_insert(steps.len());
                }
                steps.push((frame, Ticks(stop - start)));
                AssetBuilder::check_timeline_count("steps", steps.len() as u64)?;
                start = stop;
                if start == end {
                    break;
                }
            }
        }
        let loop_start = StepIndex(loop_start.unwrap_or(steps.len()) as u32);
        let animation = builder.timeline(&self.name, &steps, loop_start)?;
        Ok(match self.id {
            Some(id) => animation.with_id(id),
            None => animation,
        })
    }

    /// Returns the frames of all the tag's passes, or of one full cycle if it loops.
    fn frames(&self) -> Result<impl Iterator<Item = FrameIndex>> {
        use Direction::{PingPong, PingPongReverse, Reverse};
        let (from, to, span) = (self.from, self.to, u64::from(self.to - self.from));
        let starts_at_end = matches!(self.direction, Reverse | PingPongReverse);
        // The frame at which a ping-pong turns round shows once, not twice.
        let turns = matches!(self.direction, PingPong | PingPongReverse) && span > 0;
        let period = if turns { 2 * span } else { span + 1 };
        let count = match u64::from(self.repeat) {
            0 => period,
            passes if turns => passes * span + 1,
            passes => passes * period,
        };
        AssetBuilder::check_timeline_count("steps", count)?;
        Ok((0..count).map(move |step| {
            let phase = step % period;
            let along = if phase > span { period - phase } else { phase } as u32;
            FrameIndex(if starts_at_end {
                to - along
            } else {
                from + along
            })
        }))
    }
}
