//! Paints a display frame without a GPU. This module rasterises egui's triangles, and
//! [`CpuRenderer`] draws the stage.

use std::ops::Range;

use egui::epaint::{Primitive, Vertex, ViewportInPixels};
use egui::{Color32, ColorImage, Pos2};
use glam::{Vec2, Vec4};

use super::textures::Textures;
use crate::viewer::scene::Frame;
use crate::{Canvas, CpuRenderer, PixelOrder};

/// Paints `frame` into `pixels`, which are `0x00RRGGBB` values in rows from the top.
pub fn paint(frame: &Frame, textures: &Textures, renderer: &mut CpuRenderer, pixels: &mut [u32]) {
    let width = frame.size.x as usize;
    pixels.fill(0);
    for primitive in &frame.primitives {
        if let Some((scene, area)) = frame.scene_of(primitive) {
            let first = area.top_px as usize * width + area.left_px as usize;
            let bytes = bytemuck::cast_slice_mut(&mut pixels[first..]);
            let (columns, rows) = (area.width_px as u32, area.height_px as u32);
            let mut canvas = Canvas::with_stride(bytes, columns, rows, width * 4, PixelOrder::Bgra)
                .expect("the stage is cut to the window");
            renderer.draw(&scene.list, scene.camera, &mut canvas);
        } else if let Primitive::Mesh(mesh) = &primitive.primitive
            && let Some(texture) = textures.get(mesh.texture_id)
        {
            let mut target = Target {
                pixels,
                width,
                clip: frame.pixels_of(primitive.clip_rect),
            };
            for corners in mesh.triangles() {
                let corners = corners.map(|index| mesh.vertices[index as usize]);
                target.triangle(corners, frame.pixels_per_point, texture);
            }
        }
    }
    // The stage leaves its alpha in the top byte, which softbuffer requires to be zero.
    pixels.iter_mut().for_each(|pixel| *pixel &= 0x00FF_FFFF);
}

struct Target<'a> {
    pixels: &'a mut [u32],
    width: usize,
    clip: ViewportInPixels,
}

impl Target<'_> {
    /// Fills the pixels whose centres lie inside the triangle, so that neighbouring triangles meet
    /// with no gap or overlap.
    fn triangle(&mut self, mut corners: [Vertex; 3], scale: f32, texture: &ColorImage) {
        corners.sort_by(|a, b| a.pos.y.total_cmp(&b.pos.y));
        let [top, middle, bottom] = corners.map(|corner| vector(corner.pos) * scale);
        let area = (middle - top).perp_dot(bottom - top);
        if area == 0.0 {
            return;
        }
        let colors = corners.map(|corner| Vec4::from_array(corner.color.to_array().map(f32::from)));
        let uvs = corners.map(|corner| vector(corner.uv));
        let shade = |point: Vec2| {
            let to_middle = (point - top).perp_dot(bottom - top) / area;
            let to_bottom = (middle - top).perp_dot(point - top) / area;
            let uv = uvs[0] + (uvs[1] - uvs[0]) * to_middle + (uvs[2] - uvs[0]) * to_bottom;
            let tint = colors[0]
                + (colors[1] - colors[0]) * to_middle
                + (colors[2] - colors[0]) * to_bottom;
            tinted(texel(texture, uv), tint)
        };
        let is_flat = colors == [colors[0]; 3] && uvs == [uvs[0]; 3];
        let flat = is_flat.then(|| shade(top));

        for y in centers(top.y, bottom.y, self.clip.top_px, self.clip.height_px) {
            let level = y as f32 + 0.5;
            let cross = |from: Vec2, to: Vec2| {
                from.x + (to.x - from.x) * (level - from.y) / (to.y - from.y)
            };
            let long = cross(top, bottom);
            let short = if level < middle.y {
                cross(top, middle)
            } else {
                cross(middle, bottom)
            };
            let span = centers(
                long.min(short),
                long.max(short),
                self.clip.left_px,
                self.clip.width_px,
            );
            let row = &mut self.pixels[y * self.width..][span.clone()];
            match flat {
                Some(color @ [.., u8::MAX]) => row.fill(over(color, 0)),
                Some(color) => row
                    .iter_mut()
                    .for_each(|pixel| *pixel = over(color, *pixel)),
                None => {
                    for (pixel, x) in row.iter_mut().zip(span) {
                        *pixel = over(shade(Vec2::new(x as f32 + 0.5, level)), *pixel);
                    }
                }
            }
        }
    }
}

fn vector(point: Pos2) -> Vec2 {
    Vec2::new(point.x, point.y)
}

/// Returns the pixels along one axis whose centres lie in `from..to` and within the clip range.
fn centers(from: f32, to: f32, clip_start: i32, clip_length: i32) -> Range<usize> {
    let pixel = |edge: f32| {
        ((edge - 0.5).ceil() as i32).clamp(clip_start, clip_start + clip_length) as usize
    };
    pixel(from)..pixel(to).max(pixel(from))
}

/// Returns the nearest texel. No filtering is needed, because glyphs and thumbnails are aligned to
/// whole pixels.
fn texel(texture: &ColorImage, uv: Vec2) -> Color32 {
    let x = ((uv.x * texture.width() as f32) as usize).min(texture.width() - 1);
    let y = ((uv.y * texture.height() as f32) as usize).min(texture.height() - 1);
    texture.pixels()[y * texture.width() + x]
}

fn tinted(texel: Color32, tint: Vec4) -> [u8; 4] {
    let channel = |texel: u8, tint: f32| (f32::from(texel) * tint / 255.0 + 0.5) as u8;
    [
        channel(texel.r(), tint.x),
        channel(texel.g(), tint.y),
        channel(texel.b(), tint.z),
        channel(texel.a(), tint.w),
    ]
}

/// Blends a premultiplied colour over a pixel.
fn over([red, green, blue, alpha]: [u8; 4], below: u32) -> u32 {
    let kept = u32::from(u8::MAX - alpha);
    let channel = |above: u8, shift: u32| {
        (u32::from(above) + ((below >> shift & 0xFF) * kept + 127) / 255).min(255) << shift
    };
    channel(red, 16) | channel(green, 8) | channel(blue, 0)
}
