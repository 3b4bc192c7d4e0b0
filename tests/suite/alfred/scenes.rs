//! Tests Alfred in a room, speakers and stickers. The conformance cases cover the pictures and the
//! route.

use retrocel::{ActorIndex, Asset, ErrorKind, EventKind, Input, Options, Player, Result};
use retrocel_fixtures::Files;
use retrocel_fixtures::alfred::{Floor, samples};

use super::*;
use crate::probe::{assert_fails, assert_warns, at_tick, pixels};

fn load(files: Files, item: &str, options: &str) -> Result<Asset> {
    let mut pairs = options
        .split_whitespace()
        .map(|it| it.split_once('=').unwrap());
    let options = pairs.try_fold(Options::new(), |options, (name, text)| {
        options.set(name, text)
    })?;
    Game::open(Input::files("game", files))?.load_with(item, &options)
}

fn room(options: &str) -> Result<Asset> {
    load(samples::scene(1), "room/2", options)
}

fn without(name: &str) -> Files {
    samples::scene(1)
        .into_iter()
        .filter(|it| it.0 != name)
        .collect()
}

fn with_room(number: usize, floor: Floor) -> Files {
    let room = Room {
        floor: Some(floor),
        ..room_of([])
    };
    [
        without("ALFRED.1"),
        vec![("ALFRED.1".to_owned(), rooms_file(number, room))],
    ]
    .concat()
}

#[test]
fn a_scene_that_cannot_be_says_why() {
    for (options, kind, words) in [
        ("walk-to=1,1", ErrorKind::Argument, "--alfred"),
        ("talk=alfred", ErrorKind::Argument, "--alfred"),
        ("alfred=640,0", ErrorKind::Argument, "0 to 639"),
        (
            "alfred=1,2,north",
            ErrorKind::Argument,
            "right, left, down or up",
        ),
        (
            "alfred=5,5 walk-to=200,350",
            ErrorKind::Argument,
            "such as at 101,341",
        ),
        (
            "alfred=150,350 walk-to=1,1 talk=0",
            ErrorKind::Argument,
            "cannot be given with",
        ),
        ("talk=1", ErrorKind::Argument, "--talk 0"),
        ("talk=7", ErrorKind::NotFound, "no sprite 7"),
        ("sticker=137", ErrorKind::NotFound, "0 to 136"),
        ("sticker=0 sticker=8", ErrorKind::Truncated, "sticker 8"),
    ] {
        assert_fails(room(options), kind, &[words]);
    }
    for (file, options) in [
        ("ALFRED.2", "talk=0"),
        ("ALFRED.3", "alfred=1,1"),
        ("ALFRED.6", "sticker=0"),
    ] {
        assert_fails(
            load(without(file), "room/2", options),
            ErrorKind::Missing,
            &[file],
        );
    }
    let apart = Floor {
        boxes: vec![[0, 0, 9, 9], [50, 50, 9, 9]],
        ..Floor::default()
    };
    assert_fails(
        load(with_room(2, apart), "room/2", "alfred=1,1 walk-to=55,55"),
        ErrorKind::Argument,
        &["no route"],
    );
}

#[test]
fn without_a_file_of_shade_he_is_unshaded_with_a_warning() {
    let shaded = room("alfred=320,310,right").unwrap();
    assert_warns(shaded.warnings(), &[]);
    for file in ["ALFRED.5", "ALFRED.9"] {
        let asset = load(without(file), "room/2", "alfred=320,310,right").unwrap();
        assert_warns(asset.warnings(), &[file]);
        assert!(pixels(&Player::new(&asset)) != pixels(&Player::new(&shaded)));
    }
}

#[test]
fn stored_frames_and_lone_sprites_ignore_the_scene() {
    let (plain, set) = (
        room("").unwrap(),
        room("alfred=320,310 talk=0 sticker=1,2 screen=true").unwrap(),
    );
    assert_eq!(
        (set.frames().len(), set.stored_images().count()),
        (plain.frames().len(), plain.images().len())
    );
    let [plain, set] = [plain, set].map(|asset| {
        let mut player = Player::new(&asset);
        player.show_frame(0).unwrap();
        (pixels(&player), Vec::from_iter(player.actors()))
    });
    assert!(plain == set);
    let lone = load(
        samples::scene(1),
        "room/2/sprite/0",
        "alfred=1,1 screen=true",
    )
    .unwrap();
    assert_warns(lone.warnings(), &["--alfred does nothing"]);
}

#[test]
fn his_arrival_is_an_event_and_the_default_length_covers_his_walk() {
    let floor = Floor {
        boxes: vec![[0, 300, 600, 9]],
        ..Floor::default()
    };
    let asset = load(
        with_room(3, floor),
        "room/3",
        "alfred=0,300,right walk-to=60,300",
    )
    .unwrap();
    let (mut player, mut changes) = (Player::new(&asset), Vec::new());
    assert!(!player.has_ended() && player.loop_ticks().0 == 11);
    player.advance_with(u64::MAX, |event| {
        if let EventKind::SequenceChanged(animation) = event.kind {
            changes.push((event.tick.0, event.actor, animation.0));
        }
    });
    assert_eq!(
        (changes, player.has_ended()),
        (vec![(10, ActorIndex(0), 0)], true)
    );
}

#[test]
fn in_room_55_he_crawls_at_full_size_and_cannot_talk() {
    let files = || {
        with_room(
            55,
            Floor {
                boxes: vec![[0, 0, 600, 300]],
                mode: 255,
                ..Floor::default()
            },
        )
    };
    let asset = load(files(), "room/55", "alfred=9,200 walk-to=9,100").unwrap();
    let shown = |tick| {
        at_tick(&asset, tick)
            .actors()
            .map(|it| (it.animation.0, it.step.0))
            .last()
    };
    assert_eq!([0, 5, 20].map(shown), [(2, 0), (3, 5), (1, 0)].map(Some));
    let mut list = retrocel::DrawList::new();
    Player::new(&asset).draw(&mut list);
    assert_eq!(
        list.parts().last().unwrap().bounds(),
        retrocel::Rect::new(9, 145, 130, 55)
    );
    assert_fails(
        load(files(), "room/55", "alfred=9,200 talk=alfred"),
        ErrorKind::Argument,
        &["crawls"],
    );
}

#[test]
fn he_has_a_picture_at_every_size() {
    let files = with_room(
        2,
        Floor {
            horizon: 399,
            divisor: 1,
            ..Floor::default()
        },
    );
    for lost in 0..=110 {
        let mut list = retrocel::DrawList::new();
        Player::new(
            &load(
                files.clone(),
                "room/2",
                &format!("alfred=9,{},right", 399 - lost),
            )
            .unwrap(),
        )
        .draw(&mut list);
        let (size, lost) = (list.parts().last().unwrap().bounds().size(), lost.min(101));
        assert!(
            (101 - lost..=102 - lost).contains(&size.y)
                && (50 - lost / 2..=51 - lost / 2).contains(&size.x),
            "{lost}"
        );
    }
}
