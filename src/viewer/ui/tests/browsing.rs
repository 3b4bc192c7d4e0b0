//! Tests of the list, the gallery, the stored frames and the warnings.

use std::fs;

use egui::{Event, Key, RawInput, pos2, vec2};
use retrocel_fixtures::{Rng, castlevania, disgaea};

use super::{Harness, stroke};
use crate::FrameIndex;
use crate::viewer::state::tests::{launch, launch_on};

#[test]
fn letters_typed_into_the_search_are_not_keys() {
    let mut harness = Harness::new(launch(""));
    harness.type_text("/jointed golem");
    harness.press(egui::Key::Enter);
    harness.finish_loading();
    assert_eq!(harness.viewer.on_stage().item(), "castlevania/golem");
    assert!(harness.viewer.is_playing() && !harness.viewer.on_stage().player.is_mirrored());
    harness.type_text("m");
    assert!(harness.viewer.on_stage().player.is_mirrored());
}

#[test]
fn a_search_typed_within_one_frame_finds_its_item() {
    let mut harness = Harness::new(launch(""));
    let typed = "/golem".chars().map(|letter| Event::Text(letter.into()));
    harness.frame(RawInput {
        events: typed.chain(stroke(egui::Key::Enter)).collect(),
        ..RawInput::default()
    });
    harness.finish_loading();
    assert_eq!(harness.viewer.on_stage().item(), "castlevania/golem");
}

#[test]
fn of_2000_items_only_those_in_sight_are_laid_out_or_loaded() {
    let folder = tempfile::tempdir().unwrap();
    let (path, ids) = (folder.path().join("ANM00.DAT"), Vec::from_iter(1..=2000));
    std::fs::write(
        &path,
        disgaea::samples::archive(&mut Rng::new(1), &ids).encode(),
    )
    .unwrap();
    let mut harness = Harness::new(launch_on(&path, "--paused --item sprite/1"));
    assert!(harness.find("2000 items").is_some());
    harness.scroll(pos2(100.0, 400.0), 1e6);
    harness.finish_thumbnails();
    assert!(
        harness
            .viewer
            .thumbnails
            .in_view
            .items
            .contains(harness.viewer.opened.matches.last().unwrap())
    );
    let rows = harness
        .texts
        .iter()
        .filter(|(text, _)| text.starts_with("sprite/"))
        .count();
    let loaded = (0..2000)
        .filter(|&item| harness.viewer.thumbnails.get(item).is_some())
        .count();
    assert!(
        rows < 20 && loaded < 100,
        "{rows} rows laid out, {loaded} items loaded"
    );
}

#[test]
fn a_gallery_of_4000_items_lays_out_what_is_in_sight_within_its_memory() {
    let folder = tempfile::tempdir().unwrap();
    let (path, ids) = (folder.path().join("ANM00.DAT"), Vec::from_iter(1..=4000));
    fs::write(
        &path,
        disgaea::samples::archive(&mut Rng::new(1), &ids).encode(),
    )
    .unwrap();
    let mut harness = Harness::new(launch_on(&path, "--paused"));
    harness.size = vec2(2560.0, 1440.0);
    let mut counts = Vec::new();
    for keys in ["", "--", "+++++"] {
        harness.type_text(keys);
        for _ in 0..2 {
            harness.scroll(pos2(600.0, 400.0), 1500.0);
            harness.finish_thumbnails();
            let thumbnails = &harness.viewer.thumbnails;
            assert!(
                thumbnails.bytes() <= 32 << 20
                    && harness.texts.len() < thumbnails.in_view.items.len() + 40
            );
        }
        counts.push(harness.viewer.thumbnails.in_view.items.len());
    }
    assert!(
        counts[2] > 20 && counts[2] < counts[0] && counts[0] < counts[1] && counts[1] < 800,
        "{counts:?}"
    );
    harness.click("Other sprites");
    let section = harness.viewer.opened.sections.last().unwrap();
    assert!(
        harness
            .viewer
            .thumbnails
            .in_view
            .items
            .contains(&harness.viewer.opened.matches[section.rows.start])
    );
}

#[test]
fn a_click_in_the_gallery_opens_the_item_and_the_stages_keys_wait_for_it() {
    let mut harness = Harness::new(launch(""));
    harness.type_text("gh");
    assert_eq!(harness.viewer.title(), "gallery - retrocel");
    let golem = harness.viewer.opened.items()[4].label().to_owned();
    harness.click(&golem);
    harness.finish_loading();
    assert_eq!(harness.viewer.title(), "castlevania/golem - retrocel");
    assert!(
        !harness
            .viewer
            .stage
            .shows(crate::viewer::state::Overlay::Hitboxes)
    );
}

#[test]
fn page_down_turns_to_the_frames_and_names_the_animations_that_use_one() {
    let mut harness = Harness::new(launch("--paused"));
    let first = harness.viewer.on_stage().frame().unwrap();
    harness.press(Key::PageDown);
    assert!(harness.shows(&format!("Frame {}, of", first.0 + 1)) && harness.shows(" animation"));
    harness.activate("2 animations");
    harness.activate("Animation 0");
    assert_eq!(harness.viewer.on_stage().setup.frame, None);
}

#[test]
fn an_item_without_animations_opens_on_its_frames() {
    let (folder, mut sprite) = (
        tempfile::tempdir().unwrap(),
        castlevania::samples::sprite(&mut Rng::new(1), 300, 1),
    );
    sprite.animations.clear();
    fs::write(folder.path().join("boss"), sprite.encode()).unwrap();
    let mut harness = Harness::new(launch_on(&folder.path().join("boss"), "--paused"));
    harness.press(Key::PageUp);
    harness.click("298");
    assert!(
        harness.shows("is in no animation")
            && harness.viewer.on_stage().frame() == Some(FrameIndex(298))
    );
    harness
        .viewer
        .wait_until(|viewer| viewer.frame_thumbnails.get(299).is_some_and(Result::is_ok));
    assert!(harness.viewer.frame_thumbnails.in_view.items.len() < 40);
}

#[test]
fn an_item_shows_its_own_warnings_and_the_games_are_one_key_away() {
    let folder = tempfile::tempdir().unwrap();
    let game = castlevania::samples::game(castlevania::Build::listed("ACVE"), 1);
    fs::write(folder.path().join("a.nds"), game.encode()).unwrap();
    let mut harness = Harness::new(launch_on(&folder.path().join("a.nds"), "--paused"));
    harness.type_text("g");
    let [.., (_, skipped)] = harness.viewer.opened.warnings.clone();
    assert!(
        harness.viewer.opened.warning_count > 2 * skipped.len()
            && harness.viewer.on_stage().asset().warnings().is_empty()
    );
    let notices = harness
        .texts
        .iter()
        .filter(|(text, _)| text.ends_with("warnings"));
    assert!(notices.map(|(_, at)| at.y < 40.0).eq([true]) && !harness.shows(&skipped[0]));
    harness.type_text("w");
    assert!(harness.shows("SKIPPED") && harness.shows(&skipped[0]));
}
