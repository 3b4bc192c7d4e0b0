//! Assembles an asset within the limits, and checks every reference in it.

use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use super::animation::{Animation, Ensemble, Step};
use super::frame::{Frame, FramePart, Hitbox, ImageSlot, PaletteSlot};
use super::index::{AnimationIndex, FrameIndex};
use super::palette::{Palette, PaletteCycle};
use super::skeleton::Skeleton;
use super::sprite::Stage;
use super::{Asset, Contents, Image, Patch};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::geometry::Rect;
use crate::source::Access;
use crate::time::TickRate;

/// Past this many, further warnings about one item say nothing new.
const MAX_WARNINGS: usize = 32;

/// What a format hydrates into.
///
/// Stored entries may share their data, so a small file can describe a huge item. Formats
/// therefore reserve what they are about to make, in total, before they make any of it.
pub(crate) struct AssetBuilder {
    contents: Contents,
    access: Access,
    reserved_bytes: u64,
    patches: Option<Vec<Patch>>,
}

impl AssetBuilder {
    pub(crate) fn new(rate: TickRate, access: Access, records_patches: bool) -> Self {
        let contents = Contents {
            rate,
            animations: Vec::new(),
            natural_size: None,
            images: Vec::new(),
            palettes: Vec::new(),
            variant_count: 1,
            frames: Vec::new(),
            featured: AnimationIndex(0),
            featured_frame: None,
            skeleton: None,
            ensemble: None,
            stage: None,
            holds_weapons: false,
            is_timeless: OnceLock::new(),
            cycled: OnceLock::new(),
            warnings: Vec::new(),
            patches: Vec::new(),
        };
        Self {
            contents,
            access,
            reserved_bytes: 0,
            patches: records_patches.then(Vec::new),
        }
    }

    /// Counts `count` images of one size against the limits.
    pub(crate) fn reserve_images(
        &mut self,
        what: impl Display,
        count: u64,
        width: u32,
        height: u32,
    ) -> Result<()> {
        /// An image's padding and bookkeeping, and the frame that is usually made of it.
        const OVERHEAD: u64 = 512;
        (self.access.limits).check_sides(&what, width.into(), height.into())?;
        self.reserve(
            what,
            count,
            (u64::from(width) + 8) * u64::from(height) + OVERHEAD,
        )
    }

    pub(crate) fn reserve_palettes(&mut self, count: u64) -> Result<()> {
        self.reserve(format_args!("{count} palettes"), count, Palette::BYTES)
    }

    /// Counts parts, hitboxes, frames, steps and the like, each as the largest of them.
    pub(crate) fn reserve_records(&mut self, what: &str, count: u64) -> Result<()> {
        const _: () = assert!(size_of::<Step>() <= size_of::<FramePart>());
        self.reserve(
            format_args!("{count} {what}"),
            count,
            size_of::<FramePart>() as u64,
        )
    }

    fn reserve(&mut self, what: impl Display, count: u64, bytes_each: u64) -> Result<()> {
        let bytes = count.saturating_mul(bytes_each);
        self.reserved_bytes = self.reserved_bytes.saturating_add(bytes);
        self.access.limits.check_item(what, self.reserved_bytes)?;
        self.access.journal.count_work(bytes);
        Ok(())
    }

    pub(crate) fn add_image(&mut self, image: Image) -> ImageSlot {
        self.contents.images.push(image);
        ImageSlot(self.contents.images.len() as u32 - 1)
    }

    /// Sets how many sets of colours there are, if more than one.
    pub(crate) fn set_variant_count(&mut self, count: u32) {
        self.contents.variant_count = count;
    }

    /// Takes the palette's colours in each variant.
    pub(crate) fn add_palette(
        &mut self,
        variants: impl IntoIterator<Item = PaletteCycle>,
    ) -> PaletteSlot {
        self.contents.palettes.push(variants.into_iter().collect());
        PaletteSlot(self.contents.palettes.len() as u32 - 1)
    }

    /// A frame that is not one of the item's own, for a skeleton. The last part is on top.
    pub(crate) fn picture(parts: Vec<FramePart>) -> Frame {
        Frame::new(parts, Vec::new())
    }

    /// The last part is on top.
    pub(crate) fn add_frame(&mut self, parts: Vec<FramePart>, hitboxes: Vec<Hitbox>) -> FrameIndex {
        self.contents.frames.push(Frame::new(parts, hitboxes));
        FrameIndex(self.contents.frames.len() as u32 - 1)
    }

    /// Adds an image, and a frame that shows all of it with its top-left corner at `corner`.
    pub(crate) fn add_whole_frame(
        &mut self,
        image: Image,
        palette: PaletteSlot,
        corner: glam::IVec2,
    ) -> FrameIndex {
        let placement = super::Placement::new(image.rect()).translated(corner);
        let part = FramePart::solid(self.add_image(image), palette, placement);
        self.add_frame(vec![part], Vec::new())
    }

