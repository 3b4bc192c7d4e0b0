//! Tests sprite files, linked sprites, and the patching that turns one into the other.

use retrocel::{Address, Limits, TickRate};
use retrocel_fixtures::castlevania::{Animation, Hitbox, samples};
use retrocel_fixtures::{Rng, patch};

use super::*;

const BASE: u32 = 0x0210_0000;

fn hitbox(x: i16) -> Hitbox {
    Hitbox {
        x,
        y: -2,
        width: 3,
        height: 4,
    }
}

/// Returns a sprite whose lists start at 0x40, 0x60, 0x70, 0x94 and 0xAC, and whose footer is at
/// 0xC4.
fn three_frames() -> Sprite {
    let frame = |x| Frame {
        hitboxes: vec![hitbox(x)],
        hitboxes_offset: Some(0x7777),
        ..Frame::new([dot(x, 0, 0)])
    };
    let animation = |steps: &[(u16, u16)]| Animation {
        steps_offset: Some(0x7777),
        ignored: 0xFFFF,
        ..Animation::new(steps.iter().copied())
    };
    Sprite {
        frames: vec![frame(1), Frame::default(), frame(-5)],
        animations: vec![
            animation(&[(0, 2), (2, 1)]),
            animation(&[]),
            animation(&[(1, 3)]),
        ],
        ..Sprite::default()
    }
}

fn timing(sprite: &Sprite) -> Asset {
    load_loose(sprite.encode(), without_art()).unwrap()
}

fn hydrate(bytes: Vec<u8>, address: u32) -> Result<Vec<u8>, Error> {
    Game::open(Input::bytes("p_test.dat", bytes))?.hydrate("sprite", Address(address))
}

fn word(bytes: &[u8], offset: usize) -> u32 {
    u32::from_le_bytes(*bytes[offset..].first_chunk().unwrap())
}

fn steps_of(asset: &Asset) -> Vec<Vec<(u16, u16)>> {
    let step = |step: &retrocel::Step| (step.frame().unwrap().0 as u16, step.duration().0 as u16);
    let steps = |animation: &retrocel::Animation| animation.steps().iter().map(step).collect();
    asset.animations().iter().map(steps).collect()
}

#[test]
fn a_file_holds_one_item_at_the_screens_rate() {
    let game = Game::open_with(Input::bytes("x", three_frames().encode()), without_art()).unwrap();
    assert_eq!(item_names(&game), ["sprite"]);
    assert_eq!(
        (game.title(), &*game.edition()),
        ("Castlevania (DS)", "sprite file")
    );
    assert_eq!(
        Some(game.load("sprite").unwrap().rate()),
        TickRate::new(33_513_982, 560_190)
    );
    assert_fails(game.load("enemy/0"), ErrorKind::NotFound, &["try sprite"]);
}

#[test]
fn hitboxes_and_steps_run_on_whatever_their_stored_offsets() {
    let asset = timing(&three_frames());
    assert_eq!(
        asset.frames()[2].hitboxes()[0].rect(),
        Rect::new(-5, -2, 3, 4)
    );
    assert_eq!(
        steps_of(&asset),
        [vec![(0, 2), (2, 1)], vec![], vec![(1, 3)]]
    );
    assert_eq!(asset.warnings(), []);
}

#[test]
fn parts_are_dealt_out_in_order_whatever_their_stored_offset() {
    let mut sprite = three_frames();
    sprite.unused_parts = vec![dot(9, 0, 0)];
    (sprite.frames[1].part_count, sprite.frames[1].parts_offset) = (Some(1), Some(0));
    let asset = timing(&sprite);
    assert_eq!(
        [1, 2].map(|it| asset.frames()[it].bounds().min().x),
        [-5, 9]
    );
    assert_warns(asset.warnings(), "offset of frame 1 parts");
}

#[test]
fn a_later_delay_of_zero_lasts_one_tick_and_a_missing_frame_draws_the_last_without_hitboxes() {
    let mut sprite = three_frames();
    sprite.animations = vec![
        Animation::new([(2, 1), (0, 0), (7, 2)]),
        Animation::default(),
    ];
    let asset = timing(&sprite);
    let mut player = Player::new(&asset);
    let mut shown_at = |tick: u64| {
        player.seek(tick);
        (player.bounds().min().x, player.hitboxes().count())
    };
    assert_eq!(
        [0, 1, 2, 4].map(&mut shown_at),
        [(-5, 1), (1, 1), (-5, 0), (-5, 1)]
    );
    assert_eq!(asset.warnings().len(), 1);
    assert_warns(asset.warnings(), "animation 0 names a missing frame");
    player.play(1).unwrap();
    assert!(player.bounds().is_empty());
}

