//! Tests which cutouts a weapon shows, in what colours, and where it is looked for.

use retrocel::{ErrorKind, Game, Input, Options, Player, Rect, Weapon};
use retrocel_fixtures::disgaea::{Cutout, SheetFile, Subdata, pack};

use super::{
    archive, assert_error, assert_warns, colors, dot, load, open, pixels, sketch, sprite, whole,
};

/// Returns a sprite with its own art on line 0, a sword on line 1 and a weapon of type 9 on line 2.
fn hero() -> SheetFile {
    let on_line = |weapon_type, y| Cutout {
        weapon_type,
        size: [1, 1],
        offset: [0, y],
        ..whole()
    };
    sprite(&[on_line(0, 0), on_line(2, 1), on_line(9, 2)])
}

fn with_file(sprite: u16, row: u8, file: Vec<u8>) -> Options {
    let options = Options::new().weapon(Weapon::new(sprite, row));
    options.gfx(Input::bytes("weapon.dat", file))
}

fn armed(hero: &SheetFile, options: &Options) -> retrocel::Result<Player> {
    let asset = open(hero.encode())?.load_with("sprite/0", options)?;
    Ok(Player::new(&asset))
}

#[test]
fn only_the_cutouts_of_the_equipped_type_are_drawn() {
    let with = |id| sketch(&armed(&hero(), &with_file(id, 0, dot(7))).unwrap());
    assert_eq!(sketch(&Player::new(&load(&hero()))), "0,0 1");
    assert_eq!(with(9203), "0,0 1/7");
    assert_eq!(with(9901), "0,0 1/./7");
    assert_eq!(with(9101), "0,0 1");
    assert!(load(&hero()).holds_weapons());
    assert!(!load(&sprite(&[whole()])).holds_weapons());
}

#[test]
fn a_weapon_keeps_its_first_table_and_adds_its_colouring_to_the_row() {
    let (mut hero, mut sword) = (hero(), sprite(&[]));
    hero.layers[0].cutouts[1].colour_row = 1;
    hero.colour_tables = vec![colors(2, 10), colors(2, 11)];
    sword.colour_tables = vec![colors(6, 20), colors(6, 21)];
    let mut player = armed(&hero, &with_file(9203, 4, sword.encode())).unwrap();
    player.set_variant(1).unwrap();
    let expected = [[1, 11, 0, 255], [81, 20, 0, 255]];
    assert_eq!(pixels(&player, Rect::new(0, 0, 1, 2)), expected);
}

#[test]
fn a_sheet_or_row_that_the_weapon_lacks_draws_nothing() {
    let mut hero = hero();
    hero.layers[0].cutouts[1].colour_row = 255;
    let player = armed(&hero, &with_file(9203, 255, dot(7))).unwrap();
    assert_eq!(sketch(&player), "0,0 1");
    hero.layers[0].cutouts[1].sheet = 1;
    let player = armed(&hero, &with_file(9203, 0, dot(7))).unwrap();
    assert_warns(
        player.asset().warnings(),
        "the weapon has no pixels in sheet 1",
    );
}

#[test]
fn a_weapon_is_sought_in_gfx_then_the_items_archive_then_anm00() {
    let mut subdata = Subdata::default();
    subdata.start.sprites = archive(&[
        (1, hero().encode()),
        (9201, dot(7)),
        (9202, dot(7)),
        (9203, dot(7)),
    ]);
    let scene = [(1, hero().encode()), (9202, dot(8)), (9203, dot(8))];
    subdata.archives.insert(4, archive(&scene));
    let game = Game::open(Input::files("game", subdata.install())).unwrap();
    let given = pack(&archive(&[(9203, dot(9))]).encode());
    let load = |item, id| game.load_with(item, &with_file(id, 0, given.clone()));
    let drawn = |item, id| sketch(&Player::new(&load(item, id).unwrap()));
    assert_eq!(drawn("anm/4/sprite/1", 9203), "0,0 1/9");
    assert_eq!(drawn("anm/4/sprite/1", 9202), "0,0 1/8");
    assert_eq!(drawn("anm/4/sprite/1", 9201), "0,0 1/7");
    assert_eq!(drawn("sprite/1", 9202), "0,0 1/7");
    assert_error(
        load("sprite/1", 9204),
        ErrorKind::Missing,
        "weapon 9204 was not found",
    );
}

#[test]
fn a_bad_choice_of_weapon_says_what_is_wrong() {
    for id in [1, 9099] {
        let outcome = armed(&hero(), &with_file(id, 0, dot(7)));
        assert_error(outcome, ErrorKind::Argument, "is not a weapon");
    }
    let unsupplied = Options::new().weapon(Weapon::new(9203, 0));
    assert_error(armed(&hero(), &unsupplied), ErrorKind::Missing, "--gfx");
    let text = with_file(9203, 0, b"not a sword".into());
    assert_error(
        armed(&hero(), &text),
        ErrorKind::Unrecognized,
        "weapon.dat: ",
    );
    let mut cut = dot(7);
    cut.pop();
    let cut = with_file(9203, 0, cut);
    assert_error(
        armed(&hero(), &cut),
        ErrorKind::Truncated,
        "weapon.dat: sheet 0",
    );
}

#[test]
fn gfx_without_a_weapon_is_pointed_out() {
    let player = armed(&hero(), &with_file(9203, 0, dot(7)).weapon(None)).unwrap();
    assert_warns(player.asset().warnings(), "without --weapon");
}
