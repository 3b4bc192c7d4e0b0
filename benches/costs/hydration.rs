//! Measures opening a file in memory and loading every item, in decoded pixels per second.

use std::hint::black_box;
use std::sync::Arc;

use retrocel::{Game, Input};
use retrocel_fixtures::castlevania::Build;
use retrocel_fixtures::{Files, Rng, alfred, castlevania, disgaea, sc2k};

use crate::{median, time};

fn file(files: Files, name: &str) -> Vec<u8> {
    files.into_iter().find(|file| file.0 == name).unwrap().1
}

/// Loads the wanted items, and returns the number of pixels decoded.
fn load_all(bytes: &Arc<[u8]>, wanted: fn(&str) -> bool) -> usize {
    let game = Game::open(Input::bytes("file", Arc::clone(bytes))).unwrap();
    let names = game
        .items()
        .iter()
        .map(|item| item.name())
        .filter(|name| wanted(name));
    let pixels = |asset: retrocel::Asset| -> usize {
        asset
            .images()
            .iter()
            .map(|image| image.indices().len())
            .sum()
    };
    names.flat_map(|name| game.load(name)).map(pixels).sum()
}

fn report(what: &str, bytes: Vec<u8>, wanted: fn(&str) -> bool) -> f64 {
    let (bytes, mut pixels) = (bytes.into(), 0);
    let seconds = median(7, || time(|| pixels = load_all(&bytes, wanted))).as_secs_f64();
    let (source, mut copy) = (vec![1_u8; pixels], vec![2_u8; pixels]);
    let copying = median(7, || time(|| black_box(&mut copy).copy_from_slice(&source)));
    let megabytes = pixels as f64 / 1e6;
    let (rate, copy_rate) = (megabytes / seconds, megabytes / copying.as_secs_f64());
    println!(
        "{what:<34}{megabytes:>8.1}{:>8.1}{rate:>8.0}{copy_rate:>11.0}",
        seconds * 1e3
    );
    seconds
}

pub fn run() {
    println!(
        "{:<34}{:>8}{:>8}{:>8}{:>11}",
        "", "MB", "ms", "MB/s", "copy MB/s"
    );
    let rom = castlevania::samples::whole_game(Build::listed("ACVE"), 1, 1).encode();
    report("Castlevania ROM, enemies", rom, |name| {
        name.starts_with("enemy/")
    });
    let rooms = file(alfred::samples::whole_game(1, 1), "ALFRED.1");
    report("Alfred rooms, run-length packed", rooms, |name| {
        !name.contains("sprite")
    });
    let tiles = file(sc2k::samples::whole_game(1, 1), "DATA/LARGE.DAT");
    report("SimCity 2000 LARGE.DAT", tiles, |name| {
        name.starts_with("sprite/")
    });

    let count = disgaea::samples::RETAIL_SPRITES;
    let archive = disgaea::samples::full_archive(&mut Rng::new(1), 1, count).encode();
    let packed = report(
        "Disgaea archive, IMY packed",
        disgaea::pack(&archive),
        |_| true,
    );
    let megabytes = archive.len() as f64 / 1e6;
    let unpacking = packed - report("Disgaea archive, plain", archive, |_| true);
    let (millis, rate) = (unpacking * 1e3, megabytes / unpacking);
    println!(
        "{:<34}{megabytes:>8.1}{millis:>8.1}{rate:>8.0}",
        "IMY alone: the difference"
    );
}
