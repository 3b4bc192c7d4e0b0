//! Draws a list band by band, by the method that suits it.

use std::ops::Range;

use fearless_simd::Simd;

use super::canvas::{Band, Canvas};
use super::color_cache::ColorCache;
use super::copy::{copy_drawn, copy_rows};
use super::cover::{Deferred, cover};
use super::footprint::Footprint;
use super::job::{Job, Jobs};
use super::layout::{Layout, Method};
use super::lookup::Lookup;
use super::paint::paint;
use super::sampler::Samples;
use super::small_palette::{self, draw_direct};
use super::stack::stack;
use super::tiles::{Encoding, Tiles};
use crate::asset::{Holes, IndexSet, Rgba};
use crate::draw::DrawList;
use crate::render::Camera;

/// Working memory that is reused from one picture to the next.
#[derive(Clone, Default)]
pub(super) struct Scratch {
    layout: Layout,
    cache: ColorCache,
    tiles: Tiles,
    lookup: Lookup,
    samples: Samples,
    deferred: Vec<Deferred>,
}

impl Scratch {
    /// Draws the range `parts` of the list. `WIDE` is true for AVX-512, which permutes 64 bytes at
    /// once.
    #[inline(always)]
    pub(super) fn draw<S: Simd, const WIDE: bool>(
        &mut self,
        simd: S,
        background: Option<Rgba>,
        (list, parts): (&DrawList, Range<usize>),
        camera: Camera,
        canvas: &mut Canvas<'_>,
    ) {
        let Self {
            layout,
            cache,
            tiles,
            lookup,
            samples,
            deferred,
        } = self;
        let (width, order) = (canvas.size().x as usize, canvas.order());
        let background = background.map(|color| order.arrange(color));
        // Every method's memory is reserved now, so that the next picture need not allocate
        // whichever method it uses.
        cache.reserve(list);
        tiles.reserve(width);
        deferred.reserve(list.entries().len());
        let used = list
            .images()
            .iter()
            .fold(IndexSet::default(), |used, image| used.union(image.used()));
        let method = match layout.measure(simd, list, parts, camera, canvas) {
            Method::Copy | Method::Stack if small_palette::supports(used, width) => {
                Method::SmallPalette
            }
            // A lookup with AVX-512 permutes is faster than a copy from the cache, unless the
            // canvas's own pixels must be kept.
            Method::Copy if WIDE && background.and(used.first_missing()).is_some() => Method::Stack,
            Method::Copy
                if !cache.update(simd, list, layout, order.colors_of(&list.palettes()[0])) =>
            {
                Method::Stack
            }
            method => method,
        };
        // Stacking stops at the first part that it cannot handle, and every later part would have
        // to be painted.
        let method = match method {
            Method::Stack if layout.is_interrupted() => Method::Cover,
            method => method,
        };
        let encoding = lookup.load(list, used, order, background);
        for rows in layout.bands() {
            let jobs = Jobs {
                list,
                layout,
                top: rows.start,
            };
            let band = &mut canvas.band(rows);
            let is_empty = layout.back_to_front(jobs.top).next().is_none();
            match if is_empty { Method::Paint } else { method } {
                Method::Paint => {
                    band.fill(background);
                    paint_from(simd, jobs, 0, samples, band);
                }
                Method::Copy => copy(simd, jobs, cache, background, samples, band),
                Method::Stack => {
                    tiles.clear(width, encoding);
                    let rest = stack(simd, jobs, encoding, tiles);
                    lookup.color::<S, WIDE>(simd, encoding, list.palettes(), tiles, band);
                    if let Some(first) = rest {
                        paint_from(simd, jobs, first, samples, band);
                    }
                }
                Method::SmallPalette => {
                    band.fill(background);
                    let parts = &mut layout.back_to_front(jobs.top);
                    while let Some(other) = draw_direct::<S, WIDE>(simd, jobs, parts, band) {
                        paint(simd, &jobs.get(other), None, samples, band);
                    }
                }
                Method::Cover => {
                    tiles.clear(width, encoding);
                    tiles.open(width, band.height);
                    match encoding {
                        Encoding::Indices { .. } => {
                            cover::<S, 1>(simd, jobs, tiles, samples, deferred)
                        }
                        Encoding::Slots => cover::<S, 2>(simd, jobs, tiles, samples, deferred),
                        Encoding::WideSlots => cover::<S, 3>(simd, jobs, tiles, samples, deferred),
                    }
                    lookup.color::<S, WIDE>(simd, encoding, list.palettes(), tiles, band);
                    if !deferred.is_empty() {
                        tiles.find_deepest(simd);
                    }
                    while let Some(Deferred { part, depth }) = deferred.pop() {
                        paint(simd, &jobs.get(part), Some((tiles, depth)), samples, band);
                    }
                }
            }
        }
    }
}

/// Paints those of the band's parts whose position in the list is `first` or later.
#[inline(always)]
fn paint_from<S: Simd>(
    simd: S,
    jobs: Jobs<'_>,
    first: usize,
    samples: &mut Samples,
    band: &mut Band<'_>,
) {
    for part in jobs
        .layout
        .back_to_front(jobs.top)
        .filter(|&part| part >= first)
    {
        paint(simd, &jobs.get(part), None, samples, band);
    }
}

/// Copies the band's straight, solid parts from the cache, and paints the others in between.
#[inline(always)]
fn copy<S: Simd>(
    simd: S,
    jobs: Jobs<'_>,
    cache: &ColorCache,
    mut background: Option<Rgba>,
    samples: &mut Samples,
    band: &mut Band<'_>,
) {
    for part in jobs.layout.back_to_front(jobs.top) {
        let (job, unfilled) = (jobs.get(part), background.take());
        let footprint = Footprint::of(&job).filter(|_| job.is_solid());
        if !footprint
            .as_ref()
            .is_some_and(|footprint| hides(&job, footprint, band))
        {
            band.fill(unfilled);
        }
        match footprint.zip(cache.get(job.entry.image)) {
            None => paint(simd, &job, None, samples, band),
            Some((footprint, _)) if footprint.is_empty() => {}
            Some((footprint, colors)) if footprint.is_reversed => {
                copy_drawn::<S, true>(simd, &footprint, colors, band)
            }
            Some((footprint, colors)) if job.image.holes() == Holes::None => {
                copy_rows(&footprint, colors, band)
            }
            Some((footprint, colors)) => copy_drawn::<S, false>(simd, &footprint, colors, band),
        }
    }
}

/// Returns whether a solid part hides the whole band.
fn hides(job: &Job<'_>, footprint: &Footprint, band: &Band<'_>) -> bool {
    job.image.holes() == Holes::None
        && footprint.columns.len() == band.width
        && footprint.rows.len() == band.height
}
