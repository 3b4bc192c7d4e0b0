//! A blit is one use of a sprite in a city's picture. This module builds lists of them.

use std::sync::Arc;

use glam::{IVec2, UVec2};

use super::map::Coord;
use crate::formats::sc2k::art::Art;
use crate::formats::sc2k::shape::{SpriteId, Tile, TileSize};
use crate::geometry::Rect;
use crate::time::gcd;

/// How a sprite's pixels combine with the picture so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PaintMode {
    Solid,
    /// The pixels are drawn only over a road's grey, which keeps cars under wires and bridges.
    OnAsphalt,
    /// The pixels darken bare ground and still water.
    Shadow,
}

/// The ticks at which a blit shows: those that leave `remainder` when divided by `period`.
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

/// Returns the pixel at the left of a square's ground at level 0, just below its lowest row.
pub(super) fn ground_position(coord: Coord, size: TileSize) -> IVec2 {
    let (a, b) = (i32::from(coord.a), i32::from(coord.b));
    IVec2::new(516 + 4 * (a - b), 160 + 2 * (a + b)) * size.unit()
}

/// A tile, and how it is to be drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Appearance {
    pub tile: Tile,
    pub is_mirrored: bool,
    pub mode: PaintMode,
    pub phase: Phase,
}

impl Appearance {
    pub(super) fn of(tile: Tile) -> Self {
        Self {
            tile,
            is_mirrored: false,
            mode: PaintMode::Solid,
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

    pub(super) fn with_mode(self, mode: PaintMode) -> Self {
        Self { mode, ..self }
    }

    /// Cycles through `count` consecutive tiles from this one, showing each for a tick. The game
    /// picks among them at random. Here the square sets the phase, so that neighbours differ and
    /// every run is the same.
    pub(super) fn animated(self, count: u8, coord: Coord) -> impl Iterator<Item = Self> {
        (0..count).map(move |remainder| {
            let pick = ((coord.a + coord.b) % count + remainder) % count;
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
pub(super) struct Blit {
    pub appearance: Appearance,
    pub rect: Rect,
    /// The square that the blit belongs to.
    pub coord: Coord,
}

/// A list of the blits for some squares.
#[derive(Clone)]
pub(super) struct BlitList {
    pub size: TileSize,
    /// The square whose blits are being added.
    pub coord: Coord,
    pub all: Vec<Blit>,
    /// The sprites that were needed but that the art lacks.
    pub missing: Vec<SpriteId>,
    /// Each sprite's width and height, by tile.
    sprite_sizes: Arc<[Option<UVec2>]>,
}

impl BlitList {
    pub(super) fn new(art: &Art, size: TileSize) -> Self {
        let sprite_size = |tile| {
            let shape = &art.sprites.get(&size.sprite(tile))?.shape;
            Some(UVec2::new(shape.width.into(), shape.height.into()))
        };
        Self {
            size,
            all: Vec::new(),
            missing: Vec::new(),
            coord: Coord::default(),
            sprite_sizes: Tile::all().map(sprite_size).collect(),
        }
    }

    /// Returns the bounds of the whole map, with room for the highest building on the highest hill.
    pub(super) fn picture(&self) -> Rect {
        let unit = self.size.unit().unsigned_abs();
        Rect::new(0, 0, 1040 * unit, 672 * unit)
    }

    pub(super) fn ground_position(&self, coord: Coord) -> IVec2 {
        ground_position(coord, self.size)
    }

    /// Returns the offset in pixels that raises a point by this many levels.
    pub(super) fn rise(&self, levels: u8) -> IVec2 {
        IVec2::new(0, -3 * self.size.unit() * i32::from(levels))
    }

    /// Returns the size of a tile's sprite, or zero if the art lacks it.
    pub(super) fn sprite_size(&self, tile: Tile) -> IVec2 {
        self.sprite_sizes[usize::from(tile.0)]
            .unwrap_or_default()
            .as_ivec2()
    }

    /// Adds a blit with its top left at `corner`.
    pub(super) fn add_by_top_left(&mut self, appearance: Appearance, corner: IVec2) {
        match self.sprite_sizes[usize::from(appearance.tile.0)] {
            Some(size) => {
                // The game mirrors column c to width - c, one further than a plain reflection
                // would.
                let left = corner.x + i32::from(appearance.is_mirrored);
                let rect = Rect::new(left, corner.y, size.x, size.y);
                let coord = self.coord;
                self.all.push(Blit {
                    appearance,
                    rect,
                    coord,
                });
            }
            None => self.missing.push(self.size.sprite(appearance.tile)),
        }
    }

    /// Adds a blit with its bottom left at `foot`.
    pub(super) fn add_by_bottom_left(&mut self, appearance: Appearance, foot: IVec2) {
        self.add_by_top_left(
            appearance,
            foot - IVec2::Y * self.sprite_size(appearance.tile).y,
        );
    }

    /// Adds a blit with the middle of its bottom edge at `foot`.
    pub(super) fn add_by_bottom_center(&mut self, appearance: Appearance, foot: IVec2) {
        self.add_by_bottom_left(
            appearance,
            foot - IVec2::X * (self.sprite_size(appearance.tile).x / 2),
        );
    }
}
