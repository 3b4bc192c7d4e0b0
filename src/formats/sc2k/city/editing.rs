//! A city as a map that a host asks and changes.

use std::convert::Infallible;
use std::fmt;
use std::sync::{Arc, Weak};

use glam::Vec2;

use super::map::{HIGHEST_LEVEL, LAST, Map, SIDE, Spot, Square};
use super::painter::{Materials, Painter};
use super::{buildings, catalog, turn};
use crate::asset::{Asset, AssetBuilder, Content};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::sc2k::shape::TileSize;
use crate::formats::sc2k::tiles;
use crate::geometry::Rect;
use crate::playback::Player;

/// A SimCity 2000 city as 128 by 128 squares that can be read and changed. Nothing is simulated.
///
/// A square is `[a, b]`. On the screen, `a` runs down to the right and `b` down to the left.
/// A change that fails changes nothing. A clone shares the images, so it serves for undo.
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
    /// A painter for another size starts from this, which has the file's warnings and patches.
    builder: AssetBuilder,
    /// The name that it was loaded by.
    item: Option<String>,
    /// The part of the picture that is shown, if not all.
    view: Option<Rect>,
    /// It is `None` after a change.
    asset: Option<Asset>,
    /// While this lasts, its assets' images may be shared with its next one.
    alive: Arc<()>,
}

impl City {
    /// How many squares lie along each side of the map.
    pub const SIDE: u8 = SIDE;

    pub(super) fn new(
        map: Map,
        size: TileSize,
        materials: Materials,
        builder: AssetBuilder,
    ) -> Result<Self> {
        Ok(Self {
            painter: Painter::new(&map, size, Arc::new(materials), builder.clone())?,
            map,
            builder,
            item: None,
            view: None,
            asset: None,
            alive: Arc::default(),
        })
    }

    /// Paints it for the first time, within the limits.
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

    /// Records the name that it was loaded by, unless a catalog nearer to its file already has.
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

    /// Returns the picture, in which every change so far shows.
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

    /// Gives the player that shows this city the latest [`City::asset`]. Unlike a new player, it keeps
    /// its tick, its clock and its look, so water and traffic go on moving. It costs nothing without a change.
    pub fn update(&mut self, scenery: &mut Player) {
        scenery.continue_with(self.asset());
    }

    /// Returns all that the map holds for a square.
    ///
    /// # Errors
    /// If it is off the map.
    pub fn square(&self, square: [u8; 2]) -> Result<Square> {
        Ok(*self.map.at(spot_of(square)?))
    }

    /// Writes one square exactly as given. To put up or pull down a building, which involves its
    /// corner bits and its other squares, use [`City::place`].
    ///
    /// # Errors
    /// If the square is off the map, or a field is out of its range.
    pub fn set_square(&mut self, square: [u8; 2], contents: Square) -> Result<()> {
        let spot = spot_of(square)?;
        for (field, value, most) in [
            ("land level", contents.land, HIGHEST_LEVEL),
            ("water level", contents.water, HIGHEST_LEVEL),
            ("zone", contents.zone, 15),
            ("value of the corner bits", contents.corners, 15),
        ] {
            if value > most {
                let problem = format_args!("the {field} is {value}, but goes only up to {most}");
                return Err(Error::new(ErrorKind::Argument, problem));
            }
        }
        self.write(&[(spot, contents)])
    }

    /// Puts a tile with its leftmost square here, so that it reaches towards higher `a` and lower `b`.
    /// Whatever it overlaps is removed whole. Only tiles and corner bits change, and the ground need
    /// not be level. A tile that the art lacks is left out of the picture, with a warning.
    ///
    /// # Errors
    /// If any of it would lie off the map, or its sprite is past the [`Limits`](crate::Limits).
    #[doc(alias = "build", alias = "set_cell")]
    pub fn place(&mut self, square: [u8; 2], tile: u8) -> Result<()> {
        let (anchor, side) = (spot_of(square)?, Self::footprint(tile));
        if buildings::squares_of(anchor, tile).any(|spot| spot.is_none()) {
            let problem = format_args!(
                "tile {tile} takes {side} by {side} squares, and from {square:?} would pass the edge of the map"
            );
            let (most_a, least_b) = (SIDE - side, side - 1);
            return Err(Error::new(ErrorKind::Argument, problem).remedy(format_args!(
                "its leftmost square needs an a of at most {most_a} and a b of at least {least_b}"
            )));
        }
        self.write(&self.map.building(anchor, tile))
    }

