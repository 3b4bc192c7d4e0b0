//! Converts the page's events to egui's.

use std::time::Duration;

use egui::{
    Event, HoveredFile, ImeEvent, Key, Modifiers, MouseWheelSource, MouseWheelUnit, PointerButton,
    Pos2, RawInput, Rect, TouchDeviceId, TouchId, TouchPhase, ViewportId, accesskit,
};
use retrocel::glam::UVec2;
use retrocel::viewer::MAX_TEXTURE_SIDE;
use serde::Deserialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Input")]
    pub type JsInput;
}

/// An input event from the page, which matches `Input` in `messages.ts`.
#[derive(Deserialize)]
#[serde(
    tag = "type",
    rename_all = "camelCase",
    rename_all_fields = "camelCase"
)]
pub enum Input {
    Resize {
        size: [u32; 2],
        scale: f32,
    },
    Mouse {
        phase: Phase,
        at: [f32; 2],
        button: i32,
    },
    Touch {
        phase: Phase,
        at: [f32; 2],
        id: u32,
    },
    Wheel {
        by: [f32; 2],
        in_lines: bool,
    },
    Pinch {
        factor: f32,
    },
    Modifiers {
        alt: bool,
        shift: bool,
        command: bool,
    },
    Key {
        key: String,
        code: String,
        is_down: bool,
    },
    Text {
        text: String,
    },
    Compose {
        text: String,
        is_done: bool,
    },
    Activate {
        id: String,
    },
    Paste {
        text: String,
    },
    Copy {
        cuts: bool,
    },
    Focus {
        has: bool,
    },
    Hover {
        has: bool,
    },
}

#[derive(Clone, Copy, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "camelCase")]
pub enum Phase {
    Down,
    Move,
    Up,
    Gone,
}

#[derive(Default)]
pub struct Inputs {
    raw: RawInput,
    /// The canvas's size in device pixels.
    size: UVec2,
    css_width: f32,
    modifiers: Modifiers,
    /// The finger that acts as the mouse.
    first_finger: Option<u32>,
}

impl Inputs {
    pub fn size(&self) -> UVec2 {
        self.size
    }

    pub fn next_frame(&mut self, now: Duration) -> RawInput {
        let scale = self.raw.viewport().native_pixels_per_point;
        let points = self.size.as_vec2() / scale.unwrap_or(1.0);
        RawInput {
            screen_rect: Some(Rect::from_min_max(Pos2::ZERO, points.to_array().into())),
            max_texture_side: Some(MAX_TEXTURE_SIDE),
            time: Some(now.as_secs_f64()),
            ..self.raw.take()
        }
    }

    pub fn handle(&mut self, input: Input) {
        let event = match input {
            Input::Resize { size, scale } => {
                self.size = size.into();
                self.css_width = size[0] as f32 / scale;
                let viewport = self.raw.viewports.entry(ViewportId::ROOT).or_default();
                return viewport.native_pixels_per_point = Some(scale * shrink(self.css_width));
            }
            Input::Hover { has } => {
                return self.raw.hovered_files = Vec::from_iter(has.then(HoveredFile::default));
            }
            Input::Mouse { phase, at, button } => {
                return self.point(phase, self.to_points(at), button);
            }
            Input::Touch { phase, at, id } => return self.touch(phase, self.to_points(at), id),
            Input::Wheel { by, in_lines } => Event::MouseWheel {
                unit: if in_lines {
                    MouseWheelUnit::Line
                } else {
                    MouseWheelUnit::Point
                },
                delta: by.into(),
                phase: TouchPhase::Move,
                source: MouseWheelSource::Unknown,
                modifiers: self.modifiers,
            },
            Input::Pinch { factor } => Event::Zoom(factor),
            Input::Modifiers {
                alt,
                shift,
                command,
            } => {
                self.modifiers = Modifiers {
                    alt,
                    shift,
                    command,
                    ctrl: command,
                    mac_cmd: false,
                };
                Event::ModifiersChanged(self.modifiers)
            }
            Input::Key { key, code, is_down } => {
                let physical_key = Key::from_name(code.strip_prefix("Key").unwrap_or(&code));
                let Some(key) = Key::from_name(&key).or(physical_key) else {
                    return;
                };
                Event::Key {
                    key,
                    physical_key,
                    pressed: is_down,
                    repeat: false,
                    modifiers: self.modifiers,
                }
            }
            Input::Text { text } => Event::Text(text),
            Input::Compose { text, is_done } => Event::Ime(match is_done {
                true => ImeEvent::Commit(text),
                false => ImeEvent::Preedit {
                    text,
                    active_range_chars: None,
                },
            }),
            Input::Activate { id } => Event::AccessKitActionRequest(accesskit::ActionRequest {
                action: accesskit::Action::Click,
                target_tree: accesskit::TreeId::ROOT,
                target_node: accesskit::NodeId(id.parse().unwrap_or_default()),
                data: None,
            }),
            Input::Paste { text } => Event::Paste(text),
            Input::Copy { cuts: true } => Event::Cut,
            Input::Copy { cuts: false } => Event::Copy,
            Input::Focus { has } => {
                self.raw.focused = has;
                Event::WindowFocused(has)
            }
        };
        self.raw.events.push(event);
    }

    pub fn css_pixels_per_point(&self) -> f32 {
        shrink(self.css_width)
    }

    fn to_points(&self, css: [f32; 2]) -> Pos2 {
        Pos2::from(css) / shrink(self.css_width)
    }

    fn point(&mut self, phase: Phase, pos: Pos2, button: i32) {
        self.raw.events.push(match phase {
            Phase::Move => Event::PointerMoved(pos),
            Phase::Gone => Event::PointerGone,
            Phase::Down | Phase::Up => Event::PointerButton {
                pos,
                button: match button {
                    0 => PointerButton::Primary,
                    1 => PointerButton::Middle,
                    _ => PointerButton::Secondary,
                },
                pressed: phase == Phase::Down,
                modifiers: self.modifiers,
            },
        });
    }

    fn touch(&mut self, phase: Phase, pos: Pos2, id: u32) {
        if phase == Phase::Down && self.first_finger.is_none() {
            self.first_finger = Some(id);
            self.point(Phase::Move, pos, 0);
        }
        self.raw.events.push(Event::Touch {
            device_id: TouchDeviceId(0),
            id: TouchId(id.into()),
            phase: match phase {
                Phase::Down => TouchPhase::Start,
                Phase::Move => TouchPhase::Move,
                Phase::Up => TouchPhase::End,
                Phase::Gone => TouchPhase::Cancel,
            },
            pos,
            force: None,
        });
        if self.first_finger == Some(id) {
            let has_lifted = matches!(phase, Phase::Up | Phase::Gone);
            self.point(if has_lifted { Phase::Up } else { phase }, pos, 0);
            if has_lifted {
                self.first_finger = None;
                self.point(Phase::Gone, pos, 0);
            }
        }
    }
}

/// Returns the factor that shrinks the interface to fit the narrowest phones.
fn shrink(css_width: f32) -> f32 {
    const MIN_WIDTH: f32 = 360.0;
    (css_width / MIN_WIDTH).clamp(0.5, 1.0)
}
