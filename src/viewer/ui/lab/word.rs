//! The controls that show one movement word as bits and as a velocity.

use egui::{Align2, Button, FontId, Label, RichText, Role, Sense, Slider, Ui, WidgetInfo, vec2};
use glam::IVec3;

use crate::viewer::state::{Change, Session, lab};
use crate::viewer::ui::theme;
use crate::viewer::ui::widgets::{Actions, is_touch};
use crate::{Field, MovementBits, MovementWord, SpriteRecord};

const AXES: [&str; 3] = ["X", "Y", "Z"];
const AXIS_BITS: usize = 5;
const MAX_SPEED: i32 = 7;

pub fn show(
    ui: &mut Ui,
    session: &Session,
    record: SpriteRecord,
    sequence: u8,
    actions: &mut Actions,
) {
    let (stored, bits) = (lab::word(record, sequence), session.player.movement_bits());
    let mut word = stored;
    for (axis, name) in AXES.into_iter().enumerate() {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.add_sized([14.0, 32.0], Label::new(name));
            (axis * AXIS_BITS..(axis + 1) * AXIS_BITS)
                .rev()
                .for_each(|bit| show_bit(ui, &mut word, bit, bits));
            ui.add_space(6.0);
            show_speed(ui, &mut word, axis, bits);
        });
    }
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.add_space(16.0);
        show_bit(ui, &mut word, AXES.len() * AXIS_BITS, bits);
        ui.add_space(10.0);
        ui.label(theme::note("Read as "));
        for (reading, name, hint) in [
            (
                MovementBits::Game,
                "Game",
                "As the game does: bit 4 enables X, and bit 3 is its direction",
            ),
            (
                MovementBits::Documented,
                "Documented",
                "As the community's document lists: bits 3 and 4 exchanged",
            ),
        ] {
            let button = ui.add(Button::new(name).selected(session.setup.movement_bits == reading));
            actions.on_click(button.on_hover_text(hint), Change::SetMovementBits(reading));
        }
    });
    let [game, documented] =
        [MovementBits::Game, MovementBits::Documented].map(|bits| stored.velocity(bits).x);
    // The line keeps its height when it is empty, so that nothing below it moves.
    let differ = (game != documented).then(|| {
        format!("The readings differ: X is {game:+} in the game, {documented:+} as documented.")
    });
    let text = RichText::new(differ.unwrap_or(" ".to_owned()))
        .small()
        .color(theme::ACCENT);
    ui.add(Label::new(text).truncate());
    if word != stored {
        actions.push(Change::Edit(Field::Movement(sequence), word.0.into()));
    }
}

fn show_bit(ui: &mut Ui, word: &mut MovementWord, bit: usize, bits: MovementBits) {
    let name = MovementWord::bit_names(bits)[bit];
    let label = name.rsplit(' ').next().unwrap_or(name);
    let width = match label.len() {
        1 => 23.0,
        2..=6 => 43.0,
        _ => 60.0,
    };
    let (rect, response) = ui.allocate_exact_size(vec2(width, 32.0), Sense::click());
    let is_set = word.0 >> bit & 1 == 1;
    response.widget_info(|| {
        WidgetInfo::selected(Role::CheckBox, true, is_set, format!("Bit {bit}: {name}"))
    });
    let (fill, text_color) = match word.0 >> bit & 1 {
        1 => (theme::ACCENT, theme::WELL),
        _ if response.hovered() || response.has_focus() => (theme::HOVERED, theme::TEXT),
        _ => (theme::RAISED, theme::TEXT),
    };
    let painter = ui.painter();
    painter.rect_filled(rect, 4, fill);
    painter.text(
        rect.center_top() + vec2(0.0, 2.0),
        Align2::CENTER_TOP,
        bit,
        FontId::monospace(9.0),
        text_color.gamma_multiply(0.6),
    );
    painter.text(
        rect.center_bottom() - vec2(0.0, 3.0),
        Align2::CENTER_BOTTOM,
        label,
        FontId::proportional(12.0),
        text_color,
    );
    if response
        .on_hover_text(format!("Bit {bit}, {:#06X}: {name}", 1 << bit))
        .clicked()
    {
        word.0 ^= 1 << bit;
    }
}

fn show_speed(ui: &mut Ui, word: &mut MovementWord, axis: usize, bits: MovementBits) {
    let mut velocity: IVec3 = word.velocity(bits);
    let name = AXES[axis];
    let is_changed = if is_touch(ui) {
        // A finger that lands on a slider would set it when the user meant to scroll.
        let mut step = |sign, verb| {
            let button = ui.add(Button::new(sign).min_size(vec2(30.0, 32.0)));
            i32::from(
                button
                    .accessible_name(format!("{verb} the {name} speed"))
                    .clicked(),
            )
        };
        let change = -step("−", "Lower") + step("+", "Raise");
        velocity[axis] = (velocity[axis] + change).clamp(-MAX_SPEED, MAX_SPEED);
        change != 0
    } else {
        ui.spacing_mut().interact_size = vec2(34.0, 20.0);
        ui.spacing_mut().slider_width = (ui.available_width() - 42.0).clamp(60.0, 160.0);
        let slider = Slider::new(&mut velocity[axis], -MAX_SPEED..=MAX_SPEED).show_value(false);
        let slider = ui.add(slider).accessible_name(format!("{name} speed"));
        slider.on_hover_text("The change on every tick").changed()
    };
    let text = if velocity[axis] == 0 {
        "0".to_owned()
    } else {
        format!("{:+}", velocity[axis])
    };
    ui.add_sized([28.0, 20.0], Label::new(text));
    if is_changed {
        *word = word.with_velocity(velocity, bits).unwrap_or(*word);
    }
}
