//! Tests that several loose files of one game open together.

use retrocel::Options;
use retrocel_fixtures::Rng;

use super::*;
use crate::probe::{assert_warns, file, label, names};

fn sheet(seed: u64) -> Vec<u8> {
    disgaea::samples::small_sprite(&mut Rng::new(seed)).encode()
}

fn city() -> Vec<u8> {
    sc2k::city::City::default().encode()
}

fn with_art() -> Options {
    Options::new().gfx(file(sc2k::samples::dots(1000).encode()))
}

#[test]
fn each_item_is_named_by_its_path_and_shows_what_its_file_does_alone() {
    let paths = ["Hero.SH", "hero.sh", "in/ライバル.sh"];
    let files: Files = (0..)
        .zip(paths)
        .map(|(n, path)| (path.to_owned(), sheet(n)))
        .collect();
    let together = clean(&files);
    assert_eq!(together.len(), 3);
    for ((name, picture), (path, bytes)) in together.iter().zip(&files) {
        let (inner, alone) = contents(file(bytes.clone())).remove(0);
        assert!(
            *name == format!("{path}/{inner}") && *picture == alone,
            "{name}"
        );
    }
    assert!(
        Game::open(Input::files("a", files.clone()))
            .unwrap()
            .load("IN/ライバル.SH/sprite/0")
            .is_ok()
    );
    #[cfg(feature = "archives")]
    {
        use retrocel_fixtures::archives::{gzip, seven_zip, tar, zipped};
        for archive in [
            zipped(&files, true),
            seven_zip(&files, true),
            gzip(&tar(&files)),
        ] {
            assert!(contents(Input::bytes("pack.tgz", archive)) == together);
        }
    }
}

#[test]
fn cities_share_the_art_that_is_given_and_ask_for_it_once() {
    let folder = on_disk(
        &[
            holding("ALDER.SC2", city()),
            holding("old/BIRCH.SC2", city()),
        ]
        .concat(),
    );
    let game = Game::open_with(folder.path(), with_art()).unwrap();
    assert_eq!(
        names(&game),
        ["ALDER.SC2/city/large", "old/BIRCH.SC2/city/large"]
    );
    assert_eq!(label(&game, "old/BIRCH.SC2/city/large"), "BIRCH");
    assert!(game.default_item().is_none() && game.load("ALDER.SC2/city/large").is_ok());
    assert_fails(
        game.load("birch"),
        ErrorKind::NotFound,
        &["try old/BIRCH.SC2/city/large"],
    );
    assert_fails(
        Game::open(folder.path()),
        ErrorKind::Missing,
        &["holds no art", "--gfx"],
    );
}

#[test]
fn a_bad_file_spoils_only_itself() {
    let sprite = castlevania::samples::sprite(&mut Rng::new(1), 1, 1).encode();
    let files = [
        holding("a.dat", sprite[..70].to_vec()),
        holding("b.dat", sprite),
    ]
    .concat();
    let game = Game::open(Input::files("so", files)).unwrap();
    assert_eq!(names(&game), ["b.dat/sprite"]);
    assert_warns(game.skipped(), &["so/a.dat"]);
}

#[test]
fn a_file_that_outranks_the_others_keeps_its_names_and_they_are_named() {
    let files = [
        holding("a.sc2", city()),
        holding("b.sc2", city()),
        holding("set.mif", tile_set(1)),
    ];
    let game = Game::open(Input::files("mod", files.concat())).unwrap();
    assert_eq!(names(&game), names(&Game::open(file(tile_set(1))).unwrap()));
    assert_warns(
        &game.warnings(),
        &["not 2 other files of that game: mod/a.sc2, mod/b.sc2"],
    );
}

#[test]
fn files_of_two_games_do_not_open_together() {
    let sprite = castlevania::samples::sprite(&mut Rng::new(1), 1, 1).encode();
    let files = [holding("a.dat", sprite), holding("b.mif", tile_set(1))].concat();
    assert_fails(
        Game::open(Input::files("mixed", files)),
        ErrorKind::Argument,
        &["2 files of games"],
    );
}

#[test]
fn an_archive_that_is_not_read_hides_no_city_and_gets_a_warning() {
    let rar = b"Rar!\x1A\x07\x01\0".repeat(9);
    let cities = [holding("A.SC2", city()), holding("B.SC2", city())].concat();
    let folder = on_disk(&[cities.clone(), holding("more.rar", rar)].concat());
    let game = Game::open_with(folder.path(), with_art()).unwrap();
    assert_eq!(game.items().len(), 2);
    assert_warns(&game.warnings(), &["more.rar: this is a RAR"]);

    #[cfg(feature = "zip")]
    {
        let mut cut = retrocel_fixtures::archives::zipped(&cities, true);
        cut.truncate(40);
        let folder = on_disk(&[cities, holding("more.zip", cut)].concat());
        let game = Game::open_with(folder.path(), with_art()).unwrap();
        assert_warns(&game.warnings(), &["more.zip"]);
    }
}
