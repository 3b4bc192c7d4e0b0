//! Tests `ALFRED.1`: backgrounds, frames, drawing order and palette effects.

use retrocel::{Address, ErrorKind, Game, Limits, Options, Player, Rect, Rgba, TickRate};
use retrocel_fixtures::alfred::{Packed, Room, Sprite, pack, samples};
use retrocel_fixtures::{Rng, patch};

use super::{color, colors, open, room_of, rooms_file, sequence, square};
use crate::probe::{
    CLEAR, assert_fails, assert_warns, at_tick, file, label, names, pixels, pixels_in,
};

/// Opens a game that has `room` under a number with no palette effect.
fn game_of(room: Room) -> Game {
    open(rooms_file(1, room))
}

fn frame_of(game: &Game, item: &str, frame: u32) -> Vec<Rgba> {
    let mut player = Player::new(&game.load(item).unwrap());
    player.show_frame(frame).unwrap();
    pixels(&player)
}

#[test]
fn random_rooms_survive_every_way_of_storing_them() {
    for seed in 0..8 {
        let rng = &mut Rng::new(seed);
        let room = Room {
            background: rng.figures(640, 400, [160, 100], 255),
            raw_strips: [(); 8].map(|()| rng.one_in(2)),
            raw_pixels: seed & 1 != 0,
            one_short: seed & 2 != 0,
            ..room_of(rng.several(1..=8, |rng| samples::sprite(rng, 20, 4)))
        };
        let game = game_of(room.clone());
        let asset = game.load("room/1").unwrap();
        assert_warns(asset.warnings(), &[]);
        let stored = room.sprites.iter().flat_map(|sprite| &sprite.pixels);
        let decoded = asset.images().iter().flat_map(|image| image.indices());
        assert!(decoded.eq(room.background.iter().chain(stored)), "{seed}");
        for (number, Sprite { record, pixels }) in room.sprites.iter().enumerate() {
            let area = usize::from(record.width) * usize::from(record.height);
            let last = pixels.len() / area - 1;
            let shown = frame_of(&game, &format!("room/1/sprite/{number}"), last as u32);
            assert_eq!(shown, colors(&pixels[last * area..]), "seed {seed}");
        }
    }
}

#[test]
fn all_rooms_are_listed_with_the_sprites_in_use() {
    let mut camel = square(0, 0, 255, &[1]);
    (camel.record.object, camel.record.verbs) = (0x198, 0x10);
    camel.record.sequences[0].movement = 0x8013;
    let game = game_of(Room {
        slot_count: Some(4),
        ..room_of([square(0, 0, 0, &[1, 2]), camel, square(0, 0, 0, &[3])])
    });
    let listed = names(&game);
    assert_eq!(
        listed[1..5],
        ["room/1", "room/1/sprite/0", "room/1/sprite/1", "room/2"]
    );
    assert_eq!(listed.len(), 56 + 2);
    assert_eq!(label(&game, "room/1"), "Room 1: 2 sprites");
    assert_eq!(label(&game, "room/1/sprite/0"), "2 frames of 2x2");
    let described = "camel, 1 frame of 2x2, talks, moves, hidden";
    assert_eq!(label(&game, "room/1/sprite/1"), described);
    for absent in [
        "room/56",
        "room/01",
        "room/1/sprite/2",
        "room",
        "hero/0",
        "talk/1/0",
    ] {
        assert_fails(game.load(absent), ErrorKind::NotFound, &[absent]);
    }
    let rate = game.load("room/0").unwrap().rate();
    assert_eq!(Some(rate), TickRate::new(1_193_182, 65_536));
}

#[test]
fn far_sprites_go_first_ties_go_by_slot_and_the_screen_clips() {
    let room = Room {
        background: vec![255; 8],
        ..room_of([
            square(0, -1, 1, &[10]),
            square(1, 0, 9, &[11]),
            square(2, 0, 9, &[0]),
            square(2, 0, 255, &[13]),
            square(3, 0, 0, &[255]),
            square(-1, 0, 200, &[15]),
        ])
    };
    let player = Player::new(&game_of(room).load("room/1").unwrap());
    let row = pixels_in(&player, Rect::new(-1, 0, 6, 1));
    assert_eq!(row[0], CLEAR);
    assert_eq!(row[1..], [10, 10, 0, 0, 255].map(color));
    assert_eq!(player.natural_view(), Rect::new(0, 0, 640, 400));
    assert_eq!(player.actors().len(), 6);
}

