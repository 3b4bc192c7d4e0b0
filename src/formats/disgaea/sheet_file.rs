//! The stored records of one sprite. All pointers count from the sheet file's first byte.
//!
//! Source: the file library and sprite editor of ProgSys/pg_disatools.

use std::ops::Range;

use glam::{IVec2, UVec2};

use crate::error::{Error, Result};
use crate::source::{Reader, Source};

const HEADER_BYTES: u64 = 32;
/// The size of the entry for an animation, a layer, or a colour table's size.
const DIRECTORY_ENTRY_BYTES: u64 = 4;
const SHEET_BYTES: u64 = 12;
const KEYFRAME_BYTES: u64 = 8;
const CUTOUT_BYTES: u64 = 28;
/// The size of a colour row, which is sixteen colours of four bytes.
pub(super) const ROW_BYTES: u64 = 64;

/// The location of an array of records of one size.
#[derive(Clone, Copy)]
pub(super) struct Table {
    name: &'static str,
    pub offset: u64,
    count: u16,
    record_bytes: u64,
}

impl Table {
    pub(super) fn offset_of(self, record: usize) -> u64 {
        self.offset + record as u64 * self.record_bytes
    }

    fn end(self) -> u64 {
        self.offset_of(self.count.into())
    }

    pub(super) fn bytes(self, file: &Source) -> Result<Vec<u8>> {
        file.read(self.name, self.offset, self.end() - self.offset)
    }

    fn read<T>(self, file: &Source, record: fn(&mut Reader<'_>) -> Result<T>) -> Result<Vec<T>> {
        let bytes = self.bytes(file)?;
        Reader::with_base(&bytes, self.offset).records(self.count.into(), record)
    }
}

/// The header, with the offset of each table worked out.
pub(super) struct Layout {
    pub animations: Table,
    pub layers: Table,
    pub color_sizes: Table,
    pub sheets: Table,
    pub keyframes: Table,
    pub cutouts: Table,
    pub colors_offset: u64,
    pub pixels_offset: u64,
    /// Whether the numbers of colour tables and sheets are stored a second time, as in most files.
    repeats_counts: bool,
}

impl Layout {
    /// Where the keyframe, cutout, colour and pixel pointers lie.
    pub(super) const POINTERS_OFFSET: u64 = 0x10;

    fn read(file: &Source) -> Result<Self> {
        let bytes = file.read("sheet file header", 0, HEADER_BYTES)?;
        let mut counts = Reader::new(&bytes);
        let mut pointers = counts.at(Self::POINTERS_OFFSET as usize);
        let mut pointer = || pointers.u32_le("pointer").map(u64::from);
        let mut table = |name, offset, record_bytes| -> Result<Table> {
            Ok(Table {
                name,
                offset,
                count: counts.u16_le(name)?,
                record_bytes,
            })
        };
        let animations = table("animation table", HEADER_BYTES, DIRECTORY_ENTRY_BYTES)?;
        let layers = table("layer table", animations.end(), DIRECTORY_ENTRY_BYTES)?;
        let color_sizes = table("colour size table", layers.end(), DIRECTORY_ENTRY_BYTES)?;
        Ok(Self {
            animations,
            layers,
            color_sizes,
            sheets: table("sheet table", color_sizes.end(), SHEET_BYTES)?,
            keyframes: table("keyframe table", pointer()?, KEYFRAME_BYTES)?,
            cutouts: table("cutout table", pointer()?, CUTOUT_BYTES)?,
            colors_offset: pointer()?,
            pixels_offset: pointer()?,
            repeats_counts: bytes[0x04..0x08] == bytes[0x0C..0x10],
        })
    }

