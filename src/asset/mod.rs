//! Assets, the immutable and shared result of loading an item. This module knows nothing of files
//! or games.

mod alfred;
mod animation;
mod art;
mod attachment;
mod builder;
mod color_table;
mod content;
mod coverage;
mod fingerprint;
mod frame;
mod hull;
mod identity;
mod image;
mod index;
mod names;
mod origin;
mod palette;
mod patch;
mod placement;
mod skeleton;
mod stored;
mod tint;
mod validation;

use std::collections::HashSet;
use std::fmt;
use std::sync::{Arc, OnceLock};

pub use alfred::{Edit, Field, MovementBits, MovementWord, SpriteRecord};
pub(crate) use alfred::{
    Hero, HeroPose, RoomLayout, RoomSprite, SEQUENCES, Scene, Speaker, WakeTimer,
};
pub use animation::{Animation, Mark, Step};
pub use art::{ArtBuilder, ArtPart};
pub use attachment::{Attachment, AttachmentKind};
pub(crate) use builder::AssetBuilder;
pub(crate) use color_table::ColorTable;
pub use content::AssetKind;
pub(crate) use content::{Composite, Content, StepPictures, Swing, SwingActor};
pub(crate) use fingerprint::StableHash;
pub use frame::{Blend, Frame, Hitbox, Opacity};
pub(crate) use frame::{DerivedFrame, FramePart, ImageSlot, PaletteSlot};
pub(crate) use hull::Hull;
pub use identity::Identity;
pub(crate) use identity::IdentityMap;
pub use image::Image;
pub(crate) use image::{Holes, PADDING};
pub use index::{ActorIndex, AnimationIndex, FrameIndex, StepIndex, VariantIndex};
pub use origin::Origin;
pub(crate) use palette::{IndexSet, PaletteCycle};
pub use palette::{Palette, Rgba};
pub use patch::Patch;
pub(crate) use placement::{Inverse, Mapping, Placement, Sampled, Straight};
pub(crate) use skeleton::{JointBox, JointPoint, JointPose, Skeleton, SkeletonJoint};
pub use stored::Subject;
pub(crate) use stored::{Encoding, FieldLayout, MAX_RECORDS, Significance, StoredRecord};
pub use tint::Tint;

use crate::error::Warning;
use crate::geometry::Rect;
use crate::time::{TickRate, Ticks};

/// The loaded data of one item: its images, palettes, frames and animations.
///
/// An asset is immutable, `Send` and `Sync`, and clones share the same data. Every reference in it
/// has been checked, so playing and drawing it cannot fail.
///
/// ```
/// use retrocel::{AssetKind, Game, Player};
///
/// let fighter = Game::demo().load("disgaea/fighter")?;
/// assert_eq!(fighter.kind(), AssetKind::Sprite);
/// assert_eq!(fighter.rate().hertz(), 60.0);
///
/// let walk = fighter.animation_with_id(1011).expect("the fighter can walk");
/// let mut player = Player::new(&fighter);
/// player.play(walk)?;
/// assert_eq!(player.animation(), Some(walk));
/// # Ok::<(), retrocel::Error>(())
/// ```
#[doc(alias = "SpriteSheet", alias = "SpriteFrames", alias = "SkeletonData")]
#[derive(Clone)]
pub struct Asset(Arc<Contents>);

