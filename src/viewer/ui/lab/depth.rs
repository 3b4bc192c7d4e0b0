//! A plot of a sprite's depth over the coming ticks.

use egui::{Align2, FontId, Sense, Stroke, Ui, pos2, vec2};

use crate::viewer::state::lab::{FORECAST_TICKS, Waypoint, segments};
use crate::viewer::ui::theme;

pub fn show(ui: &mut Ui, waypoints: &[Waypoint]) {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 76.0), Sense::hover());
    let painter = ui.painter_at(rect);
    painter.rect_filled(rect, theme::RADIUS, theme::WELL);
    let label = |at, align, text: String| {
        _ = painter.text(at, align, text, FontId::proportional(11.0), theme::MUTED)
    };
    let depths = waypoints.iter().map(|waypoint| waypoint.z);
    let (Some(near), Some(far)) = (depths.clone().min(), depths.max()) else {
        return label(
            rect.center(),
            Align2::CENTER_CENTER,
            "Hidden, at z 255".to_owned(),
        );
    };
    let inside = rect.shrink(8.0);
    let plot = inside
        .with_min_x(inside.left() + 50.0)
        .with_max_y(inside.bottom() - 14.0);
    let point = |tick: usize, z: i32| {
        let height = if far > near {
            (z - near) as f32 / (far - near) as f32
        } else {
            0.5
        };
        plot.lerp_inside(vec2(tick as f32 / FORECAST_TICKS as f32, 1.0 - height))
    };
    let levels = if far > near {
        vec![(far, "far"), (near, "near")]
    } else {
        vec![(near, "z")]
    };
    for (z, name) in levels {
        let y = point(0, z).y;
        painter.hline(plot.x_range(), y, (1.0, theme::RAISED));
        label(
            pos2(inside.left(), y),
            Align2::LEFT_CENTER,
            format!("{name} {z}"),
        );
    }
    for (start, segment) in segments(waypoints) {
        let points = (start..)
            .zip(segment)
            .map(|(tick, waypoint)| point(tick, waypoint.z));
        painter.line(
            points.collect(),
            Stroke::new(2.0, theme::sequence_color(segment[0].sequence)),
        );
    }
    let end = match waypoints.len() {
        ticks @ ..=FORECAST_TICKS => format!("hidden in {ticks} ticks"),
        _ => format!("in {FORECAST_TICKS} ticks"),
    };
    label(
        pos2(plot.left(), rect.bottom() - 3.0),
        Align2::LEFT_BOTTOM,
        "now".to_owned(),
    );
    label(
        pos2(plot.right(), rect.bottom() - 3.0),
        Align2::RIGHT_BOTTOM,
        end,
    );
}
