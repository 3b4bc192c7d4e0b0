//! From a city file to an asset of one frame, whose parts tile the picture.

use std::num::NonZeroU8;

use glam::{IVec2, UVec2};

use super::canvas::{Canvas, Cutout, Layer};
use super::map::{Map, Spot};
use super::stamp::{Stamp, Stamps};
use super::{file, overlay, square, turn};
use crate::asset::{
    Animation, Asset, AssetBuilder, Content, FramePart, PaletteSlot, Placement, Step,
};
use crate::error::{Result, Warning};
use crate::formats::sc2k::RATE;
use crate::formats::sc2k::art::Art;
use crate::formats::sc2k::options::ROTATE;
use crate::formats::sc2k::palette::CYCLE_TICKS;
use crate::formats::sc2k::shape::{Size, SpriteId, Tile};
use crate::geometry::Rect;
use crate::options::Options;
use crate::source::Source;
use crate::text::{counted, some_of};
use crate::time::gcd;

/// The side of a part. It is painted within the processor's cache, and a view meets only a few.
const PAGE: u32 = 256;
/// The side of the least piece that changes with the tick.
const BLOCK: u32 = 32;

pub(super) fn hydrate(city: &Source, size: Size, art: &Art, options: &Options) -> Result<Asset> {
    let mut builder = options.builder(RATE);
    let mut map = file::read(city, &mut builder).map_err(|error| error.in_file(city.name()))?;
    for _ in 0..options.value::<u8>(ROTATE).unwrap_or(0) {
        map = turn::turned(&map);
    }
    let stamps = plan(&map, art, size);
    warn_of_missing(&stamps, &mut builder);
    let (picture, period) = (stamps.picture(), period_of(stamps.all.iter()));
    let areas = stamps
        .all
        .iter()
        .map(|stamp| stamp.rect.intersection(picture).area());
    let checked = options
        .limits
        .check_drawn(areas.sum::<u64>() * u64::from(period));
    checked.map_err(|error| error.remedy("the art's sprites are far too large for a city"))?;

    let mut painter = Painter::new(builder, &stamps, art, options)?;
    for (page, stamps) in by_page(&stamps) {
        painter.add_page(page, &stamps)?;
    }
    let Painter {
        mut builder, parts, ..
    } = painter;
    builder.set_natural_size(picture.size().x, picture.size().y);
    let frame = builder.add_frame(parts, Vec::new());
    let step = Step::new(Some(frame), common_period(CYCLE_TICKS, period).into());
    builder.add_animation(Animation::new(vec![step]).with_name("city"));
    builder.set_content(Content::City);
    builder.finish()
}

fn plan(map: &Map, art: &Art, size: Size) -> Stamps {
    let mut stamps = Stamps::new(art, size);
    for spot in Spot::in_paint_order() {
        square::stamp(&mut stamps, map, spot);
        overlay::stamp(&mut stamps, map, spot);
    }
    stamps
}

fn warn_of_missing(stamps: &Stamps, builder: &mut AssetBuilder) {
    // Not even the retail art has heavy traffic in the small size.
    let unexpected = (stamps.missing.iter()).filter(|id| !matches!(id.0, 427..=449));
    let ids: Vec<_> = unexpected.map(SpriteId::to_string).collect();
    if !ids.is_empty() {
        builder.warn(Warning::skipped(format_args!(
            "the art lacks {} of this city: {}",
            counted(ids.len(), "sprite"),
            some_of(ids.iter().map(String::as_str))
        )));
    }
}

fn common_period(one: u8, other: u8) -> u8 {
    one / gcd(one.into(), other.into()) as u8 * other
}

/// After how many ticks all of these look the same again.
fn period_of<'a>(stamps: impl Iterator<Item = &'a Stamp>) -> u8 {
    let changing = stamps
        .map(|stamp| stamp.look.turn.period)
        .filter(|&period| period > 1);
    changing.fold(1, common_period)
}

/// `whole` in squares of this side, row by row.
fn cut_up(whole: Rect, side: u32) -> impl Iterator<Item = impl Iterator<Item = Rect>> {
    let starts = move |from: i32, to: i32| (from..to).step_by(side as usize);
    starts(whole.min().y, whole.max().y).map(move |y| {
        starts(whole.min().x, whole.max().x)
            .map(move |x| Rect::new(x, y, side, side).intersection(whole))
    })
}

/// Each page with the stamps that reach into it, in paint order.
fn by_page(stamps: &Stamps) -> Vec<(Rect, Vec<&Stamp>)> {
    let picture = stamps.picture();
    let mut pages: Vec<_> = cut_up(picture, PAGE)
        .flatten()
        .map(|page| (page, Vec::new()))
        .collect();
    let columns = picture.size().x.div_ceil(PAGE);
    for stamp in &stamps.all {
        let seen = stamp.rect.intersection(picture);
        if !seen.is_empty() {
            let page_of = |pixel: IVec2| -> UVec2 { pixel.as_uvec2() / PAGE };
            let (first, last) = (page_of(seen.min()), page_of(seen.max() - 1));
            for row in first.y..=last.y {
                for column in first.x..=last.x {
                    pages[(row * columns + column) as usize].1.push(stamp);
                }
            }
        }
    }
    pages.retain(|(_, stamps)| !stamps.is_empty());
    pages
}

