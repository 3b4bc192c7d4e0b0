//! Tests a city as an editable map. After any changes, its picture must be that of a file which
//! holds the same squares.

use std::collections::HashSet;

use retrocel::glam::{IVec2, Vec2};
use retrocel::{
    Asset, City, DrawList, ErrorKind, Game, Image, Input, Limits, Options, Palette, Part, Player,
    Rect, Shot, Square, TileSize,
};
use retrocel_fixtures::Rng;
use retrocel_fixtures::sc2k::city::{self as stored, FLIPPED, HAS_POWER, NEEDS_POWER, WET};
use retrocel_fixtures::sc2k::{Shape, samples};

use super::art;
use crate::probe::{assert_fails, assert_warns, at_tick, file, pixels_in};

const SIZES: [TileSize; 3] = [TileSize::Small, TileSize::Medium, TileSize::Large];
const TOWER: u8 = 154;

/// Opens a city with art that has the retail dimensions, in all three sizes.
fn open(city: &stored::City) -> Game {
    let install = Input::files("SC2K", samples::whole_game(1, 1));
    Game::open_with(file(city.encode()), Options::new().gfx(install)).unwrap()
}

fn squares() -> impl Iterator<Item = [u8; 2]> {
    (0..City::SIDE).flat_map(|a| (0..City::SIDE).map(move |b| [a, b]))
}

/// Returns the stored fields of a square, but for its traffic.
fn fields(square: stored::Square) -> [u8; 8] {
    let bits = square.bits & (NEEDS_POWER | HAS_POWER | WET | FLIPPED);
    let stored::Square {
        land,
        water,
        terrain,
        tile,
        zone,
        corners,
        overlay,
        ..
    } = square;
    [land, water, terrain, tile, zone, corners, overlay, bits]
}

fn to_stored(it: Square) -> stored::Square {
    let flags = [it.needs_power, it.has_power, it.is_wet, it.is_flipped];
    let bits = [NEEDS_POWER, HAS_POWER, WET, FLIPPED]
        .into_iter()
        .zip(flags);
    stored::Square {
        land: it.land,
        water: it.water,
        terrain: it.terrain,
        tile: it.tile,
        zone: it.zone,
        corners: it.corners,
        bits: bits.map(|(bit, is_set)| bit * u8::from(is_set)).sum(),
        overlay: it.overlay,
    }
}

/// Paints the same squares afresh: they are rotated back, saved with the first file's things, and
/// loaded with the rotation.
fn afresh(city: &City, first: &stored::City) -> Asset {
    let (mut back, mut saved) = (city.clone(), first.clone());
    let quarters = (first.compass + 4 - city.compass()) % 4;
    back.turn(4 - quarters).unwrap();
    for square in squares() {
        let (it, [a, b]) = (back.square(square).unwrap(), square.map(usize::from));
        (*saved.at(a, b), *saved.traffic_at(a, b)) = (to_stored(it), it.traffic);
    }
    let game = open(&saved);
    let item = format!("city/{}", city.size().name());
    game.load_with(&item, &game.options().clone().rotate(quarters))
        .unwrap()
}

/// Asserts that each part has the same place and pixels in both assets, at each tick of a fire and
/// a tornado.
fn assert_same(one: &Asset, other: &Asset) {
    let parts = |asset, tick| {
        let mut list = DrawList::new();
        at_tick(asset, tick).draw(&mut list);
        Vec::from_iter(
            list.parts()
                .map(|it| (it.bounds(), it.image().indices().to_vec())),
        )
    };
    for tick in [0, 1, 2, 7] {
        assert!(parts(one, tick) == parts(other, tick), "tick {tick}");
    }
    assert_eq!(
        one.animations()[0].duration(),
        other.animations()[0].duration()
    );
    assert_eq!(one.warnings(), other.warnings());
}

