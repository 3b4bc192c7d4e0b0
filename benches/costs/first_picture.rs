//! Measures the time from the start of a process to the first picture of a generated game on disk.
//! The time includes listing the whole game.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use retrocel::{DrawList, Game, Player, Shot};
use retrocel_fixtures::castlevania::Build;
use retrocel_fixtures::{Files, alfred, castlevania, disgaea, sc2k, write_files};

use crate::{median, time};

/// The environment variable that makes this program the child process that is measured. Its value
/// is the game's path.
pub const GAME_VARIABLE: &str = "RETROCEL_FIRST_PICTURE";

/// Draws the first picture, then prints the number of items and the peak of resident memory.
pub fn measured_process(path: &Path) {
    let game = Game::open(path).unwrap();
    // An item from the middle of the list makes every format read some way into its files.
    let (earlier, later) = game.items().split_at(game.items().len() / 2);
    let asset = later
        .iter()
        .chain(earlier)
        .find_map(|item| game.load(item.name()).ok());
    let (player, mut list) = (Player::new(&asset.unwrap()), DrawList::new());
    player.draw(&mut list);
    let picture = Shot::new(player.natural_view()).draw(&list).unwrap();
    assert!(picture.rgba().iter().any(|&byte| byte != 0));
    let peak = peak_kib().map_or("unknown".to_owned(), |kib| format!("{:.1}", kib / 1024.0));
    print!("{:>8}{peak:>10}", game.items().len());
}

/// Returns this process's peak resident memory in KiB, or `None` on systems other than Linux.
pub fn peak_kib() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let (_, line) = status.split_once("VmHWM:")?;
    line.split_whitespace().next()?.parse().ok()
}

fn rom(seed: u64, scale: usize) -> Files {
    let game = castlevania::samples::whole_game(Build::listed("ACVE"), seed, scale);
    vec![("game.nds".to_owned(), game.encode())]
}

pub fn run() {
    type Generator = fn(u64, usize) -> Files;
    let games: [(&str, Generator); 4] = [
        ("Castlevania", rom),
        ("Disgaea", disgaea::samples::whole_game),
        ("Alfred Pelrock", alfred::samples::whole_game),
        ("SimCity 2000", sc2k::samples::whole_game),
    ];
    println!(
        "{:<16}{:>6}{:>9}{:>8}{:>10}{:>8}",
        "", "scale", "MB", "items", "peak MiB", "ms"
    );
    for (name, generate) in games {
        for scale in [1, 10] {
            let (folder, files) = (tempfile::tempdir().unwrap(), generate(1, scale));
            write_files(folder.path(), &files).unwrap();
            if let Ok(data) = File::options()
                .write(true)
                .open(folder.path().join("DATA.DAT"))
            {
                data.set_len(2_000_000_000).unwrap();
            }
            let megabytes = files.iter().map(|file| file.1.len()).sum::<usize>() as f64 / 1e6;
            let mut process = Command::new(std::env::current_exe().unwrap());
            process.env(GAME_VARIABLE, folder.path());
            let mut figures = String::new();
            let taken = median(9, || {
                time(|| {
                    let output = process.output().unwrap();
                    assert!(output.status.success(), "{output:?}");
                    figures = String::from_utf8(output.stdout).unwrap();
                })
            });
            let millis = taken.as_secs_f64() * 1e3;
            println!("{name:<16}{scale:>6}{megabytes:>9.1}{figures}{millis:>8.1}");
        }
    }
}
