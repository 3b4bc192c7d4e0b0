//! Draws a list band by band, by the method that suits it.

use std::ops::Range;

use fearless_simd::Simd;

use super::canvas::{Band, Canvas};
use super::copying::{copy_drawn, copy_rows};
use super::covering::{Deferred, cover};
use super::footprint::Footprint;
use super::job::{Job, Jobs};
use super::layout::{Layout, Method};
use super::lookup::Lookup;
use super::painting::paint;
use super::permuting::{self, permute};
use super::sampler::Samples;
use super::shelf::Shelf;
use super::stacking::stack;
use super::tiles::{Coding, Tiles};
use crate::asset::{Holes, IndexSet, Rgba};
use crate::draw::DrawList;
use crate::render::Camera;

/// Memory that is kept from one picture to the next.
#[derive(Clone, Default)]
pub(super) struct Scratch {
    layout: Layout,
    shelf: Shelf,
    tiles: Tiles,
    lookup: Lookup,
    samples: Samples,
    deferred: Vec<Deferred>,
}

impl Scratch {
    /// `WIDE` is for AVX-512, which permutes 64 bytes at once.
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
            shelf,
            tiles,
            lookup,
            samples,
            deferred,
        } = self;
        let (width, order) = (canvas.size().x as usize, canvas.order());
        let background = background.map(|color| order.arrange(color));
        // Whichever way this picture goes, the next must find its memory ready.
        shelf.reserve(list);
        tiles.reserve(width);
        deferred.reserve(list.entries().len());
        let used = list
            .images()
            .iter()
            .fold(IndexSet::default(), |used, image| used.union(image.used()));
        let method = match layout.measure(simd, list, parts, camera, canvas) {
            Method::Copy | Method::Stack if permuting::suits(used, width) => Method::Permute,
            // Permutes look up faster than the shelf copies, unless the canvas's own pixels must stay.
            Method::Copy if WIDE && background.and(used.first_missing()).is_some() => Method::Stack,
            Method::Copy
                if !shelf.stock(simd, list, layout, order.colors_of(&list.palettes()[0])) =>
            {
                Method::Stack
            }
            method => method,
        };
        // Stacking stops at the first part of another kind, and all above that would be painted.
        let method = match method {
            Method::Stack if layout.is_interrupted() => Method::Cover,
            method => method,
        };
        let coding = lookup.load(list, used, order, background);
        for rows in layout.bands() {
            let jobs = Jobs {
                list,
                layout,
                top: rows.start,
            };
            let band = &mut canvas.band(rows);
            let is_bare = layout.back_to_front(jobs.top).next().is_none();
            match if is_bare { Method::Paint } else { method } {
                Method::Paint => {
                    band.fill(background);
                    paint_from(simd, jobs, 0, samples, band);
                }
                Method::Copy => copy(simd, jobs, shelf, background, samples, band),
                Method::Stack => {
                    tiles.clear(width, coding);
                    let rest = stack(simd, jobs, coding, tiles);
                    lookup.color::<S, WIDE>(simd, coding, list.palettes(), tiles, band);
                    if let Some(first) = rest {
                        paint_from(simd, jobs, first, samples, band);
                    }
                }
                Method::Permute => {
                    band.fill(background);
                    let parts = &mut layout.back_to_front(jobs.top);
                    while let Some(other) = permute::<S, WIDE>(simd, jobs, parts, band) {
                        paint(simd, &jobs.get(other), None, samples, band);
                    }
                }
                Method::Cover => {
                    tiles.clear(width, coding);
                    tiles.open(width, band.height);
                    match coding {
                        Coding::Indices { .. } => {
                            cover::<S, 1>(simd, jobs, tiles, samples, deferred)
                        }
                        Coding::Slots => cover::<S, 2>(simd, jobs, tiles, samples, deferred),
                        Coding::WideSlots => cover::<S, 3>(simd, jobs, tiles, samples, deferred),
                    }
                    lookup.color::<S, WIDE>(simd, coding, list.palettes(), tiles, band);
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

/// Paints the band's parts from the `first` of the list on.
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

/// Copies the band's straight, solid parts from the shelf, and paints the others in between.
#[inline(always)]
fn copy<S: Simd>(
    simd: S,
    jobs: Jobs<'_>,
    shelf: &Shelf,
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
        match footprint.zip(shelf.get(job.entry.image)) {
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

fn hides(job: &Job<'_>, footprint: &Footprint, band: &Band<'_>) -> bool {
    job.image.holes() == Holes::None
        && footprint.columns.len() == band.width
        && footprint.rows.len() == band.height
}
