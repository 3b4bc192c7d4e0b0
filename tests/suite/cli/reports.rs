//! Tests `list`, `inspect`, `trace`, `flags` and `hydrate`.

use retrocel::{Address, Game, Options};
use retrocel_fixtures::alfred::{self, Record, Sequence};
use retrocel_fixtures::castlevania::{self, Animation, Frame, Hitbox, Part, Sprite};
use retrocel_fixtures::sc2k;
use serde_json::{Value, json};

use super::shell::Shell;
use crate::probe::flagged;

fn with_sprite() -> Shell {
    let part = Part {
        x: -4,
        y: -8,
        width: 8,
        height: 8,
        ..Part::default()
    };
    let hitboxes = vec![Hitbox {
        x: -8,
        y: -30,
        width: 10,
        height: 30,
    }];
    let sprite = Sprite {
        frames: vec![
            Frame {
                hitboxes,
                ..Frame::new([part])
            },
            Frame::new([part]),
        ],
        animations: vec![Animation::new([(0, 2), (1, 1)])],
        ..Sprite::default()
    };
    Shell::with(&[("p.dat".into(), sprite.encode())])
}

fn with_record() -> Shell {
    let sequence = |movement| Sequence {
        frames: 3,
        loops: 255,
        delay: 2,
        movement,
    };
    let sequences = vec![sequence(0x0013), sequence(0)];
    let record = Record {
        x: 100,
        y: 50,
        z: 9,
        width: 8,
        height: 8,
        sequences,
        ..Record::default()
    };
    Shell::with(&[("record.bin".into(), record.encode_long_dump())])
}

fn last_actor(shell: &Shell, line: &str) -> Value {
    shell.ok(line).json_lines().pop().unwrap()["actors"][0].take()
}

#[test]
fn list_gives_the_librarys_items_as_text_and_as_json() {
    let shell = Shell::with(&sc2k::samples::install(1));
    let game = Game::open(shell.path(".")).unwrap();
    let items = game
        .items()
        .iter()
        .map(|item| json!({ "name": item.name(), "label": item.label() }));
    assert_eq!(
        shell.json("list . --json")["items"],
        items.collect::<Value>()
    );
    let text = shell.ok("list .").out;
    let names = text.lines().map(|line| line.split(' ').next().unwrap());
    assert!(names.eq(game.items().iter().map(|item| item.name())));
}

#[test]
fn without_a_path_a_command_works_on_the_demos_first_item() {
    let shell = Shell::new();
    shell.ok("list").prints("alfred/room");
    assert_eq!(
        shell.json("inspect --json")["item"],
        Game::demo().items()[0].name()
    );
}

#[test]
fn trace_prints_ticks_0_to_n_and_needs_no_art() {
    let shell = with_sprite();
    let ran = shell.ok("trace p.dat --ticks 3");
    assert_eq!(
        ran.out.lines().next().unwrap(),
        r#"{"tick":0,"actors":[{"animation":0,"frame":0,"x":0,"y":0,"z":0,"visible":true,"hitboxes":[[-8,-30,10,30]],"stored_frame":0}]}"#
    );
    let steps: Value = ran
        .json_lines()
        .iter()
        .map(|line| json!([line["tick"], line["actors"][0]["frame"]]))
        .collect();
    assert_eq!(
        (steps, &*ran.err),
        (json!([[0, 0], [1, 0], [2, 1], [3, 0]]), "")
    );
    assert_eq!(shell.ok("trace p.dat").out, ran.out);
    assert_eq!(
        last_actor(&shell, "trace p.dat --mirror")["hitboxes"],
        json!([[-2, -30, 10, 30]])
    );
}

#[test]
fn only_a_command_that_draws_warns_of_a_missing_palette() {
    let shell = Shell::with(&alfred::samples::install(1));
    for command in ["trace", "inspect"] {
        assert_eq!(
            shell.ok(&format!("{command} ALFRED.3 --item hero/0")).err,
            ""
        );
    }
    shell
        .ok("render ALFRED.3 --item hero/0 -o a.png")
        .says("warning: ")
        .says("palette");
}

