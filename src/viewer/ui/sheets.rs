//! The indexed images that frames are cut from, with this frame's parts outlined.

use egui::{
    Color32, ColorImage, DragValue, Rect, ScrollArea, Sense, StrokeKind, TextureHandle,
    TextureOptions, Ui, Vec2, pos2, vec2,
};

use super::widgets::{checker, on_pixels};
use super::{palettes, theme};
use crate::viewer::scene::MAX_TEXTURE_SIDE;
use crate::viewer::state::Session;
use crate::{DrawList, Identity, Image, Palette};

const MOST_ZOOM: f32 = 8.0;

#[derive(Default)]
pub struct Sheets {
    /// `None` follows the frame on the stage.
    chosen: Option<usize>,
    shows_indices: bool,
    /// With the image that it shows, and the palette unless it shows indices.
    texture: Option<((Identity, Option<Identity>), TextureHandle)>,
}

impl Sheets {
    pub fn show(&mut self, ui: &mut Ui, session: &Session) {
        let images = &Vec::from_iter(session.asset().stored_images().cloned());
        let mut list = DrawList::new();
        session.player.draw(&mut list);
        let in_use = list.parts().next().and_then(|part| {
            images
                .iter()
                .position(|image| image.identity() == part.image().identity())
        });
        self.chosen.take_if(|chosen| *chosen >= images.len());
        let position = self.chosen.or(in_use).unwrap_or(0);
        let (Some(image), Some(first_palette)) =
            (images.get(position), session.player.palettes().next())
        else {
            ui.label(theme::note("It has no images."));
            return;
        };
        self.show_controls(ui, position, images.len());
        ui.label(theme::note(format!(
            "{} × {}. The parts of this frame are outlined.",
            image.size().x,
            image.size().y
        )));

        let parts: Vec<_> = list
            .parts()
            .filter(|part| part.image().identity() == image.identity())
            .collect();
        let palette = parts.first().map_or(first_palette, |part| part.palette());
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let size = vec2(image.size().x as f32, image.size().y as f32);
            let fitted = ui.available_width() * ui.pixels_per_point() / size.x;
            let pixels = size
                * if fitted < 1.0 {
                    fitted
                } else {
                    fitted.floor().min(MOST_ZOOM)
                };
            let (room, response) =
                ui.allocate_exact_size(pixels / ui.pixels_per_point(), Sense::hover());
            let rect = on_pixels(ui, room.center(), pixels);
            checker(ui.painter(), rect.intersect(ui.clip_rect()), 8.0);
            let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
            ui.painter().image(
                self.texture(ui, image, palette).id(),
                rect,
                whole,
                Color32::WHITE,
            );
            let point = |texel: glam::IVec2| {
                rect.min + vec2(texel.x as f32, texel.y as f32) * rect.size() / size
            };
            for source in parts.iter().map(|part| part.source()) {
                let outline = Rect::from_min_max(point(source.min()), point(source.max()));
                ui.painter()
                    .rect_stroke(outline, 0, (1.0, theme::ACCENT), StrokeKind::Inside);
            }
            if let Some(pointer) = response.hover_pos() {
                let texel = ((pointer - rect.min) * size / rect.size())
                    .clamp(Vec2::ZERO, size - Vec2::splat(1.0));
                let (x, y) = (texel.x as usize, texel.y as usize);
                let index = image.indices()[y * image.size().x as usize + x];
                response.on_hover_text_at_pointer(format!(
                    "At {x}, {y}\n{}",
                    palettes::describe(palette, index)
                ));
            }
        });
    }

    fn show_controls(&mut self, ui: &mut Ui, mut position: usize, count: usize) {
        ui.horizontal(|ui| {
            if count > 1 {
                let shown = position;
                position = (position + count - usize::from(ui.button("−").clicked())) % count;
                ui.add(
                    DragValue::new(&mut position)
                        .range(0..=count - 1)
                        .suffix(format!(" / {}", count - 1))
                        .speed(0.1),
                );
                position = (position + usize::from(ui.button("+").clicked())) % count;
                if position != shown {
                    self.chosen = Some(position);
                }
                if ui
                    .selectable_label(self.chosen.is_none(), "Follow")
                    .on_hover_text("Show the sheet of the frame on the stage")
                    .clicked()
                {
                    self.chosen = self.chosen.xor(Some(position));
                }
            }
            ui.toggle_value(&mut self.shows_indices, "Indices")
                .on_hover_text("Show each index as a grey, with no palette");
        });
    }

    fn texture(&mut self, ui: &Ui, image: &Image, palette: &Palette) -> &TextureHandle {
        let palette = Some(palette).filter(|_| !self.shows_indices);
        let key = (image.identity(), palette.map(Palette::identity));
        self.texture.take_if(|(known, _)| *known != key);
        let load = || {
            (
                key,
                ui.ctx()
                    .load_texture("sheet", colored(image, palette), TextureOptions::NEAREST),
            )
        };
        &self.texture.get_or_insert_with(load).1
    }
}

/// Thinned out if it is too large for a texture.
fn colored(image: &Image, palette: Option<&Palette>) -> ColorImage {
    let [width, height] = image.size().to_array().map(|side| side as usize);
    if width == 0 || height == 0 {
        return ColorImage::filled([1, 1], Color32::TRANSPARENT);
    }
    let rgba = match palette {
        Some(palette) => image.to_rgba(palette),
        None => image.to_rgba(&greys(image)),
    };
    let stride = width.max(height).div_ceil(MAX_TEXTURE_SIDE);
    let rows = rgba.as_chunks::<4>().0.chunks(width).step_by(stride);
    let pixels = rows.flat_map(|row| row.iter().step_by(stride));
    let pixels = pixels
        .map(|&[red, green, blue, alpha]| Color32::from_rgba_unmultiplied(red, green, blue, alpha));
    ColorImage::new(
        [width.div_ceil(stride), height.div_ceil(stride)],
        pixels.collect(),
    )
}

/// From black to white over the indices that the image uses.
fn greys(image: &Image) -> Palette {
    let drawn = image
        .indices()
        .iter()
        .zip(image.mask())
        .filter(|&(_, is_drawn)| is_drawn);
    let highest = drawn
        .map(|(&index, _)| u32::from(index))
        .max()
        .unwrap_or(0)
        .max(1);
    Palette::new(
        (0..=highest)
            .map(|index| (index * 255 / highest) as u8)
            .map(|grey| [grey, grey, grey, u8::MAX]),
    )
}
