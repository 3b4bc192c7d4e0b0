//! Tests that the modder's guide does what it says.

use std::path::Path;
use std::process::Command;

use crate::cli::shell::{Shell, binary};

/// Runs each `sh` block in turn. Every line of a `text` block must be in the output of the block
/// before.
#[test]
fn the_guides_commands_work_and_print_what_it_shows() {
    let (root, shell) = (Path::new(env!("CARGO_MANIFEST_DIR")), Shell::new());
    std::os::unix::fs::symlink(root.join("demo"), shell.path("demo")).unwrap();
    let guide = std::fs::read_to_string(root.join("docs/modding.md")).unwrap();
    let (mut printed, mut compared) = (String::new(), 0);
    for block in guide.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", script) => {
                let script =
                    format!("exec 2>&1; set -e; retrocel() {{ \"$RETROCEL\" \"$@\"; }}\n{script}");
                let mut command = Command::new("sh");
                command
                    .args(["-c", &script])
                    .env("RETROCEL", binary())
                    .current_dir(shell.path("."));
                let output = command.output().unwrap();
                printed = String::from_utf8(output.stdout).unwrap();
                assert!(output.status.success(), "{script}\n{printed}");
            }
            ("text", shown) => {
                for line in shown.lines().filter(|line| line.trim() != "...") {
                    assert!(
                        printed.lines().any(|it| it == line),
                        "no \"{line}\" in:\n{printed}"
                    );
                    compared += 1;
                }
            }
            (other, _) => panic!("the guide has a block of {other}, which is not run"),
        }
    }
    assert!(compared > 20, "{compared}");
    for picture in ["knight.png", "tiles.png", "town.png"] {
        assert!(shell.read(picture).starts_with(b"\x89PNG"), "{picture}");
    }
}
