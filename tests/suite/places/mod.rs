//! Tests that games, however people keep them, open the same as clean copies.

#[cfg(feature = "archives")]
mod archives;
mod collections;
mod faults;
mod long_names;
#[cfg(feature = "archives")]
mod solid;
mod strangers;
#[cfg(all(unix, feature = "cli"))]
mod tools;
mod unread;
#[cfg(feature = "zip")]
mod zips;

use std::path::Path;

use retrocel::{ErrorKind, Game, Input, Rgba};
use retrocel_fixtures::castlevania::Build;
use retrocel_fixtures::{Files, alfred, castlevania, disgaea, sc2k, write_files};
use tempfile::TempDir;

use crate::probe::{assert_fails, at_tick, pixels};

fn rom() -> Files {
    let game = castlevania::samples::game(Build::listed("ACVE"), 1);
    vec![("game.nds".to_owned(), game.encode())]
}

/// Returns a clean folder of each game.
fn games() -> [Files; 5] {
    let extracted = castlevania::samples::game(Build::listed("YR9E"), 1).rom;
    [
        rom(),
        extracted.extracted(),
        disgaea::samples::install(1),
        alfred::samples::install(1),
        sc2k::samples::install(1),
    ]
}

fn renamed(files: &Files, rename: impl Fn(&str) -> String) -> Files {
    let file = |(name, bytes): &(String, Vec<u8>)| (rename(name), bytes.clone());
    files.iter().map(file).collect()
}

fn under(folder: &str, files: &Files) -> Files {
    renamed(files, |name| format!("{folder}/{name}"))
}

/// Returns `files` with the clutter that a Mac and a download leave, some of it under the game's
/// own names.
fn littered(files: &Files) -> Files {
    let fork = b"\0\x05\x16\x07\0\x02\0\0Mac OS X        ".to_vec();
    let forks = files.iter().map(|(name, _)| {
        let (folder, name) = name.rsplit_once('/').unwrap_or((".", name));
        (format!("{folder}/._{name}"), fork.clone())
    });
    let strays = [".DS_Store", "Thumbs.db", "readme.txt", "empty.nfo"];
    let strays = strays.map(|name| (name.to_owned(), name.as_bytes()[..name.len() - 9].to_vec()));
    let copies = under("__MACOSX", files);
    let all = files
        .iter()
        .cloned()
        .chain(forks)
        .chain(strays)
        .chain(copies);
    all.collect()
}

fn on_disk(files: &Files) -> TempDir {
    let folder = TempDir::new().unwrap();
    write_files(folder.path(), files).unwrap();
    folder
}

/// Returns each item's name and label, and the pictures of those that load.
fn contents(input: impl Into<Input>) -> Vec<(String, Option<Vec<Rgba>>)> {
    let game = Game::open(input).unwrap();
    let item = |item: &retrocel::Item| {
        let picture = game.load(item.name()).map(|it| pixels(&at_tick(&it, 7)));
        (format!("{} {}", item.name(), item.label()), picture.ok())
    };
    let items: Vec<_> = game.items().iter().map(item).collect();
    assert!(items.iter().any(|(_, picture)| picture.is_some()));
    items
}

fn clean(files: &Files) -> Vec<(String, Option<Vec<Rgba>>)> {
    contents(Input::files("clean", files.clone()))
}

#[test]
fn letter_case_accents_depth_and_litter_change_nothing() {
    for files in games() {
        let forms = [
            renamed(&files, str::to_lowercase),
            renamed(&files, str::to_uppercase),
            under("Mes jeux vidéo", &files),
            under("Téléchargements/ゲーム (1)", &files),
            under("home/me/games/dos/old/1997", &files),
            littered(&files),
        ];
        let expected = clean(&files);
        for form in forms {
            assert!(contents(on_disk(&form).path()) == expected, "{}", form[0].0);
        }
    }
}

