//! Puts straight, solid parts of 16 colours on the canvas. Such a palette is one vector of AVX-512.
//!
//! It is written in portable operations, so a processor without them can test it.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{mask32x16, u8x32, u8x64, u32x16};

use super::bits::bits_of;
use super::canvas::Band;
use super::footprint::Footprint;
use super::job::{Job, Jobs, kernel};
use super::tiles::{CELL, GROUP};
use crate::asset::{Holes, IndexSet};

const COLORS: usize = 16;

/// Whether it can take a list that draws the indices `used`, on a canvas of this width.
pub(super) fn suits(used: IndexSet, width: usize) -> bool {
    used.end() <= COLORS && width >= CELL
}

/// Stops at the first part of another kind, and returns it.
#[inline(never)]
pub(super) fn permute<S: Simd>(simd: S, jobs: Jobs<'_>, band: &mut Band<'_>) -> Option<usize> {
    kernel!(simd, {
        for part in jobs.layout.back_to_front(jobs.top) {
            let job = jobs.get(part);
            match Footprint::of(&job).filter(|_| job.is_solid()) {
                None => return Some(part),
                Some(footprint) if footprint.is_empty() => {}
                Some(footprint) => put(simd, &job, &footprint, band),
            }
        }
        None
    })
}

#[inline(always)]
fn put<S: Simd>(simd: S, job: &Job<'_>, footprint: &Footprint, band: &mut Band<'_>) {
    let palette = &band.order.colors_of(job.palette)[..COLORS];
    let palette = u8x64::from_slice(simd, palette.as_flattened());
    let channels = u8x64::load_array(simd, from_fn(|byte| byte as u8 % 4));
    // Each byte of a group gets the index of its pixel, so that a pixel's four are equal.
    let lanes = u8x64::load_array(simd, from_fn(|byte| byte as u8 / 4));
    let last = if footprint.is_reversed { CELL - 1 } else { 0 };
    let spreads = [lanes ^ last as u8, (lanes + GROUP as u8) ^ last as u8];
    let hole = u32::from_ne_bytes(match job.image.holes() {
        Holes::Key(key) => [key; 4],
        // No pixel's bytes differ, so none matches.
        Holes::None | Holes::Mask => [0, 1, 2, 3],
    });
    let (Footprint { columns, rows, .. }, texels) = (footprint.clone(), job.image.padded());
    for start in columns.clone().step_by(CELL) {
        // The last cell starts early rather than overhang the canvas.
        let x = start.min(band.width - CELL);
        let wanted = bits_of(start - x..CELL.min(columns.end - x));
        let wanted = [
            mask32x16::from_bitmask(simd, wanted),
            mask32x16::from_bitmask(simd, wanted >> GROUP),
        ];
        let mut first = footprint.texel(x + last, rows.start);
        for pixels in band.column::<CELL>(x, rows.clone()) {
            let cell = u8x32::from_slice(simd, &texels[first as usize..first as usize + CELL]);
            for (group, pixels) in pixels.as_chunks_mut().0.iter_mut().enumerate() {
                let indices: u32x16<S> = cell.combine(cell).swizzle_dyn(spreads[group]).bitcast();
                let colors = palette.swizzle_dyn((indices << 2).to_bytes() | channels);
                let behind: u32x16<S> = u8x64::load_array_ref(simd, pixels).bitcast();
                (wanted[group] & !indices.simd_eq(hole))
                    .select(colors.bitcast(), behind)
                    .to_bytes()
                    .store_array(pixels);
            }
            first = first.wrapping_add(footprint.down);
        }
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use glam::IVec2;

    use super::super::layout::Layout;
    use super::*;
    use crate::{Camera, Canvas, CpuRenderer, DrawList, Image, Palette, Part, PixelOrder};

    #[test]
    fn it_draws_as_the_reference_does_on_any_processor() {
        let palette = Palette::new((0..16).map(|n| [n, n * 16, !n, u8::MAX]));
        let images = [None, Some(0), Some(9), Some(200)].map(|key| {
            let index = |n: u32| match (n * n / 7 % 17) as u8 {
                16 => key.unwrap_or(0),
                index => index,
            };
            Image::new(45, 3, &Vec::from_iter((0..45 * 3).map(index)), key).unwrap()
        });
        for (image, left) in images.iter().cycle().zip(-44..70) {
            let mut list = DrawList::new();
            let part = Part::new(image, &palette).flipped(left % 3 == 0, left % 5 == 0);
            list.push(part.translated(IVec2::new(left, 1)));
            let (mut ours, mut expected) = ([77; 70 * 5 * 4], [77; 70 * 5 * 4]);
            let canvas = |bytes| Canvas::new(bytes, 70, 5, PixelOrder::Bgra).unwrap();
            CpuRenderer::reference().draw(&list, Camera::default(), &mut canvas(&mut expected));
            let (mut canvas, mut layout) = (canvas(&mut ours), Layout::default());
            let rest = dispatch!(Level::new(), simd => {
                layout.measure(simd, &list, Camera::default(), &canvas);
                permute(simd, Jobs { list: &list, layout: &layout, top: 0 }, &mut canvas.band(0..5))
            });
            assert!(rest.is_none() && ours == expected, "at {left}");
        }
    }
}
