//! Tests a city's fixed content: ground, roads, traffic and buildings, and how they rotate.

use retrocel_fixtures::sc2k::city::{FLIPPED, HAS_POWER, NEEDS_POWER, Thing, WET};
use retrocel_fixtures::sc2k::{Origin, Record};

use super::*;
use crate::probe::{assert_warns, pixels_in};
use crate::sc2k::tile_set;

const ASPHALT: u8 = 161;

#[test]
fn each_size_has_its_own_sprites_scale_and_natural_size() {
    let city = edited(|city| (city.at(10, 20).tile, city.at(10, 20).land) = (6, 2));
    for (size, unit) in [("small", 1), ("medium", 2), ("large", 4)] {
        let tree = marker(6 + 500 * (unit as u16 / 2));
        let player = at_tick(&load(&city, size, art(&[tree])), 0);
        assert_eq!(corner(&player, 6), Some([476 * unit, 214 * unit - 3]));
        assert_eq!(
            player.natural_view(),
            Rect::new(0, 0, 1040 * unit as u32, 672 * unit as u32)
        );
    }
}

#[test]
fn terrain_chooses_the_ground_and_the_level_that_things_stand_on() {
    for (terrain, zone, ground, floor, top) in [
        (0, 3, 293, 12, 12),
        (5, 3, 261, 12, 12),
        (13, 0, 269, 12, 24),
        (16, 0, 270, 36, 36),
    ] {
        let city = edited(|city| {
            let square = city.at(10, 20);
            (square.land, square.water, square.tile) = (1, 3, 6);
            (square.terrain, square.zone, square.bits) = (terrain, zone, FLIPPED);
        });
        let player = large(
            &city,
            &[Shape::solid(1000 + ground, 8, 5, 99), marker(1006)],
        );
        assert_eq!(
            extent(&player, 99),
            Rect::new(X, Y - floor - 5, 8, 5),
            "{terrain}"
        );
        assert_eq!(corner(&player, 6), Some([X, Y - top - 3]), "{terrain}");
    }
}

#[test]
fn the_edge_is_a_stack_of_earth_and_then_of_water() {
    let city = edited(|city| {
        let square = city.at(127, 0);
        (square.land, square.water, square.bits) = (2, 3, WET);
    });
    let player = large(&city, &[marker(1269), Shape::solid(1284, 4, 7, 99)]);
    assert_eq!(extent(&player, 13), Rect::new(4096, 1656 - 15, 4, 15));
    assert_eq!(extent(&player, 99), Rect::new(4096, 1656 - 27, 4, 7));
}

#[test]
fn a_building_stands_once_on_its_anchor_and_an_odd_compass_mirrors_it() {
    let lopsided = Shape::new(1140, 64, &[vec![Some(1)], vec![Some(2); 63]].concat());
    for (compass, bits, column) in [(0, 0, 0), (2, FLIPPED, 64), (1, 0, 64), (3, FLIPPED, 0)] {
        let city = edited(|city| {
            city.compass = compass;
            city.build(10, 19, 2, 140);
            city.at(10, 20).bits = bits;
        });
        let player = large(&city, std::slice::from_ref(&lopsided));
        assert_eq!(
            extent(&player, 1),
            Rect::new(X + column, Y + 7, 1, 1),
            "{compass}"
        );
    }
    let hole = edited(|city| city.at(10, 20).tile = 140);
    assert!(extent(&large(&hole, &[lopsided]), 2).is_empty());
}

#[test]
fn traffic_grows_with_density_and_is_drawn_only_on_asphalt() {
    let road = |id| Shape::new(id, 4, &[Some(7), Some(ASPHALT), Some(ASPHALT), None]);
    let shapes = [
        road(1029),
        road(1079),
        marker(1400),
        marker(1427),
        marker(1410),
        marker(1437),
    ];
    for (tile, density, cars) in [
        (29, 85, 0),
        (29, 86, 400),
        (29, 170, 400),
        (29, 171, 427),
        (79, 28, 0),
        (79, 29, 410),
        (79, 57, 437),
    ] {
        let city =
            edited(|city| (city.at(10, 20).tile, *city.traffic_at(10, 20)) = (tile, density));
        let shown = if cars == 0 { ASPHALT } else { cars as u8 };
        assert_eq!(
            extent(&large(&city, &shapes), shown),
            Rect::new(X + 1, Y - 1, 2, 1),
            "{tile} {density}"
        );
    }
}

