//! The panels, run with made-up input and no window.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{
    Event, Modifiers, MouseWheelSource, MouseWheelUnit, PointerButton, Pos2, Rect, Shape,
    TouchPhase, pos2, vec2,
};
use retrocel::Field;
use retrocel_fixtures::{Rng, disgaea};

use super::*;
use crate::viewer::state::lab;
use crate::viewer::state::tests::{demo_files, launch, launch_on};

struct Desk {
    viewer: Viewer,
    panels: Panels,
    size: egui::Vec2,
    start: Instant,
    time: Duration,
    /// Every text of the last frame, and where it is.
    texts: Vec<(String, Pos2)>,
}

fn stroke(key: egui::Key) -> [Event; 2] {
    [true, false].map(|pressed| Event::Key {
        key,
        physical_key: None,
        pressed,
        repeat: false,
        modifiers: Modifiers::NONE,
    })
}

impl Desk {
    fn new(viewer: Viewer) -> Self {
        let (panels, size, start) = (Panels::new(), vec2(1280.0, 800.0), Instant::now());
        let mut desk = Self {
            viewer,
            panels,
            size,
            start,
            time: Duration::ZERO,
            texts: Vec::new(),
        };
        desk.send([]);
        desk
    }

    fn frame(&mut self, input: RawInput) -> Option<Duration> {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, self.size));
        let input = RawInput {
            screen_rect,
            time: Some(self.time.as_secs_f64()),
            ..input
        };
        let (output, wait) = self
            .panels
            .run(&mut self.viewer, input, self.start + self.time);
        let texts = output
            .shapes
            .iter()
            .filter_map(|clipped| match &clipped.shape {
                Shape::Text(text) => Some((
                    text.galley.text().to_owned(),
                    text.visual_bounding_rect().center(),
                )),
                _ => None,
            });
        self.texts = texts.collect();
        output.drop_without_applying_deltas();
        wait
    }

    /// Gives each event a frame, and the layout a few more to settle.
    fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        for events in events
            .into_iter()
            .map(|event| vec![event])
            .chain(vec![Vec::new(); 3])
        {
            self.time += Duration::from_millis(20);
            self.frame(RawInput {
                events,
                ..RawInput::default()
            });
        }
    }

    fn type_text(&mut self, text: &str) {
        self.send(text.chars().map(|letter| Event::Text(letter.into())));
    }

    fn find(&self, text: &str) -> Option<Pos2> {
        self.texts
            .iter()
            .find(|(shown, _)| shown == text)
            .map(|&(_, at)| at)
    }

    #[track_caller]
    fn click(&mut self, text: &str) {
        let pos = self
            .find(text)
            .unwrap_or_else(|| panic!("no {text} among {:?}", self.texts));
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        let [down, up] = [true, false].map(|pressed| Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers,
        });
        self.send([Event::PointerMoved(pos), down, up]);
    }

    fn press(&mut self, key: egui::Key) {
        self.send(stroke(key));
    }

    fn finish_loading(&mut self) {
        self.viewer.wait_until(|viewer| !viewer.is_loading());
        self.send([]);
    }

    fn finish_thumbnails(&mut self) {
        self.viewer.wait_until(|Viewer { thumbnails, .. }| {
            let is_whole = |&item| {
                thumbnails
                    .get(item)
                    .is_some_and(|film| film.as_ref().unwrap().is_whole)
            };
            thumbnails.sight.items.iter().all(is_whole)
        });
        self.send([]);
    }

    /// How many frames it asks for in the next ten seconds.
    fn frames_while_untouched(&mut self) -> usize {
        let (end, mut frames) = (self.time + Duration::from_secs(10), 0);
        while let Some(wait) = self
            .frame(RawInput::default())
            .filter(|&wait| self.time + wait <= end)
        {
            self.time += wait.max(Duration::from_millis(1));
            frames += 1;
        }
        self.time = end;
        frames
    }
}

#[test]
fn it_asks_for_a_frame_each_tick_and_for_none_while_paused() {
    let mut desk = Desk::new(launch("--item sc2k/fire"));
    desk.type_text("/fire");
    desk.finish_thumbnails();
    desk.frames_while_untouched();
    assert_eq!(desk.frames_while_untouched(), 50);

    desk.viewer.apply(Action::Search(String::new()));
    desk.viewer.apply(Action::TogglePause);
    desk.send([]);
    desk.finish_thumbnails();
    desk.frames_while_untouched();
    assert_eq!(desk.frame(RawInput::default()), None);
}

