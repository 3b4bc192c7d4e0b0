//! Tests of time, animations and edits.

use std::time::Duration;

use super::{demo_files, launch, launch_on, try_launch};
use crate::viewer::state::*;
use crate::{ActorIndex, Field, FrameIndex, Item, Mark, MovementBits, Weapon};

const HOUR: Duration = Duration::from_secs(3600);

#[test]
fn the_flags_set_up_the_first_picture() {
    let viewer =
        launch("--item disgaea/fighter --anim-id -1011 --variant 2 --tick 9 --paused --hitboxes");
    let (session, player) = (viewer.on_stage(), &viewer.on_stage().player);
    assert_eq!(session.animation().unwrap().id(), Some(1011));
    assert_eq!(
        (player.is_mirrored(), player.variant().0, session.tick()),
        (true, 2, 9)
    );
    assert!(viewer.stage.shows(Overlay::Hitboxes) && !viewer.is_playing());
}

#[test]
fn an_item_opens_on_its_featured_animation() {
    let viewer = launch("--item disgaea/fighter");
    let featured = viewer.on_stage().asset().featured_animation();
    assert!(featured.0 > 0 && viewer.on_stage().actor().unwrap().animation == featured);
}

#[test]
fn what_the_command_line_names_must_load() {
    for line in [
        "--item nothing",
        "no-such-file",
        "--anim 99",
        "--item alfred/walker --set sprite.7.z=1",
    ] {
        assert!(try_launch(line.split(' ')).is_err(), "{line}");
    }
}

#[test]
fn time_follows_the_speed_and_the_pause_and_a_stall_is_caught_up_exactly() {
    let mut viewer = launch("--item sc2k/fire");
    viewer.elapse(Duration::from_millis(50));
    assert_eq!(viewer.until_change(), Some(Duration::from_millis(150)));
    viewer.apply(Action::ScaleSpeed(99));
    viewer.elapse(HOUR * 100_000);
    let tick = 5 * 8 * 3600 * 100_000;
    assert_eq!(viewer.on_stage().tick(), tick);
    viewer.apply(Action::TogglePause);
    viewer.elapse(HOUR);
    assert_eq!(
        (viewer.on_stage().tick(), viewer.until_change()),
        (tick, None)
    );
}

#[test]
fn a_step_pauses_and_stops_at_tick_0() {
    let mut viewer = launch("");
    let ticks = [1, 1, -1, -1, -1].map(|by| viewer.act(Action::Go(Jump::Ticks(by))).tick());
    assert_eq!((ticks, viewer.is_playing()), ([1, 2, 1, 0, 0], false));
}

#[test]
fn frame_steps_visit_the_start_of_every_step_both_ways() {
    let mut viewer = launch("");
    let starts: Vec<_> = viewer
        .on_stage()
        .timeline()
        .blocks
        .iter()
        .map(|block| block.ticks.start)
        .collect();
    for &start in &starts[1..] {
        assert_eq!(
            viewer.act(Action::Go(Jump::Step { forwards: true })).tick(),
            start
        );
    }
    for &start in starts.iter().rev().skip(1) {
        assert_eq!(
            viewer
                .act(Action::Go(Jump::Step { forwards: false }))
                .tick(),
            start
        );
    }
}

#[test]
fn every_seen_place_of_every_timeline_can_be_scrubbed_to() {
    let (mut viewer, mut waits) = (launch("--paused"), 0);
    for item in 0..viewer.opened.items().len() {
        for _ in 0..viewer
            .act(Action::Select(item))
            .asset()
            .animations()
            .len()
            .max(1)
        {
            let blocks = viewer.act(Change::MoveAnimation(1)).timeline().blocks;
            waits += blocks
                .iter()
                .filter(|block| block.mark == Some(Mark::Wait))
                .count();
            for block in blocks
                .iter()
                .filter(|block| !block.is_unseen && !block.ticks.is_empty())
            {
                let session = viewer.act(Action::Go(Jump::Scrub(block.ticks.end - 1)));
                let shown = (session.timeline().playhead, session.actor().unwrap().step.0);
                assert_eq!(
                    shown,
                    (block.ticks.end - 1, block.step),
                    "{}",
                    session.item()
                );
            }
        }
    }
    assert!(waits > 0, "the demo has a waiting loop");
}

#[test]
fn stepping_back_does_not_undo_a_release() {
    let mut viewer = launch("--item disgaea/fighter --anim-id 1071 --tick 500");
    assert!(viewer.on_stage().player.is_waiting());
    let released = viewer.act(Change::Release).actor();
    viewer.act(Action::Go(Jump::Ticks(3)));
    assert_eq!(viewer.act(Action::Go(Jump::Ticks(-3))).actor(), released);
}

#[test]
fn playing_once_comes_to_rest_and_play_starts_it_again() {
    let mut viewer = launch("");
    viewer.apply(Action::ToggleRepeat);
    viewer.elapse(HOUR);
    assert_eq!((viewer.is_playing(), viewer.until_change()), (false, None));
    assert_eq!(viewer.act(Action::TogglePause).tick(), 0);
    assert!(viewer.is_playing());
}

