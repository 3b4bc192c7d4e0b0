//! Draws the timeline's steps, ruler and playhead.

use egui::{
    Align2, Color32, CursorIcon, FontId, Painter, Rangef, Rect, Role, Sense, Shape, Stroke, Ui,
    WidgetInfo, pos2, vec2,
};

use super::theme;
use super::widgets::Actions;
use crate::Mark;
use crate::text::counted;
use crate::viewer::state::{Action, Block, Jump, Session, Timeline};

const MARKS_HEIGHT: f32 = 14.0;
const BLOCKS_HEIGHT: f32 = 28.0;
const RULER_HEIGHT: f32 = 16.0;

struct Strip<'a> {
    timeline: &'a Timeline,
    painter: &'a Painter,
    /// The rectangle that holds the blocks.
    lane: Rect,
}

pub fn show(ui: &mut Ui, session: &Session, actions: &mut Actions) {
    let size = vec2(
        ui.available_width(),
        MARKS_HEIGHT + BLOCKS_HEIGHT + RULER_HEIGHT,
    );
    let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Timeline"));
    let timeline = session.timeline();
    let lane = Rect::from_min_size(
        rect.min + vec2(0.0, MARKS_HEIGHT),
        vec2(size.x, BLOCKS_HEIGHT),
    );
    let strip = Strip {
        timeline: &timeline,
        painter: ui.painter(),
        lane,
    };
    strip.painter.rect_filled(lane, 3, theme::WELL);
    for block in &timeline.blocks {
        let sequence = session
            .record()
            .map(|_| theme::sequence_color(block.animation.0));
        strip.block(block, sequence.unwrap_or(theme::MUTED));
    }
    timeline.blocks.iter().for_each(|block| strip.mark(block));
    strip.ruler();
    strip.playhead();

    let is_pressed = response.is_pointer_button_down_on() || response.clicked();
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| is_pressed) {
        actions.push(Action::Go(Jump::Scrub(strip.place_at(pointer.x))));
    } else if let Some(place) = response
        .hover_pos()
        .map(|pointer| strip.place_at(pointer.x))
        && let Some(block) = timeline
            .blocks
            .iter()
            .find(|block| block.ticks.contains(&place))
    {
        response
            .on_hover_cursor(CursorIcon::ResizeHorizontal)
            .on_hover_text_at_pointer(describe(block));
    }
}

fn describe(block: &Block) -> String {
    let frame = block
        .frame
        .map(|frame| format!(", frame {frame}"))
        .unwrap_or_default();
    let length = counted((block.ticks.end - block.ticks.start) as usize, "tick");
    format!(
        "Step {}{frame}: {length}{}",
        block.step,
        if block.is_unseen { ", not shown" } else { "" }
    )
}

impl Strip<'_> {
    fn x(&self, place: u64) -> f32 {
        self.lane.left() + self.lane.width() * place as f32 / self.timeline.length as f32
    }

    fn place_at(&self, x: f32) -> u64 {
        ((x - self.lane.left()) / self.lane.width() * self.timeline.length as f32) as u64
    }

    fn block(&self, block: &Block, tint: Color32) {
        let span = Rangef::new(
            self.x(block.ticks.start).round(),
            self.x(block.ticks.end).round(),
        );
        if span.span() < 1.0 {
            return;
        }
        let is_current = block.ticks.contains(&self.timeline.playhead);
        let fill = match (block.is_unseen, is_current) {
            (true, _) => theme::PANEL,
            (_, true) => theme::WELL.lerp_to_gamma(tint, 0.62),
            _ => theme::WELL.lerp_to_gamma(tint, 0.3),
        };
        let gap = if span.span() > 2.0 { 1.0 } else { 0.0 };
        let rect = Rect::from_x_y_ranges(span.min..=span.max - gap, self.lane.y_range());
        self.painter
            .rect_filled(rect, if span.span() > 8.0 { 3 } else { 0 }, fill);
        let label = if block.is_unseen {
            "not shown".to_owned()
        } else {
            block.step.to_string()
        };
        if rect.width() > 7.0 * label.len() as f32 + 2.0 {
            let color = if block.is_unseen {
                theme::MUTED
            } else {
                theme::TEXT
            };
            self.painter.text(
                rect.center(),
                Align2::CENTER_CENTER,
                label,
                FontId::proportional(11.0),
                color,
            );
        }
    }

    /// Draws a step's mark as a named bracket that opens towards the loop.
    fn mark(&self, block: &Block) {
        let (place, inwards, align, name) = match block.mark {
            Some(Mark::LoopStart) => (block.ticks.start, 1.0, Align2::LEFT_TOP, "loop"),
            Some(Mark::LoopEnd) => (block.ticks.end, -1.0, Align2::RIGHT_TOP, "repeat"),
            Some(Mark::Wait) => (block.ticks.end, -1.0, Align2::RIGHT_TOP, "wait"),
            _ => return,
        };
        let (x, top) = (self.x(place).round(), self.lane.top() - MARKS_HEIGHT + 6.0);
        let corners = vec![
            pos2(x + 5.0 * inwards, top),
            pos2(x, top),
            pos2(x, self.lane.bottom()),
        ];
        self.painter.line(corners, Stroke::new(2.0, theme::GREEN));
        self.painter.text(
            pos2(x + 8.0 * inwards, top - 7.0),
            align,
            name,
            FontId::proportional(11.0),
            theme::GREEN,
        );
    }

    fn ruler(&self) {
        let Timeline {
            length, first_tick, ..
        } = *self.timeline;
        let last = first_tick.saturating_add(length).to_string();
        let label_width = 30.0 + 7.0 * last.len() as f32;
        let strides = (0..12).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
        let stride = strides
            .into_iter()
            .find(|&stride| self.x(stride) - self.x(0) >= label_width)
            .unwrap_or(length);
        let label = |x: f32, align, text: String| {
            self.painter.text(
                pos2(x, self.lane.bottom() + 3.0),
                align,
                text,
                FontId::proportional(11.0),
                theme::MUTED,
            );
        };
        for place in (0..length)
            .step_by(stride as usize)
            .filter(|&place| self.x(place) < self.lane.right() - label_width)
        {
            self.painter.vline(
                self.x(place).round(),
                self.lane.bottom()..=self.lane.bottom() + 12.0,
                (1.0, theme::HOVERED),
            );
            label(
                self.x(place) + 4.0,
                Align2::LEFT_TOP,
                first_tick.saturating_add(place).to_string(),
            );
        }
        label(self.lane.right(), Align2::RIGHT_TOP, last);
    }

    fn playhead(&self) {
        let (x, top) = (self.x(self.timeline.playhead).round(), self.lane.top());
        self.painter
            .vline(x, self.lane.y_range().expand(2.0), (2.0, theme::ACCENT));
        let corners = vec![
            pos2(x - 5.0, top - 7.0),
            pos2(x + 5.0, top - 7.0),
            pos2(x, top),
        ];
        self.painter
            .add(Shape::convex_polygon(corners, theme::ACCENT, Stroke::NONE));
    }
}
