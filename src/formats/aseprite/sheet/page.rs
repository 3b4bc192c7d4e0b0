//! A sheet's PNG, and the pictures that are cut from it.

use std::io::Cursor;

use glam::{DAffine2, DVec2, IVec2, UVec2};
use png::{ColorType, Decoder, DecodingError, Transformations};

use crate::asset::{AssetBuilder, FramePart, Origin, Placement, Rgba};
use crate::error::{Error, Result};
use crate::formats::aseprite::invalid;
use crate::formats::aseprite::sprite::Picture;
use crate::geometry::Rect;
use crate::limits::Limits;
use crate::source::Source;

pub(super) struct Page {
    pub size: UVec2,
    rgba: Vec<u8>,
}

impl Page {
    pub fn decode(file: &Source, limits: &Limits, builder: &mut AssetBuilder) -> Result<Self> {
        builder.read_from(Origin::new("page", file.name()));
        let unreadable = |error: DecodingError| -> Error {
            invalid(format_args!("it cannot be read as a PNG: {error}"))
        };
        limits.check_item("the PNG", file.len())?;
        let mut decoder = Decoder::new(Cursor::new(file.read_all()?));
        decoder.set_transformations(Transformations::ALPHA | Transformations::STRIP_16);
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let (width, height) = decoder.read_header_info().map_err(unreadable)?.size();
        builder.reserve_images("the page", 1, width, height)?;
        let count = u64::from(width) * u64::from(height);
        limits.check_item("the page in full colour", count.saturating_mul(4))?;

        let mut reader = decoder.read_info().map_err(unreadable)?;
        let mut rgba = vec![0; 4 * count as usize];
        let stored = reader.next_frame(&mut rgba).map_err(unreadable)?;
        if (stored.width, stored.height) != (width, height) {
            return Err(invalid("the PNG's first frame does not fill it"));
        }
        if stored.color_type == ColorType::GrayscaleAlpha {
            // Pixels are widened from the end, so that none is overwritten before it is read.
            for pixel in (0..count as usize).rev() {
                let (grey, alpha) = (rgba[2 * pixel], rgba[2 * pixel + 1]);
                rgba[4 * pixel..][..4].copy_from_slice(&[grey, grey, grey, alpha]);
            }
        }
        let size = UVec2::new(width, height);
        Ok(Self { size, rgba })
    }

    /// Cuts out `area`, which must lie within the page, and undoes the export's `zoom`. `phase` is
    /// the offset of the area's corner from the corner of a whole sprite pixel.
    pub fn cut(
        &self,
        area: Rect,
        (zoom, phase): (u16, IVec2),
        builder: &mut AssetBuilder,
    ) -> Result<Picture> {
        if zoom == 1 {
            return Ok(builder.add_rgba(self.pixels(), self.size.x, area)?.into());
        }
        builder.reserve_images("the picture", 1, area.size().x, area.size().y)?;
        let size = area.size() / u32::from(zoom);
        if let Some(pixels) = self.shrunk(area, zoom).filter(|_| phase == IVec2::ZERO) {
            let whole = Rect::new(0, 0, size.x, size.y);
            return Ok(builder.add_rgba(&pixels, size.x, whole)?.into());
        }
        // An export made with `--fine` has detail within the sprite's pixels, which a scaled part
        // keeps.
        let scale = DAffine2::from_scale(DVec2::splat(f64::from(zoom).recip()));
        let scaled = |part: FramePart| {
            let corner = part.placement.bounds.min().as_dvec2() + phase.as_dvec2();
            let transform = scale * DAffine2::from_translation(corner);
            let placement = Placement::transformed(part.placement.source(), transform);
            FramePart { placement, ..part }
        };
        let parts = builder.add_rgba(self.pixels(), self.size.x, area)?;
        Ok(parts.into_iter().map(scaled).collect())
    }

    fn pixels(&self) -> &[Rgba] {
        self.rgba.as_chunks().0
    }

    /// Returns one pixel for each `zoom` by `zoom` square of `area`, if every square is a single
    /// colour.
    fn shrunk(&self, area: Rect, zoom: u16) -> Option<Vec<Rgba>> {
        if area.is_empty() || area.size() % u32::from(zoom) != UVec2::ZERO {
            return None;
        }
        let row = |y: i32| {
            let start = y as usize * self.size.x as usize + area.min().x as usize;
            &self.pixels()[start..][..area.size().x as usize]
        };
        let mut shrunk = Vec::new();
        for top in (area.min().y..area.max().y).step_by(zoom.into()) {
            let squares = row(top).chunks(zoom.into());
            let is_flat = |square: &[Rgba]| square.iter().all(|pixel| *pixel == square[0]);
            let repeats = (top + 1..top + i32::from(zoom)).all(|y| row(y) == row(top));
            if !repeats || !squares.clone().all(is_flat) {
                return None;
            }
            shrunk.extend(squares.map(|square| square[0]));
        }
        Some(shrunk)
    }
}
