//! Tests `ALFRED.2` and `ALFRED.3`.

use retrocel::{Asset, ErrorKind, Game, Input, Options, Player, Rect};
use retrocel_fixtures::Rng;
use retrocel_fixtures::alfred::{Hero, Talk, TalkRoom, TalkSlot, samples};

use super::{color, colors, open, palette};
use crate::probe::{assert_fails, assert_warns, at_tick, file, names, pixels};

/// Returns a 2x2 animation of `frames` frames, with as many pixels as are given.
pub(super) fn slot(frames: u8, pixels: &[u8]) -> TalkSlot {
    TalkSlot {
        width: 2,
        height: 2,
        frames,
        pixels: pixels.to_vec(),
        ..TalkSlot::default()
    }
}

pub(super) fn talk_file(room: usize, slots: impl Into<Vec<TalkSlot>>) -> Vec<u8> {
    let talk = TalkRoom {
        slots: slots.into(),
        ..TalkRoom::default()
    };
    let rooms = [(room, talk)].into();
    Talk { rooms }.encode()
}

fn open_in_color(bytes: Vec<u8>) -> Game {
    let options = Options::new().palette(file(palette().concat()));
    Game::open_with(file(bytes), options.record_patches(true)).unwrap()
}

fn all_indices(asset: &Asset) -> Vec<u8> {
    asset
        .images()
        .iter()
        .flat_map(|image| image.indices())
        .copied()
        .collect()
}

#[test]
fn random_talk_animations_survive_every_way_of_storing_them() {
    for seed in 0..24 {
        let room = TalkRoom {
            raw: seed & 1 != 0,
            one_short: seed & 2 != 0,
            trailer: vec![7; (seed & 4) as usize / 2],
            ..samples::talk_room(&mut Rng::new(seed), 30)
        };
        let rooms = [(55, room.clone())].into();
        let game = open_in_color(Talk { rooms }.encode());
        assert_eq!(game.items().len(), room.slots.len());
        for (number, slot) in room.slots.iter().enumerate() {
            let asset = game.load(&format!("talk/55/{number}")).unwrap();
            assert_eq!(all_indices(&asset), slot.pixels, "seed {seed}");
            assert_warns(asset.warnings(), &[]);
        }
    }
}

#[test]
fn a_frame_lasts_one_tick_more_than_the_wait_and_stands_at_the_origin() {
    let talker = TalkSlot {
        x: 9,
        y: 255,
        wait: 2,
        pointer: 0xBAD,
        ..slot(2, &[1, 1, 1, 1, 2, 2, 2, 2])
    };
    let game = open_in_color(talk_file(3, [slot(0, &[]), talker]));
    assert_eq!(names(&game), ["talk/3/1"]);
    let asset = game.load("talk/3/1").unwrap();
    let shown = [0, 2, 3, 5, 6].map(|tick| pixels(&at_tick(&asset, tick))[0]);
    assert_eq!(shown, [1, 1, 2, 2, 1].map(color));
    assert_eq!(Player::new(&asset).natural_view(), Rect::new(0, 0, 2, 2));
    let pointer = asset.patches().last().unwrap();
    assert_eq!(
        (pointer.offset(), pointer.stored()),
        (3 * 55 + 7 + 12 + 7, 0xBAD)
    );
}

#[test]
fn a_slot_that_would_start_on_the_extra_pixel_is_not_an_item() {
    let game = open_in_color(talk_file(23, [slot(1, &[1; 4]), slot(1, &[])]));
    assert_eq!(names(&game), ["talk/23/0"]);
    assert_warns(game.skipped(), &["slot 1 of room 23"]);
    assert_fails(game.load("talk/23/1"), ErrorKind::NotFound, &[]);

    let game = open_in_color(talk_file(23, [slot(1, &[1; 4]), slot(1, &[2])]));
    let short = game.load("talk/23/1").unwrap();
    assert_eq!(pixels(&Player::new(&short)), colors(&[2, 2, 255, 255]));
    assert_warns(short.warnings(), &["lacks its last 2 pixels"]);
}

