//! The copy method, which copies a straight, solid part from the colour cache to the canvas.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, mask32x16, u8x64};

use super::bits::bits_of;
use super::canvas::Band;
use super::footprint::Footprint;
use super::job::kernel;
use super::tiles::GROUP;
use crate::asset::Rgba;

/// Copies whole rows. The part must have no holes and must not be reversed.
#[inline(always)]
pub(super) fn copy_rows(footprint: &Footprint, colors: &[Rgba], band: &mut Band<'_>) {
    let columns = &footprint.columns;
    for row in footprint.rows.clone() {
        let first = footprint.texel(columns.start, row) as usize;
        band.row(row)[columns.clone()].copy_from_slice(&colors[first..][..columns.len()]);
    }
}

/// Copies only the opaque colours. The band must be at least as wide as a group.
#[inline(never)]
pub(super) fn copy_drawn<S: Simd, const REVERSED: bool>(
    simd: S,
    footprint: &Footprint,
    colors: &[Rgba],
    band: &mut Band<'_>,
) {
    kernel!(simd, {
        let Footprint { columns, rows, .. } = footprint.clone();
        for start in columns.clone().step_by(GROUP) {
            // The last group starts early rather than overhang the canvas.
            let x = start.min(band.width - GROUP);
            let wanted =
                mask32x16::from_bitmask(simd, bits_of(start - x..GROUP.min(columns.end - x)));
            let alpha = wanted.to_vector() & i32::from_ne_bytes([0, 0, 0, 0x80]);
            let mut first = footprint.texel(if REVERSED { x + GROUP - 1 } else { x }, rows.start);
            for pixels in band.column::<GROUP>(x, rows.clone()) {
                let stored: i32x16<S> = u8x64::from_slice(
                    simd,
                    colors[first as usize..first as usize + GROUP].as_flattened(),
                )
                .bitcast();
                let colors = if REVERSED { stored.reverse() } else { stored };
                let behind: i32x16<S> = u8x64::from_slice(simd, pixels).bitcast();
                (colors & alpha)
                    .simd_eq(0)
                    .select(behind, colors)
                    .to_bytes()
                    .store_slice(pixels);
                first = first.wrapping_add(footprint.down);
            }
        }
    })
}
