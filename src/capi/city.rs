//! Functions that read and change the map of a SimCity 2000 city.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::asset::RetrocelAsset;
use super::boundary::{
    Failure, Outcome, call, call_with_out, create, enum_value, narrow, non_null, text,
};
use super::game::RetrocelGame;
use super::list::RetrocelList;
use super::picking::RetrocelPoint;
use super::player::RetrocelPlayer;
use super::state::RetrocelRect;
use super::status::RetrocelStatus;
use crate::{City, Rect, Square, TileSize};

/// A SimCity 2000 city, as a map of 128 by 128 squares. On the screen, the coordinate `a` runs down
/// to the right and `b` runs down to the left. A change that fails leaves the city as it was.
pub struct RetrocelCity(City);

/// One of the three scales at which SimCity 2000 draws.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelTileSize {
    /// A square is 8 pixels wide.
    Small = 0,
    /// A square is 16 pixels wide.
    Medium = 1,
    /// A square is 32 pixels wide.
    Large = 2,
}

/// A city's tile size and view direction.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelCityInfo {
    /// The size of the city's tiles.
    pub size: RetrocelTileSize,
    /// The direction in which the view faces, from 0 to 3. Each quarter turn lowers it by one.
    pub compass: u32,
}

/// The coordinates of a square.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelSpot {
    /// The coordinate that runs down to the right on the screen.
    pub a: u32,
    /// The coordinate that runs down to the left on the screen.
    pub b: u32,
}

/// The bits of a square's `flags`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelSquareFlag {
    /// The square's tile needs power, and shows a sign if it has none.
    NeedsPower = 1,
    /// Power reaches the square.
    HasPower = 2,
    /// The square is under water.
    Wet = 4,
    /// The square's tile is mirrored.
    Flipped = 8,
}

/// One square of a city, in the game's own numbers. docs/city-maps.md lists their meanings.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RetrocelSquare {
    /// The level of the ground's lowest corner, from 0 to 31.
    pub land: u8,
    /// The level of the water, from 0 to 31.
    pub water: u8,
    /// The ground's shape.
    pub terrain: u8,
    /// The tile that stands on the square, or 0 for none.
    pub tile: u8,
    /// The zone, from 0 (none) to 15.
    pub zone: u8,
    /// The bits that say which corners of a building this square is. retrocel_city_place() sets
    /// them.
    pub corners: u8,
    /// A disaster or a vehicle on the square. 255 is a fire.
    pub overlay: u8,
    /// The amount of traffic on the square's road.
    pub traffic: u8,
    /// A combination of RetrocelSquareFlag bits.
    pub flags: u32,
}

fn flags_of(square: &mut Square) -> [(u32, &mut bool); 4] {
    [
        (
            RetrocelSquareFlag::NeedsPower as u32,
            &mut square.needs_power,
        ),
        (RetrocelSquareFlag::HasPower as u32, &mut square.has_power),
        (RetrocelSquareFlag::Wet as u32, &mut square.is_wet),
        (RetrocelSquareFlag::Flipped as u32, &mut square.is_flipped),
    ]
}

fn square_of(a: u32, b: u32) -> Outcome<[u8; 2]> {
    Ok([narrow(a, "a")?, narrow(b, "b")?])
}

fn spot_of(square: Option<[u8; 2]>) -> Outcome<RetrocelSpot> {
    let [a, b] = square.ok_or(Failure::End)?.map(u32::from);
    Ok(RetrocelSpot { a, b })
}

fn change(
    city: Option<&mut RetrocelCity>,
    body: impl FnOnce(&mut City) -> Outcome,
) -> RetrocelStatus {
    call(|| body(&mut non_null(city, "city")?.0))
}

/// Loads the city with this item name as a map of squares.
/// Fails as retrocel_asset_load() does, or with RETROCEL_STATUS_ARGUMENT if the item is not a city.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_city_load(
    game: Option<&RetrocelGame>,
    item: *const c_char,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelCity>>>>,
) -> RetrocelStatus {
    create(out, || {
        let game = &non_null(game, "game")?.game;
        // SAFETY: The caller guarantees that each string is null or ends in a zero byte.
        let item = unsafe { text(item, "item") }?;
        Ok(RetrocelCity(game.city(&item)?))
    })
}

