//! Tests edits that are written back for the game.

use retrocel::{Edit, ErrorKind, Field, FilePatch, Input, Player, Result};
use retrocel_fixtures::Rng;
use retrocel_fixtures::alfred::{NewGame, Patch, samples};

use super::*;
use crate::probe::{assert_fails, assert_warns};

fn patch(game: &Game, item: &str, edits: &str) -> Result<FilePatch> {
    game.patch(
        item,
        &Vec::from_iter(edits.split_whitespace().map(|it| it.parse().unwrap())),
    )
}

fn two_sprites() -> Vec<u8> {
    rooms_file(
        2,
        room_of([square(0, 0, 9, &[1, 2]), square(5, 5, 255, &[3])]),
    )
}

#[test]
fn the_patched_file_holds_what_the_edits_gave() {
    let mut written = 0;
    for seed in 0..200 {
        let rng = &mut Rng::new(seed);
        let game = open(rooms_file(2, samples::room(rng)));
        let edits = rng.several(1..=3, |rng| {
            let n = rng.range(0..=3);
            let fields = [
                Field::X,
                Field::Y,
                Field::Z,
                Field::Once,
                Field::Loops(n),
                Field::Delay(n),
                Field::Movement(n),
                Field::Frames(n),
                Field::Sequence,
                Field::Sequences,
                Field::Frame,
            ];
            let field = fields[usize::from(rng.range(0..=10_u8))];
            let value = if rng.one_in(2) {
                rng.range(field.range())
            } else {
                rng.range(0..=2)
            };
            Edit::new(field, value).of(rng.range(0..=1_u32))
        });
        let Ok(patch) = game.patch("room/2", &edits) else {
            continue;
        };
        let mut edited = Player::new(&game.load("room/2").unwrap());
        edits.iter().for_each(|&edit| edited.edit(edit).unwrap());
        let reopened = Player::new(&open(patch.to_file().unwrap()).load("room/2").unwrap());
        assert!(reopened.actors().eq(edited.actors()), "seed {seed}");
        written += patch.changes().len();
    }
    assert!(written > 150);
}

#[test]
fn what_the_game_would_garble_or_undo_is_refused() {
    let new_game = NewGame {
        patches: vec![Patch::sprite_z(2, 0, 10)],
    }
    .encode();
    let game = Game::open(Input::files(
        "game",
        [("ALFRED.1", two_sprites()), ("ALFRED.8", new_game)],
    ))
    .unwrap();
    for (edits, words) in [
        ("frames.0=3", "garble"),
        ("sequences=2", "0 frames"),
        ("frame=2", "out of range"),
        ("sequence=1", "out of range"),
        ("z=1", "0x5 of ALFRED.8"),
    ] {
        assert_fails(
            patch(&game, "room/2/sprite/0", edits),
            ErrorKind::Argument,
            &[words],
        );
    }
    let split = patch(
        &game,
        "room/2/sprite/0",
        "sequences=2 frames.0=1 frames.1=1",
    )
    .unwrap();
    assert_eq!(split.changes().len(), 3);
    assert_fails(
        patch(&game, "room/2", "x=1"),
        ErrorKind::Argument,
        &["say which"],
    );
    assert_fails(
        patch(&Game::demo(), "sc2k/fire", "x=1"),
        ErrorKind::Unsupported,
        &["Alfred Pelrock"],
    );
}

#[test]
fn an_edit_that_may_not_show_gets_a_warning() {
    let game = open(two_sprites());
    for (edits, words) in [
        ("sprite.0.x=7 sprite.0.x=0", "nothing changes"),
        ("sprite.0.z=1", "ALFRED.8"),
        ("sprite.1.x=1", "depth 255"),
    ] {
        assert_warns(patch(&game, "room/2", edits).unwrap().warnings(), &[words]);
    }
}

#[test]
fn no_ips_record_starts_at_the_offset_that_spells_its_end_or_lies_past_its_reach() {
    let with_y_at = |offset: usize| {
        let (mut file, table) = (
            two_sprites(),
            room_of([square(0, 0, 9, &[1, 2])]).encode_table(),
        );
        let start = offset - 100;
        file.resize(start, 0);
        retrocel_fixtures::patch(&mut file, 2 * 104 + 80, &(start as u32).to_le_bytes());
        patch(&open([file, table].concat()), "room/2", "x=0x0102 y=3")
            .unwrap()
            .to_ips()
    };
    assert_eq!(
        with_y_at(0x45_4F46).unwrap(),
        b"PATCHEOD\0\x02\x02\x01EOE\0\x03\x01\x03\0EOF"
    );
    assert_fails(with_y_at(1 << 24), ErrorKind::Limit, &["16 MiB"]);
}
