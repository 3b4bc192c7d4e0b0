//! A C host that reads, changes and draws a city. It is apart from the other calls because painting a
//! city is slow.

use std::sync::LazyLock;

use arbitrary::Arbitrary;
use retrocel::capi::*;
use retrocel_fixtures::{Rng, sc2k, zipped};

use crate::calls::{Number, ask, check};

/// An install with one city, and a dot for each tile in all three sizes.
static INSTALL: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut files = vec![(
        "CITIES/A.SC2".to_owned(),
        sc2k::samples::city(&mut Rng::new(1)).encode(),
    )];
    for (stem, first_id) in [("SMALL", 0), ("OTHER", 500), ("LARGE", 1000)] {
        files.extend(sc2k::dos::pair(stem, &sc2k::samples::dots(first_id).shapes));
    }
    zipped(&files, false)
});

thread_local! {
    /// The saved city and a flat one, both painted once, which each run copies.
    static CITIES: [Box<RetrocelCity>; 2] = load_cities();
}

/// The city that a run starts from.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Start {
    Saved,
    Flat,
    Null,
}

#[derive(Arbitrary, Debug)]
pub enum CityCall {
    Place([Number; 2], Number),
    SetSquare([Number; 2], [u8; 8], Number),
    /// Sets a square to numbers that are all in range, so that the call is accepted.
    SetValidSquare([u8; 2], [u8; 9]),
    Turn(Number),
    SetSize(Number),
    Read([Number; 2], Number),
    Locate([f32; 2], [i32; 2]),
    Update,
    DrawFront([f32; 2], [i32; 2], [Number; 2]),
}

fn load_cities() -> [Box<RetrocelCity>; 2] {
    let (bytes, length) = (INSTALL.as_ptr().cast(), INSTALL.len());
    // SAFETY: the name is a C string, and the slice comes with its length.
    let game =
        ask(|out| unsafe { retrocel_game_open_bytes(c"game".as_ptr(), bytes, length, None, out) });
    let game = game.flatten();
    let item = c"city/cities/a.sc2/large";
    // SAFETY: the item's name is a C string.
    let saved = ask(|out| unsafe { retrocel_city_load(game.as_deref(), item.as_ptr(), out) });
    let flat = ask(|out| retrocel_city_flat(game.as_deref(), out));
    [saved, flat].map(|city| {
        let mut city = city.flatten().expect("the sample city loads");
        ask(|out| retrocel_city_asset(Some(&mut city), out));
        city
    })
}

/// Makes the first few of `calls` on a copy of a city.
pub fn run(start: Start, calls: Vec<CityCall>) {
    let copy = |cities: &[Box<RetrocelCity>; 2]| {
        let original = cities.get(start as usize).map(Box::as_ref);
        ask(|out| retrocel_city_clone(original, out)).flatten()
    };
    let mut city = CITIES.with(copy);
    let asset = ask(|out| retrocel_city_asset(city.as_deref_mut(), out)).flatten();
    let mut scenery = ask(|out| retrocel_player_new(asset.as_deref(), out)).flatten();
    for call in calls.into_iter().take(16) {
        make(call, city.as_deref_mut(), scenery.as_deref_mut());
    }
    retrocel_city_free(city);
}

fn make(call: CityCall, city: Option<&mut RetrocelCity>, scenery: Option<&mut RetrocelPlayer>) {
    check(match call {
        CityCall::Place([a, b], tile) => retrocel_city_place(city, a.word(), b.word(), tile.word()),
        CityCall::SetSquare([a, b], bytes, flags) => {
            retrocel_city_set_square(city, a.word(), b.word(), Some(&square(bytes, flags.word())))
        }
        CityCall::SetValidSquare(place, [mut bytes @ .., flags]) => {
            let ranges = [32, 32, 70, 256, 16, 16, 256, 256];
            for (byte, range) in bytes.iter_mut().zip(ranges) {
                *byte = (u16::from(*byte) % range) as u8;
            }
            let [a, b] = place.map(|it| u32::from(it % 128));
            retrocel_city_set_square(city, a, b, Some(&square(bytes, u32::from(flags % 16))))
        }
        CityCall::Turn(quarters) => retrocel_city_turn(city, quarters.word()),
        CityCall::SetSize(size) => retrocel_city_set_size(city, size.word()),
        CityCall::Read(place, number) => {
            let ([a, b], city) = (place.map(Number::word), city.as_deref());
            ask(|out| retrocel_city_info(city, out));
            ask(|out| retrocel_city_square(city, a, b, out));
            ask(|out| retrocel_city_building_at(city, a, b, out));
            ask(|out| retrocel_city_outline(city, a, b, number.index(), out));
            ask(|out| retrocel_city_footprint(number.word(), out));
            return;
        }
        CityCall::Locate([a, b], [x, y]) => {
            ask(|out| retrocel_city_position_of(city.as_deref(), a, b, out));
            ask(|out| retrocel_city_square_at(city.as_deref(), x, y, out));
            return;
        }
        CityCall::Update => retrocel_city_update(city, scenery),
        CityCall::DrawFront([a, b], [x, y], size) => {
            let [width, height] = size.map(Number::word);
            let area = RetrocelRect {
                x,
                y,
                width,
                height,
            };
            let mut list = ask(|out| retrocel_list_new(out)).flatten();
            let (city, scenery) = (city.as_deref(), scenery.as_deref());
            retrocel_city_draw_front(city, scenery, a, b, Some(&area), list.as_deref_mut())
        }
    });
}

fn square(bytes: [u8; 8], flags: u32) -> RetrocelSquare {
    let [land, water, terrain, tile, zone, corners, overlay, traffic] = bytes;
    RetrocelSquare {
        land,
        water,
        terrain,
        tile,
        zone,
        corners,
        overlay,
        traffic,
        flags,
    }
}
