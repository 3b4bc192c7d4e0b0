//! Tests time, events and hitboxes.

use std::sync::mpsc;
use std::time::Duration;

use bevy::prelude::*;
use retrocel_bevy::retrocel::{EventKind, Game, Repeat, Ticks};
use retrocel_bevy::{RetrocelEvent, RetrocelSprite};

use crate::command::trace;
use crate::harness::Harness;

#[test]
fn it_follows_the_virtual_clock() {
    let mut harness = Harness::headless();
    let fighter = harness.spawn_demo("disgaea/fighter");
    harness.player_mut(fighter).play(2).unwrap();
    let mut tick_after_a_second = |change: fn(&mut Time<Virtual>)| {
        change(&mut harness.world().resource_mut());
        harness.elapse(Duration::from_secs(1));
        harness.player(fighter).tick()
    };
    assert_eq!(tick_after_a_second(|_| {}), Ticks(60));
    assert_eq!(tick_after_a_second(|time| time.pause()), Ticks(60));
    assert_eq!(tick_after_a_second(|time| time.unpause()), Ticks(120));
    assert_eq!(
        tick_after_a_second(|it| it.set_relative_speed(0.5)),
        Ticks(150)
    );
}

#[test]
fn readers_and_observers_hear_of_each_step_that_the_trace_shows() {
    let mut harness = Harness::headless();
    let [knight, other] = [0; 2].map(|_| harness.spawn_demo("castlevania/knight"));
    harness.player_mut(knight).play(2).unwrap();
    let ((read, reader), (observed, observer)) = (mpsc::channel(), mpsc::channel());
    let read = move |mut events: MessageReader<RetrocelEvent>| {
        events.read().for_each(|event| read.send(*event).unwrap());
    };
    harness.app.add_systems(Update, read);
    let observe = move |event: On<RetrocelEvent>| observed.send(*event).unwrap();
    harness.world().entity_mut(knight).observe(observe);
    // Each of these frames takes several ticks.
    harness.elapse(harness.player(knight).rate().time_of(200));

    let (own, others): (Vec<_>, Vec<_>) = reader.try_iter().partition(|it| it.entity == knight);
    assert!(others.iter().all(|it| it.entity == other) && !others.is_empty());
    assert_eq!(own, Vec::from_iter(observer.try_iter()));
    assert!(own.iter().any(|it| it.kind == EventKind::Looped));
    let heard = Vec::from_iter(own.iter().filter_map(|event| match event.kind {
        EventKind::FrameChanged(step) => Some((event.tick.0, u64::from(step.0))),
        _ => None,
    }));
    let states = trace(200, &["--item", "castlevania/knight", "--anim", "2"]);
    let step_at = |tick: u64| states[tick as usize][0]["frame"].as_u64().unwrap();
    let changes = (1..=200).filter(|&tick| step_at(tick) != step_at(tick - 1));
    assert_eq!(heard, Vec::from_iter(changes.map(|it| (it, step_at(it)))));
}

#[test]
fn an_observer_may_despawn_a_sprite_that_has_ended() {
    let mut harness = Harness::headless();
    let knight = harness.spawn_demo("castlevania/knight");
    harness.player_mut(knight).set_repeat(Repeat::Once);
    harness.player_mut(knight).play(3).unwrap();
    let despawn = |event: On<RetrocelEvent>, mut commands: Commands| {
        if event.kind == EventKind::Ended {
            commands.entity(event.entity).despawn();
        }
    };
    harness.world().entity_mut(knight).observe(despawn);
    harness.elapse(Duration::from_secs(5));
    assert!(harness.world().get_entity(knight).is_err());
}

#[test]
fn hitboxes_follow_the_entity() {
    let mut harness = Harness::headless();
    let knight = harness.spawn_demo("castlevania/knight");
    harness.player_mut(knight).play(3).unwrap();
    harness.player_mut(knight).seek(24);
    let states = trace(24, &["--item", "castlevania/knight", "--anim", "3"]);
    let blade = states[24][0]["hitboxes"][1].clone();
    let [x, y, width, height]: [f32; 4] = serde_json::from_value(blade).unwrap();
    let sprite = harness.sprite(knight);
    let blade_at = |place: Transform| sprite.hitboxes(&place.into()).nth(1).unwrap();

    let flipped = Transform::from_xyz(100.0, 50.0, 7.0).with_scale(Vec3::new(-2.0, 2.0, 1.0));
    let corner = Vec2::new(100.0 - 2.0 * x, 50.0 - 2.0 * y);
    let expected = Rect::from_corners(corner, corner - 2.0 * Vec2::new(width, height));
    assert_eq!(blade_at(flipped).rect(), expected);

    let quarter_turn = Quat::from_rotation_z(std::f32::consts::FRAC_PI_2);
    let turned = blade_at(Transform::from_rotation(quarter_turn)).rect();
    assert!(turned.min.abs_diff_eq(Vec2::new(y, x), 1e-3), "{turned:?}");
    assert!(turned.size().abs_diff_eq(Vec2::new(height, width), 1e-3));

    let shifted = |x| blade_at(Transform::from_xyz(x, 0.0, 0.0));
    assert!(shifted(0.0).overlaps(&shifted(width - 1.0)));
    assert!(!shifted(0.0).overlaps(&shifted(width)));
}

#[test]
fn a_setup_runs_before_the_first_tick_and_may_fail() {
    let mut harness = Harness::headless();
    let sprite = RetrocelSprite::new(harness.add(Game::demo().load("castlevania/knight").unwrap()));
    let sprites = [3, 99].map(|it| sprite.clone().with_setup(move |player| player.play(it)));
    let [good, bad] = sprites.map(|sprite| harness.world().spawn(sprite).id());
    harness.step(Duration::from_millis(100));
    assert_eq!(harness.player(good).animation(), Some(3.into()));
    assert_eq!(harness.player(good).tick(), Ticks(0));
    harness.step(Duration::from_millis(100));
    assert_eq!(harness.player(bad).tick(), Ticks(5));
}