/// Creates a city of bare, flat ground from a game's SimCity 2000 art, in the largest tile size
/// that the art has.
/// Fails with RETROCEL_STATUS_ARGUMENT if the game has no art for a city. It also fails if the art
/// has no ground tile.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_flat(
    game: Option<&RetrocelGame>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelCity>>>>,
) -> RetrocelStatus {
    create(out, || {
        Ok(RetrocelCity(non_null(game, "game")?.game.flat_city()?))
    })
}

/// Creates a copy of a city, which can serve for undo. The copy shares the original's images.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_clone(
    city: Option<&RetrocelCity>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelCity>>>>,
) -> RetrocelStatus {
    create(out, || Ok(RetrocelCity(non_null(city, "city")?.0.clone())))
}

/// Frees a city. Assets that were made from it stay usable.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_free(city: Option<Box<RetrocelCity>>) {
    drop(city);
}

/// Gets a city's tile size and view direction.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_info(
    city: Option<&RetrocelCity>,
    out: Option<&mut MaybeUninit<RetrocelCityInfo>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let city = &non_null(city, "city")?.0;
        let size = match city.size() {
            TileSize::Small => RetrocelTileSize::Small,
            TileSize::Medium => RetrocelTileSize::Medium,
            TileSize::Large => RetrocelTileSize::Large,
        };
        let compass = city.compass().into();
        Ok(RetrocelCityInfo { size, compass })
    })
}

/// Creates an asset of a city's picture, which shows every change so far. Images that no change has
/// touched keep their ids.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_asset(
    city: Option<&mut RetrocelCity>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelAsset>>>>,
) -> RetrocelStatus {
    create(out, || {
        Ok(RetrocelAsset::new(non_null(city, "city")?.0.asset()))
    })
}

/// Switches `scenery`, the player that shows a city, to the city's latest picture. The player keeps
/// its tick and its clock.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_update(
    city: Option<&mut RetrocelCity>,
    scenery: Option<&mut RetrocelPlayer>,
) -> RetrocelStatus {
    change(city, |city| {
        non_null(scenery, "scenery").map(|it| city.update(&mut it.0))
    })
}

/// Gets the square (a, b).
/// Fails with RETROCEL_STATUS_ARGUMENT if the square is off the map.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_square(
    city: Option<&RetrocelCity>,
    a: u32,
    b: u32,
    out: Option<&mut MaybeUninit<RetrocelSquare>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let mut square = non_null(city, "city")?.0.square(square_of(a, b)?)?;
        let flags = flags_of(&mut square).map(|(bit, is_set)| bit * u32::from(*is_set));
        Ok(RetrocelSquare {
            land: square.land,
            water: square.water,
            terrain: square.terrain,
            tile: square.tile,
            zone: square.zone,
            corners: square.corners,
            overlay: square.overlay,
            traffic: square.traffic,
            flags: flags.iter().sum(),
        })
    })
}

/// Sets the square (a, b) exactly as given. To place a building, use retrocel_city_place().
/// Fails with RETROCEL_STATUS_ARGUMENT if the square is off the map or a field is out of range, and
/// with RETROCEL_STATUS_LIMIT if the sprites that it needs would exceed a limit.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_set_square(
    city: Option<&mut RetrocelCity>,
    a: u32,
    b: u32,
    square: Option<&RetrocelSquare>,
) -> RetrocelStatus {
    change(city, |city| {
        let from = non_null(square, "square")?;
        let mut square = Square {
            land: from.land,
            water: from.water,
            terrain: from.terrain,
            tile: from.tile,
            zone: from.zone,
            corners: from.corners,
            overlay: from.overlay,
            traffic: from.traffic,
            ..Square::default()
        };
        let mut unknown = from.flags;
        for (bit, is_set) in flags_of(&mut square) {
            (*is_set, unknown) = (from.flags & bit != 0, unknown & !bit);
        }
        if unknown != 0 {
            return Err(Failure::argument(format_args!(
                "{unknown:#x} is not a RetrocelSquareFlag"
            )));
        }
        Ok(city.set_square(square_of(a, b)?, square)?)
    })
}

/// Places a tile with its leftmost square at (a, b), so that it extends towards higher `a` and
/// lower `b`. Any building that it overlaps is removed whole, so placing tile 0 removes a building.
/// Fails with RETROCEL_STATUS_ARGUMENT if `tile` is over 255 or would extend off the map, and with
/// RETROCEL_STATUS_LIMIT if its sprite would exceed a limit.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_place(
    city: Option<&mut RetrocelCity>,
    a: u32,
    b: u32,
    tile: u32,
) -> RetrocelStatus {
    change(city, |city| {
        Ok(city.place(square_of(a, b)?, narrow(tile, "tile")?)?)
    })
}

