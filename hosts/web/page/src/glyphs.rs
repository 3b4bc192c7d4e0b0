//! Has the browser draw characters that the built-in fonts lack, such as Japanese ones.

use egui::epaint::text::{GlyphBitmap, GlyphRasterizer, GlyphRasterizerRequest, RasterizedGlyph};
use egui::{Color32, ColorImage, vec2};
use web_sys::OffscreenCanvas;

use crate::screen::context_2d;

pub fn from_browser() -> GlyphRasterizer {
    GlyphRasterizer::new("browser", draw)
}

fn draw(request: &GlyphRasterizerRequest<'_>) -> Option<RasterizedGlyph> {
    let em = f64::from(request.font_size_px.ceil());
    let (side, baseline) = (2.0 * em, (1.25 * em).ceil());
    let context = context_2d(&OffscreenCanvas::new(side as u32, side as u32).ok()?)?;
    context.set_font(&format!("{}px sans-serif", request.font_size_px));
    (context.fill_text(request.cluster, request.subpixel_offset_px.into(), baseline)).ok()?;
    let rgba = context.get_image_data(0.0, 0.0, side, side).ok()?.data();
    let coverage = rgba
        .chunks_exact(4)
        .map(|pixel| Color32::from_white_alpha(pixel[3]));
    Some(RasterizedGlyph {
        bitmap: GlyphBitmap {
            image: ColorImage::new([side as usize; 2], coverage.collect()),
            offset_px: vec2(0.0, -baseline as f32),
            is_color: false,
        },
        advance_px: context.measure_text(request.cluster).ok()?.width() as f32,
    })
}
