//! Tests the command on users' own art.

use retrocel_fixtures::aseprite::{Layout, samples};
use retrocel_fixtures::{Rng, demo};

use crate::cli::shell::Shell;

#[test]
fn an_aseprite_file_is_listed_checked_traced_and_exported() {
    let shell = Shell::with(&[("imp.aseprite".to_owned(), demo::imp())]);
    shell.ok("list imp.aseprite").prints("sprite");
    shell.ok("check imp.aseprite");
    shell.ok("inspect imp.aseprite").prints("dive");
    let trace = shell.ok("trace imp.aseprite --ticks 6").json_lines();
    assert_eq!(trace.last().unwrap()["tick"], 6);
    shell.ok("export imp.aseprite -o imp.json");
    for (source, picture) in [("imp.aseprite", "a.png"), ("imp.json", "b.png")] {
        shell.ok(&format!(
            "render {source} --anim 1 --tick 3 --view=-18,-20,36,36 -o {picture}"
        ));
    }
    assert_eq!(shell.read("a.png"), shell.read("b.png"));
}

#[test]
fn no_output_replaces_a_sheets_png() {
    let shell = Shell::with(&samples::sheet(&mut Rng::new(1), Layout::Array, None));
    shell.ok("export art.json -o ours.json");
    for stem in ["art", "ours"] {
        let before = shell.read(&format!("{stem}.png"));
        shell
            .exits(1, &format!("render {stem}.json -o {stem}.png"))
            .says("input");
        assert_eq!(shell.read(&format!("{stem}.png")), before);
    }
}
