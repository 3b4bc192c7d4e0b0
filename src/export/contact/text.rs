//! Draws captions in a small bitmap font. The font has the characters of Latin-1, and shows any
//! other as `?`.

use std::convert::Infallible;

use embedded_graphics::mono_font::iso_8859_1::FONT_6X10;
use embedded_graphics::mono_font::{MonoFont, MonoTextStyle};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{DrawTarget, Drawable, OriginDimensions, Pixel, Point, Size};
use embedded_graphics::text::{Baseline, Text};
use glam::UVec2;

use crate::Rgba;
use crate::export::cel::Cel;
use crate::text::printable;

const FONT: &MonoFont<'_> = &FONT_6X10;
pub(super) const GLYPH_SIZE: UVec2 =
    UVec2::new(FONT.character_size.width, FONT.character_size.height);

/// Wraps `text` into at most `max_lines` lines of `width` characters, breaking after a space or a
/// slash where possible.
pub(super) fn wrapped(text: &str, width: usize, max_lines: usize) -> Vec<String> {
    let letters = Vec::from_iter(printable(text).chars());
    let (mut rest, mut lines) = (&letters[..], Vec::new());
    while !rest.is_empty() {
        if rest.len() > width && lines.len() + 1 == max_lines {
            lines.push(String::from_iter(&rest[..width - 3]) + "...");
            break;
        }
        let gap = || rest[..width].iter().rposition(|it| " /".contains(*it));
        let length = match rest.len() > width {
            true => gap().map_or(width, |gap| gap + 1),
            false => rest.len(),
        };
        lines.push(String::from_iter(&rest[..length]).trim_end().to_owned());
        rest = &rest[length..];
    }
    lines
}

/// Draws one line of text. The picture is at least one character wide.
pub(super) fn line(text: &str, color: Rgba, background: Rgba) -> Cel {
    let size = GLYPH_SIZE * UVec2::new(text.chars().count().max(1) as u32, 1);
    let mut target = Target {
        cel: Cel::filled(size, background),
        color,
    };
    let style = MonoTextStyle::new(FONT, BinaryColor::On);
    let Ok(_) = Text::with_baseline(text, Point::zero(), style, Baseline::Top).draw(&mut target);
    target.cel
}

struct Target {
    cel: Cel,
    color: Rgba,
}

impl OriginDimensions for Target {
    fn size(&self) -> Size {
        Size::new(self.cel.size.x, self.cel.size.y)
    }
}

impl DrawTarget for Target {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(Point { x, y }, _) in pixels {
            let at = y as usize * self.cel.size.x as usize + x as usize;
            self.cel.pixels[at] = self.color;
        }
        Ok(())
    }
}
