//! Every control has a label, and is reached by the keyboard and by touch.

use std::collections::BTreeSet;

use egui::{
    Event, Key, Modifiers, PointerButton, Pos2, Role, TouchDeviceId, TouchId, TouchPhase, vec2,
};

use super::Desk;
use crate::viewer::state::tests::launch;

const ITEMS: [&str; 3] = [
    "alfred/room --set sprite.5.x=9",
    "disgaea/fighter --weapon 9200:1",
    "sc2k/town",
];
const TABS: [&str; 4] = ["Frames", "Palette", "Sheets", "Source"];

impl Desk {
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
        // The finger rests, so that nothing coasts.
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
        let mut desk = Desk::new(launch(&format!("--paused --item {item}")));
        desk.size.y = 560.0;
        desk.activate("Options");
        let before = desk.viewer.share_text().text;
        let (mut missed, laid_out) = (
            desk.labels(|it| it.takes_focus),
            desk.shows("word of sequence 0"),
        );
        assert!(
            missed.len() > 30 && desk.controls.iter().all(|it| !it.label.is_empty()),
            "{:?}",
            desk.controls
        );
        for _ in 0..missed.len() + 12 {
            desk.press(Key::Tab);
            if let Some(focused) = desk.controls.iter().find(|it| it.has_focus) {
                assert!(focused.is_in_sight, "{focused:?}");
                missed.remove(&focused.label);
            }
        }
        assert_eq!(missed, BTreeSet::new());
        desk.finish_loading();
        assert_eq!(desk.viewer.share_text().text, before);
        assert!(!laid_out || desk.viewer.on_stage().focus.0 == 5);
    }
}

#[test]
fn the_keyboard_alone_does_the_labs_work() {
    let mut desk = Desk::new(launch("--paused --item alfred/walker"));
    let tab_to = |desk: &mut Desk, label: &str| {
        let is_there = |desk: &Desk| {
            desk.controls
                .iter()
                .any(|it| it.has_focus && it.label == label)
        };
        assert!(
            (0..99).any(|_| {
                desk.press(Key::Tab);
                is_there(desk)
            }),
            "{label}"
        );
    };
    tab_to(&mut desk, "Word of sequence 0");
    desk.type_text("0x1c");
    desk.press(Key::Enter);
    desk.press(Key::ArrowUp);
    assert_eq!(
        desk.viewer.share_text().text,
        "alfred/walker movement.0=0x001D"
    );
    tab_to(&mut desk, "Bit 1: X amount 2");
    assert!(desk.shows("WORD OF SEQUENCE 0"));
    desk.press(Key::Enter);
    tab_to(&mut desk, "X speed");
    desk.press(Key::ArrowLeft);
    desk.press(Key::ArrowUp);
    assert_eq!(
        desk.viewer.share_text().text,
        "alfred/walker movement.0=0x001E"
    );
}

#[test]
fn a_finger_reaches_every_control_on_any_phone_and_a_swipe_edits_nothing() {
    // A page of 320 by 490 is laid out as the first of these.
    for size in [
        vec2(360.0, 551.0),
        vec2(390.0, 664.0),
        vec2(844.0, 340.0),
        vec2(490.0, 320.0),
    ] {
        for item in ITEMS {
            let mut desk = Desk::new(launch(&format!("--paused --item {item}")));
            desk.size = size;
            desk.send([]);
            let before = desk.viewer.share_text().text;
            for taps in [&["Controls"][..], &["Details"], &["Options"], &["Export"]] {
                desk.swipe(
                    Pos2::new(size.x - 150.0, size.y - 100.0),
                    -2000.0 * f32::from(taps == ["Options"]),
                );
                taps.iter().for_each(|it| desk.activate(it));
                let top = desk.controls.iter().map(|it| it.layer).max();
                let mut missed = desk.labels(|it| it.role != Role::Image && Some(it.layer) == top);
                // A menu hangs under its button, and is narrower than a wide screen.
                let of_menu = desk.controls.iter().find(|it| it.label == "Scale: 2×");
                let x = of_menu.map_or(size.x - 150.0, |it| it.rect.center().x);
                for _ in 0..16 {
                    let is_easy = |it: &super::Control| it.is_in_sight && it.rect.height() >= 18.0;
                    missed = &missed - &desk.labels(is_easy);
                    if !missed.is_empty() {
                        desk.swipe(Pos2::new(x, size.y - 50.0), 80.0);
                    }
                }
                assert_eq!(missed, BTreeSet::new(), "{size}, {item}, {taps:?}");
            }
            assert_eq!(desk.viewer.share_text().text, before);
            desk.press(Key::Escape);
            TABS.into_iter().for_each(|tab| desk.activate(tab));
        }
    }
}

#[test]
fn a_typed_value_goes_to_its_own_field_before_a_click_acts() {
    let typed = |field: &str, text: &str, then: &str| {
        let mut desk = Desk::new(launch("--paused --item alfred/room"));
        desk.activate(field);
        // A slow frame brings it all at once.
        let events = [
            vec![Event::Text(text.into())],
            super::click_at(desk.place_of(then)).into(),
        ]
        .concat();
        desk.frame(egui::RawInput {
            events,
            ..Default::default()
        });
        (0..2).for_each(|_| desk.send([]));
        desk
    };
    let word = "Word of sequence 0";
    let desk = typed(word, "0x1F", "Sprite 4");
    assert_eq!(
        (
            &*desk.viewer.share_text().text,
            desk.viewer.on_stage().focus.0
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
    let desk = typed("Tick", "70", "Play");
    assert!(desk.viewer.is_playing() && desk.viewer.on_stage().tick() >= 70);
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
    let mut desk = Desk::new(launch("--paused --item alfred/room"));
    let before = desk.find("DEPTH AHEAD").unwrap();
    desk.activate("Bit 3: X right");
    assert!(desk.shows("The readings differ") && desk.find("DEPTH AHEAD").unwrap() == before);

    let from = desk.place_of("Starting x");
    let [hover, down, _] = super::click_at(from);
    let moves = (1..=5).map(|step| Event::PointerMoved(from + vec2(10.0 * step as f32, 0.0)));
    desk.send(
        [hover, down]
            .into_iter()
            .chain(moves)
            .chain([super::click_at(from + vec2(50.0, 0.0))[2].clone()]),
    );
    assert_eq!(desk.viewer.on_stage().setup.edits.len(), 2);
    desk.activate("Undo");
    assert_eq!(desk.viewer.on_stage().setup.edits.len(), 1);
}

#[test]
fn the_square_under_the_pointer_is_named() {
    let mut desk = Desk::new(launch("--paused --item sc2k/town"));
    desk.send([Event::PointerMoved(desk.place_of("Stage"))]);
    assert!(
        desk.shows("Square 6") && desk.shows("height 1") && desk.shows("x 20"),
        "{:?}",
        desk.texts
    );
}

#[test]
fn a_search_starts_at_the_top_and_enter_with_no_match_does_nothing() {
    let mut desk = Desk::new(launch("--paused"));
    desk.size = vec2(400.0, 500.0);
    desk.type_text("g");
    desk.scroll(Pos2::new(200.0, 400.0), 5000.0);
    assert!(!desk.shows("Knight"));
    desk.type_text("/a");
    assert!(desk.shows("Knight"));
    desk.type_text("zzz");
    desk.press(Key::Enter);
    assert!(desk.viewer.gallery.is_open);
}