#[test]
fn hidden_sprites_own_pixels_and_unused_sequences_own_none() {
    let mut hidden = square(0, 0, 255, &[1, 2]);
    hidden.record.sequences.push(sequence(9, 1, 1));
    hidden.record.sequence_count = Some(1);
    let game = game_of(room_of([hidden, square(0, 0, 0, &[3])]));
    assert_eq!(frame_of(&game, "room/1/sprite/0", 1), [color(2); 4]);
    assert_eq!(frame_of(&game, "room/1/sprite/1", 0), [color(3); 4]);
    assert_eq!(frame_of(&game, "room/1", 3)[0], color(3));
}

#[test]
fn frames_are_a_stride_apart_whatever_their_size() {
    let mut spaced = square(0, 0, 0, &[1, 2]);
    (spaced.record.stride, spaced.pixels) = (Some(5), (0..10).collect());
    let game = game_of(room_of([spaced, square(0, 0, 0, &[77])]));
    assert_eq!(frame_of(&game, "room/1/sprite/0", 1), colors(&[5, 6, 7, 8]));
    assert_eq!(frame_of(&game, "room/1/sprite/1", 0), [color(77); 4]);
}

#[test]
fn pixels_missing_from_the_end_are_transparent() {
    let mut room = room_of([square(0, 0, 0, &[1, 1, 1])]);
    let unmarked = Packed {
        pixels: vec![1; 5],
        unmarked: true,
        ..Packed::default()
    };
    room.replaced_blocks.insert(8, unmarked.encode());
    let game = game_of(room);
    assert_eq!(
        frame_of(&game, "room/1/sprite/0", 1),
        colors(&[1, 255, 255, 255])
    );
    assert_eq!(frame_of(&game, "room/1/sprite/0", 2), [CLEAR; 4]);
    let asset = game.load("room/1").unwrap();
    assert_warns(asset.warnings(), &["sprite 0 lacks its last 7 pixels"]);
}

#[test]
fn a_short_strip_is_padded_and_a_long_one_cut() {
    let mut room = room_of([]);
    room.replaced_blocks = [(0, pack(&[3, 4])), (1, pack(&[5; 40_000])), (2, vec![])].into();
    let asset = game_of(room).load("room/1").unwrap();
    let indices = asset.images()[0].indices();
    assert_eq!(
        [0, 32_767, 32_768, 65_535, 65_536].map(|at| indices[at]),
        [3, 4, 5, 5, 0]
    );
    assert_warns(asset.warnings(), &["block 0", "block 2"]);
}

#[test]
fn a_palette_value_over_63_keeps_its_low_bits_and_is_reported() {
    let mut room = room_of([square(0, 0, 0, &[1])]);
    room.palette[1] = [64, 65, 255];
    let asset = game_of(room).load("room/1/sprite/0").unwrap();
    assert_eq!(pixels(&Player::new(&asset)), [[0, 4, 252, 255]; 4]);
    assert_warns(asset.warnings(), &["over 63"]);
}

fn palette_at(room: usize, item: &str) -> impl Fn(u64) -> [Rgba; 256] + use<> {
    let game = open(rooms_file(room, room_of([square(0, 0, 0, &[1])])));
    let asset = game.load(&format!("room/{room}{item}")).unwrap();
    move |tick| *at_tick(&asset, tick).palettes().next().unwrap().colors()
}

#[test]
fn a_rotation_moves_each_color_up_once_a_period() {
    for item in ["", "/sprite/0"] {
        let at = palette_at(9, item);
        assert_eq!(at(3)[251..], [251, 252, 253, 254, 255].map(color));
        assert_eq!(at(4)[251..], [251, 255, 252, 253, 254].map(color));
        assert_eq!(at(11)[251..], [251, 254, 255, 252, 253].map(color));
        assert_eq!(at(16), at(0));
    }
}

#[test]
fn a_pulse_starts_bright_on_tick_1_and_shows_neither_end_twice() {
    let at = palette_at(2, "");
    assert_eq!(at(0)[250], color(250));
    let reds = [1, 2, 24, 25, 26, 48, 49, 50].map(|tick| at(tick)[250][0] / 4);
    assert_eq!(reds, [36, 35, 13, 12, 13, 35, 36, 35]);
    assert_eq!(at(25)[250], [48, 80, 32, 255]);
    assert_eq!(palette_at(19, "")(23)[37], [160, 32, 8, 255]);
}

