//! Tests names, queues and playing backwards.

use retrocel::{AnimationIndex, ErrorKind, EventKind, Repeat};

use super::*;
use crate::probe::assert_fails;

#[test]
fn a_name_is_found_in_any_case_and_a_wrong_one_gets_the_nearest() {
    let asset = Game::demo().load("disgaea/fighter").unwrap();
    let name = asset.animations()[3].name();
    let found = asset.animation_named(&name.to_uppercase());
    assert_eq!(found, Some(AnimationIndex(3)));
    assert_eq!(asset.animation_named(""), None);
    let nearest = format!("try \"{name}\"");
    let misspelt = asset.require_animation(&format!("{name}x"));
    assert_fails(misspelt, ErrorKind::NotFound, &[&nearest]);
}

#[test]
fn a_queued_animation_starts_on_the_tick_at_which_the_last_would_end() {
    let mut player = demo("castlevania/knight");
    let length = |index: usize| player.asset().animations()[index].duration().0;
    let (attack, walk) = (length(3), length(2));
    player.play(3).unwrap();
    player.queue(2, Repeat::Loop).unwrap();
    player.queue(1, Repeat::Loop).unwrap();
    let mut starts = Vec::new();
    for tick in 1..=attack + walk + 2 {
        player.advance_with(1, |event| match event.kind {
            EventKind::Started(animation) => starts.push((tick, animation.0)),
            kind => assert!(matches!(kind, EventKind::FrameChanged(_)), "{kind:?}"),
        });
    }
    assert_eq!(starts, [(attack, 2), (attack + walk, 1)]);
    assert_eq!(player.tick().0, 2);
}

#[test]
fn backwards_shows_the_same_ticks_in_the_opposite_order() {
    let shown = |player: &Player| (player.tick(), Vec::from_iter(player.actors()));
    for (subject, mut player) in laws::subjects().into_iter().enumerate() {
        let mut past = Vec::new();
        for tick in 0..150 {
            if tick == 20 {
                player.release();
            }
            past.push(shown(&player));
            player.advance(1);
        }
        player.set_reversed(true);
        for expected in past.into_iter().rev() {
            player.advance(1);
            assert_eq!(shown(&player), expected, "subject {subject}");
        }
    }
}

#[test]
fn backwards_a_loop_wraps_and_a_single_play_ends() {
    let mut player = timeline(&[(2, 0), (3, 0)]);
    player.set_reversed(true);
    player.advance(1);
    assert_eq!(player.tick().0, 4);
    player.set_repeat(Repeat::Once);
    player.advance(4);
    assert!(!player.has_ended());
    player.advance(1);
    assert!(player.has_ended() && player.tick().0 == 0);
}

#[test]
fn backwards_an_animation_that_is_built_to_end_does_not_loop() {
    let mut art = retrocel::ArtBuilder::new(retrocel::TickRate::new(60, 1).unwrap());
    let frame = art.add_rgba_frame([1, 1], &[255; 4], [0, 0], &[]).unwrap();
    art.add_animation("", &[(frame, retrocel::Ticks(3)); 2], 2)
        .unwrap();
    let (mut player, mut last) = (Player::new(&art.finish().unwrap()), None);
    player.set_reversed(true);
    player.play(0).unwrap();
    player.advance_with(20, |event| last = Some(event.kind));
    assert_eq!((last, player.has_ended()), (Some(EventKind::Ended), true));
}
