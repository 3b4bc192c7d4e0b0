//! Tests that an output which cannot be written is found before the work and reported once, and
//! that an interrupt changes nothing.

use std::fs::File;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use retrocel_fixtures::{Rng, sc2k};

use super::{SPRITE, with_sprite};
use crate::cli::shell::Shell;

fn with_tiles() -> Shell {
    let ids: Vec<u16> = (1..1400).collect();
    Shell::with(&[(
        "tiles.dat".into(),
        sc2k::samples::archive(&mut Rng::new(1), &ids).encode(),
    )])
}

#[test]
fn a_place_that_cannot_be_written_is_found_before_the_game_is_opened() {
    let shell = Shell::new();
    shell.write("file", "");
    for (setup, line, cause) in [
        (
            "true",
            "export --format frames -o missing/dir",
            "its folder does not exist",
        ),
        ("true", "export --format frames -o file", "not a folder"),
        (
            "true",
            "export --all --format gif -o file/out",
            "cannot be written",
        ),
        ("true", "render -o a.png/", "this is a folder"),
        ("ulimit -f 0", "export -o a.gif", "cannot be written"),
        (
            "ulimit -f 0",
            "export --all --format gif -o out",
            "cannot be written",
        ),
        (
            "ulimit -f 0",
            "hydrate --load-address 0 -o a.bin",
            "cannot be written",
        ),
    ] {
        let ran = shell.exits_after(setup, 1, &format!("{line} no-such-game"));
        assert_eq!(ran.says(cause).err.lines().count(), 1);
    }
    assert_eq!(shell.names("."), ["file"]);
}

#[test]
fn a_failure_that_every_item_shares_is_told_once_and_leaves_no_folder() {
    let shell = with_tiles();
    let ran = shell.exits_after(
        "ulimit -f 1",
        1,
        "export tiles.dat --all --format json -o new/out",
    );
    assert!(
        ran.says("more: cannot be written").err.lines().count() <= 3,
        "{}",
        ran.err
    );
    assert_eq!(shell.names("."), ["tiles.dat"]);
}

#[test]
fn an_input_that_shrinks_is_told_once() {
    let shell = with_tiles();
    let mut command = shell.command("export tiles.dat --all --format gif -o out");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    while shell.names("out").is_empty() {
        assert!(child.try_wait().unwrap().is_none());
    }
    File::create(shell.path("tiles.dat")).unwrap();
    let said = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    assert_eq!(said.matches("shrank").count(), 1, "{said}");
}

#[test]
fn an_interrupt_drops_the_frames_that_are_staged() {
    let shell = with_sprite(&[&[(0, 1), (1, 1)]]);
    shell.ok(&format!("export {SPRITE} --format frames --scale 2 -o old"));
    let state = || {
        (
            shell.names("."),
            shell.names("old"),
            shell.read("old/0000.png"),
        )
    };
    let before = state();
    for folder in ["old", "new"] {
        let line = format!("export {SPRITE} --format frames --ticks 20000 -o {folder}");
        let mut child = shell
            .interruptible(&line)
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        while shell.names(folder).len() < 10 {
            assert!(child.try_wait().unwrap().is_none());
        }
        let kill = Command::new("kill")
            .args(["-INT", &child.id().to_string()])
            .status();
        assert!(kill.unwrap().success());
        assert_eq!(child.wait().unwrap().signal(), Some(2));
        assert!(state() == before);
    }
}

#[test]
fn a_descriptor_is_written_to_and_never_replaced() {
    let shell = with_sprite(&[&[(0, 1)]]);
    shell.ok("render -o a.png");
    for redirection in ["/dev/stdout >> log", "/dev/fd/3 3>> log"] {
        shell.exits_after("echo keep > log", 0, &format!("render -o {redirection}"));
        assert!(shell.read("log") == [b"keep\n".to_vec(), shell.read("a.png")].concat());
    }
    let sprite = shell.read("p.dat");
    for line in [
        "- -o p.dat < p.dat",
        "p.dat -o - >> p.dat",
        "/dev/stdin -o p.dat < p.dat",
    ] {
        let line = format!("render --gfx f.dat {line}");
        shell.exits_after("true", 1, &line).says("is an input");
    }
    assert_eq!(shell.read("p.dat"), sprite);
}

#[test]
#[cfg(target_os = "linux")]
fn results_that_reach_nobody_are_a_failure() {
    let shell = Shell::new();
    for line in ["--help", "--version", "list", "render -o -"] {
        for redirection in ["> /dev/full", ">&-", "1< /dev/null"] {
            let line = format!("{line} {redirection}");
            shell.exits_after("true", 1, &line).says("cannot write");
        }
        shell.exits_after("true", 0, &format!("{line} 1<> /dev/null"));
    }
    shell.exits_after("true", 0, "render -o a.png >&-");
}

#[test]
#[cfg(target_os = "linux")]
fn a_sheet_for_an_engine_takes_little_more_memory_than_a_plain_one() {
    use retrocel::export::{Engine, Export, Format};
    use retrocel::{Game, Player};

    let mut player = Player::new(&Game::demo().load("alfred/walker").unwrap());
    player.edit("movement.0=0".parse().unwrap()).unwrap();
    player.edit("delay.0=1".parse().unwrap()).unwrap();
    let peak = |export: Export| {
        allocation_counter::measure(|| drop(export.encode(&player, "a.json").unwrap())).bytes_max
    };
    let plain = Export::new(Format::Sheet).ticks(3000);
    for engine in [Engine::Phaser, Engine::Pixi] {
        let (theirs, ours) = (peak(plain.for_engine(engine)), peak(plain));
        assert!(theirs <= 2 * ours, "{engine:?}: {theirs} against {ours}");
    }
}

#[test]
fn a_program_or_a_retouched_frame_is_not_replaced() {
    let shell = Shell::new();
    shell.write("main.lua", "function love.draw() end");
    let love = "export --item castlevania/knight --for love -o";
    let ran = shell.exits(1, &format!("{love} main.json"));
    ran.says("another program saved it");
    assert_eq!(shell.names("."), ["main.lua"]);
    shell.exits(0, &format!("{love} main.lua"));
    shell.exits(0, &format!("{love} main.json"));

    let frames = "export --item castlevania/knight --anim 1 --format frames -o out";
    shell.exits(0, frames);
    shell.write("out/0001.png", "retouched");
    shell.exits(1, frames).says("another program saved it");
    assert_eq!(shell.read("out/0001.png"), b"retouched");
}