    /// Removes all of what stands on a square, and leaves the ground and its zone.
    ///
    /// # Errors
    /// If it is off the map.
    #[doc(alias = "demolish", alias = "erase")]
    pub fn remove(&mut self, square: [u8; 2]) -> Result<()> {
        self.place(square, 0)
    }

    /// Returns how many squares a tile takes each way, from 1 to 4.
    pub fn footprint(tile: u8) -> u8 {
        tiles::footprint(tile)
    }

    /// Returns a few words for a tile of the retail art, such as "small park".
    #[cfg(feature = "viewer-core")]
    pub(crate) fn tile_name(tile: crate::formats::Tile) -> &'static str {
        tiles::RETAIL_NAMES.get(&tile).copied().unwrap_or_default()
    }

    /// Returns the leftmost square of what stands on this one, or `None` if nothing does.
    pub fn building_at(&self, square: [u8; 2]) -> Option<[u8; 2]> {
        let mut anchors = self.map.anchors_over(Spot::new(square)?);
        anchors.next().map(Spot::to_array)
    }

    /// Returns which way the view faces, from 0 to 3. Each quarter turn lowers it by one, and corner
    /// bits are read by it.
    pub fn compass(&self) -> u8 {
        self.map.compass
    }

    /// Turns the view clockwise by quarters. As in the game, this rewrites the map: every square gets
    /// new coordinates, which [`City::turned`] gives, and roads and slopes get other numbers.
    ///
    /// # Errors
    /// If the sprites that it then needs are past the [`Limits`](crate::Limits).
    #[doc(alias = "rotate")]
    pub fn turn(&mut self, quarters: u8) -> Result<()> {
        let map = turn::turned_by(self.map.clone(), quarters);
        let [old, new] = [&self.map, &map].map(|map| self.painter.plan(map, Spot::all()));
        self.painter.admit(&old, &new)?;
        self.painter.invalidate(Spot::all(), &old);
        (self.map, self.asset) = (map, None);
        Ok(())
    }

    /// Returns where a square, or a place between squares, is after [`City::turn`].
    pub fn turned(place: impl Into<Vec2>, quarters: u8) -> Vec2 {
        (0..quarters % 4).fold(place.into(), |it, _| {
            Vec2::new(f32::from(LAST) - it.y, it.x)
        })
    }

    /// Returns the size of its tiles.
    pub fn size(&self) -> TileSize {
        self.painter.size()
    }

    /// Paints it in tiles of another size from now on. Squares keep their coordinates.
    ///
    /// # Errors
    /// If the art has no ground in that size, or is past the [`Limits`](crate::Limits).
    #[doc(alias = "zoom")]
    pub fn set_size(&mut self, size: TileSize) -> Result<()> {
        if size != self.size() {
            let materials = Arc::clone(&self.painter.materials);
            catalog::require_size(size, &materials.art)?;
            self.painter = Painter::new(&self.map, size, materials, self.builder.clone())?;
            (self.view, self.asset) = (None, None);
        }
        Ok(())
    }

    /// Of two writes to one square, the later counts.
    fn write(&mut self, writes: &[(Spot, Square)]) -> Result<()> {
        // A piece of highway draws the ground of all four of its squares.
        let readers = |&(spot, _): &(Spot, Square)| {
            [(0, 0), (0, 1), (-1, 1), (-1, 0)].map(|(by_a, by_b)| spot.moved(by_a, by_b))
        };
        let mut touched = Vec::from_iter(writes.iter().flat_map(readers).flatten());
        touched.sort_unstable_by_key(|spot| spot.position());
        touched.dedup();

        let undo = Vec::from_iter(writes.iter().map(|&(spot, _)| (spot, *self.map.at(spot))));
        let old = self.painter.plan(&self.map, touched.iter().copied());
        self.map.write(writes);
        let new = self.painter.plan(&self.map, touched.iter().copied());
        (self.painter.admit(&old, &new)).inspect_err(|_| self.map.write(&undo))?;
        self.painter.invalidate(touched, &old);
        self.asset = None;
        Ok(())
    }
}

fn spot_of(square: [u8; 2]) -> Result<Spot> {
    Spot::new(square).ok_or_else(|| {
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