fn change(city: &mut City, rng: &mut Rng) {
    // Most changes meet the things and one another, in a district that several pages share.
    let near = |rng: &mut Rng| [rng.range(108..=127), rng.range(108..=127)];
    let square = if rng.one_in(6) {
        [rng.range(0..=127), rng.range(0..=127)]
    } else {
        near(rng)
    };
    let mut it = city.square(square).unwrap();
    match rng.below(8) {
        0 => _ = city.place(square, rng.range(251..=255)),
        1 => _ = city.place(square, rng.range(97..=107)),
        2 => _ = city.place(square, rng.range(0..=255)),
        3 => city.remove(square).unwrap(),
        4 => {
            // A file has one density for four squares.
            let traffic = rng.range(0..=255);
            for [a, b] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
                let square = [square[0] & !1 | a, square[1] & !1 | b];
                let mut it = city.square(square).unwrap();
                it.traffic = traffic;
                city.set_square(square, it).unwrap();
            }
        }
        5 => {
            it.overlay = rng.pick(&[0, 0, 255, 255, 253, 251]);
            city.set_square(square, it).unwrap();
        }
        _ => {
            (it.land, it.water) = (rng.range(0..=31), rng.range(0..=31));
            (it.terrain, it.zone) = (rng.range(0..=13), rng.range(0..=9));
            [it.needs_power, it.has_power, it.is_wet] = [(); 3].map(|()| rng.one_in(2));
            city.set_square(square, it).unwrap();
        }
    }
}

#[test]
fn after_any_changes_the_picture_is_that_of_painting_afresh() {
    for seed in 0..6 {
        let rng = &mut Rng::new(seed);
        let (mut first, corner) = (samples::full_city(seed).0, samples::city(rng));
        (first.things, first.compass) = (corner.things, corner.compass);
        for (own, mut random) in first.squares.iter_mut().zip(corner.squares) {
            // The game loses these terrains in a turn, so no file could be made to compare with.
            random.terrain %= 14;
            *own = if fields(random) == [0; 8] {
                *own
            } else {
                random
            };
        }
        let mut city = open(&first).city("city/large").unwrap();
        for _ in 0..6 {
            for _ in 0..rng.range(1..=40) {
                change(&mut city, rng);
                if rng.one_in(4) {
                    city.asset();
                }
            }
            match rng.below(5) {
                0 => city.turn(rng.range(1..=3)).unwrap(),
                1 => city.set_size(rng.pick(&SIZES)).unwrap(),
                _ => {}
            }
            assert_same(&city.asset(), &afresh(&city, &first));
        }
    }
}

#[test]
fn a_building_has_the_squares_and_corners_that_the_game_gives_it() {
    for (compass, (tile, side)) in (0..).zip([(112, 1), (140, 2), (174, 3), (251, 4)]) {
        let mut wanted = stored::City {
            compass,
            ..Default::default()
        };
        wanted.build(12, 20, 3, 175);
        wanted.build(40, 40, 2, 141);
        let mut city = open(&wanted).city("city/small").unwrap();
        assert_eq!(city.building_at([14, 20]), Some([12, 22]));
        city.place([14, 20], tile).unwrap();
        city.remove([41, 40]).unwrap();

        wanted.squares.fill(stored::Square::default());
        wanted.build(14, 21 - side, side, tile);
        let found = squares().map(|it| fields(to_stored(city.square(it).unwrap())));
        assert!(found.eq(wanted.squares.into_iter().map(fields)));
        assert_eq!(
            (
                usize::from(City::footprint(tile)),
                city.building_at([12, 22])
            ),
            (side, None)
        );
    }
}

#[test]
fn a_change_that_cannot_be_changes_nothing() {
    let mut limits = Limits::default();
    limits.drawn_pixels = 20_000;
    let options = art(&[Shape::solid(1112, 100, 100, 5)]).limits(limits);
    let game = Game::open_with(file(stored::City::default().encode()), options).unwrap();
    let mut city = game.city("city/large").unwrap();
    city.place([126, 1], 6).unwrap();
    let (before, mut high) = (city.clone(), Square::default());
    high.land = 32;
    assert_fails(
        city.place([126, 1], 174),
        ErrorKind::Argument,
        &["3 by 3", "at most 125"],
    );
    assert_fails(
        city.place([128, 0], 1),
        ErrorKind::Argument,
        &["off the map"],
    );
    assert_fails(city.square([0, 200]), ErrorKind::Argument, &["off the map"]);
    assert_fails(
        city.set_square([126, 1], high),
        ErrorKind::Argument,
        &["land level is 32"],
    );
    assert_fails(
        city.place([126, 1], 112),
        ErrorKind::Limit,
        &["far too large"],
    );
    assert!(squares().all(|it| city.square(it).unwrap() == before.square(it).unwrap()));
    assert_same(&city.asset(), &before.clone().asset());

    assert_warns(city.asset().warnings(), &["1006"]);
    city.remove([126, 1]).unwrap();
    assert_eq!(city.asset().warnings(), []);
    let demo = Game::demo();
    assert_fails(demo.city("sc2k/fire"), ErrorKind::Argument, &["not a city"]);
    assert_fails(demo.city("nowhere"), ErrorKind::NotFound, &["no item"]);
    assert_fails(
        demo.flat_city().unwrap().set_size(TileSize::Small),
        ErrorKind::Missing,
        &["small"],
    );
    let other = Game::open("demo/disgaea/ANM00.DAT").unwrap();
    assert_fails(
        other.flat_city(),
        ErrorKind::Argument,
        &["no art for a city"],
    );
}

