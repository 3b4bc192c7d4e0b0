//! Tests what `check` and `hydrate` say that the game would make of a mod.

use retrocel::{Game, Input, Options, WarningKind};
use retrocel_fixtures::sc2k::{Archive, Record, Shape, TileSet, city::City};
use retrocel_fixtures::{alfred, castlevania, small_games};

use super::{ART, KNIGHT, SQUIRE, demo_file, demo_shell, edited_knight, open};
use crate::cli::shell::Shell;
use crate::probe::assert_warns;

#[test]
fn no_untouched_game_is_said_to_be_misread() {
    let games = small_games().map(|(_, files)| open(&files, Options::new()));
    for game in games.iter().chain([&Game::demo()]) {
        for asset in game.items().iter().flat_map(|it| game.load(it.name())) {
            assert!(
                asset
                    .warnings()
                    .iter()
                    .all(|it| it.kind() != WarningKind::Misread),
                "{:?}",
                asset.warnings()
            );
        }
    }
}

#[test]
fn what_the_game_would_misread_is_a_warning_and_fails_a_strict_check() {
    let cases: [(usize, &[u8], &str); 7] = [
        (0x1488, &[20], "add up to 44 of the 50 steps"),
        (0x11F2, &[0], "gets another's hitboxes"),
        (0x11F3, &[1], "gets another's parts"),
        (0x28, &[3], "counts 3 of the 4 animations"),
        (0x1310, &[99], "names a missing frame in step 3"),
        (0x4F, &[1], "last byte of frame 0 part 0"),
        (0x44, &[255], "overruns its page"),
    ];
    for (offset, bytes, words) in cases {
        let shell = edited_knight(&[(offset, bytes)]);
        let report = shell.json(&format!("check mine.dat {ART} --json"));
        assert!(report["misread"].to_string().contains(words), "{report}");
        shell
            .exits(1, "check mine.dat --strict")
            .prints(words)
            .prints("0 passed, 1 failed");
    }
}

#[test]
fn a_loose_sprite_passes_without_its_art_and_a_skip_fails_a_strict_check() {
    let shell = edited_knight(&[(0x4C, &[7])]);
    shell
        .ok(&format!("check {KNIGHT} --strict"))
        .prints("nothing was drawn")
        .prints("1 passed");
    assert!(
        !shell
            .ok(&format!("check {KNIGHT} {ART} --strict"))
            .out
            .contains("drawn")
    );
    shell
        .ok(&format!("check mine.dat {ART}"))
        .prints("there is no page 7");
    shell.exits(1, &format!("check mine.dat {ART} --strict"));
}

#[test]
fn a_wrong_offset_is_named_and_the_advice_keeps_the_modders_work() {
    let cases: [(usize, u32, &str); 5] = [
        (0x20, 0x90000, "the footer's offset at 0x20 is 0x90000"),
        (0x20, 0, "the footer's offset at 0x20 is 0x0"),
        (0x20, 0x100, "the footer's offset at 0x20 is 0x100"),
        (
            0x0C,
            0x90000,
            "the offset of the frame list at 0xc is 0x90000",
        ),
        (
            0x14,
            0x50,
            "the offset of the animation list at 0x14 is 0x50",
        ),
    ];
    for (offset, value, words) in cases {
        let ran = edited_knight(&[(offset, &value.to_le_bytes())]).exits(1, "check mine.dat");
        assert!(!ran.says(words).err.contains("again"), "{}", ran.err);
    }
}

#[test]
fn hydrate_agrees_with_check_and_warns_of_an_address_that_the_ds_cannot_use() {
    let footer = super::demo_file(KNIGHT).len() - 12;
    let shell = edited_knight(&[(footer, &[3, 0, 1, 0])]);
    let hydrate = |file: &str, address| {
        shell.ok(&format!("hydrate {file} --load-address {address} -o a.bin"))
    };
    shell
        .ok("check mine.dat --strict")
        .prints("which the game reads");
    hydrate("mine.dat", "02200000").says("which the game reads");
    for (address, words) in [
        ("023FFF00", "past the end of the DS's 4 MiB"),
        ("0", "starts before"),
        ("02200001", "not aligned"),
    ] {
        hydrate(KNIGHT, address).says(words);
        hydrate("", address).says(words);
    }
    assert_eq!(hydrate(KNIGHT, "02200000").err, "");
}

