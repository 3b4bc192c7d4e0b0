//! The panel beside the stage: what the item is, its warnings, and its tabs.

use egui::{Label, RichText, Ui};

use super::frames::Frames;
use super::lab::Lab;
use super::sheets::Sheets;
use super::widgets::Actions;
use super::{choices, hydration, options, palettes, theme, warnings};
use crate::text::counted;
use crate::viewer::state::{Action, Session, Target, Viewer, caption};

/// A short list of animations leaves room to show where the frames come from.
const ROOM_FOR_SHEET: f32 = 280.0;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Tab {
    /// The lab for a sprite that has fields, and the animations for anything else.
    #[default]
    Play,
    Frames,
    Palette,
    Sheets,
    Hydration,
}

#[derive(Default)]
pub struct Sidebar {
    tab: Tab,
    /// The item that it last showed, and whether that was a stored frame.
    shown: Option<(String, bool)>,
    frames: Frames,
    lab: Lab,
    sheets: Sheets,
    /// The animation that the list last scrolled to.
    followed: Option<crate::AnimationIndex>,
}

impl Sidebar {
    pub fn show(&mut self, ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
        let item = viewer.item().filter(|item| item.name() == session.item);
        ui.add(
            Label::new(RichText::new(item.map_or(&*session.item, caption)).heading()).truncate(),
        );
        let (asset, size) = (session.asset(), session.bounds.size());
        ui.label(theme::note(format!(
            "{}  ·  {} × {}  ·  {}",
            session.item,
            size.x,
            size.y,
            counted(asset.frames().len(), "frame")
        )));
        warnings::show_own(ui, asset.warnings());
        options::show(ui, viewer, Target::Item, viewer.lack.is_some(), actions);
        if viewer.can_place_alfred() {
            show_alfred(ui, viewer, actions);
        }
        self.follow(session);

        ui.add_space(2.0);
        let has_lab = session.record().is_some();
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            ui.spacing_mut().button_padding.x = 5.0;
            ui.selectable_value(
                &mut self.tab,
                Tab::Play,
                if has_lab { "Movement" } else { "Animations" },
            );
            ui.selectable_value(&mut self.tab, Tab::Frames, "Frames");
            ui.selectable_value(&mut self.tab, Tab::Palette, "Palette");
            ui.selectable_value(&mut self.tab, Tab::Sheets, "Sheets");
            ui.selectable_value(&mut self.tab, Tab::Hydration, "Hydration");
        });
        ui.separator();
        ui.push_id(&session.item, |ui| match self.tab {
            Tab::Play if has_lab => self.lab.show(ui, viewer, session, actions),
            Tab::Play => {
                ui.scope(|ui| choices::show(ui, viewer, session, actions, &mut self.followed));
                if ui.available_height() >= ROOM_FOR_SHEET {
                    theme::section(ui, "Sheet");
                    self.sheets.show(ui, session);
                }
            }
            Tab::Frames => self.frames.show(ui, viewer, session, actions),
            Tab::Palette => palettes::show(ui, session),
            Tab::Sheets => self.sheets.show(ui, session),
            Tab::Hydration => hydration::show(ui, asset.patches()),
        });
    }

    /// Turns to the frames for an item that has nothing else to play, and when one is stepped to.
    fn follow(&mut self, session: &Session) {
        let (asset, is_still) = (session.asset(), session.setup.frame.is_some());
        let before = self.shown.replace((session.item.clone(), is_still));
        let has_only_frames =
            asset.animations().is_empty() && session.record().is_none() && asset.frames().len() > 1;
        match before.filter(|(item, _)| *item == session.item) {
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