    fn is_in_order(&self) -> bool {
        self.color_sizes.count > 0
            && self.sheets.count > 0
            && self.sheets.end() <= self.keyframes.offset
            && self.keyframes.end() <= self.cutouts.offset
            && self.cutouts.end() <= self.colors_offset
            && self.colors_offset < self.pixels_offset
    }
}

/// Returns whether the file is a sheet file. A truncated one passes too, so that reading it can say
/// where it ends.
pub(super) fn is_sheet_file(file: &Source) -> Result<bool> {
    /// How many sheets are checked. No cutout can name a later sheet.
    const CHECKED_SHEETS: u16 = 256;
    /// A bound on the pixel offset. The largest tables end before it, and four letters of text
    /// never make so small a number.
    const MAX_PIXELS_OFFSET: u64 = 1 << 24;
    if file.len() < HEADER_BYTES {
        return Ok(false);
    }
    let layout = Layout::read(file)?;
    if !layout.is_in_order() {
        return Ok(false);
    }
    let checked = u64::from(layout.sheets.count.min(CHECKED_SHEETS));
    let records = file.peek(layout.sheets.offset, checked * SHEET_BYTES)?;
    if (records.len() as u64) < SHEET_BYTES {
        // Text and palettes can pass the test of order by chance, so more evidence is needed.
        return Ok(layout.repeats_counts && layout.pixels_offset < MAX_PIXELS_OFFSET);
    }
    let mut reader = Reader::new(&records);
    Ok(std::iter::from_fn(|| Sheet::read(&mut reader).ok())
        .all(|sheet| (4..=8).contains(&sheet.depth) && sheet.offset >= layout.pixels_offset))
}

pub(super) struct SheetFile {
    pub source: Source,
    pub layout: Layout,
    pub animations: Vec<StoredAnimation>,
    pub layers: Vec<Layer>,
    pub sheets: Vec<Sheet>,
    pub keyframes: Vec<Keyframe>,
    pub cutouts: Vec<Cutout>,
    /// One table for each variant. There is always at least one.
    pub color_tables: Vec<ColorTable>,
}

impl SheetFile {
    /// Reads all but the colours and pixels of a file that has passed [`is_sheet_file`].
    pub(super) fn read(file: &Source) -> Result<Self> {
        let layout = Layout::read(file)?;
        if !layout.is_in_order() {
            let error = Error::invalid("sheet file header", 0, "has changed since it was opened");
            return Err(error.remedy("open the file again").in_file(file.name()));
        }
        Ok(Self {
            animations: layout.animations.read(file, StoredAnimation::read)?,
            layers: layout.layers.read(file, Layer::read)?,
            sheets: layout.sheets.read(file, Sheet::read)?,
            keyframes: layout.keyframes.read(file, Keyframe::read)?,
            cutouts: layout.cutouts.read(file, Cutout::read)?,
            color_tables: ColorTable::locate_all(file, &layout)?,
            source: file.clone(),
            layout,
        })
    }

    /// Returns the indices of an animation's keyframes, which run up to the next animation's first.
    /// Keyframes that do not exist are left out.
    pub(super) fn keyframes_of(&self, animation: usize) -> Range<usize> {
        let first = |stored: &StoredAnimation| usize::from(stored.first_keyframe);
        let next = self.animations.get(animation + 1).map_or(usize::MAX, first);
        let end = next.min(self.keyframes.len());
        first(&self.animations[animation]).min(end)..end
    }

    /// Returns the indices of a layer's cutouts, leaving out those that do not exist.
    pub(super) fn cutouts_of(&self, layer: &Layer) -> Range<usize> {
        let first = usize::from(layer.first_cutout);
        let end = (first + usize::from(layer.cutout_count)).min(self.cutouts.len());
        first.min(end)..end
    }
}

pub(super) struct StoredAnimation {
    pub first_keyframe: u16,
    pub id: u16,
}

impl StoredAnimation {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            first_keyframe: reader.u16_le("first keyframe")?,
            id: reader.u16_le("animation id")?,
        })
    }
}

/// One composed picture, which is a run of cutouts with the last on top.
pub(super) struct Layer {
    pub first_cutout: u16,
    pub cutout_count: u16,
}

impl Layer {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            first_cutout: reader.u16_le("first cutout")?,
            cutout_count: reader.u16_le("cutout count")?,
        })
    }
}

/// Rows of 16 colours, each stored as blue, green, red and straight alpha.
pub(super) struct ColorTable {
    pub offset: u64,
    pub rows: u32,
    pub bytes: Source,
}

impl ColorTable {
    /// Locates every colour table. The tables lie back to back, and each has its own size.
    fn locate_all(file: &Source, layout: &Layout) -> Result<Vec<Self>> {
        let sizes = layout.color_sizes;
        let sizes = sizes.read(file, |reader| reader.u32_le("colour rows"))?;
        let mut end = layout.colors_offset;
        let locate = |(number, rows): (usize, u32)| {
            let (offset, len) = (end, u64::from(rows) * ROW_BYTES);
            end += len;
            Ok(Self {
                offset,
                rows,
                bytes: file.member(format_args!("colour table {number}"), offset, len)?,
            })
        };
        sizes.into_iter().enumerate().map(locate).collect()
    }
}