#[test]
fn a_building_makes_at_most_six_images_and_the_clock_runs_on() {
    let (mut city, rng) = (
        open(&samples::full_city(1).0).city("city/large").unwrap(),
        &mut Rng::new(1),
    );
    let mut scenery = Player::new(&city.asset());
    let images = |player: &Player| {
        HashSet::<_>::from_iter(player.asset().images().iter().map(Image::identity))
    };
    for _ in 0..200 {
        let before = images(&scenery);
        city.place(
            [rng.range(0..=124), rng.range(3..=127)],
            rng.range(112..=255),
        )
        .unwrap();
        city.update(&mut scenery);
        assert!(images(&scenery).difference(&before).count() <= 6);
        scenery.elapse(std::time::Duration::from_millis(10));
    }
    assert_eq!(scenery.tick().0, 10);
}

#[test]
fn the_demos_town_and_flat_ground_are_what_load_paints() {
    let (demo, bare) = (Game::demo(), open(&stored::City::default()));
    let (town, loaded) = (
        demo.city("sc2k/town").unwrap().asset(),
        demo.load("sc2k/town").unwrap(),
    );
    assert_same(&town, &loaded);
    assert_eq!(
        Player::new(&town).natural_view(),
        Player::new(&loaded).natural_view()
    );
    Player::from_bytes(&town, &Player::new(&loaded).to_bytes()).unwrap();
    assert_same(
        &bare.flat_city().unwrap().asset(),
        &bare.load("city/large").unwrap(),
    );
}

/// Returns rolling hills with lakes, whose neighbouring corners meet.
fn hills(seed: u64) -> stored::City {
    const RAISED_CORNERS: [u8; 13] = [0, 9, 3, 6, 12, 11, 7, 14, 13, 1, 2, 4, 8];
    let (rng, mut city) = (&mut Rng::new(seed), stored::City::default());
    let peaks = Vec::from_iter((0..40).map(|_| [128, 128, 14].map(|most| rng.below(most))));
    let height = |a: usize, b: usize| {
        let heights = peaks
            .iter()
            .map(|&[x, y, top]| top.saturating_sub(a.abs_diff(x).max(b.abs_diff(y))));
        heights.fold(0, usize::max) as u8
    };
    for [a, b] in squares().map(|it| it.map(usize::from)) {
        let corners = [(0, 0), (1, 0), (1, 1), (0, 1)].map(|by| height(a + by.0, b + by.1));
        let land = corners.into_iter().fold(u8::MAX, u8::min);
        let raised: u8 = (0..).zip(corners).map(|(bit, it)| (it - land) << bit).sum();
        // The game has no saddle-shaped terrain, and uses a block instead.
        let slope = RAISED_CORNERS
            .iter()
            .position(|&it| it == raised)
            .unwrap_or(13) as u8;
        let square = city.at(a, b);
        (square.land, square.water) = (land, 2);
        square.terrain = if land < 2 { 16 } else { slope };
    }
    city
}

