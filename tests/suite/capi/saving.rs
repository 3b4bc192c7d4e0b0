//! Tests saving a player as bytes, and restoring it.

use std::time::Duration;

use RetrocelStatus::{Argument, Invalid, Unrecognized};

use super::*;

fn restore(item: &CStr, bytes: &[u8]) -> Result<Box<RetrocelPlayer>, RetrocelStatus> {
    let asset = load(&demo(), item, None).unwrap();
    let (start, length) = (bytes.as_ptr().cast(), bytes.len());
    // SAFETY: `bytes` has this length.
    attempt(|out| unsafe { retrocel_player_from_bytes(Some(&asset), start, length, out) })
        .map(Option::unwrap)
}

#[test]
fn a_player_saved_in_rust_goes_on_in_c() {
    for item in EVERY_KIND {
        let (_, mut twin) = twins(item);
        twin.elapse(Duration::from_millis(1234));
        let mut player = restore(item, &twin.to_bytes()).unwrap();
        ok(retrocel_player_elapse(Some(&mut player), 777_000_000, None));
        twin.elapse(Duration::from_millis(777));
        assert_eq!(bytes_of(&player), twin.to_bytes(), "{item:?}");
    }
}

#[test]
fn a_short_buffer_is_left_alone_and_so_is_the_rest_of_a_long_one() {
    let (player, twin) = twins(KNIGHT);
    let saved = twin.to_bytes();
    let write = |length| {
        let mut bytes = vec![9_u8; length];
        let start = bytes.as_mut_ptr().cast();
        // SAFETY: `bytes` has this length.
        let written =
            attempt(|out| unsafe { retrocel_player_to_bytes(Some(&player), start, length, out) });
        (written, bytes)
    };
    let length = saved.len();
    assert_eq!(write(length - 1), (Err(Argument), vec![9; length - 1]));
    assert!(message().contains(&format!("a saved player of {length}")));
    assert_eq!(write(length + 1), (Ok(length), [saved, vec![9]].concat()));
}

#[test]
fn bytes_that_are_damaged_or_of_another_item_are_refused() {
    let saved = bytes_of(&twins(KNIGHT).0);
    assert_eq!(restore(GOLEM, &saved).err(), Some(Argument));
    assert_eq!(
        restore(KNIGHT, &saved[..saved.len() - 1]).err(),
        Some(Invalid)
    );
    assert_eq!(restore(KNIGHT, &[]).err(), Some(Unrecognized));
}
