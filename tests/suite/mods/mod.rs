//! Tests a modder's work: finding the file, trying it in place, seeing what changed, and checking
//! it.

mod checking;
mod comparing;
mod edits;
mod inspecting;
mod laws;
mod replacing;

use retrocel::diff::{self, Change};
use retrocel::{Game, Input, Options};
use retrocel_fixtures::{Files, patch};

use crate::cli::shell::Shell;

const KNIGHT: &str = "castlevania/p_knight.dat";
const SQUIRE: &str = "castlevania-swing/SQUIRE.NDS";
const ART: &str = "--gfx castlevania/f_knight0.dat --palette castlevania/knight.pal";

/// Reads a file of the demo from the repository, because painting the demo takes long.
fn demo_file(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/demo/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn demo_shell(paths: &[&str]) -> Shell {
    let file = |path: &&str| ((*path).to_owned(), demo_file(path));
    Shell::with(&Vec::from_iter(paths.iter().map(file)))
}

/// Returns a folder with the knight and his art, and a copy, `mine.dat`, with these bytes at these
/// offsets.
fn edited_knight(edits: &[(usize, &[u8])]) -> Shell {
    let shell = demo_shell(&[
        KNIGHT,
        "castlevania/f_knight0.dat",
        "castlevania/knight.pal",
    ]);
    let mut bytes = demo_file(KNIGHT);
    edits
        .iter()
        .for_each(|(at, new)| patch(&mut bytes, *at, new));
    shell.write("mine.dat", bytes);
    shell
}

fn open(files: &Files, options: Options) -> Game {
    let options = options.record_fields(true).art_is_optional(true);
    Game::open_with(Input::files("game", files.clone()), options).unwrap()
}

/// Returns each item that differs, with a line for each difference.
fn differences(old: &Game, new: &Game) -> Vec<(String, Vec<String>)> {
    let lines = |pair: diff::ItemPair<'_>| {
        let name = pair.item.name();
        let lines = match pair.change {
            Change::Changed => {
                let found = diff::compare_loaded(&old.load(name), &new.load(name)).unwrap();
                Vec::from_iter(pair.renaming.iter().chain(&found).map(ToString::to_string))
            }
            other => vec![other.name().to_owned()],
        };
        (!lines.is_empty()).then(|| (name.to_owned(), lines))
    };
    diff::pair_items(old, new)
        .into_iter()
        .filter_map(lines)
        .collect()
}
