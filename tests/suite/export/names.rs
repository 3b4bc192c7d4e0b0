//! Tests which names are refused, and which files an export takes for its own.

use super::{SPRITE, with_sprite};
use crate::cli::shell::Shell;

fn with_three_pictures() -> Shell {
    with_sprite(&[&[(0, 1), (1, 1), (4, 1)]])
}

#[test]
fn a_name_that_promises_another_format_is_refused_with_those_that_are_written() {
    let shell = Shell::new();
    for line in [
        "render -o a.bmp",
        "render -o a.TGA",
        "export -o a.mp4",
        "export --for love -o a.tif",
    ] {
        shell
            .exits(2, line)
            .says("does not write")
            .says(".apng, .gif or .json");
    }
    shell
        .exits(2, "render -o a.tres")
        .says("end the name in .png");
    shell
        .exits(2, "export --for phaser -o k.tres")
        .says("another engine");
    assert!(shell.names(".").is_empty());

    shell
        .ok("export --anim 0 --format gif -o m.apng")
        .says("warning: m.apng is a GIF");
    for line in [
        "--format apng -o m.png",
        "--for godot -o k.tres",
        "--format json -o a.x1",
    ] {
        assert_eq!(
            shell.ok(&format!("export --anim 0 {line}")).err,
            "",
            "{line}"
        );
    }
    assert!(shell.path("a.x1.png").exists());
}

#[test]
fn further_pages_replace_and_remove_only_the_sheets_own() {
    let shell = with_three_pictures();
    let export =
        |status, flags: &str| shell.exits(status, &format!("export {SPRITE} --no-trim {flags}"));
    let paged = "--for pixi --page-size 32 -o w.json";
    export(0, "-o w.2.json");
    export(1, paged).says("w.2.png: this belongs to the export w.2.json");
    std::fs::remove_file(shell.path("w.2.json")).unwrap();
    export(1, paged).says("w.2.png: this would be replaced, and no earlier w.json lists it");
    std::fs::remove_file(shell.path("w.2.png")).unwrap();

    export(0, paged);
    export(0, paged);
    export(1, "-o w.2.json").says("belongs to the export w.json");
    shell.write("w.3.png", "retouched");
    export(0, "-o w.json");
    assert_eq!(shell.names(".")[3..], ["w.3.png", "w.json", "w.png"]);
}

#[test]
fn a_shorter_folder_of_frames_removes_only_the_frames_that_were_listed() {
    let shell = with_three_pictures();
    let export = |status, ticks| {
        shell.exits(
            status,
            &format!("export {SPRITE} --format frames --ticks {ticks} -o shots"),
        )
    };
    export(0, 3);
    shell.ok("render -o shots/2024.png");
    export(0, 1);
    assert_eq!(
        shell.names("shots"),
        ["0000.png", "2024.png", "frames.json"]
    );
    // Without its list, an export may still be repeated, since that loses nothing.
    std::fs::remove_file(shell.path("shots/frames.json")).unwrap();
    export(0, 1);
    shell.ok("render -o shots/0001.png");
    export(1, 2).says("0001.png: this would be replaced");
}

#[test]
fn a_list_of_frames_cannot_name_a_file_elsewhere() {
    let shell = with_three_pictures();
    let line = format!("export {SPRITE} --format frames -o shots");
    shell.ok(&line);
    shell.ok("render -o 0007.png");
    let list = String::from_utf8(shell.read("shots/frames.json")).unwrap();
    shell.write("shots/frames.json", list.replace("0002.png", "../0007.png"));
    shell.ok(&line);
    assert!(shell.path("0007.png").exists());
}

#[test]
fn exports_into_one_new_folder_at_once_all_work() {
    let shell = with_three_pictures();
    for round in 0..10 {
        let start = |ticks| {
            let line = format!(
                "export {SPRITE} --format frames --ticks {ticks} --scale {ticks} -o out{round}"
            );
            shell
                .command(&line)
                .stderr(std::process::Stdio::null())
                .spawn()
                .unwrap()
        };
        let children = [20, 21, 22].map(start);
        assert!(children.map(|mut child| child.wait().unwrap().success()) == [true; 3]);
        let list: serde_json::Value =
            serde_json::from_slice(&shell.read(&format!("out{round}/frames.json"))).unwrap();
        let pages = list["meta"]["pages"].as_array().unwrap();
        assert_eq!(shell.names(&format!("out{round}")).len(), pages.len() + 1);
        for page in pages {
            let png = shell.read(&format!("out{round}/{}", page["image"].as_str().unwrap()));
            assert_eq!(super::decode::png(&png).width, page["size"]["w"]);
        }
    }
}

#[test]
#[cfg(unix)]
fn a_sheet_needs_a_name_that_its_json_can_hold() {
    let shell = Shell::new();
    shell
        .exits_after("true", 2, r#"export -o "$(printf 'caf\351.json')""#)
        .says("UTF-8");
    shell
        .exits(1, "export --format json -o /dev/null")
        .says("a device");
    assert!(shell.names(".").is_empty());
}
