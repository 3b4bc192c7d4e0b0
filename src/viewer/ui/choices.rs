//! The choice of colours, weapon and animation.

use egui::{Align2, ComboBox, FontId, Rect, ScrollArea, Sense, Ui, vec2};

use super::theme;
use super::widgets::{Actions, clipped_text, highlight_row, scroll_to_row};
use crate::text::counted;
use crate::viewer::state::{Action, Change, Session, Viewer, caption};
use crate::{Animation, AnimationIndex, VariantIndex, Weapon};

const ROW_HEIGHT: f32 = 28.0;
const MOST_VARIANTS: u32 = 64;

pub fn show(
    ui: &mut Ui,
    viewer: &Viewer,
    session: &Session,
    actions: &mut Actions,
    followed: &mut Option<AnimationIndex>,
) {
    let asset = session.asset();
    let has_variants = asset.variant_count() > 1;
    if has_variants {
        theme::section(ui, "Colours");
        ui.horizontal_wrapped(|ui| {
            for variant in (0..asset.variant_count().min(MOST_VARIANTS)).map(VariantIndex) {
                let button = egui::Button::new(variant.to_string())
                    .selected(variant == session.player.variant());
                actions.on_click(
                    ui.add(button.min_size(vec2(30.0, 24.0))),
                    Change::Variant(variant),
                );
            }
        });
    }
    let holds_weapons = asset.holds_weapons() && viewer.reads("weapon");
    if holds_weapons {
        theme::section(ui, "Weapon");
        ui.horizontal(|ui| show_weapons(ui, viewer, session, actions));
    }
    if has_variants || holds_weapons {
        theme::section(ui, "Animations");
    }
    show_animations(ui, session, actions, followed);
}

fn show_weapons(ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
    let held = viewer.library.weapon();
    let mut weapons = viewer
        .library
        .game
        .weapons_for(&session.item)
        .filter_map(|item| Some((item.weapon()?, caption(item))));
    let is_held = |weapon: Weapon| held.is_some_and(|held| held.sprite == weapon.sprite);
    let known = weapons
        .clone()
        .find(|&(weapon, _)| is_held(weapon))
        .map(|(_, name)| name.to_owned());
    let name = known.or(held.map(|weapon| weapon.sprite.to_string()));
    let menu = ComboBox::from_id_salt("weapon")
        .width(150.0)
        .height(360.0)
        .truncate();
    menu.selected_text(name.as_deref().unwrap_or("None"))
        .show_ui(ui, |ui| {
            actions.on_click(
                ui.selectable_label(held.is_none(), "None"),
                Action::Equip(None),
            );
            for (weapon, name) in &mut weapons {
                actions.on_click(
                    ui.selectable_label(is_held(weapon), name),
                    Action::Equip(Some(weapon)),
                );
            }
        });
    if let Some(Weapon { sprite, row, .. }) = held.filter(|_| !session.is_swing()) {
        let with = |row| Action::Equip(Some(Weapon::new(sprite, row)));
        actions.on_click(
            ui.add_enabled(row > 0, egui::Button::new("−")),
            with(row.saturating_sub(1)),
        );
        ui.label(format!("colouring {row}"));
        actions.on_click(ui.button("+"), with(row.saturating_add(1)));
    }
}

fn show_animations(
    ui: &mut Ui,
    session: &Session,
    actions: &mut Actions,
    followed: &mut Option<AnimationIndex>,
) {
    let animations = session.asset().animations();
    if animations.is_empty() {
        ui.label(theme::note("It has no animations."));
        return;
    }
    let current = session
        .animation_index()
        .filter(|_| session.setup.frame.is_none());
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().auto_shrink([false, true]).show_rows(
        ui,
        ROW_HEIGHT,
        animations.len(),
        |ui, rows| {
            if let Some(current) =
                current.filter(|_| std::mem::replace(followed, current) != current)
            {
                scroll_to_row(ui, current.get(), rows.start, ROW_HEIGHT);
            }
            for position in rows.map(|row| AnimationIndex(row as u32)) {
                let (rect, row) =
                    ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK);
                highlight_row(ui, &row, current == Some(position));
                paint_row(
                    ui,
                    rect.shrink2(vec2(10.0, 0.0)),
                    position,
                    &animations[position.get()],
                    current == Some(position),
                );
                actions.on_click(row, Change::Animation(position));
            }
        },
    );
}

pub fn name_of(position: AnimationIndex, animation: &Animation) -> String {
    match animation.name() {
        "" => format!("Animation {position}"),
        name => name.to_owned(),
    }
}

fn paint_row(
    ui: &Ui,
    rect: Rect,
    position: AnimationIndex,
    animation: &Animation,
    is_current: bool,
) {
    let (painter, small) = (ui.painter(), FontId::proportional(12.0));
    let id = animation
        .id()
        .map(|id| format!("id {id}  ·  "))
        .unwrap_or_default();
    let detail = format!("{id}{}", counted(animation.duration().0 as usize, "tick"));
    painter.text(
        rect.left_center(),
        Align2::LEFT_CENTER,
        position,
        small.clone(),
        theme::MUTED,
    );
    let detail = painter.text(
        rect.right_center(),
        Align2::RIGHT_CENTER,
        detail,
        small,
        theme::MUTED,
    );
    let name = name_of(position, animation);
    let (left, color) = (
        rect.left() + 28.0,
        if is_current {
            theme::ACCENT
        } else {
            theme::TEXT
        },
    );
    let name = clipped_text(
        painter,
        &name,
        FontId::proportional(14.0),
        color,
        detail.left() - left - 8.0,
    );
    painter.galley(
        egui::pos2(left, rect.center().y - name.size().y / 2.0),
        name,
        color,
    );
}
