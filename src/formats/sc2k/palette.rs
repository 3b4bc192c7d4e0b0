//! The palette, which is built in or read from a game's files, and its cycling.
//!
//! A ring is a group of entries whose colours rotate.

use std::num::NonZeroU32;
use std::sync::{Arc, LazyLock, OnceLock};

use super::shape::FileKind;
use crate::asset::{Palette, PaletteCycle};
use crate::error::{Error, ErrorKind, Result};
use crate::formats::palette_file::{ALSO_READ, Rgb};
use crate::formats::table;
use crate::source::{Reader, Source};

/// The number of ticks after which every ring is back where it began.
pub(super) const CYCLE_TICKS: u8 = 16;
/// The number of ticks between advances of the blinking lamps. Other rings advance on every tick.
const SLOW_TICKS: u8 = 8;

/// What is known about one palette index.
struct Entry {
    retail: Rgb,
    /// The colour that sc2kfix puts in an entry that is black in the retail palette.
    extra: Option<Rgb>,
    /// The index whose colour this entry takes on each advance, or its own if it does not cycle.
    next: u8,
    is_slow: bool,
    /// The Windows index that corresponds to this index in a Macintosh tile set.
    from_macintosh: u8,
}

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let rows = table::rows(include_str!("../../../data/sc2k-palette.tsv"));
    let entry = |(index, row): (u8, table::Row)| Entry {
        retail: ["r", "g", "b"].map(|channel| row.number(channel).unwrap_or(0)),
        extra: row.numbers("extra_rgb").try_into().ok(),
        next: row.number("next").unwrap_or(index),
        is_slow: row.text("clock") == Some("slow"),
        from_macintosh: row.number("from_mac").unwrap_or(0),
    };
    (0..=u8::MAX).zip(rows).map(entry).collect()
});

/// Translates a file's palette indices to the Windows edition's, so that all art shares its rings.
pub(super) fn translate(file_kind: FileKind, indices: &mut [u8]) {
    let map: [u8; 256] = match file_kind {
        FileKind::Macintosh => std::array::from_fn(|index| ENTRIES[index].from_macintosh),
        FileKind::Dos => std::array::from_fn(|index| from_dos(index as u8)),
        _ => return,
    };
    for index in indices {
        *index = map[usize::from(*index)];
    }
}

fn from_dos(index: u8) -> u8 {
    match index {
        0..=203 => index + 16,
        204..=209 => index - 194,
        210..=223 => index + 22,
        224..=231 | 255 => index,
        232..=254 => 0,
    }
}

/// Returns whether this index is one of the 20 whose colour depends on where a sprite comes from.
pub(super) fn is_extra(index: u8) -> bool {
    ENTRIES[usize::from(index)].extra.is_some()
}

/// A colour table. The phases of its cycle are built on first use, and clones share them.
#[derive(Clone)]
pub(super) struct Colors {
    table: Box<[Rgb; 256]>,
    /// The extra colours. Only the indices for which [`is_extra`] is true are used.
    extras: Box<[Rgb; 256]>,
    /// The cycle without the extra colours, and the cycle with them.
    cycles: Arc<[OnceLock<PaletteCycle>; 2]>,
}

impl PartialEq for Colors {
    fn eq(&self, other: &Self) -> bool {
        (&self.table, &self.extras) == (&other.table, &other.extras)
    }
}

impl Colors {
    pub(super) fn retail() -> Self {
        static RETAIL: LazyLock<Colors> = LazyLock::new(|| {
            let column = |of: fn(&Entry) -> Rgb| Box::new(std::array::from_fn(|n| of(&ENTRIES[n])));
            Colors {
                table: column(|entry| entry.retail),
                extras: column(|entry| entry.extra.unwrap_or_default()),
                cycles: Arc::default(),
            }
        });
        RETAIL.clone()
    }

    /// Returns a copy with the colour table of a BMP file. The extra colours are unchanged.
    pub(super) fn with_bitmap(&self, file: &Source) -> Result<Self> {
        let table = read_color_table(file).map_err(|error| error.in_file(file.name()))?;
        Ok(Self {
            table: Box::new(table),
            extras: self.extras.clone(),
            cycles: Arc::default(),
        })
    }

