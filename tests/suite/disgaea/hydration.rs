//! Tests sheet files: round trips, oddities, errors and the report of patches.

use retrocel::{ErrorKind, FrameIndex, Game, Options, Player};
use retrocel_fixtures::disgaea::{Animation, Cutout, Keyframe, Layer, Sheet, samples};
use retrocel_fixtures::{Rng, patch};

use super::{
    assert_error, assert_warns, load, names, open, open_with, sketch, sprite, try_load, whole,
};

#[test]
fn sample_sprites_hydrate_to_what_was_encoded() {
    for seed in 0..40 {
        let mut file = samples::small_sprite(&mut Rng::new(seed));
        file.gap = seed as usize % 7;
        let asset = load(&file);
        assert_eq!(asset.warnings(), []);
        assert_eq!(asset.rate().hertz(), 60.0);
        assert_eq!(asset.variant_count(), 2);
        let images = asset.images().iter().map(|image| image.indices());
        assert!(images.eq(file.sheets.iter().map(|sheet| &sheet.pixels[..])));
        let own = |layer: &Layer| layer.cutouts.iter().filter(|c| c.weapon_type == 0).count();
        let parts = asset.frames().iter().map(|frame| frame.part_count());
        assert!(parts.eq(file.layers.iter().map(own)));
        assert_eq!(asset.animations().len(), file.animations.len());
        for (animation, stored) in asset.animations().iter().zip(&file.animations) {
            assert_eq!(animation.id(), Some(stored.id));
            let steps = animation
                .steps()
                .iter()
                .map(|s| (s.frame(), s.duration().0));
            let step = |key: &Keyframe| (Some(FrameIndex(key.layer.into())), key.delay.into());
            assert!(steps.eq(stored.keyframes.iter().map(step)));
        }
    }
}

#[test]
fn a_lone_sheet_file_is_sprite_0() {
    let game = open(sprite(&[whole()]).encode()).unwrap();
    assert_eq!(
        (game.title(), &*game.edition()),
        ("Disgaea PC", "sheet file")
    );
    assert_eq!(names(&game), ["sprite/0"]);
    assert_error(game.load("sprite/1"), ErrorKind::NotFound, "sprite/0");
}

#[test]
fn nibbles_run_on_across_odd_lines_whatever_the_swizzle_and_logarithms_say() {
    let mut file = sprite(&[]);
    file.sheets = vec![Sheet {
        width: 3,
        height: 3,
        swizzle: 1,
        log2_size: Some([9, 0]),
        pixels: (1..=9).collect(),
        ..Sheet::default()
    }];
    assert_eq!(load(&file).images()[0].indices(), file.sheets[0].pixels);
}

#[test]
fn a_cutout_of_a_missing_or_empty_sheet_is_skipped() {
    let of_sheet = |sheet| Cutout { sheet, ..whole() };
    let mut file = sprite(&[of_sheet(2), whole(), of_sheet(1)]);
    file.sheets.push(Sheet::default());
    let asset = load(&file);
    assert_eq!(sketch(&Player::new(&asset)), "0,0 123/456");
    assert_warns(asset.warnings(), "cutout 0 is not drawn");
    assert_warns(asset.warnings(), "cutout 2 is not drawn");
}

#[test]
fn a_layer_past_the_cutout_table_draws_those_that_exist() {
    let mut file = sprite(&[whole()]);
    file.layers[0].cutout_count = Some(u16::MAX);
    file.layers.push(Layer {
        first_cutout: Some(u16::MAX),
        cutout_count: Some(2),
        ..Layer::default()
    });
    let asset = load(&file);
    let parts = asset.frames().iter().map(|frame| frame.part_count());
    assert!(parts.eq([1, 0]));
    assert_warns(asset.warnings(), "layer 1 runs past the end");
}

#[test]
fn a_cutout_that_no_layer_uses_costs_nothing() {
    let mut file = sprite(&[whole()]);
    file.unused_cutouts.push(Cutout {
        size: [u16::MAX; 2],
        ..whole()
    });
    assert_eq!(load(&file).warnings(), []);
}

#[test]
fn guessed_rules_are_reported_when_a_file_needs_them() {
    let mut file = sprite(&[Cutout {
        scale: [100, -100],
        opacity: 129,
        flags: 1,
        ..whole()
    }]);
    file.colour_tables[0].fill([1, 2, 3, 128]);
    file.animations = vec![Animation {
        keyframes: vec![Keyframe::new(0, 1, 15)],
        ..Animation::default()
    }];
    let asset = load(&file);
    for words in [
        "negative scale",
        "over 128",
        "flags",
        "PS2",
        "type 15",
        "loops after",
    ] {
        assert_warns(asset.warnings(), words);
    }
}

