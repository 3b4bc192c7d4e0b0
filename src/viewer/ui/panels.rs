//! Decides which panels are shown, and where.

use std::time::Duration;

use egui::{
    CentralPanel, Context, Event, FullOutput, LayerId, Order, Panel, RawInput, StrokeKind, Ui,
    ViewportId,
};

use super::browser::Browser;
use super::drawer::{Drawer, is_phone};
use super::gallery::Grid;
use super::input::Backlog;
use super::keys::{self, Command, Focus};
use super::sidebar::Sidebar;
use super::stage::StageView;
use super::toolbar::{self, ModalPage};
use super::widgets::Actions;
use super::{cards, key_help, search, theme, timeline, transport, warnings};
use crate::viewer::state::{Action, Files, InView, Viewer};

/// The shortest sleep between display frames. At eight times the speed, ticks come faster than any
/// display refreshes.
const MIN_WAIT: Duration = Duration::from_millis(4);
/// A window narrower than this has space for the list or the sidebar, but not both.
const WIDTH_FOR_BOTH: f32 = 1040.0;

#[derive(Default)]
pub struct Panels {
    context: Context,
    last_frame: Option<Duration>,
    browser: Browser,
    grid: Grid,
    sidebar: Sidebar,
    stage: StageView,
    modal: Option<ModalPage>,
    prefers_sidebar: bool,
    drawer: Drawer,
    backlog: Backlog,
}

impl Panels {
    pub fn new() -> Self {
        let panels = Self::default();
        theme::install(&panels.context);
        panels
    }

    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Runs one display frame. Also returns how long the window may then sleep, where `None` means
    /// until there is input.
    pub fn run(
        &mut self,
        viewer: &mut Viewer,
        mut input: RawInput,
        now: Duration,
    ) -> (FullOutput, Option<Duration>) {
        viewer.elapse(now.saturating_sub(self.last_frame.replace(now).unwrap_or(now)));
        self.backlog.take_batch(&mut input.events);
        let mut has_acted = self.take_input(viewer, &mut input) || !self.backlog.is_empty();
        let output = self.context.clone().run_ui(input, |ui| {
            let mut actions = Actions::default();
            self.show(ui, viewer, &mut actions);
            mark_focus(ui.ctx());
            has_acted |= !actions.0.is_empty();
            viewer.set_dragging(ui.ctx().dragged_id().is_some());
            actions
                .0
                .into_iter()
                .for_each(|action| viewer.apply(action));
            (viewer.clipboard.take().into_iter()).for_each(|text| ui.ctx().copy_text(text));
        });
        let waits = [
            has_acted.then_some(Duration::ZERO),
            viewer.until_change().map(|wait| wait.max(MIN_WAIT)),
            Some(output.viewport_output[&ViewportId::ROOT].repaint_delay)
                .filter(|&wait| wait < Duration::MAX),
        ];
        (output, waits.into_iter().flatten().min())
    }

    /// Handles keys and drops before the panels are laid out, so that this display frame shows the
    /// result. Returns whether there were any.
    fn take_input(&mut self, viewer: &mut Viewer, input: &mut RawInput) -> bool {
        let focus = match self.context.memory(|memory| memory.focused()) {
            None => Focus::Nowhere,
            Some(id) if id == search::id() => Focus::Search,
            Some(_) if self.context.text_edit_focused() => Focus::Field,
            Some(_) => Focus::Control,
        };
        let mut commands = keys::take(&mut input.events, focus, viewer.gallery.is_open);
        let dropped: Vec<_> = input
            .dropped_files
            .iter()
            .map(|file| file.path().into())
            .collect();
        commands.extend((!dropped.is_empty()).then(|| Command::Do(Action::Drop(Files(dropped)))));
        let has_acted = !commands.is_empty();
        for command in commands {
            if matches!(command, Command::Help | Command::Warnings) {
                // A tooltip would otherwise stay up over the modal.
                input.events.push(Event::PointerGone);
            }
            let mut toggle =
                |modal| self.modal = Some(modal).filter(|&modal| self.modal != Some(modal));
            match command {
                Command::Do(action) => viewer.apply(action),
                Command::Help => toggle(ModalPage::Keys),
                Command::Warnings => toggle(ModalPage::Warnings),
                Command::Search => {
                    (self.prefers_sidebar, self.drawer) = (false, Drawer::Items);
                    viewer.apply(Action::Search(String::new()));
                    search::begin(&self.context);
                }
            }
        }
        has_acted
    }

