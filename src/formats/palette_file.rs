//! Reads the palette files of picture editors, which any game accepts in place of its own colours.
//!
//! Only red, green and blue are read. The game still decides which indices are transparent.

use crate::error::{Error, ErrorKind, Result};
use crate::source::{Reader, Source};

pub(super) type Rgb = [u8; 3];

/// The phrase that ends each game's advice about its own palettes.
pub(super) const ALSO_READ: &str = "a .gpl, .pal or .act file or a palette PNG serves too";

/// The size limit of a palette file. It has room for more named colours than any game can index.
const MAX_BYTES: u64 = 4 << 20;
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Copy)]
enum Kind {
    Gimp,
    Jasc,
    Riff,
    Png,
    Adobe,
}

fn kind_of(file: &Source) -> Option<Kind> {
    let head = file.peek(0, 16).ok()?;
    let text = head.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&head);
    let extension = file.name().rsplit_once('.').map(|(_, extension)| extension);
    match head {
        _ if text.starts_with(b"GIMP Palette") => Some(Kind::Gimp),
        _ if text.starts_with(b"JASC-PAL") => Some(Kind::Jasc),
        _ if head.starts_with(b"RIFF") && head.get(8..12) == Some(b"PAL ") => Some(Kind::Riff),
        _ if head.starts_with(b"\x89PNG\r\n\x1A\n") => Some(Kind::Png),
        // An Adobe table has no signature, and the games' own palettes can have the same size.
        _ => (extension?.eq_ignore_ascii_case("act")).then_some(Kind::Adobe),
    }
}

/// Returns whether the file is an editor's palette.
pub(crate) fn is_palette_file(file: &Source) -> bool {
    kind_of(file).is_some()
}

/// Reads the file's colours, of which there is at least one. Returns `None` if the file is not an
/// editor's palette.
pub(super) fn read(file: &Source) -> Result<Option<Vec<Rgb>>> {
    let read = |kind| {
        // A PNG may be large, but its palette comes before its pixels.
        if file.len() > MAX_BYTES && !matches!(kind, Kind::Png) {
            let problem = format_args!("it is past the limit of {MAX_BYTES} bytes for a palette");
            return Err(Error::new(ErrorKind::Limit, problem));
        }
        let bytes = file.peek(0, MAX_BYTES)?;
        let colors = match kind {
            Kind::Gimp => gimp(&String::from_utf8_lossy(&bytes)),
            Kind::Jasc => jasc(&String::from_utf8_lossy(&bytes)),
            Kind::Riff => riff(Reader::new(&bytes)),
            Kind::Png => png(Reader::new(&bytes)),
            Kind::Adobe => adobe(&bytes),
        }?;
        match colors.is_empty() {
            true => Err(invalid("it holds no colour")),
            false => Ok(colors),
        }
    };
    let colors = kind_of(file).map(read).transpose();
    colors.map_err(|error| match error.kind() {
        // The default remedy, to copy the file from its game again, does not apply here.
        ErrorKind::Truncated => error.remedy(SAVE_AGAIN).in_file(file.name()),
        _ => error.in_file(file.name()),
    })
}

const SAVE_AGAIN: &str = "save the palette again from your editor";

fn invalid(problem: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Invalid, problem.to_string()).remedy(SAVE_AGAIN)
}

/// Yields each line after the signature with its number, except for blank lines and comments.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    // DOS programs may end a text with Ctrl-Z.
    let text = text.trim_end_matches('\x1A');
    let end = if text.contains('\n') { '\n' } else { '\r' };
    let numbered = (1..).zip(text.split(end).map(str::trim)).skip(1);
    numbered.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// Parses a line of red, green and blue. An alpha or a name may follow the three numbers.
fn color((number, line): (usize, &str)) -> Result<Rgb> {
    let mut levels = line.split_whitespace().map(|level| level.parse().ok());
    let mut next = || levels.next().flatten();
    let mut color = || Some([next()?, next()?, next()?]);
    color().ok_or_else(|| {
        invalid(format_args!(
            "line {number} is not red, green and blue, each from 0 to 255"
        ))
    })
}

fn gimp(text: &str) -> Result<Vec<Rgb>> {
    let is_header = |(_, line): &(usize, &str)| {
        let mut keys = ["Name:", "Columns:", "Channels:"].into_iter();
        keys.any(|key| line.starts_with(key))
    };
    lines(text).skip_while(is_header).map(color).collect()
}

fn jasc(text: &str) -> Result<Vec<Rgb>> {
    let mut lines = lines(text).skip(1);
    let count = lines.next().and_then(|(_, line)| line.parse().ok());
    let count: usize = count.ok_or_else(|| invalid("no count of colours follows the version"))?;
    let colors = lines.map(color).collect::<Result<Vec<_>>>()?;
    match colors.len() {
        found if found == count => Ok(colors),
        found => Err(invalid(format_args!(
            "it says that it has {count} colours, and has {found}"
        ))),
    }
}

fn riff(mut reader: Reader<'_>) -> Result<Vec<Rgb>> {
    reader.skip("the RIFF header", 12)?;
    loop {
        let (name, len) = (
            reader.array("a chunk's name")?,
            reader.u32_le("a chunk's size")?,
        );
        if name == *b"data" {
            reader.skip("the palette's version", 2)?;
            let count = reader.u16_le("the count of colours")?;
            let entries = reader.bytes("the colours", 4 * usize::from(count))?;
            let entries = entries.as_chunks::<4>().0.iter();
            return Ok(entries.map(|&[rgb @ .., _]| rgb).collect());
        }
        // Chunks start at even offsets.
        reader.skip("a chunk", len as usize)?;
        reader.skip("a chunk", len as usize % 2)?;
    }
}

fn png(mut reader: Reader<'_>) -> Result<Vec<Rgb>> {
    reader.skip("the signature", 8)?;
    loop {
        let len = u32::from_be_bytes(reader.array("a chunk's size")?) as usize;
        match &reader.array("a chunk's name")? {
            b"PLTE" => return Ok(reader.bytes("the palette", len)?.as_chunks().0.to_vec()),
            b"IDAT" | b"IEND" => {
                let problem = "this PNG is in full colour or in greys, so it has no palette";
                return Err(Error::new(ErrorKind::Invalid, problem)
                    .remedy("save it in indexed mode, or save its palette as a .gpl file"));
            }
            _ => reader.skip("a chunk", len.saturating_add(4))?,
        }
    }
}

/// Parses an Adobe colour table: 256 colours, optionally followed by the number in use and the
/// transparent index.
fn adobe(bytes: &[u8]) -> Result<Vec<Rgb>> {
    let count = match bytes.split_at_checked(768) {
        Some((_, [])) => 256,
        Some((_, &[high, low, _, _])) => u16::from_be_bytes([high, low]),
        _ => {
            let len = bytes.len();
            return Err(invalid(format_args!(
                "it has {len} bytes, and not 768 or 772"
            )));
        }
    };
    // Some programs write 0 or 0xFFFF for a full table.
    let count = if (1..=256).contains(&count) {
        count
    } else {
        256
    };
    Ok(bytes.as_chunks().0[..count.into()].to_vec())
}
