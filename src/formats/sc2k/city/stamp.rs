//! One use of a sprite in a city's picture, and the list of them all.

use std::sync::Arc;

use glam::{IVec2, UVec2};

use super::map::Spot;
use crate::formats::sc2k::art::Art;
use crate::formats::sc2k::shape::{SpriteId, Tile, TileSize};
use crate::geometry::Rect;
use crate::time::gcd;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Phase {
    pub period: u8,
    remainder: u8,
}

impl Phase {
    pub(super) fn shows_at(self, tick: u64) -> bool {
        self.period == 1 || tick % u64::from(self.period) == u64::from(self.remainder)
    }
}

pub(super) fn common_period(one: u8, other: u8) -> u8 {
    one / gcd(one.into(), other.into()) as u8 * other
}

/// Returns where a square's ground would stand at level 0: at its left, below its lowest row.
pub(super) fn place_of(spot: Spot, size: TileSize) -> IVec2 {
    let (a, b) = (i32::from(spot.a), i32::from(spot.b));
    IVec2::new(516 + 4 * (a - b), 160 + 2 * (a + b)) * size.unit()
}

/// A tile, and how it is to be drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Look {
    pub tile: Tile,
    pub is_mirrored: bool,
    pub ink: Ink,
    pub phase: Phase,
}

impl Look {
    pub(super) fn of(tile: Tile) -> Self {
        Self {
            tile,
            is_mirrored: false,
            ink: Ink::Solid,
            phase: Phase {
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
                phase: Phase {
                    period: count,
                    remainder,
                },
                ..self
            }
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp {
    pub look: Look,
    pub rect: Rect,
    /// The square that it was made for.
    pub spot: Spot,
}

/// The stamps of some squares.
#[derive(Clone)]
pub(super) struct Stamps {
    pub size: TileSize,
    /// The square whose stamps are being added.
    pub spot: Spot,
    pub all: Vec<Stamp>,
    /// What was called for, and the art lacks.
    pub missing: Vec<SpriteId>,
    /// By tile.
    measures: Arc<[Option<UVec2>]>,
}

impl Stamps {
    pub(super) fn new(art: &Art, size: TileSize) -> Self {
        let measure = |tile| {
            let shape = &art.sprites.get(&size.sprite(tile))?.shape;
            Some(UVec2::new(shape.width.into(), shape.height.into()))
        };
        Self {
            size,
            all: Vec::new(),
            missing: Vec::new(),
            spot: Spot::default(),
            measures: Tile::all().map(measure).collect(),
        }
    }

    /// The whole map, with room above it for the highest building on the highest hill.
    pub(super) fn picture(&self) -> Rect {
        let unit = self.size.unit().unsigned_abs();
        Rect::new(0, 0, 1040 * unit, 672 * unit)
    }

    pub(super) fn place_of(&self, spot: Spot) -> IVec2 {
        place_of(spot, self.size)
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
                let spot = self.spot;
                self.all.push(Stamp { look, rect, spot });
            }
            None => self.missing.push(self.size.sprite(look.tile)),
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