    fn show(&mut self, ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
        let is_narrow = ui.available_width() < WIDTH_FOR_BOTH && !viewer.gallery.is_open;
        Panel::top("toolbar")
            .frame(theme::panel(12, 8))
            .show(ui, |ui| {
                let switch = (is_narrow && !is_phone(ui)).then_some(&mut self.prefers_sidebar);
                toolbar::show(ui, viewer, actions, &mut self.modal, switch);
            });
        let (items, available) = match viewer.gallery.is_open {
            true => {
                self.browser = Browser::default();
                let available = ui.available_rect_before_wrap();
                (self.grid.show(ui, viewer, actions), available)
            }
            false => {
                self.grid = Grid::default();
                let items = match is_phone(ui) {
                    true => (self.drawer).show(
                        ui,
                        viewer,
                        (&mut self.browser, &mut self.sidebar),
                        actions,
                    ),
                    false => self.show_sides(ui, viewer, actions, is_narrow),
                };
                let items = items.unwrap_or(InView {
                    items: Vec::new(),
                    max_size: viewer.thumbnails.in_view.max_size,
                });
                let available = ui.available_rect_before_wrap();
                CentralPanel::no_frame().show(ui, |ui| self.stage.show(ui, viewer, actions));
                (items, available)
            }
        };
        if items != viewer.thumbnails.in_view {
            actions.push(Action::ItemsInView(items));
        }
        cards::show_notices(ui, viewer, available, actions);
        let stays = match self.modal {
            Some(ModalPage::Keys) => key_help::show(ui.ctx(), &*viewer.host),
            Some(ModalPage::Warnings) => warnings::show_modal(ui.ctx(), viewer),
            None => false,
        };
        self.modal.take_if(|_| !stays);
    }

    /// Shows the panels around the stage. Returns the visible items, if the list is shown.
    fn show_sides(
        &mut self,
        ui: &mut Ui,
        viewer: &Viewer,
        actions: &mut Actions,
        is_narrow: bool,
    ) -> Option<InView> {
        let (width, mut items) = (ui.available_width(), None);
        let list = Panel::left("browser")
            .default_size(264.0)
            .size_range(180.0..=(width / 4.0).max(180.0));
        if !is_narrow || !self.prefers_sidebar || viewer.session.is_none() {
            (list.frame(theme::panel(8, 10))).show(ui, |ui| {
                items = Some(self.browser.show(ui, viewer, actions))
            });
        }
        if let Some(session) = &viewer.session {
            if !is_narrow || self.prefers_sidebar {
                let sidebar = Panel::right("sidebar")
                    .default_size(344.0)
                    .size_range(344.0..=(width / 2.5).max(344.0));
                (sidebar.frame(theme::panel(12, 10)))
                    .show(ui, |ui| self.sidebar.show(ui, viewer, session, actions));
            }
            Panel::bottom("time")
                .frame(theme::panel(12, 10))
                .show(ui, |ui| {
                    transport::show(ui, viewer, session, actions);
                    timeline::show(ui, session, actions);
                });
            Panel::top("stage tools")
                .frame(theme::panel(12, 6))
                .show(ui, |ui| {
                    toolbar::show_stage_tools(ui, viewer, session, actions);
                });
        }
        items
    }
}

/// Draws a ring around the control that has the keyboard focus.
fn mark_focus(context: &Context) {
    let control = context
        .memory(|memory| memory.focused())
        .and_then(|id| context.read_response(id));
    if let Some(control) = control.filter(|it| it.interact_rect.is_positive()) {
        let painter = context.layer_painter(LayerId::new(Order::Tooltip, control.id.with("ring")));
        painter.rect_stroke(
            control.interact_rect,
            theme::RADIUS,
            (2.0, theme::CYAN),
            StrokeKind::Outside,
        );
    }
}
