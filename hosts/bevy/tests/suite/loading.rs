//! Tests paths, failed loads and hot reloading.

use std::time::Duration;

use bevy::asset::AssetLoadFailedEvent;
use bevy::prelude::*;
use retrocel_bevy::retrocel::{self, Game, Input, Rect, Repeat, Tint};
use retrocel_bevy::{RetrocelAsset, RetrocelSprite};
use retrocel_fixtures::aseprite::{self, io};
use retrocel_fixtures::{Rng, castlevania, small_games, write_files, zipped};

use crate::harness::Harness;

const RED: [u8; 3] = [250, 10, 20];
const GREEN: [u8; 3] = [10, 250, 20];

/// Returns a ROM whose first three enemies have art.
fn rom(seed: u64) -> Vec<u8> {
    let mut game = castlevania::samples::game(castlevania::Build::listed("ACVE"), 1);
    for (enemy, name) in (0..).zip(["one", "two", "three"]) {
        let art = castlevania::samples::art(&mut Rng::new(seed + u64::from(enemy)), 4, 1);
        let art = game.add_art(name, &art);
        game.set_entity(castlevania::Entity::Enemy(enemy), &art);
    }
    game.encode()
}

/// Returns an Aseprite file of a square in one colour, with two frames for each tag.
fn art([r, g, b]: [u8; 3], tags: &[&str]) -> Vec<u8> {
    let mut file = io::AsepriteFile::new(4, 4, io::ColorMode::Rgba);
    let layer = file.add_layer("body");
    for frame in 0..tags.len() * 2 {
        file.add_frame(500);
        let pixels = io::Pixels::new([r, g, b, 255].repeat(16), 4, 4, io::ColorMode::Rgba);
        file.set_cel(layer, frame, pixels.unwrap(), 0, 0).unwrap();
    }
    for (index, tag) in tags.iter().enumerate() {
        let frames = index * 2..=index * 2 + 1;
        (file.add_tag(tag, frames, io::LoopDirection::Forward)).unwrap();
    }
    aseprite::encode(&file)
}

fn load(
    harness: &mut Harness,
    path: &str,
) -> (Handle<RetrocelAsset>, Result<RetrocelAsset, String>) {
    let handle = harness.server().load(path.to_owned());
    let outcome = harness.outcome(&handle);
    (handle, outcome)
}

fn first_image(asset: &retrocel::Asset) -> retrocel::Identity {
    asset.images()[0].identity()
}

#[test]
fn only_the_items_that_are_asked_for_are_decoded_and_each_only_once() {
    let mut harness = Harness::headless();
    harness.write("game.nds", &rom(1));
    let loaded = |harness: &mut Harness| {
        let events = harness
            .world()
            .resource::<Messages<AssetEvent<RetrocelAsset>>>();
        let mut cursor = events.get_cursor();
        let added = cursor
            .read(events)
            .filter(|it| matches!(it, AssetEvent::Added { .. }));
        added.count()
    };
    let (first, before) = load(&mut harness, "game.nds#enemy/0");
    assert_eq!(loaded(&mut harness), 1);
    let (_second, other) = load(&mut harness, "game.nds#enemy/1");
    assert_eq!(harness.world().resource::<Assets<RetrocelAsset>>().len(), 2);
    let (before, after) = (before.unwrap(), harness.outcome(&first).unwrap());
    assert_eq!(first_image(&before), first_image(&after));
    assert!(before.images()[0].indices() != other.unwrap().images()[0].indices());

    drop(first);
    let count = |harness: &mut Harness| harness.world().resource::<Assets<RetrocelAsset>>().len();
    harness.wait_for(|harness| (count(harness) == 1).then_some(()));
}

