//! The grid of the item's stored frames, and the animations that use the frame on the stage.

use egui::{Align2, Button, ComboBox, FontId, Label, Rect, Ui, Vec2, vec2};

use super::thumbnails::ThumbnailTextures;
use super::widgets::{Actions, row_control, rows};
use super::{choices, theme};
use crate::FrameIndex;
use crate::text::counted;
use crate::viewer::state::{Action, Change, Session, Viewer};

const PICTURE: Vec2 = vec2(72.0, 64.0);
const CELL: Vec2 = vec2(78.0, 86.0);

#[derive(Default)]
pub struct Frames {
    textures: ThumbnailTextures,
    /// The frame that the grid last scrolled to.
    scrolled_to: Option<FrameIndex>,
}

impl Frames {
    pub fn show(&mut self, ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
        let (count, columns) = (
            session.asset().frames().len(),
            ((ui.available_width() / CELL.x) as usize).max(1),
        );
        let still = session.setup.frame;
        let wanted = still.filter(|_| std::mem::replace(&mut self.scrolled_to, still) != still);
        let wanted = wanted.map(|frame| frame.get() / columns);
        for (line, rect) in rows(ui, CELL.y, count.div_ceil(columns), wanted) {
            for (column, frame) in (line * columns..count).take(columns).enumerate() {
                let corner = rect.min + vec2(column as f32 * CELL.x, 0.0);
                self.show_cell(
                    ui,
                    viewer,
                    session,
                    (FrameIndex(frame as u32), corner),
                    actions,
                );
            }
        }
        let in_view = self.textures.finish(ui, PICTURE);
        if in_view != viewer.frame_thumbnails.in_view {
            actions.push(Action::FramesInView(in_view));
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
        let (rect, is_shown) = (
            Rect::from_min_size(corner, CELL),
            session.frame() == Some(frame),
        );
        let cell = row_control(
            ui,
            rect,
            ui.scope_id().with(frame),
            &format!("Frame {frame}"),
            is_shown,
        );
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
            self.textures
                .show(ui, &viewer.frame_thumbnails, frame.get(), well, cell),
            Change::Frame(frame),
        );
    }
}

/// Shows which animations use the frame on the stage. The row keeps its height, so that the grid
/// below it does not move.
pub fn show_users(ui: &mut Ui, session: &Session, actions: &mut Actions) {
    ui.horizontal(|ui| {
        let (asset, note) = (session.asset(), |text: String| {
            Label::new(theme::note(text)).truncate()
        });
        let Some(frame) = session.setup.frame else {
            ui.add(note(
                "Click a frame, or use Page Down and Page Up.".to_owned(),
            ));
            return;
        };
        let users: Vec<_> = session.users_of(frame).collect();
        let subject = format!(
            "Frame {frame}, of {},",
            counted(asset.frames()[frame.get()].part_count(), "part")
        );
        ui.add(note(match users.len() {
            0 if asset.has_skeleton() => format!("{subject} is for the skeleton's joints."),
            0 => format!("{subject} is in no animation."),
            _ => format!("{subject} is in"),
        }));
        let mut show = |ui: &mut Ui| {
            for &(position, animation) in &users {
                let button = Button::new(choices::name_of(position, animation)).truncate();
                actions.on_click(ui.add(button), Change::Animation(position));
            }
        };
        match users.len() {
            ..=1 => show(ui),
            count => {
                let menu = ComboBox::from_id_salt("users").height(360.0);
                let name = counted(count, "animation");
                menu.selected_text(&name)
                    .show_ui(ui, show)
                    .response
                    .accessible_name(name);
            }
        }
    });
}
