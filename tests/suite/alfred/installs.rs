//! Tests the install folder: new-game values, borrowed palettes, and damaged files.

use retrocel::{Address, ErrorKind, Game, Input, Options, Player};
use retrocel_fixtures::alfred::{Hero, NewGame, Patch, Room, Rooms, samples};
use retrocel_fixtures::write_files;

use super::talk::{slot, talk_file};
use super::{color, room_of, rooms_file, square};
use crate::probe::{assert_fails, assert_warns, at_tick, file, names, pixels};

fn install<const N: usize>(files: [(&str, Vec<u8>); N]) -> retrocel::Result<Game> {
    Game::open(Input::files("pelrock", files))
}

fn two_sprites() -> Vec<u8> {
    rooms_file(1, room_of([square(0, 0, 255, &[1]), square(0, 0, 7, &[2])]))
}

fn new_game(patches: impl Into<Vec<Patch>>) -> Vec<u8> {
    let patches = patches.into();
    NewGame { patches }.encode()
}

fn depths(game: &Game) -> Vec<i32> {
    let player = Player::new(&game.load("room/1").unwrap());
    player.actors().map(|actor| actor.position.z).collect()
}

#[test]
fn new_game_values_apply_in_a_folder_but_not_to_a_file_given_alone() {
    let root = tempfile::tempdir().unwrap();
    let values = [(0, 1), (1, 255), (0, 10)].map(|(sprite, z)| Patch::sprite_z(1, sprite, z));
    let files = [
        ("alfred.1".into(), two_sprites()),
        ("Alfred.8".into(), new_game(values)),
    ];
    write_files(root.path(), &files).unwrap();
    let game = Game::open(root.path()).unwrap();
    assert_eq!(depths(&game), [10, 255]);
    assert_eq!(game.edition(), "DOS install with ALFRED.1, ALFRED.8");
    assert_eq!(game.hydrate("room/1", Address(0)).unwrap()[88 + 0x21], 10);
    assert_eq!(
        depths(&Game::open(root.path().join("alfred.1")).unwrap()),
        [255, 7]
    );
}

#[test]
fn new_game_values_apply_before_the_table_is_read() {
    let one_sprite = Patch {
        room: 1,
        offset: 5,
        bytes: vec![3],
    };
    let game = install([
        ("ALFRED.1", two_sprites()),
        ("ALFRED.8", new_game([one_sprite])),
    ])
    .unwrap();
    assert_eq!(game.items().len(), 56 + 1);
}

#[test]
fn new_game_values_that_lead_nowhere_or_are_cut_are_reported_and_the_rest_applied() {
    let past_the_table = Patch {
        room: 1,
        offset: 0xD1,
        bytes: vec![0; 255],
    };
    let (stray, good) = (Patch::sprite_z(56, 0, 1), Patch::sprite_z(1, 0, 2));
    let mut values = new_game([stray, past_the_table, good, Patch::sprite_z(1, 1, 3)]);
    values.truncate(values.len() - 3);
    let game = install([("ALFRED.1", two_sprites()), ("ALFRED.8", values)]).unwrap();
    assert_eq!(depths(&game), [2, 7]);
    assert_warns(
        &game.warnings(),
        &["room number at 0x0 is 56", "runs past the end"],
    );
    assert_warns(
        game.load("room/1").unwrap().warnings(),
        &["ALFRED.8 writes at 0xd1"],
    );
}

#[test]
fn talk_takes_the_still_palette_of_its_room_and_the_hero_that_of_room_0() {
    let first = Room {
        palette: vec![[1, 2, 3]; 256],
        ..Room::default()
    };
    let rooms = [(0, first), (9, room_of([]))].into();
    let hero = Hero {
        upright: vec![vec![0; 51 * 102]],
        ..Hero::default()
    };
    let game = install([
        ("ALFRED.1", Rooms { rooms }.encode()),
        ("ALFRED.2", talk_file(9, [slot(1, &[252; 4])])),
        ("ALFRED.3", hero.encode()),
    ])
    .unwrap();
    let shown =
        |item, options: &Options| pixels(&at_tick(&game.load_with(item, options).unwrap(), 4))[0];
    assert_eq!(shown("talk/9/0", &Options::new()), color(252));
    assert_eq!(shown("hero/0", &Options::new()), [4, 8, 12, 255]);
    let chosen = Options::new().palette(file(vec![5; 768]));
    assert_eq!(shown("hero/0", &chosen), [20, 20, 20, 255]);
    assert_warns(
        game.load_with("room/9", &chosen).unwrap().warnings(),
        &["--palette does nothing"],
    );
}

#[test]
fn a_damaged_file_spoils_only_its_own_items() {
    let talk = || ("ALFRED.2", talk_file(1, [slot(1, &[1; 4])]));
    let game = install([("ALFRED.1", b"cut".to_vec()), talk()]).unwrap();
    assert_eq!(names(&game), ["talk/1/0"]);
    assert_warns(&game.warnings(), &["ALFRED.1: room directory"]);

    let game = install([("ALFRED.1", two_sprites()[..5824].to_vec()), talk()]).unwrap();
    assert_warns(
        game.load("talk/1/0").unwrap().warnings(),
        &["block 11 (palette)"],
    );

    let outcome = install([("ALFRED.1", vec![1]), ("ALFRED.2", vec![2])]);
    assert_fails(outcome, ErrorKind::Truncated, &["ALFRED.1"]);
}

#[test]
fn a_file_with_the_games_name_is_told_which_test_it_fails() {
    let cut_hero = Hero::default().encode()[..999].to_vec();
    for (name, phrase) in [
        ("ALFRED.1", "palette"),
        ("ALFRED.2", "headers"),
        ("alfred.3", "440,821"),
    ] {
        assert_fails(
            install([(name, cut_hero.clone())]),
            ErrorKind::Invalid,
            &[name, phrase],
        );
    }
}

#[test]
fn every_item_of_a_game_of_retail_size_loads_without_a_warning() {
    let game = Game::open(Input::files("pelrock", samples::whole_game(1, 1))).unwrap();
    assert!(game.items().len() > 2 * 56 + 28);
    for item in game.items() {
        assert_warns(game.load(item.name()).unwrap().warnings(), &[]);
    }
}
