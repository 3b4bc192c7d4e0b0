//! Turns one sheet file's pixels and colours into images and palettes.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use glam::{IVec2, UVec2};

use super::sheet_file::{ColorTable, ROW_BYTES, Sheet, SheetFile};
use crate::asset::{AssetBuilder, Image, ImageSlot, Palette, PaletteCycle, PaletteSlot};
use crate::error::{Result, Warning};
use crate::geometry::Rect;

/// What a cutout asks of a sheet file. Its sheet exists, and neither that nor `rect` is empty.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cut {
    pub sheet: usize,
    pub color_row: u16,
    /// It may leave the sheet.
    pub rect: Rect,
}

/// The images and palettes that serve some cuts.
pub(super) struct Art {
    sheets: Vec<ImageSlot>,
    palettes: BTreeMap<u16, PaletteSlot>,
    /// A picture of each rectangle that leaves its sheet.
    overhangs: HashMap<(usize, Rect), ImageSlot>,
}

impl Art {
    /// Adds every sheet of `file`, and what else `cuts` need. `variants` has a table for each.
    pub(super) fn add(
        builder: &mut AssetBuilder,
        file: &SheetFile,
        variants: &[&ColorTable],
        cuts: &[Cut],
    ) -> Result<Self> {
        let rows: BTreeSet<_> = cuts.iter().map(|cut| cut.color_row).collect();
        let overhangs = overhangs(file, cuts);
        reserve_images(builder, file, &overhangs)?;
        builder.reserve_palettes(rows.len() as u64 * variants.len() as u64)?;

        let read = |row| Ok((row, read_palettes(variants, row)?));
        let palettes: BTreeMap<_, _> = rows.into_iter().map(read).collect::<Result<_>>()?;
        warn_of_colors(builder, variants, &palettes);
        let keys = transparent_keys(cuts, &palettes);
        let key = |sheet| keys.get(&sheet).copied().flatten();
        let decode = |(number, sheet)| decode_sheet(file, number, sheet, key(number));
        let sheets: Vec<_> = (file.sheets.iter().enumerate().map(decode)).collect::<Result<_>>()?;

        let mut art = Self {
            sheets: (sheets.iter().map(|sheet| builder.add_image(sheet.clone()))).collect(),
            palettes: BTreeMap::new(),
            overhangs: HashMap::new(),
        };
        for (sheet, rect) in overhangs {
            let image = clamped(&sheets[sheet], rect, key(sheet))?;
            art.overhangs
                .insert((sheet, rect), builder.add_image(image));
            builder.warn(Warning::guessed(
                "a cutout leaves its sheet, so the sheet's edge is repeated",
            ));
        }
        for (row, variants) in palettes {
            let slot = builder.add_palette(variants.into_iter().map(PaletteCycle::still));
            art.palettes.insert(row, slot);
        }
        Ok(art)
    }

    /// The image, palette and source rectangle for one of the cuts that it was made for.
    pub(super) fn serve(&self, cut: Cut) -> (ImageSlot, PaletteSlot, Rect) {
        let palette = self.palettes[&cut.color_row];
        match self.overhangs.get(&(cut.sheet, cut.rect)) {
            Some(&image) => (image, palette, cut.rect.translated(-cut.rect.min())),
            None => (self.sheets[cut.sheet], palette, cut.rect),
        }
    }
}

/// The distinct rectangles that leave their sheets.
fn overhangs(file: &SheetFile, cuts: &[Cut]) -> Vec<(usize, Rect)> {
    let leaves = |cut: &&Cut| {
        let corner = cut.rect.max().as_uvec2();
        corner.cmpgt(file.sheets[cut.sheet].size).any()
    };
    let mut seen = HashSet::new();
    let all = cuts.iter().filter(leaves).map(|cut| (cut.sheet, cut.rect));
    all.filter(|&overhang| seen.insert(overhang)).collect()
}

