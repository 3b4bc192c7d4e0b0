//! The panel beside the stage, with the item's title, tabs, warnings and options.

use egui::{Label, RichText, Ui};

use super::drawer::is_phone;
use super::frames::{self, Frames};
use super::lab::Lab;
use super::sheets::Sheets;
use super::source::SourceTab;
use super::widgets::{Actions, scrolled};
use super::{choices, options, palettes, theme, warnings};
use crate::text::counted;
use crate::viewer::state::{Action, Session, Target, Viewer, caption};

/// If an item has at most this many animations, its sheet is shown below their list.
const FEW_ANIMATIONS: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Tab {
    /// Shows the lab for a sprite that has fields, and the animations for any other item.
    #[default]
    Play,
    Frames,
    Palette,
    Sheets,
    Source,
}

#[derive(Default)]
pub struct Sidebar {
    tab: Tab,
    /// The item that the sidebar last showed, and whether a stored frame was on the stage.
    shown: Option<(String, bool)>,
    frames: Frames,
    lab: Lab,
    sheets: Sheets,
    source: SourceTab,
    /// The animation that the list last scrolled to.
    scrolled_to: Option<crate::AnimationIndex>,
}

impl Sidebar {
    pub fn show(&mut self, ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
        self.follow(session);
        // On a phone only the tabs stay in place, and all the rest scrolls.
        let is_compact = is_phone(ui);
        if !is_compact {
            show_title(ui, viewer, session);
        }
        self.show_tabs(ui, session);
        if self.tab == Tab::Frames {
            frames::show_users(ui, session, actions);
        }
        ui.separator();
        scrolled(ui, (session.item(), self.tab), |ui| {
            if is_compact {
                show_title(ui, viewer, session);
            }
            warnings::show_own(ui, session.asset().warnings());
            options::show(
                ui,
                viewer,
                Target::Item,
                viewer.missing_art().is_some(),
                actions,
            );
            if viewer.can_place_alfred() {
                show_alfred(ui, viewer, actions);
            }
            ui.push_id(session.item(), |ui| {
                self.show_tab(ui, viewer, session, actions)
            });
        });
    }

    fn show_tabs(&mut self, ui: &mut Ui, session: &Session) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            ui.spacing_mut().button_padding.x = 4.0;
            for (tab, name) in [
                (
                    Tab::Play,
                    session.record().map_or("Animations", |_| "Movement"),
                ),
                (Tab::Frames, "Frames"),
                (Tab::Palette, "Palette"),
                (Tab::Sheets, "Sheets"),
                (Tab::Source, "Source"),
            ] {
                ui.selectable_value(&mut self.tab, tab, name);
            }
        });
    }

    fn show_tab(&mut self, ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
        match self.tab {
            Tab::Play if session.record().is_some() => self.lab.show(ui, viewer, session, actions),
            Tab::Play => {
                choices::show(ui, viewer, session, actions, &mut self.scrolled_to);
                if session.asset().animations().len() <= FEW_ANIMATIONS {
                    theme::section(ui, "Sheet");
                    self.sheets.show(ui, session);
                }
            }
            Tab::Frames => self.frames.show(ui, viewer, session, actions),
            Tab::Palette => palettes::show(ui, session),
            Tab::Sheets => self.sheets.show(ui, session),
            Tab::Source => self.source.show(ui, session),
        }
    }

    /// Switches to the Frames tab when an item has nothing else to play, and when the user goes to
    /// a stored frame.
    fn follow(&mut self, session: &Session) {
        let (asset, is_still) = (session.asset(), session.setup.frame.is_some());
        let before = self.shown.replace((session.item().to_owned(), is_still));
        let has_only_frames =
            asset.animations().is_empty() && session.record().is_none() && asset.frames().len() > 1;
        match before.filter(|(item, _)| item == session.item()) {
            _ if !matches!(self.tab, Tab::Play | Tab::Frames) => {}
            Some((_, false)) if is_still => self.tab = Tab::Frames,
            Some(_) => {}
            None => {
                self.frames = Frames::default();
                self.tab = if is_still || has_only_frames {
                    Tab::Frames
                } else {
                    Tab::Play
                };
            }
        }
    }
}

fn show_title(ui: &mut Ui, viewer: &Viewer, session: &Session) {
    let item = viewer.opened.position_of(session.item());
    let title = item.map_or(session.item(), |it| caption(&viewer.opened.items()[it]));
    ui.add(Label::new(RichText::new(title).heading()).wrap());
    let (frames, size) = (
        counted(session.asset().frames().len(), "frame"),
        session.bounds.size(),
    );
    let note = format!(
        "{}  ·  {} × {}  ·  {frames}",
        session.item(),
        size.x,
        size.y
    );
    ui.add(Label::new(theme::note(note)).truncate());
}

fn show_alfred(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    ui.horizontal(|ui| {
        let mut is_on = viewer.has_alfred();
        actions.on_click(ui.checkbox(&mut is_on, "Alfred"), Action::ToggleAlfred);
        ui.label(theme::note(if is_on {
            "Click the floor to walk him there"
        } else {
            "Put him in the room"
        }));
    });
}
