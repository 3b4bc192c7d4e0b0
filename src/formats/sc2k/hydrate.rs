//! From stored shapes to an asset.

use glam::IVec2;

use super::palette::{CYCLE_TICKS, Colors, translate_from_macintosh};
use super::shape::{Origin, Shape};
use super::stream;
use crate::asset::{Animation, Asset, AssetBuilder, Image, Patch, Step};
use crate::error::{Error, Result, Warning};
use crate::options::Options;
use crate::source::Source;
use crate::time::TickRate;

/// The game has one timer, of 200 ms.
const RATE: TickRate = TickRate::new(5, 1).unwrap();

/// What fills one of the game's slots.
pub(super) struct Sprite {
    pub file: Source,
    pub origin: Origin,
    pub shape: Shape,
}

/// One animation that shows each of `members` for a tick, standing on a common bottom edge.
pub(super) fn hydrate(
    members: &[&Sprite],
    name: &str,
    colors: &Colors,
    options: &Options,
) -> Result<Asset> {
    let mut builder = options.builder(RATE);
    let (mut width, mut height) = (0, 0);
    for member in members {
        let shape = &member.shape;
        let what = format_args!("the picture declared at {:#x}", shape.offset);
        let reserved = builder.reserve_images(what, 1, shape.width.into(), shape.height.into());
        reserved.map_err(|error| member.blame(error))?;
        (width, height) = (shape.width.max(width), shape.height.max(height));
    }
    builder.set_natural_size(width.into(), height.into());

    let (mut steps, mut palettes) = (Vec::new(), [None; 2]);
    for member in members {
        let image = member.decode(&mut builder, options);
        let image = image.map_err(|error| member.blame(error))?;
        let palette = &mut palettes[usize::from(member.origin.has_extra_colors())];
        if palette.is_none() {
            builder.reserve_palettes(CYCLE_TICKS.into())?;
        }
        let palette =
            *palette.get_or_insert_with(|| builder.add_palette([colors.cycle_for(member.origin)]));
        let corner = IVec2::new(0, (height - member.shape.height).into());
        let frame = builder.add_whole_frame(image, palette, corner);
        steps.push(Step::new(Some(frame), 1));
    }
    builder.add_animation(Animation::new(steps).with_name(name));
    builder.finish()
}

impl Sprite {
    fn decode(&self, builder: &mut AssetBuilder, options: &Options) -> Result<Image> {
        let Shape { width, height, .. } = self.shape;
        let mut pixels = stream::decode(&self.file, &self.shape, &options.limits)?;
        if pixels.is_cut {
            builder.warn(Warning::skipped(format_args!(
                "{}: sprite {}: the file is truncated at {:#x}, so the picture may lack its end",
                self.file.name(),
                self.shape.id,
                self.file.len(),
            )));
        }
        if self.origin == Origin::Macintosh {
            translate_from_macintosh(&mut pixels.indices);
        }
        builder.patch(|| self.patch());
        Image::masked(width.into(), height.into(), &pixels.indices, &pixels.drawn)
    }

    fn patch(&self) -> Patch {
        let shape = &self.shape;
        let (field, offset, stored) = match shape.stream_len {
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
