//! Tests the grammar of a pixel stream.

use retrocel::{ErrorKind, Game, Limits, Options};
use retrocel_fixtures::Rng;
use retrocel_fixtures::sc2k::{Command, Origin, Record, Shape, Stream};

use super::{archive, indices, open, tile_set};
use crate::probe::{assert_fails, assert_warns, file};

/// Returns a tile set whose sprite 1 is 3x2.
fn game_of(stream: Stream) -> Game {
    let shape = Shape {
        stream,
        ..Shape::solid(1, 3, 2, 0)
    };
    open(tile_set(Origin::Windows, [Record::Shape(shape)]).encode())
}

/// Returns sprite 1 with a letter for each pixel, and a dot where it is transparent.
fn drawing(stream: &[u8]) -> String {
    let pixels = indices(&game_of(Stream::raw(stream)), 1).into_iter();
    pixels.map(|index| index.map_or('.', char::from)).collect()
}

#[test]
fn random_pictures_survive_both_kinds_of_file_with_or_without_pads() {
    for seed in 0..60 {
        let rng = &mut Rng::new(seed);
        let (width, height): (u16, u16) = (rng.range(1..=50), rng.range(2..=40));
        let pixel = |_| (!rng.one_in(3)).then(|| rng.range(0..=255));
        let pixels: Vec<_> = (0..width * height).map(pixel).collect();
        let mut shape = Shape::new(1250, width, &pixels);
        shape.stream.pad = rng.range(0..=5);
        shape.stream.unpadded_row_ends = rng.one_in(2);
        let set = tile_set(Origin::Windows, [Record::Shape(shape.clone())]);
        for bytes in [archive([shape]), set.encode()] {
            assert_eq!(indices(&open(bytes), 1250), pixels, "seed {seed}");
        }
    }
}

#[test]
fn a_stream_longer_than_one_read_loses_nothing_at_the_seams() {
    let rng = &mut Rng::new(1);
    let pixels: Vec<_> = rng.bytes(127 * 600).into_iter().map(Some).collect();
    let game = open(archive([Shape::new(1, 127, &pixels)]));
    assert_eq!(indices(&game, 1), pixels);
}

#[test]
fn fillers_do_nothing_and_index_0_is_drawn() {
    let row = vec![Command::Skip(1), Command::Filler, Command::Run(vec![0, 9])];
    let game = game_of(Stream {
        rows: vec![vec![], row],
        ..Stream::default()
    });
    let expected = [None, None, None, None, Some(0), Some(9)];
    assert_eq!(indices(&game, 1), expected);
}

#[test]
fn every_known_ending_ends_the_sprite_even_inside_a_row() {
    for ending in [&[0, 2][..], &[2, 1, 2, 2], &[16, 2], &[0, 5], &[1, 255]] {
        let stream = [b"\x08\x01\x02\x04ab", ending, b"\x01\x04z\0"].concat();
        assert_eq!(drawing(&stream), "ab....", "{ending:?}");
    }
}

#[test]
fn pixels_outside_the_picture_are_dropped() {
    let above = b"\x02\x04zz";
    let too_wide = b"\x0C\x01\x01\x03\x04\x04abzz\x02\x04zz";
    let last = b"\x04\x01\x02\x04cd";
    let below = b"\x04\x01\x02\x04zz";
    let stream = [&above[..], too_wide, last, below].concat();
    assert_eq!(drawing(&stream), ".abcd.");
}

#[test]
fn a_stream_may_stop_between_commands() {
    assert_eq!(drawing(b""), "......");
    assert_eq!(drawing(b"\x04\x01\x01\x04a"), "a.....");
    let asset = game_of(Stream::raw(&[0, 1])).load("sprite/1").unwrap();
    assert_warns(asset.warnings(), &[]);
}

#[test]
fn a_run_past_the_end_of_its_record_is_an_error() {
    let outcome = game_of(Stream::raw(b"\x06\x01\x03\x04ab")).load("sprite/1");
    let phrases = ["input.bin: sprite 1: pixel run at 0xa4 runs past the end"];
    assert_fails(outcome, ErrorKind::Truncated, &phrases);
}

#[test]
fn endless_fillers_meet_a_limit() {
    let mut shape = Shape::solid(1, 2, 2, 7);
    shape.stream.ending = vec![0; 100_000];
    let mut limits = Limits::default();
    limits.member_bytes = 20_000;
    let game = Game::open_with(file(archive([shape])), Options::new().limits(limits)).unwrap();
    assert_fails(game.load("sprite/1"), ErrorKind::Limit, &["pixel stream"]);
}