#[derive(Clone)]
struct Contents {
    rate: TickRate,
    animations: Vec<Animation>,
    natural_size: Option<Rect>,
    images: Vec<Image>,
    /// The palettes, indexed by slot and then by variant.
    palettes: Vec<Vec<PaletteCycle>>,
    variant_count: u32,
    color_table: ColorTable,
    frames: Vec<Frame>,
    derived_frames: Vec<Frame>,
    /// The indices into `images` of the images that hydration made, in ascending order.
    derived_images: Vec<u32>,
    featured: AnimationIndex,
    featured_frame: Option<FrameIndex>,
    content: Content,
    holds_weapons: bool,
    /// The hash of the item's name, which is one half of the fingerprint.
    item: Option<StableHash>,
    /// The other half of the fingerprint. It is computed when it is first needed.
    timing: OnceLock<StableHash>,
    has_static_frames: OnceLock<bool>,
    /// Every pair of a cycling palette and an image that it colours.
    cycled: OnceLock<HashSet<(PaletteSlot, ImageSlot)>>,
    warnings: Vec<Warning>,
    patches: Vec<Patch>,
    origins: Vec<Origin>,
    stored_records: Vec<StoredRecord>,
    /// Whether the game positions the item by its bottom edge, although its origin is at the top.
    stands_on_ground: bool,
}

impl Asset {
    /// Returns whether each frame looks the same at every tick, because no palette cycles and no
    /// part changes its image.
    #[inline]
    pub(crate) fn has_static_frames(&self) -> bool {
        *self.0.has_static_frames.get_or_init(|| {
            let mut parts = self.frames().iter().flat_map(|frame| &frame.parts);
            let mut cycles = self.0.palettes.iter().flatten();
            parts.all(|part| part.image_count.get() == 1) && !cycles.any(PaletteCycle::moves)
        })
    }

    /// Returns whether the two assets are clones of one another.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Returns the kind of asset.
    pub fn kind(&self) -> AssetKind {
        self.0.content.kind()
    }

    /// Returns the rate at which the asset's game ticks.
    #[inline]
    pub fn rate(&self) -> TickRate {
        self.0.rate
    }

    /// Returns the animations. If there are none, a player shows the first frame.
    #[inline]
    pub fn animations(&self) -> &[Animation] {
        &self.0.animations
    }

    /// Returns the first animation whose [`Animation::id`] is `id`.
    pub fn animation_with_id(&self, id: u16) -> Option<AnimationIndex> {
        let position = self
            .animations()
            .iter()
            .position(|animation| animation.id() == Some(id))?;
        Some(AnimationIndex(position as u32))
    }

    /// Returns the animation to show first. This is not always animation 0, which may show only a
    /// placard or a loose limb.
    pub fn featured_animation(&self) -> AnimationIndex {
        self.0.featured
    }

    /// Returns a stored frame to show first instead of an animation, if no animation shows the item
    /// as it is best known.
    pub fn featured_frame(&self) -> Option<FrameIndex> {
        self.0.featured_frame
    }

    /// Returns the stored frames.
    #[inline]
    pub fn frames(&self) -> &[Frame] {
        &self.0.frames
    }

    /// Returns the stored frames that are in no animation.
    #[cfg(feature = "export")]
    pub(crate) fn frames_in_no_animation(&self) -> Vec<FrameIndex> {
        self.frames_without(self.animations().iter().flat_map(Animation::steps))
    }

    /// Returns the stored frames that no animation shows before it first jumps back. A waiting loop
    /// counts as a jump unless `is_released` is set.
    #[cfg(feature = "export")]
    pub(crate) fn frames_in_no_pass(&self, is_released: bool) -> Vec<FrameIndex> {
        let steps = self.animations().iter().flat_map(|animation| {
            let steps = animation.steps();
            let loop_end = steps.iter().position(|it| it.mark() == Some(Mark::LoopEnd));
            match is_released {
                true => &steps[..loop_end.map_or(steps.len(), |end| end + 1)],
                false => animation.first_pass(),
            }
        });
        self.frames_without(steps.filter(|step| step.ticks > 0))
    }

