//! The behaviour that is specific to `RetrocelSprite2D`.

use godot::classes::notify::CanvasItemNotification as Notification;
use godot::prelude::*;
use godot::register::info::PropertyInfo;

use super::RetrocelSprite2D;
use super::canvas::Canvas;
use super::playback::Surface;
use crate::placement::Placement;

/// A script on the node would override `_process` and `_draw`, so notifications are used instead.
#[godot_api]
impl INode2D for RetrocelSprite2D {
    fn on_notification(&mut self, what: Notification) {
        match what {
            Notification::DRAW => self
                .ensure_loaded()
                .into_iter()
                .for_each(|mut playback| playback.draw()),
            Notification::ENTER_TREE => {
                // Setting `material` replaces our shader, and this signal is the only sign of it.
                let redraw = self.base().callable("queue_redraw");
                if !self.base().is_connected("property_list_changed", &redraw) {
                    self.base_mut().connect("property_list_changed", &redraw);
                }
                self.set_in_tree(true);
            }
            Notification::EXIT_TREE => self.set_in_tree(false),
            // The debugger's suspend and resume notifications arrive as `Unknown`.
            Notification::PAUSED
            | Notification::UNPAUSED
            | Notification::DISABLED
            | Notification::ENABLED
            | Notification::Unknown(_) => self.sync_clock(),
            _ => {}
        }
    }

    fn on_validate_property(&self, property: &mut PropertyInfo) {
        self.describe(property);
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        self.load_failure()
    }
}

impl RetrocelSprite2D {
    pub fn placement(&self) -> Placement {
        Placement {
            is_upside_down: self.flip_v,
            offset: self.offset,
        }
    }

    pub(super) fn surface(&mut self) -> Surface {
        Surface::Canvas(Canvas::new(self.base().clone()))
    }

    pub(super) fn redraw(&mut self) {
        self.base_mut().queue_redraw();
    }
}
