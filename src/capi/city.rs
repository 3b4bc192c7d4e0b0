//! A SimCity 2000 city as a map that can be read and changed.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::asset::RetrocelAsset;
use super::boundary::{Failure, Outcome, answer, call, chosen, create, given, narrow, text};
use super::game::RetrocelGame;
use super::list::RetrocelList;
use super::picking::RetrocelPoint;
use super::player::RetrocelPlayer;
use super::state::RetrocelRect;
use super::status::RetrocelStatus;
use crate::{City, Rect, Square, TileSize};

/// A SimCity 2000 city as 128 by 128 squares. On the screen, `a` runs down to the right and `b` down
/// to the left. A change that fails changes nothing.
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

/// How a city is viewed.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelCityInfo {
    /// The size of its tiles.
    pub size: RetrocelTileSize,
    /// Which way the view faces, from 0 to 3. Each quarter turn lowers it by one.
    pub compass: u32,
}

/// The coordinates of a square.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelSpot {
    /// It runs down to the right.
    pub a: u32,
    /// It runs down to the left.
    pub b: u32,
}

/// The bits of a square's `flags`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelSquareFlag {
    /// A tile that needs power and has none shows a sign.
    NeedsPower = 1,
    /// Power reaches it.
    HasPower = 2,
    /// It is under water.
    Wet = 4,
    /// Its tile is mirrored.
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
    /// What stands there, or 0 for nothing.
    pub tile: u8,
    /// From 0, for none, to 15.
    pub zone: u8,
    /// Which corners of a building it is. retrocel_city_place() sets them.
    pub corners: u8,
    /// A disaster or a vehicle; 255 is a fire.
    pub overlay: u8,
    /// How busy its road is.
    pub traffic: u8,
    /// Any of RetrocelSquareFlag.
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
    call(|| body(&mut given(city, "city")?.0))
}

/// Loads the city with this name as squares.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_city_load(
    game: Option<&RetrocelGame>,
    item: *const c_char,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelCity>>>>,
) -> RetrocelStatus {
    create(out, || {
        let game = &given(game, "game")?.game;
        // SAFETY: the caller's promise about strings.
        let item = unsafe { text(item, "item") }?;
        Ok(RetrocelCity(game.city(&item)?))
    })
}

/// Makes bare, flat ground in a game's art of SimCity 2000, in the largest size that it has.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_flat(
    game: Option<&RetrocelGame>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelCity>>>>,
) -> RetrocelStatus {
    create(out, || {
        Ok(RetrocelCity(given(game, "game")?.game.flat_city()?))
    })
}

/// Makes a copy that shares the images, which serves for undo.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_clone(
    city: Option<&RetrocelCity>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelCity>>>>,
) -> RetrocelStatus {
    create(out, || Ok(RetrocelCity(given(city, "city")?.0.clone())))
}

/// Frees a city. Its assets stay usable.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_free(city: Option<Box<RetrocelCity>>) {
    drop(city);
}

/// Says how a city is viewed.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_info(
    city: Option<&RetrocelCity>,
    out: Option<&mut MaybeUninit<RetrocelCityInfo>>,
) -> RetrocelStatus {
    answer(out, || {
        let city = &given(city, "city")?.0;
        let size = match city.size() {
            TileSize::Small => RetrocelTileSize::Small,
            TileSize::Medium => RetrocelTileSize::Medium,
            TileSize::Large => RetrocelTileSize::Large,
        };
        let compass = city.compass().into();
        Ok(RetrocelCityInfo { size, compass })
    })
}

/// Gives a city's picture, in which every change so far shows. Images that no change has touched
/// keep their ids.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_asset(
    city: Option<&mut RetrocelCity>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelAsset>>>>,
) -> RetrocelStatus {
    create(out, || {
        Ok(RetrocelAsset::new(given(city, "city")?.0.asset()))
    })
}

