//! Tests the special animations of `ALFRED.7`, and the ending.

use retrocel::{ActorIndex, ErrorKind, EventKind, Input, Options, Rect, Repeat, Ticks};
use retrocel_fixtures::alfred::{Extras, Hero, Talk, TalkRoom, TalkSlot};

use super::*;
use crate::probe::{assert_fails, assert_warns, at_tick, file, names, pixels, pixels_in};

/// Returns `count` frames, each filled with one index, counting up from `first`.
fn frames(area: usize, first: u8, count: u8) -> Vec<u8> {
    (first..first + count)
        .flat_map(|index| vec![index; area])
        .collect()
}

fn extras() -> Extras {
    let ending = [
        frames(114 * 189, 10, 2),
        frames(42 * 26, 20, 3),
        frames(93 * 71, 30, 3),
        frames(55 * 66, 40, 2),
    ];
    Extras {
        pixels: [
            (0, frames(51 * 102, 1, 11)),
            (4, frames(45 * 87, 50, 3)),
            (11, frames(171 * 107, 1, 14)),
            (27, ending.concat()),
        ]
        .into(),
        ending_background: (0..400).flat_map(|row| [(row / 2) as u8; 640]).collect(),
        bedroom_palette: vec![[1, 2, 3]; 256],
        ending_palette: palette(),
    }
}

fn install(files: Vec<(&str, Vec<u8>)>) -> Game {
    Game::open(Input::files("game", files)).unwrap()
}

const BEDROOM: [u8; 4] = [4, 8, 12, 255];

#[test]
fn steps_follow_the_table_forwards_and_backwards_from_packed_or_raw_pixels() {
    let game = Game::open_with(
        file(extras().encode()),
        Options::new().palette(file(palette().concat())),
    )
    .unwrap();
    let shown = |item: &str, ticks: u64| -> Vec<_> {
        let asset = game.load(item).unwrap();
        (0..ticks)
            .step_by(2)
            .map(|tick| pixels(&at_tick(&asset, tick))[0])
            .collect()
    };
    assert_eq!(
        shown("extra/0", 34),
        colors(&[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 6, 5, 4, 3, 2, 1, 1])
    );
    assert_eq!(shown("extra/4", 8), colors(&[50, 51, 52, 50]));
    assert_eq!((names(&game).len(), names(&game)[44]), (45, "ending"));
}

#[test]
fn the_ending_has_four_actors_over_its_background() {
    let asset = open(extras().encode()).load("ending").unwrap();
    let player = at_tick(&asset, 19);
    let actors: Vec<_> = player
        .actors()
        .map(|it| (it.position.x, it.position.y, it.step.0))
        .collect();
    assert_eq!(
        actors,
        [(426, 211, 1), (287, 68, 0), (172, 174, 3), (241, 334, 1)]
    );
    let shown = [(0, 399), (426, 211), (287, 68), (172, 174), (241, 334)]
        .map(|(x, y)| pixels_in(&player, Rect::new(x, y, 1, 1))[0]);
    assert_eq!(shown, [199, 11, 20, 32, 41].map(color));
    assert_eq!(
        (player.loop_ticks(), asset.frames().len()),
        (Ticks(468), 11)
    );
    assert_warns(asset.warnings(), &[]);
}

#[test]
fn each_part_of_the_ending_reports_its_own_events_and_can_end() {
    let mut player = at_tick(&open(extras().encode()).load("ending").unwrap(), 0);
    player.set_repeat(Repeat::Once);
    let mut ends = Vec::new();
    player.advance_with(u64::MAX, |event| {
        ends.extend((event.kind == EventKind::Ended).then_some((event.tick.0, event.actor)))
    });
    assert_eq!(
        ends,
        [(4, 0), (4, 3), (18, 1), (26, 2)].map(|(tick, actor)| (tick, ActorIndex(actor)))
    );
    assert!(player.has_ended());
}

#[test]
fn colours_come_from_the_room_then_the_bedroom_and_then_greys() {
    let hero = || {
        (
            "ALFRED.3",
            Hero {
                upright: vec![vec![9; 51 * 102]],
                ..Hero::default()
            }
            .encode(),
        )
    };
    let first = |game: &Game, item: &str, warnings: &[&str]| {
        let asset = game.load(item).unwrap();
        assert_warns(asset.warnings(), warnings);
        pixels(&at_tick(&asset, 0))[0]
    };
    let without_rooms = install(vec![hero(), ("ALFRED.7", extras().encode())]);
    assert_eq!(first(&without_rooms, "hero/0", &[]), BEDROOM);
    assert_eq!(
        first(&without_rooms, "extra/11", &["some colours are wrong"]),
        BEDROOM
    );
    let with_rooms = install(vec![
        ("ALFRED.1", rooms_file(25, room_of([]))),
        ("alfred.7", extras().encode()),
    ]);
    assert_eq!(first(&with_rooms, "extra/11", &[]), color(1));
    let bare = Extras {
        bedroom_palette: Vec::new(),
        ..extras()
    };
    assert_eq!(
        first(
            &install(vec![hero(), ("ALFRED.7", bare.encode())]),
            "hero/0",
            &["greys"]
        ),
        [8, 8, 8, 255]
    );
}

#[test]
fn the_brick_is_an_item_only_beside_the_talk_file_that_has_it() {
    let slot = TalkSlot {
        pixels: frames(71 * 110, 1, 8),
        ..TalkSlot::default()
    };
    let room = TalkRoom {
        slots: vec![slot],
        ..TalkRoom::default()
    };
    let talk = || {
        (
            "ALFRED.2",
            Talk {
                rooms: [(3, room.clone())].into(),
            }
            .encode(),
        )
    };
    assert!(names(&install(vec![talk()])).is_empty());
    let game = install(vec![talk(), ("ALFRED.7", extras().encode())]);
    assert_eq!(names(&game).len(), 46);
    assert_eq!(game.load("extra/6").unwrap().images()[7].indices()[0], 8);
    assert_fails(
        open(extras().encode()).load("extra/6"),
        ErrorKind::NotFound,
        &["extra/6"],
    );
}

#[test]
fn a_cut_file_keeps_what_lies_before_the_cut_and_a_wrong_one_is_left_out() {
    let game = open(extras().encode()[..110_000].to_vec());
    assert_eq!(names(&game), ["extra/0", "extra/1", "extra/4", "extra/5"]);
    assert_warns(&game.warnings(), &["lacks 40 of the special animations"]);
    let game = install(vec![
        ("ALFRED.3", Hero::default().encode()),
        ("ALFRED.7", vec![0; 200_000]),
    ]);
    assert_eq!(names(&game), ["hero/0", "hero/1"]);
    assert_warns(&game.warnings(), &["ALFRED.7"]);
}
