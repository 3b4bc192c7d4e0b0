//! Tests sprites that the game's clock wakes.

use retrocel::{Asset, EventKind, Options, Player};
use retrocel_fixtures::Rng;
use retrocel_fixtures::alfred::{movement, samples};

use super::*;
use crate::probe::{assert_warns, at_tick, file};

fn walker() -> Sprite {
    let mut sprite = square(30, 50, 255, &[1, 2, 3]);
    sprite.record.sequences[0].movement = movement(-4, 0, 0);
    sprite
}

fn load(room: usize, sprite: Sprite, item: &str, clock: Option<u32>) -> Asset {
    let rooms = file(rooms_file(room, room_of(vec![sprite; 4])));
    Game::open_with(rooms, Options::new().passers_by(clock))
        .unwrap()
        .load(item)
        .unwrap()
}

fn place(player: &Player, actor: usize) -> [i32; 2] {
    let position = player.actors().nth(actor).unwrap().position;
    [position.x, position.z]
}

#[test]
fn the_camel_comes_from_the_right_edge_after_the_update_of_its_tick() {
    let room = load(21, walker(), "room/21", Some(1020));
    let places = [2, 3, 4, 1026, 1027].map(|tick| place(&at_tick(&room, tick), 3));
    assert_eq!(
        places,
        [[30, 255], [639, 100], [635, 100], [-5, 255], [639, 100]]
    );
    assert_eq!(place(&at_tick(&room, 3), 2), [30, 255]);
    assert_eq!(
        place(&at_tick(&load(21, walker(), "room/21", None), 1024), 3),
        [30, 255]
    );
}

#[test]
fn another_passer_by_returns_to_its_start_only_if_it_is_hidden() {
    let lone = load(2, walker(), "room/2/sprite/3", Some(u32::MAX - 1));
    assert_eq!(
        [1, 2, 8192, 8193].map(|tick| place(&at_tick(&lone, tick), 0)),
        [[30, 3], [26, 3], [-2, 255], [30, 3]]
    );
    let awake = load(2, square(30, 50, 9, &[1]), "room/2/sprite/3", Some(8190));
    assert_eq!(place(&at_tick(&awake, 1), 0), [30, 9]);
    let mut events = Vec::new();
    at_tick(&lone, 0).advance_with(9000, |event| {
        events.extend((event.kind == EventKind::Woken).then_some(event.tick.0))
    });
    assert_eq!(events, [1, 8193]);
}

#[test]
fn elsewhere_the_clock_does_nothing_and_says_so() {
    for (room, item) in [(9, "room/9"), (2, "room/2/sprite/0")] {
        let asset = load(room, walker(), item, Some(8190));
        assert!(at_tick(&asset, 1).actors().all(|actor| !actor.visible));
        assert_warns(asset.warnings(), &["--passers-by does nothing"]);
    }
}

#[test]
fn seeking_equals_stepping_through_many_crossings_and_reaches_any_tick() {
    for seed in 0..30 {
        let rng = &mut Rng::new(seed);
        let (room, clock) = (rng.pick(&[2, 21]), rng.range(0..=u32::MAX));
        let asset = load(
            room,
            samples::sprite(rng, 20, 5),
            &format!("room/{room}/sprite/3"),
            Some(clock),
        );
        let (mut stepped, mut strode) = (at_tick(&asset, 0), at_tick(&asset, 0));
        for _ in 0..4 {
            let ticks = u64::from(rng.range(1..=60_000_u32));
            stepped.advance_with(ticks, |_| {});
            strode.advance(ticks);
            assert!(strode.actors().eq(stepped.actors()), "{seed}");
            assert!(
                at_tick(&asset, stepped.tick().0)
                    .actors()
                    .eq(stepped.actors()),
                "{seed}"
            );
        }
        assert_eq!(at_tick(&asset, u64::MAX).tick().0, u64::MAX);
    }
}
