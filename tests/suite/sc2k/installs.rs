//! Tests install folders, and the search for their palette.

use retrocel::{ErrorKind, Game, Input, Options, Player};
use retrocel_fixtures::sc2k::{Bitmap, Origin, Record, samples};
use retrocel_fixtures::write_files;

use super::{archive, block, indices, tile_set};
use crate::probe::{assert_fails, assert_warns, file, names, pixels};

const RETAIL_RED: u8 = 128;

fn install<const N: usize>(files: [(&str, Vec<u8>); N]) -> retrocel::Result<Game> {
    Game::open(Input::files("sc2k", files))
}

fn palette(red: u8) -> Vec<u8> {
    let bitmap = Bitmap {
        colours: vec![[red, 0, 0]; 256],
        ..Bitmap::default()
    };
    bitmap.encode()
}

fn red_of(game: &Game) -> u8 {
    pixels(&Player::new(&game.load("sprite/1").unwrap()))[0][0]
}

#[test]
fn archives_load_in_the_games_order_in_any_case_and_tile_sets_wait_to_be_asked() {
    let unasked = tile_set(Origin::Windows, [Record::Shape(block(1, 9))]);
    let game = install([
        (
            "data/Special.dat",
            archive([1, 2, 3].map(|id| block(id, 1))),
        ),
        ("data/large.dat", archive([2, 3].map(|id| block(id, 2)))),
        ("SMALLMED.DAT", archive([block(3, 3)])),
        ("SCURKART/TOWN.MIF", unasked.encode()),
    ])
    .unwrap();
    for id in 1..=3 {
        assert_eq!(indices(&game, id), [Some(id as u8); 4]);
    }
    assert_eq!(game.edition(), "Windows install");
}

#[test]
fn a_damaged_archive_or_entry_spoils_only_itself() {
    let mut first_entry_lost = archive([block(1, 1), block(2, 1)]);
    first_entry_lost[4] = 0x7F;
    let game = install([
        ("DATA/SPECIAL.DAT", b"junk".to_vec()),
        ("DATA/LARGE.DAT", first_entry_lost),
        ("DATA/SMALLMED.DAT", archive([block(3, 1), block(2000, 1)])),
    ])
    .unwrap();
    assert_eq!(names(&game), ["sprite/1", "sprite/2", "sprite/3"]);
    assert_warns(&game.warnings(), &["LARGE.DAT", "past 1499", "SPECIAL.DAT"]);
    assert_fails(game.load("sprite/1"), ErrorKind::Truncated, &["LARGE.DAT"]);
    assert_eq!(indices(&game, 2), [Some(1); 4]);
}

#[test]
fn an_install_with_nothing_readable_is_an_error() {
    let cut = archive([block(1, 1), block(2, 1)])[..15].to_vec();
    assert_fails(
        install([("LARGE.DAT", cut)]),
        ErrorKind::Truncated,
        &["LARGE.DAT"],
    );
    let junk = b"another program's file".to_vec();
    assert_fails(install([("LARGE.DAT", junk)]), ErrorKind::Unrecognized, &[]);
}

#[test]
fn palettes_are_preferred_in_order_down_to_the_built_in_one() {
    let root = tempfile::tempdir().unwrap();
    let path = |below: &str| root.path().join(below);
    let add = |name: &str, bytes| write_files(root.path(), &[(name.to_owned(), bytes)]).unwrap();
    let reds = |options: Options| {
        ["", "DATA", "DATA/LARGE.DAT"]
            .map(|place| red_of(&Game::open_with(path(place), options.clone()).unwrap()))
    };
    add("DATA/LARGE.DAT", archive([block(1, 1)]));
    assert_eq!(reds(Options::new()), [RETAIL_RED; 3]);
    add("Bitmaps/pal_mstr.bmp", palette(10));
    assert_eq!(reds(Options::new()), [10; 3]);
    add("DATA/PAL_MSTR.BMP", palette(20));
    assert_eq!(reds(Options::new()), [10, 20, 20]);
    assert_eq!(reds(Options::new().palette(file(palette(30)))), [30; 3]);
}

#[test]
fn a_palette_beside_the_archives_is_found_off_the_disk_too() {
    let game = install([
        ("DATA/LARGE.DAT", archive([block(1, 1)])),
        ("DATA/PAL_MSTR.BMP", palette(20)),
    ]);
    assert_eq!(red_of(&game.unwrap()), 20);
}

#[test]
fn the_built_in_palette_stands_in_for_a_damaged_one_with_a_warning() {
    let game = install([
        ("DATA/LARGE.DAT", archive([block(1, 1)])),
        ("BITMAPS/PAL_MSTR.BMP", palette(10)[..100].to_vec()),
    ])
    .unwrap();
    assert_eq!(red_of(&game), RETAIL_RED);
    assert_warns(&game.warnings(), &["PAL_MSTR.BMP: colour table"]);
}

#[test]
fn every_item_of_a_game_of_retail_size_loads_without_a_warning() {
    let game = Game::open(Input::files("sc2k", samples::whole_game(1, 1))).unwrap();
    assert_eq!(game.items().len(), 1448 + 15);
    for item in game.items() {
        assert!(!item.label().is_empty(), "{}", item.name());
        assert_warns(game.load(item.name()).unwrap().warnings(), &[]);
    }
}