#[test]
fn a_sprite_without_frames_loads_and_says_so() {
    assert_warns(timing(&Sprite::default()).warnings(), "no frames");
}

#[test]
fn seeded_sprites_keep_their_records_in_every_form() {
    for seed in 0..8 {
        let art = samples::art(&mut Rng::new(seed), 7, 2);
        let options = || with_art(&art.pages, &art.palette);
        let file = load_loose(art.sprite.encode(), options()).unwrap();
        let stored = |animation: &Animation| -> Vec<_> {
            animation
                .steps
                .iter()
                .map(|step| (step.frame, step.delay))
                .collect()
        };
        assert_eq!(
            steps_of(&file),
            art.sprite.animations.iter().map(stored).collect::<Vec<_>>()
        );
        for (frame, stored) in file.frames().iter().zip(&art.sprite.frames) {
            assert_eq!(frame.part_count(), stored.parts.len());
            assert_eq!(frame.hitboxes().len(), stored.hitboxes.len());
        }
        let linked = |bytes, header| {
            load_loose(bytes, options().linked(Address(BASE), Address(header))).unwrap()
        };
        let stray = Sprite {
            unused_pointer: 0xDEAD_BEEF,
            ..art.sprite.clone()
        };
        assert_eq!(
            sample_playback(&linked(stray.encode_linked(BASE), BASE)),
            sample_playback(&file)
        );
        let hydrated = hydrate(art.sprite.encode(), BASE).unwrap();
        let header = BASE + word(&hydrated, 0x20);
        assert_eq!(
            sample_playback(&linked(hydrated, header)),
            sample_playback(&file)
        );
    }
}

#[test]
fn hydrating_patches_the_five_kinds_of_pointer_and_nothing_else() {
    let mut expected = three_frames().encode();
    let frames = [(0x74, 0x60), (0x78, 0x40), (0x8C, 0x68), (0x90, 0x50)];
    let others = [(0xB0, 0x94), (0xC0, 0xA4), (0xC8, 0x70), (0xCC, 0xAC)];
    for (field, target) in frames.into_iter().chain(others) {
        patch(&mut expected, field, &(BASE + target).to_le_bytes());
    }
    for (field_without_records, target) in [(0x84, 0x50), (0xB8, 0xA4)] {
        patch(
            &mut expected,
            field_without_records,
            &(BASE + target).to_le_bytes(),
        );
    }
    assert_eq!(hydrate(three_frames().encode(), BASE).unwrap(), expected);
    assert_fails(
        hydrate(expected, u32::MAX - 8),
        ErrorKind::Argument,
        &["last address"],
    );
}

#[test]
fn the_patch_report_gives_each_pointer_and_the_way_to_the_header() {
    let asset = load_loose(three_frames().encode(), without_art().record_patches(true)).unwrap();
    let (first, last) = (&asset.patches()[0], asset.patches().last().unwrap());
    assert_eq!(asset.patches().len(), 3 * 2 + 3 + 2 + 1);
    assert_eq!(
        (first.field(), first.offset(), first.stored()),
        ("frame 0 hitboxes", 0x74, 0x7777)
    );
    assert_eq!(first.target(), "1 of the hitbox list at 0x60");
    assert!(
        flagged(last.target_message()).contains("--header is the load address + 0xc4"),
        "{last:?}"
    );
}

#[test]
fn a_hydrated_file_opened_without_addresses_is_recognised_as_one() {
    let raw = three_frames().encode();
    for base in [0, 0x10, BASE] {
        let hydrated = hydrate(raw.clone(), base).unwrap();
        let asset = load_loose(hydrated.clone(), without_art()).unwrap();
        assert_eq!(
            sample_playback(&asset),
            sample_playback(&timing(&three_frames()))
        );
        assert_eq!(asset.frames()[2].bounds(), Rect::new(-5, 0, 1, 1));
        let flags = format!("--base {} --header {}", Address(base), Address(base + 0xC4));
        assert_warns(asset.warnings(), &flags);
        assert_eq!(
            hydrate(hydrated, 0x4000).unwrap(),
            hydrate(raw.clone(), 0x4000).unwrap()
        );
    }
}

