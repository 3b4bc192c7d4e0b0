//! Tests that a very long name is refused in time that is in proportion to its length.

use std::time::{Duration, Instant};

use retrocel::{Address, Options};
use retrocel_fixtures::Rng;

use super::*;

/// One pass over a name with this many parts takes milliseconds. A pass for each part takes from
/// half a minute to hours.
const PARTS: usize = 500_000;
const PATIENCE: Duration = Duration::from_secs(10);

fn long_name() -> String {
    "é/".repeat(PARTS) + "a"
}

#[track_caller]
fn fails_promptly<T>(attempt: impl FnOnce() -> retrocel::Result<T>) {
    let start = Instant::now();
    assert!(attempt().is_err());
    assert!(start.elapsed() < PATIENCE, "it took {:?}", start.elapsed());
}

fn loose_files() -> Files {
    let sheet = disgaea::samples::small_sprite(&mut Rng::new(1)).encode();
    [holding("a.sh", sheet.clone()), holding("é/b.sh", sheet)].concat()
}

#[test]
fn of_an_item() {
    let name = long_name();
    for files in games().into_iter().chain([loose_files()]) {
        let game = Game::open(Input::files("game", files)).unwrap();
        fails_promptly(|| game.load(&name));
        fails_promptly(|| game.hydrate(&name, Address(0)));
        fails_promptly(|| game.patch(&name, &[]));
        fails_promptly(|| game.city(&name));
    }
}

#[test]
fn of_an_animation() {
    let asset = Game::demo().load("disgaea/fighter").unwrap();
    fails_promptly(|| asset.require_animation(&long_name()));
}

#[test]
fn of_a_file() {
    let name = long_name();
    fails_promptly(|| Game::open(Path::new(&name)));
    fails_promptly(|| Game::open(Input::bytes(&name, b"no game".to_vec())));
    fails_promptly(|| Game::open(Input::files(&name, holding(&name, vec![1]))));
    let game = Game::open(Input::files("game", rom())).unwrap();
    let options = Options::new().set("gfx", &format!("rom:{name}")).unwrap();
    fails_promptly(|| game.load_with("enemy/1", &options));
}

#[test]
fn of_a_file_to_replace() {
    let name = long_name();
    let replacing = |name| Options::new().replace(name, Input::bytes("mod", vec![1]));
    let opened = Game::open_with(Input::files("game", rom()), replacing(&name));
    assert_fails(opened, ErrorKind::Limit, &["to replace", "1024 bytes"]);
    // This is as long as is allowed, and nearly matches at every part of the input's name.
    let longest = format!("b/{}é", "é/".repeat(340));
    fails_promptly(|| Game::open_with(Input::bytes(&name, vec![1]), replacing(&longest)));
    fails_promptly(|| Game::open_with(Input::files("game", rom()), replacing(&longest)));
}

#[cfg(feature = "export")]
#[test]
fn of_a_pattern_or_an_output() {
    use retrocel::export::{Export, Format, Saver};

    let game = Game::demo();
    for piece in ["a/", "*a", "?*", "[a]"] {
        fails_promptly(|| game.items_matching(&(piece.repeat(PARTS) + "!")));
    }
    let player = retrocel::Player::new(&game.load("alfred/walker").unwrap());
    let folder = TempDir::new().unwrap();
    for format in [Format::Gpl, Format::Frames] {
        let encoded = Export::new(format).encode(&player, folder.path().join(long_name()));
        fails_promptly(|| Saver::new().save_export(&encoded?));
    }
}