#[test]
fn edits_come_after_the_animation_whatever_their_order() {
    let actor = last_actor(
        &with_record(),
        "trace record.bin --set frame=2 --set x=-3 --anim 1 --ticks 0",
    );
    assert_eq!(
        json!([actor["animation"], actor["frame"], actor["x"]]),
        json!([1, 2, -3])
    );
}

#[test]
fn movement_bits_choose_the_reading() {
    let shell = with_record();
    assert_eq!(last_actor(&shell, "trace record.bin --ticks 2")["x"], 94);
    assert_eq!(
        last_actor(
            &shell,
            "trace record.bin --ticks 2 --movement-bits documented"
        )["x"],
        100
    );
}

#[test]
fn inspect_gives_the_rate_the_steps_the_frames_and_the_bounds() {
    let shell = with_sprite();
    let facts = shell.json("inspect p.dat --json --rate 60000/1001");
    assert_eq!(
        json!([facts["rate"]["ticks"], facts["rate"]["seconds"]]),
        json!([60000, 1001])
    );
    assert_eq!(
        json!([facts["bounds"], facts["loop_ticks"]]),
        json!([[-4, -8, 8, 8], 3])
    );
    assert_eq!(
        facts["animations"][0]["steps"][1],
        json!({ "frame": 1, "ticks": 1, "x": 0, "y": 0, "mark": null })
    );
    assert_eq!(facts["frames"][0]["hitboxes"], json!([[-8, -30, 10, 30]]));
    shell
        .ok("inspect p.dat")
        .prints("59.8261 Hz")
        .prints("-4,-8,8,8")
        .prints("1 animation, 2 frames");
    with_record()
        .ok("inspect record.bin --tick 1")
        .prints("x=97")
        .prints("movement.0=0x0013");
}

#[test]
fn inspect_hydration_gives_every_patch() {
    let shell = with_sprite();
    let options = Options::new().art_is_optional(true).record_patches(true);
    let asset = Game::open_with(shell.path("p.dat"), options)
        .unwrap()
        .load("sprite")
        .unwrap();
    let patches = asset.patches().iter().map(|patch| {
        json!({ "field": patch.field(), "offset": patch.offset(), "stored": patch.stored(), "target": flagged(patch.target_message()) })
    });
    assert_eq!(
        shell.json("inspect p.dat --hydration --json")["patches"],
        patches.collect::<Value>()
    );
    let text = shell.ok("inspect p.dat --hydration");
    assert_eq!(
        text.prints(asset.patches()[0].target()).out.lines().count(),
        1 + asset.patches().len()
    );
}

#[test]
fn hydrate_writes_the_patched_bytes() {
    let shell = Shell::with(&castlevania::samples::files(1));
    shell.ok("hydrate p_sample.dat --load-address 0x02200000 -o out.bin");
    let game = Game::open(shell.path("p_sample.dat")).unwrap();
    assert_eq!(
        shell.read("out.bin"),
        game.hydrate("sprite", Address(0x0220_0000)).unwrap()
    );
    assert_ne!(shell.read("out.bin"), shell.read("p_sample.dat"));
}

#[test]
fn flags_explains_builds_and_changes_a_word() {
    let shell = Shell::new();
    for (call, [word, x, y, z]) in [
        ("0x8013", [32787, -3, 0, 0]),
        ("32787 --movement-bits documented", [32787, 0, 0, 0]),
        ("--x -3 --z 1", [0x6413, -3, 0, 1]),
        ("--x -3 --movement-bits documented", [0x000B, -3, 0, 0]),
        ("0x8013 --y 2", [0x8353, -3, 2, 0]),
    ] {
        assert_eq!(
            shell.json(&format!("flags {call} --json")),
            json!({ "word": word, "x": x, "y": y, "z": z })
        );
    }
    shell
        .ok("flags --x -3")
        .prints("0x0013")
        .prints("left")
        .prints("X enable");
}

#[test]
fn flags_says_when_the_two_readings_differ_and_only_then() {
    let shell = Shell::new();
    shell
        .ok("flags 0x000B")
        .prints("differ")
        .prints("documented, x is -3");
    shell.ok("flags 0x000B --json").says("differ");
    assert!(!shell.ok("flags 0x001F").out.contains("differ"));
}
