//! Reads the records in the program that name an item's pieces directly.

use super::Rom;
use super::build::Table;
use super::find::Pieces;
use super::item::{ItemName, Kind};
use crate::error::{Error, Result};
use crate::formats::castlevania::location::Location;
use crate::formats::castlevania::memory::Memory;
use crate::formats::castlevania::title::Title;
use crate::options::Address;
use crate::source::Reader;

/// The most entries in a load list. Parts can name only 256 pages, so a list this long has lost its
/// end mark.
const MAX_LOADS: usize = 1024;
/// The first page and the page count of the only glyph in Order of Ecclesia that has many pages.
const LONG_GLYPH: (&str, usize) = ("/sc2/f_rend00.dat", 60);

impl Rom {
    /// Reads the record of a player, a weapon or a skill at `address`.
    pub(super) fn read_record(
        &self,
        memory: &Memory<'_>,
        kind: Kind,
        address: Address,
    ) -> Result<Pieces> {
        let mut reader = memory.reader("its record", address)?;
        match (kind, self.build.title) {
            (Kind::Skill, Title::DawnOfSorrow) => read_addresses(&mut reader.at(4)),
            (Kind::Skill, _) => self.read_indexed_skill(&mut reader),
            _ => read_addresses(&mut reader),
        }
    }

    fn read_indexed_skill(&self, reader: &mut Reader<'_>) -> Result<Pieces> {
        let page_index = reader.u16_le("the skill's page")?;
        let sprite = self
            .assets
            .get(reader.u16_le("the skill's sprite")?.into())?;
        let is_long = self.assets.get(page_index.into())?.path == LONG_GLYPH.0
            && self.build.title == Title::OrderOfEcclesia;
        let pages = self.assets.files[page_index.into()..].iter();
        let pages = pages.take(if is_long { LONG_GLYPH.1 } else { 1 });
        Ok(Pieces {
            sprite: sprite.is_sprite().then(|| sprite.into()),
            gfx: pages.map(Location::from).collect(),
            palette: pointer(&mut reader.at(12), "the skill's palette")?,
            skeleton: None,
        })
    }

    /// Returns the address of an enemy's or an object's creation routine.
    pub(super) fn routine(&self, memory: &Memory<'_>, name: ItemName) -> Option<Address> {
        match name.kind {
            Kind::Enemy => entry(memory, self.build.enemies, name.number),
            Kind::Object => entry(memory, self.build.objects, name.number),
            _ => None,
        }
    }

    /// Reads the list of what the game loads before it creates an enemy or an object.
    pub(super) fn read_load_list(&self, memory: &Memory<'_>, name: ItemName) -> Result<Pieces> {
        let mut pieces = Pieces::default();
        let start = match name.kind {
            Kind::Enemy => entry(memory, self.build.enemy_loads, name.number),
            Kind::Object => entry(memory, self.build.object_loads, name.number),
            _ => None,
        };
        let Some(start) = start else {
            return Ok(pieces);
        };
        let mut reader = memory.reader("the load list", start)?;
        for _ in 0..MAX_LOADS {
            match reader.u32_le("the load list")? {
                end if end.cast_signed() < 0 => return Ok(pieces),
                value => self.read_load(&mut reader, value, &mut pieces)?,
            }
        }
        Err(Error::invalid(
            "the load list",
            start.0.into(),
            "has no end",
        ))
    }

    fn read_load(&self, reader: &mut Reader<'_>, value: u32, pieces: &mut Pieces) -> Result<()> {
        const FIELD: &str = "the kind of a load list's entry";
        let offset = reader.offset();
        match reader.u32_le(FIELD)? {
            1 => pieces.gfx.push(self.assets.get(value)?.into()),
            2 => match self.assets.get(value)? {
                file if file.is_sprite() => _ = pieces.sprite.get_or_insert(file.into()),
                file if file.is_skeleton() => _ = pieces.skeleton.get_or_insert(file.path.clone()),
                _ => {}
            },
            3 => pieces.palette = Some(Address(value)),
            _ => return Err(Error::invalid(FIELD, offset, "is not 1, 2 or 3")),
        }
        Ok(())
    }
}

/// Returns the address with which a record of `table` starts, unless it is null.
fn entry(memory: &Memory<'_>, table: Table, number: u32) -> Option<Address> {
    let word = memory.word(table.record(number)?)?;
    (word != 0).then_some(Address(word))
}

fn pointer(reader: &mut Reader<'_>, field: &'static str) -> Result<Option<Address>> {
    Ok(Some(reader.u32_le(field)?)
        .filter(|&word| word != 0)
        .map(Address))
}

fn read_addresses(reader: &mut Reader<'_>) -> Result<Pieces> {
    Ok(Pieces {
        gfx: Vec::from_iter(pointer(reader, "the record's gfx")?.map(Location::Address)),
        sprite: pointer(reader, "the record's sprite")?.map(Location::Address),
        palette: pointer(reader, "the record's palette")?,
        skeleton: None,
    })
}
