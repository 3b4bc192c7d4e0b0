//! Tests of the panels, which run with simulated input and no window.

mod accessibility;
mod browsing;
mod mods;
mod options;
mod stage;

use std::time::Duration;

use egui::{
    Event, Modifiers, MouseWheelSource, MouseWheelUnit, PointerButton, Pos2, RawInput, Rect, Shape,
    TouchPhase, vec2,
};

use super::Panels;
use crate::viewer::state::Viewer;

struct Harness {
    viewer: Viewer,
    panels: Panels,
    size: egui::Vec2,
    time: Duration,
    /// Every text in the last display frame, with its position.
    texts: Vec<(String, Pos2)>,
    /// The controls that the last display frame reported to screen readers.
    controls: Vec<Control>,
    copied: String,
}

#[derive(Debug)]
struct Control {
    label: String,
    role: egui::Role,
    rect: Rect,
    layer: egui::Order,
    is_visible: bool,
    takes_focus: bool,
    has_focus: bool,
}

fn click_at(pos: Pos2) -> [Event; 3] {
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    let [down, up] = [true, false].map(|pressed| Event::PointerButton {
        pos,
        button,
        pressed,
        modifiers,
    });
    [Event::PointerMoved(pos), down, up]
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

impl Harness {
    fn new(viewer: Viewer) -> Self {
        let (panels, size) = (Panels::new(), vec2(1280.0, 800.0));
        let mut harness = Self {
            viewer,
            panels,
            size,
            time: Duration::ZERO,
            texts: Vec::new(),
            controls: Vec::new(),
            copied: String::new(),
        };
        harness.panels.context().enable_accesskit();
        harness.send([]);
        harness
    }

    fn frame(&mut self, input: RawInput) -> Option<Duration> {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, self.size));
        let input = RawInput {
            screen_rect,
            time: Some(self.time.as_secs_f64()),
            ..input
        };
        let (output, wait) = self.panels.run(&mut self.viewer, input, self.time);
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
        self.controls = self.controls_in(output.platform_output.accesskit_update.as_ref().unwrap());
        for command in &output.platform_output.commands {
            if let egui::OutputCommand::CopyText(text) = command {
                self.copied.clone_from(text);
            }
        }
        output.drop_without_applying_deltas();
        wait
    }

    fn controls_in(&self, tree: &egui::accesskit::TreeUpdate) -> Vec<Control> {
        use egui::accesskit::Action::{Click, Focus};
        let widgets = self.panels.context().viewport(|it| {
            Vec::from_iter(
                it.prev_pass
                    .widgets
                    .layers()
                    .flat_map(|(_, all)| all.to_vec()),
            )
        });
        let control = |widget: egui::WidgetRect| {
            let (id, node) = tree
                .nodes
                .iter()
                .find(|it| it.0 == widget.id.accesskit_id())?;
            let is_control = (node.supports_action(Click) || node.supports_action(Focus))
                && !matches!(
                    node.role(),
                    egui::Role::Unknown
                        | egui::Role::ScrollBar
                        | egui::Role::Splitter
                        | egui::Role::GenericContainer
                );
            let seen = widget
                .interact_rect
                .intersect(Rect::from_min_size(Pos2::ZERO, self.size));
            (is_control && widget.enabled).then(|| Control {
                label: node.label().unwrap_or_default().to_owned(),
                role: node.role(),
                rect: widget.rect,
                layer: widget.layer_id.order,
                is_visible: seen.expand(1.0).contains_rect(widget.rect),
                takes_focus: node.supports_action(Focus),
                has_focus: tree.focus == *id,
            })
        };
        widgets.into_iter().filter_map(control).collect()
    }

    #[track_caller]
    fn place_of(&self, label: &str) -> Pos2 {
        let found = self
            .controls
            .iter()
            .find(|it| it.label == label || it.label.starts_with(&format!("{label}: ")));
        let labels = || Vec::from_iter(self.controls.iter().map(|it| &it.label));
        found
            .unwrap_or_else(|| panic!("no {label} among {:?}", labels()))
            .rect
            .center()
    }

    /// Clicks the control with this label.
    #[track_caller]
    fn activate(&mut self, label: &str) {
        self.send(click_at(self.place_of(label)));
        self.frames_while_untouched_for(Duration::from_millis(300));
    }

    /// Runs one display frame for each event, and a few more for the layout to settle.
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
        self.send(click_at(pos));
    }

    fn shows(&self, part: &str) -> bool {
        self.texts.iter().any(|(text, _)| text.contains(part))
    }

    fn scroll(&mut self, at: Pos2, points: f32) {
        let scroll = Event::MouseWheel {
            unit: MouseWheelUnit::Point,
            delta: vec2(0.0, -points),
            phase: TouchPhase::Move,
            source: MouseWheelSource::Unknown,
            modifiers: Modifiers::NONE,
        };
        self.send([Event::PointerMoved(at), scroll]);
        self.frames_while_untouched();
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
            let is_complete = |&item| {
                thumbnails
                    .get(item)
                    .is_some_and(|thumbnail| thumbnail.as_ref().unwrap().is_complete)
            };
            thumbnails.in_view.items.iter().all(is_complete)
        });
        self.send([]);
    }

    /// Returns how many display frames the viewer requests in the next ten seconds without input.
    fn frames_while_untouched(&mut self) -> usize {
        self.frames_while_untouched_for(Duration::from_secs(10))
    }

    fn frames_while_untouched_for(&mut self, span: Duration) -> usize {
        let (end, mut frames) = (self.time + span, 0);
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
