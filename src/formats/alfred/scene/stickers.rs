//! `ALFRED.6`: patches that scripts paste on backgrounds.

use glam::IVec2;

use crate::asset::{AssetBuilder, DerivedFrame, Image, Origin, PaletteSlot};
use crate::error::{Error, ErrorKind, Result};
use crate::source::{Reader, Source};

pub const FILE_NAME: &str = "ALFRED.6";
const COUNT: usize = 137;
const HEADER_BYTES: u64 = 6;
/// The known offsets of stickers, by number. The file has no directory, and every other sticker
/// starts where the previous one ends.
const STARTS: [(usize, u64); 11] = [
    (0, 0),
    (1, 91),
    (2, 182),
    (3, 664),
    (4, 1_146),
    (5, 9_160),
    (6, 17_174),
    (37, 112_836),
    (67, 260_115),
    (68, 266_589),
    (88, 362_857),
];

pub fn add(
    builder: &mut AssetBuilder,
    file: &Source,
    number: usize,
    palette: PaletteSlot,
) -> Result<DerivedFrame> {
    let known = STARTS
        .iter()
        .rfind(|(first, _)| *first <= number)
        .filter(|_| number < COUNT);
    let &(first, mut start) = known.ok_or_else(|| Error::no_such("sticker", number, COUNT))?;
    let what = format_args!("sticker {number}");
    let header = |start: u64| {
        if start == file.len() {
            let problem = format_args!("the file ends at {start:#x}, before {what}");
            return Err(
                Error::new(ErrorKind::Truncated, problem).remedy(format_args!(
                    "the game's own has {COUNT} stickers, and this one has fewer"
                )),
            );
        }
        let bytes = file.read(what, start, HEADER_BYTES)?;
        let mut reader = Reader::with_base(&bytes, start);
        let corner = IVec2::new(reader.u16_le("x")?.into(), reader.u16_le("y")?.into());
        Ok::<_, Error>((corner, reader.array::<2>("size")?.map(u32::from)))
    };
    for _ in first..number {
        let (_, [width, height]) = header(start)?;
        start += HEADER_BYTES + u64::from(width * height);
    }
    let (corner, [width, height]) = header(start)?;
    builder.read_from(Origin::new(what, file.name()).at(start));
    builder.reserve_images(what, 1, width, height)?;
    let indices = file.read(what, start + HEADER_BYTES, (width * height).into())?;
    builder.add_derived_picture(Image::new(width, height, &indices, None)?, palette, corner)
}
