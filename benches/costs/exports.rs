//! Measures the command's exports of whole generated games, using GNU time.

use std::path::Path;
use std::process::Command;

use retrocel_fixtures::castlevania::{Build, samples};
use retrocel_fixtures::{sc2k, write_files};

const JOBS: [&str; 5] = [
    "--anim all --format gif",
    "--format json --layout rows",
    "--format aseprite",
    "--format pages",
    "--format contact",
];

/// Returns the measurement, and the command's own summary.
fn export(folder: &Path, flags: &str) -> String {
    let output = Command::new("time")
        .args(["--quiet", "--format=%e s, %P of a core, %M KiB"])
        .args([env!("CARGO_BIN_EXE_retrocel"), "export"])
        .args(flags.split(' '))
        .current_dir(folder)
        .output()
        .expect("GNU time is installed");
    let stderr = String::from_utf8_lossy(&output.stderr);
    Vec::from_iter(stderr.lines().rev().take(2)).join("; ")
}

fn whole_roms() {
    for scale in [1, 10] {
        let rom = samples::whole_game(Build::listed("ACVE"), 1, scale).encode();
        for job in JOBS {
            let folder = tempfile::tempdir().unwrap();
            std::fs::write(folder.path().join("game.nds"), &rom).unwrap();
            let cost = export(folder.path(), &format!("game.nds --all {job} -o out"));
            println!("{scale:>2}x {job:<30}{cost}");
        }
    }
}

/// Exports 900 cities twice. The second time, the outputs exist and each must be checked against
/// every input.
fn cities_twice() {
    let (folder, city) = (tempfile::tempdir().unwrap(), sc2k::city::City::default());
    let (game, city) = (folder.path().join("game"), city.encode());
    let cities = Vec::from_iter((0..900).map(|n| (format!("CITIES/{n}.SC2"), city.clone())));
    write_files(&game, &sc2k::samples::whole_game(1, 1)).unwrap();
    write_files(&game, &cities).unwrap();
    for time in ["at first", "again"] {
        let flags =
            "game --all --match city/*/small --view 0,0,16,16 --format gif --ticks 1 -o out";
        println!("900 cities, {time}: {}", export(folder.path(), flags));
    }
}

fn backdrops() {
    let folder = tempfile::tempdir().unwrap();
    // The files are opened directly because the demo's own item is cropped, and lacks the
    // transparent corners of a whole city.
    let city = concat!(env!("CARGO_MANIFEST_DIR"), "/demo/sc2k-town");
    for name in ["TOWN.SC2", "LARGE.DAT"] {
        std::fs::copy(Path::new(city).join(name), folder.path().join(name)).unwrap();
    }
    for name in ["town.apng", "town.gif"] {
        let [clear, solid] = ["", " --background 102030"].map(|backdrop| {
            export(folder.path(), &format!("TOWN.SC2 -o {name}{backdrop}"));
            folder.path().join(name).metadata().unwrap().len()
        });
        println!("{name}: {clear} bytes on a clear backdrop, and {solid} on a solid one");
    }
}

pub fn run() {
    whole_roms();
    cities_twice();
    backdrops();
}
