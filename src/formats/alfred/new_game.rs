//! `ALFRED.8`: the values that a new game writes into the room tables, undoing any saved progress.

use super::RoomNumber;
use crate::error::{Error, Result, Warning};
use crate::source::{Reader, Source};

pub(super) const FILE_NAME: &str = "ALFRED.8";
const END: u16 = 0xFFFF;
/// The most bytes that are read, which is enough to rewrite every table many times over. A longer
/// list is treated as truncated here.
const MAX_BYTES: u64 = 1 << 20;

#[derive(Default)]
pub(super) struct NewGame {
    pub file: String,
    entries: Vec<Entry>,
}

pub(super) struct Entry {
    room: RoomNumber,
    /// Where the bytes are written, counted from the start of the room's table.
    pub offset: usize,
    pub bytes: Vec<u8>,
    /// Where the bytes are stored in `ALFRED.8`.
    pub own_offset: u64,
}

impl NewGame {
    /// Reads the entries that are complete and name an existing room, and warns of the others.
    pub(super) fn read(file: &Source, warnings: &mut Vec<Warning>) -> Result<Self> {
        let bytes = file.peek(0, MAX_BYTES)?;
        let mut reader = Reader::new(&bytes);
        let (mut list, mut stray) = (Self::default(), None);
        list.file = file.name().to_owned();
        let cut = list.read_entries(&mut reader, &mut stray).err();
        let faults = stray.into_iter().chain(cut);
        warnings.extend(faults.map(|error| Warning::skipped(error.in_file(file.name()))));
        Ok(list)
    }

    fn read_entries(&mut self, reader: &mut Reader<'_>, stray: &mut Option<Error>) -> Result<()> {
        loop {
            let start = reader.offset();
            let number = reader.u16_le("room number")?;
            if number == END {
                return Ok(());
            }
            let offset = reader.u16_le("table offset")?.into();
            let len = reader.u8("entry length")?;
            let own_offset = reader.offset();
            let bytes = reader.bytes("new-game value", len.into())?.to_vec();
            match RoomNumber::new(number) {
                Some(_) if bytes.is_empty() => {}
                Some(room) => self.entries.push(Entry {
                    room,
                    offset,
                    bytes,
                    own_offset,
                }),
                None => {
                    let fault = format_args!("is {number}, but the last room is 55");
                    stray.get_or_insert_with(|| Error::invalid("room number", start, fault));
                }
            }
        }
    }

    /// Returns a room's entries in stored order, so that a later one overwrites an earlier one.
    pub(super) fn entries_of(&self, room: RoomNumber) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| entry.room == room)
    }
}

impl Entry {
    pub(super) fn fits(&self, table_len: u64) -> bool {
        (self.offset + self.bytes.len()) as u64 <= table_len
    }
}