#[test]
fn a_cut_file_names_the_part_that_is_cut() {
    let mut file = sprite(&[whole()]);
    file.animations = vec![Animation {
        keyframes: vec![Keyframe::new(0, 1, 2)],
        ..Animation::default()
    }];
    let bytes = file.encode();
    let parts = [
        (0x20..0x24, "animation table at 0x20"),
        (0x24..0x28, "layer table at 0x24"),
        (0x28..0x38, "sheet table at 0x2c"),
        (0x38..0x40, "keyframe table at 0x38"),
        (0x40..0x5C, "cutout table at 0x40"),
        (0x5C..0xDC, "colour table 0 at 0x5c"),
        (0xDC..bytes.len(), "sheet 0 at 0xdc"),
    ];
    for (lengths, part) in parts {
        let words = format!("file.dat: {part} runs past the end");
        for length in lengths {
            assert_error(
                try_load(bytes[..length].into()),
                ErrorKind::Truncated,
                &words,
            );
        }
    }
}

#[test]
fn a_header_that_breaks_any_rule_of_the_layout_is_not_a_sheet_file() {
    let bytes = sprite(&[whole()]).encode();
    let faults: [(usize, u8); 9] = [
        (0x04, 0),    // no colour table
        (0x06, 0),    // no sheet
        (0x10, 0x33), // keyframes inside the directory
        (0x08, 1),    // keyframes that run into the cutouts
        (0x0A, 2),    // cutouts that run into the colours
        (0x1C, 0x50), // pixels at the colours
        (0x28, 0x60), // a sheet before the pixels
        (0x30, 3),    // too shallow
        (0x30, 9),    // too deep
    ];
    for (offset, value) in faults {
        let mut bytes = bytes.clone();
        patch(&mut bytes, offset, &[value]);
        let is_ours = open(bytes).is_ok_and(|game| game.title() == "Disgaea PC");
        assert!(!is_ours, "{value} at {offset:#x}");
    }
}

#[test]
fn every_pointer_and_index_is_reported_with_its_target() {
    let sword = Cutout {
        weapon_type: 2,
        ..whole()
    };
    let mut file = sprite(&[whole(), sword]);
    file.animations = vec![Animation {
        keyframes: vec![Keyframe::new(0, 1, 0), Keyframe::new(7, 0, 2)],
        ..Animation::default()
    }];
    let game = open_with(file.encode(), Options::new().record_patches(true)).unwrap();
    let line = |p: &retrocel::Patch| {
        format!(
            "{:x} {} = {:x}: {}",
            p.offset(),
            p.field(),
            p.stored(),
            p.target()
        )
    };
    let lines: Vec<_> = game
        .load("sprite/0")
        .unwrap()
        .patches()
        .iter()
        .map(line)
        .collect();
    let expected = [
        "10 keyframe pointer = 38: keyframes 0 to 1",
        "14 cutout pointer = 48: cutouts 0 to 1",
        "18 colour table pointer = 80: colour table 0",
        "1c sheet pointer = 100: sheet 0",
        "20 animation 0 first keyframe = 0: keyframes 0 to 1",
        "24 layer 0 first cutout = 0: cutouts 0 to 1",
        "28 colour table 0 rows = 2: variant 0, at 0x80",
        "2c sheet 0 pixels = 100: image 0, 3x2",
        "38 keyframe 0 layer = 0: frame 0",
        "40 keyframe 1 layer = 7: nothing",
        "4a cutout 0 sheet = 0: image 0",
        "66 cutout 1 sheet = 0: sheet 0 of a weapon (sword)",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_file_that_is_overwritten_while_open_gives_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let (path, bytes) = (folder.path().join("hero.sh"), sprite(&[whole()]).encode());
    std::fs::write(&path, &bytes).unwrap();
    let game = Game::open(&path).unwrap();
    std::fs::write(&path, vec![0; bytes.len()]).unwrap();
    assert_error(game.load("sprite/0"), ErrorKind::Invalid, "has changed");
}

#[test]
fn text_whose_bytes_happen_to_rise_is_not_a_cut_sheet_file() {
    let text = b"Read this first:aaaabbbbccccdddd and so on";
    assert_error(open(text.into()), ErrorKind::Unrecognized, "no game data");
}

#[test]
fn the_repeated_counts_of_a_whole_file_are_ignored() {
    let mut bytes = sprite(&[whole()]).encode();
    patch(&mut bytes, 0x0C, &[9; 4]);
    assert_eq!(
        sketch(&Player::new(&try_load(bytes).unwrap())),
        "0,0 123/456"
    );
}
