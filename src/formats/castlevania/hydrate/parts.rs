//! Turns stored parts into drawable ones, adding each page and palette on its first use.

use std::collections::HashMap;

use glam::IVec2;

use super::art::{Art, Fade, Pages};
use super::trails;
use crate::asset::{
    AssetBuilder, ColorTable, FramePart, Image, ImageSlot, Palette, PaletteCycle, PaletteSlot,
    Placement,
};
use crate::error::{Result, Warning};
use crate::formats::castlevania::stored::{Depth, Frame, PageShape, PaletteList, Part, Sprite};
use crate::geometry::Rect;

#[derive(Clone, Copy)]
struct LoadedPage {
    image: ImageSlot,
    rect: Rect,
    depth: Depth,
}

pub(super) struct PartBuilder<'a> {
    art: Art<'a>,
    /// The loaded pages, by page number. The value is `None` if that number has no page.
    pages: HashMap<u8, Option<LoadedPage>>,
    /// The palettes added so far, by palette index and pixel depth.
    palettes: HashMap<(usize, Depth), PaletteSlot>,
    /// The images made for parts that overrun their page, by page and source rectangle.
    clamped: HashMap<(ImageSlot, [IVec2; 2]), ImageSlot>,
}

impl<'a> PartBuilder<'a> {
    pub(super) fn new(mut art: Art<'a>, sprite: &Sprite<'_>, builder: &mut AssetBuilder) -> Self {
        let shows_a_trail = art.fade == Fade::Unknown && has_index_past_list(&art, sprite);
        if shows_a_trail {
            art.fade = Fade::On;
            builder.warn(Warning::guessed(
                "a palette index lies past the list, so the sprite is taken to have a faded trail",
            ));
        }
        if let Some(list) = &art.palette {
            (art.palette_origin.iter()).for_each(|origin| builder.read_from(origin.clone()));
            builder.set_color_table(ColorTable::Stored(vec![list.colors_from(0).collect()]));
        }
        Self {
            art,
            pages: HashMap::new(),
            palettes: HashMap::new(),
            clamped: HashMap::new(),
        }
    }

    /// Returns a frame's parts in paint order, with `extra_index` added to their palette indices.
    /// Overlaps between translucent parts are not yet removed.
    pub(super) fn parts(
        &mut self,
        builder: &mut AssetBuilder,
        frame: &Frame<'_>,
        extra_index: u8,
    ) -> Result<Vec<FramePart>> {
        let mut parts = Vec::with_capacity(frame.part_count() as usize);
        for part in frame.parts().rev().filter(|part| !part.size.contains(&0)) {
            let Some(page) = self.page(builder, part.page)? else {
                continue;
            };
            let (image, placement) = self.place(builder, part, page)?;
            let (index, is_trail) = match self.art.fade {
                Fade::On => (0, part.palette != 0),
                fade => (part.palette, fade == Fade::Whole),
            };
            let index = usize::from(index) + usize::from(extra_index);
            let mut drawn =
                FramePart::solid(image, self.palette(builder, index, page.depth)?, placement);
            if is_trail {
                drawn.opacity = trails::TRAIL_OPACITY;
            }
            parts.push(drawn);
        }
        Ok(parts)
    }

    fn place(
        &mut self,
        builder: &mut AssetBuilder,
        part: Part,
        page: LoadedPage,
    ) -> Result<(ImageSlot, Placement)> {
        let ([left, top], [width, height]) = (part.source, part.size);
        let stored = Rect::new(left.into(), top.into(), width.into(), height.into());
        let (image, source) = match stored.intersection(page.rect) == stored {
            true => (page.image, stored),
            false => (
                self.clamped(builder, page, stored)?,
                stored.translated(-stored.min()),
            ),
        };
        let placement = Placement::new(source).flipped(part.flips_x, part.flips_y);
        Ok((
            image,
            placement.translated(IVec2::from(part.corner.map(i32::from))),
        ))
    }

    /// Returns an image of a rectangle that overruns its page. The DS repeats the page's edges.
    fn clamped(
        &mut self,
        builder: &mut AssetBuilder,
        page: LoadedPage,
        source: Rect,
    ) -> Result<ImageSlot> {
        let key = (page.image, [source.min(), source.max()]);
        if let Some(&image) = self.clamped.get(&key) {
            return Ok(image);
        }
        builder.warn(Warning::misread(
            "a part overruns its page, so the game repeats the page's edge",
        ));
        let size = source.size();
        builder.reserve_images("a part that overruns its page", 1, size.x, size.y)?;
        let (stored, last) = (builder.image(page.image), page.rect.max() - 1);
        let index = |pixel: IVec2| stored.index_at(pixel.clamp(IVec2::ZERO, last)).unwrap_or(0);
        let indices = Vec::from_iter(source.pixels().map(index));
        let image = builder.add_derived_image(Image::new(size.x, size.y, &indices, Some(0))?);
        self.clamped.insert(key, image);
        Ok(image)
    }

