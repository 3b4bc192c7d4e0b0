//! The controls that choose the variant, the weapon and the animation.

use egui::{Align2, ComboBox, FontId, Rect, Ui, vec2};

use super::theme;
use super::widgets::{Actions, clipped_text, row_control, rows};
use crate::text::counted;
use crate::viewer::state::{Action, Change, Session, Viewer, caption};
use crate::{Animation, AnimationIndex, VariantIndex, Weapon};

const ROW_HEIGHT: f32 = 38.0;
const MAX_VARIANTS: u32 = 64;

pub fn show(
    ui: &mut Ui,
    viewer: &Viewer,
    session: &Session,
    actions: &mut Actions,
    scrolled_to: &mut Option<AnimationIndex>,
) {
    let asset = session.asset();
    let has_variants = asset.variant_count() > 1;
    if has_variants {
        theme::section(ui, "Colours");
        ui.horizontal_wrapped(|ui| {
            for variant in (0..asset.variant_count().min(MAX_VARIANTS)).map(VariantIndex) {
                let button = egui::Button::new(variant.to_string())
                    .selected(variant == session.player.variant());
                actions.on_click(
                    ui.add(button.min_size(vec2(30.0, 24.0)))
                        .accessible_name(format!("Colours {variant}")),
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
    show_animations(ui, session, actions, scrolled_to);
}

fn show_weapons(ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
    let held = viewer.weapon();
    let mut weapons = viewer
        .opened
        .game
        .weapons_for(session.item())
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
        })
        .response
        .accessible_name("Weapon");
    if let Some(Weapon { sprite, row, .. }) = held.filter(|_| !session.is_swing()) {
        let with = |row| Action::Equip(Some(Weapon::new(sprite, row)));
        actions.on_click(
            ui.add_enabled(row > 0, egui::Button::new("−"))
                .accessible_name("Previous colouring"),
            with(row.saturating_sub(1)),
        );
        ui.label(format!("colouring {row}"));
        let next = ui.add_enabled(session.loaded.has_next_coloring, egui::Button::new("+"));
        actions.on_click(
            next.accessible_name("Next colouring"),
            with(row.saturating_add(1)),
        );
    }
}

fn show_animations(
    ui: &mut Ui,
    session: &Session,
    actions: &mut Actions,
    scrolled_to: &mut Option<AnimationIndex>,
) {
    let animations = session.asset().animations();
    if animations.is_empty() {
        ui.label(theme::note("It has no animations."));
        return;
    }
    let current = session
        .animation_index()
        .filter(|_| session.setup.frame.is_none());
    let wanted = current.filter(|_| std::mem::replace(scrolled_to, current) != current);
    for (row, rect) in rows(
        ui,
        ROW_HEIGHT,
        animations.len(),
        wanted.map(AnimationIndex::get),
    ) {
        let (position, animation) = (AnimationIndex(row as u32), &animations[row]);
        let (name, is_current) = (name_of(position, animation), current == Some(position));
        let row = row_control(ui, rect, ui.scope_id().with(position), &name, is_current);
        paint_row(
            ui,
            rect.shrink2(vec2(10.0, 3.0)),
            position,
            animation,
            is_current,
        );
        actions.on_click(row, Change::Animation(position));
    }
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
    let inside = rect.with_min_x(rect.left() + 28.0);
    painter.text(
        inside.left_bottom(),
        Align2::LEFT_BOTTOM,
        detail,
        small,
        theme::MUTED,
    );
    let color = if is_current {
        theme::ACCENT
    } else {
        theme::TEXT
    };
    let (name, font) = (name_of(position, animation), FontId::proportional(14.0));
    painter.galley(
        inside.min,
        clipped_text(painter, &name, font, color, inside.width()),
        color,
    );
}
