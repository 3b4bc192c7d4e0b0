//! Loads each game by path, plays it on Bevy's clock, and compares it with the command's `render`
//! and `trace`.

use std::collections::HashSet;

use bevy::camera::CompositingSpace;
use bevy::prelude::*;
use retrocel_bevy::retrocel::{Blend, Game, Opacity, Part, Player};
use retrocel_bevy::{RetrocelAsset, RetrocelSprite};
use retrocel_fixtures::{small_games, zipped};
use serde_json::{Value, json};

use crate::command::{render, trace};
use crate::harness::{Harness, list_of};

const TICKS: u64 = 40;

fn is_opaque(part: &Part<'_>) -> bool {
    let alphas = part.palette().colors().map(|color| color[3]);
    (part.blend(), part.opacity()) == (Blend::Normal, Opacity::SOLID)
        && alphas.iter().all(|alpha| matches!(alpha, 0 | 255))
}

/// Returns the sprite's state in the format of `trace`.
fn traced(harness: &Harness, entity: Entity) -> Value {
    let entity = harness.app.world().entity(entity);
    let (sprite, transform) = entity.components::<(&RetrocelSprite, &GlobalTransform)>();
    let actors = sprite.player().unwrap().actors().zip(0..);
    Value::from_iter(actors.map(|(actor, index)| {
        let own = sprite.hitboxes(transform).filter(|it| it.actor().0 == index);
        let rects = own.map(|it| it.rect().as_irect());
        json!({
            "animation": actor.animation.0, "frame": actor.step.0, "visible": actor.visible,
            "stored_frame": actor.frame.map(|frame| frame.0),
            "x": actor.position.x, "y": actor.position.y, "z": actor.position.z,
            "hitboxes": Vec::from_iter(rects.map(|it| [it.min.x, -it.max.y, it.width(), it.height()])),
        })
    }))
}

/// Compares every tick's state and three pictures. Returns how many of those were not blank.
fn compare(harness: &mut Harness, handle: Handle<RetrocelAsset>, arguments: &[&str]) -> usize {
    // The command starts on the first animation, which may not be the featured one.
    let entity = harness.spawn(RetrocelSprite::new(handle).with_setup(|player| {
        *player = Player::new(&player.asset().clone());
        Ok(())
    }));
    let (rate, mut shown) = (harness.player(entity).rate(), 0);
    // A whole city is cropped to its middle.
    let whole = harness.player(entity).natural_view();
    let middle = (whole.min() + whole.max()) / 2;
    let largest = retrocel_bevy::retrocel::Rect::new(middle.x - 320, middle.y - 200, 640, 400);
    let (view, states) = (whole.intersection(largest), trace(TICKS, arguments));
    for tick in 0..=TICKS {
        let what = format!("{arguments:?} at tick {tick}");
        harness.elapse(rate.time_of(tick) - rate.time_of(tick.saturating_sub(1)));
        assert_eq!(traced(harness, entity), states[tick as usize], "{what}");
        if ![0, 13, TICKS].contains(&tick) {
            continue;
        }
        let expected = render(view, &[arguments, &[&format!("--tick={tick}")]].concat());
        if expected.is_blank() {
            assert!(harness.capture(view, 1, ()) == expected, "{what}");
            continue;
        }
        shown += 1;
        match list_of([harness.player(entity)])
            .parts()
            .all(|it| is_opaque(&it))
        {
            true => harness
                .capture(view, 1, ())
                .assert_near(&expected, 0, &what),
            false => {
                (harness.capture(view, 1, CompositingSpace::Srgb)).assert_near(&expected, 2, &what)
            }
        }
    }
    harness.despawn(entity);
    shown
}

#[test]
fn an_item_of_each_group_in_each_game_matches_the_command() {
    let mut harness = Harness::drawing();
    for (name, files) in small_games() {
        let (file, bytes) = match &files[..] {
            [(rom, bytes)] => (rom.clone(), bytes.clone()),
            _ => (format!("{name}.zip"), zipped(&files, true)),
        };
        harness.write(&file, &bytes);
        let path = harness.folder().join(&file);
        let (game, mut groups, mut shown) = (Game::open(&path).unwrap(), HashSet::new(), 0);
        for item in game.items().iter().filter(|it| groups.insert(it.group())) {
            let handle = harness.server().load(format!("{file}#{}", item.name()));
            let arguments = [path.to_str().unwrap(), "--item", item.name()];
            shown += compare(&mut harness, handle, &arguments);
        }
        println!("{name}: {} items, {shown} pictures", groups.len());
        assert!(shown >= 3, "{name} showed {shown} pictures");
    }
}

#[test]
fn every_item_of_the_demo_matches_the_command() {
    let (mut harness, game) = (Harness::drawing(), Game::demo());
    let mut blank = Vec::new();
    for item in game.items() {
        let handle = harness.add(game.load(item.name()).unwrap());
        if compare(&mut harness, handle, &["--item", item.name()]) == 0 {
            blank.push(item.name());
        }
    }
    // The cat is hidden until an edit wakes it.
    assert_eq!(blank, ["alfred/cat"]);
}
