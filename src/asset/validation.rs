//! The final check of an asset, after which playback and drawing can index it without failing.
//!
//! Formats report bad references themselves, with their offsets. This check catches faults in a
//! host's own art, and any reference that a format has missed.

use std::fmt::Display;

use super::Contents;
use super::animation::Animation;
use super::content::Content;
use super::frame::{Frame, FramePart};
use super::index::FrameIndex;
use crate::error::{Error, ErrorKind, Result};

/// A player stores its animation and its step in 16 bits each, which sets these two limits.
const MAX_ANIMATIONS: usize = 1 << 16;
const MAX_STEPS: usize = (1 << 16) - 1;

fn ensure(holds: bool, fault: impl Display) -> Result<()> {
    match holds {
        true => Ok(()),
        false => Err(Error::new(ErrorKind::Invalid, fault.to_string())),
    }
}

fn within_limit(what: &str, count: usize, most: usize) -> Result<()> {
    let problem = format_args!("it has {count} {what}, past the limit of {most}");
    match count <= most {
        true => Ok(()),
        false => Err(Error::new(ErrorKind::Limit, problem)),
    }
}

/// Checks each record. An error names the failing record by its number.
fn each<T>(
    what: &str,
    records: impl IntoIterator<Item = T>,
    check: impl Fn(T) -> Result<()>,
) -> Result<()> {
    let mut numbered = records.into_iter().enumerate();
    numbered.try_for_each(|(n, record)| {
        check(record).map_err(|it| it.within(format_args!("{what} {n}")))
    })
}

impl Contents {
    pub(super) fn validate(&self) -> Result<()> {
        let variants = self.variant_count as usize;
        ensure(variants > 0, "it has no set of colours")?;
        each("palette", &self.palettes, |palette| {
            ensure(
                palette.len() == variants,
                "it is missing from some variants",
            )
        })?;
        each("frame", &self.frames, |frame| self.validate_frame(frame))?;
        each("picture", &self.derived_frames, |it| {
            self.validate_frame(it)
        })?;
        within_limit("animations", self.animations.len(), MAX_ANIMATIONS)?;
        each("animation", &self.animations, |it| {
            self.validate_animation(it)
        })?;
        self.validate_content()
    }

    fn validate_content(&self) -> Result<()> {
        match &self.content {
            Content::Sprite | Content::City(_) => Ok(()),
            Content::AfterImages(pictures) => self.validate_each_step(pictures),
            Content::Swing(swing) => {
                self.validate_each_step(&swing.pictures)?;
                self.validate_each_step(&swing.actors)
            }
            Content::Skeleton(skeleton) => {
                let step_counts = self.animations.iter().map(|it| it.steps().len());
                ensure(
                    skeleton.is_valid(step_counts),
                    "its skeleton names a joint or a pose that it lacks",
                )?;
                each("picture", &skeleton.picture_frames, |&it| {
                    self.validate_index(it)
                })?;
                each("picture", &skeleton.pictures, |it| self.validate_frame(it))
            }
            Content::Room(room) => {
                room.background
                    .iter()
                    .try_for_each(|&it| self.validate_index(it))?;
                ensure(
                    room.background.is_some() || room.sprites.len() == 1,
                    "it has no background",
                )?;
                each("sprite", &room.sprites, |sprite| {
                    ensure(
                        sprite.frames.end as usize <= self.frames.len(),
                        "some of its frames are missing",
                    )
                })
            }
            Content::Composite(composite) => {
                self.validate_index(composite.background)?;
                each("layer", &composite.layers, |(_, it)| {
                    self.validate_animation(it)
                })
            }
        }
    }

    fn validate_each_step<T>(&self, by_step: &[Vec<T>]) -> Result<()> {
        let step_counts = self.animations.iter().map(|it| it.steps().len());
        ensure(
            by_step.iter().map(Vec::len).eq(step_counts),
            "some step lacks its picture",
        )
    }

    fn validate_frame(&self, frame: &Frame) -> Result<()> {
        each("part", &frame.parts, |part: &FramePart| {
            let (source, first) = (part.placement.source(), part.image.0 as usize);
            let images = self
                .images
                .get(first..first + usize::from(part.image_count.get()));
            ensure(
                (part.palette.0 as usize) < self.palettes.len(),
                "its palette is missing",
            )?;
            ensure(images.is_some(), "its image is missing")?;
            let mut rects = images.into_iter().flatten().map(|image| image.rect());
            ensure(
                rects.all(|rect| rect.intersection(source) == source),
                "its rectangle leaves its image",
            )
        })
    }

    fn validate_animation(&self, animation: &Animation) -> Result<()> {
        within_limit("steps", animation.steps().len(), MAX_STEPS)?;
        each("step", animation.steps(), |step| {
            step.frame()
                .map_or(Ok(()), |frame| self.validate_index(frame))
        })
    }

    fn validate_index(&self, frame: FrameIndex) -> Result<()> {
        let count = self.frames.len();
        ensure(
            frame.get() < count,
            format_args!("it names frame {frame}, and there are {count}"),
        )
    }
}
