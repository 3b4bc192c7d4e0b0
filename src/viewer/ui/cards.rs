//! The messages that float over the stage or the gallery.

use egui::{
    Align2, Area, Button, Color32, FontId, Id, Label, LayerId, Order, Pos2, Rect, RichText,
    ScrollArea, Ui, vec2,
};
use glam::UVec2;

use super::widgets::{Actions, following_focus};
use super::{options, theme};
use crate::OptionKind;
use crate::text::abbreviated_list;
use crate::viewer::state::{Action, Change, Dialog, Session, Target, Viewer};
use crate::viewer::wording::file_name;

const MARGIN: egui::Vec2 = vec2(0.0, 12.0);

pub fn explain_emptiness(ui: &Ui, session: &Session, stage: Rect, actions: &mut Actions) {
    if session.actor().is_some_and(|actor| !actor.visible) && !session.starts_visible() {
        card(
            ui,
            "hidden",
            (Align2::CENTER_CENTER, stage.center()),
            stage,
            theme::HOVERED,
            |ui| {
                ui.label("This sprite is hidden until the game wakes it.");
                actions.on_click(ui.button("Wake it"), Change::Wake);
            },
        );
    } else if session.bounds.size() == UVec2::ONE || session.setup.frame.is_some() {
        card(
            ui,
            "empty",
            (Align2::CENTER_CENTER, stage.center()),
            stage,
            theme::HOVERED,
            |ui| {
                let what = session.setup.frame.map_or("animation", |_| "frame");
                ui.label(format!("This {what} draws nothing."));
            },
        );
    }
}

pub fn show_notices(ui: &Ui, viewer: &Viewer, available: Rect, actions: &mut Actions) {
    let covers_something = viewer.session.is_some() || viewer.gallery.is_open;
    let top = (Align2::CENTER_TOP, available.center_top() + MARGIN);
    let link = viewer.awaited_link.as_ref();
    let awaited_link =
        link.and_then(|link| Some(format!("“{}” of “{}”", link.item, link.game.as_ref()?)));
    if let Some(problem) = &viewer.notices.problem {
        let place = if covers_something {
            top
        } else {
            (Align2::CENTER_CENTER, available.center())
        };
        card(ui, problem, place, available, theme::DANGER, |ui| {
            ui.label(RichText::new("That did not work").color(theme::DANGER));
            ui.add(Label::new(problem).selectable(true));
            let open_failure = viewer.notices.open_failure.as_ref();
            let remedies = open_failure.map_or(&[][..], |it| &it.remedies);
            let files = remedies.iter().find(|it| it.kind() == OptionKind::Files);
            match (files, open_failure) {
                (None, Some(_)) => options::show(ui, viewer, Target::FailedGame, false, actions),
                // There is no sidebar in which to correct a bad option, so the options are shown
                // here.
                (None, None) if !covers_something => {
                    options::show(ui, viewer, Target::Item, false, actions)
                }
                _ => {}
            }
            ui.horizontal_wrapped(|ui| {
                if let Some(name) = files.map(|it| it.name()) {
                    let [folder, file] = [Dialog::OptionFolder, Dialog::Option]
                        .map(|it| Action::OpenDialog(it(Target::FailedGame, name)));
                    actions.on_click(ui.add(main_button("Choose the game's folder…")), folder);
                    actions.on_click(ui.button("Choose a file…"), file);
                }
                if covers_something {
                    actions.on_click(ui.button("Dismiss"), Action::Dismiss);
                }
            });
            (awaited_link.iter()).for_each(|it| {
                _ = ui.label(theme::note(format!("The link still waits for {it}.")))
            });
        });
    } else if !viewer.notices.games.is_empty() {
        card(ui, "games", top, available, theme::ACCENT, |ui| {
            ui.label("There are several games in it. Which shall open?");
            for (position, (name, _)) in viewer.notices.games.iter().enumerate() {
                actions.on_click(
                    ui.add(Button::new(name).wrap()),
                    Action::ChooseGame(position),
                );
            }
            actions.on_click(ui.button("Dismiss"), Action::Dismiss);
        });
    } else if let Some(awaited_link) = awaited_link {
        card(ui, "link", top, available, theme::ACCENT, |ui| {
            ui.label(format!(
                "This link is to {awaited_link}. Open your own copy of the game or file that it was made from. \
                If that was a hex dump, paste it."
            ));
            ui.horizontal(|ui| {
                actions.on_click(ui.button("File…"), Action::OpenDialog(Dialog::File));
                actions.on_click(ui.button("Folder…"), Action::OpenDialog(Dialog::Folder));
                actions.on_click(ui.button("Dismiss"), Action::Dismiss);
            });
        });
    } else if viewer.missing_art().is_some() && !viewer.gallery.is_open {
        card(ui, "lack", top, available, theme::ACCENT, |ui| {
            offer_art(ui, viewer, actions)
        });
    }
    if let Some((status, _)) = &viewer.notices.status {
        let place = (Align2::CENTER_BOTTOM, available.center_bottom() - MARGIN);
        card(ui, status, place, available, theme::HOVERED, |ui| {
            _ = ui.label(status)
        });
    }
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let painter = ui
            .ctx()
            .layer_painter(LayerId::new(Order::Foreground, Id::unique("drop")));
        painter.rect_filled(available, 0, Color32::from_black_alpha(180));
        painter.text(
            available.center(),
            Align2::CENTER_CENTER,
            "Drop to open",
            FontId::proportional(24.0),
            theme::ACCENT,
        );
    }
}

fn offer_art(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    ui.label("This sprite holds no pixels, so its parts are plain blocks.");
    let matching = viewer
        .opened
        .offers
        .iter()
        .filter(|offer| offer.has_matching_name);
    let names: Vec<_> = matching.map(|offer| file_name(&offer.input)).collect();
    if !names.is_empty() {
        let text = format!("Use {}", abbreviated_list(names.iter().map(String::as_str)));
        actions.on_click(ui.add(main_button(&text).wrap()), Action::UseMatchingFiles);
    }
    ui.label(theme::note(match viewer.host.takes_drops() {
        true => "Its pages and palette can be chosen under Options, or dropped here.",
        false => "Its pages and palette can be chosen under Options.",
    }));
}

fn main_button(text: &str) -> Button<'static> {
    Button::new(RichText::new(text).color(theme::WELL)).fill(theme::ACCENT)
}

fn card(
    ui: &Ui,
    name: &str,
    (pivot, at): (Align2, Pos2),
    stage: Rect,
    edge: Color32,
    contents: impl FnOnce(&mut Ui),
) {
    let area = Area::new(Id::unique(name))
        .order(Order::Middle)
        .pivot(pivot)
        .fixed_pos(at)
        .fade_in(false);
    area.show(ui.ctx(), |ui| {
        let window = ui.ctx().content_rect().size();
        let width = (stage.width() - 60.0)
            .clamp(300.0, 520.0)
            .min(window.x - 24.0)
            .max(0.0);
        let height = (window.y - at.y.min(window.y / 4.0) - 40.0).max(0.0);
        ui.set_max_size(vec2(width, height));
        theme::panel(14, 10)
            .corner_radius(8)
            .stroke((1.0, edge))
            .show(ui, |ui| {
                ScrollArea::vertical()
                    .max_height(height)
                    .min_scrolled_height(height)
                    .show(ui, |ui| following_focus(ui, contents))
            });
    });
}
