//! Tests a city's moving content: disasters, craft, trains and the monster.

use retrocel::Ticks;
use retrocel_fixtures::sc2k::city::{Thing, WET};

use super::*;

fn with_thing(thing: Thing) -> City {
    edited(|city| {
        city.add(Thing {
            spot: [10, 20],
            ..thing
        })
    })
}

fn of_kind(kind: u8) -> Thing {
    Thing {
        kind,
        ..Thing::default()
    }
}

#[test]
fn a_fire_changes_each_tick_and_the_city_loops_as_one_step() {
    let city = edited(|city| city.at(10, 20).overlay = 255);
    let flames: Vec<_> = (0..4)
        .map(|n| Shape::solid(1396 + n, 4, 3 + n, 50 + n as u8))
        .collect();
    let asset = load(&city, "large", art(&flames));
    for tick in [0, 1, 2, 3, 1_000_000_000_001] {
        let (player, pick) = (at_tick(&asset, tick), ((30 + tick) % 4) as u32);
        assert_eq!(
            extent(&player, 50 + pick as u8),
            Rect::new(X + 14, Y - 3 - pick as i32, 4, 3 + pick)
        );
        assert!(extent(&player, 50 + (pick as u8 + 1) % 4).is_empty());
        assert_eq!(player.actors().next().unwrap().step.0, 0);
    }
    let mut still = at_tick(&asset, 1);
    assert_eq!(still.loop_ticks(), Ticks(16));
    still.show_frame(0).unwrap();
    assert!(!extent(&still, 52).is_empty());
}

#[test]
fn water_puts_out_fires_and_riots_but_not_clouds() {
    for (overlay, tile, is_drawn) in [
        (251, 496, true),
        (252, 492, true),
        (253, 493, false),
        (255, 398, false),
    ] {
        let city = edited(|city| {
            let square = city.at(10, 20);
            (square.overlay, square.bits, square.water) = (overlay, WET, 1);
        });
        let expected = is_drawn.then_some([X + 14, Y - 15]);
        assert_eq!(
            corner(&large(&city, &[marker(1000 + tile)]), tile),
            expected
        );
    }
}

#[test]
fn a_tornado_stands_left_of_the_middle_and_makes_the_loop_48_ticks() {
    let player = large(&with_thing(of_kind(15)), &[1497, 1498, 1499].map(marker));
    assert_eq!(
        (corner(&player, 497), player.loop_ticks()),
        (Some([X + 12, Y - 3]), Ticks(48))
    );
}

#[test]
fn a_heading_chooses_the_picture_and_a_turn_adds_a_quarter() {
    let shapes: Vec<_> = (1359..=1363).map(marker).collect();
    let plane = Thing {
        heading: 3,
        height: 5,
        fine: [9, 2],
        ..of_kind(1)
    };
    assert_eq!(
        corner(&large(&with_thing(plane), &shapes), 363),
        Some([X + 21, Y - 38])
    );
    let city = edited(|city| {
        city.add(Thing {
            spot: [20, 117],
            ..plane
        })
    });
    let turned = at_tick(&load(&city, "large", art(&shapes).rotate(1)), 0);
    assert_eq!(corner(&turned, 361), Some([X + 22, Y - 38]));
}

#[test]
fn a_shadow_darkens_only_bare_ground_and_still_water() {
    let mut city = with_thing(Thing {
        height: 9,
        ..of_kind(2)
    });
    city.at(10, 20).terrain = 1;
    let row = [vec![None; 14], [95, 116, 127, 94].map(Some).to_vec()].concat();
    let player = large(
        &city,
        &[Shape::new(1257, 18, &row.repeat(20)), marker(1365)],
    );
    assert_eq!(extent(&player, 100), Rect::new(X + 14, Y - 19, 1, 3));
    assert_eq!(extent(&player, 126), Rect::new(X + 15, Y - 19, 1, 3));
}

#[test]
fn only_a_train_is_drawn_away_from_its_own_square_and_only_on_rails() {
    for (kind, tile, shown, place) in [
        (7, 0, 382, None),
        (10, 0, 374, None),
        (10, 44, 374, Some([X + 14, Y - 3])),
        (11, 54, 375, Some([X + 14, Y + 3])),
        (10, 90, 374, Some([X + 14, Y - 15])),
    ] {
        let city = edited(|city| {
            city.things.push(Thing {
                extra: [1, 0],
                ..of_kind(kind)
            });
            (city.at(10, 20).overlay, city.at(10, 20).tile) = (202, tile);
        });
        assert_eq!(
            corner(&large(&city, &[marker(1000 + shown)]), shown),
            place,
            "{kind} on {tile}"
        );
    }
}

#[test]
fn the_monster_is_posed_by_its_extra_bytes() {
    let city = with_thing(Thing {
        extra: [0b1000_0101, 0],
        ..of_kind(5)
    });
    let player = large(&city, &[1385, 1479, 1483].map(marker));
    let [x, y] = [X - 48, Y - 110];
    assert_eq!(corner(&player, 385), Some([x + 46, y + 92]));
    assert_eq!(corner(&player, 479), Some([x - 20, y + 35]));
    assert_eq!(
        corner(&player, 483),
        Some([x - 20 - 3 - 24, y + 35 + 52 + 43])
    );
}