#[test]
fn a_square_leads_to_a_place_and_back_in_every_size_and_turn() {
    let mut city = open(&hills(1)).city("city/large").unwrap();
    let (tracked, mut at) = (city.square([30, 90]).unwrap().land, Vec2::new(30.0, 90.0));
    for size in [SIZES; 4].concat() {
        city.set_size(size).unwrap();
        city.turn(1).unwrap();
        at = City::turned(at, 1);
        assert_eq!(city.square([at.x as u8, at.y as u8]).unwrap().land, tracked);
        let mut hidden = 0;
        for square in squares() {
            let found = city.square_at(city.position_of(square)).unwrap();
            // Only a ridge or a block in front can hide the middle of a square.
            let hides = found > square && [7, 13].contains(&city.square(found).unwrap().terrain);
            assert!(
                found == square || hides,
                "{size:?}: {square:?} gave {found:?}"
            );
            hidden += usize::from(hides);
        }
        assert!(hidden < 128, "{hidden}");
    }
    for far in [
        IVec2::MIN,
        IVec2::MAX,
        IVec2::ZERO,
        IVec2::new(i32::MAX, 1000),
        IVec2::new(2080, 2680),
    ] {
        assert_eq!(city.square_at(far), None);
    }
    assert_eq!(
        city.position_at([f32::NAN, -9.0]),
        city.position_at([-0.5, -0.5])
    );
}

/// The demo's ground is drawn by code that shares nothing with the library's.
#[test]
fn a_pixel_is_of_the_square_whose_ground_is_painted_there() {
    let mut city = Game::demo().flat_city().unwrap();
    for terrain in 0..=13 {
        let mut raised = Square::default();
        (raised.land, raised.terrain) = (9, terrain);
        city.set_square([0, 0], raised).unwrap();
        let around = Rect::new(-24, -24, 48, 48).translated(city.position_of([0, 0]));
        let painted = pixels_in(&Player::new(&city.asset()), around);
        let is_wrong = |&(n, pixel): &(i32, &[u8; 4])| {
            let found = city.square_at(around.min() + IVec2::new(n % 48, n / 48));
            found.is_some() != (pixel[3] > 0)
        };
        let wrong = (0..).zip(&painted).filter(is_wrong).count();
        assert!(
            wrong <= 32,
            "terrain {terrain}: {wrong} pixels, which is more than an edge"
        );
    }
}

/// Returns how many pixels of a post of 12 by 24, which reaches 4 below its foot, are left to be
/// seen.
fn seen(city: &mut City, place: [f32; 2]) -> usize {
    let (image, palette) = (
        Image::new(12, 24, &[0; 288], None).unwrap(),
        Palette::new([[255, 0, 254, 255]]),
    );
    let (mut scenery, mut list) = (at_tick(&city.asset(), 3), DrawList::new());
    scenery.set_position([-700, 9]);
    let foot = city.position_at(place) + scenery.position();
    let post = Part::new(&image, &palette).translated(foot - IVec2::new(6, 20));
    scenery.draw(&mut list);
    let plain = Shot::new(post.bounds()).draw(&list).unwrap();
    list.push(post);
    city.draw_front(&scenery, place, post.bounds(), &mut list);
    let with_post = Shot::new(post.bounds()).draw(&list).unwrap();
    let pairs = with_post.rgba().chunks(4).zip(plain.rgba().chunks(4));
    let changed = Vec::from_iter(pairs.filter(|(new, old)| new != old));
    assert!(changed.iter().all(|(new, _)| *new == [255, 0, 254, 255]));
    changed.len()
}

#[test]
fn a_hosts_sprite_is_hidden_by_what_stands_in_front_and_by_nothing_else() {
    let mut city = Game::demo().flat_city().unwrap();
    (60..70).for_each(|a| city.place([a, 62], 30).unwrap());
    for step in 0..20 {
        assert_eq!(seen(&mut city, [60.0 + step as f32 / 8.0, 62.0]), 288);
    }
    city.place([64, 64], TOWER).unwrap();
    assert_eq!(seen(&mut city, [63.5, 62.4]), 0);
    let passing = (0..8).map(|step| seen(&mut city, [64.0 + step as f32 / 4.0, 62.0]));
    let passing = Vec::from_iter(passing);
    assert!(
        passing.is_sorted() && passing.iter().any(|it| (1..288).contains(it)),
        "{passing:?}"
    );
    for in_front in [[64.0, 65.0], [66.0, 63.0], [66.0, 65.0]] {
        assert_eq!(seen(&mut city, in_front), 288);
    }
    let mut block = Square::default();
    block.terrain = 13;
    city.set_square([11, 11], block).unwrap();
    assert!(seen(&mut city, [10.4, 10.4]) < 200);
    assert_eq!(
        [seen(&mut city, [11.0, 11.0]), seen(&mut city, [12.0, 11.0])],
        [288; 2]
    );
}
