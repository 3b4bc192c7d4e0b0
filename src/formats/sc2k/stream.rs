//! Decodes pixel streams. Both editions have the same commands, but encode them differently.

use super::pixel_writer::{PixelWriter, Stop};
use super::shape::{FileKind, Shape};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::source::Source;

/// The number of bytes to read at a time, since an archive does not store a stream's length.
const WINDOW_BYTES: u64 = 16 << 10;

/// A decoded picture, in its file's own palette indices.
pub(super) struct Pixels {
    pub indices: Vec<u8>,
    pub drawn: Vec<bool>,
    /// Whether the file ended between two commands, before the end of the stream.
    pub is_truncated: bool,
}

/// Decodes a shape's pixels. Its size must already have been counted against the limits.
pub(super) fn decode(
    file: &Source,
    file_kind: FileKind,
    shape: &Shape,
    limits: &Limits,
) -> Result<Pixels> {
    let start = shape.stream_offset;
    let declared_end = shape
        .stream_len
        .map_or(u64::MAX, |len| start + u64::from(len));
    let end = declared_end.min(file.len());
    if start >= end && declared_end > end {
        return Err(Error::truncated("pixel stream", start));
    }
    let mut writer = PixelWriter::new(shape);
    let decode_window = match file_kind {
        FileKind::Dos => decode_dos_commands,
        _ => decode_windows_commands,
    };
    let is_truncated = loop {
        limits.check_member("the pixel stream", writer.offset - start)?;
        let left = end.saturating_sub(writer.offset);
        let window = file.peek(writer.offset, left.min(WINDOW_BYTES))?;
        match decode_window(&mut writer, &window) {
            Stop::End => break false,
            _ if left > WINDOW_BYTES => {}
            Stop::BetweenCommands => break declared_end > end,
            Stop::InsideRun => return Err(Error::truncated("pixel run", writer.offset)),
        }
    };
    Ok(Pixels {
        indices: writer.indices,
        drawn: writer.drawn,
        is_truncated,
    })
}

/// Runs the complete commands in `window`, which starts at the writer's offset. In the Windows
/// edition, a command is a count and then an opcode.
fn decode_windows_commands(writer: &mut PixelWriter, window: &[u8]) -> Stop {
    const FILLER: u8 = 0;
    const NEXT_ROW: u8 = 1;
    const SKIP: u8 = 3;
    const RUN: u8 = 4;
    let base = writer.offset;
    while let Some(&[count, opcode, ref rest @ ..]) = window.get((writer.offset - base) as usize..)
    {
        let mut next = writer.offset + 2;
        match opcode {
            FILLER => {}
            NEXT_ROW => {
                writer.next_row();
                writer.row_end = next + u64::from(count);
            }
            SKIP => _ = writer.skip(count.into()),
            RUN => {
                let Some(run) = rest.get(..count.into()) else {
                    return Stop::InsideRun;
                };
                writer.draw(run);
                next += u64::from(count);
                // Some editors leave out the padding after an odd-length run that ends its row.
                next += u64::from(count % 2 == 1 && next != writer.row_end);
            }
            _ => return Stop::End,
        }
        writer.offset = next;
    }
    Stop::BetweenCommands
}

/// Runs the complete commands in `window` for the DOS edition. There the opcode comes first, the
/// end command has no count, and no run is padded.
fn decode_dos_commands(writer: &mut PixelWriter, mut window: &[u8]) -> Stop {
    const SKIP: u8 = 0x04;
    const RUN: u8 = 0x0C;
    const NEXT_ROW: u8 = 0x10;
    loop {
        let mut length = 2;
        match *window {
            [] | [SKIP | RUN | NEXT_ROW] => return Stop::BetweenCommands,
            [NEXT_ROW, ..] => writer.next_row(),
            [SKIP, count, ..] => _ = writer.skip(count.into()),
            [RUN, count, ref rest @ ..] => {
                let Some(run) = rest.get(..count.into()) else {
                    return Stop::InsideRun;
                };
                writer.draw(run);
                length += run.len();
            }
            _ => return Stop::End,
        }
        window = &window[length..];
        writer.offset += length as u64;
    }
}
