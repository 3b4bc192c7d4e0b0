//! Tests archives, and the sequences made of their sprites.

use retrocel::{ErrorKind, Game, Limits, Options, TickRate, Ticks};
use retrocel_fixtures::sc2k::{Archive, Shape};

use super::{archive, block, indices, open};
use crate::probe::{CLEAR, assert_fails, assert_warns, at_tick, file, label, names, pixels};

#[test]
fn sprites_are_listed_by_rising_id_and_then_the_whole_sequences() {
    let game = open(archive([1494, 993, 1493, 202].map(|id| block(id, 1))));
    let expected = ["sprite/202", "sprite/993", "sprite/1493", "sprite/1494"];
    assert_eq!(names(&game), [&expected[..], &["sequence/1493"]].concat());
    assert_eq!(label(&game, "sprite/202"), "oil power station");
    assert_eq!(label(&game, "sequence/1493"), "rioters");
    assert_eq!(game.title(), "SimCity 2000");
    assert_eq!(game.edition(), "Windows sprite archive");
    for absent in [
        "sequence/993",
        "sequence/1494",
        "sprite/0202",
        "tile/202",
        "202",
    ] {
        assert_fails(game.load(absent), ErrorKind::NotFound, &[absent]);
    }
}

#[test]
fn all_five_sequences_come_in_each_size() {
    let game = open(archive(
        (0..1500).map(|id| block(id, 1)).collect::<Vec<_>>(),
    ));
    let lengths = [(387, 3), (392, 4), (396, 4), (493, 2), (497, 3)];
    assert_eq!(game.items().len(), 1500 + 15);
    for size in [0, 500, 1000] {
        for (tile, length) in lengths {
            let asset = game.load(&format!("sequence/{}", size + tile)).unwrap();
            assert_eq!(asset.frames().len(), length);
        }
    }
}

#[test]
fn a_sequence_shows_a_member_a_tick_in_the_bottom_left_corner() {
    let shapes = [Shape::solid(493, 2, 1, 1), Shape::solid(494, 1, 2, 1)];
    let asset = open(archive(shapes)).load("sequence/493").unwrap();
    let red = [128, 0, 0, 255];
    assert_eq!(pixels(&at_tick(&asset, 4)), [CLEAR, CLEAR, red, red]);
    assert_eq!(pixels(&at_tick(&asset, 5)), [red, CLEAR, red, CLEAR]);
    assert_eq!(at_tick(&asset, 0).loop_ticks(), Ticks(2));
    assert_eq!(Some(asset.rate()), TickRate::new(5, 1));
}

#[test]
fn the_last_entry_of_an_id_wins_even_at_a_height_of_1() {
    let game = open(archive([block(7, 1), Shape::solid(7, 3, 1, 2)]));
    assert_eq!(indices(&game, 7), [Some(2); 3]);
}

#[test]
fn the_pixels_may_start_up_to_two_bytes_after_the_table() {
    let with_gap = |gap| {
        let shapes = vec![block(1, 9)];
        Game::open(file(Archive { shapes, gap }.encode()))
    };
    assert_eq!(indices(&with_gap(2).unwrap(), 1), [Some(9); 4]);
    assert_fails(with_gap(3), ErrorKind::Unrecognized, &[]);
}

#[test]
fn a_lone_file_must_pass_every_test_of_an_archive() {
    let mut no_row = archive([block(1, 1)]);
    no_row[13] = 4;
    for bytes in [no_row, archive([block(1, 1), block(1500, 1)]), vec![0; 64]] {
        assert_fails(Game::open(file(bytes)), ErrorKind::Unrecognized, &[]);
    }
}

#[test]
fn a_cut_archive_keeps_its_whole_sprites_and_reports_the_cut() {
    let whole = archive([1, 2, 3].map(|id| block(id, 5)));
    let second = 32 + 14;
    let cut_at = |len: usize| open(whole[..len].to_vec());
    let game = cut_at(second + 5);
    assert_eq!(names(&game), ["sprite/1", "sprite/2", "sprite/3"]);
    assert_warns(&game.warnings(), &["before the pixels of 1 of its 3"]);
    assert_eq!(indices(&game, 1), [Some(5); 4]);
    assert_fails(
        game.load("sprite/2"),
        ErrorKind::Truncated,
        &["run at 0x30"],
    );
    assert_fails(
        game.load("sprite/3"),
        ErrorKind::Truncated,
        &["stream at 0x3c"],
    );

    let game = cut_at(second + 6);
    assert_eq!(indices(&game, 2), [Some(5), Some(5), None, None]);
    assert_warns(
        game.load("sprite/2").unwrap().warnings(),
        &["truncated at 0x34"],
    );

    let outcome = Game::open(file(whole[..19].to_vec()));
    assert_fails(outcome, ErrorKind::Truncated, &["sprite height at 0x12"]);
}

#[test]
fn a_huge_picture_is_refused_before_it_is_made() {
    let huge = |id, side| Shape {
        width: side,
        height: side,
        ..block(id, 1)
    };
    let game = open(archive([huge(1, 65_535), block(2, 1)]));
    let phrases = ["sprite 1", "at 0x2 is 65535x65535", "8192"];
    assert_fails(game.load("sprite/1"), ErrorKind::Limit, &phrases);
    assert_eq!(indices(&game, 2), [Some(1); 4]);

    let mut limits = Limits::default();
    limits.item_bytes = 100 << 20;
    let bytes = archive([huge(493, 8192), huge(494, 8192)]);
    let game = Game::open_with(file(bytes), Options::new().limits(limits)).unwrap();
    assert_fails(game.load("sequence/493"), ErrorKind::Limit, &["100 MiB"]);
}

#[test]
fn hydration_reports_the_offset_it_followed() {
    let options = Options::new().record_patches(true);
    let game = Game::open_with(file(archive([block(9, 1)])), options).unwrap();
    let asset = game.load("sprite/9").unwrap();
    let [patch] = asset.patches() else {
        panic!("{:?}", asset.patches());
    };
    let found = (patch.field(), patch.offset(), patch.stored());
    assert_eq!(found, ("sprite 9 pixel offset", 4, 12));
    assert_eq!(patch.target(), "2x2 picture at 0xc of input.bin");
}
