//! The list of keys that `?` opens.

use egui::{Context, RichText, ScrollArea, Ui};

use super::keys::{Binding, GALLERY, GROUPS};
use super::theme;
use super::widgets::modal;
use crate::viewer::host::Host;

const COLUMN_WIDTH: f32 = 240.0;

/// Shows the list of keys. Returns whether it stays open.
pub fn show(context: &Context, host: &dyn Host) -> bool {
    modal(context, "Keys", |ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        let area = ScrollArea::vertical().max_height(context.content_rect().height() - 140.0);
        area.show(ui, |ui| {
            let count = ((ui.available_width() / COLUMN_WIDTH) as usize).clamp(1, GROUPS.len());
            ui.columns(count, |columns| {
                for (column, (title, bindings)) in (0..count).cycle().zip(&GROUPS) {
                    show_group(&mut columns[column], host, title, bindings);
                }
                show_group(&mut columns[0], host, "In the gallery", GALLERY);
            });
            let drops = if host.takes_drops() { " Drop a file or folder to open it." } else { "" };
            ui.label(theme::note(format!(
                "Drag the stage or use Shift with the arrows to pan, scroll to zoom, and double-click to fit. \
                Tab goes from control to control. Paste a link or a hex dump to open it.{drops}"
            )));
            ui.label(theme::note(concat!("retrocel ", env!("CARGO_PKG_VERSION")).to_owned()));
        });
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