#[test]
fn a_tile_set_that_does_not_show_says_why_and_a_tile_of_another_width_is_misread() {
    let stock = [1256, 256, 1001, 1002, 1]
        .map(|id| Shape::solid(id, if id > 1000 { 32 } else { 8 }, 2, 20));
    let set = |id, width| TileSet {
        records: vec![Record::Shape(Shape::solid(id, width, 9, 30))],
        ..TileSet::default()
    };
    let mut city = City::default();
    city.at(5, 5).tile = 1;
    let shell = Shell::with(&[
        (
            "LARGE.DAT".into(),
            Archive {
                shapes: stock.into(),
                gap: 0,
            }
            .encode(),
        ),
        ("a.sc2".into(), city.encode()),
        ("large.mif".into(), set(1001, 32).encode()),
        ("wide.mif".into(), set(1001, 128).encode()),
        ("used.mif".into(), set(1, 8).encode()),
        ("unused.mif".into(), set(2, 8).encode()),
    ]);
    let ran = shell.ok("list large.mif --gfx LARGE.DAT");
    ran.says("large.mif: nothing of this tile set shows, as art that is given later");
    for (set, causes) in [
        ("large.mif", &["no picture in the small size"][..]),
        ("unused.mif", &["the city has none of its 1 tile"]),
        ("used.mif", &[]),
    ] {
        let game = Game::open_with(shell.path("a.sc2"), Options::new().gfx(shell.path(set)));
        assert_warns(game.unwrap().load("city/small").unwrap().warnings(), causes);
    }
    shell.ok("check LARGE.DAT --gfx large.mif --strict");
    shell.ok("check wide.mif --strict");
    let ran = shell.exits(1, "check LARGE.DAT --gfx wide.mif --strict");
    ran.prints("sprite/1001: sprite 1001 is 128 pixels wide in the place of one of 32");
}

#[test]
fn a_record_whose_counters_leave_its_frames_is_misread_unless_it_is_hidden() {
    let sequences = vec![alfred::Sequence {
        frames: 2,
        loops: 1,
        delay: 1,
        movement: 0,
    }];
    let record = alfred::Record {
        width: 4,
        height: 4,
        frame: 2,
        sequences,
        ..Default::default()
    };
    for (z, phrases) in [
        (1, &["frame 2 of sequence 0 is out of range"][..]),
        (255, &[]),
    ] {
        let bytes = alfred::Record {
            z,
            ..record.clone()
        }
        .encode_long_dump();
        let game = Game::open(Input::bytes("record", bytes)).unwrap();
        assert_warns(game.load("record").unwrap().warnings(), phrases);
    }
}

#[test]
fn parts_that_no_frame_uses_and_zeros_after_a_list_are_no_wrong_count() {
    let mut sprite = castlevania::samples::sprite(&mut retrocel_fixtures::Rng::new(1), 2, 1);
    sprite.unused_parts = sprite.frames[0].parts.clone();
    let last = sprite.animations.last_mut().unwrap();
    last.step_count = Some(last.steps.len() as u16);
    last.steps.push(Default::default());
    let game = open(&vec![("p.dat".into(), sprite.encode())], Options::new());
    assert_warns(game.load("sprite").unwrap().warnings(), &[]);
}

#[test]
fn only_what_was_left_out_of_the_chosen_items_is_told_and_fails_a_strict_check() {
    let shell = demo_shell(&[SQUIRE]);
    shell.exits(1, &format!("check {SQUIRE} --strict"));
    shell.ok(&format!("check {SQUIRE} --strict --match weapon/1"));
    let chosen = format!("{SQUIRE} --match weapon/1 --match enemy/[12]");
    shell
        .exits(1, &format!("check {chosen} --strict"))
        .prints("enemy/2");
    let listed = shell.ok(&format!("list {chosen}"));
    assert!(listed.err.contains("enemy/2") && !listed.err.contains("enemy/3"));
}

#[test]
fn an_item_that_a_replacement_puts_out_of_the_list_fails() {
    let shell = demo_shell(&["disgaea/ANM00.DAT", KNIGHT]);
    let game = Game::open(Input::bytes("ANM00.DAT", demo_file("disgaea/ANM00.DAT"))).unwrap();
    let item = game.items()[0].name();
    let replacement = format!("{}={KNIGHT}", item.replace('/', " "));
    let mut check = shell.command("check disgaea/ANM00.DAT --replace");
    let output = check.arg(replacement).output().unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(1), "{report}");
    assert!(report.contains(&format!("{item}: ")) && report.contains("is not a sheet file"));
}