#[test]
fn a_cut_talk_file_names_what_is_missing() {
    let whole = talk_file(2, [slot(1, &[1, 2, 3, 4])]);
    let game = open(whole[..whole.len() - 1].to_vec());
    assert_eq!(names(&game), ["talk/2/0"]);
    let phrases = ["room 2: block of talk pixels at 0xe20"];
    assert_fails(game.load("talk/2/0"), ErrorKind::Truncated, &phrases);
    let outcome = Game::open(file(whole[..500].to_vec()));
    assert_fails(outcome, ErrorKind::Truncated, &["talk headers"]);
}

#[test]
fn headers_that_make_no_sense_are_not_claimed() {
    for (offset, value) in [(1, 0), (6, 2), (11, 5)] {
        let mut bytes = talk_file(0, [slot(1, &[1; 4])]);
        bytes[offset] = value;
        assert_fails(Game::open(file(bytes)), ErrorKind::Unrecognized, &[]);
    }
}

#[test]
fn without_a_palette_it_is_drawn_in_greys_with_a_warning() {
    let game = open(talk_file(2, [slot(1, &[200; 4])]));
    let asset = game.load("talk/2/0").unwrap();
    assert_eq!(pixels(&Player::new(&asset)), [[200, 200, 200, 255]; 4]);
    assert_warns(asset.warnings(), &["--palette"]);
    let timing_only = game.load_with("talk/2/0", &Options::new().art_is_optional(true));
    assert_warns(timing_only.unwrap().warnings(), &[]);
}

#[test]
fn a_palette_of_the_wrong_size_or_depth_is_refused() {
    let game = open(talk_file(2, [slot(1, &[1; 4])]));
    let eight_bit = [vec![0; 16], vec![64; 752]].concat();
    for (bytes, phrase) in [(vec![0; 1024], "1024 bytes"), (eight_bit, "at 0x10 is 64")] {
        let options = Options::new().palette(Input::bytes("room.pal", bytes));
        let outcome = game.load_with("talk/2/0", &options);
        assert_fails(
            outcome,
            ErrorKind::Invalid,
            &["room.pal: ", phrase, "0 to 63"],
        );
    }
}

#[test]
fn the_heros_two_sets_of_frames_lie_one_stray_byte_apart() {
    let hero = samples::hero(&mut Rng::new(1), 60, 18);
    let game = open_in_color(hero.encode());
    assert_eq!(names(&game), ["hero/0", "hero/1"]);
    assert!(all_indices(&game.load("hero/0").unwrap()) == hero.upright.concat());
    let crawling = game.load("hero/1").unwrap();
    assert!(all_indices(&crawling) == hero.crawling.concat());
    assert_eq!(
        Player::new(&crawling).natural_view(),
        Rect::new(0, 0, 130, 55)
    );
    assert_fails(game.load("hero/2"), ErrorKind::NotFound, &[]);
}

#[test]
fn the_heros_animations_use_each_frame_once_for_two_ticks() {
    let game = open(Hero::default().encode());
    let [upright, crawling] = ["hero/0", "hero/1"].map(|item| game.load(item).unwrap());
    for asset in [&upright, &crawling] {
        let steps = asset
            .animations()
            .iter()
            .flat_map(|animation| animation.steps());
        assert!(steps.clone().all(|step| step.duration().0 == 2));
        let mut frames: Vec<_> = steps.map(|step| step.frame().unwrap().get()).collect();
        frames.sort_unstable();
        assert!(frames.into_iter().eq(0..asset.frames().len()));
    }
    let opening = |asset: &Asset, number: usize| {
        let animation = &asset.animations()[number];
        format!(
            "{} {}",
            animation.name(),
            animation.steps()[0].frame().unwrap()
        )
    };
    let expected = [
        "stand away 23",
        "walk left 10",
        "talk towards the viewer 44",
        "reach right 52",
    ];
    assert_eq!(
        [3, 5, 10, 12].map(|number| opening(&upright, number)),
        expected
    );
    assert_eq!(
        [1, 2].map(|number| opening(&crawling, number)),
        ["rest left 9", "crawl right 1"]
    );
}
