//! Tests that every control has a label, and can be reached by keyboard and by touch.

use std::collections::BTreeSet;

use egui::{
    Event, Key, Modifiers, PointerButton, Pos2, Role, TouchDeviceId, TouchId, TouchPhase, vec2,
};

use super::Harness;
use crate::viewer::state::tests::launch;

const ITEMS: [&str; 3] = [
    "alfred/room --set sprite.5.x=9",
    "disgaea/fighter --weapon 9200:1",
    "sc2k/town",
];
const TABS: [&str; 4] = ["Frames", "Palette", "Sheets", "Source"];

impl Harness {
    fn swipe(&mut self, from: Pos2, up: f32) {
        let touch = |phase, pos| Event::Touch {
            device_id: TouchDeviceId(0),
            id: TouchId(1),
            phase,
            pos,
            force: None,
        };
        let button = |pressed, pos| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let to = from - vec2(0.0, up);
        let moves = (1..=4).map(|step| Event::PointerMoved(from.lerp(to, step as f32 / 4.0)));
        self.send(
            [
                touch(TouchPhase::Start, from),
                Event::PointerMoved(from),
                button(true, from),
            ]
            .into_iter()
            .chain(moves),
        );
        // The finger rests before it lifts, so that scrolling has no momentum.
        (0..3).for_each(|_| self.send([]));
        self.send([
            button(false, to),
            touch(TouchPhase::End, to),
            Event::PointerGone,
        ]);
    }

    fn labels(&self, passes: impl Fn(&super::Control) -> bool) -> BTreeSet<String> {
        self.controls
            .iter()
            .filter(|it| passes(it))
            .map(|it| it.label.clone())
            .collect()
    }
}

#[test]
fn tab_reaches_every_control_in_sight_and_changes_nothing() {
    for item in ITEMS {
        let mut harness = Harness::new(launch(&format!("--paused --item {item}")));
        harness.size.y = 560.0;
        harness.activate("Options");
        let before = harness.viewer.share_text().text;
        let (mut missed, laid_out) = (
            harness.labels(|it| it.takes_focus),
            harness.shows("word of sequence 0"),
        );
        assert!(
            missed.len() > 30 && harness.controls.iter().all(|it| !it.label.is_empty()),
            "{:?}",
            harness.controls
        );
        for _ in 0..missed.len() + 12 {
            harness.press(Key::Tab);
            if let Some(focused) = harness.controls.iter().find(|it| it.has_focus) {
                assert!(focused.is_visible, "{focused:?}");
                missed.remove(&focused.label);
            }
        }
        assert_eq!(missed, BTreeSet::new());
        harness.finish_loading();
        assert_eq!(harness.viewer.share_text().text, before);
        assert!(!laid_out || harness.viewer.on_stage().focus.0 == 5);
    }
}

#[test]
fn the_keyboard_alone_does_the_labs_work() {
    let mut harness = Harness::new(launch("--paused --item alfred/walker"));
    let tab_to = |harness: &mut Harness, label: &str| {
        let is_there = |harness: &Harness| {
            harness
                .controls
                .iter()
                .any(|it| it.has_focus && it.label == label)
        };
        assert!(
            (0..99).any(|_| {
                harness.press(Key::Tab);
                is_there(harness)
            }),
            "{label}"
        );
    };
    tab_to(&mut harness, "Word of sequence 0");
    harness.type_text("0x1c");
    harness.press(Key::Enter);
    harness.press(Key::ArrowUp);
    assert_eq!(
        harness.viewer.share_text().text,
        "alfred/walker movement.0=0x001D"
    );
    tab_to(&mut harness, "Bit 1: X amount 2");
    assert!(harness.shows("WORD OF SEQUENCE 0"));
    harness.press(Key::Enter);
    tab_to(&mut harness, "X speed");
    harness.press(Key::ArrowLeft);
    harness.press(Key::ArrowUp);
    assert_eq!(
        harness.viewer.share_text().text,
        "alfred/walker movement.0=0x001E"
    );
}

