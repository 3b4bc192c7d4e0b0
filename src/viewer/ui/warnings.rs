//! Shows the warnings of one item, and those of the game as a whole.

use egui::{CollapsingHeader, Context, Label, RichText, ScrollArea, Ui};

use super::theme;
use super::widgets::modal;
use crate::Warning;
use crate::text::counted;
use crate::viewer::state::Viewer;
use crate::viewer::wording::in_window;

/// The list is capped, because every line is laid out in every display frame.
const MAX_LINES: usize = 1000;

pub fn show_own(ui: &mut Ui, warnings: &[Warning]) {
    if !warnings.is_empty() {
        let title = RichText::new(counted(warnings.len(), "warning")).color(theme::ACCENT);
        CollapsingHeader::new(title)
            .id_salt("warnings")
            .show_unindented(ui, |ui| {
                let lines: Vec<_> = warnings
                    .iter()
                    .map(|warning| in_window(warning.message()))
                    .collect();
                show_lines(ui, &lines);
            });
    }
}

/// Shows the game's warnings in a modal. Returns whether it stays open.
pub fn show_modal(context: &Context, viewer: &Viewer) -> bool {
    modal(context, "The game's warnings", |ui| {
        ui.label(theme::note(
            "They are about the game as a whole. An item shows its own under its name.",
        ));
        ScrollArea::vertical()
            .max_height(context.content_rect().height() - 180.0)
            .show(ui, |ui| {
                ui.set_width(ui.available_width());
                for (heading, lines) in viewer
                    .opened
                    .warnings
                    .iter()
                    .filter(|(_, lines)| !lines.is_empty())
                {
                    theme::section(ui, heading);
                    show_lines(ui, lines);
                }
                if viewer.opened.warning_count == 0 {
                    ui.label("There are none.");
                }
            });
    })
}

fn show_lines(ui: &mut Ui, lines: &[String]) {
    for line in lines.iter().take(MAX_LINES) {
        ui.add(Label::new(RichText::new(line).small()).selectable(true));
    }
    if lines.len() > MAX_LINES {
        ui.label(theme::note("`retrocel check` lists the rest."));
    }
}
