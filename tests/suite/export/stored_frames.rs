//! Tests that no stored frame is silently left out of an export.

use serde_json::{Value, json};

use super::{SPRITE, decode, with_sprite};
use crate::cli::shell::Shell;

fn json_of(shell: &Shell, name: &str) -> Value {
    serde_json::from_slice(&shell.read(name)).unwrap()
}

fn tags(sheet: &Value) -> Value {
    let tags = sheet["meta"]["frameTags"].as_array().unwrap().iter();
    tags.map(|tag| json!([tag["name"], tag["from"], tag["storedFrame"]]))
        .collect()
}

#[test]
fn a_sprite_with_no_animations_gives_every_stored_frame() {
    let shell = with_sprite(&[]);
    let view = "--view -10,-20,30,20";
    assert_eq!(
        shell
            .ok(&format!("export {SPRITE} {view} --format frames -o out"))
            .err,
        ""
    );
    for frame in 0..5 {
        shell.ok(&format!("render {SPRITE} {view} --frame {frame} -o a.png"));
        let exported = shell.read(&format!("out/000{frame}.png"));
        assert!(
            decode::png(&exported) == decode::png(&shell.read("a.png")),
            "{frame}"
        );
    }
    shell.ok(&format!("export {SPRITE} -o b.json"));
    let tags = tags(&json_of(&shell, "b.json"));
    assert_eq!(tags[0], json!(["animation 0", 0, null]));
    assert_eq!(tags[5], json!(["frame 4", 4, 4]));
    shell
        .ok(&format!("export {SPRITE} -o a.gif"))
        .says("one of its 5 stored frames");
    assert_eq!(
        shell
            .ok(&format!("export {SPRITE} --frame 1 -o c.json"))
            .err,
        ""
    );
    assert_eq!(
        json_of(&shell, "c.json")["frames"]
            .as_array()
            .unwrap()
            .len(),
        1
    );
}

#[test]
fn frames_in_no_animation_are_counted_and_a_flag_takes_them_in() {
    let shell = with_sprite(&[&[(0, 1), (3, 1)], &[(4, 1)]]);
    let ran = shell.ok(&format!("export {SPRITE} -o a.json"));
    ran.says("2 stored frames in no animation; --all-frames");
    assert_eq!(
        shell
            .ok(&format!("export {SPRITE} --all-frames -o a.json"))
            .err,
        ""
    );
    let expected = json!([
        ["animation 0", 0, null],
        ["animation 1", 2, null],
        ["frame 1", 3, 1],
        ["frame 2", 4, 2]
    ]);
    assert_eq!(tags(&json_of(&shell, "a.json")), expected);
    assert_eq!(
        shell
            .ok(&format!(
                "export {SPRITE} --anim 1 --hitboxes --frame 3 -o a.json"
            ))
            .err,
        ""
    );
    shell.exits(2, &format!("export {SPRITE} --all-frames -o a.gif"));
    shell.exits(
        2,
        &format!("export {SPRITE} --all-frames --anim 0 -o a.json"),
    );
}

#[test]
fn movement_is_the_step_where_a_place_wraps_round() {
    let shell = Shell::new();
    let movement = |edits: &str| {
        shell.ok(&format!(
            "export --item alfred/room {edits} --ticks 1 -o x.json"
        ));
        json_of(&shell, "x.json")["frames"][0]["actors"][0]["movement"].take()
    };
    assert_eq!(movement("--set sprite.0.x=32767"), movement(""));
    let word = shell.json("flags --z -3 --json")["word"].take();
    let rising = movement(&format!(
        "--set sprite.0.z=1 --set sprite.0.movement.0={word}"
    ));
    assert_eq!(rising, json!({ "x": 0, "y": 0, "z": -3 }));
}

#[test]
fn with_the_flag_a_sheet_has_a_tag_for_each_frame_that_the_warnings_count() {
    let shell = Shell::new();
    let ran = shell.ok("export --item disgaea/fighter -o a.json");
    let counts = ran
        .says("past a loop")
        .err
        .split(' ')
        .flat_map(str::parse::<usize>);
    shell.ok("export --item disgaea/fighter --all-frames -o b.json");
    let [without, with] =
        ["a.json", "b.json"].map(|name| tags(&json_of(&shell, name)).as_array().unwrap().len());
    assert_eq!(with - without, counts.sum::<usize>());
}
