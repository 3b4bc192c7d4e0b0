//! `ALFRED.7`: special animations and the ending. The file has no directory, so our own table gives
//! the offsets.

use std::sync::LazyLock;

use glam::IVec2;

use super::RoomNumber;
use super::background;
use super::frames::{FrameSet, pixels_of};
use super::packed::{END_MARK, take_stream, unpack};
use super::palette::{Colors, PALETTE_BYTES};
use super::rooms::SCREEN;
use crate::asset::{
    Animation, Asset, AssetBuilder, Composite, Content, FrameIndex, Image, Origin, PaletteSlot,
    Patch, Step,
};
use crate::error::{Result, Warning};
use crate::formats::table::{self, Row};
use crate::limits::Limits;
use crate::source::Source;

/// The offsets of the two end marks by which the file is recognised.
const SIGNATURE_MARKS: [u64; 2] = [88_404, 109_034];
const BEDROOM_PALETTE: u64 = 1_425_352;
const ENDING_PALETTE: u64 = 3_185_280;
const ENDING_BACKGROUND: u64 = 3_058_226;
/// The numbers of the ending's animated extras, with their positions on the screen.
const ENDING_EXTRAS: [(usize, [i32; 2]); 4] = [
    (27, [426, 211]),
    (28, [287, 68]),
    (29, [172, 174]),
    (30, [241, 334]),
];

/// A special animation, as described by one row of `data/alfred-extras.tsv`.
pub(super) struct Extra {
    pub number: usize,
    pub label: &'static str,
    /// Where the pixels are in `ALFRED.7`, or `None` for the one extra that lies among its room's
    /// talk animations.
    place: Option<Place>,
    frame_set: FrameSet,
    ticks: u16,
    steps: &'static str,
    /// The room whose palette the extra uses.
    pub room: Option<RoomNumber>,
    pub is_of_the_ending: bool,
    /// Whether the extra looks right in the bedroom's palette, which is the fallback.
    pub suits_the_bedroom: bool,
}

struct Place {
    offset: u64,
    /// The offset of the stream's end mark. Raw pixels have none, so theirs is the next stream's.
    mark: u64,
    is_packed: bool,
}

pub(super) static EXTRAS: LazyLock<Vec<Extra>> = LazyLock::new(|| {
    let rows = table::rows(include_str!("../../../data/alfred-extras.tsv"));
    rows.enumerate()
        .filter_map(|(number, row)| Extra::read(number, &row))
        .collect()
});

impl Extra {
    fn read(number: usize, row: &Row) -> Option<Self> {
        let [width, height] = [row.number("width")?, row.number("height")?];
        let place = |(offset, mark)| Place {
            offset,
            mark,
            is_packed: row.text("coding") == Some("packed"),
        };
        Some(Self {
            number,
            label: row.text("label")?,
            place: row.number("offset").zip(row.number("mark")).map(place),
            frame_set: FrameSet {
                start: row.number("skip")?,
                width,
                height,
                stride: u16::from(width) * u16::from(height),
                count: row.number("frames")?,
            },
            ticks: row.number("ticks")?,
            steps: row.text("steps")?,
            room: row.number("palette").and_then(RoomNumber::new),
            is_of_the_ending: row.text("palette") == Some("ending"),
            suits_the_bedroom: row.text("fallback") == Some("right"),
        })
    }

    /// Returns the room among whose talk animations the pixels lie, if they are stored there.
    pub(super) fn talk_room(&self) -> Option<RoomNumber> {
        self.room.filter(|_| self.place.is_none())
    }

    /// Parses the table's steps into animations. `first` is the asset's index of this extra's first
    /// frame.
    ///
    /// In the table, `a-b` means a step for each frame from a to b, and `a*n` means one step that
    /// lasts n times as long.
    fn animations(&self, first: u32) -> impl Iterator<Item = Animation> {
        let steps = move |word: &str| -> Option<Vec<Step>> {
            let step = |frame: u32, times: u16| {
                Step::new(Some(FrameIndex(first + frame)), self.ticks * times)
            };
            if let Some((frame, times)) = word.split_once('*') {
                return Some(vec![step(frame.parse().ok()?, times.parse().ok()?)]);
            }
            let (from, to) = word.split_once('-')?;
            let (from, to): (u32, u32) = (from.parse().ok()?, to.parse().ok()?);
            let frames =
                (0..=from.abs_diff(to)).map(|n| if from <= to { from + n } else { from - n });
            Some(frames.map(|frame| step(frame, 1)).collect())
        };
        let animation =
            move |text: &str| Animation::new(text.split(' ').filter_map(steps).flatten().collect());
        self.steps.split(';').map(animation)
    }

    fn add_frames(
        &self,
        block: PixelBlock,
        builder: &mut AssetBuilder,
        palette: PaletteSlot,
        limits: &Limits,
    ) -> Result<()> {
        let (frame_set, owner) = (self.frame_set, format!("extra/{}", self.number));
        frame_set.reserve(builder)?;
        builder.read_from(Origin::new("pixels", &block.file).at(block.offset));
        builder.patch(|| {
            let target = format_args!("{frame_set} from pixel {:#x}", frame_set.start);
            Patch::new(
                format_args!("{owner} pixels"),
                block.offset,
                block.offset,
                target,
            )
        });
        let pixels = pixels_of(
            block.bytes,
            block.is_packed,
            frame_set.pixels_needed(),
            limits,
        )?;
        frame_set.add_frames(builder, &pixels, palette, owner)
    }

    pub(super) fn hydrate(
        &self,
        block: PixelBlock,
        mut builder: AssetBuilder,
        palette: PaletteSlot,
        limits: &Limits,
    ) -> Result<Asset> {
        self.add_frames(block, &mut builder, palette, limits)?;
        for animation in self.animations(0) {
            builder.add_animation(animation);
        }
        builder.set_natural_size(self.frame_set.width.into(), self.frame_set.height.into());
        builder.finish()
    }
}

