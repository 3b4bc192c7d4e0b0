use retrocel::EventKind::{self, Ended, FrameChanged, Hidden, Looped, SequenceChanged, Waiting};
use retrocel::{AnimationIndex, Player, Repeat, StepIndex};
use retrocel_fixtures::alfred::{Record, Sequence};

use super::{LOOP_END, LOOP_START, WAIT, demo, sprite, timeline};

fn events(player: &mut Player, ticks: u64) -> Vec<(u64, EventKind)> {
    let mut events = Vec::new();
    player.advance_with(ticks, |event| events.push((event.tick.0, event.kind)));
    events
}

fn step(index: u32) -> EventKind {
    FrameChanged(StepIndex(index))
}

#[test]
fn a_lead_in_plays_once_and_its_loop_reports_each_pass() {
    let mut player = timeline(&[(2, 0), (3, LOOP_START), (1, 0), (0, LOOP_END)]);
    let expected = [
        (2, step(1)),
        (5, step(2)),
        (6, Looped),
        (6, step(1)),
        (9, step(2)),
        (10, Looped),
        (10, step(1)),
    ];
    assert_eq!(events(&mut player, 10), expected);
}

#[test]
fn played_once_an_animation_ends_and_holds_its_last_step() {
    let mut player = timeline(&[(2, 0), (3, 0), (0, LOOP_END)]);
    player.set_repeat(Repeat::Once);
    assert_eq!(events(&mut player, u64::MAX), [(2, step(1)), (5, Ended)]);
    assert!(player.has_ended() && player.actors().all(|actor| actor.step == StepIndex(1)));
}

#[test]
fn a_waiting_loop_goes_round_until_released_and_then_goes_on_at_once() {
    let mut player = timeline(&[
        (1, 0),
        (2, LOOP_START),
        (0, WAIT),
        (4, LOOP_START),
        (0, LOOP_END),
    ]);
    player.release();
    assert_eq!(
        events(&mut player, 6),
        [(1, step(1)), (3, Waiting), (5, Waiting)]
    );
    let mut released = Vec::new();
    player.release_with(|event| released.push((event.tick.0, event.kind)));
    assert_eq!(released, [(6, step(3))]);
    assert_eq!(events(&mut player, 4), [(10, Looped)]);
    assert!(!player.is_waiting());
}

#[test]
fn a_loop_with_no_delay_stops_on_the_last_picture_shown() {
    assert_eq!(
        events(
            &mut timeline(&[(2, 0), (0, LOOP_START), (0, LOOP_END)]),
            u64::MAX
        ),
        [(2, Ended)]
    );
    assert_eq!(
        events(&mut timeline(&[(0, 0), (0, LOOP_END)]), u64::MAX),
        []
    );
    assert_eq!(events(&mut timeline(&[]), u64::MAX), []);
}

#[test]
fn a_sprite_reports_its_passes_its_sequences_and_leaving_the_screen() {
    let rest = Sequence {
        frames: 1,
        loops: 2,
        delay: 2,
        movement: 0,
    };
    let run_right = Sequence {
        frames: 2,
        loops: 255,
        delay: 2,
        movement: 0x001F,
    };
    let mut player = sprite(Record {
        x: 620,
        sequences: vec![rest, run_right],
        ..Record::default()
    });
    let expected = [
        (2, Looped),
        (4, SequenceChanged(AnimationIndex(1))),
        (4, step(0)),
        (6, step(1)),
        (7, Hidden),
    ];
    assert_eq!(events(&mut player, u64::MAX), expected);
}

#[test]
fn a_long_step_loses_no_event_and_keeps_them_in_order() {
    for item in [
        "castlevania/knight",
        "castlevania/golem",
        "disgaea/fighter",
        "alfred/room",
    ] {
        let (mut at_once, mut by_ticks) = (Vec::new(), Vec::new());
        let mut player = demo(item);
        let ticks = player
            .clone()
            .elapse_with(std::time::Duration::from_secs(40), |event| {
                at_once.push(event)
            });
        (0..ticks.0).for_each(|_| player.advance_with(1, |event| by_ticks.push(event)));
        assert!(
            at_once.len() > 20 && at_once.is_sorted_by_key(|event| (event.tick, event.actor)),
            "{item}"
        );
        assert_eq!(at_once, by_ticks, "{item}");
    }
}
