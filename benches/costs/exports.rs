//! The command's export of a whole generated ROM, measured by GNU time.

use std::process::Command;

use retrocel_fixtures::castlevania::{Build, samples};

const JOBS: [&str; 5] = [
    "--anim all --format gif",
    "--format json --layout rows",
    "--format aseprite",
    "--format pages",
    "--format contact",
];

pub fn run() {
    for scale in [1, 10] {
        let rom = samples::whole_game(Build::listed("ACVE"), 1, scale).encode();
        for job in JOBS {
            let folder = tempfile::tempdir().unwrap();
            std::fs::write(folder.path().join("game.nds"), &rom).unwrap();
            let output = Command::new("time")
                .args(["--quiet", "--format=%e s, %P of a core, %M KiB"])
                .arg(env!("CARGO_BIN_EXE_retrocel"))
                .args(format!("export game.nds --all {job} -o out").split(' '))
                .current_dir(&folder)
                .output();
            let Ok(output) = output else {
                return println!("This needs GNU time.");
            };
            // The command's summary comes last, and then the measurement.
            let told = String::from_utf8_lossy(&output.stderr);
            let lines = Vec::from_iter(told.lines().rev().take(2));
            println!("{scale:>2}x {job:<30}{}", lines.join("; "));
        }
    }
}
