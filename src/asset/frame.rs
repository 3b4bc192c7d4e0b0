//! One composed picture: parts in paint order, and hitboxes.

use std::num::NonZeroU8;

use super::attachment::Attachment;
use super::index::ActorIndex;
use super::placement::Placement;
use crate::geometry::Rect;
use crate::time::Ticks;

/// How a part combines with what is behind it. Both work on stored 8-bit values, with no gamma step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blend {
    /// It covers what is behind, as far as its alpha goes.
    #[default]
    Normal,
    /// It adds its colour, weighted by alpha, and adds that alpha too.
    Additive,
}

/// How solid a whole part is, in 256ths, which hold every game's own steps exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Opacity(u16);

impl Opacity {
    /// Fully solid.
    pub const SOLID: Self = Self(256);

    /// From 0, invisible, to 256, solid. More counts as 256.
    pub const fn from_256ths(share: u16) -> Self {
        if share < 256 {
            Self(share)
        } else {
            Self::SOLID
        }
    }

    /// From 0, invisible, to 256, solid.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hitbox {
    pub(crate) rect: Rect,
    /// Whether it deals damage and whether it takes it, where the file says.
    pub(crate) roles: Option<(bool, bool)>,
    pub(crate) actor: u8,
}

impl Hitbox {
    /// A box whose use is decided by the game's code.
    pub(crate) fn plain(rect: Rect) -> Self {
        Self {
            rect,
            roles: None,
            actor: 0,
        }
    }

    /// Where it is.
    pub fn rect(&self) -> Rect {
        self.rect
    }

    /// Returns whose it is, which is actor 0 except for the weapon of a swing.
    pub fn actor(&self) -> ActorIndex {
        ActorIndex(self.actor.into())
    }

    /// Whether it hurts. Only a skeleton or a swing tells; elsewhere the game's code decides.
    pub fn deals_damage(&self) -> Option<bool> {
        self.roles.map(|(deals, _)| deals)
    }

    /// Whether it can be hurt. Only a skeleton or a swing tells; elsewhere the game's code decides.
    pub fn takes_damage(&self) -> Option<bool> {
        self.roles.map(|(_, takes)| takes)
    }
}

/// One of an asset's images, as handed out by its builder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ImageSlot(pub(super) u32);

/// One of an asset's palettes, in whichever variant is chosen, as handed out by its builder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PaletteSlot(pub(super) u32);

/// A frame that hydration has made and no file stores, as handed out by the asset's builder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DerivedFrame(pub(super) u32);

/// A part as an asset holds it, before a variant and a tick choose its colours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FramePart {
    pub image: ImageSlot,
    /// It shows this many images from that one on, a tick each, whichever step is playing.
    pub image_count: NonZeroU8,
    pub palette: PaletteSlot,
    /// Its source rectangle must lie within the image.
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
    /// The last is on top.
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

    /// How many parts it draws.
    pub fn part_count(&self) -> usize {
        self.parts.len()
    }

    /// The smallest rectangle around its parts.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// Its hitboxes, in stored order.
    pub fn hitboxes(&self) -> &[Hitbox] {
        &self.hitboxes
    }
}
