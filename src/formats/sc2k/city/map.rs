//! A city's squares and things, as far as they bear on its picture.

use crate::formats::sc2k::shape::Tile;

/// Squares along each side of the map.
pub(super) const SIDE: u8 = 128;
pub(super) const LAST: u8 = SIDE - 1;
pub(super) const SQUARES: usize = SIDE as usize * SIDE as usize;
pub(super) const THINGS: usize = 40;

/// A place on the map. On the screen, `a` runs down to the right and `b` down to the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Spot {
    pub a: u8,
    pub b: u8,
}

impl Spot {
    /// In stored order.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..SIDE).flat_map(|a| (0..SIDE).map(move |b| Self { a, b }))
    }

    /// From the back of the picture to the front, and within a row from the left.
    pub(super) fn in_paint_order() -> impl Iterator<Item = Self> {
        (0..=2 * LAST).flat_map(|sum| {
            (sum.saturating_sub(LAST)..=sum.min(LAST)).map(move |a| Self { a, b: sum - a })
        })
    }

    pub(super) fn position(self) -> usize {
        usize::from(self.a) * usize::from(SIDE) + usize::from(self.b)
    }

    /// `None` off the map.
    pub(super) fn moved(self, by_a: i8, by_b: i8) -> Option<Self> {
        let (a, b) = (
            self.a.checked_add_signed(by_a)?,
            self.b.checked_add_signed(by_b)?,
        );
        (a.max(b) < SIDE).then_some(Self { a, b })
    }
}

/// The shape of the ground: below 16 dry, and 13 a raised block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Terrain(pub u8);

impl Terrain {
    pub(super) const FLAT: Self = Self(0);
    pub(super) const RAISED: Self = Self(13);

    pub(super) fn is_dry(self) -> bool {
        self.0 < 16
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Square {
    /// The levels of the ground and of the water above it.
    pub land: u8,
    pub water: u8,
    pub terrain: Terrain,
    /// What stands there; tile 0 for nothing.
    pub tile: Tile,
    pub zone: u8,
    /// Which corners of a building it is, a bit for each.
    pub corners: u8,
    pub lacks_power: bool,
    pub is_wet: bool,
    pub is_flipped: bool,
    /// 201 to 240 for a thing, and 251 to 255 for a disaster.
    pub overlay: u8,
    pub traffic_density: u8,
}

/// A vehicle or a creature.
#[derive(Clone, Copy, Debug)]
pub(super) struct Thing {
    pub kind: Kind,
    /// In eighths of a turn.
    pub heading: u8,
    pub state: u8,
    /// It may lie off the map.
    pub spot: Spot,
    pub height: u8,
    /// Its place within the square, along `a` and along `b`.
    pub fine: [u8; 2],
    /// A train's way through a junction, the monster's pose, or for most kinds a destination.
    pub extra: [u8; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    Unseen,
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
            _ => Self::Unseen,
        }
    }
}

pub(super) struct Map {
    /// Which way the player last looked, from 0 to 3.
    pub compass: u8,
    /// In the order of [`Spot::all`].
    pub squares: Vec<Square>,
    /// The game moves, turns and searches all but the first.
    pub things: [Thing; THINGS],
}

impl Map {
    pub(super) fn at(&self, spot: Spot) -> &Square {
        &self.squares[spot.position()]
    }

    /// Whether a square is the leftmost of its building, from which all of that is drawn.
    pub(super) fn is_anchor(&self, square: &Square) -> bool {
        square.corners & [8, 1, 2, 4][usize::from(self.compass)] != 0
    }
}
