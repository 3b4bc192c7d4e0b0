//! An item's colours as the palette files of editors. None of these formats holds alpha.

use std::path::Path;

use super::SOFTWARE;
use crate::text::printable;
use crate::{Rgba, Warning};

/// GIMP's palette. Its rows of 16 are the palettes of Castlevania and Disgaea.
pub(super) fn gpl(colors: &[Rgba], path: &Path) -> Vec<u8> {
    let name = printable(&path.file_stem().unwrap_or_default().to_string_lossy());
    let line = |(index, [red, green, blue, _]): (usize, &Rgba)| {
        format!("{red:3} {green:3} {blue:3}\tIndex {index}\n")
    };
    let lines = String::from_iter(colors.iter().enumerate().map(line));
    format!("GIMP Palette\nName: {name}\nColumns: 16\n# Written by {SOFTWARE}\n{lines}").into()
}

/// Paint Shop Pro's palette, which has the line ends of Windows.
pub(super) fn jasc(colors: &[Rgba]) -> Vec<u8> {
    let line = |[red, green, blue, _]: &Rgba| format!("{red} {green} {blue}\r\n");
    let lines = String::from_iter(colors.iter().map(line));
    format!("JASC-PAL\r\n0100\r\n{}\r\n{lines}", colors.len()).into()
}

/// Adobe's colour table: 256 colours, how many of them count, and which one is clear.
pub(super) fn act(colors: &[Rgba], warnings: &mut Vec<Warning>) -> Vec<u8> {
    const MOST: usize = 256;
    const NONE_IS_CLEAR: usize = 0xFFFF;
    if colors.len() > MOST {
        warnings.push(Warning::skipped(format_args!(
            "an .act file holds only the first {MOST} of its {} colours; a .gpl or a .pal holds them all",
            colors.len()
        )));
    }
    let colors = &colors[..colors.len().min(MOST)];
    let mut bytes = Vec::from_iter(colors.iter().flat_map(|&[rgb @ .., _]| rgb));
    bytes.resize(3 * MOST, 0);
    let clear = colors.iter().position(|&[.., alpha]| alpha == 0);
    for number in [colors.len(), clear.unwrap_or(NONE_IS_CLEAR)] {
        bytes.extend((number as u16).to_be_bytes());
    }
    bytes
}
