//! The panel beside the stage: what the item is, its warnings, and its tabs.

use egui::{CollapsingHeader, Label, RichText, ScrollArea, Ui};

use super::lab::Lab;
use super::sheets::Sheets;
use super::widgets::Actions;
use super::{choices, hydration, palettes, theme};
use crate::terminal::counted;
use crate::viewer::state::{Session, Viewer, caption};

const MOST_WARNINGS: usize = 200;
/// A short list of animations leaves room to show where the frames come from.
const ROOM_FOR_SHEET: f32 = 280.0;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Tab {
    /// The lab for a sprite that has fields, and the animations for anything else.
    #[default]
    Play,
    Palette,
    Sheets,
    Hydration,
}

#[derive(Default)]
pub struct Sidebar {
    tab: Tab,
    lab: Lab,
    sheets: Sheets,
    /// The animation that the list last scrolled to.
    followed: Option<retrocel::AnimationIndex>,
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
        show_warnings(ui, viewer, session);

        ui.add_space(2.0);
        let has_lab = session.record().is_some();
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.selectable_value(
                &mut self.tab,
                Tab::Play,
                if has_lab { "Movement" } else { "Animations" },
            );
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
            Tab::Palette => palettes::show(ui, session),
            Tab::Sheets => self.sheets.show(ui, session),
            Tab::Hydration => hydration::show(ui, asset.patches()),
        });
    }
}

fn show_warnings(ui: &mut Ui, viewer: &Viewer, session: &Session) {
    let (own, shared) = (session.asset().warnings(), &viewer.library.warnings);
    let count = own.len() + shared.len();
    if count == 0 {
        return;
    }
    let title = RichText::new(counted(count, "warning")).color(theme::ACCENT);
    CollapsingHeader::new(title)
        .id_salt("warnings")
        .show_unindented(ui, |ui| {
            ScrollArea::vertical().max_height(140.0).show(ui, |ui| {
                for warning in own.iter().chain(shared).take(MOST_WARNINGS) {
                    ui.add(Label::new(theme::note(warning.to_string())).selectable(true));
                }
                if count > MOST_WARNINGS {
                    ui.label(theme::note("`retrocel check` lists the rest."));
                }
            });
        });
}
