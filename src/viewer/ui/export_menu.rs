//! The Export menu: what can be saved, and how.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{PopupCloseBehavior, Ui};

use super::drawer::is_phone;
use super::widgets::{Actions, following_focus};
use super::{theme, toolbar};
use crate::export::{Engine, Format};
use crate::viewer::state::{Action, Area, Dialog, ExportChoices, Output, Viewer};

pub fn show(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    // It stays open while its settings are changed.
    let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    MenuButton::new("Export").config(config).ui(ui, |ui| {
        ui.set_width(300.0);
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
                    actions.push(Action::ChooseForExports(choices));
                }
            })
        });
    });
}

fn show_outputs(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    if is_phone(ui) {
        toolbar::show_share(ui, viewer, actions);
        actions.on_click(
            ui.button("This tick as a PNG"),
            Action::Save(Output::Screenshot),
        );
    }
    for (format, name) in [
        (Format::Apng, "This animation as an APNG"),
        (Format::Gif, "This animation as a GIF"),
        (Format::Sheet, "Every animation as a sheet with JSON"),
        (Format::Frames, "Every animation as a folder of frames"),
    ] {
        actions.on_click(ui.button(name), Action::Save(Output::Export(format)));
    }
    ui.horizontal(|ui| {
        ui.label(theme::note("A sheet for"));
        for (engine, name) in [
            (Engine::Phaser, "Phaser"),
            (Engine::Pixi, "PixiJS"),
            (Engine::Godot, "Godot"),
            (Engine::Love, "LÖVE"),
        ] {
            actions.on_click(ui.button(name), Action::Save(Output::SheetFor(engine)));
        }
    });
    if let Some(folder) = &viewer.output_folder {
        ui.separator();
        ui.label(theme::note(format!("Saves in {}", folder.display())));
        actions.on_click(
            ui.button("Choose another folder…"),
            Action::Ask(Dialog::OutputFolder),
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
    ui.checkbox(&mut choices.trims, "Trim a sheet's frames");
    ui.checkbox(&mut choices.every_frame, "Frames in no animation too")
        .on_hover_text("A sheet or a folder then holds every stored frame");
    ui.checkbox(&mut choices.is_indexed, "Keep the game's own indices")
        .on_hover_text("Palette PNGs, wherever one palette serves");
}

fn row<T: Copy + PartialEq>(ui: &mut Ui, name: &str, chosen: &mut T, choices: &[(T, &str)]) {
    ui.horizontal(|ui| {
        ui.add_sized([36.0, 24.0], egui::Label::new(theme::note(name)));
        for &(choice, text) in choices {
            ui.selectable_value(chosen, choice, text)
                .accessible_name(format!("{name}: {text}"));
        }
    });
}
