//! Tests zips: as they are downloaded, damaged, and malicious.

use retrocel::{Limits, Options};
use retrocel_fixtures::zipped;

use super::*;

#[test]
fn a_zip_opens_as_the_folder_that_it_holds() {
    for files in games() {
        let expected = clean(&files);
        let download = zipped(&littered(&under("Jeu (é)", &files)), true);
        let from_windows = renamed(&files, |name| name.to_lowercase().replace('/', "\\"));
        let forms = [
            zipped(&from_windows, false),
            zipped(&holding("inner.zip", download.clone()), false),
        ];
        for form in forms {
            assert!(
                contents(Input::bytes("game", form)) == expected,
                "{}",
                files[0].0
            );
        }
        assert!(contents(on_disk(&holding("game.zip", download)).path()) == expected);
    }
}

#[test]
fn a_game_wins_over_the_zip_beside_it() {
    let files = sc2k::samples::install(1);
    let both = [files.clone(), holding("old.zip", zipped(&rom(), true))].concat();
    assert!(contents(on_disk(&both).path()) == clean(&files));
}

#[test]
fn a_cut_or_changed_zip_says_so() {
    let whole = zipped(&rom(), false);
    let mut changed = whole.clone();
    changed[whole.len() / 2] ^= 1;
    for bytes in [whole[..whole.len() - 30].to_vec(), changed] {
        let loaded = Game::open(Input::bytes("game.zip", bytes));
        assert_fails(
            loaded,
            ErrorKind::Invalid,
            &["game.zip", "download it again"],
        );
    }
}

#[test]
fn zips_nest_up_to_the_limit() {
    let wrap = |files: Files, _| holding("a.zip", zipped(&files, false));
    let nested = |depth| Input::files("deep", (0..depth).fold(sc2k::samples::install(1), wrap));
    assert!(Game::open(nested(8)).is_ok());
    assert_fails(Game::open(nested(9)), ErrorKind::Limit, &["limit of 8"]);
}

#[test]
fn members_that_each_fit_are_counted_together() {
    let inner = zipped(&holding("zeros", vec![0; 1 << 20]), false);
    let many: Files = (0..5)
        .map(|n| (format!("{n}.zip"), inner.clone()))
        .collect();
    let mut limits = Limits::default();
    limits.member_bytes = 4 << 20;
    let bomb = Input::bytes("bomb.zip", zipped(&many, true));
    let opened = Game::open_with(bomb, Options::new().limits(limits));
    assert_fails(opened, ErrorKind::Limit, &["kept in memory", "4 MiB"]);
}

#[test]
fn a_directory_is_read_only_up_to_its_limit() {
    let long_name = |number: u32| (format!("{number:060000}"), Vec::new());
    let files: Files = (0..150).map(long_name).collect();
    let opened = Game::open(Input::bytes("names.zip", zipped(&files, false)));
    assert_fails(opened, ErrorKind::Invalid, &["limit of 8 MiB"]);
}
