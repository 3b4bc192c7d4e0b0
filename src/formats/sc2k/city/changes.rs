//! Finds where a city shows the tiles that a mod has changed.

use std::collections::BTreeMap;

use super::City;
use super::map::Coord;
use crate::asset::Asset;
use crate::diff;
use crate::formats::sc2k::hydrate::hydrate;
use crate::formats::sc2k::shape::Tile;
use crate::geometry::Rect;

/// One place where a city draws a tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TilePlace {
    pub tile: Tile,
    pub square: [u8; 2],
    /// The tile's rectangle in the city's picture.
    pub rect: Rect,
}

impl City {
    /// Returns each place that draws a tile which looks different in the art of `original`, from
    /// the back of the picture to the front.
    pub(crate) fn changed_tiles(&self, original: &Self) -> Vec<TilePlace> {
        let differs = |tile| match (original.picture_of(tile), self.picture_of(tile)) {
            (Some(old), Some(new)) => diff::compare(&old, &new).is_ok_and(|it| !it.is_empty()),
            (old, new) => old.is_some() != new.is_some(),
        };
        let mut known = BTreeMap::new();
        let blits = self.painter.plan(&self.map, Coord::in_paint_order()).all;
        let places = blits.iter().map(|blit| TilePlace {
            tile: blit.appearance.tile,
            square: blit.coord.to_array(),
            rect: blit.rect,
        });
        let is_changed = |it: &TilePlace| *known.entry(it.tile).or_insert_with(|| differs(it.tile));
        let mut places = Vec::from_iter(places.filter(is_changed));
        // A cliff stacks one tile many times on a square.
        places.dedup_by_key(|it| (it.tile, it.square));
        places
    }

    fn picture_of(&self, tile: Tile) -> Option<Asset> {
        let resources = &self.painter.resources;
        let sprite = resources.art.sprites.get(&self.size().sprite(tile))?;
        hydrate(&[sprite], "tile", &resources.art, &resources.options).ok()
    }
}
