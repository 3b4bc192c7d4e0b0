//! Reads MacBinary files, which have a 128-byte header before a Macintosh file's data fork.

use encoding_rs::MACINTOSH;

use super::kind::Kind;
use super::{Members, damaged};
use crate::error::Result;
use crate::source::Source;

const BLOCK: usize = 128;

struct Header<'a> {
    name: &'a [u8],
    data_start: u64,
    data_len: u64,
}

impl<'a> Header<'a> {
    /// Parses the header, or returns `None` if this is not MacBinary. Versions II and III have a
    /// checksum. Version I can be recognised only by its zero bytes and its lengths.
    fn read(head: &'a [u8], file_len: u64) -> Option<Self> {
        let header: &[u8; BLOCK] = head.first_chunk()?;
        let number = |at: usize, len: usize| {
            header[at..at + len]
                .iter()
                .fold(0, |high, &low| high << 8 | u64::from(low))
        };
        let padded = |len: u64| len.next_multiple_of(BLOCK as u64);
        let name = header[2..65].get(..header[1].into())?;
        let (data_len, resource_len) = (number(83, 4), number(87, 4));
        let is_checked = number(124, 2) == u64::from(checksum(&header[..124]));
        let is_plain = header[99..] == [0; 29]
            && padded(file_len) == BLOCK as u64 + padded(data_len) + padded(resource_len)
            && name.iter().chain(&header[65..73]).all(|&byte| byte >= b' ');
        let is_valid = [header[0], header[74], header[82]] == [0; 3]
            && !name.is_empty()
            && (is_checked || is_plain);
        is_valid.then(|| Self {
            name,
            data_start: BLOCK as u64 + padded(number(120, 2)),
            data_len,
        })
    }
}

/// Computes the XMODEM CRC.
fn checksum(bytes: &[u8]) -> u16 {
    let shift = |crc: u16, _| crc << 1 ^ if crc & 0x8000 == 0 { 0 } else { 0x1021 };
    (bytes.iter()).fold(0, |crc, &byte| {
        (0..8).fold(crc ^ u16::from(byte) << 8, shift)
    })
}

pub(super) fn has_header(head: &[u8], file_len: u64) -> bool {
    Header::read(head, file_len).is_some()
}

pub(super) fn members(file: &Source) -> Result<Members> {
    let head = file.peek(0, BLOCK as u64)?;
    let header = Header::read(&head, file.len())
        .ok_or_else(|| damaged(Kind::MacBinary, "its header changed"))?;
    let name = MACINTOSH
        .decode_without_bom_handling(header.name)
        .0
        .replace(['/', '\\'], "-");
    let data = file.member(&name, header.data_start, header.data_len)?;
    Ok(vec![(name, data)])
}
