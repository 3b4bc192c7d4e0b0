//! Builds an asset from a host's own pictures.

mod part;
mod split;
mod timeline;

use std::collections::HashMap;
use std::fmt;

use glam::{IVec2, UVec2};

pub use part::ArtPart;

use super::frame::{FramePart, Hitbox, ImageSlot, PaletteSlot};
use super::palette::PaletteCycle;
use super::{AnimationIndex, Asset, AssetBuilder, ColorTable, FrameIndex, Identity, StepIndex};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Rect;
use crate::limits::Limits;
use crate::source::Access;
use crate::time::{TickRate, Ticks};

/// A builder that makes an [`Asset`] from a host's own pictures. The asset plays and draws like any
/// game's item.
///
/// Each method checks its arguments, and a call that fails adds no frame or animation.
///
/// ```
/// use retrocel::{ArtBuilder, ArtPart, Image, Palette, Player, Rect, TickRate, Ticks};
///
/// let image = Image::new(2, 2, &[0, 1, 1, 0], Some(0))?;
/// let palette = Palette::new([[0; 4], [255, 200, 0, 255]]);
/// let spark = ArtPart::new(&image, &palette).at([-1, -1]);
///
/// let mut art = ArtBuilder::new(TickRate::new(60, 1).unwrap());
/// let left = art.add_frame(&[spark.clone()], &[Rect::new(-1, -1, 2, 2)])?;
/// let right = art.add_frame(&[spark.flipped(true, false)], &[])?;
/// art.add_animation("twinkle", &[(left, Ticks(4)), (right, Ticks(4))], 0)?;
///
/// let player = Player::new(&art.finish()?);
/// assert_eq!(player.bounds(), Rect::new(-1, -1, 2, 2));
/// # Ok::<(), retrocel::Error>(())
/// ```
pub struct ArtBuilder {
    builder: AssetBuilder,
    /// The slot of each image added so far. An image or a palette is stored and counted once,
    /// however many parts use it.
    images: HashMap<Identity, ImageSlot>,
    palettes: HashMap<Identity, PaletteSlot>,
    frame_count: usize,
    animation_count: usize,
}

impl ArtBuilder {
    /// Starts an asset that ticks at `rate`, within the default [`Limits`].
    pub fn new(rate: TickRate) -> Self {
        Self::with_limits(rate, Limits::default())
    }

    /// Starts an asset that ticks at `rate`, within the given limits.
    ///
    /// Data that is refused for exceeding [`Limits::item_bytes`] still counts against that limit,
    /// so nothing more can be added afterwards.
    pub fn with_limits(rate: TickRate, limits: Limits) -> Self {
        let access = Access {
            limits,
            ..Access::default()
        };
        Self {
            builder: AssetBuilder::new(rate, access, false),
            images: HashMap::new(),
            palettes: HashMap::new(),
            frame_count: 0,
            animation_count: 0,
        }
    }

    /// Adds a frame whose last part is on top. The parts' positions and the hitboxes are relative
    /// to the item's origin.
    ///
    /// # Errors
    /// Fails if a part's source rectangle extends outside its image, or if a limit would be
    /// exceeded.
    pub fn add_frame(&mut self, parts: &[ArtPart], hitboxes: &[Rect]) -> Result<FrameIndex> {
        self.add_frame_of(hitboxes, |art| {
            for (number, part) in parts.iter().enumerate() {
                part.check()
                    .map_err(|error| error.within(format_args!("part {number}")))?;
            }
            art.builder.reserve_records("parts", parts.len() as u64)?;
            parts.iter().map(|part| art.store(part)).collect()
        })
    }

