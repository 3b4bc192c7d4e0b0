//! Tests disks that misbehave.

use std::fs::File;

use super::*;

#[test]
fn a_file_that_shrinks_while_open_is_an_error() {
    for files in games() {
        let folder = on_disk(&files);
        let game = Game::open(folder.path()).unwrap();
        let loaded =
            |item: &retrocel::Item| Some((item.name().to_owned(), game.load(item.name()).ok()?));
        let before: Vec<_> = game.items().iter().filter_map(loaded).collect();
        for (name, _) in &files {
            File::create(folder.path().join(name)).unwrap();
        }
        // An item whose bytes are already in memory may still load, but only as it was.
        for (name, asset) in before {
            match game.load(&name) {
                Ok(again) => assert!(pixels(&at_tick(&again, 0)) == pixels(&at_tick(&asset, 0))),
                Err(error) => assert!(error.file().is_some(), "{error}"),
            }
        }
    }
    let folder = on_disk(&alfred::samples::install(1));
    let game = Game::open(folder.path()).unwrap();
    File::create(folder.path().join("ALFRED.1")).unwrap();
    assert_fails(game.load("room/2"), ErrorKind::Io, &["ALFRED.1", "shrank"]);
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("vast.nds");
    File::create(&path).unwrap().set_len((4 << 30) + 1).unwrap();
    assert_fails(
        Game::open(path),
        ErrorKind::Limit,
        &["vast.nds", "4096 MiB"],
    );
}

#[cfg(unix)]
#[test]
fn a_walk_survives_link_loops_and_entries_that_cannot_be_read() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let files = sc2k::samples::install(1);
    let folder = on_disk(&under("games/city", &files));
    let at = |name| folder.path().join(name);
    for (link, target) in [
        ("games/up", ".."),
        ("games/here", "."),
        ("games/itself", "itself"),
        ("games/dangling", "gone"),
        ("games/endless", "/dev/zero"),
        ("shortcut", "games/city"),
    ] {
        symlink(target, at(link)).unwrap();
    }
    let made = std::process::Command::new("mkfifo")
        .arg(at("pipe"))
        .status();
    assert!(made.unwrap().success());
    let locked = File::create(at("locked")).unwrap();
    locked
        .set_permissions(PermissionsExt::from_mode(0o0))
        .unwrap();
    File::create(at("vast")).unwrap().set_len(5 << 30).unwrap();

    assert!(contents(folder.path()) == clean(&files));
    assert_fails(
        Game::open(at("pipe")),
        ErrorKind::Io,
        &["not a regular file"],
    );
}
