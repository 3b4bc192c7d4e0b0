//! The Export menu, which lists what can be saved and the settings for saving it.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{PopupCloseBehavior, Ui};

use super::drawer::is_phone;
use super::widgets::{Actions, following_focus};
use super::{theme, toolbar};
use crate::export::{Engine, Format, Layout};
use crate::viewer::state::{Action, Area, Dialog, ExportChoices, Output, Viewer};

pub fn show(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    // The menu stays open while its settings are changed.
    let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    MenuButton::new("Export").config(config).ui(ui, |ui| {
        ui.set_width(330.0);
        // A menu gives its buttons almost no padding, so in a row they are too narrow for a finger.
        ui.spacing_mut().button_padding.x = 6.0;
        let height = (ui.ctx().content_rect().height() - 70.0).max(0.0);
        let area = egui::ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height);
        area.show(ui, |ui| {
            following_focus(ui, |ui| {
                let before = actions.0.len();
                show_outputs(ui, viewer, actions);
                if actions.0.len() > before {
                    ui.close();
                }
                ui.separator();
                let mut choices = viewer.export_choices;
                show_choices(ui, &mut choices);
                if choices != viewer.export_choices {
                    actions.push(Action::SetExportChoices(choices));
                }
            })
        });
    });
}

fn show_outputs(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    if is_phone(ui) {
        toolbar::show_share(ui, viewer, actions);
        actions.on_click(ui.button("Screenshot"), Action::Save(Output::Screenshot));
    }
    let formats = |formats: &[(Format, &'static str)], output: fn(Format) -> Output| {
        Vec::from_iter(formats.iter().map(|&(format, name)| (output(format), name)))
    };
    let animations = [(Format::Apng, "APNG"), (Format::Gif, "GIF")];
    let all = [
        (Format::Sheet, "Sheet"),
        (Format::Frames, "Frames"),
        (Format::Aseprite, "Aseprite"),
    ];
    let engines = [
        (Engine::Phaser, "Phaser"),
        (Engine::Pixi, "PixiJS"),
        (Engine::Godot, "Godot"),
        (Engine::Love, "LÖVE"),
    ];
    let palettes = [
        (Format::Gpl, ".gpl"),
        (Format::JascPal, ".pal"),
        (Format::Act, ".act"),
    ];
    for (subject, outputs) in [
        ("This animation", formats(&animations, Output::Export)),
        (
            "Each animation",
            formats(&animations, Output::EachAnimation),
        ),
        ("All in one", formats(&all, Output::Export)),
        (
            "A sheet for",
            engines
                .map(|(it, name)| (Output::SheetFor(it), name))
                .into(),
        ),
        (
            "Stored pages",
            formats(&[(Format::Pages, "Palette PNGs")], Output::Export),
        ),
        ("Colours", formats(&palettes, Output::Export)),
        (
            "Listed items",
            vec![(Output::ContactSheet, "Contact sheet")],
        ),
    ] {
        ui.horizontal(|ui| {
            heading(ui, subject, 84.0);
            for (output, name) in outputs {
                let can_be = viewer.session.is_some() || output == Output::ContactSheet;
                let button = ui.add_enabled(can_be, egui::Button::new(name));
                let button = button.accessible_name(format!("{subject}: {name}"));
                actions.on_click(button, Action::Save(output));
            }
        });
    }
    if let Some(folder) = &viewer.output_folder {
        ui.separator();
        ui.label(theme::note(format!("Saves in {}", folder.display())));
        actions.on_click(
            ui.button("Choose another folder…"),
            Action::OpenDialog(Dialog::OutputFolder),
        );
    }
}

fn show_choices(ui: &mut Ui, choices: &mut ExportChoices) {
    let areas = [
        (Area::Stage, "On the stage"),
        (Area::Whole, "The whole item"),
    ];
    row(ui, "Area", &mut choices.area, &areas);
    let scales = [(1, "1×"), (2, "2×"), (3, "3×"), (4, "4×"), (8, "8×")];
    row(ui, "Scale", &mut choices.scale, &scales);
    let loops = [(0, "For ever"), (1, "Once"), (2, "Twice"), (3, "3 times")];
    row(ui, "Plays", &mut choices.loops, &loops);
    let sides = [
        (None, "Any"),
        (Some(1024), "1024"),
        (Some(2048), "2048"),
        (Some(4096), "4096"),
    ];
    row(ui, "Pages", &mut choices.page_size, &sides);
    let layouts = [
        (Layout::Packed, "Packed"),
        (Layout::Rows, "A row for each animation"),
    ];
    row(ui, "Sheet", &mut choices.layout, &layouts);
    let paddings = [
        (None, "Usual"),
        (Some(0), "0"),
        (Some(1), "1"),
        (Some(2), "2"),
        (Some(4), "4"),
    ];
    row(ui, "Padding", &mut choices.padding, &paddings);
    let extrusions = [(0, "0"), (1, "1"), (2, "2"), (4, "4")];
    row(ui, "Extrude", &mut choices.extrusion, &extrusions);
    ui.checkbox(
        &mut choices.has_power_of_two_sides,
        "Sides that are powers of two",
    );
    ui.checkbox(&mut choices.trims, "Trim a sheet's frames");
    ui.checkbox(&mut choices.every_frame, "Frames in no animation too")
        .on_hover_text("A sheet or a folder then holds every stored frame");
    ui.checkbox(&mut choices.releases_loops, "Play on past a waiting loop");
    ui.checkbox(&mut choices.is_indexed, "Keep the game's own indices")
        .on_hover_text("Palette PNGs, wherever one palette serves");
}

fn row<T: Copy + PartialEq>(ui: &mut Ui, name: &str, chosen: &mut T, choices: &[(T, &str)]) {
    ui.horizontal(|ui| {
        heading(ui, name, 48.0);
        for &(choice, text) in choices {
            ui.selectable_value(chosen, choice, text)
                .accessible_name(format!("{name}: {text}"));
        }
    });
}

/// Shows a row's heading, padded to `width` so that the buttons of all rows line up.
fn heading(ui: &mut Ui, text: &str, width: f32) {
    let taken = ui.label(theme::note(text)).rect.width();
    ui.add_space((width - taken).max(0.0));
}
