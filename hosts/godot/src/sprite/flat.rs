//! What only the 2D sprite does.

use godot::classes::notify::CanvasItemNotification as Notice;
use godot::prelude::*;
use godot::register::info::PropertyInfo;

use super::RetrocelSprite2D;
use super::canvas::Canvas;
use super::live::Surface;
use crate::placement::Placement;

/// A script on the node would replace `_process` and `_draw`, so neither is used.
#[godot_api]
impl INode2D for RetrocelSprite2D {
    fn on_notification(&mut self, what: Notice) {
        match what {
            Notice::DRAW => self.live().into_iter().for_each(|mut live| live.draw()),
            Notice::ENTER_TREE => {
                // Setting `material` replaces our shader, and this signal is the only sign of it.
                let redraw = self.base().callable("queue_redraw");
                if !self.base().is_connected("property_list_changed", &redraw) {
                    self.base_mut().connect("property_list_changed", &redraw);
                }
                self.set_in_tree(true);
            }
            Notice::EXIT_TREE => self.set_in_tree(false),
            // The debugger's suspending has no name here.
            Notice::PAUSED
            | Notice::UNPAUSED
            | Notice::DISABLED
            | Notice::ENABLED
            | Notice::Unknown(_) => self.tell_clock(),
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