    pub(crate) fn add_animation(&mut self, animation: Animation) -> AnimationIndex {
        self.contents.animations.push(animation);
        AnimationIndex(self.contents.animations.len() as u32 - 1)
    }

    pub(crate) fn set_featured(&mut self, animation: AnimationIndex) {
        self.contents.featured = animation;
    }

    /// Features the first animation that shows this frame, or else the frame by itself. One that
    /// the item lacks is ignored.
    pub(crate) fn feature_frame(&mut self, frame: FrameIndex) {
        let shows_it = |animation: &Animation| {
            animation
                .steps()
                .iter()
                .any(|step| step.frame() == Some(frame))
        };
        match self.contents.animations.iter().position(shows_it) {
            Some(position) => self.set_featured(AnimationIndex(position as u32)),
            None => {
                self.contents.featured_frame =
                    Some(frame).filter(|frame| frame.get() < self.contents.frames.len())
            }
        }
    }

    pub(crate) fn set_natural_size(&mut self, width: u32, height: u32) {
        self.contents.natural_size = Some(Rect::new(0, 0, width, height));
    }

    pub(crate) fn set_holds_weapons(&mut self) {
        self.contents.holds_weapons = true;
    }

    /// The animations then pose this skeleton; their steps need no frames.
    pub(crate) fn set_skeleton(&mut self, skeleton: Skeleton) {
        self.contents.skeleton = Some(skeleton);
    }

    /// The sprites' records then drive playback, and the animations only describe them: one for
    /// each sequence of a lone sprite, or one without steps for a room.
    pub(crate) fn set_stage(&mut self, stage: Stage) {
        self.contents.stage = Some(stage);
    }

    /// Its members then play together, and the asset's one animation needs no steps.
    pub(crate) fn set_ensemble(&mut self, ensemble: Ensemble) {
        self.contents.ensemble = Some(ensemble);
    }

    pub(crate) fn warn(&mut self, warning: Warning) {
        let warnings = &mut self.contents.warnings;
        if warnings.len() < MAX_WARNINGS && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// `describe` runs only if the patches were asked for.
    pub(crate) fn patch(&mut self, describe: impl FnOnce() -> Patch) {
        if let Some(patches) = &mut self.patches {
            patches.push(describe());
        }
    }

    /// Formats report bad references with their offsets. This last check is what lets playback
    /// and drawing index without fear, should a format miss one.
    pub(crate) fn finish(mut self) -> Result<Asset> {
        if !self.is_sound() {
            return Err(Error::new(
                ErrorKind::Invalid,
                "hydration left a reference that leads nowhere",
            )
            .remedy("this is a fault in retrocel, so please report it"));
        }
        self.contents.patches = self.patches.unwrap_or_default();
        Ok(Asset(Arc::new(self.contents)))
    }

    fn is_sound(&self) -> bool {
        let Contents {
            images,
            palettes,
            frames,
            animations,
            skeleton,
            stage,
            ensemble,
            ..
        } = &self.contents;
        let is_frame = |frame: FrameIndex| frame.get() < frames.len();
        let part_is_sound = |part: &FramePart| {
            let source = part.placement.source();
            let holds = |image: &Image| image.rect().intersection(source) == source;
            let first = part.image.0 as usize;
            let shown = images.get(first..first + usize::from(part.turns.get()));
            (part.palette.0 as usize) < palettes.len()
                && shown.is_some_and(|shown| shown.iter().all(holds))
        };
        let stage_is_sound = |stage: &Stage| {
            stage.background.is_none_or(is_frame)
                && stage
                    .sprites
                    .iter()
                    .all(|sprite| sprite.frames.end as usize <= frames.len())
                && (stage.background.is_some() || stage.sprites.len() == 1)
        };
        let pictures = skeleton.iter().flat_map(|skeleton| &skeleton.pictures);
        let step_counts = animations.iter().map(|animation| animation.steps().len());
        frames
            .iter()
            .chain(pictures)
            .flat_map(|frame| &frame.parts)
            .all(part_is_sound)
            && self.contents.variant_count > 0
            && step_counts
                .clone()
                .all(|count| count <= usize::from(u16::MAX))
            && palettes
                .iter()
                .all(|variants| variants.len() == self.contents.variant_count as usize)
            && ensemble
                .iter()
                .all(|ensemble| is_frame(ensemble.background))
            && animations
                .iter()
                .chain(
                    ensemble
                        .iter()
                        .flat_map(|it| &it.members)
                        .map(|(_, animation)| animation),
                )
                .flat_map(Animation::steps)
                .filter_map(Step::frame)
                .all(is_frame)
            && skeleton.as_ref().is_none_or(|skeleton| {
                skeleton.is_sound(step_counts)
                    && skeleton.picture_frames.iter().copied().all(is_frame)
            })
            && stage.as_ref().is_none_or(stage_is_sound)
    }
}
