//! Paints one part straight on the canvas.

use fearless_simd::prelude::*;

use super::bits::{ones, pieces};
use super::canvas::Band;
use super::ink::{Additive, Ink, Share, Solid, Translucent, ink_group};
use super::job::{Job, kernel};
use super::sampler::{Sampler, Samples};
use super::tables::load_colors;
use super::tiles::{DEPTHS, GROUP, Tiles};
use crate::asset::Blend;

/// The solid parts that are on the canvas already, and the depth of a part among them.
pub(super) type Among<'a> = Option<(&'a Tiles, u8)>;

#[inline(always)]
pub(super) fn paint<S: Simd>(
    simd: S,
    job: &Job<'_>,
    among: Among<'_>,
    samples: &mut Samples,
    band: &mut Band<'_>,
) {
    let share = Share::new(job.entry.opacity, job.is_opaque());
    match job.entry.blend {
        Blend::Additive => paint_in(simd, job, among, samples, band, Additive(share)),
        Blend::Normal if job.is_solid() => paint_in(simd, job, among, samples, band, Solid),
        Blend::Normal => paint_in(simd, job, among, samples, band, Translucent(share)),
    }
}

#[inline(never)]
fn paint_in<S: Simd>(
    simd: S,
    job: &Job<'_>,
    among: Among<'_>,
    samples: &mut Samples,
    band: &mut Band<'_>,
    ink: impl Ink,
) {
    kernel!(simd, {
        let sampler = Sampler::new(job);
        let palette = band.order.colors_of(job.palette);
        for (group, columns) in pieces::<GROUP>(job.columns.clone()) {
            let mut rows = job.row_bits() & sampler.reach(group, &columns);
            if let Some((tiles, depth)) = among {
                rows &= tiles.rows_deeper_than(simd, group, depth);
            }
            for row in ones(sampler.sample(simd, group, columns, rows, samples)) {
                let mut drawn = u64::from(samples.drawn[row]);
                if let Some((tiles, depth)) = among {
                    drawn &= tiles.all[group / 2]
                        .half(simd, DEPTHS, row, group)
                        .simd_gt(depth)
                        .to_bitmask();
                }
                let colors = load_colors(simd, palette, &samples.indices[row]);
                ink_group(
                    ink,
                    colors,
                    drawn as u16,
                    &mut band.row(row)[group * GROUP..],
                );
            }
        }
    })
}
