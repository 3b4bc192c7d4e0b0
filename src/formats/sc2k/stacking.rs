//! Warns when a tile set does not show, or does not fit the art under it.

use super::art::Art;
use super::hydrate::Sprite;
use super::shape::{SpriteId, Tile, TileSize};
use crate::error::Warning;
use crate::message::message;
use crate::options::GFX;
use crate::text::counted;

/// The first of the vehicles, creatures and signs, whose pictures may have any width.
const FIRST_FREE_TILE: Tile = Tile(359);

/// A tile set among the files that are stacked.
pub(super) struct TileSet {
    pub name: String,
    /// The set's position among all the stacked files.
    pub pack: usize,
    /// The set's position among the files of the `gfx` option, or `None` if it is the opened file.
    pub given: Option<usize>,
    pub holds_pictures: bool,
}

impl Art {
    fn sprites_of(&self, set: &TileSet) -> impl Iterator<Item = SpriteId> + Clone {
        let sprites = self.sprites.iter().filter(|(_, it)| it.pack == set.pack);
        sprites.map(|(&id, _)| id)
    }

    /// Returns a warning for each tile set that has no picture left after stacking.
    pub(super) fn covered_sets(&self) -> Vec<Warning> {
        let covered = (self.tile_sets.iter()).filter(|set| self.sprites_of(set).next().is_none());
        let warning = |set: &TileSet| {
            let lead = format_args!("{}: nothing of this tile set shows, as ", set.name);
            Warning::skipped(match set.holds_pictures {
                true => message!(
                    lead,
                    "art that is given later lies on top of all its tiles; open the game, and give the set as the last ",
                    GFX
                ),
                false => message!(lead, "it holds no picture"),
            })
        };
        covered.map(warning).collect()
    }

    /// Returns a warning for each tile set that has pictures left, none of which a city draws.
    pub(super) fn unused_sets(
        &self,
        size: TileSize,
        is_drawn: impl Fn(Tile) -> bool,
    ) -> Vec<Warning> {
        let warning = |set: &TileSet| {
            let all = self.sprites_of(set);
            let mut in_size = all.clone().filter(|id| id.size() == size);
            let cause = match (all.count(), in_size.clone().count()) {
                (0, _) => return None,
                (_, 0) => format!("it has no picture in the {} size", size.name()),
                _ if in_size.any(|id| is_drawn(id.tile())) => return None,
                (_, count) => format!("the city has none of its {}", counted(count, "tile")),
            };
            Some(Warning::skipped(format_args!(
                "nothing of the tile set {} shows in this city, as {cause}",
                set.name
            )))
        };
        self.tile_sets.iter().filter_map(warning).collect()
    }
}

impl Sprite {
    /// Returns a warning if the sprite spans a different number of squares than the one it
    /// replaces. A tile's picture is as wide as its squares, and the game places it by that width.
    pub(super) fn width_warning(&self) -> Option<Warning> {
        let (id, width) = (self.shape.id, self.shape.width);
        let square = 8 * id.size().unit() as u16;
        let stock = self.stock_width.filter(|_| id.tile() < FIRST_FREE_TILE)?;
        (width.div_ceil(square) != stock.div_ceil(square)).then(|| {
            Warning::misread(format_args!(
                "sprite {id} is {width} pixels wide in the place of one of {stock}; the game rescales \
                 nothing and keeps the tile's squares, so the picture will not line up with them"
            ))
        })
    }
}
