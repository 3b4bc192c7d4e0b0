//! Turns an RGBA picture into indexed parts that draw it exactly.

use glam::IVec2;

use crate::asset::frame::FramePart;
use crate::asset::palette::PaletteCycle;
use crate::asset::{AssetBuilder, Image, Palette, Placement, Rgba};
use crate::error::Result;
use crate::geometry::Rect;

/// The bytes that a piece takes besides its pixels: a palette, and the bookkeeping for the palette,
/// the image and the part.
const PIECE_BYTES: u64 = Palette::BYTES + 1280;

impl AssetBuilder {
    /// Adds images and palettes for `area` of a picture that is `width` pixels wide, and returns
    /// their parts. `area` must lie within the picture, and the parts are relative to its corner.
    ///
    /// An area with over 256 colours is halved until each piece fits one palette. A piece of 16 x
    /// 16 pixels always fits.
    pub(crate) fn add_rgba(
        &mut self,
        pixels: &[Rgba],
        width: u32,
        area: Rect,
    ) -> Result<Vec<FramePart>> {
        self.reserve_images("the picture", 1, area.size().x, area.size().y)?;
        let picture = Picture { pixels, width };
        let (mut parts, mut pieces) = (Vec::new(), vec![area]);
        while let Some(piece) = pieces.pop() {
            let Some((colors, drawn)) = picture.colors_and_bounds(piece) else {
                pieces.extend(halves(piece));
                continue;
            };
            if drawn.is_empty() {
                continue;
            }
            self.reserve("the picture's palettes", 1, PIECE_BYTES)?;
            let image = picture.indexed(drawn, &colors)?;
            let placement = Placement::new(image.rect()).translated(drawn.min() - area.min());
            let palette = Palette::new(colors.into_iter().map(u32::to_be_bytes));
            let palette = self.add_palette([PaletteCycle::still(palette)]);
            parts.push(FramePart::solid(self.add_image(image), palette, placement));
        }
        Ok(parts)
    }
}

struct Picture<'a> {
    pixels: &'a [Rgba],
    width: u32,
}

impl Picture<'_> {
    /// Returns each run of one colour in `area`, with its first pixel and its length. A transparent
    /// run has no colour.
    fn runs(&self, area: Rect) -> impl Iterator<Item = (Option<u32>, IVec2, usize)> {
        (area.min().y..area.max().y).flat_map(move |y| {
            let mut x = area.min().x;
            let start = y as usize * self.width as usize + x as usize;
            let row = &self.pixels[start..][..area.size().x as usize];
            row.chunk_by(|a, b| a == b).map(move |run| {
                let (color, first) = (run[0], IVec2::new(x, y));
                x += run.len() as i32;
                let color = (color[3] > 0).then_some(u32::from_be_bytes(color));
                (color, first, run.len())
            })
        })
    }

    /// Returns the sorted colours of `area`, and the rectangle around its drawn pixels. Returns
    /// `None` if there are too many colours for one palette.
    fn colors_and_bounds(&self, area: Rect) -> Option<(Vec<u32>, Rect)> {
        let (mut colors, mut drawn) = (Vec::new(), Rect::default());
        for (color, first, len) in self.runs(area) {
            let Some(color) = color else { continue };
            drawn = drawn.union(Rect::new(first.x, first.y, len as u32, 1));
            match colors.binary_search(&color) {
                Ok(_) => {}
                Err(_) if colors.len() == 256 => return None,
                Err(position) => colors.insert(position, color),
            }
        }
        Some((colors, drawn))
    }

    fn indexed(&self, area: Rect, colors: &[u32]) -> Result<Image> {
        let count = area.area() as usize;
        let (mut indices, mut drawn) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for (color, _, len) in self.runs(area) {
            let index = color.map_or(0, |color| colors.partition_point(|&it| it < color));
            indices.resize(indices.len() + len, index as u8);
            drawn.resize(drawn.len() + len, color.is_some());
        }
        Image::masked(area.size().x, area.size().y, &indices, &drawn)
    }
}

/// Splits `area` across its longer side. The first half comes last, so that it is popped from the
/// stack first.
fn halves(area: Rect) -> [Rect; 2] {
    let axis = usize::from(area.size().y > area.size().x);
    let (mut second_min, mut first_max) = (area.min(), area.max());
    second_min[axis] += (area.size()[axis] / 2) as i32;
    first_max[axis] = second_min[axis];
    [
        Rect::between(second_min, area.max()),
        Rect::between(area.min(), first_max),
    ]
}
