//! Encodes an item's colours as palette files for image editors. None of these formats holds alpha.

use std::path::Path;

use super::SOFTWARE;
use crate::text::printable;
use crate::{Rgba, Warning};

/// Encodes a GIMP palette. Each row of 16 colours is one palette of Castlevania or Disgaea.
pub(super) fn gpl(colors: &[Rgba], path: &Path) -> Vec<u8> {
    let name = printable(&path.file_stem().unwrap_or_default().to_string_lossy());
    let line = |(index, [red, green, blue, _]): (usize, &Rgba)| {
        format!("{red:3} {green:3} {blue:3}\tIndex {index}\n")
    };
    let lines = String::from_iter(colors.iter().enumerate().map(line));
    format!("GIMP Palette\nName: {name}\nColumns: 16\n# Written by {SOFTWARE}\n{lines}").into()
}

/// Encodes a Paint Shop Pro palette, which has Windows line endings.
pub(super) fn jasc(colors: &[Rgba]) -> Vec<u8> {
    let line = |[red, green, blue, _]: &Rgba| format!("{red} {green} {blue}\r\n");
    let lines = String::from_iter(colors.iter().map(line));
    format!("JASC-PAL\r\n0100\r\n{}\r\n{lines}", colors.len()).into()
}

/// Encodes an Adobe colour table: 256 colours, the number in use, and the index of the clear one.
pub(super) fn act(colors: &[Rgba], warnings: &mut Vec<Warning>) -> Vec<u8> {
    const MAX_COLORS: usize = 256;
    const NONE_IS_CLEAR: usize = 0xFFFF;
    if colors.len() > MAX_COLORS {
        warnings.push(Warning::skipped(format_args!(
            "an .act file holds only the first {MAX_COLORS} of its {} colours; a .gpl or a .pal holds them all",
            colors.len()
        )));
    }
    let colors = &colors[..colors.len().min(MAX_COLORS)];
    let mut bytes = Vec::from_iter(colors.iter().flat_map(|&[rgb @ .., _]| rgb));
    bytes.resize(3 * MAX_COLORS, 0);
    let clear = colors.iter().position(|&[.., alpha]| alpha == 0);
    for number in [colors.len(), clear.unwrap_or(NONE_IS_CLEAR)] {
        bytes.extend((number as u16).to_be_bytes());
    }
    bytes
}
