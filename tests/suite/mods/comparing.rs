//! Tests what `diff` says, and what that costs.

use std::time::{Duration, Instant};

use retrocel::{ErrorKind, Game, Input, Options, diff};
use retrocel_fixtures::castlevania::{Frame, Part, Sprite};
use retrocel_fixtures::sc2k::{Archive, Record, Shape, TileSet};
use retrocel_fixtures::{Rng, castlevania};
use serde_json::json;

use super::{ART, KNIGHT, demo_shell, differences, edited_knight, open};
use crate::cli::shell::Shell;
use crate::probe::assert_fails;

#[test]
fn a_changed_part_is_named_with_its_frame_and_both_values() {
    let shell = edited_knight(&[(0x74, &[9]), (0x7D, &[2]), (0x7E, &[1])]);
    let report = shell.json(&format!("diff {KNIGHT} mine.dat --json"));
    let item = &report["items"][0];
    assert_eq!(
        json!([item["name"], item["change"]]),
        json!(["sprite", "changed"])
    );
    let brief = |it: &serde_json::Value| json!([it["frame"], it["part"], it["field"], it["new"]]);
    assert_eq!(
        Vec::from_iter(item["differences"].as_array().unwrap().iter().map(brief)),
        [
            json!([0, 3, "source_x", 9]),
            json!([0, 3, "flip_x", 1]),
            json!([0, 3, "palette", 1])
        ]
    );
    shell
        .ok(&format!("diff {KNIGHT} mine.dat"))
        .prints("  frame 0 part 3: palette 0 -> 1\n");
    assert_eq!(
        shell.json(&format!("diff {KNIGHT} {KNIGHT} --json"))["items"],
        json!([])
    );
}

#[test]
fn stored_pointers_are_no_difference_and_a_record_put_in_is_only_one() {
    let old = castlevania::samples::sprite(&mut Rng::new(1), 3, 1);
    let mut new = old.clone();
    new.frames[2].hitboxes_offset = Some(0x77);
    new.frames[0].parts.insert(
        0,
        Part {
            x: 5,
            ..Part::default()
        },
    );
    new.animations[0].steps.remove(0);
    let [old, new] =
        [old, new].map(|it| open(&vec![("p.dat".into(), it.encode())], Options::new()));
    let lines = &differences(&old, &new)[0].1;
    assert_eq!(lines.len(), 2, "{lines:?}");
    assert!(
        lines[0].starts_with("frame 0 part 0: added (x=5 y=0 "),
        "{lines:?}"
    );
    assert!(
        lines[1].starts_with("animation 0 step 0: removed (frame="),
        "{lines:?}"
    );
}

#[test]
fn a_tile_set_is_compared_with_what_it_replaces_on_one_ground_line() {
    let tile = |id, height| Shape::solid(id, 32, height, 20);
    let stock = Archive {
        shapes: vec![tile(1001, 10), tile(1002, 10), tile(1003, 10)],
        gap: 0,
    };
    let headroom = Shape::new(
        1001,
        32,
        &[vec![None; 32 * 3], vec![Some(20); 32 * 10]].concat(),
    );
    let mut records = Vec::from([headroom, tile(1002, 12), tile(1004, 5)].map(Record::Shape));
    records.push(Record::name(2, "Tower"));
    let set = TileSet {
        records,
        ..TileSet::default()
    };
    let shell = Shell::with(&[
        ("LARGE.DAT".into(), stock.encode()),
        ("a.mif".into(), set.encode()),
    ]);
    let [stock, set] = ["LARGE.DAT", "a.mif"].map(|it| Game::open(shell.path(it)).unwrap());

    let found = differences(&stock, &set);
    assert_eq!(
        found[0],
        (
            "sprite/1001".into(),
            vec!["frame 0 part 0: height 10 -> 13".into()]
        )
    );
    assert!(found[1].1[0].ends_with("-> Tower"), "{found:?}");
    assert_eq!(found[1].1[2], "frame 0: 64 pixels changed");
    assert_eq!(found[2..], [("sprite/1004".into(), vec!["added".into()])]);
    let [apart, stacked] =
        ["a.mif", "--gfx a.mif"].map(|it| shell.json(&format!("diff LARGE.DAT {it} --json")));
    assert_eq!(apart["items"], stacked["items"]);
    shell
        .ok("diff a.mif LARGE.DAT")
        .prints("3 items: 2 changed, 0 added, 1 removed, 0 the same");

    // The new name and the new pixels of one tile share a panel.
    let widths = ["1001", "1002"].map(|id| {
        shell.ok(&format!(
            "diff LARGE.DAT a.mif --match sprite/{id} -o a.png"
        ));
        shell.read("a.png")[16..20].to_vec()
    });
    assert_eq!(widths[0], widths[1]);
}

