//! The list of keys, under `?`.

use egui::{Context, RichText, ScrollArea, Ui};

use super::keys::{Binding, GALLERY, GROUPS};
use super::theme;
use super::widgets::sheet;

/// Returns whether it stays open.
pub fn show(context: &Context, takes_drops: bool) -> bool {
    sheet(context, "Keys", |ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        ScrollArea::vertical()
            .max_height(context.content_rect().height() - 140.0)
            .show(ui, |ui| {
                ui.columns(GROUPS.len(), |columns| {
                    for (ui, (title, bindings)) in columns.iter_mut().zip(&GROUPS) {
                        show_group(ui, title, bindings);
                    }
                    show_group(
                        &mut columns[1],
                        "In the gallery",
                        &GALLERY[..GALLERY.len() - SELF_EVIDENT],
                    );
                });
            });
        let drops = if takes_drops {
            " Drop a file or folder to open it."
        } else {
            ""
        };
        ui.label(theme::note(format!(
            "Drag the stage to pan, scroll to zoom, and double-click to fit.{drops}"
        )));
    })
}

/// The gallery's last keys are the arrows and the page keys.
const SELF_EVIDENT: usize = 6;

fn show_group(ui: &mut Ui, title: &str, bindings: &[Binding]) {
    theme::section(ui, title);
    for binding in bindings {
        ui.horizontal(|ui| {
            ui.label(
                RichText::new(format!("{:<6}", binding.key()))
                    .monospace()
                    .color(theme::ACCENT),
            );
            ui.label(binding.what());
        });
    }
}
