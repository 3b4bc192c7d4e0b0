//! The panels. They show the state and answer with actions; all that they keep is what is open or cached.

mod browser;
mod choices;
mod hydration;
mod keys;
mod lab;
mod overlays;
mod palettes;
mod sheets;
mod sidebar;
mod stage;
#[cfg(test)]
pub mod tests;
mod theme;
mod timeline;
mod toolbar;
mod transport;
mod widgets;

use std::time::{Duration, Instant};

use egui::{CentralPanel, Context, FullOutput, Panel, RawInput, Ui, ViewportId};

use self::browser::Browser;
use self::keys::{Command, Focus};
use self::sidebar::Sidebar;
use self::widgets::Actions;
use super::state::{Action, Viewer};

/// At eight times the speed, ticks come faster than any display.
const SHORTEST_WAIT: Duration = Duration::from_millis(4);
/// A narrower window has room for the list or the sidebar, but not both.
const WIDTH_FOR_BOTH: f32 = 1040.0;

pub struct Panels {
    context: Context,
    last_frame: Option<Instant>,
    browser: Browser,
    sidebar: Sidebar,
    /// Scrolling that has not yet added up to a step of zoom.
    wheel: f32,
    shows_keys: bool,
    prefers_sidebar: bool,
}

impl Panels {
    pub fn new() -> Self {
        let context = Context::default();
        theme::install(&context);
        Self {
            context,
            last_frame: None,
            browser: Browser::default(),
            sidebar: Sidebar::default(),
            wheel: 0.0,
            shows_keys: false,
            prefers_sidebar: false,
        }
    }

    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Runs one frame. Also returns how long the window may then sleep; `None` is until it is touched.
    pub fn run(
        &mut self,
        viewer: &mut Viewer,
        mut input: RawInput,
        now: Instant,
    ) -> (FullOutput, Option<Duration>) {
        viewer.elapse(
            self.last_frame
                .replace(now)
                .map_or(Duration::ZERO, |last| now - last),
        );
        let mut has_acted = self.take_input(viewer, &mut input);
        let output = self.context.clone().run_ui(input, |ui| {
            let mut actions = Actions::default();
            self.show(ui, viewer, &mut actions);
            has_acted |= !actions.0.is_empty();
            actions
                .0
                .into_iter()
                .for_each(|action| viewer.apply(action));
        });
        let waits = [
            has_acted.then_some(Duration::ZERO),
            viewer.until_change().map(|wait| wait.max(SHORTEST_WAIT)),
            Some(output.viewport_output[&ViewportId::ROOT].repaint_delay)
                .filter(|&wait| wait < Duration::MAX),
        ];
        (output, waits.into_iter().flatten().min())
    }

    /// Acts on keys and drops before the panels are laid out, so that this frame shows the result.
    fn take_input(&mut self, viewer: &mut Viewer, input: &mut RawInput) -> bool {
        let focus = match self.context.memory(|memory| memory.focused()) {
            None => Focus::Nowhere,
            Some(id) if id == browser::search_id() => Focus::Search,
            Some(_) => Focus::Field,
        };
        let mut commands = keys::take(&mut input.events, focus);
        let dropped = input
            .dropped_files
            .first()
            .map(|file| file.path().to_owned());
        commands.extend(dropped.map(|path| Command::Do(Action::Open(Some(path)))));
        let has_acted = !commands.is_empty();
        for command in commands {
            match command {
                Command::Do(action) => viewer.apply(action),
                Command::Search => {
                    self.prefers_sidebar = false;
                    self.browser.begin_search(viewer);
                }
                Command::Help => self.shows_keys ^= true,
            }
        }
        has_acted
    }

    fn show(&mut self, ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
        let width = ui.available_width();
        let is_narrow = width < WIDTH_FOR_BOTH;
        Panel::top("toolbar")
            .frame(theme::panel(12, 8))
            .show(ui, |ui| {
                let switch = is_narrow.then_some(&mut self.prefers_sidebar);
                toolbar::show(ui, viewer, actions, &mut self.shows_keys, switch);
            });
        let list = Panel::left("browser")
            .default_size(264.0)
            .size_range(180.0..=(width / 4.0).max(180.0));
        if !is_narrow || !self.prefers_sidebar || viewer.session.is_none() {
            list.frame(theme::panel(8, 10))
                .show(ui, |ui| self.browser.show(ui, viewer, actions));
        }
        if let Some(session) = &viewer.session {
            if !is_narrow || self.prefers_sidebar {
                let sidebar = Panel::right("sidebar")
                    .default_size(344.0)
                    .size_range(344.0..=(width / 2.5).max(344.0));
                sidebar
                    .frame(theme::panel(12, 10))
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
        CentralPanel::no_frame().show(ui, |ui| stage::show(ui, viewer, actions, &mut self.wheel));
        if self.shows_keys {
            keys::show_sheet(ui.ctx(), &mut self.shows_keys);
        }
    }
}
