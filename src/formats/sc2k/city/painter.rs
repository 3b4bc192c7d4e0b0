//! Keeps a city's picture, in one size, in step with its map.

use std::collections::BTreeMap;
use std::num::NonZeroU8;
use std::sync::Arc;

use glam::{IVec2, UVec2};

use super::canvas::{Cutout, Cutouts, Layer};
use super::map::{Map, SQUARES, Spot};
use super::page::{PAGE, Page, cut_up};
use super::stamp::{Stamp, Stamps, common_period};
use super::{contents, overlay};
use crate::asset::{
    Animation, Asset, AssetBuilder, Content, FramePart, Origin, PaletteSlot, Placement, Step,
};
use crate::error::{Result, Warning};
use crate::formats::sc2k::art::Art;
use crate::formats::sc2k::palette::{CYCLE_TICKS, Colors};
use crate::formats::sc2k::shape::{SpriteId, Tile, TileSize};
use crate::geometry::Rect;
use crate::options::Options;
use crate::text::{counted, some_of};

/// What a city is painted with, whatever its size.
pub(super) struct Materials {
    pub art: Arc<Art>,
    pub colors: Colors,
    pub options: Options,
}

#[derive(Clone)]
pub(super) struct Painter {
    pub materials: Arc<Materials>,
    /// Each asset starts as a copy of this, which has the palettes and the warnings.
    pub builder: AssetBuilder,
    /// Each plan starts as a copy of this, which has no stamps.
    blank: Stamps,
    /// Whether any sprite of this size has the extra colours.
    has_extras: bool,
    palettes: Vec<(Layer, PaletteSlot)>,
    pub cutouts: Cutouts,
    totals: Totals,
    pub pages: Vec<Page>,
    /// By position on the map, whether the pages hold outdated stamps of that square.
    is_stale: Vec<bool>,
    /// The same squares as a list.
    stale: Vec<Spot>,
    /// Their stamps lie within this.
    stale_area: Rect,
}

impl Painter {
    /// Plans the whole map and decodes its sprites, but paints nothing yet.
    pub(super) fn new(
        map: &Map,
        size: TileSize,
        materials: Arc<Materials>,
        mut builder: AssetBuilder,
    ) -> Result<Self> {
        let sprites = Tile::all().filter_map(|tile| materials.art.sprites.get(&size.sprite(tile)));
        let with_extras = Vec::from_iter(sprites.map(|it| it.origin.has_extra_colors()));
        let has_extras = with_extras.contains(&true);
        let mut layers = vec![(Layer::Main, has_extras)];
        layers.extend((with_extras.contains(&!has_extras)).then_some((Layer::Plain, false)));
        builder.reserve_palettes(u64::from(CYCLE_TICKS) * layers.len() as u64)?;
        let add = |(layer, extras)| (layer, builder.add_palette([materials.colors.cycle(extras)]));
        let palettes = layers.into_iter().map(add).collect();

        let blank = Stamps::new(&materials.art, size);
        let pages = cut_up(blank.picture(), PAGE).flatten().map(Page::new);
        let mut painter = Self {
            pages: pages.collect(),
            materials,
            builder,
            blank,
            has_extras,
            palettes,
            cutouts: Cutouts::new(),
            totals: Totals::default(),
            is_stale: vec![false; SQUARES],
            stale: Vec::new(),
            stale_area: Rect::default(),
        };
        let whole = painter.plan(map, Spot::in_paint_order());
        painter.admit(&painter.blank.clone(), &whole)?;
        painter.restamp(&whole);
        Ok(painter)
    }

    pub(super) fn size(&self) -> TileSize {
        self.blank.size
    }

    pub(super) fn plan(&self, map: &Map, spots: impl IntoIterator<Item = Spot>) -> Stamps {
        let mut stamps = self.blank.clone();
        for spot in spots {
            stamps.spot = spot;
            contents::stamp(&mut stamps, map, spot);
            overlay::stamp(&mut stamps, map, spot);
        }
        stamps
    }

    /// Makes ready for `new` to replace `old`, so that painting cannot fail or take too long.
    pub(super) fn admit(&mut self, old: &Stamps, new: &Stamps) -> Result<()> {
        let mut totals = self.totals.clone();
        totals.add(old, -1);
        totals.add(new, 1);
        let drawn = totals.area.unsigned_abs() * u64::from(totals.period());
        (self.materials.options.limits.check_drawn(drawn))
            .map_err(|error| error.remedy("the art's sprites are far too large for a city"))?;
        self.decode(new)?;
        self.totals = totals;
        Ok(())
    }

    /// Decodes the sprites that are used for the first time. One that is damaged is left out.
    fn decode(&mut self, stamps: &Stamps) -> Result<()> {
        let mut is_wanted = Vec::from_iter(Tile::all().map(|_| false));
        for Stamp { look, .. } in &stamps.all {
            is_wanted[usize::from(look.tile.0)] = !self.cutouts.has_tried(look.tile);
        }
        let Materials { art, options, .. } = &*self.materials;
        let wanted = Tile::all().filter(|tile| is_wanted[usize::from(tile.0)]);
        let wanted = wanted.map(|tile| (tile, &art.sprites[&stamps.size.sprite(tile)]));
        let wanted = Vec::from_iter(wanted);
        if wanted.is_empty() {
            return Ok(());
        }
        let mut builder = self.builder.clone();
        for (_, sprite) in &wanted {
            sprite.reserve(&mut builder, Cutout::BYTES_EACH)?;
            builder.read_from(Origin::new("tiles", sprite.file.name()));
        }
        for (tile, sprite) in wanted {
            let extras = match sprite.origin.has_extra_colors() == self.has_extras {
                true => Layer::Main,
                false => Layer::Plain,
            };
            let cutout = (sprite.decode(&mut builder, options))
                .map(|pixels| Cutout::new(&pixels, sprite.shape.width, extras))
                .map_err(|error| builder.warn(Warning::skipped(error)));
            self.cutouts.set(tile, cutout.ok());
        }
        self.builder = builder;
        Ok(())
    }

