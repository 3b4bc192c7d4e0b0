//! The data that an Aseprite file and a sheet have in common, and its conversion to an asset.

use glam::IVec2;

use super::invalid;
use super::slices::Slices;
use super::tags::Tag;
use crate::asset::{Asset, AssetBuilder, ColorTable, FramePart};
use crate::error::Result;
use crate::time::{TickRate, Ticks, gcd};

/// How long each frame shows.
pub(super) struct Timing {
    pub rate: TickRate,
    pub durations: Vec<Ticks>,
}

impl Timing {
    /// Converts durations in milliseconds to the longest tick that divides every one of them.
    pub fn of_milliseconds(durations: impl Iterator<Item = u32> + Clone) -> Self {
        let durations = durations.map(u64::from);
        let tick = durations.clone().fold(1000, gcd);
        Self {
            rate: TickRate::new(1000, tick as u32).expect("a tick is from 1 to 1,000 ms"),
            durations: durations.map(|duration| Ticks(duration / tick)).collect(),
        }
    }
}

/// The parts of one picture, which several frames may show.
pub(super) type Picture = std::rc::Rc<[FramePart]>;

pub(super) struct Sprite<'a> {
    pub durations: &'a [Ticks],
    pub tags: &'a [Tag],
    pub slices: &'a Slices,
}

impl Sprite<'_> {
    /// Builds the asset from a picture for each frame, each with its position on the canvas.
    pub fn hydrate(
        &self,
        mut builder: AssetBuilder,
        pictures: &[(Picture, IVec2)],
    ) -> Result<Asset> {
        let Some(last) = pictures.len().checked_sub(1) else {
            return Err(invalid("it has no frames"));
        };
        let parts: u64 = pictures.iter().map(|(parts, _)| parts.len() as u64).sum();
        let frames = pictures.len() as u64;
        builder.reserve_records("frames and parts", frames + parts)?;
        builder.reserve_records("hitboxes", frames * self.slices.count() as u64)?;
        for (frame, (picture, corner)) in (0..).zip(pictures) {
            let shift = self.slices.origin(frame).saturating_mul(IVec2::NEG_ONE);
            let placed = |part: &FramePart| FramePart {
                placement: part.placement.translated(corner.saturating_add(shift)),
                ..*part
            };
            let parts = picture.iter().map(placed).collect();
            builder.add_frame(parts, self.slices.hitboxes(frame, shift));
        }

        AssetBuilder::check_timeline_count("tags", self.tags.len() as u64)?;
        let whole = self.tags.is_empty().then(|| Tag::forward(0, last as u32));
        for tag in self.tags.iter().chain(&whole) {
            let animation = (tag.animation(self.durations, &mut builder))
                .map_err(|error| error.within(format_args!("tag \"{}\"", tag.name)))?;
            builder.add_animation(animation);
        }
        builder.set_color_table(ColorTable::Distinct);
        builder.finish()
    }
}