/// Gets the number of squares along each side of a tile, from 1 to 4.
/// Fails with RETROCEL_STATUS_ARGUMENT if `tile` is over 255.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_footprint(
    tile: u32,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    call_with_out(out, || Ok(City::footprint(narrow(tile, "tile")?).into()))
}

/// Gets the leftmost square of whatever stands on the square (a, b).
/// Returns RETROCEL_STATUS_END if nothing stands there. Fails with RETROCEL_STATUS_ARGUMENT if `a`
/// or `b` is over 255.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_building_at(
    city: Option<&RetrocelCity>,
    a: u32,
    b: u32,
    out: Option<&mut MaybeUninit<RetrocelSpot>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        spot_of(non_null(city, "city")?.0.building_at(square_of(a, b)?))
    })
}

/// Rotates the view clockwise by this many quarter turns.
/// With each turn, the square (a, b) becomes (127 - b, a).
/// Fails with RETROCEL_STATUS_LIMIT if the sprites that the new view needs would exceed a limit.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_turn(
    city: Option<&mut RetrocelCity>,
    quarters: u32,
) -> RetrocelStatus {
    change(city, |city| Ok(city.turn((quarters % 4) as u8)?))
}

/// Sets the size of the tiles in which a city is painted. Squares keep their coordinates.
/// Fails with RETROCEL_STATUS_ARGUMENT if `size` is not a RetrocelTileSize, with
/// RETROCEL_STATUS_MISSING if the art has no ground in that size, and with RETROCEL_STATUS_LIMIT if
/// the art would exceed a limit.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_set_size(
    city: Option<&mut RetrocelCity>,
    size: u32,
) -> RetrocelStatus {
    let meanings = [
        (RetrocelTileSize::Small as u32, TileSize::Small),
        (RetrocelTileSize::Medium as u32, TileSize::Medium),
        (RetrocelTileSize::Large as u32, TileSize::Large),
    ];
    change(city, |city| {
        Ok(city.set_size(enum_value(size, "RetrocelTileSize", meanings)?)?)
    })
}

/// Gets the world pixel of the ground at the map position (a, b). Whole numbers are the centres of
/// squares, and halves are the edges between them.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_position_of(
    city: Option<&RetrocelCity>,
    a: f32,
    b: f32,
    out: Option<&mut MaybeUninit<RetrocelPoint>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let [x, y] = non_null(city, "city")?.0.position_at([a, b]).to_array();
        Ok(RetrocelPoint { x, y })
    })
}

/// Gets the world pixel of one corner of a square's ground. The indices 0 to 3 are the far, right,
/// near and left corners.
/// Returns RETROCEL_STATUS_END if `index` is over 3. Fails with RETROCEL_STATUS_ARGUMENT if `a` or
/// `b` is over 255.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_outline(
    city: Option<&RetrocelCity>,
    a: u32,
    b: u32,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelPoint>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let corners = non_null(city, "city")?.0.outline_of(square_of(a, b)?);
        let [x, y] = corners.get(index).ok_or(Failure::End)?.to_array();
        Ok(RetrocelPoint { x, y })
    })
}

/// Gets the square whose ground lies at the world pixel (x, y).
/// Returns RETROCEL_STATUS_END if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_square_at(
    city: Option<&RetrocelCity>,
    x: i32,
    y: i32,
    out: Option<&mut MaybeUninit<RetrocelSpot>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        spot_of(non_null(city, "city")?.0.square_at([x, y].into()))
    })
}

/// Adds to `list`, a second time, whatever stands in front of the map position (a, b) within
/// `area`. Call it just after adding a sprite of your own at that position, and pass the sprite's
/// bounds as `area`. `scenery` is the player that drew the city.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_draw_front(
    city: Option<&RetrocelCity>,
    scenery: Option<&RetrocelPlayer>,
    a: f32,
    b: f32,
    area: Option<&RetrocelRect>,
    list: Option<&mut RetrocelList>,
) -> RetrocelStatus {
    call(|| {
        let (city, scenery) = (&non_null(city, "city")?.0, &non_null(scenery, "scenery")?.0);
        let area = non_null(area, "area").map(|it| Rect::new(it.x, it.y, it.width, it.height))?;
        city.draw_front(scenery, [a, b], area, &mut non_null(list, "list")?.0);
        Ok(())
    })
}
