//! The public `City`: a map that a host can read and change.

use std::convert::Infallible;
use std::fmt;
use std::sync::{Arc, Weak};

use glam::Vec2;

use super::map::{Coord, HIGHEST_LEVEL, LAST, Map, SIDE, Square};
use super::painter::{Painter, Resources};
use super::{buildings, catalog, turn};
use crate::asset::{Asset, AssetBuilder, Content};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::sc2k::shape::TileSize;
use crate::formats::sc2k::tiles;
use crate::geometry::Rect;
use crate::playback::Player;

/// A SimCity 2000 city: a map of 128 by 128 squares that can be read and changed. Nothing is
/// simulated.
///
/// A square's coordinates are `[a, b]`. On the screen, `a` runs down to the right and `b` runs down
/// to the left. A method that fails leaves the city unchanged. Clones share their images, so a
/// clone is a cheap way to implement undo.
///
/// ```
/// use retrocel::{Game, Player};
///
/// let mut city = Game::demo().city("sc2k/town")?;
/// let mut scenery = Player::new(&city.asset());
/// let clicked = city.square_at([2080, 1600].into()).expect("that pixel is on the map");
/// city.place(clicked, 43)?; // A crossroads.
/// city.update(&mut scenery);
/// assert_eq!(city.square(clicked)?.tile, 43);
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias = "TileMap")]
pub struct City {
    pub(super) map: Map,
    pub(super) painter: Painter,
    /// The builder from which a painter for another size starts. It has the file's warnings and
    /// patches.
    builder: AssetBuilder,
    /// The item name that the city was loaded by.
    item: Option<String>,
    /// The rectangle of the picture that is shown, or `None` to show all of it.
    view: Option<Rect>,
    /// The cached picture, which every change clears.
    asset: Option<Asset>,
    /// A token that each asset refers to weakly. While it lives, a later asset may share their
    /// images.
    alive: Arc<()>,
}

impl City {
    /// The number of squares along each side of the map.
    pub const SIDE: u8 = SIDE;

    pub(super) fn new(
        map: Map,
        size: TileSize,
        resources: Resources,
        builder: AssetBuilder,
    ) -> Result<Self> {
        Ok(Self {
            painter: Painter::new(&map, size, Arc::new(resources), builder.clone())?,
            map,
            builder,
            item: None,
            view: None,
            asset: None,
            alive: Arc::default(),
        })
    }

    /// Paints the city for the first time, counting its images against the limits.
    pub(crate) fn painted(mut self) -> Result<Self> {
        let mut builder = self.painter.builder.clone();
        self.painter.repaint(&self.map, |rect, count| {
            let [width, height] = rect.size().to_array();
            builder.reserve_images("the city's picture", count as u64, width, height)
        })?;
        Ok(self)
    }

    /// Returns the picture of a city that will never change.
    pub(crate) fn into_asset(self) -> Result<Asset> {
        Ok(self.painted()?.painter.asset(Content::City(Weak::new())))
    }

    /// Records the item name that the city was loaded by, unless an inner catalog already has.
    pub(crate) fn loaded_as(mut self, item: &str) -> Self {
        self.item.get_or_insert_with(|| item.to_owned());
        self
    }

    pub(crate) fn with_warnings(mut self, warnings: impl Iterator<Item = Warning>) -> Self {
        for warning in warnings {
            self.builder.warn(warning.clone());
            self.painter.builder.warn(warning);
        }
        self
    }

    pub(crate) fn cropped(self, view: Rect) -> Self {
        let view = Some(view);
        Self { view, ..self }
    }

    /// Returns the city's picture, including every change so far.
    ///
    /// Only the blocks that a change touches are painted again. All other images keep their
    /// [`Identity`](crate::Identity), so no renderer uploads them again.
    pub fn asset(&mut self) -> Asset {
        let make = || {
            let Ok(()) = (self.painter).repaint(&self.map, |_, _| Ok::<_, Infallible>(()));
            let asset = (self.painter).asset(Content::City(Arc::downgrade(&self.alive)));
            let asset = self.item.iter().fold(asset, |it, item| it.loaded_as(item));
            self.view.into_iter().fold(asset, Asset::cropped)
        };
        self.asset.get_or_insert_with(make).clone()
    }