    /// `old` are the stamps that these squares have had until now.
    pub(super) fn invalidate(&mut self, spots: impl IntoIterator<Item = Spot>, old: &Stamps) {
        for spot in spots {
            if !std::mem::replace(&mut self.is_stale[spot.position()], true) {
                self.stale.push(spot);
            }
        }
        self.stale_area = (old.all.iter()).fold(self.stale_area, |area, it| area.union(it.rect));
    }

    /// Gives each page its share of `fresh`, in place of the stamps of the stale squares.
    fn restamp(&mut self, fresh: &Stamps) {
        let picture = fresh.picture();
        let columns = picture.size().x.div_ceil(PAGE);
        let mut shares = vec![Vec::new(); self.pages.len()];
        for &stamp in &fresh.all {
            let seen = stamp.rect.intersection(picture);
            if !seen.is_empty() {
                let page_of = |pixel: IVec2| -> UVec2 { pixel.as_uvec2() / PAGE };
                let (first, last) = (page_of(seen.min()), page_of(seen.max() - 1));
                for row in first.y..=last.y {
                    for column in first.x..=last.x {
                        shares[(row * columns + column) as usize].push(stamp);
                    }
                }
            }
        }
        for (page, share) in self.pages.iter_mut().zip(shares) {
            if !share.is_empty() || page.rect.overlaps(self.stale_area) {
                page.restamp(|stamp| self.is_stale[stamp.spot.position()], share);
            }
        }
        self.stale_area = Rect::default();
        self.is_stale.fill(false);
    }

    /// Paints the pages that have changed. `reserve` is as for [`Page::repaint`].
    pub(super) fn repaint<E>(
        &mut self,
        map: &Map,
        mut reserve: impl FnMut(Rect, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut stale = std::mem::take(&mut self.stale);
        stale.sort_unstable_by_key(|spot| spot.paint_order());
        self.restamp(&self.plan(map, stale));
        let layers = Vec::from_iter(self.palettes.iter().map(|&(layer, _)| layer));
        (self.pages.iter_mut())
            .try_for_each(|page| page.repaint(&self.cutouts, &layers, &mut reserve))
    }

    /// Returns an asset of one frame, whose parts tile the picture as it was last painted.
    pub(super) fn asset(&self, content: Content) -> Asset {
        let (mut builder, mut parts) = (self.builder.clone(), Vec::new());
        for piece in self.pages.iter().flat_map(|page| &page.pieces) {
            let slots = piece.images.iter().map(|it| builder.add_image(it.clone()));
            let slots = Vec::from_iter(slots);
            let placement = Placement::new(piece.images[0].rect()).translated(piece.rect.min());
            parts.push(FramePart {
                image_count: NonZeroU8::new(slots.len() as u8).unwrap_or(NonZeroU8::MIN),
                ..FramePart::solid(slots[0], self.palettes[piece.layer as usize].1, placement)
            });
        }
        (self.totals.warning().into_iter()).for_each(|warning| builder.warn(warning));
        let is_drawn = |tile| self.cutouts.has_tried(tile);
        for warning in self.materials.art.unused_sets(self.size(), is_drawn) {
            builder.warn(warning);
        }
        let size = self.blank.picture().size();
        builder.set_natural_size(size.x, size.y);
        let frame = builder.add_frame(parts, Vec::new());
        let ticks = common_period(CYCLE_TICKS, self.totals.period());
        let step = Step::new(Some(frame), ticks.into());
        builder.add_animation(Animation::new(vec![step]).with_name("city"));
        builder.set_content(content);
        builder
            .finish()
            .expect("each part shows all of its own image")
    }
}

/// Sums over the stamps of the whole map.
#[derive(Clone, Default)]
struct Totals {
    area: i64,
    /// How many stamps change with each period.
    changing: BTreeMap<u8, i64>,
    /// How often each sprite that the art lacks was called for.
    missing: BTreeMap<SpriteId, i64>,
}

impl Totals {
    fn add(&mut self, stamps: &Stamps, sign: i64) {
        let picture = stamps.picture();
        for Stamp { rect, look, .. } in &stamps.all {
            self.area += sign * rect.intersection(picture).area().cast_signed();
            if look.phase.period > 1 {
                *self.changing.entry(look.phase.period).or_default() += sign;
            }
        }
        for &id in &stamps.missing {
            *self.missing.entry(id).or_default() += sign;
        }
        self.changing.retain(|_, count| *count > 0);
        self.missing.retain(|_, count| *count > 0);
    }

    /// Returns after how many ticks all the stamps look the same again.
    fn period(&self) -> u8 {
        self.changing.keys().copied().fold(1, common_period)
    }

    fn warning(&self) -> Option<Warning> {
        // Not even the retail art has heavy traffic in the small size.
        let unexpected = (self.missing.keys()).filter(|id| !matches!(id.0, 427..=449));
        let ids: Vec<_> = unexpected.map(SpriteId::to_string).collect();
        (!ids.is_empty()).then(|| {
            Warning::skipped(format_args!(
                "the art lacks {} of this city: {}",
                counted(ids.len(), "sprite"),
                some_of(ids.iter().map(String::as_str))
            ))
        })
    }
}
