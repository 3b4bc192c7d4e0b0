//! Tests palettes and their cycling.

use retrocel::{ErrorKind, Game, Options, Player, Rgba, Ticks};
use retrocel_fixtures::sc2k::{Bitmap, Origin, Record, Shape};

use super::{archive, block, open, tile_set};
use crate::probe::{assert_fails, at_tick, file, pixels};

fn every_index() -> Shape {
    Shape::new(1, 16, &(0..=255).map(Some).collect::<Vec<_>>())
}

fn open_with_palette(bytes: Vec<u8>, palette: Vec<u8>) -> retrocel::Result<Game> {
    Game::open_with(file(bytes), Options::new().palette(file(palette)))
}

fn colors_of(game: &Game) -> Vec<Rgba> {
    pixels(&Player::new(&game.load("sprite/1").unwrap()))
}

/// Returns the entry whose colour `index` shows at `tick`, by the rings' own formula.
fn cycled(index: i64, tick: i64) -> i64 {
    let (first, members, turn) = match index {
        171..=178 => (171, 8, tick),
        179..=186 => (179, 8, tick),
        187..=194 => (187, 8, tick),
        195..=198 => (195, 4, tick),
        200..=207 => (200, 8, -tick),
        208..=211 => (208, 4, -tick),
        212..=219 => (212, 8, -tick),
        224..=231 => (index & !1, 2, tick / 8),
        _ => return index,
    };
    first + (index - first + turn).rem_euclid(members)
}

#[test]
fn every_index_cycles_with_its_ring_at_every_tick() {
    let game = open_with_palette(archive([every_index()]), Bitmap::default().encode()).unwrap();
    let asset = game.load("sprite/1").unwrap();
    for tick in (0..50).chain([1_000_000_000_009]) {
        let shown = pixels(&at_tick(&asset, tick as u64));
        let shown: Vec<_> = shown.iter().map(|grey| i64::from(grey[0])).collect();
        let expected: Vec<_> = (0..256).map(|index| cycled(index, tick)).collect();
        assert_eq!(shown, expected, "tick {tick}");
    }
}

#[test]
fn only_a_sprite_with_a_cycling_index_has_a_loop_of_16_ticks() {
    let game = open(archive([block(1, 212), block(2, 199)]));
    let loop_of = |item| Player::new(&game.load(item).unwrap()).loop_ticks();
    assert_eq!(
        [loop_of("sprite/1"), loop_of("sprite/2")],
        [Ticks(16), Ticks(1)]
    );
}

#[test]
fn the_sprites_of_one_game_share_each_phase() {
    let bytes = archive([block(1, 1), block(2, 2)]);
    let chosen = open_with_palette(bytes.clone(), Bitmap::default().encode()).unwrap();
    for game in [open(bytes), chosen] {
        let phase_of = |item| {
            let player = at_tick(&game.load(item).unwrap(), 3);
            player.palettes().next().unwrap().identity()
        };
        assert_eq!(phase_of("sprite/1"), phase_of("sprite/2"));
    }
}

#[test]
fn only_sc2kfix_and_macintosh_sprites_get_the_extra_colors() {
    let extra = [79, 207, 0, 255];
    let cases = [
        (Origin::Windows, 232, [232, 232, 232, 255]),
        (Origin::Sc2kfix, 232, extra),
        (Origin::Macintosh, 210, extra),
    ];
    for (origin, index, color) in cases {
        let set = tile_set(origin, [Record::Shape(block(1, index))]).encode();
        let game = open_with_palette(set, Bitmap::default().encode()).unwrap();
        assert_eq!(colors_of(&game), [color; 4], "{origin:?}");
    }
}

#[test]
fn each_member_of_a_sequence_keeps_the_colors_of_its_own_file() {
    let set = tile_set(Origin::Sc2kfix, [Record::Shape(block(494, 232))]);
    let options = Options::new().gfx(file(set.encode()));
    let game = Game::open_with(file(archive([block(493, 232)])), options).unwrap();
    let asset = game.load("sequence/493").unwrap();
    let shown = [0, 1].map(|tick| pixels(&at_tick(&asset, tick))[0]);
    assert_eq!(shown, [[0, 0, 0, 255], [79, 207, 0, 255]]);
}

#[test]
fn a_short_color_table_after_a_long_header_is_filled_with_black() {
    let bitmap = Bitmap {
        colours: vec![[1, 2, 3], [4, 5, 6]],
        header_size: 124,
        ..Bitmap::default()
    };
    let game = open_with_palette(archive([every_index()]), bitmap.encode()).unwrap();
    let colors = colors_of(&game);
    assert_eq!(colors[..2], [[1, 2, 3, 255], [4, 5, 6, 255]]);
    assert_eq!(colors[2..], [[0, 0, 0, 255]; 254]);
}

#[test]
fn one_load_can_take_another_palette() {
    let game = open(archive([block(1, 1)]));
    let options = Options::new().palette(file(Bitmap::default().encode()));
    let asset = game.load_with("sprite/1", &options).unwrap();
    assert_eq!(pixels(&Player::new(&asset)), [[1, 1, 1, 255]; 4]);
    assert_eq!(colors_of(&game), [[128, 0, 0, 255]; 4]);
}

#[test]
fn a_palette_of_the_wrong_kind_is_refused_with_the_field_at_fault() {
    let changed = |offset: usize, value: u8| {
        let mut bytes = Bitmap::default().encode();
        bytes[offset] = value;
        bytes
    };
    let cut = Bitmap::default().encode()[..500].to_vec();
    let cases = [
        (changed(0, 0), ErrorKind::Invalid, "signature at 0x0"),
        (
            changed(14, 12),
            ErrorKind::Invalid,
            "header size at 0xe is 12",
        ),
        (
            changed(28, 24),
            ErrorKind::Invalid,
            "depth at 0x1c is 24 bits",
        ),
        (cut, ErrorKind::Truncated, "colour table at 0x36"),
    ];
    for (palette, kind, phrase) in cases {
        assert_fails(
            open_with_palette(archive([block(1, 1)]), palette),
            kind,
            &[phrase],
        );
    }
}