    /// Returns the frames that neither these steps nor a skeleton show. A room has no such frames,
    /// because all of its frames belong to its sprites' own animations.
    #[cfg(feature = "export")]
    fn frames_without<'a>(&self, steps: impl Iterator<Item = &'a Step>) -> Vec<FrameIndex> {
        let is_scene = matches!(self.content(), Content::Room(_) | Content::Composite(_));
        let mut is_shown = vec![is_scene; self.frames().len()];
        let posed = self.skeleton().into_iter().flat_map(Skeleton::shown_frames);
        for frame in steps.filter_map(Step::frame).chain(posed) {
            is_shown[frame.get()] = true;
        }
        let frames = (0..).map(FrameIndex).zip(is_shown);
        frames
            .filter_map(|(frame, is_shown)| (!is_shown).then_some(frame))
            .collect()
    }

    /// Returns every image that the asset's parts are cut from. These are the stored images, and
    /// any that were derived from them on loading, such as a weapon's after-images.
    pub fn images(&self) -> &[Image] {
        &self.0.images
    }

    /// Returns the sheets, pages or single pictures that the item's files store.
    pub fn stored_images(&self) -> impl Iterator<Item = &Image> + Clone {
        let is_stored = |(slot, _): &(u32, _)| self.0.derived_images.binary_search(slot).is_err();
        (0..)
            .zip(self.images())
            .filter(is_stored)
            .map(|(_, image)| image)
    }

    /// Returns the boxes in which Alfred may walk, or none if the asset is not a room.
    ///
    /// His position is his left edge and the row below his feet. It stays within a box or on any of
    /// the box's four edges.
    pub fn walk_boxes(&self) -> &[Rect] {
        match self.content() {
            Content::Room(room) => &room.scene.walk_boxes,
            _ => &[],
        }
    }

    pub(crate) fn derived_frame(&self, frame: DerivedFrame) -> &Frame {
        &self.0.derived_frames[frame.0 as usize]
    }

    /// Returns the number of variants, which are alternative sets of colours. There is at least
    /// one.
    pub fn variant_count(&self) -> u32 {
        self.0.variant_count
    }

    /// Returns a copy of the asset with one more variant at the end. The variant is made by passing
    /// each palette of variant 0 through `recolor`.
    ///
    /// The copy shares the pixels, and palette effects continue in the new colours.
    ///
    /// ```
    /// # use retrocel::{Game, Palette, Player};
    /// let whiten = |old: &Palette| Palette::new(old.colors().map(|[.., a]| [255, 255, 255, a]));
    /// let knight = Game::demo().load("castlevania/knight")?.with_variant(whiten);
    /// let mut player = Player::new(&knight);
    /// player.set_variant(knight.variant_count() - 1)?;
    /// assert!(player.palettes().all(|palette| palette.colors()[1][..3] == [255; 3]));
    /// # Ok::<(), retrocel::Error>(())
    /// ```
    #[doc(alias = "palette_swap", alias = "recolor")]
    #[must_use]
    pub fn with_variant(&self, mut recolor: impl FnMut(&Palette) -> Palette) -> Self {
        let mut contents = Contents::clone(&self.0);
        for variants in &mut contents.palettes {
            variants.push(variants[0].map(&mut recolor));
        }
        contents.variant_count += 1;
        Self(Arc::new(contents))
    }

    /// Returns whether the animations pose a skeleton.
    pub fn has_skeleton(&self) -> bool {
        self.skeleton().is_some()
    }

    /// Returns whether the item can be given a [`Weapon`](crate::Weapon).
    pub fn holds_weapons(&self) -> bool {
        self.0.holds_weapons
    }

    /// Returns what was skipped or guessed while loading the item.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    /// Returns the stored values that were checked and turned into references on loading. The list
    /// is empty unless [`Options::record_patches`](crate::Options::record_patches) was set.
    pub fn patches(&self) -> &[Patch] {
        &self.0.patches
    }

    /// Returns the files and addresses that the item was read from.
    #[doc(hidden)]
    pub fn origins(&self) -> &[Origin] {
        &self.0.origins
    }

    pub(crate) fn origins_mut(&mut self) -> &mut Vec<Origin> {
        &mut Arc::make_mut(&mut self.0).origins
    }

    /// Returns the stored records. The list is empty unless
    /// [`Options::record_fields`](crate::Options::record_fields) was set.
    pub(crate) fn stored_records(&self) -> &[StoredRecord] {
        &self.0.stored_records
    }

    /// Returns the row below the item's bottom edge, if its game positions it by that edge.
    pub(crate) fn ground_line(&self) -> Option<i32> {
        let size = self.natural_size().filter(|_| self.0.stands_on_ground);
        size.map(|size| size.max().y)
    }

    pub(crate) fn derived_frames(&self) -> &[Frame] {
        &self.0.derived_frames
    }

    /// Returns one palette in each variant.
    pub(crate) fn palette_variants(&self, slot: PaletteSlot) -> &[PaletteCycle] {
        &self.0.palettes[slot.0 as usize]
    }

    pub(crate) fn palette_count(&self) -> usize {
        self.0.palettes.len()
    }

    pub(crate) fn color_storage(&self) -> &ColorTable {
        &self.0.color_table
    }

    pub(crate) fn with_warnings(mut self, warnings: impl Iterator<Item = Warning>) -> Self {
        for warning in warnings {
            Arc::make_mut(&mut self.0).warnings.push(warning);
        }
        self
    }

    /// Crops every frame to `view`. The frames' parts must be unscaled and unflipped.
    pub(crate) fn cropped(mut self, view: Rect) -> Self {
        let contents = Arc::make_mut(&mut self.0);
        for frame in &mut contents.frames {
            let crop = |part: &FramePart| FramePart {
                placement: part.placement.cropped(view),
                ..*part
            };
            let parts = frame.parts.iter().map(crop).collect();
            *frame = Frame::new(parts, frame.hitboxes().to_vec());
        }
        contents.natural_size = Some(view);
        self
    }

    pub(crate) fn natural_size(&self) -> Option<Rect> {
        self.0.natural_size
    }

    #[inline]
    pub(crate) fn skeleton(&self) -> Option<&Skeleton> {
        match self.content() {
            Content::Skeleton(skeleton) => Some(skeleton),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn content(&self) -> &Content {
        &self.0.content
    }

    #[inline]
    pub(crate) fn image(&self, slot: ImageSlot) -> &Image {
        &self.0.images[slot.0 as usize]
    }

    #[inline]
    pub(crate) fn palette(
        &self,
        slot: PaletteSlot,
        variant: VariantIndex,
        tick: Ticks,
    ) -> &Palette {
        self.0.palettes[slot.0 as usize][variant.get()].at(tick)
    }

    pub(crate) fn palettes(
        &self,
        variant: VariantIndex,
        tick: Ticks,
    ) -> impl Iterator<Item = &Palette> {
        self.0
            .palettes
            .iter()
            .map(move |variants| variants[variant.get()].at(tick))
    }

    /// Returns every phase of every palette in every variant.
    #[cfg(feature = "gpu")]
    pub(crate) fn every_palette(&self) -> impl Iterator<Item = &Palette> {
        self.0.palettes.iter().flatten().flat_map(PaletteCycle::all)
    }

    /// Returns the period of each palette effect that shows in some frame.
    pub(crate) fn palette_periods(&self, variant: VariantIndex) -> impl Iterator<Item = Ticks> {
        let pairs = self.0.cycled.get_or_init(|| {
            let cycles = |variants: &Vec<PaletteCycle>| variants.iter().any(PaletteCycle::moves);
            let cycles: Vec<_> = self.0.palettes.iter().map(cycles).collect();
            let frames = self.frames().iter().chain(&self.0.derived_frames);
            let parts = frames.flat_map(|frame| &frame.parts);
            let cycled = parts.filter(|part| cycles[part.palette.0 as usize]);
            cycled.map(|part| (part.palette, part.image)).collect()
        });
        pairs.iter().filter_map(move |&(palette, image)| {
            self.0.palettes[palette.0 as usize][variant.get()].period_of(self.image(image).used())
        })
    }
}

impl fmt::Debug for Asset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Asset")
            .field("rate", &self.rate())
            .field("frames", &self.frames().len())
            .field("animations", &self.animations().len())
            .finish_non_exhaustive()
    }
}
