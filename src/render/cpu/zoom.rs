//! Draws a zoomed picture without zoom and then enlarges it, so that a part costs the same at any
//! zoom.

use std::cell::LazyCell;
use std::ops::Range;

use fearless_simd::Simd;
use glam::UVec2;

use super::Canvas;
use super::bits::BAND_ROWS;
use super::job::{is_solid, kernel};
use crate::asset::Rgba;
use crate::draw::{DrawList, Entry};
use crate::render::Camera;

/// The small picture is drawn in strips of about this many pixels, or of one band if that has more.
const STRIP_PIXELS: u32 = 1 << 20;

/// The limit on runs of solid parts that are enlarged separately. Each costs a pass over the whole
/// canvas, so they must be few.
const MAX_RUNS: u64 = 8;

/// The pixels that the small picture is drawn on.
#[derive(Clone, Copy, PartialEq)]
enum Backdrop {
    Color(Rgba),
    /// The canvas's own pixels. Each square that one small pixel becomes must be of one colour.
    Canvas,
    /// Transparent pixels. Every part must be solid, so the canvas keeps its own pixels wherever
    /// the small picture stays transparent.
    Transparent,
}

/// A callback that draws a range of the list's parts, on a background or else over the canvas.
type Draw<'a> = dyn FnMut(Option<Rgba>, Range<usize>, Camera, &mut Canvas<'_>) + 'a;

/// Draws as much of the list as possible small and enlarges it, and draws the rest at full size.
/// `small` is scratch memory.
pub(super) fn draw_zoomed<S: Simd>(
    simd: S,
    (background, list, camera): (Option<Rgba>, &DrawList, Camera),
    canvas: &mut Canvas<'_>,
    small: &mut Vec<Rgba>,
    draw: &mut Draw<'_>,
) {
    let (width, _, strip_rows) = small_picture(camera.zoom(), canvas);
    // This is sized even if this picture does not use it, so that the next need not allocate.
    small.resize(width as usize * strip_rows as usize, [0; 4]);
    let (entries, visible) = (list.entries(), canvas.visible(camera));
    let solid = |entry: &Entry| {
        let image = &list.images()[entry.image as usize];
        is_solid(entry, image, &list.palettes()[entry.palette as usize])
    };
    let area = |entries: &[Entry]| {
        let areas = entries
            .iter()
            .map(|it| it.bounds.intersection(visible).area());
        areas.fold(0, u64::saturating_add)
    };
    // A pass over the whole canvas costs more than drawing a few small parts directly.
    let (all, min_area) = (0..entries.len(), visible.area() / 4);
    let total_area = LazyCell::new(|| area(entries));
    let backdrop = match background {
        Some(color) => Some(Backdrop::Color(color)),
        None if *total_area < min_area => return draw(None, all, camera, canvas),
        None if entries.iter().all(solid) => Some(Backdrop::Transparent),
        None => has_uniform_squares(canvas, camera.zoom()).then_some(Backdrop::Canvas),
    };
    if let Some(backdrop) = backdrop {
        return draw_enlarged(simd, (backdrop, all, camera), canvas, small, draw);
    }
    // Blended parts need the full-size pixels behind them, but a long run of solid parts between
    // them can still be enlarged.
    let min_area = min_area.max(*total_area / MAX_RUNS);
    let mut pending = 0..0;
    for run in entries.chunk_by(|a, b| solid(a) == solid(b)) {
        let parts = pending.end..pending.end + run.len();
        if !solid(&run[0]) || area(run) < min_area {
            pending.end = parts.end;
            continue;
        }
        if !pending.is_empty() {
            draw(None, pending, camera, canvas);
        }
        pending = parts.end..parts.end;
        draw_enlarged(
            simd,
            (Backdrop::Transparent, parts, camera),
            canvas,
            small,
            draw,
        );
    }
    if !pending.is_empty() {
        draw(None, pending, camera, canvas);
    }
}

/// Returns the small picture's width, the range of its rows that the canvas shows, and the number
/// of rows in a strip.
fn small_picture(zoom: u32, canvas: &Canvas<'_>) -> (u32, Range<u32>, u32) {
    let (size, top) = (canvas.size(), canvas.top());
    let (width, rows) = (
        size.x.div_ceil(zoom),
        top / zoom..(top + size.y).div_ceil(zoom),
    );
    let strip_rows = (STRIP_PIXELS / width)
        .max(BAND_ROWS as u32)
        .min(rows.len() as u32);
    (width, rows, strip_rows)
}