#[test]
fn a_changed_bit_sends_the_sprite_the_other_way_from_its_start() {
    let mut viewer = launch("--item alfred/room");
    let (start, word) = (
        viewer.x(),
        lab::word(viewer.on_stage().record().unwrap(), 0),
    );
    let heading = |session: &Session| session.forecast()[1].feet.x - session.forecast()[0].feet.x;
    assert_eq!(heading(viewer.on_stage()), 3.0);
    assert_eq!(
        heading(viewer.act(Change::Edit(Field::Movement(0), (word.0 ^ 0x8).into()))),
        -3.0
    );
    viewer.act(Action::Go(Jump::Ticks(5)));
    viewer.act(Action::Go(Jump::Ticks(-1)));
    assert_eq!(viewer.x(), start - 12);
    assert_eq!(
        heading(viewer.act(Change::SetMovementBits(MovementBits::Documented))),
        0.0
    );
    viewer.act(Change::SetMovementBits(MovementBits::Game));
    assert_eq!(heading(viewer.act(Change::ClearEdits)), 3.0);
}

#[test]
fn a_hidden_sprite_wakes_and_can_then_be_clicked() {
    let mut viewer = launch("--item alfred/room");
    assert!(
        viewer
            .act(Change::Focus(ActorIndex(5)))
            .forecast()
            .is_empty()
    );
    viewer.act(Change::Edit(Field::X, 20));
    let session = viewer.act(Change::Wake);
    let paw = session.forecast()[0].feet - glam::Vec2::Y;
    assert_eq!(session.sprite_at(paw), Some(ActorIndex(5)));
}

#[test]
fn a_lone_sprite_that_walks_off_comes_round_again() {
    let mut viewer = launch("--item alfred/walker --set loops.0=255");
    viewer.elapse(HOUR);
    assert!(!viewer.on_stage().actor().unwrap().visible);
    viewer.elapse(Duration::from_millis(60));
    assert!(viewer.on_stage().actor().unwrap().visible);
}

#[test]
fn a_weapon_is_equipped_in_place_and_a_bad_one_changes_nothing() {
    let mut viewer = launch("--item disgaea/fighter --anim-id 2001 --tick 4");
    let bare = viewer.picture();
    let sword = viewer.opened.items().iter().find_map(Item::weapon);
    assert_eq!(viewer.act(Action::Equip(sword)).tick(), 4);
    let armed = viewer.picture();
    assert_ne!(armed, bare);
    viewer.act(Action::Equip(Some(Weapon::new(9999, 0))));
    assert!(viewer.notices.problem.is_some());
    assert_eq!((viewer.picture(), viewer.weapon()), (armed, sword));
}

#[test]
fn a_city_turns_about_the_district_in_view_and_other_items_do_not_inherit_the_turn() {
    let mut viewer = launch("--item sc2k/town --tick 3 --scale 1");
    viewer.apply(Action::Pan(glam::Vec2::new(-100.0, 0.0)));
    let corner = |viewer: &Viewer| viewer.stage.framing(viewer.on_stage().bounds).corner;
    let before = corner(&viewer);
    viewer.apply(Action::RotateCity);
    assert_eq!(viewer.act(Action::RotateCity).tick(), 3);
    assert_eq!(corner(&viewer).x, before.x - 200);
    assert_eq!(viewer.as_launch().source.options.text("rotate"), Some("2"));
    assert!(viewer.act(Action::Select(0)).asset().warnings().is_empty());
    assert!(!viewer.can_rotate());
}

#[test]
fn what_is_copied_gives_the_same_again() {
    let folder = demo_files();
    let mut edited = launch_on(
        &folder.path().join("alfred"),
        "--item room/9 --set sprite.0.x=5 --rate 59.94",
    );
    for change in [
        Change::Edit(Field::X, -7),
        Change::Edit(Field::Movement(0), 0x2B),
        Change::Focus(ActorIndex(5)),
        Change::Wake,
        Change::SetMovementBits(MovementBits::Documented),
    ] {
        edited.act(change);
    }
    let mut armed = launch("--item disgaea/fighter --weapon 9200:2");
    for change in [
        Change::MoveAnimation(-2),
        Change::NextVariant,
        Change::Mirror,
    ] {
        armed.act(change);
    }
    for mut viewer in [edited, armed] {
        let mut pasted = Viewer::launch(viewer.as_launch(), viewer.host.clone()).unwrap();
        let [copy, original] = [&mut pasted, &mut viewer].map(|viewer| {
            viewer.act(Change::Restart);
            let player = viewer.act(Action::Go(Jump::Ticks(20))).player.clone();
            (
                player.actors().collect::<Vec<_>>(),
                player.rate(),
                viewer.picture(),
            )
        });
        assert_eq!(copy, original);
    }
}

#[test]
fn stored_frames_are_stepped_through_from_the_one_that_shows_in_one_framing() {
    let mut viewer = launch("--anim 1 --paused");
    let (first, count) = (
        viewer.on_stage().frame().unwrap().0,
        viewer.on_stage().asset().frames().len() as u32,
    );
    let bounds = viewer.act(Change::MoveFrame(0)).bounds;
    for step in 1..=count {
        let session = viewer.act(Change::MoveFrame(1));
        assert_eq!(
            (session.frame(), session.bounds),
            (Some(FrameIndex((first + step) % count)), bounds)
        );
        assert_eq!(bounds.union(session.player.bounds()), bounds);
    }
    let users: Vec<_> = viewer
        .on_stage()
        .users_of(FrameIndex(first))
        .map(|(user, _)| user.0)
        .collect();
    assert!(users.contains(&1) && users.len() < viewer.on_stage().asset().animations().len());
    assert_eq!(viewer.act(Change::MoveAnimation(1)).setup.frame, None);
}
