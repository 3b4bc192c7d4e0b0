//! A city's squares and things (vehicles and creatures), as far as they affect its picture.

use crate::formats::sc2k::shape::Tile;

/// The number of squares along each side of the map.
pub(super) const SIDE: u8 = 128;
pub(super) const LAST: u8 = SIDE - 1;
pub(super) const SQUARES: usize = SIDE as usize * SIDE as usize;
pub(super) const THINGS: usize = 40;
pub(super) const HIGHEST_LEVEL: u8 = 31;

/// A square's coordinates. On the screen, `a` runs down to the right and `b` down to the left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Coord {
    pub a: u8,
    pub b: u8,
}

impl Coord {
    /// Returns the coordinates, or `None` if they are off the map.
    pub(super) fn new([a, b]: [u8; 2]) -> Option<Self> {
        (a.max(b) < SIDE).then_some(Self { a, b })
    }

    pub(super) fn to_array(self) -> [u8; 2] {
        [self.a, self.b]
    }

    /// Returns a key that sorts as [`Coord::in_paint_order`] does.
    pub(super) fn paint_order(self) -> u16 {
        u16::from_be_bytes([self.a + self.b, self.a])
    }

    /// Returns every square, in stored order.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..SIDE).flat_map(|a| (0..SIDE).map(move |b| Self { a, b }))
    }

    /// Returns every square from the back of the picture to the front, and each row from the left.
    pub(super) fn in_paint_order() -> impl Iterator<Item = Self> {
        (0..=2 * LAST).flat_map(|sum| {
            (sum.saturating_sub(LAST)..=sum.min(LAST)).map(move |a| Self { a, b: sum - a })
        })
    }

    pub(super) fn position(self) -> usize {
        usize::from(self.a) * usize::from(SIDE) + usize::from(self.b)
    }

    /// Returns the square at this offset, or `None` if that is off the map.
    pub(super) fn moved(self, by_a: i8, by_b: i8) -> Option<Self> {
        Self::new([
            self.a.checked_add_signed(by_a)?,
            self.b.checked_add_signed(by_b)?,
        ])
    }
}

/// The shape of a square's ground. Values below 16 are dry, and 13 is a raised block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Terrain(pub u8);

impl Terrain {
    pub(super) const FLAT: Self = Self(0);
    pub(super) const RAISED: Self = Self(13);

    pub(super) fn is_dry(self) -> bool {
        self.0 < 16
    }
}

/// One square of a [`City`](crate::City), in the game's own numbers. The default is bare, flat and
/// dry.
///
/// ```
/// use retrocel::Game;
///
/// let mut city = Game::demo().city("sc2k/town")?;
/// let mut square = city.square([60, 54])?;
/// square.overlay = 255; // A fire.
/// city.set_square([60, 54], square)?;
/// assert_eq!(city.square([60, 54])?, square);
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Square {
    /// The level of the ground's lowest corner, from 0 to 31.
    pub land: u8,
    /// The level of the water, from 0 to 31. It is the surface if the terrain is 16 or more.
    pub water: u8,
    /// The ground's shape: 0 is flat, 1 to 12 are slopes, 13 is a raised block, 16 is open water,
    /// and 33 to 45 are shores.
    pub terrain: u8,
    /// The tile that stands on the square, or 0 for nothing. Every square of a building holds the
    /// building's tile.
    pub tile: u8,
    /// The zone, from 1 to 15, or 0 for none. A zone colours flat ground that is not built on.
    pub zone: u8,
    /// One bit for each corner of a building that lies on this square.
    /// [`City::place`](crate::City::place) sets them.
    pub corners: u8,
    /// Whether the tile needs power. A tile that needs power and has none shows a sign.
    pub needs_power: bool,
    /// Whether power reaches the square.
    pub has_power: bool,
    /// Whether the square is under water. That shows at the map's edge, and hides a fire.
    pub is_wet: bool,
    /// Whether the square's tile is mirrored.
    pub is_flipped: bool,
    /// What passes over the square: 251 is a cloud, 252 a flood, 253 and 254 rioters, and 255 a
    /// fire. A value from 201 to 240 is one of the saved city's vehicles.
    pub overlay: u8,
    /// How busy the square's road is. Cars show above 85, or above 28 on a highway, and more cars
    /// show above twice that.
    pub traffic: u8,
}

impl Square {
    pub(super) fn terrain(&self) -> Terrain {
        Terrain(self.terrain)
    }

    pub(super) fn tile(&self) -> Tile {
        Tile(self.tile.into())
    }

    /// Returns the level at which the square's ground is drawn.
    pub(super) fn floor_level(&self) -> u8 {
        match self.terrain().is_dry() {
            true => self.land,
            false => self.water,
        }
    }
}

/// A vehicle or a creature.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Thing {
    pub kind: Kind,
    /// The direction of travel, in eighths of a turn.
    pub heading: u8,
    pub state: u8,
    /// The thing's square, which may lie off the map.
    pub coord: Coord,
    pub height: u8,
    /// The thing's position within its square, along `a` and along `b`.
    pub offset: [u8; 2],
    /// A train's way through a junction, the monster's pose, or for most kinds a destination.
    pub extra: [u8; 2],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    Aeroplane,
    Helicopter,
    Ship,
    Bulldozer,
    Monster,
    Explosion,
    Police,
    FireBrigade,
    SailingBoat,
    Train,
    Subway,
    Army,
    Tornado,
    Hero,
    #[default]
    Invisible,
}

impl Kind {
    pub(super) fn of(stored: u8) -> Self {
        match stored {
            1 => Self::Aeroplane,
            2 => Self::Helicopter,
            3 => Self::Ship,
            4 => Self::Bulldozer,
            5 => Self::Monster,
            6 => Self::Explosion,
            7 => Self::Police,
            8 => Self::FireBrigade,
            9 => Self::SailingBoat,
            10 | 11 => Self::Train,
            12 | 13 => Self::Subway,
            14 => Self::Army,
            15 => Self::Tornado,
            16 => Self::Hero,
            _ => Self::Invisible,
        }
    }
}

#[derive(Clone)]
pub(super) struct Map {
    /// The direction in which the city is viewed, from 0 to 3.
    pub compass: u8,
    /// The squares, in the order of [`Coord::all`].
    pub squares: Vec<Square>,
    /// The vehicles and creatures. The game skips the first when it moves, turns or searches them.
    pub things: [Thing; THINGS],
}

impl Map {
    pub(super) fn flat() -> Self {
        Self {
            compass: 0,
            squares: vec![Square::default(); SQUARES],
            things: [Thing::default(); THINGS],
        }
    }

    pub(super) fn write(&mut self, writes: &[(Coord, Square)]) {
        for &(coord, square) in writes {
            self.squares[coord.position()] = square;
        }
    }

    pub(super) fn at(&self, coord: Coord) -> &Square {
        &self.squares[coord.position()]
    }

    /// Returns whether a square is the leftmost of its building, from which the whole is drawn.
    pub(super) fn is_anchor(&self, square: &Square) -> bool {
        square.corners & [8, 1, 2, 4][usize::from(self.compass)] != 0
    }
}
