//! Tests small files that describe huge things.

use retrocel::{ErrorKind, Limits, Options};
use retrocel_fixtures::disgaea::{
    Animation, Cutout, Imy, Keyframe, Layer, Packed, Sheet, SheetFile, Subdata, pack,
};
use retrocel_fixtures::patch;

use super::{archive, assert_error, dot, names, open, open_with, sprite, try_load, whole};

#[track_caller]
fn assert_too_big(file: &SheetFile, words: &str) {
    assert_error(try_load(file.encode()), ErrorKind::Limit, words);
}

#[test]
fn a_huge_sheet_is_refused_before_its_pixels_are_missed() {
    let mut bytes = dot(1);
    patch(&mut bytes, 0x2C, &[0xFF; 4]);
    assert_error(try_load(bytes), ErrorKind::Limit, "sheet 0 is 65535x65535");
}

#[test]
fn sheets_that_share_their_pixels_are_counted_in_total() {
    let mut file = sprite(&[]);
    file.sheets = vec![Sheet::default(); 9];
    let mut bytes = file.encode();
    for sheet in 0..9 {
        patch(&mut bytes, 0x2C + 12 * sheet, &[0, 0x20, 0, 0x20]);
    }
    assert_error(
        try_load(bytes),
        ErrorKind::Limit,
        "512 MiB for one decoded item",
    );
}

#[test]
fn layers_that_share_their_cutouts_are_counted_in_total() {
    let mut file = sprite(&[whole(); 4000]);
    let sharing = Layer {
        first_cutout: Some(0),
        cutout_count: Some(4000),
        ..Layer::default()
    };
    file.layers.resize(4000, sharing);
    assert_too_big(&file, "16000000 cutouts");
}

#[test]
fn animations_that_share_their_keyframes_are_counted_in_total() {
    let mut file = sprite(&[]);
    file.animations.extend((0..8000).map(|number| Animation {
        first_keyframe: Some(number % 2 * 8000),
        keyframes: vec![Keyframe::default()],
        id: 0,
    }));
    assert_too_big(&file, "32000000 keyframes");
}

#[test]
fn rectangles_that_leave_their_sheet_are_counted_in_total() {
    let overhang = |x| Cutout {
        source: [x, 0],
        size: [8192; 2],
        ..whole()
    };
    let cutouts: Vec<_> = (0..9).map(overhang).collect();
    assert_too_big(&sprite(&cutouts), "a cutout that leaves sheet 0");
}

#[test]
fn palettes_are_counted_over_all_variants() {
    let in_row = |colour_row| Cutout {
        colour_row,
        ..whole()
    };
    let mut file = sprite(&(0..=255).map(in_row).collect::<Vec<_>>());
    file.colour_tables.resize(2000, Vec::new());
    assert_too_big(&file, "512000 palettes");
}

#[test]
fn a_packed_file_that_expands_without_bound_is_refused() {
    let vast = Imy {
        stride: 8192,
        lines: 8192,
        ..Imy::default()
    };
    let bytes = Packed::encode_chunks(1 << 26, &vec![vast; 9]);
    assert_error(
        open(bytes),
        ErrorKind::Limit,
        "512 MiB for one unpacked member",
    );
}

#[test]
fn packings_nest_up_to_the_limit() {
    let nested = (0..8).fold(dot(1), |bytes, _| pack(&bytes));
    assert_error(
        open(pack(&nested)),
        ErrorKind::Limit,
        "nest past the limit of 8",
    );
    assert_eq!(try_load(nested).unwrap().frames().len(), 1);
}

#[test]
fn nested_packings_share_one_allowance_of_memory() {
    let mut limits = Limits::default();
    limits.member_bytes = 1000;
    let nested = |depth| (0..depth).fold(dot(1), |bytes, _| pack(&bytes));
    assert!(open_with(nested(2), Options::new().limits(limits)).is_ok());
    let deep = open_with(nested(5), Options::new().limits(limits));
    assert_error(deep, ErrorKind::Limit, "kept in memory");
}

#[test]
fn listing_a_game_trusts_the_directory_of_a_large_archive() {
    let mut subdata = Subdata {
        unpacked: true,
        ..Subdata::default()
    };
    subdata.start.sprites = archive(&[(1, dot(1)), (2, vec![7; 17 << 20])]);
    let game = open(subdata.encode()).unwrap();
    assert_eq!(names(&game), ["sprite/1", "sprite/2"]);
    assert_error(
        game.load("sprite/2"),
        ErrorKind::Invalid,
        "is not a sheet file",
    );
    assert_eq!(names(&open(subdata.start.encode()).unwrap()), ["sprite/1"]);
}

#[test]
fn a_table_that_points_far_ahead_is_not_followed() {
    let packed = pack(&dot(1));
    let far = (1_u32 << 20).to_le_bytes();
    let bytes = [&packed[..8], &far, &vec![0; (1 << 20) - 12], &packed[12..]].concat();
    assert!(open(packed).is_ok() && open(bytes).is_err());
}
