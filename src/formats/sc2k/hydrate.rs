//! From stored shapes to an asset.

use glam::IVec2;

use super::RATE;
use super::art::Art;
use super::palette::{CYCLE_TICKS, translate};
use super::shape::{Origin, Shape};
use super::stream::{self, Pixels};
use crate::asset::Encoding::U16BigEndian;
use crate::asset::{
    self, Animation, Asset, AssetBuilder, FieldLayout, Image, Patch, Step, StoredRecord, Subject,
};
use crate::error::{Error, Result, Warning};
use crate::options::Options;
use crate::source::Source;

const HEADER_BYTES: u64 = 10;
const ARCHIVE_ENTRY: &[FieldLayout] = &[
    FieldLayout::new("id", 0, U16BigEndian),
    FieldLayout::new("height", 6, U16BigEndian),
    FieldLayout::new("width", 8, U16BigEndian),
];
const TILE_SET_SHAPE: &[FieldLayout] = &[
    FieldLayout::new("id", 0, U16BigEndian),
    FieldLayout::new("width", 2, U16BigEndian),
    FieldLayout::new("height", 4, U16BigEndian),
];

/// What fills one of the game's slots.
pub(super) struct Sprite {
    pub file: Source,
    pub origin: Origin,
    pub shape: Shape,
    /// The position of its file or install among those that are stacked.
    pub pack: usize,
    /// The width of the game's own picture for its slot, if that is at hand.
    pub stock_width: Option<u16>,
}

/// One animation that shows each of `members` for a tick, standing on a common bottom edge.
pub(super) fn hydrate(
    members: &[&Sprite],
    name: &str,
    art: &Art,
    options: &Options,
) -> Result<Asset> {
    let (mut builder, colors) = (options.builder(RATE), art.colors(options)?);
    let (mut width, mut height) = (0, 0);
    for member in members {
        let shape = &member.shape;
        member.reserve(&mut builder, 1)?;
        let origin = asset::Origin::new(format_args!("sprite {}", shape.id), member.file.name());
        builder.read_from(origin.at(shape.stream_offset));
        (width, height) = (shape.width.max(width), shape.height.max(height));
    }
    builder.set_natural_size(width.into(), height.into());
    builder.set_stands_on_ground();
    if let Some(origin) = art.palette_origin(options) {
        builder.read_from(origin);
    }

    let (mut steps, mut palettes) = (Vec::new(), [None; 2]);
    for (number, member) in members.iter().enumerate() {
        member.store_header(&mut builder, number)?;
        let Pixels { indices, drawn, .. } = member.decode(&mut builder, options)?;
        let (shape, has_extras) = (&member.shape, member.origin.has_extra_colors());
        let image = Image::masked(shape.width.into(), shape.height.into(), &indices, &drawn)?;
        let palette = &mut palettes[usize::from(has_extras)];
        if palette.is_none() {
            builder.reserve_palettes(CYCLE_TICKS.into())?;
        }
        let palette =
            *palette.get_or_insert_with(|| builder.add_palette([colors.cycle(has_extras)]));
        let corner = IVec2::new(0, (height - shape.height).into());
        let frame = builder.add_whole_frame(image, palette, corner);
        steps.push(Step::new(Some(frame), 1));
    }
    builder.add_animation(Animation::new(steps).with_name(name));
    builder.finish()
}

impl Sprite {
    /// Counts this many bytes for each of its pixels against the limits.
    pub(super) fn reserve(&self, builder: &mut AssetBuilder, bytes_each: u64) -> Result<()> {
        let Shape {
            width,
            height,
            offset,
            ..
        } = self.shape;
        let what = format_args!("the picture declared at {offset:#x}");
        let reserved = builder.reserve_images(what, bytes_each, width.into(), height.into());
        reserved.map_err(|error| self.blame(error))
    }

    /// Its pixels, in the indices of Windows.
    pub(super) fn decode(&self, builder: &mut AssetBuilder, options: &Options) -> Result<Pixels> {
        let pixels = stream::decode(&self.file, self.origin, &self.shape, &options.limits);
        let mut pixels = pixels.map_err(|error| self.blame(error))?;
        if pixels.is_cut {
            builder.warn(Warning::skipped(format_args!(
                "{}: sprite {}: the file is truncated at {:#x}, so the picture may lack its end",
                self.file.name(),
                self.shape.id,
                self.file.len(),
            )));
        }
        if let Some(warning) = self.misfit() {
            builder.warn(warning);
        }
        translate(self.origin, &mut pixels.indices);
        builder.patch(|| self.patch());
        Ok(pixels)
    }

    /// The DOS edition keeps these in a file of their own, which is not listed.
    fn store_header(&self, builder: &mut AssetBuilder, number: usize) -> Result<()> {
        let layout = match self.origin {
            _ if !builder.keeps_records() => return Ok(()),
            Origin::Dos => return Ok(()),
            Origin::Archive => ARCHIVE_ENTRY,
            Origin::Windows | Origin::Sc2kfix | Origin::Macintosh => TILE_SET_SHAPE,
        };
        let (subject, offset) = (Subject::new(Subject::HEADER, number), self.shape.offset);
        let bytes = self.file.peek(offset, HEADER_BYTES)?;
        builder.store([StoredRecord::new(subject, offset, &bytes, layout)]);
        Ok(())
    }

    fn patch(&self) -> Patch {
        let shape = &self.shape;
        let (field, offset, stored) = match shape.stream_len {
            None if self.origin == Origin::Dos => {
                ("pixel offset", shape.offset, shape.stream_offset)
            }
            None => ("pixel offset", shape.offset + 2, shape.stream_offset),
            Some(_) => ("id", shape.offset, shape.id.0.into()),
        };
        let target = format_args!(
            "{}x{} picture at {:#x} of {}",
            shape.width,
            shape.height,
            shape.stream_offset,
            self.file.base_name()
        );
        let field = format_args!("sprite {} {field}", shape.id);
        Patch::new(field, offset, stored, target)
    }

    fn blame(&self, error: Error) -> Error {
        let error = error.within(format_args!("sprite {}", self.shape.id));
        error.in_file(self.file.name())
    }
}
