//! Turns one sheet file's pixels and colours into images and palettes.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use glam::IVec2;

use super::sheet_file::{ColorTable, ROW_BYTES, Sheet, SheetFile};
use crate::asset::{AssetBuilder, Image, ImageSlot, Palette, PaletteCycle, PaletteSlot, Rgba};
use crate::error::{Error, Result, Warning};
use crate::formats::palette_file::Rgb;
use crate::geometry::Rect;

/// The pixels and colours that a cutout needs from a sheet file. The sheet exists, and neither the
/// sheet nor `rect` is empty.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Region {
    pub sheet: usize,
    pub color_row: u16,
    /// The source rectangle, which may extend past the sheet's edges.
    pub rect: Rect,
}

/// Palettes, indexed by colour row and then by colour table.
type Palettes = BTreeMap<u16, Vec<Palette>>;

/// The images and palettes that a set of regions needs.
pub(super) struct Art {
    sheets: Vec<ImageSlot>,
    palettes: BTreeMap<u16, PaletteSlot>,
    /// A separate image for each rectangle that extends past its sheet.
    overhangs: HashMap<(usize, Rect), ImageSlot>,
    /// The colours of each table, as far as the regions can reach.
    pub colors: Vec<Arc<[Rgba]>>,
}

impl Art {
    /// Adds every sheet of `file` to the builder, and whatever else `regions` need. The item's
    /// variants cycle through `tables`, so a single table serves them all.
    pub(super) fn add(
        builder: &mut AssetBuilder,
        file: &SheetFile,
        (tables, recoloring): (&[ColorTable], &[Rgb]),
        variant_count: usize,
        regions: &[Region],
    ) -> Result<Self> {
        let rows: BTreeSet<_> = regions.iter().map(|region| region.color_row).collect();
        let overhangs = overhangs(file, regions);
        reserve_images(builder, file, &overhangs)?;
        builder.reserve_palettes(rows.len() as u64 * variant_count as u64)?;

        let colors = read_colors(builder, (tables, recoloring), &rows)?;
        let palettes = palettes_of(&colors, &rows);
        warn_of_colors(builder, tables, &palettes);
        let keys = transparent_keys(regions, &palettes);
        let key = |sheet| keys.get(&sheet).copied().flatten();
        let sheets = read_sheets(file, key)?;

        let slots = sheets.iter().map(|sheet| builder.add_image(sheet.clone()));
        let mut art = Self {
            sheets: slots.collect(),
            palettes: BTreeMap::new(),
            overhangs: HashMap::new(),
            colors,
        };
        for (sheet, rect) in overhangs {
            let slot = builder.add_derived_image(clamped(&sheets[sheet], rect, key(sheet))?);
            art.overhangs.insert((sheet, rect), slot);
            builder.warn(Warning::guessed(
                "a cutout leaves its sheet, so the sheet's edge is repeated",
            ));
        }
        for (row, palettes) in palettes {
            let variants = palettes.iter().cycle().take(variant_count).cloned();
            let slot = builder.add_palette(variants.map(PaletteCycle::still));
            art.palettes.insert(row, slot);
        }
        Ok(art)
    }

    /// Returns the image, palette and source rectangle of one of the regions given to [`Art::add`].
    pub(super) fn lookup(&self, region: Region) -> (ImageSlot, PaletteSlot, Rect) {
        let palette = self.palettes[&region.color_row];
        match self.overhangs.get(&(region.sheet, region.rect)) {
            Some(&image) => (image, palette, region.rect.translated(-region.rect.min())),
            None => (self.sheets[region.sheet], palette, region.rect),
        }
    }
}

