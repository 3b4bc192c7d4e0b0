//! Frames, which are made of parts in paint order and hitboxes.

use std::num::NonZeroU8;

use super::attachment::Attachment;
use super::index::ActorIndex;
use super::placement::Placement;
use crate::geometry::Rect;
use crate::time::Ticks;

/// How a part combines with what is behind it. Every mode works on the stored 8-bit values, with no
/// gamma conversion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blend {
    /// The part covers what is behind it, in proportion to its alpha.
    #[default]
    Normal,
    /// The part's colour, weighted by its alpha, is added to what is behind it. The brightest
    /// channel of that weighted colour is added to the alpha.
    Additive,
}

/// The opacity of a whole part, in 256ths. This represents every game's own levels exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Opacity(u16);

impl Opacity {
    /// Fully opaque.
    pub const SOLID: Self = Self(256);

    /// Creates an opacity from 0 (invisible) to 256 (opaque). A larger value counts as 256.
    pub const fn from_256ths(share: u16) -> Self {
        if share < 256 {
            Self(share)
        } else {
            Self::SOLID
        }
    }

    /// Returns the opacity, from 0 (invisible) to 256 (opaque).
    #[inline]
    pub const fn in_256ths(self) -> u16 {
        self.0
    }

    /// Returns the product, to the nearest 256th.
    #[inline]
    pub(crate) fn times(self, other: Self) -> Self {
        Self(((u32::from(self.0) * u32::from(other.0) + 128) >> 8) as u16)
    }
}

/// A box that a game tests for hits.
#[doc(alias = "Hurtbox", alias = "Collider")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hitbox {
    pub(crate) rect: Rect,
    /// Whether the box deals damage and whether it takes damage, if the file says.
    pub(crate) roles: Option<(bool, bool)>,
    pub(crate) actor: u8,
}

impl Hitbox {
    /// Creates a box whose role is decided by the game's code.
    pub(crate) fn plain(rect: Rect) -> Self {
        Self {
            rect,
            roles: None,
            actor: 0,
        }
    }

    /// Returns the box's rectangle.
    pub fn rect(&self) -> Rect {
        self.rect
    }

    /// Returns the actor that the box belongs to. This is actor 0, except for the weapon of a
    /// swing.
    pub fn actor(&self) -> ActorIndex {
        ActorIndex(self.actor.into())
    }

    /// Returns whether the box deals damage. Only a skeleton or a swing records this. For other
    /// items the result is `None`, because the game's code decides.
    pub fn deals_damage(&self) -> Option<bool> {
        self.roles.map(|(deals, _)| deals)
    }

    /// Returns whether the box takes damage. Only a skeleton or a swing records this. For other
    /// items the result is `None`, because the game's code decides.
    pub fn takes_damage(&self) -> Option<bool> {
        self.roles.map(|(_, takes)| takes)
    }
}

/// The index of one of an asset's images, which its builder returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ImageSlot(pub(super) u32);

/// The index of one of an asset's palettes, which its builder returns. It is the same in every
/// variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PaletteSlot(pub(super) u32);

/// The index of a frame that hydration made and no file stores. The asset's builder returns it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DerivedFrame(pub(super) u32);

/// A part as an asset stores it, before a variant and a tick select its colours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FramePart {
    pub image: ImageSlot,
    /// The number of consecutive images, starting at `image`, that the part cycles through. Each
    /// shows for one tick, whichever step is playing.
    pub image_count: NonZeroU8,
    pub palette: PaletteSlot,
    /// The part's placement, whose source rectangle must lie within the image.
    pub placement: Placement,
    pub opacity: Opacity,
    pub blend: Blend,
}

impl FramePart {
    pub(crate) fn solid(image: ImageSlot, palette: PaletteSlot, placement: Placement) -> Self {
        Self {
            image,
            image_count: NonZeroU8::MIN,
            palette,
            placement,
            opacity: Opacity::SOLID,
            blend: Blend::Normal,
        }
    }

    #[inline]
    pub(crate) fn image_at(&self, tick: Ticks) -> ImageSlot {
        match self.image_count.get() {
            1 => self.image,
            count => ImageSlot(self.image.0 + (tick.0 % u64::from(count)) as u32),
        }
    }
}

/// One stored picture of an item, in the item's coordinates.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    /// The parts in paint order, with the last on top.
    pub(crate) parts: Box<[FramePart]>,
    hitboxes: Box<[Hitbox]>,
    pub(crate) attachments: Box<[Attachment]>,
    bounds: Rect,
}

impl Frame {
    pub(super) fn new(mut parts: Vec<FramePart>, hitboxes: Vec<Hitbox>) -> Self {
        parts.retain(|part| !part.placement.bounds.is_empty());
        let bounds = parts
            .iter()
            .map(|part| part.placement.bounds)
            .fold(Rect::default(), Rect::union);
        Self {
            parts: parts.into(),
            hitboxes: hitboxes.into(),
            attachments: Box::default(),
            bounds,
        }
    }

    /// Returns the number of parts that the frame draws.
    pub fn part_count(&self) -> usize {
        self.parts.len()
    }

    /// Returns the smallest rectangle that contains the frame's parts.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// Returns the frame's hitboxes in stored order.
    pub fn hitboxes(&self) -> &[Hitbox] {
        &self.hitboxes
    }
}
