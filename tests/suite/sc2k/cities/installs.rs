//! Tests cities in an install, and the install around a city.

use retrocel::{ErrorKind, Input};
use retrocel_fixtures::sc2k::{Origin, samples};
use retrocel_fixtures::{Files, Rng, write_files};

use super::*;
use crate::probe::{assert_fails, assert_warns, names};

fn install(cities: &[&str]) -> Files {
    let art = (
        "DATA/SMALLMED.DAT".to_owned(),
        archive([marker(256), marker(756)]),
    );
    let city = City::default().encode();
    let cities = cities.iter().map(|&path| (path.to_owned(), city.clone()));
    cities.chain([art]).collect()
}

#[test]
fn an_install_lists_its_cities_by_path_after_its_sprites() {
    let mut files = install(&[
        "Scenario/B.SCN",
        "A.SC2",
        "a/b/C.sc2",
        "a/b/c/DEEP.SC2",
        "A.BAK",
    ]);
    files.push(("NOTES.SC2".to_owned(), b"not a city".to_vec()));
    let game = Game::open(Input::files("game", files)).unwrap();
    let cities = ["a.sc2", "a/b/c.sc2", "scenario/b.scn"]
        .map(|path| ["medium", "small"].map(|size| format!("city/{path}/{size}")));
    assert_eq!(names(&game)[2..], *cities.as_flattened());
    assert_warns(game.skipped(), &["city/notes.sc2"]);
    assert!(game.default_item().is_none());
    assert_eq!(game.load("city/a/b/c.sc2/small").unwrap().frames().len(), 1);
    for absent in ["city/a.sc2/large", "city/notes.sc2/small", "city/small"] {
        assert_fails(game.load(absent), ErrorKind::NotFound, &[absent]);
    }
}

#[test]
fn a_damaged_city_stays_listed_and_fails_alone() {
    let mut files = install(&["A.SC2", "B.SC2"]);
    files[0].1.truncate(500);
    let game = Game::open(Input::files("game", files)).unwrap();
    assert_eq!(names(&game).len(), 6);
    assert_fails(
        game.load("city/a.sc2/small"),
        ErrorKind::Truncated,
        &["game/A.SC2", "ALTM"],
    );
    assert!(game.load("city/b.sc2/small").is_ok());
}

#[test]
fn only_a_city_is_turned() {
    let game = Game::open_with(
        Input::files("game", install(&["A.SC2"])),
        Options::new().rotate(1),
    )
    .unwrap();
    assert_warns(
        game.load("sprite/256").unwrap().warnings(),
        &["--rotate does nothing"],
    );
    assert_warns(game.load("city/a.sc2/small").unwrap().warnings(), &[]);
}

#[test]
fn a_city_takes_the_nearest_install_of_three_folders_and_none_beside_them() {
    let root = tempfile::tempdir().unwrap();
    let mut files = install(&["A.SC2", "a/b/B.SC2", "a/b/c/C.SC2", "near/D.SC2"]);
    files.push(("near/LARGE.DAT".to_owned(), archive([marker(1256)])));
    write_files(&root.path().join("game"), &files).unwrap();
    write_files(root.path(), &files[..1]).unwrap();
    let open = |path: &str| Game::open(root.path().join(path));
    for (path, first) in [
        ("game/A.SC2", "city/medium"),
        ("game/a/b/B.SC2", "city/medium"),
        ("game/near/D.SC2", "city/large"),
    ] {
        assert_eq!(names(&open(path).unwrap())[0], first, "{path}");
    }
    for path in ["game/a/b/c/C.SC2", "A.SC2"] {
        assert_fails(open(path), ErrorKind::Missing, &["no install", "--gfx"]);
    }
}

#[test]
fn a_tile_set_comes_before_the_city_that_shows_it_off() {
    let set = samples::tile_set(&mut Rng::new(1), Origin::Windows).encode();
    let download = Input::files(
        "download",
        [("A.SC2", City::default().encode()), ("A.MIF", set)],
    );
    assert_eq!(names(&Game::open(download).unwrap()), ["sprite/1001"]);
}

#[cfg(all(unix, feature = "cli"))]
#[test]
fn five_hundred_cities_are_listed_with_few_files_open() {
    let paths: Vec<_> = (0..500).map(|n| format!("CITIES/{n}.SC2")).collect();
    let shell = crate::cli::shell::Shell::with(&install(
        &paths.iter().map(String::as_str).collect::<Vec<_>>(),
    ));
    shell
        .exits_after("ulimit -n 32", 0, "list .")
        .prints("city/cities/499.sc2/small");
}
