//! The fast renderer. It works on one band of rows at a time, which stays in cache.
//!
//! Where few parts overlap, they are painted in order. A crowd is drawn in three passes:
//!
//! 1. Solid parts go front to back, each coding only the pixels that are still open. A hidden part
//!    costs a few bit tests.
//! 2. Each pixel is looked up and stored once, however many parts overlap it.
//! 3. Translucent parts go back to front. Before each, the solid parts behind it are uncovered
//!    again, so it reaches just the pixels that nothing in front of it hides.

use fearless_simd::Simd;

use super::brush::{Brush, Loader, Shuffler};
use super::codes::{Codes, MOST_PALETTES};
use super::ink::{Solid, Translucent};
use super::job::Job;
use super::layout::Layout;
use super::openings::{Mark, Openings};
use super::{Canvas, backdrop, covering, mapped, straight};
use crate::asset::{Holes, Rgba};
use crate::draw::{DrawList, Entry};
use crate::render::Camera;

/// The depth of parts from which a list is drawn as a crowd.
const CROWDED: u64 = 3;

/// Memory that is kept from one picture to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Scratch {
    layout: Layout,
    openings: Openings,
    codes: Codes,
    /// The translucent parts of the band, front first.
    deferred: Vec<(usize, Mark)>,
}

impl Scratch {
    #[inline(always)]
    pub(super) fn draw<S: Simd>(
        &mut self,
        simd: S,
        background: Option<Rgba>,
        list: &DrawList,
        camera: Camera,
        canvas: &mut Canvas<'_>,
    ) {
        self.layout.measure(list, camera, canvas);
        // Whichever way this picture goes, the next must find its memory ready.
        self.openings.reserve(canvas.size().x as usize);
        self.codes.reserve(canvas.size());
        self.deferred.reserve(list.entries().len());
        if self.layout.depth() < CROWDED {
            self.draw_in_order(simd, background, list, canvas);
        } else {
            self.draw_crowd(simd, background, list, canvas);
        }
    }

    #[inline(always)]
    fn draw_in_order<S: Simd>(
        &self,
        simd: S,
        background: Option<Rgba>,
        list: &DrawList,
        canvas: &mut Canvas<'_>,
    ) {
        let layout = &self.layout;
        for rows in layout.bands() {
            let top = rows.start;
            let job = |part| layout.job(list, part, top, layout.rows_of(part, top));
            let mut jobs = layout.back_to_front(top).map(job).peekable();
            if let Some(job) = jobs.next_if(|job| backdrop::fits(job, rows.len())) {
                backdrop::look_up(&job, canvas);
            } else if let Some(background) = background {
                backdrop::fill(background, rows, canvas);
            }
            for job in jobs {
                paint(simd, &job, None, canvas);
            }
        }
    }

    #[inline(always)]
    fn draw_crowd<S: Simd>(
        &mut self,
        simd: S,
        background: Option<Rgba>,
        list: &DrawList,
        canvas: &mut Canvas<'_>,
    ) {
        let Self {
            layout,
            openings,
            codes,
            deferred,
        } = self;
        let background = background.map(|color| canvas.order().arrange(color));
        codes.load_colors(list.palettes(), canvas.order());
        for rows in layout.bands() {
            let top = rows.start;
            let open_rows = |part, openings: &Openings| {
                layout.rows_of(part, top) & openings.rows_open_in(&layout.columns_of(part))
            };
            openings.open_all(canvas.size().x as usize);
            for part in layout.front_to_back(top) {
                let rows = open_rows(part, openings);
                if rows == 0 {
                    continue;
                }
                let job = layout.job(list, part, top, rows);
                let palette = job.entry.palette as usize;
                if !job.is_solid() || palette >= MOST_PALETTES {
                    deferred.push((part, openings.mark()));
                } else if job.is_straight() {
                    covering::draw(simd, &job, openings, codes.brush(palette));
                } else {
                    mapped::draw(simd, &job, Some(openings), codes.brush(palette));
                }
            }
            for (row, y) in rows.enumerate() {
                codes.look_up(row, openings.row(row), background, canvas.row(y as u32));
            }
            while let Some((part, mark)) = deferred.pop() {
                openings.reopen_to(mark);
                let job = layout.job(list, part, top, open_rows(part, openings));
                paint(simd, &job, Some(openings), canvas);
            }
        }
    }
}

/// Paints a part straight on the canvas. Without `openings`, nothing in front has been drawn yet.
#[inline(always)]
fn paint<S: Simd>(
    simd: S,
    job: &Job<'_>,
    openings: Option<&mut Openings>,
    canvas: &mut Canvas<'_>,
) {
    let (order, band) = (canvas.order(), canvas.band(job.top));
    let colors = order.colors_of(job.palette);
    if !job.is_solid() {
        let Entry { opacity, blend, .. } = *job.entry;
        let ink = Translucent { opacity, blend };
        paint_with(simd, job, openings, Loader { band, colors, ink });
    } else if job.image.used().fits_a_nibble() {
        paint_with(
            simd,
            job,
            openings,
            Shuffler::new(simd, band, order.planes_of(job.palette)),
        );
    } else {
        paint_with(
            simd,
            job,
            openings,
            Loader {
                band,
                colors,
                ink: Solid,
            },
        );
    }
}

#[inline(always)]
fn paint_with<S: Simd>(
    simd: S,
    job: &Job<'_>,
    openings: Option<&mut Openings>,
    brush: impl Brush<S>,
) {
    if job.is_straight() && job.image.holes() != Holes::Mask {
        straight::draw(simd, job, openings.as_deref(), brush);
    } else {
        mapped::draw(simd, job, openings, brush);
    }
}
