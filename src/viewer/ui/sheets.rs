//! The tab that shows the indexed images that frames are cut from, with the current frame's parts
//! outlined.

use std::collections::HashSet;

use egui::{
    Color32, ColorImage, Rect, Sense, StrokeKind, TextureHandle, TextureOptions, Ui, Vec2, pos2,
    vec2,
};

use super::widgets::{checker, on_pixels};
use super::{palettes, theme};
use crate::viewer::scene::MAX_TEXTURE_SIDE;
use crate::viewer::state::Session;
use crate::{DrawList, Identity, Image, Palette, Part};

const MAX_ZOOM: f32 = 8.0;
/// A damaged file may have more frames, and more overlapping rectangles, than are worth colouring.
const MAX_FRAMES: usize = 4096;
const MAX_OVERDRAW: usize = 8;

#[derive(Default)]
pub struct Sheets {
    /// The image that the user chose. `None` follows the frame on the stage.
    chosen: Option<usize>,
    shows_indices: bool,
    texture: Option<Colored>,
}

struct Colored {
    /// The image and the palettes that the texture was made from. If there are no palettes, the
    /// texture shows indices.
    key: Vec<Identity>,
    /// The rectangles that parts are cut from, each with its palette. Where they overlap, the later
    /// one wins.
    areas: Vec<(crate::Rect, Palette)>,
    texture: TextureHandle,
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
        let size = vec2(image.size().x as f32, image.size().y as f32);
        let fitted = ui.available_width() * ui.pixels_per_point() / size.x;
        let pixels = size
            * if fitted < 1.0 {
                fitted
            } else {
                fitted.floor().min(MAX_ZOOM)
            };
        let (available, response) =
            ui.allocate_exact_size(pixels / ui.pixels_per_point(), Sense::hover());
        let rect = on_pixels(ui, available.center(), pixels);
        checker(ui.painter(), rect.intersect(ui.clip_rect()), 8.0);
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        ui.painter().image(
            self.texture(ui, session, image, &parts, palette).id(),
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
            let texel = glam::IVec2::new(x as i32, y as i32);
            let mut areas = self.texture.iter().flat_map(|it| &it.areas);
            let palette = areas
                .rfind(|(area, _)| area.contains(texel))
                .map_or(palette, |it| &it.1);
            response.on_hover_text_at_pointer(format!(
                "At {x}, {y}\n{}",
                palettes::describe(palette, index)
            ));
        }
    }

    fn show_controls(&mut self, ui: &mut Ui, mut position: usize, count: usize) {
        ui.horizontal(|ui| {
            if count > 1 {
                let shown = position;
                let mut step =
                    |sign, label| usize::from(ui.button(sign).accessible_name(label).clicked());
                let [back, on] = [step("−", "Previous sheet"), step("+", "Next sheet")];
                position = (position + count - back + on) % count;
                ui.add_sized(
                    [56.0, 24.0],
                    egui::Label::new(format!("{position} / {}", count - 1)),
                );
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

    fn texture(
        &mut self,
        ui: &Ui,
        session: &Session,
        image: &Image,
        parts: &[Part<'_>],
        palette: &Palette,
    ) -> &TextureHandle {
        let used = parts
            .iter()
            .map(Part::palette)
            .chain(session.player.palettes());
        let palettes = used.map(Palette::identity).filter(|_| !self.shows_indices);
        let mut key = Vec::from_iter([image.identity()].into_iter().chain(palettes));
        key.dedup();
        self.texture.take_if(|known| known.key != key);
        let load = || {
            let own = parts
                .iter()
                .map(|part| (part.source(), part.palette().clone()));
            let (palette, areas) = match self.shows_indices {
                true => (&grays(image), Vec::new()),
                false => (
                    palette,
                    areas_of(session, image).into_iter().chain(own).collect(),
                ),
            };
            let picture = colored(image, palette, &areas);
            let texture = (ui.ctx()).load_texture("sheet", picture, TextureOptions::NEAREST);
            Colored {
                key,
                areas,
                texture,
            }
        };
        &self.texture.get_or_insert_with(load).texture
    }
}

/// Returns each rectangle of an image that a stored frame uses, with the palette of its first use.
fn areas_of(session: &Session, image: &Image) -> Vec<(crate::Rect, Palette)> {
    let (mut player, mut list) = (session.player.clone(), DrawList::new());
    let (mut areas, mut seen) = (Vec::new(), HashSet::new());
    for frame in (0..session.asset().frames().len() as u32).take(MAX_FRAMES) {
        list.clear();
        if player.show_frame(frame).is_ok() {
            player.draw(&mut list);
        }
        let own = list
            .parts()
            .filter(|part| part.image().identity() == image.identity());
        let new = own.filter(|part| seen.insert(part.source()));
        areas.extend(new.map(|part| (part.source(), part.palette().clone())));
    }
    // Where rectangles overlap, the smaller is the more likely to be meant.
    areas.sort_by_key(|(area, _)| std::cmp::Reverse(area.area()));
    areas
}

/// Colours an image, using each area's own palette. Rows and columns are skipped if it is too large
/// for a texture.
fn colored(image: &Image, palette: &Palette, areas: &[(crate::Rect, Palette)]) -> ColorImage {
    let [width, height] = image.size().to_array().map(|side| side as usize);
    if width == 0 || height == 0 {
        return ColorImage::filled([1, 1], Color32::TRANSPARENT);
    }
    let mut rgba = image.to_rgba(palette);
    let others = areas
        .iter()
        .skip_while(|(_, own)| own.identity() == palette.identity());
    let mut left = MAX_OVERDRAW * width * height;
    for (area, own) in others {
        for texel in area.pixels().take(left) {
            let color = image
                .index_at(texel)
                .map_or([0; 4], |index| own.color(index));
            rgba.as_chunks_mut().0[texel.y as usize * width + texel.x as usize] = color;
            left -= 1;
        }
    }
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

/// Returns a palette that runs from black to white over the indices that the image uses.
fn grays(image: &Image) -> Palette {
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
            .map(|gray| [gray, gray, gray, u8::MAX]),
    )
}
