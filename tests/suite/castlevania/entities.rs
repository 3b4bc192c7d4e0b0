//! Tests finding enemies, objects and `other/N`. Numbers and addresses come from the items table.

use retrocel::Address;
use retrocel_fixtures::Rng;
use retrocel_fixtures::castlevania::{Depth, Entity, Load, Segment, samples};

use super::*;

const NOT_AN_ADDRESS: u32 = 0xE1A0_0000;

pub(super) fn code(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// Makes overlay `id` hold `bytes` at `address`.
pub(super) fn set_overlay(game: &mut fixture::Game, id: usize, address: u32, bytes: Vec<u8>) {
    game.rom.overlays[id].segment = Segment { address, bytes };
}

#[test]
fn a_load_list_gives_the_page_order_the_first_sprite_and_the_palette() {
    let mut game = empty_game("YR9E");
    let pair = Art {
        sprite: still(&[dot(0, 0, 0), dot(1, 1, 0)]),
        ..dot_art(1)
    };
    let (first, second) = (game.add_art("a", &pair), game.add_art("b", &dot_art(2)));
    let model = game.add_asset("/sm/model.nsbmd", None, 9, vec![0]);
    let palette = game.add_palette(&palette_from(100, 1));
    let pages = [second.pages[0], first.pages[0]].map(|page| Load::Page(page.index));
    let files = [model, first.sprite, second.sprite].map(|file| Load::File(file.index));
    game.set_entity(Entity::Object(5), &second);
    game.set_loads(
        Entity::Object(5),
        &[&pages[..], &files, &[Load::Palette(palette)]].concat(),
    );
    let asset = load(&game, "object/5");
    assert_eq!(row(&asset, 2), [color(102), color(101)]);
    assert_eq!(asset.warnings(), []);
}

#[test]
fn a_skeleton_in_the_load_list_is_played_and_may_be_replaced() {
    let mut game = samples::game(fixture::Build::listed("YR9E"), 1);
    let other = samples::skeleton(&mut Rng::new(2), 9, 4);
    game.add_skeleton("/jnt/j_other.jnt", &other);
    let game = open(&game);
    let joints = |options| {
        Player::new(&game.load_with("enemy/2", &options).unwrap())
            .joints()
            .count()
    };
    assert_eq!(joints(Options::new()), 5);
    assert_eq!(joints(Options::new().skeleton("rom:/jnt/j_other.jnt")), 9);
    assert_eq!(
        joints(Options::new().skeleton(Input::bytes("j", other.encode()))),
        9
    );
}

#[test]
fn a_scan_sorts_addresses_into_classes_and_takes_the_first_of_each() {
    let mut game = empty_game("ACVE");
    let (decoy, art) = (
        game.add_art("decoy", &dot_art(9)),
        game.add_art("a", &dot_art(3)),
    );
    let linked = game.add_linked_sprite(&still(&[dot(1, 0, 1)]));
    let list = game.add_page_list(Depth::Four, &[art.gfx]);
    let dead_list = game.add_page_list(Depth::Eight, &[0]);
    let unreadable = 0x023F_0000;
    let words = [
        unreadable,
        dead_list,
        list,
        decoy.gfx,
        linked,
        decoy.sprite.address,
        art.palette,
    ];
    let routine = game.add_routine(None, &words);
    game.set_routine(Entity::Enemy(0), routine | 1);
    assert_eq!(row(&load(&game, "enemy/0"), 2), [CLEAR, color(19)]);
}

#[test]
fn a_scan_reads_a_thousand_words() {
    for (padding, resolves) in [(997, true), (998, false)] {
        let mut game = empty_game("ACVE");
        let art = game.add_art("a", &dot_art(3));
        let words = [
            vec![NOT_AN_ADDRESS; padding],
            vec![art.gfx, art.palette, art.sprite.address],
        ];
        let routine = game.append(None, &code(&words.concat()));
        game.set_routine(Entity::Enemy(0), routine);
        assert_eq!(item_names(&open(&game)).contains(&"enemy/0"), resolves);
    }
}

#[test]
fn a_row_gives_the_overlay_the_start_and_the_picks() {
    // Flame Demon takes the second of each class, duplicates included.
    let mut game = empty_game("ACVE");
    let first = game.add_art(
        "a",
        &Art {
            sprite: still(&[]),
            ..dot_art(1)
        },
    );
    let second = game.add_art(
        "b",
        &Art {
            palette: palette_from(100, 1),
            ..dot_art(2)
        },
    );
    let pieces = |art: &fixture::Placed| [art.sprite.address, art.gfx, art.palette];
    set_overlay(
        &mut game,
        31,
        0x022F_F9F0,
        code(&[pieces(&first), pieces(&second)].concat()),
    );
    assert_eq!(row(&load(&game, "enemy/91"), 1), [color(102)]);
    set_overlay(
        &mut game,
        31,
        0x022F_F9F0,
        code(&[pieces(&second), pieces(&second), pieces(&first)].concat()),
    );
    assert_eq!(row(&load(&game, "enemy/91"), 1), [color(102)]);
}

#[test]
fn a_recoloured_enemy_adds_its_rows_offset_to_the_users() {
    let mut game = empty_game("ACVE");
    let art = game.add_art("a", &dot_art(1));
    game.rom.overlays[0].segment.place(
        0x0223_266C,
        &code(&[art.sprite.address, art.gfx, art.palette]),
    );
    let ghoul = |options| row(&open(&game).load_with("enemy/26", &options).unwrap(), 1);
    assert_eq!(ghoul(Options::new()), [color(33)]);
    assert_eq!(ghoul(Options::new().palette_offset(1)), [color(49)]);
}

#[test]
fn a_row_may_rule_out_the_load_list_or_the_sprite() {
    let mut game = empty_game("ACVE");
    let (loaded, scanned) = (
        game.add_art("a", &dot_art(1)),
        game.add_art("b", &dot_art(2)),
    );
    game.set_entity(Entity::Object(1), &loaded);
    game.place(
        0x0222_BAB8,
        &code(&[scanned.sprite.address, scanned.gfx, scanned.palette]),
    );
    assert_eq!(row(&load(&game, "object/1"), 1), [color(2)]);

    let mut game = empty_game("ACBE");
    let art = game.add_art("a", &dot_art(1));
    game.set_entity(Entity::Enemy(15), &art);
    let game = open(&game);
    assert!(!item_names(&game).contains(&"enemy/15"));
    assert_fails(
        game.load("enemy/15"),
        ErrorKind::NotFound,
        &["Peeping Eye", "has no sprite"],
    );
}

#[test]
fn a_complete_row_needs_no_search_and_a_tiled_page_is_rearranged() {
    let mut game = empty_game("YR9E");
    let pixels = (0..128 * 128)
        .map(|n| (1 + n % 128 / 8 % 3 + n / 128 % 9) as u8)
        .collect();
    game.add_page(
        "/sc/f_elist00.dat",
        &Page {
            tiled: true,
            pixels,
            ..Page::default()
        },
    );
    let part = Part {
        source: [7, 10],
        width: 2,
        ..dot(0, 0, 0)
    };
    game.place(0x020F_4608, &still(&[part]).encode_linked(0x020F_4608));
    game.place(0x020D_2B90, &numbered_palette(1).encode());
    let game = open(&game);
    assert_eq!(game.items()[0].label(), "Bestiary enemies 00-03");
    assert_eq!(
        row(&game.load("other/72").unwrap(), 2),
        [color(2), color(3)]
    );
    assert_fails(
        game.hydrate("other/72", Address(0)),
        ErrorKind::Unsupported,
        &["linked"],
    );
    assert_warns(
        game.skipped(),
        "other/73 (Bestiary enemies 04-07): the ROM has no file",
    );
}

#[test]
fn an_items_overlay_evicts_those_it_overlaps_for_that_item_alone() {
    // Golem loads overlay 28, and overlay 1 is resident.
    let mut game = empty_game("ACVE");
    let mut art = game.add_art("a", &dot_art(1));
    art.palette = game.append(Some(1), &palette_from(100, 1).encode());
    game.set_entity(Entity::Enemy(0), &art);
    game.set_entity(Entity::Enemy(14), &art);
    let start = game.rom.overlays[1].segment.address;
    set_overlay(&mut game, 28, start, vec![0; 4]);
    let game = open(&game);
    assert_warns(
        game.load("enemy/14").unwrap().warnings(),
        "no palette was found",
    );
    assert_eq!(row(&game.load("enemy/0").unwrap(), 1), [color(101)]);
}

#[test]
fn a_damaged_load_list_is_reported_and_the_scan_goes_on() {
    let lists = [
        (vec![1, 9], "is not 1, 2 or 3"),
        (vec![60_000, 1], "asset index 60000"),
        ([0, 3].repeat(2000), "has no end"),
    ];
    for (list, text) in lists {
        let mut game = empty_game("ACVE");
        let art = game.add_art("a", &dot_art(1));
        game.set_entity(Entity::Enemy(0), &art);
        let list = game.append(None, &code(&list));
        game.place(game.build.enemy_loads.record(0), &code(&[list]));
        let asset = load(&game, "enemy/0");
        assert_eq!(row(&asset, 1), [color(1)]);
        assert_warns(asset.warnings(), text);
    }
}

#[test]
fn a_damaged_item_stays_listed_and_spoils_only_itself() {
    let mut game = samples::game(fixture::Build::listed("ACVE"), 1);
    game.rom
        .files
        .get_mut("/so/p_enemy.dat")
        .unwrap()
        .truncate(0x50);
    game.rom
        .files
        .get_mut("/sc/f_skill0.dat")
        .unwrap()
        .truncate(9);
    game.rom.files.get_mut("/so/p_weapon.dat").unwrap()[0] = 0;
    let game = open(&game);
    assert_eq!(
        item_names(&game)[..4],
        ["enemy/1", "player/0", "weapon/1", "skill/1"]
    );
    assert_fails(
        game.load("enemy/1"),
        ErrorKind::Truncated,
        &["game.nds/so/p_enemy.dat", "enemy/1 (Bat)", "part list"],
    );
    assert_fails(
        game.load("skill/1"),
        ErrorKind::Truncated,
        &["f_skill0.dat", "pixels"],
    );
    assert_fails(
        game.load("weapon/1"),
        ErrorKind::Invalid,
        &["p_weapon.dat", "signature"],
    );
    assert_eq!(game.load("player/0").unwrap().frames().len(), 4);
    assert_warns(game.skipped(), "enemy/0 (Zombie): no sprite was found");
    for name in [
        "enemy/118",
        "enemy/01",
        "enemy",
        "boss/1",
        "asset/0",
        "other/31",
    ] {
        assert_fails(game.load(name), ErrorKind::NotFound, &["there is no item"]);
    }
}
