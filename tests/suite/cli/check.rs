//! Tests `check`.

use retrocel::Game;
use retrocel_fixtures::disgaea::{Animation, Cutout, Keyframe, Layer, samples};
use retrocel_fixtures::{Rng, alfred, castlevania, sc2k};
use serde_json::json;

use super::shell::Shell;

#[test]
fn every_sample_game_passes_with_its_edition_named() {
    for (files, path) in [
        (castlevania::samples::files(1), "dos.nds"),
        (samples::install(1), "."),
        (alfred::samples::install(1), "."),
        (sc2k::samples::install(1), "."),
    ] {
        let shell = Shell::with(&files);
        let game = Game::open(shell.path(path)).unwrap();
        let report = shell.json(&format!("check {path} --json"));
        assert_eq!(
            json!([
                report["game"],
                report["edition"],
                report["checked"],
                report["failed"]
            ]),
            json!([game.title(), game.edition(), game.items().len(), 0])
        );
    }
}

#[test]
fn an_item_that_cannot_be_loaded_or_drawn_fails_alone() {
    let rng = &mut Rng::new(1);
    let mut archive = samples::archive(rng, &[1, 2, 3, 4]);
    archive.members[1].1.truncate(40);
    let mut vast = samples::small_sprite(rng);
    let dot = |x| Cutout {
        size: [1, 1],
        offset: [x, 0],
        ..Cutout::default()
    };
    vast.layers = vec![Layer::new([dot(0)]), Layer::new([dot(-9000), dot(9000)])];
    let showing = |layer| Animation {
        id: 1001,
        keyframes: vec![Keyframe::new(layer, 1, 0)],
        ..Animation::default()
    };
    vast.animations = vec![showing(0), showing(1)];
    archive.members[2].1 = vast.encode();
    let shell = Shell::with(&[("ANM00.DAT".into(), archive.encode())]);

    let text = shell.exits(1, "check ANM00.DAT");
    text.prints("sprite/2: ")
        .prints("sprite/3: animation 1: ")
        .prints("4 items: 2 passed, 2 failed");
    assert_eq!(text.err, "error: 2 items failed\n");
    let report = &shell.exits(1, "check ANM00.DAT --json").json_lines()[0];
    assert_eq!(
        json!([report["failures"][0]["item"], report["failures"][1]["item"]]),
        json!(["sprite/2", "sprite/3"])
    );
}

#[test]
fn warnings_are_reported_by_item_and_do_not_fail() {
    let shell = Shell::with(&alfred::samples::install(1));
    shell
        .ok("check ALFRED.3")
        .prints("Guessed:\n  hero/0, hero/1: ");
    assert_eq!(
        shell.json("check ALFRED.3 --json")["guessed"][1]["item"],
        "hero/1"
    );
}

#[test]
fn the_report_holds_no_name_from_the_games_files() {
    let shell = Shell::with(&samples::install(1));
    shell.ok("list .").prints("Sample 1");
    for line in ["check . --fade", "check . --fade --json"] {
        assert!(!shell.ok(line).prints("sprite/1").out.contains("Sample"));
    }
}
