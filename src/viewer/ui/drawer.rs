//! On a phone, one drawer beside the stage takes the place of every other panel.

use egui::{Button, Panel, Ui, Vec2, vec2};

use super::browser::Browser;
use super::sidebar::Sidebar;
use super::widgets::{Actions, scrolled};
use super::{theme, timeline, toolbar, transport};
use crate::viewer::state::{InView, Viewer};

/// The smallest window that fits the desktop layout.
const MIN_DESKTOP_SIZE: Vec2 = vec2(760.0, 460.0);
/// The width that the sidebar's contents need.
const WIDTH: f32 = 360.0;
/// The drawer goes beside the stage if that leaves the stage this much width.
const MIN_STAGE_WIDTH: f32 = 100.0;

pub fn is_phone(ui: &Ui) -> bool {
    let size = ui.ctx().content_rect().size();
    size.x < MIN_DESKTOP_SIZE.x || size.y < MIN_DESKTOP_SIZE.y
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Drawer {
    #[default]
    Play,
    Items,
    Details,
}

impl Drawer {
    /// Shows the drawer. Returns the visible items, if it is showing the list.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        viewer: &Viewer,
        (browser, sidebar): (&mut Browser, &mut Sidebar),
        actions: &mut Actions,
    ) -> Option<InView> {
        let available = ui.available_size();
        let is_beside = available.x > available.y.max(WIDTH + MIN_STAGE_WIDTH);
        let panel = match *self {
            _ if is_beside => Panel::right("side drawer").exact_size(WIDTH),
            Self::Play if viewer.session.is_some() => Panel::bottom("controls"),
            _ => Panel::bottom("drawer").exact_size((available.y * 0.64).round()),
        };
        let contents = |ui: &mut Ui| {
            self.show_tabs(ui);
            match (*self, &viewer.session) {
                (Self::Items, _) | (_, None) => return Some(browser.show(ui, viewer, actions)),
                (Self::Details, Some(session)) => sidebar.show(ui, viewer, session, actions),
                (Self::Play, Some(session)) => {
                    let mut controls = |ui: &mut Ui| {
                        transport::show(ui, viewer, session, actions);
                        timeline::show(ui, session, actions);
                        toolbar::show_stage_tools(ui, viewer, session, actions);
                    };
                    if is_beside {
                        scrolled(ui, "controls", controls)
                    } else {
                        controls(ui)
                    }
                }
            }
            None
        };
        (panel.resizable(false).frame(theme::panel(10, 8)))
            .show(ui, contents)
            .inner
    }

    fn show_tabs(&mut self, ui: &mut Ui) {
        let tabs = [
            (Self::Play, "Controls"),
            (Self::Items, "Items"),
            (Self::Details, "Details"),
        ];
        let width = (ui.available_width() / 3.0 - 4.5).max(0.0);
        ui.horizontal(|ui| {
            for (tab, name) in tabs {
                let button = Button::new(name).selected(*self == tab);
                if ui.add_sized([width, 36.0], button).clicked() {
                    *self = tab;
                }
            }
        });
    }
}
