//! Going from square to square of a city, to see the tiles that a mod has changed.

use std::collections::{BTreeMap, HashSet};

use super::session::Session;
use super::viewer::Viewer;
use crate::formats::{Tile, TilePlace};
use crate::{City, Rect};

#[derive(Clone, Copy, Default)]
pub struct Tour {
    /// The tile that it keeps to, if any.
    pub tile: Option<Tile>,
    /// The place that it last went to.
    place: Option<TilePlace>,
}

impl Tour {
    pub(super) fn of(tile: Option<Tile>) -> Self {
        Self { tile, place: None }
    }

    /// Returns a tile's number and name.
    pub fn words_for(tile: Tile) -> String {
        match City::tile_name(tile) {
            "" => format!("tile {}", tile.0),
            name => format!("tile {}, {name}", tile.0),
        }
    }
}

impl Session {
    /// Returns the places with changed tiles, within as much of the city as is shown.
    pub fn changed_places(&self) -> impl Iterator<Item = &TilePlace> {
        (self.loaded.changed_tiles.iter()).filter(|it| self.in_world(it).overlaps(self.bounds))
    }

    /// Returns one of those for each square that has this tile, or any. A fire draws four on one square.
    pub fn squares_with(&self, tile: Option<Tile>) -> Vec<&TilePlace> {
        let mut seen = HashSet::new();
        let sought = (self.changed_places()).filter(|it| tile.is_none_or(|tile| tile == it.tile));
        sought.filter(|it| seen.insert(it.square)).collect()
    }

    /// Returns how many places have each changed tile.
    pub fn changed_tile_counts(&self) -> BTreeMap<Tile, usize> {
        let mut counts = BTreeMap::new();
        (self.changed_places()).for_each(|it| *counts.entry(it.tile).or_default() += 1);
        counts
    }

    fn in_world(&self, place: &TilePlace) -> Rect {
        match self.player.is_mirrored() {
            true => place.rect.mirrored(),
            false => place.rect,
        }
    }
}

impl Viewer {
    pub(super) fn go_to_next_square(&mut self) {
        let Some(session) = &self.session else {
            return;
        };
        // A reload may have undone the change of the tile that was chosen.
        self.tour.tile =
            (self.tour.tile).filter(|&it| session.changed_places().any(|at| at.tile == it));
        let places = session.squares_with(self.tour.tile);
        let last = places.iter().position(|&&it| Some(it) == self.tour.place);
        let next = last.map_or(0, |last| (last + 1) % places.len());
        if let Some(&&place) = places.get(next) {
            let ([a, b], tile) = (place.square, Tour::words_for(place.tile));
            let count = format!("{} of {}", next + 1, places.len());
            self.notices
                .tell(format_args!("Square {a}, {b} has {tile} ({count})"));
            self.stage.look_at(session.bounds, session.in_world(&place));
            self.tour.place = Some(place);
        }
    }

    /// Returns where the tile that was last gone to lies in the world, while it is still there.
    pub fn visited_tile(&self) -> Option<Rect> {
        let (session, place) = (self.session.as_ref()?, self.tour.place?);
        (session.loaded.changed_tiles.contains(&place)).then(|| session.in_world(&place))
    }
}
