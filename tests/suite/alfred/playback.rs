//! Tests counting, moving and editing against a second, simple implementation of the game's update.

use retrocel::glam::IVec3;
use retrocel::{Edit, ErrorKind, MovementBits, Player, Rect};
use retrocel_fixtures::Rng;
use retrocel_fixtures::alfred::{Record, Sequence, movement};

use super::{color, documented_record, open, room_of, rooms_file, sequence, square};
use crate::probe::{CLEAR, assert_fails, pixels, pixels_in};

fn player_of(record: &Record) -> Player {
    Player::new(&open(record.encode_long_dump()).load("record").unwrap())
}

fn edit(text: &str) -> Edit {
    text.parse().unwrap()
}

/// Returns the first actor's sequence, frame, position and visibility.
fn state(player: &Player) -> (u32, u32, IVec3, bool) {
    let actor = player.actors().next().unwrap();
    (
        actor.animation.0,
        actor.step.0,
        actor.position,
        actor.visible,
    )
}

/// Adds one to `counter`, and resets it to 0 if it reaches `limit`. Returns whether it did.
fn meets(counter: &mut u8, limit: u8) -> bool {
    *counter = counter.wrapping_add(1);
    let met = *counter == limit;
    *counter *= u8::from(!met);
    met
}

fn update(record: &mut Record) {
    let current = record.sequences.get(usize::from(record.sequence));
    let Some(&now) = current.filter(|_| record.z != 255) else {
        return;
    };
    let step = |shift: u16| match (now.movement >> shift & 0x18, now.movement >> shift & 7) {
        (0x18, amount) => amount as i16,
        (0x10, amount) => -(amount as i16),
        _ => 0,
    };
    record.x = record.x.wrapping_add(step(0));
    record.y = record.y.wrapping_add(step(5));
    record.z = record.z.wrapping_add(step(10) as u8);
    let (x, y) = (i32::from(record.x), i32::from(record.y));
    let (right, bottom) = (x + i32::from(record.width), y + i32::from(record.height));
    if now.movement != 0 && (x > 639 || y > 399 || right < 1 || bottom < 1) {
        record.z = 255;
    }
    if meets(&mut record.tick_counter, now.delay) && meets(&mut record.frame, now.frames) {
        if record.once {
            record.z = 255;
        }
        if now.loops != 255 && meets(&mut record.pass_counter, now.loops) {
            record.sequence = (record.sequence + 1) % record.sequences.len() as u8;
        }
    }
}

fn odd_record(rng: &mut Rng) -> Record {
    let small = |rng: &mut Rng| rng.pick(&[0, 1, 1, 1, 2, 2, 3, 3, 5, 255]);
    let rarely = |rng: &mut Rng| u8::from(rng.one_in(8)) * rng.range(0..=5_u8);
    Record {
        x: rng.range(-40..=660),
        y: rng.range(-40..=420),
        z: rng.range(0..=255),
        width: rng.range(1..=30),
        height: rng.range(1..=30),
        sequences: rng.several(0..=4, |rng| Sequence {
            movement: rng.range(0..=u16::MAX) & rng.pick(&[0, 0x8000, 0x7C00, 0x0339, 0xFFFF]),
            ..sequence(small(rng), small(rng), small(rng))
        }),
        sequence: rarely(rng),
        frame: rarely(rng),
        tick_counter: rarely(rng),
        pass_counter: rarely(rng),
        once: rng.one_in(8),
        ..Record::default()
    }
}

#[test]
fn stepping_and_seeking_follow_the_games_update_for_any_record() {
    for seed in 0..300 {
        let mut record = odd_record(&mut Rng::new(seed));
        let mut stepped = player_of(&record);
        let mut sought = stepped.clone();
        for tick in 0..1500_u64 {
            let position = IVec3::new(record.x.into(), record.y.into(), record.z.into());
            let expected = (
                record.sequence.into(),
                record.frame.into(),
                position,
                record.z != 255,
            );
            assert_eq!(state(&stepped), expected, "seed {seed}, tick {tick}");
            if tick % 97 == 0 {
                sought.seek(tick);
                assert_eq!(state(&sought), expected, "seed {seed}, seek to {tick}");
            }
            update(&mut record);
            stepped.advance(1);
        }
    }
}