#[test]
fn thirteen_rooms_have_an_effect() {
    let has_effect = |&room: &usize| {
        let at = palette_at(room, "/sprite/0");
        (1..=90).any(|tick| at(tick) != at(0))
    };
    let found: Vec<_> = (0..56).filter(has_effect).collect();
    assert_eq!(found, [0, 2, 9, 17, 18, 19, 21, 25, 32, 33, 38, 39, 46]);
}

#[test]
fn a_damaged_room_stays_listed_and_spoils_only_itself() {
    let with = |damage: fn(&mut Room)| {
        let mut room = room_of([square(0, 0, 0, &[1])]);
        damage(&mut room);
        rooms_file(1, room)
    };
    let mut lost_strip = with(|_| {});
    patch(&mut lost_strip, 104 + 3 * 8, &[0xFF; 4]);
    let cases = [
        (
            with(|room| room.slot_count = Some(11)),
            ErrorKind::Invalid,
            "slot count at 0x",
        ),
        (
            with(|room| room.sprites[0].record.sequence_count = Some(5)),
            ErrorKind::Invalid,
            "sprite 0: sequence count at 0x",
        ),
        (
            with(|room| _ = room.replaced_blocks.insert(11, vec![0; 9])),
            ErrorKind::Invalid,
            "palette size at 0xc4 is 9",
        ),
        (
            with(|room| _ = room.replaced_blocks.insert(10, vec![3; 99])),
            ErrorKind::Truncated,
            "sprite 0: x at 0x",
        ),
        (
            lost_strip,
            ErrorKind::Truncated,
            "block 3 (background strip) at 0xffffffff",
        ),
    ];
    for (bytes, kind, phrase) in cases {
        let game = open(bytes);
        assert_fails(game.load("room/1"), kind, &["input.bin: room 1: ", phrase]);
        assert_eq!(names(&game)[1], "room/1");
        let lists_its_sprite = names(&game).contains(&"room/1/sprite/0");
        assert_eq!(game.skipped().len(), usize::from(!lists_its_sprite));
        assert_eq!(game.load("room/2").unwrap().frames().len(), 1);
    }
}

#[test]
fn a_file_cut_in_its_directory_says_so() {
    let cut = rooms_file(1, room_of([]))[..200].to_vec();
    assert_fails(
        Game::open(file(cut)),
        ErrorKind::Truncated,
        &["room directory at 0x0"],
    );
}

#[test]
fn frames_that_share_their_pixels_are_counted_in_total() {
    let mut huge = square(0, 0, 0, &[1]);
    (huge.record.width, huge.record.height, huge.record.stride) = (255, 255, Some(0));
    huge.record.sequences = vec![sequence(255, 1, 1); 4];
    let mut limits = Limits::default();
    limits.item_bytes = 256 << 20;
    let input = file(rooms_file(1, room_of(vec![huge; 8])));
    let game = Game::open_with(input, Options::new().limits(limits)).unwrap();
    let phrases = ["1020 frames of 255x255", "256 MiB"];
    assert_fails(game.load("room/1"), ErrorKind::Limit, &phrases);
}

#[test]
fn a_hydrated_table_differs_only_in_the_pointers_of_its_sprites() {
    let mut room = room_of([square(0, 0, 255, &[1, 2, 3]), square(0, 0, 0, &[4])]);
    room.sprites[1].record.pointer = 0xBAD;
    let options = Options::new().record_patches(true);
    let game = Game::open_with(file(rooms_file(1, room.clone())), options).unwrap();
    let asset = game.load("room/1").unwrap();
    let last = asset.patches().last().unwrap();
    assert_eq!(
        (last.field(), last.stored()),
        ("sprite 1 pixel pointer", 0xBAD)
    );
    assert_eq!(last.target(), "1 frame of 2x2 from pixel 0xc");
    let offset = last.offset() as usize;
    assert_eq!(rooms_file(1, room.clone())[offset..][..2], [0xAD, 0x0B]);

    room.sprites[0].record.pointer = 0x20_0000;
    room.sprites[1].record.pointer = 0x20_000C;
    let hydrate = |item, address| game.hydrate(item, Address(address));
    assert_eq!(hydrate("room/1", 0x20_0000).unwrap(), room.encode_table());
    assert_fails(
        hydrate("room/1", u32::MAX - 4),
        ErrorKind::Argument,
        &["lower address"],
    );
    assert_fails(
        hydrate("room/1/sprite/0", 0),
        ErrorKind::Unsupported,
        &["whole room"],
    );
    assert_fails(hydrate("room/99", 0), ErrorKind::NotFound, &[]);
}