#[test]
fn own_art_is_the_same_however_its_sheet_is_packed() {
    let shell = edited_knight(&[(0x4D, &[3])]);
    shell.ok(&format!("export {KNIGHT} {ART} -o a.json"));
    shell.ok(&format!(
        "export {KNIGHT} {ART} --scale 2 --padding 5 -o b.json"
    ));
    shell.ok(&format!("export mine.dat {ART} -o c.json"));
    shell.ok("diff a.json b.json").prints("0 changed");
    shell
        .ok("diff a.json c.json")
        // A sheet has a frame for each step, and the edited one comes after the 26 of animation 0.
        .prints("  frame 26: ")
        .prints("1 changed");
}

#[test]
fn an_item_that_no_longer_loads_has_changed_and_one_that_never_did_is_not_called_the_same() {
    let mut old = castlevania::samples::smallest_game(1);
    let shell = Shell::with(&[("old.nds".into(), old.encode())]);
    let sprite = old.rom.files.iter_mut().find(|it| it.0.contains("p_enemy"));
    sprite.unwrap().1.truncate(70);
    shell.write("new.nds", old.encode());
    let report = shell.json("diff old.nds new.nds --match enemy/1 --json");
    assert_eq!(report["items"][0]["differences"][0]["field"], "error");
    let ran = shell.ok("diff new.nds new.nds --match enemy/1");
    ran.says("not compared: enemy/1")
        .prints("0 the same, 1 not compared");
}

#[test]
fn the_picture_marks_what_differs_and_a_wrong_call_writes_nothing() {
    let shell = edited_knight(&[(0x4D, &[3])]);
    let marked = |new: &str| {
        shell.ok(&format!("diff {KNIGHT} {new} {ART} -o a.png"));
        let pixels = zune_png::PngDecoder::new(std::io::Cursor::new(shell.read("a.png")))
            .decode_raw()
            .unwrap();
        pixels.as_chunks().0.contains(&[0xFF, 0x30, 0xD0, 0xFF])
    };
    assert!(marked("mine.dat") && !marked(KNIGHT));

    let shell = demo_shell(&[KNIGHT]);
    shell
        .exits(2, &format!("diff {KNIGHT} -o a.png"))
        .says("nothing to compare");
    shell.exits(2, &format!("diff {KNIGHT} {KNIGHT} -o a.gif"));
    shell
        .exits(2, "diff - - -o a.png")
        .says("only one of OLD and NEW");
    shell
        .exits(1, &format!("diff {KNIGHT} absent.dat -o a.png"))
        .says("absent.dat");
    assert_eq!(shell.names("."), ["castlevania"]);
}

/// Returns a sprite whose parts all cut different rectangles from one page.
fn overlapping(frames: u16, seed: u64) -> retrocel::Asset {
    let part = |frame: u16, part: u16| Part {
        source: [frame % 50, part],
        width: 100 + frame / 50,
        height: 100,
        ..Part::default()
    };
    let frame = |frame| Frame::new(Vec::from_iter((0..100).map(|it| part(frame, it))));
    let sprite = Sprite {
        frames: (0..frames).map(frame).collect(),
        ..Sprite::default()
    };
    let page = Input::bytes("page", Rng::new(seed).bytes(0x8000));
    let options = Options::new().gfx(page).record_fields(true);
    Game::open_with(Input::bytes("sprite", sprite.encode()), options)
        .unwrap()
        .load("sprite")
        .unwrap()
}

#[test]
fn comparing_takes_time_in_proportion_to_the_inputs_and_not_to_what_they_draw() {
    let time = |frames| {
        let (old, new) = (overlapping(frames, 1), overlapping(frames, 2));
        let once = |_| {
            let start = Instant::now();
            assert_eq!(
                diff::compare(&old, &new).unwrap().len(),
                usize::from(frames)
            );
            start.elapsed()
        };
        (0..3).map(once).min().unwrap()
    };
    // Comparing each part's pixels would take 200 million reads for the larger, and many seconds.
    let (small, large) = (time(10), time(200));
    assert!(
        large < 60 * small && large < Duration::from_secs(2),
        "{small:?}, {large:?}"
    );
}

#[test]
fn an_item_with_too_many_records_is_refused_by_name_of_the_limit() {
    let sharer = Frame {
        part_count: Some(255),
        parts_offset: Some(0),
        ..Frame::default()
    };
    let sprite = Sprite {
        frames: vec![sharer; 520],
        unused_parts: vec![Part::default(); 255],
        ..Sprite::default()
    };
    let base = retrocel::Address(0x0210_0000);
    let options = Options::new().linked(base, base);
    let asset = open(
        &vec![("overlay".into(), sprite.encode_linked(base.0))],
        options,
    )
    .load("sprite")
    .unwrap();
    assert_fails(diff::compare(&asset, &asset), ErrorKind::Limit, &["131072"]);
}