    fn page(&mut self, builder: &mut AssetBuilder, number: u8) -> Result<Option<LoadedPage>> {
        // Without pages, one placeholder serves every page number.
        let number = if self.art.pages.is_some() { number } else { 0 };
        if let Some(&page) = self.pages.get(&number) {
            return Ok(page);
        }
        let page = load_page(builder, &self.art, number)?;
        self.pages.insert(number, page);
        Ok(page)
    }

    fn palette(
        &mut self,
        builder: &mut AssetBuilder,
        index: usize,
        depth: Depth,
    ) -> Result<PaletteSlot> {
        if let Some(&slot) = self.palettes.get(&(index, depth)) {
            return Ok(slot);
        }
        builder.reserve_palettes(1)?;
        let palette = match &self.art.palette {
            Some(list) => listed_palette(builder, &self.art, list, index, depth),
            None => grey_ramp(depth),
        };
        let slot = builder.add_palette([PaletteCycle::still(palette)]);
        self.palettes.insert((index, depth), slot);
        Ok(slot)
    }
}

fn load_page(builder: &mut AssetBuilder, art: &Art<'_>, number: u8) -> Result<Option<LoadedPage>> {
    /// Two pixels of mid-grey.
    const PLACEHOLDER_BYTE: u8 = 0x88;
    let number = usize::from(number);
    let first = art
        .pages
        .as_ref()
        .map(|pages| Some((pages, pages.start_of(number)?)));
    let (shape, stored) = match first {
        Some(Some((pages, first))) => match read_page(pages, first, number) {
            Err(error) if art.is_optional => {
                builder.warn(Warning::skipped(error));
                return Ok(None);
            }
            page => page?,
        },
        Some(None) => {
            builder.warn(Warning::skipped(format_args!(
                "there is no page {number}, so its parts are not drawn"
            )));
            return Ok(None);
        }
        None => {
            let shape = PageShape::WIDEST;
            (shape, vec![PLACEHOLDER_BYTE; shape.stored_len()])
        }
    };
    if let Some((pages, first)) = first.flatten()
        && let Some(mut origin) = pages.get(first).and_then(|page| page.origin.clone())
    {
        origin.role = format!("page {first}");
        builder.read_from(origin);
    }
    let [width, height] = shape.size(art.tiled);
    builder.reserve_images(format_args!("page {number}"), 1, width, height)?;
    let image = Image::new(width, height, &shape.unpack(stored, art.tiled), Some(0))?;
    Ok(Some(LoadedPage {
        rect: image.rect(),
        image: match first.flatten().is_some_and(|(_, first)| first != number) {
            true => builder.add_derived_image(image),
            false => builder.add_image(image),
        },
        depth: shape.depth,
    }))
}

/// Reads the pixels for page `number`, which starts within the page at `first`. Pages lie end to
/// end, so a number in the middle of one page runs on into the next.
fn read_page(pages: &Pages<'_>, first: usize, number: usize) -> Result<(PageShape, Vec<u8>)> {
    let page = pages.get(first).expect("a page starts there");
    let (shape, mut stored) = (page.shape, (page.read)()?);
    if number > first {
        if let Some(next) = pages.get(first + shape.page_numbers()) {
            stored.extend((next.read)()?);
        }
        stored.drain(..shape.stored_len() / shape.page_numbers() * (number - first));
        stored.resize(shape.stored_len(), 0);
    }
    Ok((shape, stored))
}

/// Returns the position in the list of a palette's first colour, or `None` if that is past the end.
fn first_color(art: &Art<'_>, list: &PaletteList, index: usize, depth: Depth) -> Option<usize> {
    let stride = if art.has_long_stride {
        depth.color_count()
    } else {
        16
    };
    Some((index + art.palette_offset) * stride).filter(|&first| first < list.color_count())
}

fn listed_palette(
    builder: &mut AssetBuilder,
    art: &Art<'_>,
    list: &PaletteList,
    index: usize,
    depth: Depth,
) -> Palette {
    let first = first_color(art, list, index, depth).unwrap_or_else(|| {
        builder.warn(Warning::guessed(format_args!(
            "palette index {} lies past the palette list, so the first palette is used",
            index + art.palette_offset
        )));
        first_color(art, list, 0, depth).unwrap_or(0)
    });
    let colors = list.colors_from(first).take(depth.color_count());
    let count = list.color_count() - first;
    if count < depth.color_count() {
        builder.warn(Warning::skipped(format_args!(
            "an 8-bit palette has only {count} colours, so any pixels past them are not drawn"
        )));
    }
    Palette::new(colors)
}

fn grey_ramp(depth: Depth) -> Palette {
    let levels = (0..=u8::MAX).step_by(255 / (depth.color_count() - 1));
    Palette::new(levels.map(|level| [level, level, level, u8::MAX]))
}

fn has_index_past_list(art: &Art<'_>, sprite: &Sprite<'_>) -> bool {
    let (Some(pages), Some(list)) = (&art.pages, &art.palette) else {
        return false;
    };
    sprite.frames.iter().flat_map(Frame::parts).any(|part| {
        let depth = pages.get(part.page.into()).map(|page| page.shape.depth);
        depth.is_some_and(|depth| first_color(art, list, part.palette.into(), depth).is_none())
    })
}
