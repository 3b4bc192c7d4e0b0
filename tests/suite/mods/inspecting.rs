//! Tests where an item comes from, and what is stored in it.

use retrocel::diff::{self, Value};
use retrocel::{Game, Options};
use retrocel_fixtures::{Rng, alfred, castlevania, small_games};
use serde_json::json;

use super::{ART, KNIGHT, demo_file, demo_shell, edited_knight, open};
use crate::cli::shell::Shell;

#[test]
fn every_item_names_its_files_and_each_of_those_can_be_replaced() {
    for (_, files) in small_games() {
        let (game, mut names) = (
            open(&files, Options::new()),
            std::collections::BTreeSet::new(),
        );
        for asset in game.items().iter().flat_map(|it| game.load(it.name())) {
            assert!(!asset.origins().is_empty(), "{}", game.title());
            names.extend(asset.origins().iter().map(|it| it.file.clone()));
        }
        assert!(names.len() > 2, "{names:?}");
        for name in names {
            let options = Options::new().replace(&name, crate::probe::file(Vec::new()));
            let error =
                Game::open_with(retrocel::Input::files("game", files.clone()), options).err();
            assert!(
                error.is_none_or(|it| !it.to_string().contains("could be replaced")),
                "{name}"
            );
        }
    }
}

#[test]
fn a_palette_and_a_linked_sprite_are_found_at_their_offsets_and_addresses() {
    let game = castlevania::samples::game(castlevania::Build::listed("ACVE"), 1);
    let shell = Shell::with(&game.rom.extracted());
    let report = shell.json("inspect . --item player/0 --json");
    let source = |role: &str| {
        report["sources"]
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["role"] == role)
            .unwrap()
    };
    let head = |role| {
        let bytes = shell.read(source(role)["file"].as_str().unwrap());
        assert!(source(role)["address"].as_u64() > Some(0x0200_0000));
        bytes[source(role)["offset"].as_u64().unwrap() as usize..][..4].to_vec()
    };
    assert_eq!(
        [head("sprite"), head("palette")],
        [[4, 0, 1, 0], [0, 1, 4, 0]]
    );
    assert!(
        !shell
            .read(source("page 1")["file"].as_str().unwrap())
            .is_empty()
    );
}

#[test]
fn each_stored_field_lies_where_it_is_said_to() {
    let sheet = retrocel_fixtures::disgaea::samples::small_sprite(&mut Rng::new(1)).encode();
    for (bytes, item) in [
        (demo_file(KNIGHT), "sprite"),
        (sheet, "sprite/0"),
        (demo_file("alfred/ALFRED.1"), "room/9"),
        (demo_file("alfred/ALFRED.2"), "talk/9/0"),
        (demo_file("sc2k/HARBOUR.MIF"), "sequence/1396"),
    ] {
        let game = open(&vec![("file".into(), bytes.clone())], Options::new());
        let records = diff::records(&game.load(item).unwrap()).unwrap();
        let stored = Vec::from_iter(
            records
                .iter()
                .filter_map(|it| Some((it.offset? as usize, it))),
        );
        assert!(!stored.is_empty(), "{item}");
        for (offset, record) in stored {
            assert_eq!(
                bytes[offset..][..record.bytes.len()],
                record.bytes,
                "{}",
                record.subject
            );
        }
    }
}

#[test]
fn a_part_shows_with_its_numbers_and_the_file_that_stands_in() {
    let shell = edited_knight(&[(0x74, &[9]), (0x7D, &[2]), (0x7E, &[1])]);
    let report = shell.json("inspect mine.dat --json");
    let part = report["records"]
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["name"] == "frame 0 part 3")
        .unwrap();
    assert_eq!(
        part["fields"][2],
        json!({"name": "source_x", "value": 9, "offset": 0x74, "bytes": "0900"})
    );
    assert_eq!(
        json!([part["fields"][7]["value"], part["fields"][9]["value"]]),
        json!([1, 1])
    );
    let ran = shell.ok("inspect --replace p_knight.dat=mine.dat --frame 0");
    ran.prints("p_knight.dat, replaced by mine.dat")
        .prints("frame 0 part 3 at 0x70");
    assert!(!ran.out.contains("frame 1 part"));
}

