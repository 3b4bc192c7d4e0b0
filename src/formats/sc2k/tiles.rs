//! Facts that the game's files do not store: the tiles' names, footprints and sequences.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::shape::{SpriteId, Tile};
use crate::formats::table;

const TABLE: &str = include_str!("../../../data/sc2k-tiles.tsv");

/// Tiles that the game's code treats as pictures of one thing.
pub(super) struct Sequence {
    first: Tile,
    len: u16,
    pub name: &'static str,
}

const SEQUENCES: [Sequence; 5] = [
    Sequence::new(387, 3, "explosion"),
    Sequence::new(392, 4, "demolition dust"),
    Sequence::new(396, 4, "fire"),
    Sequence::new(493, 2, "rioters"),
    Sequence::new(497, 3, "tornado"),
];

impl Sequence {
    const fn new(first: u16, len: u16, name: &'static str) -> Self {
        let first = Tile(first);
        Self { first, len, name }
    }

    pub(super) fn starting_at(id: SpriteId) -> Option<&'static Self> {
        SEQUENCES.iter().find(|known| known.first == id.tile())
    }

    /// Returns the ids of the sequence's sprites, in the same size as `first`.
    pub(super) fn members(&self, first: SpriteId) -> impl Iterator<Item = SpriteId> {
        (first.0..).take(self.len.into()).map(SpriteId)
    }
}

pub(super) static RETAIL_NAMES: LazyLock<BTreeMap<Tile, &str>> = LazyLock::new(|| {
    table::rows(TABLE)
        .filter_map(|row| Some((Tile(row.number("tile")?), row.text("name")?)))
        .collect()
});

/// Returns a tile's side in squares, worked out from the width of its retail picture.
pub(super) fn footprint(tile: u8) -> u8 {
    const SQUARE_WIDTH: u8 = 32;
    static SIDES: LazyLock<BTreeMap<u8, u8>> = LazyLock::new(|| {
        let side = |row: table::Row| {
            let (width, _) = row.text("large")?.split_once('x')?;
            let tile = u8::try_from(row.number::<u16>("tile")?).ok()?;
            Some((tile, width.parse::<u8>().ok()? / SQUARE_WIDTH))
        };
        table::rows(TABLE).filter_map(side).collect()
    });
    SIDES.get(&tile).copied().unwrap_or(1)
}
