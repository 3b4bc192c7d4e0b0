//! Tests of the stage and the panels around it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Event, Key, Modifiers, RawInput, vec2};

use super::Harness;
use crate::Field;
use crate::viewer::state::tests::{demo_files, launch};
use crate::viewer::state::{Action, Viewer, lab};
use crate::viewer::test_host::TestHost;

#[test]
fn it_asks_for_a_frame_each_tick_and_for_none_while_paused() {
    let mut harness = Harness::new(launch("--item sc2k/fire"));
    harness.type_text("/fire");
    harness.finish_thumbnails();
    harness.frames_while_untouched();
    assert_eq!(harness.frames_while_untouched(), 50);

    harness.viewer.apply(Action::Search(String::new()));
    harness.viewer.apply(Action::TogglePause);
    harness.send([]);
    harness.finish_thumbnails();
    harness.frames_while_untouched();
    assert_eq!(harness.frame(RawInput::default()), None);
}

#[test]
fn the_hex_word_and_its_bits_stay_in_step() {
    let mut harness = Harness::new(launch("--item alfred/room --paused"));
    harness.click("right");
    assert!(harness.find("-3").is_some() && harness.find("0x001B").is_none());
    harness.click("0x0013");
    harness.type_text("0x37a");
    harness.press(egui::Key::Enter);
    assert_eq!(
        lab::word(harness.viewer.on_stage().record().unwrap(), 0).0,
        0x037A
    );
    assert!(
        harness
            .find("alfred/room sprite.0.movement.0=0x037A")
            .is_some()
    );
}

#[test]
fn a_position_can_be_typed_while_the_sprite_moves() {
    let mut harness = Harness::new(launch("--item alfred/room --rate 50"));
    harness.activate("Starting x");
    harness.type_text("17");
    harness.press(egui::Key::Enter);
    let session = harness.viewer.on_stage();
    assert_eq!(
        session
            .at(0)
            .actors()
            .next()
            .unwrap()
            .record
            .unwrap()
            .get(Field::X),
        Some(17)
    );
}

#[test]
fn every_tab_of_every_item_shows_at_any_size() {
    let mut harness = Harness::new(launch("--paused"));
    harness.type_text("hpok");
    for item in 0..harness.viewer.opened.items().len() {
        harness.viewer.apply(Action::Select(item));
        harness.finish_loading();
        let first = if harness.viewer.on_stage().record().is_some() {
            "Movement"
        } else {
            "Animations"
        };
        for (tab, sign) in [
            ("Frames", "Click a frame"),
            ("Palette", "Palette 0"),
            ("Sheets", "Indices"),
            ("Source", "OFFSET"),
            (first, first),
        ] {
            harness.click(tab);
            assert!(
                harness.texts.iter().any(|(text, _)| text.starts_with(sign)),
                "{tab} of item {item}"
            );
        }
        for size in [vec2(1.0, 1.0), vec2(200.0, 900.0), vec2(1280.0, 800.0)] {
            harness.size = size;
            harness.send([]);
        }
    }
}

#[test]
fn the_question_mark_lists_the_keys_and_escape_puts_them_away() {
    let mut harness = Harness::new(launch(""));
    harness.type_text("?");
    assert!(harness.find("Previous step").is_some());
    harness.press(egui::Key::Escape);
    assert!(harness.find("Previous step").is_none());
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        Err("the viewer opens by path".into())
    }
}

#[test]
fn a_dropped_file_opens() {
    let (mut harness, folder) = (Harness::new(launch("")), demo_files());
    let file = Arc::new(Dropped(folder.path().join("alfred/ALFRED.1")));
    harness.frame(RawInput {
        dropped_files: vec![file],
        ..RawInput::default()
    });
    harness.finish_loading();
    assert!(
        harness.find("Alfred Pelrock").is_some() && harness.viewer.on_stage().item() == "room/0"
    );
}

#[test]
fn a_host_without_drops_invites_none() {
    for refuses_drops in [false, true] {
        let mut viewer = launch("");
        viewer.replace_host(TestHost {
            refuses_drops,
            ..TestHost::default()
        });
        let mut harness = Harness::new(viewer);
        harness.type_text("?");
        assert_eq!(harness.shows("Drop"), !refuses_drops);
    }
}

#[test]
fn a_letter_of_another_alphabet_acts_by_its_place_except_in_the_search() {
    let mut harness = Harness::new(launch(""));
    let soft_sign = || {
        let (key, modifiers) = (Key::M, Modifiers::NONE);
        let press = Event::Key {
            key,
            physical_key: Some(key),
            pressed: true,
            repeat: false,
            modifiers,
        };
        RawInput {
            events: vec![press, Event::Text("ь".into())],
            ..RawInput::default()
        }
    };
    harness.frame(soft_sign());
    harness.type_text("/");
    harness.frame(soft_sign());
    assert!(harness.viewer.on_stage().player.is_mirrored());
    assert_eq!(harness.viewer.opened.filter.search, "ь");
}

#[test]
fn a_view_as_wide_as_the_world_is_fitted_and_zoomed() {
    let mut launch = crate::viewer::test_host::parse([]);
    launch.look.view = Some(crate::Rect::new(i32::MIN, i32::MIN, u32::MAX, u32::MAX));
    let mut harness =
        Harness::new(Viewer::launch(launch, std::rc::Rc::new(TestHost::default())).unwrap());
    harness.type_text("-+");
    assert!(harness.find("1/128×").is_some());
}

#[test]
fn the_export_menu_stays_open_for_its_settings_and_saves_by_them() {
    let mut harness = Harness::new(launch("--item castlevania/knight --paused"));
    let host = harness.viewer.replace_host(TestHost::default());
    let mut save = |clicks: &[&str]| {
        clicks.iter().for_each(|label| harness.activate(label));
        harness.viewer.wait_until(|viewer| {
            viewer
                .notices
                .status
                .iter()
                .any(|(status, _)| status.starts_with("Saved"))
        });
        std::mem::take(&mut *host.saved.0.lock().unwrap())
    };
    let files = save(&["Export", "Scale: 8×", "Pages: 1024", "A sheet for: Godot"]);
    for ending in ["png", "2.png", "json", "tres"] {
        assert!(
            files.contains(&format!("retrocel-castlevania-knight.{ending}").into()),
            "{files:?}"
        );
    }
    let files = save(&["Export", "All in one: Frames"]);
    assert!(files[0].ends_with("0000.png") && files[files.len() - 1].ends_with("frames.json"));
}

#[test]
fn a_phone_reaches_everything_through_one_drawer() {
    for size in [vec2(360.0, 740.0), vec2(844.0, 390.0)] {
        let mut harness = Harness::new(launch("--paused"));
        harness.size = size;
        harness.send([]);
        harness.click("Items");
        harness.click("Fighter");
        harness.finish_loading();
        harness.click("Details");
        assert!(harness.shows("Source") && !harness.shows("Mirror"));
        harness.click("Controls");
        harness.click("Mirror");
        assert!(harness.viewer.on_stage().player.is_mirrored());
        assert_eq!(harness.viewer.on_stage().item(), "disgaea/fighter");
        let mut words = harness.texts.iter().filter(|(text, _)| !text.is_empty());
        assert!(words.all(|(_, at)| at.x < size.x), "{:?}", harness.texts);
    }
}