#[test]
fn the_documented_record_is_back_at_its_start_on_tick_156() {
    let mut player = player_of(&documented_record());
    for (tick, expected) in [
        (2, (0, 1)),
        (89, (0, 2)),
        (90, (1, 0)),
        (155, (1, 10)),
        (156, (0, 0)),
    ] {
        player.seek(tick);
        assert_eq!(
            (state(&player).0, state(&player).1),
            expected,
            "tick {tick}"
        );
    }
    assert_eq!(player.loop_ticks().0, 156);
}

#[test]
fn choosing_a_sequence_clears_the_counters_and_play_goes_on_to_the_others() {
    let mut player = player_of(&Record {
        frame: 2,
        tick_counter: 1,
        pass_counter: 1,
        ..documented_record()
    });
    assert_eq!(state(&player).1, 2);
    player.play(1).unwrap();
    player.advance(65);
    assert_eq!((state(&player).0, state(&player).1), (1, 10));
    player.advance(1);
    assert_eq!(state(&player).0, 0);
    assert_fails(player.play(2), ErrorKind::NotFound, &["0 to 1"]);
}

#[test]
fn the_documented_reading_exchanges_bits_3_and_4() {
    let x_after = |word: &str, bits| {
        let mut player = player_of(&documented_record());
        player.edit(edit(&format!("movement.0={word}"))).unwrap();
        player.set_movement_bits(bits);
        player.advance(10);
        state(&player).2.x
    };
    let (game, documented) = (MovementBits::Game, MovementBits::Documented);
    assert_eq!(
        [x_after("0x8013", game), x_after("0x8013", documented)],
        [42, 72]
    );
    assert_eq!(
        [x_after("0x000B", game), x_after("0x000B", documented)],
        [72, 42]
    );
}

#[test]
fn a_lone_sprite_moves_from_the_origin_and_is_not_clipped_to_the_screen() {
    let mut sprite = square(5, 5, 0, &[7]);
    sprite.record.sequences[0].movement = movement(1, 0, 0);
    let game = open(rooms_file(1, room_of([sprite])));
    let mut player = Player::new(&game.load("room/1/sprite/0").unwrap());
    player.edit(edit("x=638")).unwrap();
    let row = |player: &Player| pixels_in(player, Rect::new(0, 0, 4, 1));
    player.advance(1);
    assert_eq!(row(&player), [CLEAR, color(7), color(7), CLEAR]);
    assert_eq!(player.natural_view(), Rect::new(1, 0, 2, 2));
    player.advance(1);
    assert_eq!(row(&player), [CLEAR; 4]);
}

#[test]
fn an_edit_wakes_one_sprite_of_a_room_and_shifts_nobodys_pixels() {
    let room = room_of([square(0, 0, 255, &[1, 2]), square(1, 0, 255, &[3])]);
    let mut player = Player::new(&open(rooms_file(1, room)).load("room/1").unwrap());
    player.edit(edit("sprite.0.frames.0=1")).unwrap();
    player.edit(edit("sprite.1.z=1")).unwrap();
    assert_eq!(pixels_in(&player, Rect::new(0, 0, 2, 1)), [0, 3].map(color));
    assert_fails(
        player.edit(edit("z=1")),
        ErrorKind::Argument,
        &["sprite.0.z=1"],
    );
    assert_fails(
        player.edit(edit("sprite.2.z=1")),
        ErrorKind::NotFound,
        &["0 to 1"],
    );
}

#[test]
fn a_frame_or_sequence_out_of_range_draws_nothing() {
    for change in ["frame=3", "sequence=2", "sequences=0", "frames.0=0"] {
        let mut player = player_of(&documented_record());
        player.edit(edit(change)).unwrap();
        assert_eq!(pixels(&player), vec![CLEAR; 73 * 132], "{change}");
    }
}