/// Returns the distinct rectangles that extend past their sheets.
fn overhangs(file: &SheetFile, regions: &[Region]) -> Vec<(usize, Rect)> {
    let leaves = |region: &&Region| {
        let corner = region.rect.max().as_uvec2();
        corner.cmpgt(file.sheets[region.sheet].size).any()
    };
    let mut seen = HashSet::new();
    let all = regions
        .iter()
        .filter(leaves)
        .map(|region| (region.sheet, region.rect));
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

/// Reads each table as far as `rows` can reach. A recolouring leaves the alpha as it is.
fn read_colors(
    builder: &mut AssetBuilder,
    (tables, recoloring): (&[ColorTable], &[Rgb]),
    rows: &BTreeSet<u16>,
) -> Result<Vec<Arc<[Rgba]>>> {
    const PALETTE_ROWS: u64 = 16;
    let reach = u64::from(rows.last().copied().unwrap_or(0)) + PALETTE_ROWS;
    let read = |table: &ColorTable| {
        builder.reserve_palettes(reach.min(table.rows.into()) * ROW_BYTES / Palette::BYTES)?;
        let bytes = table.bytes.peek(0, reach * ROW_BYTES)?;
        let color = |(number, &[blue, green, red, alpha]): (usize, &Rgba)| {
            let [red, green, blue] = recoloring
                .get(number)
                .copied()
                .unwrap_or([red, green, blue]);
            [red, green, blue, alpha]
        };
        Ok(bytes.as_chunks().0.iter().enumerate().map(color).collect())
    };
    tables.iter().map(read).collect()
}

/// Returns each row's palette in each table, which is the 256 colours from that row on. Colours
/// past the table's end are transparent.
fn palettes_of(tables: &[Arc<[Rgba]>], rows: &BTreeSet<u16>) -> Palettes {
    let palettes = |&row: &u16| {
        let palette =
            |table: &Arc<[Rgba]>| Palette::new(table.iter().skip(usize::from(row) * 16).copied());
        (row, tables.iter().map(palette).collect())
    };
    rows.iter().map(palettes).collect()
}

fn warn_of_colors(builder: &mut AssetBuilder, tables: &[ColorTable], palettes: &Palettes) {
    /// The alpha that is fully opaque in the PS2 release.
    const PS2_SOLID: u8 = 128;
    let is_missing = |&row: &u16| tables.iter().any(|table| table.rows <= row.into());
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

/// Returns the transparent index of each sheet in use, which is 0 if every palette that the sheet
/// is drawn with hides that index. The picture is the same without this, but an image with holes is
/// much faster to draw.
fn transparent_keys(regions: &[Region], palettes: &Palettes) -> HashMap<usize, Option<u8>> {
    let shows_zero = |palette: &Palette| palette.color(0)[3] != 0;
    let mut rows_that_show = HashSet::<u16>::new();
    for (row, palettes) in palettes {
        rows_that_show.extend(palettes.iter().any(shows_zero).then_some(row));
    }
    let mut keys = HashMap::new();
    for region in regions {
        let key = keys.entry(region.sheet).or_insert(Some(0));
        if rows_that_show.contains(&region.color_row) {
            *key = None;
        }
    }
    keys
}

/// Decodes every sheet. All pixels are read at once, so that a packed file is unpacked only once
/// even if sheets overlap.
fn read_sheets(file: &SheetFile, key: impl Fn(usize) -> Option<u8>) -> Result<Vec<Image>> {
    let start = file.sheets.iter().map(|sheet| sheet.offset).min();
    let end = file.sheets.iter().map(Sheet::end).max();
    let (start, end) = start.zip(end).unwrap_or_default();
    let bytes = file.source.peek(start, end - start)?;
    let decode = |(number, sheet): (usize, &Sheet)| {
        if sheet.end() > file.source.len() {
            return Err(Error::truncated(
                format_args!("sheet {number}"),
                sheet.offset,
            ));
        }
        let stored = &bytes[(sheet.offset - start) as usize..(sheet.end() - start) as usize];
        let (width, height) = sheet.size.into();
        if !sheet.packs_nibbles() {
            return Image::new(width, height, stored, key(number));
        }
        let pairs: Vec<_> = stored.iter().map(|byte| [byte & 15, byte >> 4]).collect();
        let indices = &pairs.as_flattened()[..sheet.pixel_count() as usize];
        Image::new(width, height, indices, key(number))
    };
    file.sheets.iter().enumerate().map(decode).collect()
}

/// Copies `rect` out of `sheet`, repeating the sheet's last column and line past its edges.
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