#[test]
fn a_highway_block_has_four_grounds_and_in_large_all_of_its_traffic() {
    let city = edited(|city| {
        city.build(10, 19, 2, 97);
        *city.traffic_at(10, 20) = 29;
        [(10, 20), (10, 19), (11, 19), (11, 20)]
            .into_iter()
            .for_each(|(a, b)| city.at(a, b).terrain = 1);
    });
    let player = large(
        &city,
        &[marker(1257), marker(1097), Shape::solid(1418, 2, 1, 99)],
    );
    assert_eq!(extent(&player, 1), Rect::new(X, Y - 11, 36, 19));
    assert_eq!(extent(&player, 99), Rect::new(X, Y + 7, 2, 1));
    let medium = at_tick(
        &load(
            &city,
            "medium",
            art(&[marker(597), Shape::solid(918, 2, 1, 99)]),
        ),
        0,
    );
    assert!(corner(&medium, 97).is_some() && extent(&medium, 99).is_empty());
}

#[test]
fn a_drawbridge_rises_within_eight_squares_of_the_first_ship() {
    for (b, shown) in [(25, 89), (26, 88)] {
        let city = edited(|city| {
            city.at(10, 20).tile = 88;
            for spot in [[12, b], [10, 21]] {
                city.add(Thing {
                    kind: 3,
                    spot,
                    ..Thing::default()
                });
            }
        });
        assert_eq!(
            corner(&large(&city, &[marker(1088), marker(1089)]), shown),
            Some([X, Y - 3])
        );
    }
}

#[test]
fn a_sign_hangs_over_what_needs_power_and_has_none() {
    for (bits, sign) in [
        (NEEDS_POWER, Some([X - 14, Y - 16])),
        (NEEDS_POWER | HAS_POWER, None),
    ] {
        let city = edited(|city| (city.at(10, 20).tile, city.at(10, 20).bits) = (14, bits));
        assert_eq!(
            corner(&large(&city, &[marker(1014), marker(1386)]), 386),
            sign
        );
    }
}

#[test]
fn a_turn_moves_squares_and_rewrites_roads_bridges_and_ramps() {
    // Square (20, 117) comes to (10, 20), and a mirrored tile lands a pixel to the right.
    for (tile, bits, turned, shift) in [
        (29, 0, 30, 0),
        (81, 0, 85, 1),
        (81, FLIPPED, 81, 0),
        (93, 0, 96, 1),
        (93, FLIPPED, 94, 0),
    ] {
        let city = edited(|city| (city.at(20, 117).tile, city.at(20, 117).bits) = (tile, bits));
        let asset = load(&city, "large", art(&[marker(1000 + turned)]).rotate(1));
        assert_eq!(
            corner(&at_tick(&asset, 0), turned),
            Some([X + shift, Y - 3]),
            "{tile} {bits}"
        );
    }
}

#[test]
fn art_of_both_editions_keeps_its_own_reading_of_one_index() {
    let city = edited(|city| (city.at(10, 20).tile, city.at(11, 20).tile) = (6, 7));
    let extras = tile_set(
        Origin::Sc2kfix,
        [Record::Shape(Shape::solid(1007, 2, 2, 232))],
    );
    let options = art(&[Shape::solid(1006, 2, 2, 232)]).gfx(file(extras.encode()));
    let player = at_tick(&load(&city, "large", options), 0);
    let color = |x, y| pixels_in(&player, Rect::new(x, y - 1, 1, 1))[0];
    assert_eq!(color(X, Y), [0, 0, 0, 255]);
    assert!(matches!(color(X + 16, Y + 8), [1..=255, .., 255]));
}

#[test]
fn missing_sprites_get_one_warning_and_small_heavy_traffic_none() {
    let city = edited(|city| {
        (city.at(10, 20).tile, city.at(10, 21).tile) = (29, 6);
        *city.traffic_at(10, 20) = 255;
    });
    assert_warns(
        load(&city, "large", art(&[])).warnings(),
        &["3 sprites of this city: 1006, 1029, 1427"],
    );
    assert_warns(
        load(&city, "small", art(&[marker(6), marker(29)])).warnings(),
        &[],
    );
}