/// An indexed image, in unpadded lines from the top.
pub(super) struct Sheet {
    pub offset: u64,
    pub size: UVec2,
    /// The base-2 logarithm of the sheet's number of colours.
    depth: u8,
}

impl Sheet {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let sheet = Self {
            offset: reader.u32_le("pixel offset")?.into(),
            size: unsigned_pair(reader, "sheet size")?,
            depth: reader.u8("sheet depth")?,
        };
        reader.skip("sheet swizzle and logarithms", 3)?;
        Ok(sheet)
    }

    /// Returns whether a byte holds two pixels, with the low nibble first, rather than one.
    pub(super) fn packs_nibbles(&self) -> bool {
        self.depth <= 4
    }

    pub(super) fn pixel_count(&self) -> u64 {
        u64::from(self.size.x) * u64::from(self.size.y)
    }

    /// Returns the offset at which the sheet's pixels end.
    pub(super) fn end(&self) -> u64 {
        let pixels_per_byte = if self.packs_nibbles() { 2 } else { 1 };
        self.offset + self.pixel_count().div_ceil(pixels_per_byte)
    }
}

pub(super) struct Keyframe {
    pub layer: u16,
    /// How long the keyframe shows, in ticks.
    pub delay: u8,
    pub kind: u8,
    pub offset: IVec2,
}

impl Keyframe {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            layer: reader.u16_le("keyframe layer")?,
            delay: reader.u8("keyframe delay")?,
            kind: reader.u8("keyframe type")?,
            offset: signed_pair(reader, "keyframe offset")?,
        })
    }
}

/// One placed rectangle of a sheet.
pub(super) struct Cutout {
    /// The type of weapon that supplies the art, or 0 for the file's own art.
    pub weapon_type: u16,
    pub sheet: u8,
    pub color_row: u8,
    /// The vector from the pivot to the rectangle's top left corner.
    pub anchor: IVec2,
    pub source: UVec2,
    pub size: UVec2,
    pub scale_percent: IVec2,
    /// The vector from the sprite's origin to the pivot.
    pub offset: IVec2,
    /// The clockwise rotation.
    pub degrees: i16,
    pub opacity: u8,
    flags: u8,
}

impl Cutout {
    /// Where the sheet number lies in the record.
    pub(super) const SHEET_OFFSET: u64 = 2;
    /// The opacity at which a cutout is fully opaque.
    pub(super) const SOLID: u8 = 128;

    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            weapon_type: reader.u16_le("cutout weapon type")?,
            sheet: reader.u8("cutout sheet")?,
            color_row: reader.u8("cutout colour row")?,
            anchor: signed_pair(reader, "cutout anchor")?,
            source: unsigned_pair(reader, "cutout source")?,
            size: unsigned_pair(reader, "cutout size")?,
            scale_percent: signed_pair(reader, "cutout scale")?,
            offset: signed_pair(reader, "cutout offset")?,
            degrees: reader.i16_le("cutout rotation")?,
            opacity: reader.u8("cutout opacity")?,
            flags: reader.u8("cutout flags")?,
        })
    }

    pub(super) fn is_additive(&self) -> bool {
        self.flags & 0x04 != 0
    }

    pub(super) fn flips_left_right(&self) -> bool {
        self.flags & 0x08 != 0
    }

    pub(super) fn flips_top_bottom(&self) -> bool {
        self.flags & 0x10 != 0
    }

    pub(super) fn has_unknown_flags(&self) -> bool {
        self.flags & !0x1C != 0
    }
}

fn unsigned_pair(reader: &mut Reader<'_>, field: &'static str) -> Result<UVec2> {
    Ok(UVec2::new(
        reader.u16_le(field)?.into(),
        reader.u16_le(field)?.into(),
    ))
}

fn signed_pair(reader: &mut Reader<'_>, field: &'static str) -> Result<IVec2> {
    Ok(IVec2::new(
        reader.i16_le(field)?.into(),
        reader.i16_le(field)?.into(),
    ))
}
