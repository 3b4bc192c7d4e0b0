//! `ALFRED.5` and `ALFRED.9`: where a room is in shadow, and Alfred's colours there.

use glam::IVec2;

use crate::error::Result;
use crate::formats::alfred::RoomNumber;
use crate::formats::alfred::packed::unpack;
use crate::formats::alfred::rooms::SCREEN;
use crate::source::{Reader, Source};

pub const MAPS_FILE: &str = "ALFRED.5";
pub const TABLES_FILE: &str = "ALFRED.9";
const LIGHT: u8 = 255;
const LEVELS: u64 = 4;

/// A room's shadows. The default has no shadow anywhere.
#[derive(Default)]
pub struct Shade {
    /// The shadow level of each pixel of the screen.
    map: Vec<u8>,
    /// For each level, the table that maps an index to its shaded index.
    tables: Vec<[u8; 256]>,
}

impl Shade {
    /// Reads a room's shadows. A map or a table that lies outside its file counts as no shadow.
    pub(in crate::formats::alfred) fn read(
        maps: &Source,
        tables: &Source,
        room: RoomNumber,
    ) -> Result<Self> {
        let entry = maps.peek(room.get() as u64 * 6, 6)?;
        let mut entry = Reader::new(&entry);
        let extent = entry
            .u32_le("offset")
            .and_then(|offset| Ok((offset.into(), entry.u16_le("size")?.into())));
        let Some((offset, len)) = extent
            .ok()
            .filter(|(offset, len): &(u64, u64)| offset + len <= maps.len())
        else {
            return Ok(Self::default());
        };
        Ok(Self {
            map: unpack(
                &maps.read("the room's shadows", offset, len)?,
                SCREEN.area() as usize,
            ),
            tables: tables
                .peek(room.get() as u64 * LEVELS * 256, LEVELS * 256)?
                .as_chunks()
                .0
                .to_vec(),
        })
    }

    /// Returns the level of the first shadow under Alfred's feet, if that level has a table.
    pub fn level(&self, place: IVec2, width: usize) -> Option<u8> {
        let start = usize::try_from(place.y * SCREEN.max().x + place.x).ok()?;
        let level = *self
            .map
            .get(start..)?
            .iter()
            .take(width)
            .find(|&&it| it != LIGHT)?;
        (usize::from(level) < self.tables.len()).then_some(level)
    }

    pub fn apply(&self, level: Option<u8>, index: u8) -> u8 {
        level.map_or(index, |level| {
            self.tables[usize::from(level)][usize::from(index)]
        })
    }
}
