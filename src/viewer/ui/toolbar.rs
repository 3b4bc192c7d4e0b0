//! The toolbar across the top of the window, and the one above the stage.

use std::time::Duration;

use egui::{
    Align, Button, Color32, Label, Layout, RichText, Role, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo,
};

use super::drawer::is_phone;
use super::widgets::{Actions, checker};
use super::{export_menu, mod_changes, theme};
use crate::text::counted;
use crate::viewer::state::{Action, Backdrop, Change, Dialog, Output, Overlay, Session, Viewer};

const WIDTH_FOR_ONE_ROW: f32 = 1040.0;
const WIDTH_FOR_KEYS: f32 = 820.0;
const SHORT_WINDOW_HEIGHT: f32 = 460.0;

/// A modal page that covers the window.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModalPage {
    Keys,
    Warnings,
}

pub fn show(
    ui: &mut Ui,
    viewer: &Viewer,
    actions: &mut Actions,
    modal: &mut Option<ModalPage>,
    prefers_sidebar: Option<&mut bool>,
) {
    // A short window has no height to spare for a second row.
    let has_one_row = ui.available_width() >= WIDTH_FOR_ONE_ROW
        || ui.ctx().content_rect().height() < SHORT_WINDOW_HEIGHT;
    ui.horizontal(|ui| {
        ui.label(RichText::new("retrocel").size(19.0).color(theme::ACCENT));
        ui.add_space(8.0);
        ui.menu_button("Open", |ui| {
            actions.on_click(ui.button("File…"), Action::OpenDialog(Dialog::File));
            actions.on_click(ui.button("Folder…"), Action::OpenDialog(Dialog::Folder));
            actions.on_click(ui.button("Built-in demo"), Action::OpenDemo);
        });
        let gallery = Button::new("Gallery").selected(viewer.gallery.is_open);
        actions.on_click(ui.add(gallery), Action::ToggleGallery);
        if !is_phone(ui) {
            show_undo(ui, viewer, actions);
        }
        ui.add_space(8.0);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.ctx().content_rect().width() >= WIDTH_FOR_KEYS
                && ui.button("Keys  ?").accessible_name("Keys").clicked()
            {
                *modal = Some(ModalPage::Keys);
            }
            ui.add_enabled_ui(viewer.session.is_some() || viewer.gallery.is_open, |ui| {
                export_menu::show(ui, viewer, actions);
                if !is_phone(ui) {
                    actions.on_click(ui.button("Screenshot"), Action::Save(Output::Screenshot));
                    show_share(ui, viewer, actions);
                }
            });
            if let Some(prefers_sidebar) = prefers_sidebar {
                *prefers_sidebar ^= ui
                    .button(if *prefers_sidebar { "Items" } else { "Details" })
                    .clicked();
            }
            if has_one_row {
                show_status(ui, viewer, modal);
            }
        });
    });
    if !has_one_row {
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                show_status(ui, viewer, modal)
            })
        });
    }
}

fn show_undo(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    for (name, offset, action) in [("Undo", -1, Action::Undo), ("Redo", 1, Action::Redo)] {
        let is_possible = viewer.can_move_in_history(offset) && !viewer.gallery.is_open;
        actions.on_click(ui.add_enabled(is_possible, Button::new(name)), action);
    }
}

pub fn show_share(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    let text = viewer.share_text();
    let button = ui.button(format!("Copy {}", text.kind));
    actions.on_click(button.on_hover_text(text.tooltip), Action::Share);
}

/// Shows the warning count, the renderer and the game's title, laid out from right to left.
fn show_status(ui: &mut Ui, viewer: &Viewer, modal: &mut Option<ModalPage>) {
    if let count @ 1.. = viewer.opened.warning_count {
        let button = ui.button(RichText::new(counted(count, "warning")).color(theme::ACCENT));
        if button.on_hover_text("The game's warnings  (W)").clicked() {
            *modal = Some(ModalPage::Warnings);
        }
    }
    if viewer.is_on_cpu {
        ui.label(theme::note("CPU renderer"));
    }
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        describe_game(ui, viewer)
    });
}