struct Painter {
    builder: AssetBuilder,
    /// By tile. `None` for one that is not used, or cannot be decoded.
    cutouts: Vec<Option<Cutout>>,
    palettes: Vec<(Layer, PaletteSlot)>,
    parts: Vec<FramePart>,
}

impl Painter {
    fn new(
        mut builder: AssetBuilder,
        stamps: &Stamps,
        art: &Art,
        options: &Options,
    ) -> Result<Self> {
        let mut used: Vec<_> = Tile::all().map(|_| None).collect();
        for Stamp { look, .. } in &stamps.all {
            used[usize::from(look.tile.0)]
                .get_or_insert_with(|| &art.sprites[&stamps.size.sprite(look.tile)]);
        }
        let origins = || {
            used.iter()
                .flatten()
                .map(|sprite| sprite.origin.has_extra_colors())
        };
        let has_extras = origins().any(|has_extras| has_extras);
        let mut layers = vec![(Layer::Main, has_extras)];
        layers.extend(
            origins()
                .any(|own| own != has_extras)
                .then_some((Layer::Plain, false)),
        );
        builder.reserve_palettes(u64::from(CYCLE_TICKS) * layers.len() as u64)?;
        let colors = art.colors(options)?;
        let add = |(layer, has_extras)| (layer, builder.add_palette([colors.cycle(has_extras)]));
        let palettes = layers.into_iter().map(add).collect();

        for sprite in used.iter().flatten() {
            sprite.reserve(&mut builder, Cutout::BYTES_EACH)?;
        }
        let cutouts = used.iter().map(|sprite| {
            let sprite = (*sprite)?;
            let pixels = sprite.decode(&mut builder, options);
            let pixels = pixels
                .map_err(|error| builder.warn(Warning::skipped(error)))
                .ok()?;
            let is_odd_one = sprite.origin.has_extra_colors() != has_extras;
            let extras = if is_odd_one {
                Layer::Plain
            } else {
                Layer::Main
            };
            Some(Cutout::new(&pixels, sprite.shape.width, extras))
        });
        Ok(Self {
            cutouts: cutouts.collect(),
            builder,
            palettes,
            parts: Vec::new(),
        })
    }

    /// Adds what stands still as one part, with holes for the runs of blocks that change.
    fn add_page(&mut self, page: Rect, stamps: &[&Stamp]) -> Result<()> {
        let mut still = self.paint(page, stamps, 0);
        for (run, period) in changing_runs(page, stamps) {
            still.erase(run);
            let turns: Vec<_> = (0..period)
                .map(|tick| self.paint(run, stamps, tick))
                .collect();
            self.add_part(run, &turns)?;
        }
        self.add_part(page, &[still])
    }

    fn paint(&self, rect: Rect, stamps: &[&Stamp], tick: u8) -> Canvas {
        let mut canvas = Canvas::new(rect);
        for stamp in stamps {
            let turn = stamp.look.turn;
            if let Some(cutout) = &self.cutouts[usize::from(stamp.look.tile.0)]
                && tick % turn.period == turn.remainder
            {
                canvas.paint(stamp, cutout);
            }
        }
        canvas
    }

    fn add_part(&mut self, rect: Rect, turns: &[Canvas]) -> Result<()> {
        let [width, height] = rect.size().to_array();
        let placement = Placement::new(Rect::new(0, 0, width, height)).translated(rect.min());
        for &(layer, palette) in &self.palettes {
            if !turns.iter().any(|canvas| canvas.has(layer)) {
                continue;
            }
            (self.builder).reserve_images(
                "the city's picture",
                turns.len() as u64,
                width,
                height,
            )?;
            let add = |canvas: &Canvas| Ok(self.builder.add_image(canvas.image(layer)?));
            let images = turns.iter().map(add).collect::<Result<Vec<_>>>()?;
            self.parts.push(FramePart {
                image_count: NonZeroU8::new(images.len() as u8).unwrap_or(NonZeroU8::MIN),
                ..FramePart::solid(images[0], palette, placement)
            });
        }
        Ok(())
    }
}

/// The blocks of a page that change, each with its period. Like neighbours in a row are joined.
fn changing_runs(page: Rect, stamps: &[&Stamp]) -> Vec<(Rect, u8)> {
    let changing: Vec<_> = (stamps.iter().copied())
        .filter(|stamp| stamp.look.turn.period > 1)
        .collect();
    let period_in = |block: Rect| {
        period_of(
            changing
                .iter()
                .copied()
                .filter(|it| it.rect.overlaps(block)),
        )
    };
    let mut runs = Vec::new();
    for row in cut_up(page, BLOCK) {
        let blocks: Vec<_> = row.map(|block| (block, period_in(block))).collect();
        for run in blocks.chunk_by(|left, right| left.1 == right.1) {
            let ((first, period), (last, _)) = (run[0], run[run.len() - 1]);
            runs.extend((period > 1).then(|| (first.union(last), period)));
        }
    }
    runs
}
