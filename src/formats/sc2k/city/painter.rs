//! Keeps a city's picture, in one size, up to date with its map.

use std::collections::BTreeMap;
use std::num::NonZeroU8;
use std::sync::Arc;

use glam::{IVec2, UVec2};

use super::blit::{Blit, BlitList, common_period};
use super::canvas::{DecodedSprite, PaletteLayer, SpriteCache};
use super::map::{Coord, Map, SQUARES};
use super::page::{PAGE_SIDE, Page, split_into_grid};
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
use crate::text::{abbreviated_list, counted};

/// The art, colours and options that a city is painted with in every size.
pub(super) struct Resources {
    pub art: Arc<Art>,
    pub colors: Colors,
    pub options: Options,
}

#[derive(Clone)]
pub(super) struct Painter {
    pub resources: Arc<Resources>,
    /// The template for each asset, which holds the palettes and the warnings.
    pub builder: AssetBuilder,
    /// The empty list of blits from which each plan is copied.
    blank: BlitList,
    /// Whether any sprite of this size has the extra colours.
    has_extras: bool,
    palettes: Vec<(PaletteLayer, PaletteSlot)>,
    pub sprite_cache: SpriteCache,
    totals: Totals,
    pub pages: Vec<Page>,
    /// Whether the pages hold outdated blits for each square, by its position on the map.
    is_stale: Vec<bool>,
    /// The squares for which `is_stale` is true.
    stale: Vec<Coord>,
    /// A rectangle that contains all the outdated blits.
    stale_area: Rect,
}

impl Painter {
    /// Plans the whole map and decodes its sprites, but paints nothing yet.
    pub(super) fn new(
        map: &Map,
        size: TileSize,
        resources: Arc<Resources>,
        mut builder: AssetBuilder,
    ) -> Result<Self> {
        let sprites = Tile::all().filter_map(|tile| resources.art.sprites.get(&size.sprite(tile)));
        let with_extras = Vec::from_iter(sprites.map(|it| it.file_kind.has_extra_colors()));
        let has_extras = with_extras.contains(&true);
        let mut layers = vec![(PaletteLayer::Main, has_extras)];
        layers.extend((with_extras.contains(&!has_extras)).then_some((PaletteLayer::Plain, false)));
        builder.reserve_palettes(u64::from(CYCLE_TICKS) * layers.len() as u64)?;
        let add = |(layer, extras)| (layer, builder.add_palette([resources.colors.cycle(extras)]));
        let palettes = layers.into_iter().map(add).collect();

        let blank = BlitList::new(&resources.art, size);
        let pages = split_into_grid(blank.picture(), PAGE_SIDE)
            .flatten()
            .map(Page::new);
        let mut painter = Self {
            pages: pages.collect(),
            resources,
            builder,
            blank,
            has_extras,
            palettes,
            sprite_cache: SpriteCache::new(),
            totals: Totals::default(),
            is_stale: vec![false; SQUARES],
            stale: Vec::new(),
            stale_area: Rect::default(),
        };
        let whole = painter.plan(map, Coord::in_paint_order());
        painter.prepare_change(&painter.blank.clone(), &whole)?;
        painter.replace_blits(&whole);
        Ok(painter)
    }

    pub(super) fn size(&self) -> TileSize {
        self.blank.size
    }

    pub(super) fn plan(&self, map: &Map, coords: impl IntoIterator<Item = Coord>) -> BlitList {
        let mut blits = self.blank.clone();
        for coord in coords {
            blits.coord = coord;
            contents::add_blits(&mut blits, map, coord);
            overlay::add_blits(&mut blits, map, coord);
        }
        blits
    }

    /// Prepares for `new` to replace `old`. This checks the limits and decodes the sprites, so that
    /// painting cannot fail or take too long.
    pub(super) fn prepare_change(&mut self, old: &BlitList, new: &BlitList) -> Result<()> {
        let mut totals = self.totals.clone();
        totals.add(old, -1);
        totals.add(new, 1);
        let drawn = totals.area.unsigned_abs() * u64::from(totals.period());
        (self.resources.options.limits.check_drawn(drawn))
            .map_err(|error| error.remedy("the art's sprites are far too large for a city"))?;
        self.decode(new)?;
        self.totals = totals;
        Ok(())
    }

