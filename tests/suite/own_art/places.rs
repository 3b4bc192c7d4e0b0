//! Tests users' own art among other files.

use retrocel::{Game, Input};
use retrocel_fixtures::aseprite::{Layout, samples};
use retrocel_fixtures::{Files, Rng, demo, sc2k, small_games, write_files};

use super::*;

fn own_art() -> Files {
    let mut files = samples::sheet(&mut Rng::new(1), Layout::Hash, None);
    files.push(("imps/imp.aseprite".to_owned(), demo::imp()));
    files
}

fn names(game: &Game) -> Vec<&str> {
    game.items().iter().map(|item| item.name()).collect()
}

#[test]
fn several_files_open_together_from_a_folder_or_an_archive() {
    let folder = tempfile::tempdir().unwrap();
    write_files(folder.path(), &own_art()).unwrap();
    let inputs = [
        Input::files("art", own_art()),
        folder.path().into(),
        #[cfg(feature = "zip")]
        Input::bytes("art.zip", retrocel_fixtures::zipped(&own_art(), true)),
        #[cfg(feature = "archives")]
        Input::bytes(
            "art.7z",
            retrocel_fixtures::archives::seven_zip(&own_art(), true),
        ),
    ];
    for input in inputs {
        let game = Game::open(input).unwrap();
        assert_eq!(
            names(&game),
            ["art.json/sprite", "imps/imp.aseprite/sprite"]
        );
        let counts = names(&game)
            .into_iter()
            .map(|it| game.load(it).unwrap().animations().len());
        assert!(counts.eq([2, 3]) && game.warnings().is_empty());
    }
}

#[test]
fn any_game_file_beside_it_opens_as_if_it_were_alone() {
    let city = sc2k::samples::city(&mut Rng::new(1)).encode();
    let loose = [
        vec![("a.sc2".to_owned(), city)],
        sc2k::samples::install(1)[..1].to_vec(),
    ];
    let describe = |files: Files| {
        let game = Game::open(Input::files("folder", files));
        let facts = game.map(|game| (game.edition(), game.items().to_vec(), game.warnings()));
        facts.map_err(|error| error.to_string())
    };
    for files in small_games()
        .map(|(_, files)| files)
        .into_iter()
        .chain(loose)
    {
        assert_eq!(
            describe([files.clone(), own_art()].concat()),
            describe(files)
        );
    }
}

#[test]
fn a_sheets_png_is_among_the_files_read_from_the_start() {
    let folder = tempfile::tempdir().unwrap();
    write_files(folder.path(), &own_art()).unwrap();
    let read = Game::open(folder.path().join("art.json"))
        .unwrap()
        .files_read();
    let mut names = Vec::from_iter(read.iter().map(|path| path.file_name().unwrap()));
    names.sort();
    assert_eq!(names, ["art.json", "art.png"]);
}

#[test]
fn other_json_and_a_png_alone_are_no_game_data() {
    let texts = [
        r#"{ "name": "game", "version": "1.0.0", "homepage": "https://www.aseprite.org/" }"#,
        r#"{ "frames": [{ "frame": 1, "duration": 40 }], "meta": { "image": "a.png" } }"#,
        r#"{ "frames": { "a": { "frame": { "x": 0, "y": 0, "w": 1, "h": 1 } } }, "meta": {} }"#,
        "[1, 2]",
        "{",
    ];
    let mut others = Vec::from(texts.map(|text| text.as_bytes().to_vec()));
    others.push(own_art().remove(1).1);
    others.push([&[9, 9, 9, 9, 0xE0, 0xA5][..], &[7; 300]].concat());
    for bytes in others {
        refused(
            Game::open(Input::bytes("a", bytes)),
            ErrorKind::Unrecognized,
            "no game data",
        );
    }
}