#[test]
fn letters_typed_into_the_search_are_not_keys() {
    let mut desk = Desk::new(launch(""));
    desk.type_text("/jointed golem");
    desk.press(egui::Key::Enter);
    desk.finish_loading();
    assert_eq!(desk.viewer.on_stage().item, "castlevania/golem");
    assert!(desk.viewer.is_playing() && !desk.viewer.on_stage().player.is_mirrored());
    desk.type_text("m");
    assert!(desk.viewer.on_stage().player.is_mirrored());
}

#[test]
fn a_search_typed_within_one_frame_finds_its_item() {
    let mut desk = Desk::new(launch(""));
    let typed = "/golem".chars().map(|letter| Event::Text(letter.into()));
    desk.frame(RawInput {
        events: typed.chain(stroke(egui::Key::Enter)).collect(),
        ..RawInput::default()
    });
    desk.finish_loading();
    assert_eq!(desk.viewer.on_stage().item, "castlevania/golem");
}

#[test]
fn the_hex_word_and_its_bits_stay_in_step() {
    let mut desk = Desk::new(launch("--item alfred/room --paused"));
    desk.click("right");
    assert!(desk.find("-3").is_some() && desk.find("0x001B").is_none());
    desk.click("0x0013");
    desk.type_text("37a");
    desk.press(egui::Key::Enter);
    assert_eq!(
        lab::word(desk.viewer.on_stage().record().unwrap(), 0).0,
        0x037A
    );
    assert!(
        desk.find("retrocel play --item alfred/room --set sprite.0.movement.0=0x037A")
            .is_some()
    );
}

#[test]
fn a_position_can_be_typed_while_the_sprite_moves() {
    let mut desk = Desk::new(launch("--item alfred/room --rate 50"));
    desk.click("x ");
    desk.type_text("17");
    desk.press(egui::Key::Enter);
    let session = desk.viewer.on_stage();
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
    let mut desk = Desk::new(launch("--paused"));
    desk.type_text("hpok");
    for item in 0..desk.viewer.library.items().len() {
        desk.viewer.apply(Action::Select(item));
        desk.finish_loading();
        let first = if desk.viewer.on_stage().record().is_some() {
            "Movement"
        } else {
            "Animations"
        };
        for (tab, sign) in [
            ("Palette", "Palette 0"),
            ("Sheets", "Indices"),
            ("Hydration", "OFFSET"),
            (first, first),
        ] {
            desk.click(tab);
            assert!(
                desk.texts.iter().any(|(text, _)| text.starts_with(sign)),
                "{tab} of item {item}"
            );
        }
        for size in [vec2(1.0, 1.0), vec2(200.0, 900.0), vec2(1280.0, 800.0)] {
            desk.size = size;
            desk.send([]);
        }
    }
}

#[test]
fn the_question_mark_lists_the_keys_and_escape_puts_them_away() {
    let mut desk = Desk::new(launch(""));
    desk.type_text("?");
    assert!(desk.find("Back a frame").is_some());
    desk.press(egui::Key::Escape);
    assert!(desk.find("Back a frame").is_none());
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
    let (mut desk, folder) = (Desk::new(launch("")), demo_files());
    let file = Arc::new(Dropped(folder.path().join("alfred/ALFRED.1")));
    desk.frame(RawInput {
        dropped_files: vec![file],
        ..RawInput::default()
    });
    desk.finish_loading();
    assert!(desk.find("Alfred Pelrock").is_some() && desk.viewer.on_stage().item == "room/0");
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
    let mut desk = Desk::new(launch_on(&path, "--paused"));
    assert!(desk.find("2000 items").is_some());
    let scroll = Event::MouseWheel {
        unit: MouseWheelUnit::Point,
        delta: vec2(0.0, -1e6),
        phase: TouchPhase::Move,
        source: MouseWheelSource::Unknown,
        modifiers: Modifiers::NONE,
    };
    desk.send([Event::PointerMoved(pos2(100.0, 400.0)), scroll]);
    desk.frames_while_untouched();
    desk.finish_thumbnails();
    assert!(desk.viewer.thumbnails.sight.items.contains(&1999));
    let rows = desk
        .texts
        .iter()
        .filter(|(text, _)| text.starts_with("sprite/"))
        .count();
    let loaded = (0..2000)
        .filter(|&item| desk.viewer.thumbnails.get(item).is_some())
        .count();
    assert!(
        rows < 20 && loaded < 100,
        "{rows} rows laid out, {loaded} items loaded"
    );
}
