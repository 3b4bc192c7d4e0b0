//! Tests players and their events against the same calls in Rust.

use std::time::Duration;

use retrocel::{Edit, Field, MovementBits, Repeat, Speed, TickRate};

use super::*;

const SPELL_ID: u32 = 1071;

fn queue() -> Box<RetrocelEvents> {
    get(|out| retrocel_events_new(out)).unwrap()
}

fn drain(events: &mut RetrocelEvents) -> Vec<RetrocelEvent> {
    all(|_, out| retrocel_events_next(Some(events), out))
}

fn info(player: &RetrocelPlayer) -> RetrocelPlayerInfo {
    get(|out| retrocel_player_info(Some(player), out))
}

#[track_caller]
fn assert_alike(player: &RetrocelPlayer, twin: &Player) {
    let expected = RetrocelPlayerInfo {
        tick: twin.tick().0,
        speed: twin.speed().factor(),
        x: twin.position().x,
        y: twin.position().y,
        variant: twin.variant().0,
        actor_count: twin.actors().len() as u32,
        mirrored: twin.is_mirrored(),
        waiting: twin.is_waiting(),
        ended: twin.has_ended(),
    };
    assert_eq!(info(player), expected);

    let player = Some(player);
    let actors = twin.actors().map(|actor| RetrocelActor {
        animation: actor.animation.0,
        step: actor.step.0,
        frame: actor.frame.map_or(-1, |frame| frame.0 as i32),
        position: actor.position.into(),
        origin: actor.origin.into(),
        visible: actor.visible,
    });
    let found = all(|index, out| retrocel_player_actor(player, index, out));
    assert_eq!(found, Vec::from_iter(actors));

    let hitboxes = twin.hitboxes().map(|hitbox| RetrocelHitbox {
        rect: hitbox.rect().into(),
        has_roles: twin.asset().has_skeleton(),
        deals_damage: hitbox.deals_damage().unwrap_or(false),
        takes_damage: hitbox.takes_damage().unwrap_or(false),
    });
    let found = all(|index, out| retrocel_player_hitbox(player, index, out));
    assert_eq!(found, Vec::from_iter(hitboxes));

    let joints = twin.joints().map(|joint| RetrocelJoint {
        x: joint.position.x,
        y: joint.position.y,
        parent: joint.parent.map_or(-1, |parent| parent as i32),
    });
    let found = all(|index, out| retrocel_player_joint(player, index, out));
    assert_eq!(found, Vec::from_iter(joints));

    let bounds = get(|out| retrocel_player_bounds(player, out));
    let RetrocelRect {
        x,
        y,
        width,
        height,
    } = get(|out| retrocel_player_natural_view(player, out));
    assert_eq!(bounds, twin.bounds().into());
    assert_eq!(
        retrocel::Rect::new(x, y, width, height),
        twin.natural_view()
    );
}

#[test]
fn every_setting_acts_as_in_rust() {
    for item in EVERY_KIND {
        let (mut player, mut twin) = twins(item);
        let last_variant = twin.asset().variant_count() - 1;
        let last_animation = twin.asset().animations().len().saturating_sub(1) as u32;
        ok(retrocel_player_play(Some(&mut player), last_animation));
        twin.play(last_animation).unwrap();
        ok(retrocel_player_set_position(Some(&mut player), -70, 12));
        twin.set_position([-70, 12]);
        ok(retrocel_player_set_mirrored(Some(&mut player), 256));
        twin.set_mirrored(true);
        ok(retrocel_player_set_variant(Some(&mut player), last_variant));
        twin.set_variant(last_variant).unwrap();
        ok(retrocel_player_set_speed(Some(&mut player), 1.5));
        twin.set_speed(Speed::new(1.5));
        ok(retrocel_player_set_rate(Some(&mut player), 100, 3));
        twin.set_rate(TickRate::new(100, 3).unwrap());
        ok(retrocel_player_elapse(Some(&mut player), 500_000_000, None));
        twin.elapse(Duration::from_millis(500));
        assert_eq!(info(&player).tick, 25);
        assert_alike(&player, &twin);

        ok(retrocel_player_seek(Some(&mut player), 1 << 40));
        twin.seek(1 << 40);
        assert_alike(&player, &twin);

        let once = RetrocelRepeat::Once as u32;
        ok(retrocel_player_set_repeat(Some(&mut player), once));
        twin.set_repeat(Repeat::Once);
        ok(retrocel_player_advance(Some(&mut player), 999, None));
        twin.advance(999);
        assert_alike(&player, &twin);

        ok(retrocel_player_show_frame(Some(&mut player), 0));
        twin.show_frame(0).unwrap();
        assert_alike(&player, &twin);
    }
}

