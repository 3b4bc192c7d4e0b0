//! Builds an asset from stored shapes.

use glam::IVec2;

use super::RATE;
use super::art::Art;
use super::palette::{CYCLE_TICKS, translate};
use super::shape::{FileKind, Shape};
use super::stream::{self, Pixels};
use crate::asset::Encoding::U16BigEndian;
use crate::asset::{
    Animation, Asset, AssetBuilder, FieldLayout, Image, Origin, Patch, Step, StoredRecord, Subject,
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

/// The picture that fills one slot of the game's table of sprites.
pub(super) struct Sprite {
    pub file: Source,
    pub file_kind: FileKind,
    pub shape: Shape,
    /// The position in the stack of the pack that the sprite came from.
    pub pack: usize,
    /// The width of the game's own picture for this slot, if that picture is available.
    pub stock_width: Option<u16>,
}

/// Builds an asset with one animation, which shows each of `members` for a tick. The pictures share
/// a bottom edge.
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
        let origin = Origin::new(format_args!("sprite {}", shape.id), member.file.name());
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
        let (shape, has_extras) = (&member.shape, member.file_kind.has_extra_colors());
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
    /// Counts `bytes_each` for each of the sprite's pixels against the limits.
    pub(super) fn reserve(&self, builder: &mut AssetBuilder, bytes_each: u64) -> Result<()> {
        let Shape {
            width,
            height,
            offset,
            ..
        } = self.shape;
        let what = format_args!("the picture declared at {offset:#x}");
        let reserved = builder.reserve_images(what, bytes_each, width.into(), height.into());
        reserved.map_err(|error| self.add_context(error))
    }

    /// Decodes the sprite's pixels, translated to the Windows edition's palette indices.
    pub(super) fn decode(&self, builder: &mut AssetBuilder, options: &Options) -> Result<Pixels> {
        let pixels = stream::decode(&self.file, self.file_kind, &self.shape, &options.limits);
        let mut pixels = pixels.map_err(|error| self.add_context(error))?;
        if pixels.is_truncated {
            builder.warn(Warning::skipped(format_args!(
                "{}: sprite {}: the file is truncated at {:#x}, so the picture may lack its end",
                self.file.name(),
                self.shape.id,
                self.file.len(),
            )));
        }
        if let Some(warning) = self.width_warning() {
            builder.warn(warning);
        }
        translate(self.file_kind, &mut pixels.indices);
        builder.patch(|| self.patch());
        Ok(pixels)
    }

    /// Records the sprite's stored header for inspection. The DOS edition keeps its headers in a
    /// separate file, so those are not recorded.
    fn store_header(&self, builder: &mut AssetBuilder, number: usize) -> Result<()> {
        let layout = match self.file_kind {
            _ if !builder.keeps_records() => return Ok(()),
            FileKind::Dos => return Ok(()),
            FileKind::Archive => ARCHIVE_ENTRY,
            FileKind::Windows | FileKind::Sc2kfix | FileKind::Macintosh => TILE_SET_SHAPE,
        };
        let (subject, offset) = (Subject::new(Subject::HEADER, number), self.shape.offset);
        let bytes = self.file.peek(offset, HEADER_BYTES)?;
        builder.store([StoredRecord::new(subject, offset, &bytes, layout)]);
        Ok(())
    }

    fn patch(&self) -> Patch {
        let shape = &self.shape;
        let (field, offset, stored) = match shape.stream_len {
            None if self.file_kind == FileKind::Dos => {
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

    fn add_context(&self, error: Error) -> Error {
        let error = error.within(format_args!("sprite {}", self.shape.id));
        error.in_file(self.file.name())
    }
}
