//! Chooses the labels of sprites, since sheet files hold no text.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::start::Start;
use super::{until_nul, weapons};
use crate::error::{Error, Result};
use crate::formats::Group;
use crate::formats::table;
use crate::source::{Reader, Source};

/// The names that the game's community uses.
static COMMUNITY_NAMES: LazyLock<HashMap<u16, &str>> = LazyLock::new(|| {
    let rows = table::rows(include_str!("../../../data/disgaea-sprites.tsv"));
    let named = |row: table::Row| Some((row.number("sprite_id")?, row.text("name")?));
    rows.filter_map(named).collect()
});

/// The size of the character table's header, which holds the row count twice.
const HEADER_BYTES: u64 = 8;
const ROW_BYTES: usize = 216;
const NAME_BYTES: usize = 33;
const SPRITE_ID_OFFSET: usize = 0x58;

#[derive(Default)]
pub(super) struct Labels {
    /// The names from the game's own character table, by sprite id.
    names: HashMap<u16, String>,
}

impl Labels {
    /// Reads the names in the English character table, which take precedence over the community's.
    pub(super) fn read_characters(&mut self, start: &Start) -> Result<()> {
        let Some(file) = start.character_table()? else {
            return Ok(());
        };
        // Rows are read backwards, so that the first row to use a sprite wins.
        for row in read_rows(&file)?.chunks_exact(ROW_BYTES).rev() {
            let name = decode_name(&row[..NAME_BYTES]);
            if !name.is_empty() {
                let id = Reader::new(row).at(SPRITE_ID_OFFSET).u16_le("sprite id")?;
                self.names.insert(id, name);
            }
        }
        Ok(())
    }

    fn name(&self, id: u16) -> Option<&str> {
        let own = self.names.get(&id).map(String::as_str);
        own.or_else(|| COMMUNITY_NAMES.get(&id).copied())
    }

    pub(super) fn group_of(&self, id: u16) -> Group {
        match id {
            _ if weapons::has_weapon_id(id) => Group(2, "Weapons"),
            _ if self.name(id).is_some() => Group(0, "Characters"),
            _ if cutscene_subject(id).is_some() => Group(1, "Cutscenes"),
            _ => Group(3, "Other sprites"),
        }
    }

    pub(super) fn of(&self, id: u16) -> String {
        let name = self.name(id).map(str::to_owned);
        name.or_else(|| weapons::label(id))
            .or_else(|| Some(format!("Cutscene: {}", cutscene_subject(id)?)))
            .unwrap_or_default()
    }
}

fn read_rows(file: &Source) -> Result<Vec<u8>> {
    let header = file.read("character table header", 0, HEADER_BYTES)?;
    let count = Reader::new(&header).u32_le("character count")?;
    if count > u16::MAX.into() {
        let fault = format_args!("is {count}, more than there are character ids");
        return Err(Error::invalid("character count", 0, fault).in_file(file.name()));
    }
    let bytes = u64::from(count) * ROW_BYTES as u64;
    file.read("character table", HEADER_BYTES, bytes)
}

fn decode_name(stored: &[u8]) -> String {
    let (text, _) = encoding_rs::SHIFT_JIS.decode_without_bom_handling(until_nul(stored));
    text.trim().chars().map(to_half_width).collect()
}

/// Converts a full-width character to its ASCII form, and leaves any other unchanged.
fn to_half_width(wide: char) -> char {
    match wide {
        '\u{3000}' => ' ',
        '！'..='～' => char::from(b'!' + (u32::from(wide) - u32::from('！')) as u8),
        _ => wide,
    }
}

fn cutscene_subject(id: u16) -> Option<&'static str> {
    Some(match id / 100 {
        50 => "system",
        51 => "Laharl",
        52 => "Etna",
        53 => "Flonne",
        57 => "Prinnies",
        _ => return None,
    })
}