    /// Gives the latest [`City::asset`] to `scenery`, the player that shows this city.
    ///
    /// Unlike a new player, `scenery` keeps its tick, its clock and its appearance, so water and
    /// traffic go on moving. The call costs nothing if the city has not changed.
    pub fn update(&mut self, scenery: &mut Player) {
        scenery.continue_with(self.asset());
    }

    /// Returns everything that the map holds for a square.
    ///
    /// # Errors
    /// Fails if the square is off the map.
    pub fn square(&self, square: [u8; 2]) -> Result<Square> {
        Ok(*self.map.at(coord_of(square)?))
    }

    /// Writes one square exactly as given. To put up or pull down a building, which involves its
    /// corner bits and its other squares, use [`City::place`].
    ///
    /// # Errors
    /// Fails if the square is off the map, a field is out of range, or the sprites that the square
    /// needs exceed the [`Limits`](crate::Limits).
    pub fn set_square(&mut self, square: [u8; 2], contents: Square) -> Result<()> {
        let coord = coord_of(square)?;
        for (field, value, max) in [
            ("land level", contents.land, HIGHEST_LEVEL),
            ("water level", contents.water, HIGHEST_LEVEL),
            ("zone", contents.zone, 15),
            ("value of the corner bits", contents.corners, 15),
        ] {
            if value > max {
                let problem = format_args!("the {field} is {value}, but goes only up to {max}");
                return Err(Error::new(ErrorKind::Argument, problem));
            }
        }
        self.write(&[(coord, contents)])
    }

    /// Places a tile with its leftmost square at `square`, so that it extends towards higher `a`
    /// and lower `b`.
    ///
    /// Any building that the tile overlaps is removed whole. Only tiles and corner bits change, and
    /// the ground need not be level. A tile that the art lacks is left out of the picture, with a
    /// warning.
    ///
    /// # Errors
    /// Fails if any of the tile would lie off the map, or its sprite exceeds the
    /// [`Limits`](crate::Limits).
    #[doc(alias = "build", alias = "set_cell")]
    pub fn place(&mut self, square: [u8; 2], tile: u8) -> Result<()> {
        let (anchor, side) = (coord_of(square)?, Self::footprint(tile));
        if buildings::squares_of(anchor, tile).any(|coord| coord.is_none()) {
            let problem = format_args!(
                "tile {tile} takes {side} by {side} squares, and from {square:?} would pass the edge of the map"
            );
            let (max_a, min_b) = (SIDE - side, side - 1);
            return Err(
                Error::new(ErrorKind::Argument, problem).remedy(format_args!(
                    "its leftmost square needs an a of at most {max_a} and a b of at least {min_b}"
                )),
            );
        }
        self.write(&self.map.building(anchor, tile))
    }

    /// Removes the whole of whatever stands on a square, and leaves the ground and its zone.
    ///
    /// # Errors
    /// Fails if the square is off the map, or the sprites of the uncovered ground exceed the
    /// [`Limits`](crate::Limits).
    #[doc(alias = "demolish", alias = "erase")]
    pub fn remove(&mut self, square: [u8; 2]) -> Result<()> {
        self.place(square, 0)
    }

    /// Returns the side of a tile in squares, from 1 to 4.
    pub fn footprint(tile: u8) -> u8 {
        tiles::footprint(tile)
    }