fn draw_enlarged<S: Simd>(
    simd: S,
    (backdrop, parts, camera): (Backdrop, Range<usize>, Camera),
    canvas: &mut Canvas<'_>,
    small: &mut [Rgba],
    draw: &mut Draw<'_>,
) {
    let (zoom, size) = (camera.zoom(), canvas.size());
    let (width, rows, strip_rows) = small_picture(zoom, canvas);
    let background = match backdrop {
        Backdrop::Color(color) => Some(color),
        Backdrop::Canvas => None,
        Backdrop::Transparent => Some([0; 4]),
    };
    for first in rows.clone().step_by(strip_rows as usize) {
        let strip = UVec2::new(width, strip_rows.min(rows.end - first));
        let pixels = &mut small[..strip.x as usize * strip.y as usize];
        if backdrop == Backdrop::Canvas {
            for (y, row) in (first..).zip(pixels.chunks_exact_mut(width as usize)) {
                let large = canvas
                    .row(rows_of(y, zoom, canvas).start)
                    .iter()
                    .step_by(zoom as usize);
                row.iter_mut()
                    .zip(large)
                    .for_each(|(pixel, own)| *pixel = *own);
            }
        }
        draw(
            background,
            parts.clone(),
            camera.zoomed(1),
            &mut canvas.with_pixels(pixels, strip, first),
        );
        for (y, row) in (first..).zip(pixels.chunks_exact(width as usize)) {
            let rows = rows_of(y, zoom, canvas);
            if backdrop == Backdrop::Transparent && !row.iter().all(|pixel| pixel[3] != 0) {
                enlarge_drawn(simd, row, zoom as usize, rows, canvas);
            } else {
                enlarge(simd, row, zoom as usize, canvas.row(rows.start));
                canvas.repeat_row(rows, 0..size.x as usize);
            }
        }
    }
}

/// Returns the rows of the canvas that show row `y` of the small picture.
fn rows_of(y: u32, zoom: u32, canvas: &Canvas<'_>) -> Range<u32> {
    let on_canvas = |y: u32| {
        y.saturating_mul(zoom)
            .saturating_sub(canvas.top())
            .min(canvas.size().y)
    };
    on_canvas(y)..on_canvas(y + 1)
}

/// Returns whether each square of the canvas that one world pixel covers is of one colour.
fn has_uniform_squares(canvas: &Canvas<'_>, zoom: u32) -> bool {
    (0..canvas.size().y).all(
        |y| match y > 0 && !(canvas.top() + y).is_multiple_of(zoom) {
            true => canvas.pixels(y) == canvas.pixels(y - 1),
            false => (canvas.pixels(y).chunks(zoom as usize))
                .all(|square| square.iter().all(|it| *it == square[0])),
        },
    )
}

/// Repeats each pixel of `small` `zoom` times along `row`, until `row` is full.
#[inline(never)]
fn enlarge<S: Simd>(simd: S, small: &[Rgba], zoom: usize, row: &mut [Rgba]) {
    kernel!(simd, {
        let done = match zoom {
            2 => repeat::<2>(small, row),
            3 => repeat_overlapping::<4>(small, zoom, row),
            4 => repeat::<4>(small, row),
            5..=8 => repeat_overlapping::<8>(small, zoom, row),
            _ => 0,
        };
        for (square, &pixel) in row[done * zoom..].chunks_mut(zoom).zip(&small[done..]) {
            square.fill(pixel);
        }
    })
}

/// Repeats each pixel `ZOOM` times, and returns how many pixels of `small` it has used.
#[inline(always)]
fn repeat<const ZOOM: usize>(small: &[Rgba], row: &mut [Rgba]) -> usize {
    let squares = row.as_chunks_mut::<ZOOM>().0;
    for (square, &pixel) in squares.iter_mut().zip(small) {
        *square = [pixel; ZOOM];
    }
    squares.len()
}

/// Works like [`repeat`], but stores `WIDTH` pixels at a time. Each store may overlap the next
/// square, which the next store overwrites.
#[inline(always)]
fn repeat_overlapping<const WIDTH: usize>(small: &[Rgba], zoom: usize, row: &mut [Rgba]) -> usize {
    let count = row.len().saturating_sub(WIDTH) / zoom;
    for (number, &pixel) in small[..count].iter().enumerate() {
        row[number * zoom..][..WIDTH].copy_from_slice(&[pixel; WIDTH]);
    }
    count
}

/// Enlarges the runs of `small` that are not transparent.
fn enlarge_drawn<S: Simd>(
    simd: S,
    small: &[Rgba],
    zoom: usize,
    rows: Range<u32>,
    canvas: &mut Canvas<'_>,
) {
    let (mut x, width) = (0_usize, canvas.size().x as usize);
    for run in small.chunk_by(|a, b| a[3] == b[3]) {
        let columns = x..width.min(x.saturating_add(run.len().saturating_mul(zoom)));
        x = columns.end;
        if run[0][3] != 0 {
            enlarge(
                simd,
                run,
                zoom,
                &mut canvas.row(rows.start)[columns.clone()],
            );
            canvas.repeat_row(rows.clone(), columns);
        }
    }
}