#[test]
fn a_record_shows_every_field_and_once_edited_opens_again_from_its_hex() {
    let mut record = alfred::samples::sprite(&mut Rng::new(1), 20, 3).record;
    (
        record.once,
        record.pass_counter,
        record.object,
        record.verbs,
    ) = (true, 7, 0x117, 0x10);
    let shell = Shell::with(&[("a.bin".into(), record.encode_long_dump())]);
    let game = Game::open_with(shell.path("a.bin"), Options::new().record_fields(true)).unwrap();
    let fields = &diff::records(&game.load("record").unwrap()).unwrap()[0].fields;
    let stride = i64::from(record.width) * i64::from(record.height);
    for (name, value) in [
        ("once", 1),
        ("pass_counter", 7),
        ("object", 0x117),
        ("verbs", 0x10),
        ("stride", stride),
    ] {
        assert!(
            fields
                .iter()
                .any(|it| it.name == name && it.value == Value::Number(value)),
            "{name}"
        );
    }
    assert!(fields.iter().flat_map(|it| it.bytes.clone()).eq(0x0A..0x32));

    let ran = shell.ok("inspect a.bin --set z=3 --set movement.1=0x1234");
    let hex = ran
        .out
        .lines()
        .find_map(|line| line.strip_prefix("sprite 0 at 0x0: "));
    shell.write("b.txt", hex.unwrap());
    let ran = shell.ok("diff a.bin b.txt");
    assert_eq!(
        ran.prints("-> 3\n")
            .prints("-> 4660\n")
            .out
            .matches("->")
            .count(),
        2
    );
    demo_shell(&["alfred/ALFRED.2"])
        .ok("inspect alfred/ALFRED.2")
        .prints("talk slot 0 at 0x1F6");
}

#[test]
fn a_trace_gives_the_stored_frame_beside_the_step() {
    let shell = Shell::new();
    let steps = &shell.json("inspect --json")["animations"][3]["steps"];
    for line in shell.ok("trace --anim 3").json_lines() {
        let actor = &line["actors"][0];
        assert_eq!(
            actor["stored_frame"],
            steps[actor["frame"].as_u64().unwrap() as usize]["frame"]
        );
    }
    assert_ne!(steps[1]["frame"], 1);
}

#[test]
fn a_folder_gives_a_loose_sprite_its_pages_in_order_and_its_palette() {
    let art = castlevania::samples::art(&mut Rng::new(1), 8, 11);
    let mut files = vec![
        ("p_bat.dat".to_owned(), art.sprite.encode()),
        ("art/bat.pal".into(), art.palette.encode()),
    ];
    files.extend(
        art.pages
            .iter()
            .enumerate()
            .map(|(n, it)| (format!("art/sc/f_bat{n}.dat"), it.encode())),
    );
    files.push(("art/f_cat0.dat".into(), art.pages[3].encode()));
    let shell = Shell::with(&files);
    let each = String::from_iter((0..11).map(|n| format!(" --gfx art/sc/f_bat{n}.dat")));
    shell.ok(&format!(
        "export p_bat.dat {each} --palette art/bat.pal --all-frames -o a.json"
    ));
    shell.ok("export p_bat.dat --gfx art --all-frames -o b.json");
    assert!(shell.read("a.png") == shell.read("b.png"));
    shell
        .ok("diff p_bat.dat --gfx art --replace f_bat1.dat=art/f_cat0.dat")
        .prints("pixels changed");

    let ran = edited_knight(&[]).exits(1, "render mine.dat --gfx castlevania -o a.png");
    ran.says("no page that is named like mine.dat");
    edited_knight(&[]).ok(&format!("render mine.dat {ART} -o a.png"));
}

#[test]
fn a_list_keeps_only_what_moves() {
    use retrocel_fixtures::sc2k::{Record, Shape, TileSet};
    let (still, water) = (20, 208);
    let records = [(1001, still), (1002, water)]
        .map(|(id, index)| Record::Shape(Shape::solid(id, 32, 4, index)));
    let set = TileSet {
        records: records.into(),
        ..TileSet::default()
    };
    let items =
        &Shell::with(&[("a.mif".into(), set.encode())]).json("list a.mif --moving --json")["items"];
    assert_eq!(
        json!([items[0]["name"], items[1]]),
        json!(["sprite/1002", null])
    );
}
