//! Placeholder frames for a record that has no pixels. Each is a card in its sequence's colour,
//! with the frame's number and a bar that grows through the sequence.

use glam::{IVec2, UVec2};

use crate::asset::{
    AssetBuilder, FramePart, Image, ImageSlot, Palette, PaletteCycle, PaletteSlot, Placement,
    SEQUENCES, SpriteRecord,
};
use crate::error::Result;
use crate::geometry::Rect;

const BACKGROUND: u8 = 0;
const STRIPE: u8 = 1;
const EDGE: u8 = 2;
const TEXT: u8 = 3;
const HUES: [[u8; 3]; SEQUENCES] = [
    [72, 148, 240],
    [240, 152, 56],
    [88, 200, 112],
    [216, 104, 208],
];

const GLYPH: UVec2 = UVec2::new(3, 5);
/// The glyphs of 0 to 9. Each octal digit is one row of a glyph, from the top.
const DIGITS: [u16; 10] = [
    0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71111, 0o75757, 0o75717,
];
/// The most parts in a frame: the card, the bar and three digits.
const PARTS_PER_FRAME: u64 = 5;

pub(super) fn add_frames(builder: &mut AssetBuilder, record: &SpriteRecord) -> Result<()> {
    let counts = &record.frames[..record.sequences.into()];
    let frames: u64 = counts.iter().copied().map(u64::from).sum();
    builder.reserve_records("parts", frames * PARTS_PER_FRAME)?;
    builder.reserve_palettes(counts.len() as u64)?;
    let longest = counts.iter().max().unwrap_or(&0).saturating_sub(1);
    let images = PlaceholderImages::new(builder, record.rect().size(), longest.to_string().len())?;
    for (&count, hue) in counts.iter().zip(HUES) {
        let shade = |eighths: u16| hue.map(|level| (u16::from(level) * eighths / 8) as u8);
        let colors = [shade(3), shade(4), hue, [u8::MAX; 3]];
        let palette = Palette::new(colors.map(|[red, green, blue]| [red, green, blue, u8::MAX]));
        let palette = builder.add_palette([PaletteCycle::still(palette)]);
        for frame in 0..count {
            builder.add_frame(images.parts(frame, count, palette), Vec::new());
        }
    }
    Ok(())
}

/// The few images that every frame is put together from.
struct PlaceholderImages {
    size: UVec2,
    card: ImageSlot,
    bar: ImageSlot,
    bar_size: UVec2,
    /// The ten digits side by side.
    font: ImageSlot,
    /// The side of one dot of a digit in pixels, or 0 if the card is too small for digits.
    zoom: u32,
}

impl PlaceholderImages {
    fn new(builder: &mut AssetBuilder, size: UVec2, max_digits: usize) -> Result<Self> {
        let text = UVec2::new((GLYPH.x + 1) * max_digits as u32, GLYPH.y);
        let zoom = (size / (text + 2)).min_element().min(6);
        let bar_size = UVec2::new(size.x, size.y / 16);
        let mut add = |size: UVec2, index_at: &dyn Fn(UVec2) -> u8, transparent| {
            builder.reserve_images("the placeholder", 1, size.x, size.y)?;
            let rows = (0..size.y).flat_map(|y| (0..size.x).map(move |x| UVec2::new(x, y)));
            let indices: Vec<_> = rows.map(index_at).collect();
            Image::new(size.x, size.y, &indices, transparent).map(|image| builder.add_image(image))
        };
        let font_size = GLYPH * UVec2::new(DIGITS.len() as u32, 1) * zoom;
        Ok(Self {
            card: add(size, &|pixel| card_at(pixel, size), None)?,
            bar: add(bar_size, &|_| EDGE, None)?,
            font: add(font_size, &|pixel| font_at(pixel / zoom), Some(BACKGROUND))?,
            size,
            bar_size,
            zoom,
        })
    }

    fn parts(&self, frame: u8, count: u8, palette: PaletteSlot) -> Vec<FramePart> {
        let part = |image, left: u32, size: UVec2, corner: IVec2| {
            let source = Rect::new(left as i32, 0, size.x, size.y);
            FramePart::solid(image, palette, Placement::new(source).translated(corner))
        };
        let done = self.size.x * (u32::from(frame) + 1) / u32::from(count);
        let bar_corner = (self.size - self.bar_size).as_ivec2();
        let mut parts = vec![
            part(self.card, 0, self.size, IVec2::ZERO),
            part(self.bar, 0, self.bar_size.with_x(done), bar_corner),
        ];
        let (number, glyph) = (frame.to_string(), GLYPH * self.zoom);
        let pitch = glyph.x + self.zoom;
        let text = glyph.with_x(pitch * number.len() as u32 - self.zoom);
        let mut corner = ((self.size - text) / 2).as_ivec2();
        for digit in number.bytes().map(|digit| u32::from(digit - b'0')) {
            parts.push(part(self.font, digit * glyph.x, glyph, corner));
            corner.x += pitch as i32;
        }
        parts
    }
}

fn card_at(pixel: UVec2, size: UVec2) -> u8 {
    if pixel.min(size - 1 - pixel).min_element() == 0 {
        EDGE
    } else if pixel.element_sum() % 12 < 4 {
        STRIPE
    } else {
        BACKGROUND
    }
}

fn font_at(dot: UVec2) -> u8 {
    let bit = GLYPH.element_product() - 1 - (dot.y * GLYPH.x + dot.x % GLYPH.x);
    match DIGITS[(dot.x / GLYPH.x) as usize] >> bit & 1 {
        0 => BACKGROUND,
        _ => TEXT,
    }
}
