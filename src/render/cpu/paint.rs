//! The paint method, which blends one part directly onto the canvas.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u32x16};

use super::bits::{bits_of, ones, pieces};
use super::blend::{Additive, Blender, Solid, SourceAlpha, Translucent, blend_group};
use super::canvas::Band;
use super::footprint::Footprint;
use super::job::{Job, kernel};
use super::sampler::{Sampler, Samples};
use super::tables::load_colors;
use super::tiles::{DEPTHS, GROUP, Tiles};
use crate::asset::{Blend, Holes};

/// The tiles of the solid parts that are already on the canvas, and the depth of the part to be
/// painted among them.
pub(super) type Occluders<'a> = Option<(&'a Tiles, u8)>;

#[inline(always)]
pub(super) fn paint<S: Simd>(
    simd: S,
    job: &Job<'_>,
    occluders: Occluders<'_>,
    samples: &mut Samples,
    band: &mut Band<'_>,
) {
    let alpha = SourceAlpha::new(job.entry.opacity, job.is_opaque());
    match job.entry.blend {
        Blend::Additive => paint_in(simd, job, occluders, samples, band, Additive(alpha)),
        Blend::Normal if job.is_solid() => paint_in(simd, job, occluders, samples, band, Solid),
        Blend::Normal => paint_in(simd, job, occluders, samples, band, Translucent(alpha)),
    }
}

#[inline(never)]
fn paint_in<S: Simd>(
    simd: S,
    job: &Job<'_>,
    occluders: Occluders<'_>,
    samples: &mut Samples,
    band: &mut Band<'_>,
    blender: impl Blender,
) {
    kernel!(simd, {
        if occluders.is_none()
            && band.width >= GROUP
            && let Some(footprint) = Footprint::of(job)
        {
            return paint_straight(simd, job, &footprint, band, blender);
        }
        let sampler = Sampler::new(job);
        let palette = band.order.colors_of(job.palette);
        for (group, columns) in pieces::<GROUP>(job.columns.clone()) {
            let mut rows = job.row_bits() & sampler.reachable_rows(group, &columns);
            if let Some((tiles, depth)) = occluders {
                rows &= tiles.rows_deeper_than(simd, group, depth);
            }
            for row in ones(sampler.sample(simd, group, columns, rows, samples)) {
                let mut drawn = u64::from(samples.drawn[row]);
                if let Some((tiles, depth)) = occluders {
                    drawn &= tiles.all[group / 2]
                        .half(simd, DEPTHS, row, group)
                        .simd_gt(depth)
                        .to_bitmask();
                }
                let colors = load_colors(simd, palette, &samples.indices[row]);
                blend_group(
                    blender,
                    colors,
                    drawn as u16,
                    &mut band.row(row)[group * GROUP..],
                );
            }
        }
    })
}

/// Paints a straight part. Such a part needs no sampling, and its groups can start at its own left
/// edge, so there are fewer of them.
#[inline(always)]
fn paint_straight<S: Simd>(
    simd: S,
    job: &Job<'_>,
    footprint: &Footprint,
    band: &mut Band<'_>,
    blender: impl Blender,
) {
    let (palette, texels) = (band.order.colors_of(job.palette), job.image.padded());
    let (key, keyed) = match job.image.holes() {
        Holes::Key(key) => (key, u16::MAX),
        Holes::None | Holes::Mask => (0, 0),
    };
    let Footprint {
        columns,
        rows,
        is_reversed,
        ..
    } = footprint.clone();
    for start in columns.clone().step_by(GROUP) {
        // The last group starts early rather than overhang the canvas.
        let x = start.min(band.width - GROUP);
        let wanted = bits_of(start - x..GROUP.min(columns.end - x)) as u16;
        for row in rows.clone() {
            let first = footprint.texel(if is_reversed { x + GROUP - 1 } else { x }, row) as usize;
            let stored = texels[first..].first_chunk().expect("the image is padded");
            let mut indices = u8x16::load_array_ref(simd, stored);
            let mut colors: u32x16<S> = load_colors(simd, palette, stored).bitcast();
            if is_reversed {
                (indices, colors) = (indices.reverse(), colors.reverse());
            }
            let drawn = wanted & !(indices.simd_eq(key).to_bitmask() as u16 & keyed);
            blend_group(
                blender,
                colors.to_bytes(),
                drawn,
                &mut band.row(row)[x..x + GROUP],
            );
        }
    }
}
