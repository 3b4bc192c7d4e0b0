//! Shows thumbnails, and caches the textures of the visible ones.

use std::collections::HashMap;
use std::sync::Arc;

use egui::{
    Align2, Color32, ColorImage, FontId, Rect, Response, TextureHandle, TextureOptions, Ui, Vec2,
    vec2,
};
use glam::UVec2;

use super::theme;
use super::widgets::on_pixels;
use crate::viewer::scene::MAX_TEXTURE_SIDE;
use crate::viewer::state::{InView, Thumbnail, Thumbnails};
use crate::viewer::wording::in_window;

#[derive(Default)]
pub struct ThumbnailTextures {
    /// The textures of the last display frame, by index. `now` holds those of this one so far.
    before: Textures,
    now: Textures,
    items: Vec<usize>,
}

type Textures = HashMap<usize, (Arc<Thumbnail>, TextureHandle)>;

impl ThumbnailTextures {
    /// Paints a thumbnail in `well`. Returns `cell`, with the error as its tooltip if the thumbnail
    /// failed to load.
    pub fn show(
        &mut self,
        ui: &Ui,
        thumbnails: &Thumbnails,
        index: usize,
        well: Rect,
        cell: Response,
    ) -> Response {
        self.items.push(index);
        ui.painter().rect_filled(well, 3, theme::SLATE);
        match thumbnails.get(index) {
            Some(Ok(thumbnail)) => {
                self.show_thumbnail(ui, index, thumbnail, thumbnail.at(thumbnails.time).0, well)
            }
            Some(Err(error)) => {
                let font = FontId::proportional(12.0);
                ui.painter().text(
                    well.center(),
                    Align2::CENTER_CENTER,
                    "cannot load",
                    font,
                    theme::DANGER,
                );
                return cell.on_hover_text(in_window(&error.message()));
            }
            None => {}
        }
        cell
    }

    /// Ends a display frame, and returns what was visible in it. `well` is the size that each
    /// thumbnail had, in points.
    pub fn finish(&mut self, ui: &Ui, well: Vec2) -> InView {
        self.before = std::mem::take(&mut self.now);
        let max_size =
            (well * ui.pixels_per_point()).min(Vec2::splat(MAX_TEXTURE_SIDE as f32 / 2.0));
        InView {
            items: std::mem::take(&mut self.items),
            max_size: UVec2::new(max_size.x as u32, max_size.y as u32),
        }
    }

    fn show_thumbnail(
        &mut self,
        ui: &Ui,
        index: usize,
        thumbnail: &Arc<Thumbnail>,
        picture: usize,
        well: Rect,
    ) {
        let known = self
            .before
            .remove(&index)
            .filter(|(known, _)| Arc::ptr_eq(known, thumbnail));
        let load = || {
            ui.ctx()
                .load_texture("thumbnail", texture_of(thumbnail), TextureOptions::NEAREST)
        };
        let texture = known.map_or_else(load, |(_, texture)| texture);
        let (size, columns) = (
            vec2(thumbnail.size.x as f32, thumbnail.size.y as f32),
            columns(thumbnail),
        );
        let cell = size / texture.resolution_vec2();
        let corner = vec2((picture % columns) as f32, (picture / columns) as f32) * cell;
        let uv = Rect::from_min_size(corner.to_pos2(), cell);
        // For one display frame after a resize, a thumbnail may be larger than its well.
        let painter = ui.painter_at(well.expand(1.0));
        painter.image(
            texture.id(),
            on_pixels(ui, well.center(), size),
            uv,
            Color32::WHITE,
        );
        self.now.insert(index, (thumbnail.clone(), texture));
    }
}

/// Returns the number of columns in a thumbnail's texture, which holds its pictures in as few rows
/// as possible.
fn columns(thumbnail: &Thumbnail) -> usize {
    let count = thumbnail.pictures.len();
    count.div_ceil(count.div_ceil(MAX_TEXTURE_SIDE / thumbnail.size.x as usize))
}

fn texture_of(thumbnail: &Thumbnail) -> ColorImage {
    let (width, height, count) = (
        thumbnail.size.x as usize,
        thumbnail.size.y as usize,
        thumbnail.pictures.len(),
    );
    let columns = columns(thumbnail);
    let size = [width * columns, height * count.div_ceil(columns)];
    let mut sheet = ColorImage::filled(size, Color32::TRANSPARENT);
    for (position, (pixels, _)) in thumbnail.pictures.iter().enumerate() {
        let (left, top) = (position % columns * width, position / columns * height);
        for (row, pixels) in sheet
            .pixels_mut()
            .chunks_mut(size[0])
            .skip(top)
            .zip(pixels.chunks(width))
        {
            row[left..][..width].copy_from_slice(bytemuck::cast_slice(pixels));
        }
    }
    sheet
}
