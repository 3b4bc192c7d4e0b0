//! One use of a sprite in a city's picture, and the list of them all.

use std::collections::BTreeSet;

use glam::{IVec2, UVec2};

use super::map::Spot;
use crate::formats::sc2k::art::Art;
use crate::formats::sc2k::shape::{Size, SpriteId, Tile};
use crate::geometry::Rect;

/// What a sprite's pixels do to the picture so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ink {
    Solid,
    /// They are drawn only on a road's grey, which keeps cars under wires and bridges.
    OnAsphalt,
    /// They darken bare ground and still water.
    Shadow,
}

/// The ticks at which a stamp shows: those that leave `remainder` when divided by `period`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    pub period: u8,
    pub remainder: u8,
}

/// A tile, and how it is to be drawn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Look {
    pub tile: Tile,
    pub is_mirrored: bool,
    pub ink: Ink,
    pub turn: Turn,
}

impl Look {
    pub(super) fn of(tile: Tile) -> Self {
        Self {
            tile,
            is_mirrored: false,
            ink: Ink::Solid,
            turn: Turn {
                period: 1,
                remainder: 0,
            },
        }
    }

    pub(super) fn mirrored_if(self, is_mirrored: bool) -> Self {
        Self {
            is_mirrored,
            ..self
        }
    }

    pub(super) fn in_ink(self, ink: Ink) -> Self {
        Self { ink, ..self }
    }

    /// `count` tiles from this one on, a tick each. The game picks among them at random; here the
    /// square sets the pick, so that neighbours differ and every run is the same.
    pub(super) fn picks(self, count: u8, spot: Spot) -> impl Iterator<Item = Self> {
        (0..count).map(move |remainder| {
            let pick = ((spot.a + spot.b) % count + remainder) % count;
            Self {
                tile: Tile(self.tile.0 + u16::from(pick)),
                turn: Turn {
                    period: count,
                    remainder,
                },
                ..self
            }
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stamp {
    pub look: Look,
    pub rect: Rect,
}

/// A city's stamps in paint order.
pub(super) struct Stamps {
    pub size: Size,
    pub all: Vec<Stamp>,
    /// What was called for, and the art lacks.
    pub missing: BTreeSet<SpriteId>,
    /// By tile.
    measures: Vec<Option<UVec2>>,
}

impl Stamps {
    pub(super) fn new(art: &Art, size: Size) -> Self {
        let measure = |tile| {
            let shape = &art.sprites.get(&size.sprite(tile))?.shape;
            Some(UVec2::new(shape.width.into(), shape.height.into()))
        };
        Self {
            size,
            all: Vec::new(),
            missing: BTreeSet::new(),
            measures: Tile::all().map(measure).collect(),
        }
    }

    /// The whole map, with room above it for the highest building on the highest hill.
    pub(super) fn picture(&self) -> Rect {
        let unit = self.size.unit().unsigned_abs();
        Rect::new(0, 0, 1040 * unit, 672 * unit)
    }

    /// Where a square's ground would stand at level 0: at its left, on its lowest row.
    pub(super) fn place_of(&self, spot: Spot) -> IVec2 {
        let (a, b) = (i32::from(spot.a), i32::from(spot.b));
        IVec2::new(516 + 4 * (a - b), 160 + 2 * (a + b)) * self.size.unit()
    }

    /// From a place to the same one this many levels up.
    pub(super) fn rise(&self, levels: u8) -> IVec2 {
        IVec2::new(0, -3 * self.size.unit() * i32::from(levels))
    }

    /// A tile that the art lacks measures nothing.
    pub(super) fn measure(&self, tile: Tile) -> IVec2 {
        self.measures[usize::from(tile.0)]
            .unwrap_or_default()
            .as_ivec2()
    }

    /// With its top left at `corner`.
    pub(super) fn hang(&mut self, look: Look, corner: IVec2) {
        match self.measures[usize::from(look.tile.0)] {
            Some(size) => {
                // The game sends column c to width - c, one further than a plain reflection would.
                let left = corner.x + i32::from(look.is_mirrored);
                let rect = Rect::new(left, corner.y, size.x, size.y);
                self.all.push(Stamp { look, rect });
            }
            None => _ = self.missing.insert(self.size.sprite(look.tile)),
        }
    }

    /// With its bottom left at `foot`.
    pub(super) fn stand(&mut self, look: Look, foot: IVec2) {
        self.hang(look, foot - IVec2::Y * self.measure(look.tile).y);
    }

    /// With the middle of its bottom at `foot`.
    pub(super) fn centre(&mut self, look: Look, foot: IVec2) {
        self.stand(look, foot - IVec2::X * (self.measure(look.tile).x / 2));
    }
}