/// Stored pixels, with their file and their offset in it.
pub(super) struct PixelBlock {
    pub file: String,
    pub offset: u64,
    pub bytes: Vec<u8>,
    pub is_packed: bool,
}

fn has_mark(file: &Source, offset: u64) -> Result<bool> {
    Ok(file.peek(offset, END_MARK.len() as u64)? == END_MARK)
}

pub(super) fn is_extras_file(file: &Source) -> Result<bool> {
    let [first, second] = SIGNATURE_MARKS;
    Ok(has_mark(file, first)? && has_mark(file, second)?)
}

pub(super) struct Extras {
    file: Source,
    /// For each extra, whether its end mark is where the table says. Only one release has been
    /// seen, so moved data is never searched for.
    is_in_place: Vec<bool>,
}

impl Extras {
    pub(super) fn open(file: Source, warnings: &mut Vec<Warning>) -> Result<Self> {
        let is_in_place = |extra: &Extra| {
            extra
                .place
                .as_ref()
                .map_or(Ok(true), |place| has_mark(&file, place.mark))
        };
        let is_in_place: Vec<_> = EXTRAS.iter().map(is_in_place).collect::<Result<_>>()?;
        if let absent @ 1.. = is_in_place.iter().filter(|&&is_there| !is_there).count() {
            warnings.push(Warning::skipped(format_args!(
                "{}: it lacks {absent} of the special animations, so it is cut or of another release",
                file.name()
            )));
        }
        Ok(Self { file, is_in_place })
    }

    /// Returns the extra with this number, or `None` if its end mark is not where the table says.
    pub(super) fn get(&self, number: usize) -> Option<&'static Extra> {
        EXTRAS.get(number).filter(|_| self.is_in_place[number])
    }

    /// Reads an extra's stored pixels. Returns `None` for the one extra that is in another file.
    pub(super) fn block(&self, extra: &Extra) -> Option<Result<PixelBlock>> {
        let Place {
            offset,
            mark,
            is_packed,
        } = *extra.place.as_ref()?;
        let len = if is_packed {
            mark + END_MARK.len() as u64 - offset
        } else {
            extra.frame_set.pixels_needed() as u64
        };
        Some(self.file.peek(offset, len).map(|bytes| PixelBlock {
            file: self.file.name().to_owned(),
            offset,
            bytes,
            is_packed,
        }))
    }

    /// Returns the ending's first extra, which selects the ending's palette.
    pub(super) fn ending(&self) -> Option<&'static Extra> {
        self.get(ENDING_EXTRAS[0].0)
    }

    pub(super) fn ending_colors(&self) -> Result<Colors> {
        Ok(Colors::stored(&self.file.read(
            "the ending's palette",
            ENDING_PALETTE,
            PALETTE_BYTES,
        )?))
    }

    /// Returns the palette of a close-up of room 0, which suits Alfred himself.
    pub(super) fn bedroom_colors(&self) -> Result<Option<Colors>> {
        let bytes = self.file.peek(BEDROOM_PALETTE, PALETTE_BYTES)?;
        let is_there = bytes.len() as u64 == PALETTE_BYTES
            && has_mark(&self.file, BEDROOM_PALETTE - END_MARK.len() as u64)?;
        Ok(is_there.then(|| Colors::stored(&bytes)))
    }

    /// Builds the ending's asset. Frame 0 is the background, and the frames of each extra follow.
    pub(super) fn hydrate_ending(
        &self,
        mut builder: AssetBuilder,
        palette: PaletteSlot,
        limits: &Limits,
    ) -> Result<Asset> {
        let size = SCREEN.size();
        builder.reserve_images("the background", 1, size.x, size.y)?;
        let stored = self
            .file
            .peek(ENDING_BACKGROUND, background::MAX_PACKED_BYTES)?;
        builder.read_from(Origin::new("background", self.file.name()).at(ENDING_BACKGROUND));
        let mut rest = &stored[..];
        let strip = |number, wanted| {
            Ok((
                format!("strip {number}"),
                unpack(take_stream(&mut rest), wanted),
            ))
        };
        let indices = background::join_strips(strip, |warning| builder.warn(warning))?;
        let background = builder.add_whole_frame(
            Image::new(size.x, size.y, &indices, None)?,
            palette,
            IVec2::ZERO,
        );
        let (mut layers, mut next_frame) = (Vec::new(), background.0 + 1);
        for (number, place) in ENDING_EXTRAS {
            let extra = &EXTRAS[number];
            if let Some(block) = self.block(extra) {
                extra.add_frames(block?, &mut builder, palette, limits)?;
                layers.extend(
                    extra
                        .animations(next_frame)
                        .take(1)
                        .map(|animation| (place.into(), animation)),
                );
                next_frame += extra.frame_set.count;
            }
        }
        builder.set_natural_size(size.x, size.y);
        builder.add_animation(Animation::new(Vec::new()).with_name("ending"));
        builder.set_content(Content::Composite(Composite { background, layers }));
        builder.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_of_the_table_is_understood() {
        assert!(EXTRAS.iter().map(|extra| extra.number).eq(0..45));
        assert_eq!(
            EXTRAS
                .iter()
                .map(|extra| extra.frame_set.count)
                .sum::<u32>(),
            419
        );
        let step_counts = |number: usize| {
            EXTRAS[number]
                .animations(0)
                .map(|it| it.steps().len())
                .collect::<Vec<_>>()
        };
        assert_eq!([0, 29].map(step_counts), [vec![16, 11], vec![10]]);
        assert!((0..45).flat_map(step_counts).all(|count| count > 1));
    }
}
