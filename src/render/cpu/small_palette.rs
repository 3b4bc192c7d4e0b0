//! The small-palette method, which draws straight, solid parts of 16 colours directly onto the
//! canvas.
//!
//! With AVX-512, such a palette fits in one vector. On other processors, each of its channels is
//! the table of one byte shuffle.
//!
//! Both versions use only portable operations, so any processor can test them.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{i32x8, mask32x16, u8x16, u8x32, u8x64, u16x8, u32x16};

use super::bits::bits_of;
use super::canvas::Band;
use super::cells::first_lanes;
use super::footprint::Footprint;
use super::job::{Job, Jobs, kernel};
use super::tiles::{CELL, GROUP};
use crate::asset::{Holes, IndexSet};

const COLORS: usize = 16;

/// Returns whether this method can draw a list that uses the indices `used`, on a canvas of this
/// width.
pub(super) fn supports(used: IndexSet, width: usize) -> bool {
    used.end() <= COLORS && width >= CELL
}

/// Draws from `parts` until it meets one that is not straight and solid, and returns that part's
/// position in the list. `WIDE` is true for AVX-512.
#[inline(never)]
pub(super) fn draw_direct<S: Simd, const WIDE: bool>(
    simd: S,
    jobs: Jobs<'_>,
    parts: &mut impl Iterator<Item = usize>,
    band: &mut Band<'_>,
) -> Option<usize> {
    kernel!(simd, {
        for part in parts {
            let job = jobs.get(part);
            match Footprint::of(&job).filter(|_| job.is_solid()) {
                None => return Some(part),
                Some(footprint) if footprint.is_empty() => {}
                Some(footprint) if WIDE => put_wide(simd, &job, &footprint, band),
                Some(footprint) if footprint.is_reversed => {
                    put::<S, true>(simd, &job, &footprint, band)
                }
                Some(footprint) => put::<S, false>(simd, &job, &footprint, band),
            }
        }
        None
    })
}

#[inline(always)]
fn put<S: Simd, const REVERSED: bool>(
    simd: S,
    job: &Job<'_>,
    footprint: &Footprint,
    band: &mut Band<'_>,
) {
    let palette = band.order.colors_of(job.palette)[..COLORS].as_flattened();
    let (front, back) = u8x64::from_slice(simd, palette).split();
    let (even, odd) = front.deinterleave(back);
    let ((red, blue), (green, _)) = (
        even.split().0.deinterleave(even.split().1),
        odd.split().0.deinterleave(odd.split().1),
    );
    let channels = [red.combine(red), green.combine(green), blue.combine(blue)];
    let (key, keyed) = match job.image.holes() {
        Holes::Key(key) => (key, CELL),
        Holes::None | Holes::Mask => (0, 0),
    };
    let (key, has_key) = (u8x32::splat(simd, key), first_lanes(simd, keyed));
    let (Footprint { columns, rows, .. }, texels) = (footprint.clone(), job.image.padded());
    for start in columns.clone().step_by(CELL) {
        // The last cell starts early rather than overhang the canvas.
        let x = start.min(band.width - CELL);
        let wanted = !first_lanes(simd, start - x) & first_lanes(simd, columns.end - x);
        let wanted = alternate(wanted.to_vector().bitcast());
        let mut first = footprint.texel(if REVERSED { x + CELL - 1 } else { x }, rows.start);
        for pixels in band.column::<CELL>(x, rows.clone()) {
            let stored = u8x32::from_slice(simd, &texels[first as usize..first as usize + CELL]);
            let indices = alternate(if REVERSED { stored.reverse() } else { stored });
            // The alpha is 255 where the part draws, so it also selects those pixels.
            let alpha = wanted
                & (!(indices.simd_eq(key) & has_key))
                    .to_vector()
                    .bitcast::<u8x32<S>>();
            let fronts = zip_halves::<S, u8x16<S>>(
                channels[0].swizzle_dyn_within_blocks(indices),
                channels[1].swizzle_dyn_within_blocks(indices),
            );
            let backs =
                zip_halves::<S, u8x16<S>>(channels[2].swizzle_dyn_within_blocks(indices), alpha);
            let (a, b) = zip_halves::<S, u16x8<S>>(fronts.0, backs.0);
            let (c, d) = zip_halves::<S, u16x8<S>>(fronts.1, backs.1);
            for (pixels, colors) in pixels.as_chunks_mut().0.iter_mut().zip([a, b, c, d]) {
                let (colors, behind): (i32x8<S>, i32x8<S>) = (
                    colors.bitcast(),
                    u8x32::load_array_ref(simd, pixels).bitcast(),
                );
                let kept = (colors & i32::from_ne_bytes([0, 0, 0, 0x80])).simd_eq(0);
                kept.select(behind, colors).to_bytes().store_array(pixels);
            }
            first = first.wrapping_add(footprint.down);
        }
    }
}

/// Distributes runs of four bytes alternately to the two halves. Two rounds of [`zip_halves`] put
/// them back in order.
#[inline(always)]
fn alternate<S: Simd>(bytes: u8x32<S>) -> u8x32<S> {
    let (front, back) = bytes.bitcast::<i32x8<S>>().split();
    let (even, odd) = front.deinterleave(back);
    even.combine(odd).bitcast()
}

/// Interleaves lanes of type `Half` within each half of the vectors. AVX2 does that in one
/// instruction, but needs two to interleave whole vectors.
#[inline(always)]
fn zip_halves<S: Simd, Half>(a: u8x32<S>, b: u8x32<S>) -> (u8x32<S>, u8x32<S>)
where
    Half: SimdBase<S, ByteVector = u8x16<S>>,
{
    let (a, b) = (a.split(), b.split());
    let front = Half::from_bytes(a.0).interleave(Half::from_bytes(b.0));
    let back = Half::from_bytes(a.1).interleave(Half::from_bytes(b.1));
    (
        front.0.to_bytes().combine(back.0.to_bytes()),
        front.1.to_bytes().combine(back.1.to_bytes()),
    )
}

#[inline(always)]
fn put_wide<S: Simd>(simd: S, job: &Job<'_>, footprint: &Footprint, band: &mut Band<'_>) {
    let palette = &band.order.colors_of(job.palette)[..COLORS];
    let palette = u8x64::from_slice(simd, palette.as_flattened());
    let channels = u8x64::load_array(simd, from_fn(|byte| byte as u8 % 4));
    // Each byte of a group gets the index of its pixel, so that a pixel's four are equal.
    let lanes = u8x64::load_array(simd, from_fn(|byte| byte as u8 / 4));
    let last = if footprint.is_reversed { CELL - 1 } else { 0 };
    let spreads = [lanes ^ last as u8, (lanes + GROUP as u8) ^ last as u8];
    let hole = u32::from_ne_bytes(match job.image.holes() {
        Holes::Key(key) => [key; 4],
        // A pixel's four bytes are equal, so this value never matches.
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
    fn the_wide_way_draws_as_the_reference_does_on_any_processor() {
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
                layout.measure(simd, &list, 0..list.entries().len(), Camera::default(), &canvas);
                let jobs = Jobs { list: &list, layout: &layout, top: 0 };
                draw_direct::<_, true>(simd, jobs, &mut layout.back_to_front(0), &mut canvas.band(0..5))
            });
            assert!(rest.is_none() && ours == expected, "at {left}");
        }
    }
}
