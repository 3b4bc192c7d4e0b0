//! Builds trails and after-images.
//!
//! The DS blends only the first translucent polygon of a kind at each pixel, so holes are cut in
//! the later ones. Every renderer can then draw them as plain parts.

use std::collections::HashMap;

use glam::IVec2;

use crate::asset::{AssetBuilder, FramePart, Image, Opacity, Placement};
use crate::error::Result;

pub(super) const TRAIL_OPACITY: Opacity = opacity(12);
/// The opacity of each after-image, from the current tick's to that of five ticks ago.
const AFTER_IMAGE_OPACITIES: [u16; 6] = [16, 14, 11, 8, 6, 3];
pub(super) const AFTER_IMAGES: usize = AFTER_IMAGE_OPACITIES.len();

/// Converts a DS opacity level. The hardware draws level N of 31 with alpha (N + 1)/32.
const fn opacity(level: u16) -> Opacity {
    Opacity::from_256ths((level + 1) * 8)
}

/// The pixels that are already covered, as one bit each, in horizontal runs of 64.
#[derive(Default)]
struct Coverage(HashMap<IVec2, u64>);

impl Coverage {
    /// Marks a part's pixels as covered. Returns the palette index of each pixel that was still
    /// free, and whether any pixel was already covered.
    fn cover(
        &mut self,
        builder: &mut AssetBuilder,
        part: &FramePart,
    ) -> Result<(Vec<Option<u8>>, bool)> {
        let (bounds, placement) = (part.placement.bounds, part.placement);
        builder.reserve_images("a part under a trail", 1, bounds.size().x, bounds.size().y)?;
        let (image, mut free, mut overlaps) = (builder.image(part.image), Vec::new(), false);
        let (min, max) = (bounds.min(), bounds.max());
        for y in min.y..max.y {
            for run in min.x >> 6..=(max.x - 1) >> 6 {
                let covered = self.0.entry(IVec2::new(run, y)).or_default();
                for x in min.x.max(run << 6)..=(max.x - 1).min(run << 6 | 63) {
                    let index = placement
                        .texel_at(IVec2::new(x, y))
                        .and_then(|it| image.index_at(it));
                    let bit = u64::from(index.is_some()) << (x & 63);
                    overlaps |= *covered & bit != 0;
                    free.push(index.filter(|_| *covered & bit == 0));
                    *covered |= bit;
                }
            }
        }
        Ok((free, overlaps))
    }

    /// Marks a part's pixels as covered, and returns what is left of the part to draw.
    fn remainder(
        &mut self,
        builder: &mut AssetBuilder,
        part: FramePart,
    ) -> Result<Option<FramePart>> {
        let (free, overlaps) = self.cover(builder, &part)?;
        if !overlaps || free.iter().all(Option::is_none) {
            return Ok((!overlaps).then_some(part));
        }
        let (bounds, indices) = (
            part.placement.bounds,
            Vec::from_iter(free.iter().map(|it| it.unwrap_or(0))),
        );
        let image = Image::new(bounds.size().x, bounds.size().y, &indices, Some(0))?;
        Ok(Some(FramePart {
            placement: Placement::new(image.rect()).translated(bounds.min()),
            image: builder.add_derived_image(image),
            ..part
        }))
    }
}

fn is_solid(part: &&FramePart) -> bool {
    part.opacity == Opacity::SOLID
}

/// Returns a frame's parts with holes in each trail wherever a part in front of it has a pixel.
pub(super) fn remove_overlaps(
    builder: &mut AssetBuilder,
    parts: &[FramePart],
) -> Result<Vec<FramePart>> {
    // Solid parts that lie behind every trail cannot hide any of it.
    let (behind, rest) = parts.split_at(parts.iter().take_while(is_solid).count());
    let (mut coverage, mut drawn) = (Coverage::default(), Vec::new());
    for part in rest.iter().rev() {
        let left = match is_solid(&part) {
            true => coverage.cover(builder, part).map(|_| Some(*part))?,
            false => coverage.remainder(builder, *part)?,
        };
        drawn.extend(left);
    }
    Ok(behind
        .iter()
        .copied()
        .chain(drawn.into_iter().rev())
        .collect())
}

/// Returns the after-images to draw over a weapon. `shown` holds the indices into `frames` for this
/// tick and the ticks before it, newest first. The images stay behind the parts of `owner`.
pub(super) fn after_images(
    builder: &mut AssetBuilder,
    frames: &[Vec<FramePart>],
    shown: &[usize],
    owner: &[FramePart],
) -> Result<Vec<FramePart>> {
    let (mut coverage, mut drawn) = (Coverage::default(), Vec::new());
    let Some(current) = shown.first().and_then(|&frame| frames.get(frame)) else {
        return Ok(drawn);
    };
    for part in current.iter().filter(is_solid).chain(owner) {
        coverage.cover(builder, part)?;
    }
    for (age, (frame, level)) in shown.iter().zip(AFTER_IMAGE_OPACITIES).enumerate() {
        if !shown[..age].contains(frame) {
            for &part in frames[*frame].iter().rev() {
                let opacity = opacity(level);
                drawn.extend(coverage.remainder(builder, FramePart { opacity, ..part })?);
            }
        }
    }
    Ok(drawn)
}
