//! From stored records and the art that goes with them to an [`Asset`].

mod art;
mod painter;
mod skeleton;

pub(super) use art::{Art, Fade, Page, Pages, read_palette};

use std::collections::BTreeMap;

use super::stored::{SkeletonFile, Sprite, SpriteFile};
use crate::asset::{
    Animation, AnimationIndex, Asset, AssetBuilder, FrameIndex, Hitbox, Patch, Step,
};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::castlevania::options::HEADER;
use crate::geometry::Rect;
use crate::message::message;
use crate::options::Options;
use crate::time::TickRate;
use painter::Painter;

/// The DS's clock over the cycles of one screen refresh: 263 lines of 2,130.
const RATE: TickRate = TickRate::new(33_513_982, 263 * 2130).expect("the ratio is in range");

/// Everything that makes up one item.
pub(super) struct Entity<'a> {
    pub sprite: Sprite<'a>,
    /// Where the sprite came from, unless it is linked.
    pub file: Option<&'a SpriteFile>,
    pub art: Art<'a>,
    pub skeleton: Option<SkeletonFile>,
    pub animation_names: BTreeMap<AnimationIndex, &'static str>,
    pub featured_frame: Option<FrameIndex>,
    /// What was guessed in finding these.
    pub warnings: Vec<Warning>,
}

impl Entity<'_> {
    pub(super) fn hydrate(self, options: &Options) -> Result<Asset> {
        let mut builder = options.builder(RATE);
        let file_warnings = self.file.into_iter().flat_map(SpriteFile::warnings);
        for warning in self.warnings.into_iter().chain(file_warnings) {
            builder.warn(warning);
        }
        reserve(&mut builder, &self.sprite)?;
        report_patches(&mut builder, &self.sprite, self.file);
        let mut painter = Painter::new(self.art.adjusted(options)?, &self.sprite, &mut builder);
        add_frames(&mut builder, &self.sprite, &mut painter)?;
        match self.skeleton {
            Some(file) if !file.animations.is_empty() => {
                skeleton::add(&mut builder, &file, &self.sprite, &mut painter)?
            }
            unused => {
                if unused.is_some() {
                    builder.warn(Warning::skipped("the skeleton has no animations"));
                }
                add_animations(&mut builder, &self.sprite, &self.animation_names);
                self.featured_frame
                    .into_iter()
                    .for_each(|frame| builder.feature_frame(frame));
            }
        }
        builder.finish()
    }
}

/// Why a linked sprite has no hydrated bytes to write.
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

fn add_frames(
    builder: &mut AssetBuilder,
    sprite: &Sprite<'_>,
    painter: &mut Painter<'_>,
) -> Result<()> {
    if sprite.frames.is_empty() {
        builder.warn(Warning::skipped("the sprite has no frames"));
    }
    for frame in &sprite.frames {
        let parts = painter.parts(builder, frame, 0)?;
        let hitboxes = frame.hitboxes().map(|([x, y], [width, height])| {
            Hitbox::plain(Rect::new(x.into(), y.into(), width.into(), height.into()))
        });
        builder.add_frame(parts, hitboxes.collect());
    }
    Ok(())
}

fn add_animations(
    builder: &mut AssetBuilder,
    sprite: &Sprite<'_>,
    names: &BTreeMap<AnimationIndex, &str>,
) {
    for (number, animation) in (0..).map(AnimationIndex).zip(&sprite.animations) {
        let mut lacks_a_frame = false;
        let steps = animation.steps().map(|step| {
            let exists = usize::from(step.frame) < sprite.frames.len();
            lacks_a_frame |= !exists;
            Step::new(
                exists.then_some(FrameIndex(step.frame.into())),
                step.delay.max(1),
            )
        });
        let name = names.get(&number).copied().unwrap_or_default();
        builder.add_animation(Animation::new(steps.collect()).with_name(name));
        if lacks_a_frame {
            builder.warn(Warning::skipped(format_args!(
                "animation {number} names a missing frame, for which nothing is drawn"
            )));
        }
    }
}