#[test]
fn a_finger_reaches_every_control_on_any_phone_and_a_swipe_edits_nothing() {
    // A web page of 320 by 490 is laid out at the first of these sizes.
    for size in [
        vec2(360.0, 551.0),
        vec2(390.0, 664.0),
        vec2(844.0, 340.0),
        vec2(490.0, 320.0),
    ] {
        for item in ITEMS {
            let mut harness = Harness::new(launch(&format!("--paused --item {item}")));
            harness.size = size;
            harness.send([]);
            let before = harness.viewer.share_text().text;
            for taps in [&["Controls"][..], &["Details"], &["Options"], &["Export"]] {
                harness.swipe(
                    Pos2::new(size.x - 150.0, size.y - 100.0),
                    -2000.0 * f32::from(taps == ["Options"]),
                );
                taps.iter().for_each(|it| harness.activate(it));
                let top = harness.controls.iter().map(|it| it.layer).max();
                let mut missed =
                    harness.labels(|it| it.role != Role::Image && Some(it.layer) == top);
                // A menu hangs under its button, and is narrower than a wide screen.
                let of_menu = harness.controls.iter().find(|it| it.label == "Scale: 2×");
                let x = of_menu.map_or(size.x - 150.0, |it| it.rect.center().x);
                for _ in 0..16 {
                    let is_easy = |it: &super::Control| it.is_visible && it.rect.height() >= 18.0;
                    missed = &missed - &harness.labels(is_easy);
                    if !missed.is_empty() {
                        harness.swipe(Pos2::new(x, size.y - 50.0), 80.0);
                    }
                }
                assert_eq!(missed, BTreeSet::new(), "{size}, {item}, {taps:?}");
            }
            assert_eq!(harness.viewer.share_text().text, before);
            harness.press(Key::Escape);
            TABS.into_iter().for_each(|tab| harness.activate(tab));
        }
    }
}

#[test]
fn a_typed_value_goes_to_its_own_field_before_a_click_acts() {
    let typed = |field: &str, text: &str, then: &str| {
        let mut harness = Harness::new(launch("--paused --item alfred/room"));
        harness.activate(field);
        // A slow display frame delivers all the events at once.
        let events = [
            vec![Event::Text(text.into())],
            super::click_at(harness.place_of(then)).into(),
        ]
        .concat();
        harness.frame(egui::RawInput {
            events,
            ..Default::default()
        });
        (0..2).for_each(|_| harness.send([]));
        harness
    };
    let word = "Word of sequence 0";
    let harness = typed(word, "0x1F", "Sprite 4");
    assert_eq!(
        (
            &*harness.viewer.share_text().text,
            harness.viewer.on_stage().focus.0
        ),
        ("alfred/room sprite.0.movement.0=0x001F", 4)
    );
    assert_eq!(
        typed(word, "31", "Copy recipe").copied,
        "alfred/room sprite.0.movement.0=0x001F"
    );
    assert!(
        typed(word, "0x1F", "Bit 1: X amount 2")
            .viewer
            .share_text()
            .text
            .ends_with("0x001D")
    );
    let harness = typed("Tick", "70", "Play");
    assert!(harness.viewer.is_playing() && harness.viewer.on_stage().tick() >= 70);
    assert!(
        typed("Loops of sequence 0", "0x10", "Fit")
            .viewer
            .share_text()
            .text
            .ends_with("=16")
    );
    for bad in ["zz", "0x12345", "$1F"] {
        assert!(typed(word, bad, "Fit").shows("That did not work"), "{bad}");
    }
}

#[test]
fn controls_stay_put_and_one_drag_is_one_step() {
    let mut harness = Harness::new(launch("--paused --item alfred/room"));
    let before = harness.find("DEPTH AHEAD").unwrap();
    harness.activate("Bit 3: X right");
    assert!(harness.shows("The readings differ") && harness.find("DEPTH AHEAD").unwrap() == before);

    let from = harness.place_of("Starting x");
    let [hover, down, _] = super::click_at(from);
    let moves = (1..=5).map(|step| Event::PointerMoved(from + vec2(10.0 * step as f32, 0.0)));
    harness.send(
        [hover, down]
            .into_iter()
            .chain(moves)
            .chain([super::click_at(from + vec2(50.0, 0.0))[2].clone()]),
    );
    assert_eq!(harness.viewer.on_stage().setup.edits.len(), 2);
    harness.activate("Undo");
    assert_eq!(harness.viewer.on_stage().setup.edits.len(), 1);
}

#[test]
fn the_square_under_the_pointer_is_named() {
    let mut harness = Harness::new(launch("--paused --item sc2k/town"));
    harness.send([Event::PointerMoved(harness.place_of("Stage"))]);
    assert!(
        harness.shows("Square 6") && harness.shows("height 1") && harness.shows("x 20"),
        "{:?}",
        harness.texts
    );
}

#[test]
fn a_search_starts_at_the_top_and_enter_with_no_match_does_nothing() {
    let mut harness = Harness::new(launch("--paused"));
    harness.size = vec2(400.0, 500.0);
    harness.type_text("g");
    harness.scroll(Pos2::new(200.0, 400.0), 5000.0);
    assert!(!harness.shows("Knight"));
    harness.type_text("/a");
    assert!(harness.shows("Knight"));
    harness.type_text("zzz");
    harness.press(Key::Enter);
    assert!(harness.viewer.gallery.is_open);
}