    /// Returns a short name for a tile of the retail art, such as "small park".
    #[cfg(feature = "viewer-core")]
    pub(crate) fn tile_name(tile: crate::formats::Tile) -> &'static str {
        tiles::RETAIL_NAMES.get(&tile).copied().unwrap_or_default()
    }

    /// Returns the leftmost square of whatever stands on `square`, or `None` if that square is
    /// empty or off the map.
    pub fn building_at(&self, square: [u8; 2]) -> Option<[u8; 2]> {
        let mut anchors = self.map.anchors_over(Coord::new(square)?);
        anchors.next().map(Coord::to_array)
    }

    /// Returns which way the view faces, from 0 to 3. Each quarter turn lowers the value by one,
    /// modulo 4. The meaning of [`Square::corners`] depends on it.
    pub fn compass(&self) -> u8 {
        self.map.compass
    }

    /// Turns the view clockwise by a number of quarter turns.
    ///
    /// As in the game, this rewrites the map: every square gets new coordinates, which
    /// [`City::turned`] gives, and roads and slopes get other numbers.
    ///
    /// # Errors
    /// Fails if the sprites that the turned city needs exceed the [`Limits`](crate::Limits).
    #[doc(alias = "rotate")]
    pub fn turn(&mut self, quarters: u8) -> Result<()> {
        let map = turn::turned_by(self.map.clone(), quarters);
        let [old, new] = [&self.map, &map].map(|map| self.painter.plan(map, Coord::all()));
        self.painter.prepare_change(&old, &new)?;
        self.painter.invalidate(Coord::all(), &old);
        (self.map, self.asset) = (map, None);
        Ok(())
    }

    /// Returns where a square, or a place between squares, is after [`City::turn`].
    pub fn turned(place: impl Into<Vec2>, quarters: u8) -> Vec2 {
        (0..quarters % 4).fold(place.into(), |it, _| {
            Vec2::new(f32::from(LAST) - it.y, it.x)
        })
    }

    /// Returns the size in which the city's tiles are painted.
    pub fn size(&self) -> TileSize {
        self.painter.size()
    }

    /// Paints the city with tiles of another size from now on. Squares keep their coordinates.
    ///
    /// # Errors
    /// Fails if the art has no ground in that size, or its sprites exceed the
    /// [`Limits`](crate::Limits).
    #[doc(alias = "zoom")]
    pub fn set_size(&mut self, size: TileSize) -> Result<()> {
        if size != self.size() {
            let resources = Arc::clone(&self.painter.resources);
            catalog::require_size(size, &resources.art)?;
            self.painter = Painter::new(&self.map, size, resources, self.builder.clone())?;
            (self.view, self.asset) = (None, None);
        }
        Ok(())
    }

    /// Applies all the writes, or none if that fails. Of two writes to one square, the later wins.
    fn write(&mut self, writes: &[(Coord, Square)]) -> Result<()> {
        // A piece of highway draws the ground of all four of its squares, so a write can also
        // change the blits of three neighbours.
        let readers = |&(coord, _): &(Coord, Square)| {
            [(0, 0), (0, 1), (-1, 1), (-1, 0)].map(|(by_a, by_b)| coord.moved(by_a, by_b))
        };
        let mut touched = Vec::from_iter(writes.iter().flat_map(readers).flatten());
        touched.sort_unstable_by_key(|coord| coord.position());
        touched.dedup();

        let undo = Vec::from_iter(
            writes
                .iter()
                .map(|&(coord, _)| (coord, *self.map.at(coord))),
        );
        let old = self.painter.plan(&self.map, touched.iter().copied());
        self.map.write(writes);
        let new = self.painter.plan(&self.map, touched.iter().copied());
        (self.painter.prepare_change(&old, &new)).inspect_err(|_| self.map.write(&undo))?;
        self.painter.invalidate(touched, &old);
        self.asset = None;
        Ok(())
    }
}

fn coord_of(square: [u8; 2]) -> Result<Coord> {
    Coord::new(square).ok_or_else(|| {
        let problem = format_args!("square {square:?} is off the map, which ends at {LAST}");
        Error::new(ErrorKind::Argument, problem)
    })
}

impl fmt::Debug for City {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("City")
            .field("size", &self.size())
            .field("compass", &self.compass())
            .finish_non_exhaustive()
    }
}