    /// Adds a frame that shows a picture of straight-alpha RGBA bytes, in rows from the top, with
    /// its top-left corner at `position`.
    ///
    /// The picture is drawn exactly. If it has more than 256 colours, it is split into several
    /// parts, each with its own palette.
    ///
    /// # Errors
    /// Fails if there are not exactly four bytes for each pixel, or if a limit would be exceeded.
    pub fn add_rgba_frame(
        &mut self,
        size: impl Into<UVec2>,
        rgba: &[u8],
        position: impl Into<IVec2>,
        hitboxes: &[Rect],
    ) -> Result<FrameIndex> {
        let (size, position) = (size.into(), position.into());
        self.add_frame_of(hitboxes, |art| {
            let UVec2 { x, y } = size;
            if rgba.len() as u128 != 4 * u128::from(x) * u128::from(y) {
                let problem = format_args!("{} bytes are not {x}x{y} RGBA pixels", rgba.len());
                return Err(Error::new(ErrorKind::Argument, problem));
            }
            let area = Rect::new(0, 0, x, y);
            let mut parts = art.builder.add_rgba(rgba.as_chunks().0, x, area)?;
            for part in &mut parts {
                part.placement = part.placement.translated(position);
            }
            Ok(parts)
        })
    }

    /// Adds an animation whose steps each show a frame for up to 65,535 ticks.
    ///
    /// After the last step, playback jumps back to the step `loop_start`. If `loop_start` equals
    /// the number of steps, the animation ends instead. It then gets an extra step of no ticks, and
    /// holds its last picture.
    ///
    /// # Errors
    /// Fails if a step's frame has not been added yet, if `loop_start` is greater than the number
    /// of steps, or if a limit would be exceeded. An asset may have up to 65,535 animations, each
    /// with up to 65,535 steps.
    pub fn add_animation(
        &mut self,
        name: &str,
        steps: &[(FrameIndex, Ticks)],
        loop_start: impl Into<StepIndex>,
    ) -> Result<AnimationIndex> {
        let number = self.animation_count;
        let animation = (self.check_steps(steps))
            .and_then(|()| self.builder.timeline(name, steps, loop_start.into()))
            .map_err(|error| error.within(format_args!("animation {number} \"{name}\"")))?;
        self.animation_count += 1;
        Ok(self.builder.add_animation(animation))
    }

    /// Returns the finished asset. If it has no animations, a player shows its first frame.
    ///
    /// # Errors
    /// Fails if no frame has been added.
    pub fn finish(mut self) -> Result<Asset> {
        if self.frame_count == 0 {
            return Err(Error::new(ErrorKind::Argument, "the art has no frame"));
        }
        self.builder.set_color_table(ColorTable::Distinct);
        self.builder.finish()
    }

    fn add_frame_of(
        &mut self,
        hitboxes: &[Rect],
        parts: impl FnOnce(&mut Self) -> Result<Vec<FramePart>>,
    ) -> Result<FrameIndex> {
        let (number, records) = (self.frame_count, 1 + hitboxes.len() as u64);
        let within = |error: Error| error.within(format_args!("frame {number}"));
        let parts = parts(self).map_err(within)?;
        (self.builder.reserve_records("records", records)).map_err(within)?;
        self.frame_count += 1;
        let hitboxes = hitboxes.iter().copied().map(Hitbox::plain);
        Ok(self.builder.add_frame(parts, hitboxes.collect()))
    }

    fn store(&mut self, part: &ArtPart) -> Result<FramePart> {
        let (image, palette) = (part.image.identity(), part.palette.identity());
        if !self.images.contains_key(&image) {
            let UVec2 { x, y } = part.image.size();
            self.builder.reserve_images("an image", 1, x, y)?;
            let slot = self.builder.add_image(part.image.clone());
            self.images.insert(image, slot);
        }
        if !self.palettes.contains_key(&palette) {
            self.builder.reserve_palettes(1)?;
            let colors = PaletteCycle::still(part.palette.clone());
            let slot = self.builder.add_palette([colors]);
            self.palettes.insert(palette, slot);
        }
        Ok(part.in_slots(self.images[&image], self.palettes[&palette]))
    }

    fn check_steps(&self, steps: &[(FrameIndex, Ticks)]) -> Result<()> {
        AssetBuilder::check_timeline_count("animations", self.animation_count as u64 + 1)?;
        let is_absent = |(frame, _): &(FrameIndex, Ticks)| frame.get() >= self.frame_count;
        match steps.iter().position(is_absent) {
            None => Ok(()),
            Some(number) => Err(Error::no_such("frame", steps[number].0, self.frame_count)
                .within(format_args!("step {number}"))),
        }
    }
}

impl fmt::Debug for ArtBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ArtBuilder")
            .field("frames", &self.frame_count)
            .field("animations", &self.animation_count)
            .finish_non_exhaustive()
    }
}
