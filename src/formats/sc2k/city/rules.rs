//! The tables that the game keeps in its program, from `data/sc2k-city.tsv`.

use std::sync::LazyLock;

use super::map::Terrain;
use crate::formats::sc2k::shape::Tile;
use crate::formats::table;

pub(super) const FLAT_GROUND: Tile = Tile(256);

/// One row of the table. The first two fields treat the row's number as a terrain, and the others
/// treat it as a tile.
#[derive(Clone, Copy, Default)]
struct Row {
    ground: Option<Tile>,
    terrain_turned: Option<Terrain>,
    tile_turned: Option<Tile>,
    /// The tiles for light and heavy traffic.
    traffic: Option<[Tile; 2]>,
    track: Option<u8>,
}

fn row(value: u16) -> Row {
    static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
        let read = |row: table::Row| {
            let tile = |column| row.number(column).map(Tile);
            Row {
                ground: tile("ground"),
                terrain_turned: row.number("terrain_turned").map(Terrain),
                tile_turned: tile("tile_turned"),
                traffic: tile("traffic").zip(tile("heavy_traffic")).map(Into::into),
                track: row.number("track"),
            }
        };
        let rows = table::rows(include_str!("../../../../data/sc2k-city.tsv"));
        rows.map(read).collect()
    });
    ROWS.get(usize::from(value)).copied().unwrap_or_default()
}

pub(super) fn ground(terrain: Terrain) -> Tile {
    row(terrain.0.into()).ground.unwrap_or(FLAT_GROUND)
}

/// Returns a bit for each corner of the ground that is a level higher: far, right, near and left.
pub(super) fn raised_corners(terrain: Terrain) -> u8 {
    const SLOPES: [u8; 12] = [9, 3, 6, 12, 11, 7, 14, 13, 1, 2, 4, 8];
    match ground(terrain).0 {
        slope @ 257..=268 => SLOPES[usize::from(slope - 257)],
        269 | 284 => 0b1111,
        _ => 0,
    }
}

pub(super) fn terrain_turned(terrain: Terrain) -> Terrain {
    row(terrain.0.into()).terrain_turned.unwrap_or(terrain)
}

pub(super) fn tile_turned(tile: Tile) -> Tile {
    row(tile.0).tile_turned.unwrap_or(tile)
}

/// Returns the tiles for light and heavy traffic on a road.
pub(super) fn traffic(road: Tile) -> Option<[Tile; 2]> {
    row(road.0).traffic
}

/// Returns the shape that a train takes on this tile.
pub(super) fn track(rails: Tile) -> Option<u8> {
    row(rails.0).track
}