    /// Decodes the sprites that are used for the first time. A damaged sprite is left out.
    fn decode(&mut self, blits: &BlitList) -> Result<()> {
        let mut is_wanted = Vec::from_iter(Tile::all().map(|_| false));
        for Blit { appearance, .. } in &blits.all {
            is_wanted[usize::from(appearance.tile.0)] =
                !self.sprite_cache.has_tried(appearance.tile);
        }
        let Resources { art, options, .. } = &*self.resources;
        let wanted = Tile::all().filter(|tile| is_wanted[usize::from(tile.0)]);
        let wanted = wanted.map(|tile| (tile, &art.sprites[&blits.size.sprite(tile)]));
        let wanted = Vec::from_iter(wanted);
        if wanted.is_empty() {
            return Ok(());
        }
        let mut builder = self.builder.clone();
        for (_, sprite) in &wanted {
            sprite.reserve(&mut builder, DecodedSprite::BYTES_PER_PIXEL)?;
            builder.read_from(Origin::new("tiles", sprite.file.name()));
        }
        for (tile, sprite) in wanted {
            let extras = match sprite.file_kind.has_extra_colors() == self.has_extras {
                true => PaletteLayer::Main,
                false => PaletteLayer::Plain,
            };
            let decoded = (sprite.decode(&mut builder, options))
                .map(|pixels| DecodedSprite::new(&pixels, sprite.shape.width, extras))
                .map_err(|error| builder.warn(Warning::skipped(error)));
            self.sprite_cache.set(tile, decoded.ok());
        }
        self.builder = builder;
        Ok(())
    }

    /// Marks squares as stale. `old` holds the blits that they have had until now.
    pub(super) fn invalidate(&mut self, coords: impl IntoIterator<Item = Coord>, old: &BlitList) {
        for coord in coords {
            if !std::mem::replace(&mut self.is_stale[coord.position()], true) {
                self.stale.push(coord);
            }
        }
        self.stale_area = (old.all.iter()).fold(self.stale_area, |area, it| area.union(it.rect));
    }

    /// Gives each page the blits of `fresh` that touch it, in place of those of the stale squares.
    fn replace_blits(&mut self, fresh: &BlitList) {
        let picture = fresh.picture();
        let columns = picture.size().x.div_ceil(PAGE_SIDE);
        let mut shares = vec![Vec::new(); self.pages.len()];
        for &blit in &fresh.all {
            let seen = blit.rect.intersection(picture);
            if !seen.is_empty() {
                let page_of = |pixel: IVec2| -> UVec2 { pixel.as_uvec2() / PAGE_SIDE };
                let (first, last) = (page_of(seen.min()), page_of(seen.max() - 1));
                for row in first.y..=last.y {
                    for column in first.x..=last.x {
                        shares[(row * columns + column) as usize].push(blit);
                    }
                }
            }
        }
        for (page, share) in self.pages.iter_mut().zip(shares) {
            if !share.is_empty() || page.rect.overlaps(self.stale_area) {
                page.replace_blits(|blit| self.is_stale[blit.coord.position()], share);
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
        stale.sort_unstable_by_key(|coord| coord.paint_order());
        self.replace_blits(&self.plan(map, stale));
        let layers = Vec::from_iter(self.palettes.iter().map(|&(layer, _)| layer));
        (self.pages.iter_mut())
            .try_for_each(|page| page.repaint(&self.sprite_cache, &layers, &mut reserve))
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
        let is_drawn = |tile| self.sprite_cache.has_tried(tile);
        for warning in self.resources.art.unused_sets(self.size(), is_drawn) {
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

/// Running totals over the blits of the whole map.
#[derive(Clone, Default)]
struct Totals {
    area: i64,
    /// The number of animated blits with each period.
    changing: BTreeMap<u8, i64>,
    /// The number of uses of each sprite that the art lacks.
    missing: BTreeMap<SpriteId, i64>,
}

impl Totals {
    fn add(&mut self, blits: &BlitList, sign: i64) {
        let picture = blits.picture();
        for Blit {
            rect, appearance, ..
        } in &blits.all
        {
            self.area += sign * rect.intersection(picture).area().cast_signed();
            if appearance.phase.period > 1 {
                *self.changing.entry(appearance.phase.period).or_default() += sign;
            }
        }
        for &id in &blits.missing {
            *self.missing.entry(id).or_default() += sign;
        }
        self.changing.retain(|_, count| *count > 0);
        self.missing.retain(|_, count| *count > 0);
    }

    /// Returns the number of ticks after which all the blits look the same again.
    fn period(&self) -> u8 {
        self.changing.keys().copied().fold(1, common_period)
    }

    fn warning(&self) -> Option<Warning> {
        // Even the retail art lacks heavy traffic in the small size, so do not warn about that.
        let unexpected = (self.missing.keys()).filter(|id| !matches!(id.0, 427..=449));
        let ids: Vec<_> = unexpected.map(SpriteId::to_string).collect();
        (!ids.is_empty()).then(|| {
            Warning::skipped(format_args!(
                "the art lacks {} of this city: {}",
                counted(ids.len(), "sprite"),
                abbreviated_list(ids.iter().map(String::as_str))
            ))
        })
    }
}