fn reserve_images(
    builder: &mut AssetBuilder,
    file: &SheetFile,
    overhangs: &[(usize, Rect)],
) -> Result<()> {
    for (number, Sheet { size, .. }) in file.sheets.iter().enumerate() {
        builder.reserve_images(format_args!("sheet {number}"), 1, size.x, size.y)?;
    }
    for (sheet, rect) in overhangs {
        let what = format_args!("a cutout that leaves sheet {sheet}");
        builder.reserve_images(what, 1, rect.size().x, rect.size().y)?;
    }
    Ok(())
}

/// For each variant, the 256 colours from `row` on. Those past the table's end are transparent.
fn read_palettes(variants: &[&ColorTable], row: u16) -> Result<Vec<Palette>> {
    let read = |table: &&ColorTable| {
        let bytes = table.bytes.peek(u64::from(row) * ROW_BYTES, 256 * 4)?;
        let colors = bytes.as_chunks().0.iter();
        Ok(Palette::new(colors.map(|&[b, g, r, a]| [r, g, b, a])))
    };
    variants.iter().map(read).collect()
}

fn warn_of_colors(
    builder: &mut AssetBuilder,
    variants: &[&ColorTable],
    palettes: &BTreeMap<u16, Vec<Palette>>,
) {
    /// The alpha that the PS2 release takes as solid.
    const PS2_SOLID: u8 = 128;
    let is_missing = |&row: &u16| variants.iter().any(|table| table.rows <= row.into());
    if let Some(row) = palettes.keys().copied().find(is_missing) {
        builder.warn(Warning::skipped(format_args!(
            "colour row {row} is past the end of a colour table, so it is transparent"
        )));
    }
    let colors = palettes.values().flatten().flat_map(Palette::colors);
    if colors.map(|&[.., alpha]| alpha).max() == Some(PS2_SOLID) {
        builder.warn(Warning::guessed(
            "no colour is more than half solid, as in the PS2 release; they are read as PC colours",
        ));
    }
}

/// For each sheet in use, index 0 if every palette that it is drawn with hides that index.
/// The picture is the same without this, but an image with holes is much faster to draw.
fn transparent_keys(
    cuts: &[Cut],
    palettes: &BTreeMap<u16, Vec<Palette>>,
) -> HashMap<usize, Option<u8>> {
    let shows_zero = |palette: &Palette| palette.color(0)[3] != 0;
    let rows_that_show: HashSet<_> = (palettes.iter())
        .filter_map(|(row, variants)| variants.iter().any(shows_zero).then_some(row))
        .collect();
    let mut keys = HashMap::new();
    for cut in cuts {
        let key = keys.entry(cut.sheet).or_insert(Some(0));
        if rows_that_show.contains(&cut.color_row) {
            *key = None;
        }
    }
    keys
}

fn decode_sheet(file: &SheetFile, number: usize, sheet: &Sheet, key: Option<u8>) -> Result<Image> {
    let UVec2 {
        x: width,
        y: height,
    } = sheet.size;
    let pixels = u64::from(width) * u64::from(height);
    let read = |len| (file.source).read(format_args!("sheet {number}"), sheet.offset, len);
    if sheet.depth > 4 {
        return Image::new(width, height, &read(pixels)?, key);
    }
    let stored = read(pixels.div_ceil(2))?;
    let pairs: Vec<_> = stored.iter().map(|byte| [byte & 15, byte >> 4]).collect();
    Image::new(width, height, &pairs.as_flattened()[..pixels as usize], key)
}

/// The picture of `rect`, with the last column and line of `sheet` repeated past its edges.
fn clamped(sheet: &Image, rect: Rect, key: Option<u8>) -> Result<Image> {
    let (size, last) = (rect.size(), sheet.size().as_ivec2() - IVec2::ONE);
    let stride = sheet.size().x as usize;
    let columns = (rect.min().x as usize).min(stride)..(rect.max().x as usize).min(stride);
    let mut indices = Vec::with_capacity(rect.area() as usize);
    for y in rect.min().y..rect.max().y {
        let line = &sheet.indices()[y.min(last.y) as usize * stride..][..stride];
        let line_end = indices.len() + size.x as usize;
        indices.extend_from_slice(&line[columns.clone()]);
        indices.resize(line_end, line[last.x as usize]);
    }
    Image::new(size.x, size.y, &indices, key)
}
