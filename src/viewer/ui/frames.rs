//! Every stored frame of the item, and the animations that use the one on the stage.

use egui::{Align2, FontId, Rect, ScrollArea, Sense, Ui, Vec2, vec2};

use super::pictures::Pictures;
use super::widgets::{Actions, highlight_row, scroll_to_row};
use super::{choices, theme};
use crate::FrameIndex;
use crate::text::counted;
use crate::viewer::state::{Action, Change, Session, Viewer};

const PICTURE: Vec2 = vec2(72.0, 64.0);
const CELL: Vec2 = vec2(78.0, 86.0);
/// It stays the same from frame to frame, so that the grid under it keeps still.
const USERS_HEIGHT: f32 = 56.0;

#[derive(Default)]
pub struct Frames {
    pictures: Pictures,
    /// The frame that the grid last scrolled to.
    followed: Option<FrameIndex>,
}

impl Frames {
    pub fn show(&mut self, ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
        show_users(ui, session, actions);
        let (count, columns) = (
            session.asset().frames().len(),
            ((ui.available_width() / CELL.x) as usize).max(1),
        );
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(
            ui,
            CELL.y,
            count.div_ceil(columns),
            |ui, lines| {
                let still = session.setup.frame;
                if let Some(frame) =
                    still.filter(|_| std::mem::replace(&mut self.followed, still) != still)
                {
                    scroll_to_row(ui, frame.get() / columns, lines.start, CELL.y);
                }
                for first in lines.map(|line| line * columns) {
                    let (line, _) =
                        ui.allocate_exact_size(vec2(ui.available_width(), CELL.y), Sense::hover());
                    for frame in first..count.min(first + columns) {
                        let corner = line.min + vec2((frame - first) as f32 * CELL.x, 0.0);
                        self.show_cell(
                            ui,
                            viewer,
                            session,
                            (FrameIndex(frame as u32), corner),
                            actions,
                        );
                    }
                }
            },
        );
        let sight = self.pictures.finish(ui, PICTURE);
        if sight != viewer.stills.sight {
            actions.push(Action::LookAtFrames(sight));
        }
    }

    fn show_cell(
        &mut self,
        ui: &Ui,
        viewer: &Viewer,
        session: &Session,
        (frame, corner): (FrameIndex, egui::Pos2),
        actions: &mut Actions,
    ) {
        let cell = ui.interact(
            Rect::from_min_size(corner, CELL),
            ui.scope_id().with(frame),
            Sense::CLICK,
        );
        let is_shown = session.frame() == Some(frame);
        highlight_row(ui, &cell, is_shown);
        let well = Rect::from_min_size(corner + Vec2::splat((CELL.x - PICTURE.x) / 2.0), PICTURE);
        let color = if is_shown {
            theme::ACCENT
        } else {
            theme::MUTED
        };
        ui.painter().text(
            well.center_bottom() + vec2(0.0, 2.0),
            Align2::CENTER_TOP,
            frame,
            FontId::proportional(12.0),
            color,
        );
        actions.on_click(
            self.pictures
                .show(ui, &viewer.stills, frame.get(), well, cell),
            Change::Frame(frame),
        );
    }
}

fn show_users(ui: &mut Ui, session: &Session, actions: &mut Actions) {
    let asset = session.asset();
    let area = ScrollArea::vertical().id_salt("users").auto_shrink(false);
    area.min_scrolled_height(USERS_HEIGHT)
        .max_height(USERS_HEIGHT)
        .show(ui, |ui| {
            let Some(frame) = session.setup.frame else {
                ui.label(theme::note(
                    "Click a frame, or step through them with Page Down and Page Up.",
                ));
                return;
            };
            let users: Vec<_> = session.users_of(frame).collect();
            let parts = counted(asset.frames()[frame.get()].part_count(), "part");
            ui.label(theme::note(match users.len() {
                0 if asset.has_skeleton() => {
                    format!("Frame {frame}, of {parts}. The skeleton's joints hold the frames.")
                }
                0 => format!("Frame {frame}, of {parts}, is in no animation."),
                count => format!(
                    "Frame {frame}, of {parts}, is in {}:",
                    counted(count, "animation")
                ),
            }));
            ui.horizontal_wrapped(|ui| {
                for (position, animation) in users {
                    actions.on_click(
                        ui.button(choices::name_of(position, animation)),
                        Change::Animation(position),
                    );
                }
            });
        });
}