    /// Returns a copy whose first entries are replaced by an editor's colours.
    pub(super) fn recolored(&self, colors: &[Rgb]) -> Self {
        let (mut table, mut extras) = (self.table.clone(), self.extras.clone());
        for (index, &color) in colors.iter().take(256).enumerate() {
            table[index] = color;
            // A palette that was taken from art without the extra colours has black for them.
            if color != Rgb::default() {
                extras[index] = color;
            }
        }
        Self {
            table,
            extras,
            cycles: Arc::default(),
        }
    }

    /// Replaces some colours, given by the DOS edition's palette indices.
    pub(super) fn with_dos_colors(mut self, colors: impl Iterator<Item = (u8, Rgb)>) -> Self {
        for (index, color) in colors.map(|(index, color)| (from_dos(index), color)) {
            let table = if is_extra(index) {
                &mut self.extras
            } else {
                &mut self.table
            };
            table[usize::from(index)] = color;
        }
        self.cycles = Arc::default();
        self
    }

    pub(super) fn cycle(&self, has_extras: bool) -> PaletteCycle {
        let color = |index: usize| match has_extras && is_extra(index as u8) {
            true => self.extras[index],
            false => self.table[index],
        };
        let kept = &self.cycles[usize::from(has_extras)];
        kept.get_or_init(|| cycle(&std::array::from_fn(color)))
            .clone()
    }
}

fn cycle(table: &[Rgb; 256]) -> PaletteCycle {
    let phase = |tick: u8| {
        Palette::new(ENTRIES.iter().enumerate().map(|(index, entry)| {
            let steps = tick / if entry.is_slow { SLOW_TICKS } else { 1 };
            let shown = (0..steps).fold(index, |index, _| ENTRIES[index].next.into());
            let [red, green, blue] = table[shown];
            [red, green, blue, u8::MAX]
        }))
    };
    let phases: Vec<_> = (0..CYCLE_TICKS).map(phase).collect();
    PaletteCycle::new(phases[0].clone(), phases, NonZeroU32::MIN)
}

/// Reads a BMP's colour table. The pixels show only a little window of swatches, and are ignored.
fn read_color_table(file: &Source) -> Result<[Rgb; 256]> {
    const INFO_OFFSET: u64 = 14;
    const MIN_INFO_BYTES: u32 = 40;
    const DEPTH_OFFSET: usize = 28;
    const COUNT_OFFSET: usize = 46;
    let refuse = |problem: &str| {
        Error::new(ErrorKind::Invalid, problem)
            .remedy(format_args!("a SimCity 2000 palette is an 8-bit Windows BMP, such as BITMAPS/PAL_MSTR.BMP; {ALSO_READ}"))
    };
    let head = file.peek(0, INFO_OFFSET + u64::from(MIN_INFO_BYTES))?;
    if !head.starts_with(b"BM") {
        return Err(refuse("the signature at 0x0 is not that of a BMP"));
    }
    let header = Reader::new(&head);
    let info_len = header.at(INFO_OFFSET as usize).u32_le("header size")?;
    if info_len < MIN_INFO_BYTES {
        let problem = format!("header size at {INFO_OFFSET:#x} is {info_len}, not 40 or more");
        return Err(refuse(&problem));
    }
    let depth = header.at(DEPTH_OFFSET).u16_le("colour depth")?;
    if depth != 8 {
        let problem = format!("colour depth at {DEPTH_OFFSET:#x} is {depth} bits per pixel, not 8");
        return Err(refuse(&problem));
    }
    let count = match header.at(COUNT_OFFSET).u32_le("colour count")? {
        count @ 1..256 => count.into(),
        _ => 256,
    };
    let stored = file.read("colour table", INFO_OFFSET + u64::from(info_len), 4 * count)?;
    let mut table = [Rgb::default(); 256];
    for (color, &[blue, green, red, _]) in table.iter_mut().zip(stored.as_chunks().0) {
        *color = [red, green, blue];
    }
    Ok(table)
}