#[test]
fn a_footer_with_other_counts_plays_and_is_hydrated_by_the_header() {
    let mut bytes = three_frames().encode();
    patch(&mut bytes, 0xC4, &[1]);
    let asset = load_loose(bytes.clone(), without_art()).unwrap();
    assert_eq!(asset.frames().len(), 3);
    assert_warns(asset.warnings(), "footer's counts");
    let mut sound = hydrate(three_frames().encode(), BASE).unwrap();
    patch(&mut sound, 0xC4, &[1]);
    assert_eq!(hydrate(bytes, BASE).unwrap(), sound);
}

#[test]
fn a_damaged_field_is_named_with_its_offset() {
    let cases: [(usize, &[u8], &str); 8] = [
        (0x73, &[3], "frame 0 parts at 0x78"),
        (0x7E, &[2], "frame 1 hitboxes at 0x80"),
        (0xBC, &[2], "animation 2 steps at 0xc0"),
        (0x24, &[4], "mini-header frames at 0xc8"),
        (0x28, &[4], "mini-header animations at 0xcc"),
        (0x26, &[1], "the frame count at 0x24"),
        (0x04, &[0x68], "the offset of the part list at 0x4"),
        (0x04, &[0x08], "the offset of the part list at 0x4"),
    ];
    for (offset, damage, field) in cases {
        let mut bytes = three_frames().encode();
        patch(&mut bytes, offset, damage);
        assert_fails(
            load_loose(bytes, without_art()),
            ErrorKind::Invalid,
            &["p_test.dat", field],
        );
    }
}

#[test]
fn a_cut_file_names_the_list_it_ends_in() {
    let whole = three_frames().encode();
    for (len, field) in [
        (0x50, "the part list at 0x40"),
        (0xA0, "step list"),
        (0xCF, "the footer"),
    ] {
        assert_fails(
            load_loose(whole[..len].to_vec(), without_art()),
            ErrorKind::Truncated,
            &[field],
        );
    }
}

#[test]
fn wrong_addresses_for_a_linked_sprite_are_refused_with_the_files_range() {
    let bytes = samples::sprite(&mut Rng::new(1), 3, 1).encode_linked(BASE);
    let linked = |base, header| {
        let options = without_art().linked(Address(base), Address(header));
        Game::open_with(Input::bytes("overlay", bytes.clone()), options)
    };
    let advice = "check --base and --header: the file covers 0x0";
    assert_fails(
        linked(BASE, BASE - 4),
        ErrorKind::Invalid,
        &["the mini-header", advice],
    );
    assert_fails(
        linked(0x0220_0000, 0x0220_0000),
        ErrorKind::Invalid,
        &["mini-header frames", advice],
    );
    assert_fails(
        linked(u32::MAX - 4, u32::MAX - 4),
        ErrorKind::Truncated,
        &["--base"],
    );
    let game = linked(BASE, BASE).unwrap();
    assert_eq!(game.edition(), "linked sprite at 0x02100000");
    assert_fails(
        game.hydrate("sprite", Address(0)),
        ErrorKind::Unsupported,
        &["linked"],
    );
}

#[test]
fn frames_that_share_their_parts_count_in_full_against_the_limit() {
    let sharer = Frame {
        part_count: Some(255),
        parts_offset: Some(0),
        ..Frame::default()
    };
    let mut sprite = Sprite {
        frames: vec![sharer; 65_535],
        unused_parts: vec![dot(0, 0, 0); 255],
        ..Sprite::default()
    };
    assert_fails(
        load_loose(
            sprite.encode_linked(BASE),
            without_art().linked(Address(BASE), Address(BASE)),
        ),
        ErrorKind::Limit,
        &["512 MiB"],
    );
    sprite.frames.truncate(1);
    let mut limits = Limits::default();
    limits.side = 64;
    assert_fails(
        load_loose(sprite.encode(), without_art().limits(limits)),
        ErrorKind::Limit,
        &["page 0"],
    );
}
