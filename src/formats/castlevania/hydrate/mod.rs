//! Builds an [`Asset`] from stored records and the art that goes with them.

mod animations;
mod art;
mod parts;
mod skeleton;
mod swing;
mod trails;

pub(super) use art::{Art, Fade, Page, Pages, read_palette};
pub(super) use swing::{Movement, Pose, SwingPlan};

use std::collections::BTreeMap;

use super::stored::{Frame, SkeletonFile, Sprite, SpriteFile};
use crate::asset::{AnimationIndex, Asset, AssetBuilder, FrameIndex, Hitbox, Origin, Patch};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::castlevania::options::HEADER;
use crate::geometry::Rect;
use crate::message::message;
use crate::options::Options;
use crate::time::TickRate;
use parts::PartBuilder;

/// The DS's clock rate divided by the cycles in one screen refresh: 263 lines of 2,130 cycles.
const RATE: TickRate = TickRate::new(33_513_982, 263 * 2130).expect("the ratio is in range");

/// Everything that makes up one item.
pub(super) struct Entity<'a> {
    pub sprite: Sprite<'a>,
    /// The file that the sprite came from, or `None` if it is linked into the program.
    pub file: Option<&'a SpriteFile>,
    pub origin: Option<Origin>,
    pub art: Art<'a>,
    pub skeleton: Option<SkeletonFile>,
    pub animation_names: BTreeMap<AnimationIndex, String>,
    pub has_after_images: bool,
    pub is_armed: bool,
    pub featured_frame: Option<FrameIndex>,
    /// Warnings about what was guessed or skipped while finding the pieces.
    pub warnings: Vec<Warning>,
}

impl<'a> Entity<'a> {
    /// Adds the entity's warnings and patches to `builder`, and returns a builder for its parts.
    fn prepare(
        &mut self,
        builder: &mut AssetBuilder,
        options: &Options,
    ) -> Result<PartBuilder<'a>> {
        let file_warnings = self.file.into_iter().flat_map(SpriteFile::warnings);
        for warning in self.warnings.drain(..).chain(file_warnings) {
            builder.warn(warning);
        }
        let skeleton = (self.skeleton.as_ref()).map(|file| Origin::new("skeleton", &file.name));
        for origin in self.origin.take().into_iter().chain(skeleton) {
            builder.read_from(origin);
        }
        if self.sprite.frames.is_empty() {
            builder.warn(Warning::skipped("the sprite has no frames"));
        }
        if self.is_armed {
            builder.set_holds_weapons();
        }
        reserve(builder, &self.sprite)?;
        if let Some(warning) = self.sprite.stray_palette_byte() {
            builder.warn(warning);
        }
        report_patches(builder, &self.sprite, self.file);
        let art = std::mem::take(&mut self.art).adjusted(options)?;
        Ok(PartBuilder::new(art, &self.sprite, builder))
    }

    pub(super) fn hydrate(mut self, options: &Options) -> Result<Asset> {
        let mut builder = options.builder(RATE);
        let mut part_builder = self.prepare(&mut builder, options)?;
        builder.store(self.sprite.stored_records());
        let mut frames = Vec::new();
        for frame in &self.sprite.frames {
            let parts = part_builder.parts(&mut builder, frame, 0)?;
            let drawn = trails::remove_overlaps(&mut builder, &parts)?;
            builder.add_frame(drawn, hitboxes(frame).collect());
            frames.extend(self.has_after_images.then_some(parts));
        }
        match self.skeleton {
            Some(file) if !file.animations.is_empty() => {
                skeleton::add(&mut builder, &file, &self.sprite, &mut part_builder)?
            }
            unused => {
                if unused.is_some() {
                    builder.warn(Warning::skipped("the skeleton has no animations"));
                }
                let animations =
                    animations::read(&mut builder, &self.sprite, &self.animation_names);
                if self.has_after_images {
                    animations::add_after_images(&mut builder, &animations, &frames)?;
                }
                animations
                    .into_iter()
                    .for_each(|it| _ = builder.add_animation(it));
                self.featured_frame
                    .into_iter()
                    .for_each(|frame| builder.feature_frame(frame));
            }
        }
        builder.finish()
    }
}

/// Returns the error for asking for a linked sprite's hydrated bytes, which do not exist.
pub(super) fn already_linked() -> Error {
    Error::new(
        ErrorKind::Unsupported,
        "this sprite is linked into the program, so the game patches nothing in it",
    )
    .remedy("choose one that has a file")
}

fn reserve(builder: &mut AssetBuilder, sprite: &Sprite<'_>) -> Result<()> {
    let records = sprite.runs().map(|run| u64::from(run.pointer.count)).sum();
    builder.reserve_records("parts, hitboxes, frames and steps", records)
}

fn report_patches(builder: &mut AssetBuilder, sprite: &Sprite<'_>, file: Option<&SpriteFile>) {
    for run in sprite.runs() {
        builder.patch(|| {
            let pointer = run.pointer;
            let target = match run.target {
                Some(at) => format!(
                    "{} of the {} at {at:#x}",
                    pointer.count,
                    pointer.list.name()
                ),
                None => "nothing".to_owned(),
            };
            Patch::new(pointer, pointer.offset, pointer.stored.into(), target)
        });
    }
    if let Some(footer) = file.map(SpriteFile::footer_offset) {
        builder.patch(|| {
            let address = format_args!(" is the load address + {footer:#x})");
            let target = message!("the mini-header (", HEADER, address);
            Patch::new(
                "footer",
                SpriteFile::FOOTER_FIELD as u64,
                footer.into(),
                target,
            )
        });
    }
}

fn hitboxes(frame: &Frame<'_>) -> impl Iterator<Item = Hitbox> {
    frame.hitboxes().map(|([x, y], [width, height])| {
        Hitbox::plain(Rect::new(x.into(), y.into(), width.into(), height.into()))
    })
}
