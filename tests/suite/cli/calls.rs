//! Tests exit statuses, streams and help.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use retrocel_fixtures::sc2k::{Origin, Record, samples};
use retrocel_fixtures::{Rng, alfred};

use super::shell::Shell;

#[test]
fn a_value_that_is_malformed_on_its_face_is_a_wrong_call() {
    let shell = Shell::new();
    for line in [
        "lsit",
        "list --nonsense",
        "render",
        "render -o a.gif",
        "render -o a.png --view 1,2,3",
        "render -o a.png --view 0,0,0,5",
        "render -o a.png --view 2147483647,0,5,5",
        "render -o a.png --scale 0",
        "render -o a.png --background red",
        "render -o a.png --background +12345",
        "render -o a.png --tick -1",
        "render -o a.png --backend metal",
        "trace --rate 0",
        "trace --set x",
        "trace --set x=left",
        "trace --weapon sword",
        "trace --anim 1 --anim-id 1001",
        "trace --palette-stride 32",
        "trace --base 0x02000000",
        "hydrate --load-address here -o a.bin",
        "export -o a.mp4",
        "export -o a.gif --ticks 0",
        "export --all -o out",
        "export --all --format gif --item alfred/room -o out",
        "trace --item alfred/room --alfred 150,350 --talk alfred --walk-to 1,1",
        "patch --item alfred/walker --set x=1 --anim 1 -o a.ips",
        "patch --item alfred/walker --set x=1 -o a.bps",
        "flags",
        "flags 0x10000",
        "flags --x 8",
    ] {
        assert_eq!(shell.exits(2, line).says("error: ").out, "");
    }
    assert!(shell.names(".").is_empty());
}

#[test]
fn a_value_that_does_not_fit_the_data_fails_and_says_what_would() {
    let shell = Shell::with(&alfred::samples::install(1));
    shell.write("notes.txt", "not a game");
    for (line, words) in [
        ("list missing.nds", "missing.nds"),
        ("list notes.txt", "notes.txt"),
        ("trace .", "--item room/0"),
        ("trace --item knight", "castlevania/knight"),
        ("trace --anim 99", "choose from 0 to"),
        (
            "trace --item disgaea/fighter --anim wlak",
            "try \"battle walk",
        ),
        ("trace --frame 9999", "no frame 9999"),
        ("trace --variant 9", "no variant 9"),
        ("trace --item disgaea/fighter --anim-id 7", "id 7"),
        ("trace --set x=1", "no fields"),
        ("trace --item alfred/walker --set z=256", "0 to 255"),
        ("trace --item alfred/walker --set speed=1", "no field"),
        ("trace --item alfred/room --set z=1", "sprite.0.z=1"),
        ("render -o nowhere/a.png", "folder does not exist"),
        ("render -o .", "is a folder"),
    ] {
        assert_eq!(shell.exits(1, line).says(words).out, "");
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_trace_quietly() {
    let shell = Shell::new();
    let mut command = shell.command("trace --ticks 18446744073709551615");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert!(first.unwrap().unwrap().starts_with(r#"{"tick":0,"#));
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[cfg(target_os = "linux")]
#[test]
fn results_that_cannot_be_written_are_a_failure() {
    Shell::new()
        .exits_after("exec >/dev/full", 1, "list")
        .says("cannot write");
}

#[test]
fn control_characters_from_files_and_paths_do_not_reach_the_terminal() {
    let (shell, rng) = (Shell::new(), &mut Rng::new(1));
    let mut set = samples::tile_set(rng, Origin::Windows);
    set.records = vec![
        Record::Shape(samples::shape(rng, 1201, 32, 8)),
        Record::name(201, "Evil\x1b[2J\x07"),
    ];
    let mut other = set.clone();
    other
        .records
        .push(Record::Shape(samples::shape(rng, 1202, 32, 8)));
    shell.write("one.mif", set.encode());
    let mut runs = vec![
        shell.ok("list one.mif"),
        shell.ok("inspect one.mif"),
        shell.exits(1, "list \x1b[2J"),
    ];
    runs[0].prints("Evil");
    if cfg!(unix) {
        shell.write("\x1b[2J.mif", other.encode());
        runs.push(shell.exits(1, "trace \x1b[2J.mif"));
    }
    for ran in runs {
        let text = ran.out + &ran.err;
        assert!(
            !text.contains(|c: char| c.is_control() && c != '\n'),
            "{text:?}"
        );
    }
}

#[test]
fn every_command_has_examples_and_those_on_the_demo_run() {
    let (shell, mut ran) = (Shell::new(), 0);
    for command in [
        "", "play", "list", "inspect", "hydrate", "render", "trace", "export", "flags", "check",
    ] {
        let help = shell.ok(&format!("{command} --help"));
        let examples = help
            .prints("Examples:")
            .out
            .split("Examples:")
            .nth(1)
            .unwrap();
        for example in examples
            .lines()
            .filter_map(|line| line.trim().strip_prefix("retrocel "))
        {
            let call = example.split("  ").next().unwrap();
            let is_on_the_demo = ["castlevania/", "alfred/"]
                .iter()
                .any(|item| call.contains(item));
            if is_on_the_demo || call.starts_with("flags") {
                shell.ok(call);
                ran += 1;
            }
        }
    }
    assert!(ran >= 8, "only {ran} examples ran");
}

#[cfg(not(feature = "viewer"))]
#[test]
fn a_build_without_a_window_says_so() {
    for line in ["", "play", "game.nds --item enemy/0"] {
        Shell::new().exits(1, line).says("no window");
    }
}

#[cfg(not(feature = "gpu"))]
#[test]
fn a_build_without_the_gpu_does_not_fall_back() {
    let shell = Shell::new();
    shell
        .exits(1, "render --backend gpu -o a.png")
        .says("--backend cpu");
    assert!(shell.names(".").is_empty());
}
