//! Assembles an asset within the limits, and checks every reference in it.

use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use super::animation::{Animation, Step};
use super::content::Content;
use super::frame::{DerivedFrame, Frame, FramePart, Hitbox, ImageSlot, PaletteSlot};
use super::index::{AnimationIndex, FrameIndex};
use super::palette::{Palette, PaletteCycle};
use super::{
    Asset, Attachment, ColorTable, Contents, Image, MAX_RECORDS, Origin, Patch, StoredRecord,
};
use crate::error::{Result, Warning};
use crate::geometry::Rect;
use crate::source::Access;
use crate::time::TickRate;

/// The most warnings that are kept for one item. Further ones would add nothing new.
const MAX_WARNINGS: usize = 32;

/// The builder that a format fills in as it hydrates an item.
///
/// Stored entries may share their data, so a small file can describe a huge item. Formats therefore
/// reserve the total size of what they are about to make before they make any of it.
#[derive(Clone)]
pub(crate) struct AssetBuilder {
    contents: Contents,
    access: Access,
    reserved_bytes: u64,
    patches: Option<Vec<Patch>>,
    keeps_records: bool,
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
            color_table: ColorTable::FirstPalette,
            frames: Vec::new(),
            derived_frames: Vec::new(),
            derived_images: Vec::new(),
            featured: AnimationIndex(0),
            featured_frame: None,
            content: Content::Sprite,
            holds_weapons: false,
            item: None,
            timing: OnceLock::new(),
            has_static_frames: OnceLock::new(),
            cycled: OnceLock::new(),
            warnings: Vec::new(),
            patches: Vec::new(),
            origins: Vec::new(),
            stored_records: Vec::new(),
            stands_on_ground: false,
        };
        Self {
            contents,
            access,
            reserved_bytes: 0,
            patches: records_patches.then(Vec::new),
            keeps_records: false,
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
        /// The bytes for an image's padding and bookkeeping, and the frame that usually shows it.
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

    /// Counts parts, hitboxes, frames, steps and the like against the limits. Each counts as the
    /// size of the largest of these types.
    pub(crate) fn reserve_records(&mut self, what: &str, count: u64) -> Result<()> {
        const _: () = assert!(size_of::<Step>() <= size_of::<FramePart>());
        self.reserve(
            format_args!("{count} {what}"),
            count,
            size_of::<FramePart>() as u64,
        )
    }

    pub(super) fn reserve(
        &mut self,
        what: impl Display,
        count: u64,
        bytes_each: u64,
    ) -> Result<()> {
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

    /// Adds an image that is made from the stored ones.
    pub(crate) fn add_derived_image(&mut self, image: Image) -> ImageSlot {
        let slot = self.add_image(image);
        self.contents.derived_images.push(slot.0);
        slot
    }

    pub(crate) fn image(&self, slot: ImageSlot) -> &Image {
        &self.contents.images[slot.0 as usize]
    }

    /// Adds a frame that is not one of the item's stored ones. The last part is on top.
    pub(crate) fn add_derived_frame(
        &mut self,
        parts: Vec<FramePart>,
        hitboxes: Vec<Hitbox>,
    ) -> Result<DerivedFrame> {
        self.reserve_records(
            "parts of pictures",
            (1 + parts.len() + hitboxes.len()) as u64,
        )?;
        self.contents
            .derived_frames
            .push(Frame::new(parts, hitboxes));
        Ok(DerivedFrame(self.contents.derived_frames.len() as u32 - 1))
    }

    /// Adds an image, and a derived frame that shows the whole image with its top-left corner at
    /// `corner`.
    pub(crate) fn add_derived_picture(
        &mut self,
        image: Image,
        palette: PaletteSlot,
        corner: glam::IVec2,
    ) -> Result<DerivedFrame> {
        let placement = super::Placement::new(image.rect()).translated(corner);
        let part = FramePart::solid(self.add_derived_image(image), palette, placement);
        self.add_derived_frame(vec![part], Vec::new())
    }

    pub(crate) fn set_rate(&mut self, rate: TickRate) {
        self.contents.rate = rate;
    }

    /// Sets the number of variants. The default is one.
    pub(crate) fn set_variant_count(&mut self, count: u32) {
        self.contents.variant_count = count;
    }

    /// Sets where the item's colours are kept, for when its first palette does not hold them all.
    pub(crate) fn set_color_table(&mut self, table: ColorTable) {
        self.contents.color_table = table;
    }

    /// Adds a palette, given its colours in each variant.
    pub(crate) fn add_palette(
        &mut self,
        variants: impl IntoIterator<Item = PaletteCycle>,
    ) -> PaletteSlot {
        self.contents.palettes.push(variants.into_iter().collect());
        PaletteSlot(self.contents.palettes.len() as u32 - 1)
    }

    /// Creates a frame for a skeleton's joint, without adding it to the item's stored frames. The
    /// last part is on top.
    pub(crate) fn picture(parts: Vec<FramePart>) -> Frame {
        Frame::new(parts, Vec::new())
    }

    /// Adds a stored frame. The last part is on top.
    pub(crate) fn add_frame(&mut self, parts: Vec<FramePart>, hitboxes: Vec<Hitbox>) -> FrameIndex {
        self.contents.frames.push(Frame::new(parts, hitboxes));
        FrameIndex(self.contents.frames.len() as u32 - 1)
    }

    /// Gives a frame its attachments, in the item's coordinates.
    pub(crate) fn attach(&mut self, frame: FrameIndex, attachments: Vec<Attachment>) {
        self.contents.frames[frame.get()].attachments = attachments.into();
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

    /// Features the first animation that shows this frame, or the frame by itself if none does. A
    /// frame that the item lacks is ignored.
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

    /// Sets the kind of asset and its data. The default is a plain sprite.
    pub(crate) fn set_content(&mut self, content: Content) {
        self.contents.content = content;
    }

    pub(crate) fn warn(&mut self, warning: Warning) {
        let warnings = &mut self.contents.warnings;
        if warnings.len() < MAX_WARNINGS && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// Records a patch. `describe` is called only if patches were requested.
    pub(crate) fn patch(&mut self, describe: impl FnOnce() -> Patch) {
        if let Some(patches) = &mut self.patches {
            patches.push(describe());
        }
    }

    pub(crate) fn set_stands_on_ground(&mut self) {
        self.contents.stands_on_ground = true;
    }

    /// Records where a piece of the item was read from.
    pub(crate) fn read_from(&mut self, origin: Origin) {
        /// The cap is needed because a user's own art may have a page for each of thousands of
        /// frames.
        const MAX_ORIGINS: usize = 512;
        let origins = &mut self.contents.origins;
        if origins.len() < MAX_ORIGINS && !origins.contains(&origin) {
            origins.push(origin);
        }
    }

    pub(crate) fn keep_records(&mut self) {
        self.keeps_records = true;
    }

    pub(crate) fn keeps_records(&self) -> bool {
        self.keeps_records
    }

    /// Keeps stored records, if they were requested. Otherwise `records` is not iterated. Iteration
    /// stops one record past the limit.
    pub(crate) fn store(&mut self, records: impl IntoIterator<Item = StoredRecord>) {
        /// The cost of listing and comparing one record's fields, in pixels drawn in about the same
        /// time.
        const WORK: u64 = 1024;
        if self.keeps_records {
            let kept = &mut self.contents.stored_records;
            let before = kept.len();
            kept.extend(records.into_iter().take(MAX_RECORDS + 1 - before));
            (self.access.journal).count_work((kept.len() - before) as u64 * WORK);
        }
    }

    /// Checks every reference, and returns the asset. An error names the record that holds a bad
    /// reference.
    pub(crate) fn finish(mut self) -> Result<Asset> {
        self.contents.validate()?;
        self.contents.patches = self.patches.unwrap_or_default();
        Ok(Asset(Arc::new(self.contents)))
    }
}