/// Gives the player that shows a city its latest picture. The player keeps its tick and its clock.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_update(
    city: Option<&mut RetrocelCity>,
    scenery: Option<&mut RetrocelPlayer>,
) -> RetrocelStatus {
    change(city, |city| {
        given(scenery, "scenery").map(|it| city.update(&mut it.0))
    })
}

/// Reads a square.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_square(
    city: Option<&RetrocelCity>,
    a: u32,
    b: u32,
    out: Option<&mut MaybeUninit<RetrocelSquare>>,
) -> RetrocelStatus {
    answer(out, || {
        let mut square = given(city, "city")?.0.square(square_of(a, b)?)?;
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

/// Writes one square exactly as given. To put up a building, use retrocel_city_place().
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_set_square(
    city: Option<&mut RetrocelCity>,
    a: u32,
    b: u32,
    square: Option<&RetrocelSquare>,
) -> RetrocelStatus {
    change(city, |city| {
        let from = given(square, "square")?;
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

/// Puts a tile with its leftmost square here, so that it reaches towards higher `a` and lower `b`.
/// Whatever it overlaps is removed whole, so tile 0 removes a building.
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

/// Gives how many squares a tile takes each way, from 1 to 4.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_footprint(
    tile: u32,
    out: Option<&mut MaybeUninit<u32>>,
) -> RetrocelStatus {
    answer(out, || Ok(City::footprint(narrow(tile, "tile")?).into()))
}

/// Gives the leftmost square of what stands on this one, or RETROCEL_STATUS_END if nothing does.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_building_at(
    city: Option<&RetrocelCity>,
    a: u32,
    b: u32,
    out: Option<&mut MaybeUninit<RetrocelSpot>>,
) -> RetrocelStatus {
    answer(out, || {
        spot_of(given(city, "city")?.0.building_at(square_of(a, b)?))
    })
}

/// Turns the view clockwise by quarters. With each, square (a, b) becomes (127 - b, a).
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_turn(
    city: Option<&mut RetrocelCity>,
    quarters: u32,
) -> RetrocelStatus {
    change(city, |city| Ok(city.turn((quarters % 4) as u8)?))
}

/// Paints a city in this RetrocelTileSize from now on. Squares keep their coordinates.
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
        Ok(city.set_size(chosen(size, "RetrocelTileSize", meanings)?)?)
    })
}

/// Gives the pixel of the ground at a place. Whole numbers are the middles of squares, and a half is
/// the edge between two.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_position_of(
    city: Option<&RetrocelCity>,
    a: f32,
    b: f32,
    out: Option<&mut MaybeUninit<RetrocelPoint>>,
) -> RetrocelStatus {
    answer(out, || {
        let [x, y] = given(city, "city")?.0.position_at([a, b]).to_array();
        Ok(RetrocelPoint { x, y })
    })
}

/// Lists the corners of a square's ground: far, right, near and left.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_outline(
    city: Option<&RetrocelCity>,
    a: u32,
    b: u32,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelPoint>>,
) -> RetrocelStatus {
    answer(out, || {
        let corners = given(city, "city")?.0.outline_of(square_of(a, b)?);
        let [x, y] = corners.get(index).ok_or(Failure::End)?.to_array();
        Ok(RetrocelPoint { x, y })
    })
}

/// Gives the square whose ground lies at a pixel, or RETROCEL_STATUS_END if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_city_square_at(
    city: Option<&RetrocelCity>,
    x: i32,
    y: i32,
    out: Option<&mut MaybeUninit<RetrocelSpot>>,
) -> RetrocelStatus {
    answer(out, || {
        spot_of(given(city, "city")?.0.square_at([x, y].into()))
    })
}

/// Adds whatever stands in front of a place to a list again, within `area`. Call it just after adding
/// a sprite of your own there, with that sprite's bounds. `scenery` is the player that drew the city.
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
        let (city, scenery) = (&given(city, "city")?.0, &given(scenery, "scenery")?.0);
        let area = given(area, "area").map(|it| Rect::new(it.x, it.y, it.width, it.height))?;
        city.draw_front(scenery, [a, b], area, &mut given(list, "list")?.0);
        Ok(())
    })
}
