//! The viewer's controls, which the page mirrors as elements for screen readers and for gestures.

use egui::accesskit::{Action, Node, Role, Toggled, TreeUpdate};
use serde::Serialize;

/// One of the viewer's controls, which matches `Control` in `messages.ts`.
#[derive(Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Control {
    /// The control's id, as text because it does not fit in a JavaScript number.
    id: String,
    role: &'static str,
    label: String,
    /// The control's left, top, width and height, in CSS pixels.
    rect: [f32; 4],
    is_on: Option<bool>,
    has_focus: bool,
}

/// Returns the clickable controls, sorted from the top left. `scale` is in CSS pixels per point.
pub fn of(tree: &TreeUpdate, scale: f32) -> Vec<Control> {
    let control = |(id, node): &(_, Node)| {
        let bounds = node
            .bounds()
            .filter(|_| node.supports_action(Action::Click) && !node.is_disabled())?;
        Some(Control {
            id: u64::from(*id).to_string(),
            role: match node.role() {
                Role::TextInput => "textbox",
                Role::CheckBox => "checkbox",
                Role::Slider => "slider",
                Role::Image => "img",
                _ => "button",
            },
            label: node.label()?.to_owned(),
            rect: [bounds.x0, bounds.y0, bounds.width(), bounds.height()]
                .map(|it| it as f32 * scale),
            is_on: node.toggled().map(|it| it == Toggled::True),
            has_focus: tree.focus == *id,
        })
    };
    let mut controls = Vec::from_iter(tree.nodes.iter().filter_map(control));
    controls.sort_by(|a, b| {
        a.rect[1]
            .total_cmp(&b.rect[1])
            .then(a.rect[0].total_cmp(&b.rect[0]))
    });
    controls
}
