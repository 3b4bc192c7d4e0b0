//! Tests what listings call sprites.

use retrocel::{Game, Weapon};
use retrocel_fixtures::disgaea::{Character, StartDat};

use super::{archive, assert_warns, dot, open};

fn start(ids: &[u16], characters: &[(u16, &[u8])]) -> StartDat {
    let mut start = StartDat::default();
    start.sprites.members = ids.iter().map(|&id| (id, dot(1))).collect();
    start
        .characters
        .rows
        .extend(characters.iter().map(|&(sprite, name)| Character {
            name: name.into(),
            title: b"Title".into(),
            sprite,
            ..Character::default()
        }));
    start
}

fn labels(game: &Game) -> Vec<&str> {
    game.items().iter().map(|item| item.label()).collect()
}

#[test]
fn a_sprite_takes_the_name_of_the_first_character_to_use_it() {
    let start = start(
        &[1, 2, 77],
        &[(1, b""), (1, b"First"), (1, b"Second"), (77, &[b'x'; 33])],
    );
    let game = open(start.encode()).unwrap();
    assert_eq!(labels(&game), ["First", "Etna", &"x".repeat(33)]);
}

#[test]
fn names_are_shift_jis_with_full_width_letters_narrowed() {
    let wide = b"\x82\x60\x82\x82\x81\x40\x82\x52\x81\x7C\x83\x41\x81\x40\0junk";
    let game = open(start(&[1, 2], &[(1, wide), (2, b"a\x1b[2J")]).encode()).unwrap();
    assert_eq!(labels(&game), ["Ab 3-ア", "a\u{FFFD}[2J"]);
}

#[test]
fn a_damaged_character_table_costs_only_its_names() {
    for table in [vec![9, 0, 0, 0, 9, 0, 0, 0], vec![0xFF; 8], vec![]] {
        let mut start = start(&[1], &[]);
        start.replaced_members.insert(44, table);
        let game = open(start.encode()).unwrap();
        assert_eq!(labels(&game), ["Laharl"]);
        assert_warns(game.skipped(), "file.dat/member 44: character");
    }
}

#[test]
fn without_a_table_the_id_tells_what_a_sprite_is() {
    let cases = [
        (2210, "Prinny", false),
        (3500, "Pleinair", false),
        (5001, "Cutscene: system", false),
        (5103, "Cutscene: Laharl", false),
        (5200, "Cutscene: Etna", false),
        (5399, "Cutscene: Flonne", false),
        (5701, "Cutscene: Prinnies", false),
        (9101, "Weapon: fist, shape 0", true),
        (9720, "Weapon: staff, shape 19", true),
        (9901, "Weapon: type 9, shape 0", true),
        (9001, "", false),
        (9200, "", false),
        (9221, "", false),
        (10_001, "", false),
    ];
    let game = open(archive(&cases.map(|(id, ..)| (id, dot(1)))).encode()).unwrap();
    assert_eq!(labels(&game), cases.map(|(_, label, _)| label));
    for (item, (id, _, is_weapon)) in game.items().iter().zip(cases) {
        assert_eq!(item.weapon(), is_weapon.then_some(Weapon::new(id, 0)));
    }
}
