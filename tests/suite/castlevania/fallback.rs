//! Tests what is tried when the tables and the scan leave a sprite without art, and the user's
//! overrides.

use retrocel::Address;
use retrocel_fixtures::castlevania::{Depth, Entity, Load, Placed};

use super::entities::{code, set_overlay};
use super::*;

/// Returns a game with one sprite that nothing mentions, and whose pages have another name.
fn stray(build: &str) -> (fixture::Game, Placed, String) {
    let mut game = empty_game(build);
    let mut art = game.add_art("other", &dot_art(1));
    // In the asset list, this page's record lies just before the sprite's.
    game.add_page("/sc/f_neighbour.dat", &plain_page(9));
    art.sprite = game.add_sprite("/so/p_peep.dat", &still(&[dot(0, 0, 0), dot(1, 1, 0)]));
    let item = format!("asset/{}", art.sprite.index);
    (game, art, item)
}

#[test]
fn the_nearest_palette_within_eight_words_wins_and_the_later_on_a_tie() {
    let grey = [17, 17, 17, 255];
    for (before, after, shown) in [
        (2, 3, color(1)),
        (3, 3, color(101)),
        (9, 8, color(101)),
        (9, 9, grey),
    ] {
        let (mut game, art, item) = stray("ACVE");
        let mut words = [0; 21];
        (words[10], words[11]) = (art.sprite.address, art.gfx);
        words[10 - before] = art.palette;
        words[10 + after] = game.add_palette(&palette_from(100, 1));
        game.append(None, &code(&words));
        let asset = load(&game, &item);
        assert_eq!(row(&asset, 1), [shown], "{before} before, {after} after");
        assert_warns(asset.warnings(), "is a guess from a nearby mention");
    }
}

#[test]
fn an_asset_is_looked_for_in_every_overlay() {
    let (mut game, art, item) = stray("ACVE");
    game.append(Some(19), &palette_from(200, 1).encode());
    let palette = game.append(Some(20), &palette_from(100, 1).encode());
    game.append(Some(20), &code(&[art.gfx, art.sprite.address, palette]));
    game.append(None, &code(&[art.sprite.address, palette]));
    assert_eq!(row(&load(&game, &item), 1), [color(101)]);
}

#[test]
fn pages_named_like_the_sprite_come_last_in_order_and_in_grey() {
    let (mut game, _, item) = stray("YR9E");
    for (name, value) in [("t_peep1", 15), ("f_peeper0", 9), ("f_peep0", 2)] {
        game.add_page(&format!("/sc/{name}.dat"), &plain_page(value));
    }
    let asset = load(&game, &item);
    assert_eq!(row(&asset, 2), [[34, 34, 34, 255], [255; 4]]);
    assert_warns(asset.warnings(), "guessed from their file names");
    assert_warns(asset.warnings(), "drawn in grey");
}

#[test]
fn without_any_pages_an_asset_plays_as_blocks_and_an_entity_is_skipped() {
    let (mut game, art, item) = stray("YR9E");
    game.set_loads(Entity::Enemy(0), &[Load::File(art.sprite.index)]);
    let game = open(&game);
    let asset = game.load(&item).unwrap();
    assert_eq!(asset.frames()[0].part_count(), 2);
    assert_warns(asset.warnings(), "drawn as blocks; --gfx");
    assert_warns(game.skipped(), "enemy/0 (Bat): no pages were found");
    assert_fails(game.load("enemy/0"), ErrorKind::Missing, &["--gfx"]);
    assert_eq!(
        game.load_with("enemy/0", &without_art()).unwrap().frames()[0].part_count(),
        2
    );
}

#[test]
fn an_unmapped_row_goes_straight_to_the_fallback() {
    let (mut game, art, _) = stray("YR9J");
    let misleading = game.add_art("misleading", &dot_art(7));
    game.set_entity(Entity::Object(9), &misleading);
    game.set_loads(Entity::Object(9), &[Load::File(art.sprite.index)]);
    game.add_creation_routine(None, &art);
    assert_eq!(row(&load(&game, "object/9"), 1), [color(1)]);
}

#[test]
fn the_users_pages_and_palette_override_everything() {
    let (mut game, art, item) = stray("ACVE");
    game.add_creation_routine(None, &art);
    let pages = [4, 5].map(|value| game.add_linked_page(&plain_page(value)));
    let list = Address(game.add_page_list(Depth::Four, &pages));
    let palette = Address(game.add_palette(&palette_from(100, 1)));
    game.rom
        .files
        .insert("/extra/page".to_owned(), plain_page(6).encode());
    game.rom
        .files
        .insert("/extra/colors".to_owned(), palette_from(200, 1).encode());
    let game = open(&game);
    let cases = [
        (
            Options::new()
                .gfx(format!("rom:{list}"))
                .palette(format!("rom:{palette}")),
            [104, 105],
        ),
        (
            Options::new()
                .gfx("rom:/SC/f_neighbour.dat")
                .gfx("rom:extra/page")
                .palette("rom:/extra/colors"),
            [209, 206],
        ),
        (
            with_art(&[plain_page(7), plain_page(8)], &numbered_palette(1)),
            [7, 8],
        ),
    ];
    for (options, numbers) in cases {
        let asset = game.load_with(&item, &options).unwrap();
        assert_eq!(row(&asset, 2), numbers.map(color));
        assert_eq!(asset.warnings(), []);
    }
}

#[test]
fn a_rom_value_that_leads_nowhere_is_refused() {
    let (mut game, _, item) = stray("ACVE");
    set_overlay(&mut game, 1, 0x0230_0000, vec![0; 16]);
    let game = open(&game);
    let cases = [
        (
            Options::new().gfx("rom:/sc/f_none.dat"),
            ErrorKind::Missing,
            "no file /sc/f_none.dat",
        ),
        (
            Options::new().gfx("rom:0x02300000"),
            ErrorKind::Invalid,
            "leads to no page",
        ),
        (
            Options::new().gfx("rom:zombie"),
            ErrorKind::Argument,
            "a path or an address",
        ),
        (
            Options::new().palette("rom:0x02300000"),
            ErrorKind::Invalid,
            "header at 0x2300000",
        ),
        (
            Options::new().palette("rom:0x023F0000"),
            ErrorKind::Invalid,
            "outside the loaded memory",
        ),
    ];
    for (options, kind, text) in cases {
        assert_fails(game.load_with(&item, &options), kind, &[text]);
    }
}
