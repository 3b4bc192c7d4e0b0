//! Tests the queue of animations, and playing backwards.

use retrocel::Repeat;

use super::*;

const LOOP: u32 = RetrocelRepeat::Loop as u32;
const ONCE: u32 = RetrocelRepeat::Once as u32;

fn queued(player: &RetrocelPlayer) -> Vec<(u32, u32)> {
    let entries = all(|index, out| retrocel_player_queued(Some(player), index, out));
    Vec::from_iter(entries.iter().map(|it| (it.animation, it.repeat as u32)))
}

#[test]
fn a_chain_gives_the_events_of_rust_in_either_direction_and_at_any_step() {
    for (reversed, step) in [(false, 5), (false, 1000), (true, 5), (true, 1000)] {
        let (mut player, mut twin) = twins(KNIGHT);
        ok(retrocel_player_set_reversed(
            Some(&mut player),
            i32::from(reversed) * 2,
        ));
        twin.set_reversed(reversed);
        assert_eq!(
            get(|out| retrocel_player_is_reversed(Some(&player), out)),
            reversed
        );
        for (animation, code, repeat) in [(3, ONCE, Repeat::Once), (1, LOOP, Repeat::Loop)] {
            ok(retrocel_player_queue(Some(&mut player), animation, code));
            twin.queue(animation, repeat).unwrap();
        }

        let mut events = get(|out| retrocel_events_new(out)).unwrap();
        let mut expected = Vec::<RetrocelEvent>::new();
        for _ in 0..1000 / step {
            ok(retrocel_player_advance(
                Some(&mut player),
                step,
                Some(&mut events),
            ));
            twin.advance_with(step, |event| expected.push(event.into()));
        }

        let found = all(|_, out| retrocel_events_next(Some(&mut events), out));
        assert_eq!(found, expected);
        let starts = found
            .iter()
            .filter(|it| it.kind == RetrocelEventKind::Started);
        assert_eq!(Vec::from_iter(starts.map(|it| it.value)), [3, 1]);
        assert_eq!(bytes_of(&player), twin.to_bytes());
    }
}

#[test]
fn the_queue_lists_what_it_accepted_until_it_is_cleared() {
    let (mut player, _) = twins(KNIGHT);
    let mut queue = |animation, repeat| retrocel_player_queue(Some(&mut player), animation, repeat);
    ok(queue(3, ONCE));
    refused(queue(999, LOOP), RetrocelStatus::NotFound, "animation");
    refused(queue(1, 2), RetrocelStatus::Argument, "RetrocelRepeat");
    ok(queue(1, LOOP));
    assert_eq!(queued(&player), [(3, ONCE), (1, LOOP)]);
    ok(retrocel_player_clear_queue(Some(&mut player)));
    assert_eq!(queued(&player), []);
}
