use retrocel::{Game, MovementBits, Player, Repeat, Ticks};
use retrocel_fixtures::Rng;
use retrocel_fixtures::alfred::{Record, Sequence};

use super::{demo, picture, sprite, timeline};

fn state(player: &Player) -> impl PartialEq + std::fmt::Debug + use<> {
    (
        player.tick(),
        player.actors().collect::<Vec<_>>(),
        player.is_waiting(),
        player.has_ended(),
    )
}

/// Advances one tick at a time, and now and then asserts that a seek and a long advance reach the
/// same state.
fn assert_seek_equals_stepping(start: &Player, ticks: u64, rng: &mut Rng, what: &str) {
    let (mut stepped, mut sought, mut strode) = (start.clone(), start.clone(), start.clone());
    for tick in 1..=ticks {
        stepped.advance_with(1, |_| {});
        if rng.one_in(1 + tick as usize / 8) {
            sought.seek(rng.pick(&[0, tick * 3]));
            sought.seek(tick);
            strode.advance(tick - strode.tick().0);
            assert_eq!(state(&sought), state(&stepped), "{what}");
            assert_eq!(state(&strode), state(&stepped), "{what}");
        }
    }
}

#[test]
fn seeking_equals_stepping_for_any_timeline() {
    for seed in 0..1500 {
        let mut rng = Rng::new(seed);
        let steps: Vec<_> = (0..rng.below(7))
            .map(|_| {
                (
                    rng.pick(&[0, 0, 1, 2, 9]),
                    rng.pick(&[0, 0, 0, 1, 2, 3, 15]),
                )
            })
            .collect();
        let mut player = timeline(&steps);
        player.set_repeat(rng.pick(&[Repeat::Loop, Repeat::Once]));
        assert_seek_equals_stepping(&player, 120, &mut rng, &format!("{steps:?}"));
    }
}

/// Generates a record. Half of the sprites pace to and fro, so that they stay on the screen for
/// many laps.
fn random_record(rng: &mut Rng) -> Record {
    let mut sequences: Vec<_> = (0..=rng.below(4))
        .map(|_| Sequence {
            frames: rng.pick(&[0, 1, 1, 2, 2, 3, 5]),
            loops: rng.pick(&[0, 1, 1, 1, 2, 3, 255]),
            delay: rng.pick(&[0, 1, 1, 1, 2, 2, 3]),
            movement: rng.next_u64() as u16
                & rng.pick(&[0, 0x8000, 0x7C00, 0x001F, 0x0339, 0xFFFF]),
        })
        .collect();
    if rng.one_in(2) {
        let there = Sequence {
            frames: 2,
            loops: rng.range(1..=3),
            delay: 1,
            ..sequences[0]
        };
        let back = Sequence {
            movement: there.movement ^ rng.pick(&[0x0108, 0x2108, 0x0508, 0x0109]),
            ..there
        };
        sequences = vec![there, back];
    }
    let mut record = Record {
        x: rng.range(-30..=650),
        y: rng.range(-40..=410),
        z: rng.range(0..=255),
        sequences,
        ..Record::default()
    };
    if rng.one_in(4) {
        (record.sequence, record.frame) = (rng.range(0..=4), rng.pick(&[0, 1, 250]));
        (record.tick_counter, record.pass_counter) =
            (rng.pick(&[0, 1, 250]), rng.pick(&[0, 1, 250]));
    }
    Record {
        once: rng.one_in(10),
        ..record
    }
}

#[test]
fn seeking_equals_stepping_for_any_moving_sprite() {
    let mut still_running = 0;
    for seed in 0..600 {
        let mut rng = Rng::new(seed);
        let record = random_record(&mut rng);
        let mut player = sprite(record.clone());
        player.set_repeat(rng.pick(&[Repeat::Loop, Repeat::Loop, Repeat::Once]));
        player.set_movement_bits(rng.pick(&[MovementBits::Game, MovementBits::Documented]));
        assert_seek_equals_stepping(&player, 7000, &mut rng, &format!("{record:?}"));
        player.seek(u64::MAX);
        still_running += u32::from(!player.has_ended());
    }
    assert!(
        still_running > 100,
        "only {still_running} sprites ran long enough to repeat"
    );
}

#[test]
fn seeking_shows_the_picture_that_stepping_does_for_every_kind_of_item() {
    for item in Game::demo().items() {
        let (mut stepped, mut sought) = (demo(item.name()), demo(item.name()));
        stepped.advance_with(777, |_| {});
        sought.seek(777);
        assert!(
            picture(&sought) == picture(&stepped) && sought.hitboxes().eq(stepped.hitboxes()),
            "{}",
            item.name()
        );
    }
}

#[test]
fn a_trillion_ticks_on_is_the_same_place_in_the_loop() {
    const FAR: u64 = 1_000_000_000_000;
    for item in [
        "castlevania/knight",
        "castlevania/golem",
        "disgaea/fighter",
        "alfred/walker",
        "sc2k/harbour",
        "sc2k/fire",
    ] {
        let (mut far, mut near) = (demo(item), demo(item));
        far.seek(FAR + 5);
        near.advance_with((FAR + 5) % near.loop_ticks().0, |_| {});
        assert!(picture(&far) == picture(&near), "{item}");
    }
}

#[test]
fn time_stops_at_the_last_tick_and_does_not_overflow() {
    let mut player = demo("alfred/room");
    player.elapse(std::time::Duration::MAX);
    player.advance_with(5, |event| panic!("{event:?} came after the end of time"));
    assert_eq!(player.tick(), Ticks(u64::MAX));
}

#[test]
fn a_step_and_its_progress_lead_back_to_the_same_tick() {
    let mut player = timeline(&[(3, 0), (0, 0), (7, 0), (1, super::WAIT), (9, 0)]);
    let mut other = player.clone();
    for tick in 0..11 {
        player.seek(tick);
        other.seek_step(player.actors().next().unwrap().step, player.step_progress());
        assert_eq!(other.tick(), Ticks(tick));
    }
    for (step, progress, tick) in [(4, 0.0, 10), (2, 1.0, 9), (2, f64::NAN, 3), (2, -1.0, 3)] {
        player.seek_step(step, progress);
        assert_eq!(player.tick(), Ticks(tick));
    }
}