#[test]
fn a_clone_keeps_its_state_when_the_player_goes_on_or_is_freed() {
    let (mut player, mut twin) = twins(ROOM);
    ok(retrocel_player_advance(Some(&mut player), 40, None));
    twin.advance(40);
    let saved = get(|out| retrocel_player_clone(Some(&player), out)).unwrap();
    ok(retrocel_player_advance(Some(&mut player), 40, None));
    retrocel_player_free(Some(player));
    assert_alike(&saved, &twin);
}

#[test]
fn events_wait_in_order_whatever_becomes_of_the_player() {
    for item in [KNIGHT, GOLEM, FIGHTER, ROOM, WALKER] {
        let ((mut player, mut twin), mut events) = (twins(item), queue());
        let mut expected = Vec::new();
        for ticks in [0, 1, 7, 1000] {
            ok(retrocel_player_advance(
                Some(&mut player),
                ticks,
                Some(&mut events),
            ));
            twin.advance_with(ticks, |event| expected.push(event.into()));
            let nanos = ticks * 3_000_001;
            ok(retrocel_player_elapse(
                Some(&mut player),
                nanos,
                Some(&mut events),
            ));
            twin.elapse_with(Duration::from_nanos(nanos), |it| expected.push(it.into()));
        }
        ok(retrocel_player_seek(Some(&mut player), 3));
        retrocel_player_free(Some(player));
        assert!(!expected.is_empty());
        assert_eq!(drain(&mut events), expected);
        retrocel_events_free(Some(events));
    }
}

#[test]
fn the_longest_step_returns_and_its_events_can_be_read() {
    let ((mut looping, _), mut events) = (twins(KNIGHT), queue());
    ok(retrocel_player_advance(
        Some(&mut looping),
        u64::MAX,
        Some(&mut events),
    ));
    let first = get(|out| retrocel_events_next(Some(&mut events), out));
    assert_eq!(
        (first.kind, first.value),
        (RetrocelEventKind::FrameChanged, 1)
    );

    let ((mut ending, _), mut events) = (twins(KNIGHT), queue());
    let once = RetrocelRepeat::Once as u32;
    ok(retrocel_player_set_repeat(Some(&mut ending), once));
    ok(retrocel_player_advance(
        Some(&mut ending),
        u64::MAX,
        Some(&mut events),
    ));
    let last = drain(&mut events).pop().unwrap();
    assert_eq!(last.kind, RetrocelEventKind::Ended);
}

#[test]
fn a_waiting_loop_goes_round_until_it_is_released() {
    let asset = load(&demo(), FIGHTER, None).unwrap();
    let spell = get(|out| retrocel_asset_find_animation(Some(&asset), SPELL_ID, out));
    let (mut player, mut events) = (player_of(&asset), queue());
    ok(retrocel_player_play(Some(&mut player), spell));
    ok(retrocel_player_advance(
        Some(&mut player),
        500,
        Some(&mut events),
    ));
    let waits = |event: &RetrocelEvent| event.kind == RetrocelEventKind::Waiting;
    assert!(drain(&mut events).iter().any(waits) && info(&player).waiting);

    let mut unheard = get(|out| retrocel_player_clone(Some(&player), out)).unwrap();
    ok(retrocel_player_release(Some(&mut unheard), None));
    ok(retrocel_player_release(
        Some(&mut player),
        Some(&mut events),
    ));
    assert!(!info(&player).waiting && !info(&unheard).waiting);
    let shown = drain(&mut events).pop().unwrap();
    assert_eq!(
        (shown.kind, shown.tick),
        (RetrocelEventKind::FrameChanged, 500)
    );
}

#[test]
fn a_sprites_fields_are_read_and_written_by_name() {
    let (mut player, mut twin) = twins(ROOM);
    let field = c"movement.0".as_ptr();
    // SAFETY: `field` is a C string.
    ok(unsafe { retrocel_player_set_field(Some(&mut player), 1, field, 0x0013) });
    twin.edit(Edit::new(Field::Movement(0), 0x0013).of(1))
        .unwrap();
    // SAFETY: `field` is a C string.
    let word = get(|out| unsafe { retrocel_player_field(Some(&player), 1, field, out) });
    assert_eq!(word, 0x0013);

    for (code, bits) in [
        (RetrocelMovementBits::Documented, MovementBits::Documented),
        (RetrocelMovementBits::Game, MovementBits::Game),
    ] {
        ok(retrocel_player_set_movement_bits(
            Some(&mut player),
            code as u32,
        ));
        twin.set_movement_bits(bits);
        ok(retrocel_player_advance(Some(&mut player), 5, None));
        twin.advance(5);
        assert_alike(&player, &twin);
    }
}