#[test]
fn a_renamed_file_is_known_by_its_content() {
    let samples = [
        (rom(), "game.nds"),
        (disgaea::samples::files(1), "SUBDATA.DAT"),
        (disgaea::samples::files(1), "START.DAT"),
        (alfred::samples::files(1), "ALFRED.1"),
        (sc2k::samples::files(1), "LARGE.DAT"),
        (sc2k::samples::files(1), "windows.mif"),
    ];
    for (files, name) in samples {
        let (_, bytes) = files.into_iter().find(|file| file.0 == name).unwrap();
        let folder = on_disk(&vec![("copie de ça (2).txt".to_owned(), bytes.clone())]);
        let expected = contents(Input::bytes(name, bytes));
        let file = folder.path().join("copie de ça (2).txt");
        assert!(contents(file) == expected, "{name}");
        assert!(contents(folder.path()) == expected, "{name} in a folder");
    }
}

#[test]
fn a_folder_with_two_games_names_both() {
    let beside = [under("a", &rom()), under("b", &sc2k::samples::install(1))];
    let mixed = [alfred::samples::install(1), sc2k::samples::install(1)];
    for (files, first) in [(beside, "Castlevania"), (mixed, "Alfred Pelrock")] {
        assert_fails(
            Game::open(on_disk(&files.concat()).path()),
            ErrorKind::Argument,
            &["2 games", first, "SimCity 2000", "the one you want"],
        );
    }
}

#[test]
fn other_archives_are_named_alone_or_in_a_folder() {
    let disc = [&[0; 0x8000][..], b"\x01CD001"].concat();
    let kinds: [(&[u8], _); 2] = [
        (&disc, ["disc image", "mount it"]),
        (b"Rar!\x1A\x07\x01\0", ["RAR", "unpack it"]),
    ];
    for (signature, [kind, remedy]) in kinds {
        let folder = on_disk(&vec![("game.bin".to_owned(), signature.repeat(20))]);
        for path in [folder.path(), &folder.path().join("game.bin")] {
            let phrases = ["game.bin", kind, remedy];
            assert_fails(Game::open(path), ErrorKind::Unsupported, &phrases);
        }
    }
}

#[test]
fn nothing_at_all_says_what_is_read() {
    let folder = on_disk(&vec![("empty".to_owned(), Vec::new())]);
    assert_fails(
        Game::open(folder.path()),
        ErrorKind::Unrecognized,
        &["Disgaea PC"],
    );
    assert_fails(
        Game::open(folder.path().join("empty")),
        ErrorKind::Truncated,
        &["is empty"],
    );
    assert_fails(
        Game::open(Path::new("no/such")),
        ErrorKind::Io,
        &["no/such"],
    );
}

fn holding(name: &str, bytes: Vec<u8>) -> Files {
    vec![(name.to_owned(), bytes)]
}

fn tile_set(seed: u64) -> Vec<u8> {
    let rng = &mut retrocel_fixtures::Rng::new(seed);
    sc2k::samples::tile_set(rng, sc2k::Origin::Windows).encode()
}

#[test]
fn a_resemblance_never_outranks_a_signature() {
    let sprite = castlevania::samples::files(1)
        .into_iter()
        .find(|(name, _)| name == "p_sample.dat");
    let page = [&[0x13][..], &[0; 15], &[0x21; 0x1FF0]].concat();
    let like_the_sequel = [&[1][..], &[0; 15], &[0x10], &[0; 0x1FEF]].concat();
    let like_a_record = alfred::samples::files(1)
        .into_iter()
        .find(|(name, _)| name == "record-short.bin");
    for neighbour in [
        page,
        like_the_sequel,
        like_a_record.unwrap().1,
        b"Rar!\x1A\x07\0".to_vec(),
    ] {
        let files = [("a.dat".to_owned(), neighbour), sprite.clone().unwrap()];
        assert_eq!(
            Game::open(Input::files("loose", files)).unwrap().title(),
            "Castlevania (DS)"
        );
    }
}

#[test]
fn only_what_a_game_has_read_is_among_its_files() {
    let files = [
        under("game", &sc2k::samples::install(1)),
        holding("game/busy.log", vec![1; 99]),
    ]
    .concat();
    let folder = on_disk(&files);
    let mut read = Game::open(folder.path()).unwrap().files_read();
    let mut expected: Vec<_> = files[..4]
        .iter()
        .map(|(name, _)| folder.path().join(name))
        .collect();
    [&mut read, &mut expected]
        .into_iter()
        .for_each(|paths| paths.sort());
    assert_eq!(read, expected);
}
