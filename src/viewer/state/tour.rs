//! A tour of the squares in a city whose tiles a mod has changed.

use std::collections::{BTreeMap, HashSet};

use super::session::Session;
use super::viewer::Viewer;
use crate::formats::{Tile, TilePlace};
use crate::{City, Rect};

#[derive(Clone, Copy, Default)]
pub struct Tour {
    /// The tile that the tour is limited to, if any.
    pub tile: Option<Tile>,
    /// The place that the tour last visited.
    place: Option<TilePlace>,
}

impl Tour {
    pub(super) fn of(tile: Option<Tile>) -> Self {
        Self { tile, place: None }
    }

    /// Returns a tile's number and name.
    pub fn describe_tile(tile: Tile) -> String {
        match City::tile_name(tile) {
            "" => format!("tile {}", tile.0),
            name => format!("tile {}, {name}", tile.0),
        }
    }
}

impl Session {
    /// Returns the places with changed tiles, within the area of the city that is shown.
    pub fn changed_places(&self) -> impl Iterator<Item = &TilePlace> {
        (self.loaded.changed_tiles.iter()).filter(|it| self.in_world(it).overlaps(self.bounds))
    }

    /// Returns one changed place for each square that has `tile`, or any changed tile if that is
    /// `None`. A square can have several places: a fire draws four tiles on one.
    pub fn squares_with(&self, tile: Option<Tile>) -> Vec<&TilePlace> {
        let mut seen = HashSet::new();
        let sought = (self.changed_places()).filter(|it| tile.is_none_or(|tile| tile == it.tile));
        sought.filter(|it| seen.insert(it.square)).collect()
    }

    /// Returns the number of places that have each changed tile.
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
        // After a reload, the chosen tile may no longer be a changed one.
        self.tour.tile =
            (self.tour.tile).filter(|&it| session.changed_places().any(|at| at.tile == it));
        let places = session.squares_with(self.tour.tile);
        let last = places.iter().position(|&&it| Some(it) == self.tour.place);
        let next = last.map_or(0, |last| (last + 1) % places.len());
        if let Some(&&place) = places.get(next) {
            let ([a, b], tile) = (place.square, Tour::describe_tile(place.tile));
            let count = format!("{} of {}", next + 1, places.len());
            self.notices
                .set_status(format_args!("Square {a}, {b} has {tile} ({count})"));
            self.stage.look_at(session.bounds, session.in_world(&place));
            self.tour.place = Some(place);
        }
    }

    /// Returns the last visited tile's rectangle in the world, if the tile is still there.
    pub fn visited_tile(&self) -> Option<Rect> {
        let (session, place) = (self.session.as_ref()?, self.tour.place?);
        (session.loaded.changed_tiles.contains(&place)).then(|| session.in_world(&place))
    }
}