#[test]
fn a_bad_file_is_a_failed_load_with_the_librarys_message() {
    let mut harness = Harness::headless();
    let (whole, drawing) = (rom(1), art(RED, &["walk"]));
    for (name, label, bytes) in [
        ("cut.nds", "#enemy/0", &whole[..600]),
        ("empty.nds", "#enemy/0", &[][..]),
        ("text.zip", "#enemy/0", b"not a game"),
        ("cut.aseprite", "", &drawing[..150]),
    ] {
        harness.write(name, bytes);
        let opened = Game::open(Input::bytes(name, bytes.to_vec()));
        let ours = opened.and_then(|game| game.load(game.items()[0].name()));
        let (handle, outcome) = load(&mut harness, &format!("{name}{label}"));
        let (message, ours) = (outcome.unwrap_err(), ours.unwrap_err().to_string());
        assert!(message.contains(&ours), "{message} lacks {ours}");
        let events = harness
            .world()
            .resource::<Messages<AssetLoadFailedEvent<RetrocelAsset>>>();
        assert!((events.get_cursor().read(events)).any(|it| it.id == handle.id()));

        let sprite = harness.world().spawn(RetrocelSprite::new(handle)).id();
        harness.step(Duration::from_millis(50));
        assert!(harness.sprite(sprite).player().is_none());
    }
}

#[test]
fn a_path_that_names_no_item_says_how_to_name_one() {
    let mut harness = Harness::headless();
    harness.write("game.nds", &rom(1));
    for (path, cause) in [
        ("game.nds", "put one after a #"),
        ("game.nds#enemi/0", "no item of the name after the #"),
    ] {
        let message = load(&mut harness, path).1.unwrap_err();
        assert!(message.contains(cause), "{message}");
        assert!(message.contains("as \"game.nds#") || message.contains("as in \"game.nds#"));
    }
}

#[test]
fn a_bad_item_spoils_only_itself() {
    let mut harness = Harness::headless();
    let drawing = art(RED, &["walk"]);
    let files = [
        ("good.aseprite", &drawing[..]),
        ("bad.aseprite", &drawing[..150]),
    ];
    let files = files.map(|(name, bytes)| (name.to_owned(), bytes.to_vec()));
    harness.write("art.zip", &zipped(&files, true));
    let game = Game::open(Input::bytes("art.zip", zipped(&files, true))).unwrap();
    let named = |start| game.items().iter().find(|it| it.name().starts_with(start));
    let [good, bad] = ["good", "bad"].map(|start| named(start).unwrap().name());

    let (handle, outcome) = load(&mut harness, &format!("art.zip#{bad}"));
    let (message, ours) = (
        outcome.unwrap_err(),
        game.load(bad).unwrap_err().to_string(),
    );
    assert!(message.contains(&ours), "{message} lacks {ours}");
    let (_kept, outcome) = load(&mut harness, &format!("art.zip#{good}"));
    outcome.unwrap();
    assert!(harness.server().load_state(&handle).is_failed());
}

#[test]
fn a_game_outside_the_assets_folder_opens() {
    let (mut harness, outside) = (Harness::headless(), tempfile::tempdir().unwrap());
    let open = |harness: &mut Harness, path: std::path::PathBuf| {
        let handle = harness.server().add_async(async move {
            let game = Game::open(path)?;
            game.load(game.items()[0].name()).map(RetrocelAsset::from)
        });
        harness.outcome(&handle)
    };
    for (name, files) in small_games() {
        write_files(&outside.path().join(name), &files).unwrap();
        assert!(
            !open(&mut harness, outside.path().join(name))
                .unwrap()
                .images()
                .is_empty()
        );
    }
    let missing = outside.path().join("missing.nds");
    let ours = Game::open(&missing).unwrap_err().to_string();
    assert!(open(&mut harness, missing).unwrap_err().contains(&ours));

    let path = outside.path().join("castlevania/game.nds");
    let item = Game::open(&path).unwrap().items()[0].name().to_owned();
    let path = bevy::asset::AssetPath::from(path).with_label(item);
    let handle = harness
        .server()
        .load_builder()
        .override_unapproved()
        .load(path);
    assert!(!harness.outcome(&handle).unwrap().images().is_empty());
}

