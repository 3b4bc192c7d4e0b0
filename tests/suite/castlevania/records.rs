//! Tests players, weapons and skills, and which of them fade.

use retrocel_fixtures::castlevania::Depth;

use super::entities::code;
use super::*;

/// Returns a blade at 0,0 and, with palette index `trail`, its trail at 1,0.
fn blade(trail: u8) -> Art {
    Art {
        sprite: still(&[dot(0, 0, 0), dot(1, 0, trail)]),
        ..dot_art(1)
    }
}

fn is_faded(game: &fixture::Game, item: &str) -> bool {
    row(&load(game, item), 2)[1][3] < 255
}

#[test]
fn dawn_of_sorrow_fades_every_weapon() {
    let mut game = empty_game("ACVE");
    let art = game.add_art("a", &blade(1));
    game.set_weapon(3, &art);
    game.set_skill(3, &art);
    game.set_player(3, &art);
    assert_eq!(
        ["weapon/3", "skill/3", "player/3"].map(|item| is_faded(&game, item)),
        [true, false, false]
    );
}

#[test]
fn portrait_of_ruin_goes_by_a_weapons_first_trail_record() {
    let mut game = empty_game("ACBE");
    let art = game.add_art("a", &blade(1));
    (1..=3).for_each(|number| game.set_weapon(number, &art));
    for (position, (weapon, faded)) in [(1, true), (2, false), (1, false), (2, true)]
        .into_iter()
        .enumerate()
    {
        game.set_trail(position, weapon, faded);
    }
    assert_eq!(
        ["weapon/1", "weapon/2", "weapon/3"].map(|item| is_faded(&game, item)),
        [true, false, false]
    );
}

#[test]
fn order_of_ecclesia_fades_melee_glyphs_from_either_table() {
    let mut game = empty_game("YR9E");
    let art = game.add_art("a", &blade(1));
    (1..=3).for_each(|number| game.set_skill(number, &art));
    game.set_trail(60, 1, true);
    game.set_trail(0, 2, false);
    let spell = game.set_trail(1, 3, true);
    game.place(spell + 4, &code(&[0x0200_1000]));
    assert_eq!(
        ["skill/1", "skill/2", "skill/3"].map(|item| is_faded(&game, item)),
        [true, false, false]
    );
}

#[test]
fn without_trail_records_an_index_past_the_list_means_a_trail() {
    let mut game = empty_game("ACVE");
    for (number, trail) in [(1, 3), (2, 4)] {
        let art = game.add_art(&format!("blade{number}_"), &blade(trail));
        game.set_skill(number, &art);
    }
    assert_eq!(
        ["skill/1", "skill/2"].map(|item| is_faded(&game, item)),
        [false, true]
    );
    assert_warns(load(&game, "skill/2").warnings(), "faded trail");
}

#[test]
fn eight_bit_palettes_step_by_256_after_dawn_of_sorrow() {
    for (build, number) in [("ACVE", 56), ("ACBE", 296), ("YR9E", 296)] {
        let mut game = empty_game(build);
        let pages = vec![Page {
            depth: Depth::Eight,
            ..plain_page(40)
        }];
        let art = game.add_art(
            "a",
            &Art {
                pages,
                palette: numbered_palette(32),
                ..blade(1)
            },
        );
        game.set_player(0, &art);
        assert_eq!(
            row(&load(&game, "player/0"), 2)[1],
            color(number),
            "{build}"
        );
    }
}

#[test]
fn richters_pages_get_their_addresses_from_a_table() {
    let mut game = empty_game("ACBE");
    let mut art = game.add_art(
        "a",
        &Art {
            sprite: still(&[dot(0, 0, 0), dot(1, 1, 0)]),
            ..dot_art(1)
        },
    );
    let [first, second] = [2, 3].map(|value| game.add_richter_page(&plain_page(value)).address);
    art.gfx = game.add_page_list(Depth::Four, &[second, first]);
    game.set_player(4, &art);
    assert_eq!(row(&load(&game, "player/4"), 2), [color(3), color(2)]);
}

#[test]
fn one_glyph_uses_sixty_pages() {
    let mut game = empty_game("YR9E");
    let mut art = game.add_art(
        "a",
        &Art {
            sprite: still(&[dot(0, 59, 0), dot(1, 60, 0)]),
            ..dot_art(1)
        },
    );
    let page = plain_page(5);
    art.pages = (0..61)
        .map(|n| game.add_page(&format!("/sc2/f_rend{n:02x}.dat"), &page))
        .collect();
    game.set_skill(7, &art);
    assert_eq!(row(&load(&game, "skill/7"), 2), [color(5), CLEAR]);
}

#[test]
fn a_rows_sprite_replaces_the_records_in_every_region() {
    for build in ["YR9E", "YR9K"] {
        let mut game = empty_game(build);
        let art = game.add_art("a", &dot_art(1));
        game.set_player(4, &art);
        game.add_sprite("/so/p_alb_p.dat", &still(&[dot(1, 0, 0)]));
        assert_eq!(row(&load(&game, "player/4"), 2), [CLEAR, color(1)]);
    }
}

#[test]
fn a_page_that_is_absent_keeps_its_numbers() {
    let mut game = empty_game("ACVE");
    let mut art = game.add_art(
        "a",
        &Art {
            sprite: still(&[dot(0, 0, 0), dot(1, 5, 0)]),
            ..dot_art(1)
        },
    );
    let fileless = game.append(
        None,
        &Page {
            wide: true,
            ..Page::default()
        }
        .encode_descriptor(0),
    );
    let undescribed = game.add_asset("/sc/f_bare.dat", None, 1, plain_page(6).encode());
    art.gfx = game.add_page_list(Depth::Four, &[fileless, 0, undescribed.address]);
    game.set_player(0, &art);
    let asset = load(&game, "player/0");
    assert_eq!(row(&asset, 2), [CLEAR, color(6)]);
    assert_warns(asset.warnings(), "leads to no page");
    assert_warns(asset.warnings(), "its size gives its shape");
}

#[test]
fn a_record_without_a_palette_is_skipped_until_one_is_given() {
    let mut game = empty_game("ACVE");
    let mut art = game.add_art("a", &dot_art(1));
    art.palette = 0;
    game.set_weapon(0, &art);
    let game = open(&game);
    assert_warns(
        game.skipped(),
        "weapon/0: no palette was found; name one with --palette",
    );
    let asset = game
        .load_with("weapon/0", &with_art(&[], &palette_from(100, 1)))
        .unwrap();
    assert_eq!(row(&asset, 1), [color(101)]);
}
