//! Tests bare records and their placeholder.

use std::collections::HashSet;

use retrocel::{ErrorKind, Field, Game, Options, Player, SpriteRecord};
use retrocel_fixtures::alfred::Record;

use super::{documented_record, open, sequence};
use crate::probe::{assert_fails, assert_warns, file, names, pixels};

pub(super) fn record_in(game: &Game) -> SpriteRecord {
    let player = Player::new(&game.load("record").unwrap());
    player.actors().next().unwrap().record.unwrap()
}

#[test]
fn both_framings_give_the_same_record_and_the_short_one_lacks_its_last_fields() {
    let record = Record {
        once: true,
        pointer: 0xDEAD_BEEF,
        ..documented_record()
    };
    let long = open(record.encode_long_dump());
    assert_eq!(names(&long), ["record"]);
    assert_eq!(
        (long.title(), &*long.edition()),
        ("Alfred Pelrock", "sprite record")
    );
    assert_eq!(record_in(&open(record.encode_x_first())), record_in(&long));
    let short = record_in(&open(record.encode_short_dump()));
    let fields = [
        Field::X,
        Field::Y,
        Field::Z,
        Field::Loops(0),
        Field::Delay(1),
        Field::Once,
    ];
    let values = |record: SpriteRecord| fields.map(|field| record.get(field).unwrap());
    assert_eq!(values(record_in(&long)), [72, 252, 5, 15, 3, 1]);
    assert_eq!(values(short), [72, 252, 5, 15, 3, 0]);
    assert_fails(long.load("room/0"), ErrorKind::NotFound, &["record"]);
}

#[test]
fn the_documented_framing_wins_where_both_fit() {
    let mut bytes = documented_record().encode_short_dump();
    bytes[4..8].copy_from_slice(&[2, 3, 6, 0]);
    assert_eq!(record_in(&open(bytes)).get(Field::X), Some(72));
}

#[test]
fn a_file_of_a_records_length_is_told_why_it_is_not_one() {
    let x_first_but_long = [documented_record().encode_x_first(), vec![0; 6]].concat();
    for bytes in [vec![0; 44], x_first_but_long] {
        assert_fails(
            Game::open(file(bytes)),
            ErrorKind::Unrecognized,
            &["stride at 0x10"],
        );
    }
    let crowded = Record {
        sequence_count: Some(5),
        ..documented_record()
    };
    let outcome = Game::open(file(crowded.encode_long_dump()));
    assert_fails(
        outcome,
        ErrorKind::Invalid,
        &["sequence count at 0x12 is 5"],
    );
}

#[test]
fn the_placeholder_fills_the_rectangle_and_differs_for_every_frame() {
    let asset = open(documented_record().encode_long_dump())
        .load("record")
        .unwrap();
    let mut player = Player::new(&asset);
    let mut seen = HashSet::new();
    for frame in 0..14 {
        player.show_frame(frame).unwrap();
        let picture = pixels(&player);
        assert_eq!(
            picture.iter().filter(|pixel| pixel[3] == 255).count(),
            73 * 132
        );
        assert!(seen.insert(picture), "frame {frame}");
    }
}

#[test]
fn the_placeholder_stays_inside_a_sprite_of_any_size() {
    for (width, height) in [(1, 1), (1, 255), (255, 1), (13, 7), (14, 7), (255, 255)] {
        let record = Record {
            width,
            height,
            sequences: vec![sequence(255, 1, 0), sequence(0, 1, 1)],
            ..Record::default()
        };
        let asset = open(record.encode_long_dump()).load("record").unwrap();
        let whole = retrocel::Rect::new(0, 0, width.into(), height.into());
        assert!(asset.frames().iter().all(|frame| frame.bounds() == whole));
        assert_eq!(asset.animations()[0].duration().0, 255 * 256);
    }
}

#[test]
fn a_palette_for_a_record_is_reported_as_unused() {
    let options = Options::new().palette(file(vec![0; 768]));
    let game = Game::open_with(file(documented_record().encode_long_dump()), options).unwrap();
    assert_warns(
        game.load("record").unwrap().warnings(),
        &["--palette does nothing"],
    );
}