fn describe_game(ui: &mut Ui, viewer: &Viewer) {
    let (game, input) = (&viewer.opened.game, &viewer.opened.source.input);
    let title = ui.add(Label::new(game.title()).truncate());
    let detail = match input {
        _ if viewer.is_loading() => {
            ui.ctx().request_repaint_after(Duration::from_millis(100));
            let percent = viewer.unpacked_percent();
            percent.map_or("Loading…".to_owned(), |percent| {
                format!("Unpacking… {percent}%")
            })
        }
        Some(_) => game.edition(),
        None if is_phone(ui) => "Open your own game from the menu".to_owned(),
        None if viewer.host.takes_drops() => {
            "Drop a ROM, a game's folder or a sprite file here to open it".to_owned()
        }
        None => "Open a ROM, a game's folder or a sprite file from the menu".to_owned(),
    };
    ui.add(Label::new(theme::note(detail)).truncate());
    if let Some(input) = input {
        title.on_hover_text(input.name());
    }
}

pub fn show_stage_tools(ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
    let stage = &viewer.stage;
    let has_record = session.record().is_some();
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.spacing_mut().button_padding.x = 5.0;
        let zoom = |inwards| Action::Zoom {
            inwards,
            about: None,
        };
        actions.on_click(
            ui.add(Button::new("−").min_size(Vec2::splat(24.0)))
                .accessible_name("Zoom out"),
            zoom(false),
        );
        ui.add_sized(
            [38.0, 24.0],
            Label::new(stage.framing(session.bounds).zoom.to_string()),
        );
        actions.on_click(
            ui.add(Button::new("+").min_size(Vec2::splat(24.0)))
                .accessible_name("Zoom in"),
            zoom(true),
        );
        actions.on_click(ui.selectable_label(stage.is_fitted(), "Fit"), Action::Fit);
        ui.add_space(12.0);
        for (backdrop, name) in Backdrop::CHOICES {
            actions.on_click(
                swatch(ui, (backdrop, name), stage.backdrop() == backdrop).on_hover_text(name),
                Action::SetBackdrop(backdrop),
            );
        }
        ui.add_space(12.0);
        actions.on_click(
            ui.selectable_label(session.player.is_mirrored(), "Mirror"),
            Change::Mirror,
        );
        actions.on_click(
            ui.selectable_label(stage.is_fine, "Fine"),
            Action::ToggleFine,
        );
        if viewer.can_rotate() {
            actions.on_click(ui.button("Turn"), Action::RotateCity);
        }
        let asset = session.asset();
        let has_hitboxes = asset.has_skeleton()
            || session.is_swing()
            || asset
                .frames()
                .iter()
                .any(|frame| !frame.hitboxes().is_empty());
        let overlays = [
            (Overlay::Origin, "Origin", true),
            (Overlay::Parts, "Parts", true),
            (Overlay::Hitboxes, "Hitboxes", has_hitboxes),
            (Overlay::Skeleton, "Skeleton", asset.has_skeleton()),
            (Overlay::Path, "Path", has_record),
            (Overlay::WalkBoxes, "Floor", !asset.walk_boxes().is_empty()),
        ];
        for (overlay, name, _) in overlays.into_iter().filter(|&(.., applies)| applies) {
            actions.on_click(
                ui.selectable_label(stage.shows(overlay), name),
                Action::Toggle(overlay),
            );
        }
        if is_phone(ui) {
            show_undo(ui, viewer, actions);
        }
    });
    mod_changes::show_tools(ui, viewer, session, actions);
}

fn swatch(ui: &mut Ui, (backdrop, name): (Backdrop, &str), is_chosen: bool) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(20.0), Sense::click());
    response.widget_info(|| {
        WidgetInfo::selected(
            Role::RadioButton,
            true,
            is_chosen,
            format!("{name} backdrop"),
        )
    });
    let well = rect.shrink(2.0);
    match backdrop.color() {
        Some([red, green, blue]) => {
            _ = ui
                .painter()
                .rect_filled(well, 2, Color32::from_rgb(red, green, blue))
        }
        None => checker(ui.painter(), well, 4.0),
    }
    let line = if is_chosen {
        Stroke::new(2.0, theme::ACCENT)
    } else {
        Stroke::new(1.0, theme::HOVERED)
    };
    ui.painter().rect_stroke(well, 2, line, StrokeKind::Outside);
    response
}
