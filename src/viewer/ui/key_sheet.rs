//! The list of keys, under `?`.

use egui::{Context, RichText, ScrollArea, Ui};

use super::keys::{Binding, GALLERY, GROUPS};
use super::theme;
use super::widgets::sheet;
use crate::viewer::host::Host;

/// Returns whether it stays open.
pub fn show(context: &Context, host: &dyn Host) -> bool {
    sheet(context, "Keys", |ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        ScrollArea::vertical()
            .max_height(context.content_rect().height() - 140.0)
            .show(ui, |ui| {
                ui.columns(GROUPS.len(), |columns| {
                    for (ui, (title, bindings)) in columns.iter_mut().zip(&GROUPS) {
                        show_group(ui, host, title, bindings);
                    }
                    show_group(&mut columns[1], host, "In the gallery", GALLERY);
                });
            });
        let drops = if host.takes_drops() {
            " Drop a file or folder to open it."
        } else {
            ""
        };
        ui.label(theme::note(format!(
            "Drag the stage to pan, scroll to zoom, and double-click to fit.{drops}"
        )));
    })
}

fn show_group(ui: &mut Ui, host: &dyn Host, title: &str, bindings: &[Binding]) {
    theme::section(ui, title);
    for binding in bindings
        .iter()
        .filter(|it| host.owns_window() || !it.needs_own_window())
    {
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
