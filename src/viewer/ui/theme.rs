//! The colours, fonts and spacing. The theme is dark and muted, so that the art is the brightest
//! thing in the window.

use egui::{
    Color32, Context, FontId, Frame, Margin, RichText, Shadow, Stroke, TextStyle, Theme, Ui, vec2,
};

pub const WELL: Color32 = Color32::from_rgb(0x12, 0x14, 0x1A);
pub const PANEL: Color32 = Color32::from_rgb(0x1A, 0x1D, 0x25);
pub const RAISED: Color32 = Color32::from_rgb(0x28, 0x2D, 0x39);
pub const HOVERED: Color32 = Color32::from_rgb(0x36, 0x3C, 0x4C);
pub const SLATE: Color32 = Color32::from_rgb(0x2B, 0x30, 0x3E);
pub const TEXT: Color32 = Color32::from_rgb(0xE4, 0xE7, 0xEE);
pub const MUTED: Color32 = Color32::from_rgb(0x96, 0x9E, 0xB2);
pub const ACCENT: Color32 = Color32::from_rgb(0xFF, 0xC4, 0x6B);
pub const CHOSEN: Color32 = Color32::from_rgb(0x4A, 0x3D, 0x2A);
pub const DANGER: Color32 = Color32::from_rgb(0xFF, 0x6B, 0x72);
pub const CYAN: Color32 = Color32::from_rgb(0x62, 0xD0, 0xF5);
pub const GREEN: Color32 = Color32::from_rgb(0x8B, 0xE2, 0x8F);
const VIOLET: Color32 = Color32::from_rgb(0xD3, 0x9C, 0xFF);
pub const RADIUS: u8 = 5;

/// Returns a sequence's colour, which is the same in the lab, on its path and on the timeline.
pub fn sequence_color(sequence: u32) -> Color32 {
    [CYAN, GREEN, VIOLET, DANGER][sequence as usize % 4]
}

pub fn install(context: &Context) {
    context.set_theme(Theme::Dark);
    // This commits a typed value when the button goes down, before the click takes effect.
    context.options_mut(|it| it.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses);
    // The CPU painter does not filter textures.
    context.tessellation_options_mut(|options| options.prerasterized_discs = false);
    context.all_styles_mut(|style| {
        style.text_styles.extend([
            (TextStyle::Small, FontId::proportional(12.0)),
            (TextStyle::Body, FontId::proportional(14.0)),
            (TextStyle::Button, FontId::proportional(14.0)),
            (TextStyle::Heading, FontId::proportional(19.0)),
            (TextStyle::Monospace, FontId::monospace(12.0)),
        ]);
        style.spacing.item_spacing = vec2(6.0, 6.0);
        style.spacing.button_padding = vec2(8.0, 3.0);
        style.spacing.interact_size.y = 24.0;
        style.interaction.selectable_labels = false;
        // A thin scroll bar does not cover the contents, and shows that there is more.
        style.spacing.scroll = egui::style::ScrollStyle::thin();

        let visuals = &mut style.visuals;
        (
            visuals.panel_fill,
            visuals.window_fill,
            visuals.extreme_bg_color,
        ) = (PANEL, PANEL, WELL);
        (visuals.weak_text_color, visuals.warn_fg_color) = (Some(MUTED), ACCENT);
        (visuals.selection.bg_fill, visuals.selection.stroke) = (CHOSEN, Stroke::new(1.0, ACCENT));
        (visuals.window_stroke, visuals.popup_shadow) = (Stroke::new(1.0, HOVERED), Shadow::NONE);
        // A blinking cursor would keep a paused window redrawing.
        visuals.text_cursor.blink = false;
        let widgets = &mut visuals.widgets;
        for (widget, fill, line) in [
            (&mut widgets.noninteractive, PANEL, Stroke::new(1.0, RAISED)),
            (&mut widgets.inactive, RAISED, Stroke::NONE),
            (&mut widgets.hovered, HOVERED, Stroke::NONE),
            (&mut widgets.active, HOVERED, Stroke::new(1.0, ACCENT)),
            (&mut widgets.open, HOVERED, Stroke::NONE),
        ] {
            (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) = (fill, fill, line);
            (
                widget.fg_stroke.color,
                widget.corner_radius,
                widget.expansion,
            ) = (TEXT, RADIUS.into(), 0.0);
        }
    });
}

pub fn panel(across: i8, down: i8) -> Frame {
    Frame::new()
        .fill(PANEL)
        .inner_margin(Margin::symmetric(across, down))
}

pub fn note(text: impl Into<String>) -> RichText {
    RichText::new(text).small().color(MUTED)
}

pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(10.0);
    ui.label(
        note(title.to_uppercase())
            .size(11.0)
            .extra_letter_spacing(1.0),
    );
}
