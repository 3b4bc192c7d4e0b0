//! The tab that shows where the item was read from, its stored fields, and what hydration made of
//! them.

use egui::{CollapsingHeader, Grid, Label, RichText, Ui};

use super::{hydration, theme};
use crate::diff::{self, Record};
use crate::text::hex;
use crate::viewer::state::Session;
use crate::{Asset, Player};

/// The lists are capped, because every line is laid out in every display frame.
const MAX_LINES: usize = 64;

#[derive(Default)]
pub struct SourceTab {
    /// The records of the asset that was last shown. They are cached because listing those of a
    /// large asset is slow.
    listed: Option<(Asset, Vec<Record>)>,
}

impl SourceTab {
    pub fn show(&mut self, ui: &mut Ui, session: &Session) {
        theme::section(ui, "Read from");
        for origin in session.asset().origins().iter().take(MAX_LINES) {
            let line = RichText::new(format!("{}: {origin}", origin.role)).small();
            ui.add(Label::new(line).wrap().selectable(true));
        }
        let header = CollapsingHeader::new("Stored fields").id_salt("fields");
        header.show_unindented(ui, |ui| self.show_fields(ui, session));
        theme::section(ui, "Hydration");
        hydration::show(ui, session.asset().patches());
    }

    fn records(&mut self, player: &Player) -> &[Record] {
        // A room's records change with every tick, and are few.
        let is_live = player.actors().any(|actor| actor.record.is_some());
        (self.listed).take_if(|(asset, _)| is_live || !asset.is(player.asset()));
        let list = || {
            (
                player.asset().clone(),
                diff::records_at(player).unwrap_or_default(),
            )
        };
        &self.listed.get_or_insert_with(list).1
    }

    fn show_fields(&mut self, ui: &mut Ui, session: &Session) {
        ui.label(theme::note(
            "These are of what is on the stage. Pause to keep them still.",
        ));
        let (frame, actor) = (
            session.frame(),
            session.actor().filter(|_| session.setup.frame.is_none()),
        );
        let is_room = session.player.actors().len() > 1;
        let is_on_stage = |record: &&Record| {
            let number = |noun| record.subject.number_of(noun);
            match record.subject.numbers().next() {
                Some(("frame", own)) => frame.is_some_and(|it| it.0 == own),
                Some(("animation" | "skeleton animation", own)) => actor.is_some_and(|it| {
                    let step = number("step").or(number("key"));
                    it.animation.0 == own && step.is_none_or(|step| step == it.step.0)
                }),
                Some(("sprite", own)) => !is_room || own == session.focus.0,
                Some(("pose", _)) => false,
                _ => true,
            }
        };
        let records = self.records(&session.player).iter().filter(is_on_stage);
        let mut records = records.filter(|it| !it.fields.is_empty());
        (records.by_ref().take(MAX_LINES)).for_each(|record| show_record(ui, record));
        if records.next().is_some() {
            ui.label(theme::note("`retrocel inspect` lists the rest."));
        }
    }
}

fn show_record(ui: &mut Ui, record: &Record) {
    let title = RichText::new(record.subject.to_string()).color(theme::CYAN);
    ui.add_space(4.0);
    ui.label(title);
    let grid = Grid::new(record.subject)
        .spacing([14.0, 0.0])
        .min_row_height(15.0);
    grid.show(ui, |ui| {
        for field in &record.fields {
            let digits = |text: String| RichText::new(text).monospace().size(12.0);
            ui.label(theme::note(field.name));
            ui.label(digits(field.value.to_string()));
            if let Some((offset, bytes)) = record.place_of(field) {
                ui.label(digits(format!("at {offset:#X}")).color(theme::MUTED));
                ui.label(digits(hex(bytes, " ")).color(theme::MUTED));
            }
            ui.end_row();
        }
    });
}