fn rewrite(harness: &mut Harness, name: &str, bytes: &[u8], entity: Entity) {
    let before = first_image(harness.player(entity).asset());
    harness.write(name, bytes);
    harness
        .wait_for(|harness| (first_image(harness.player(entity).asset()) != before).then_some(()));
}

#[test]
fn an_item_of_a_changed_rom_is_loaded_again() {
    let mut harness = Harness::headless();
    harness.write("game.nds", &rom(1));
    let entity = harness.spawn(RetrocelSprite::new(
        harness.server().load("game.nds#enemy/2"),
    ));
    harness.elapse(Duration::from_secs(1));
    let tick = harness.player(entity).tick();
    rewrite(&mut harness, "game.nds", &rom(50), entity);
    let expected = Game::open(Input::bytes("new", rom(50)))
        .unwrap()
        .load("enemy/2");
    let player = harness.player(entity);
    assert!(player.asset().images()[0].indices() == expected.unwrap().images()[0].indices());
    assert_eq!((player.tick(), tick.0), (tick, 59));
}

#[test]
fn own_art_keeps_playing_while_it_is_edited() {
    let (mut harness, name) = (Harness::drawing(), "hero.aseprite");
    let shown = |harness: &mut Harness, color| {
        harness
            .capture(Rect::new(-8, -8, 16, 16), 1, ())
            .count(color)
    };
    harness.write(name, &art(RED, &["stand", "walk"]));
    let sprite = RetrocelSprite::new(harness.server().load(name)).with_setup(|player| {
        player.play(player.asset().require_animation("walk")?)?;
        player.queue(player.asset().require_animation("stand")?, Repeat::Once)
    });
    let entity = harness.spawn(sprite);
    harness.player_mut(entity).set_mirrored(true);
    harness.elapse(Duration::from_millis(700));
    assert_eq!(shown(&mut harness, RED), 16);

    let saved = harness.player(entity).to_bytes();
    rewrite(&mut harness, name, &art(GREEN, &["stand", "walk"]), entity);
    assert_eq!(harness.player(entity).to_bytes(), saved);
    assert_eq!(shown(&mut harness, GREEN), 16);

    // A file that is caught half written leaves the art as it was.
    harness.write(name, &art(RED, &["stand", "walk"])[..150]);
    let handle = harness.sprite(entity).handle().clone();
    harness.wait_for(|harness| {
        harness
            .server()
            .load_state(&handle)
            .is_failed()
            .then_some(())
    });
    assert_eq!(shown(&mut harness, GREEN), 16);

    let (tick, tint) = (harness.player(entity).tick(), Tint::new([1, 2, 3], 9));
    harness.player_mut(entity).set_tint(tint);
    for tags in [&["walk", "stand"][..], &["jump", "stand", "fall", "walk"]] {
        rewrite(&mut harness, name, &art(RED, tags), entity);
        let player = harness.player(entity);
        let named = |name| player.asset().animation_named(name).unwrap();
        assert_eq!(
            (player.animation(), player.tick()),
            (Some(named("walk")), tick)
        );
        assert!(player.queued().eq([(named("stand"), Repeat::Once)]));
        assert!(player.is_mirrored() && player.tint() == tint);
    }
}

#[test]
fn a_queue_still_empties_when_a_reload_takes_its_names_away() {
    for tags in [&["other"][..], &["one", "two", "three"]] {
        let (mut harness, name) = (Harness::headless(), "hero.aseprite");
        harness.write(name, &art(RED, &["walk", "stand", "attack"]));
        let sprite = RetrocelSprite::new(harness.server().load(name)).with_setup(|player| {
            player.play(2)?;
            player.queue(1, Repeat::Loop)
        });
        let entity = harness.spawn(sprite);
        rewrite(&mut harness, name, &art(GREEN, tags), entity);
        let stand_ins = usize::from(tags.len() > 1);
        assert_eq!(harness.player(entity).queued().len(), stand_ins);
        harness.elapse(Duration::from_millis(1100));
        assert_eq!(harness.player(entity).queued().len(), 0);
    }
}
