//! Turns stored parts into drawable ones, adding each page and palette on its first use.

use std::collections::HashMap;

use glam::IVec2;

use super::art::{Art, Fade};
use crate::asset::{
    AssetBuilder, FramePart, Image, ImageSlot, Opacity, Palette, PaletteCycle, PaletteSlot,
    Placement,
};
use crate::error::{Result, Warning};
use crate::formats::castlevania::stored::{Depth, Frame, PageShape, PaletteList, Part, Sprite};
use crate::geometry::Rect;

/// The hardware draws opacity 12 of 31 with alpha 13/32.
const TRAIL_OPACITY: Opacity = Opacity::from_256ths(13 * 8);

#[derive(Clone, Copy)]
struct LoadedPage {
    image: ImageSlot,
    rect: Rect,
    depth: Depth,
}

pub(super) struct Painter<'a> {
    art: Art<'a>,
    is_faded: bool,
    /// By page number. `None` where the number has no page.
    pages: HashMap<u8, Option<LoadedPage>>,
    /// By palette index.
    palettes: HashMap<(usize, Depth), PaletteSlot>,
    has_cut_a_part: bool,
}

impl<'a> Painter<'a> {
    pub(super) fn new(art: Art<'a>, sprite: &Sprite<'_>, builder: &mut AssetBuilder) -> Self {
        let shows_a_trail = art.fade == Fade::Unknown && has_index_past_list(&art, sprite);
        if shows_a_trail {
            builder.warn(Warning::guessed(
                "a palette index lies past the list, so the sprite is taken to have a faded trail",
            ));
        }
        Self {
            is_faded: art.fade == Fade::On || shows_a_trail,
            art,
            pages: HashMap::new(),
            palettes: HashMap::new(),
            has_cut_a_part: false,
        }
    }

    /// A frame's parts in paint order, with `extra_index` added to their palette indices.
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
            let Some(placement) = self.place(builder, part, page.rect) else {
                continue;
            };
            let index = if self.is_faded { 0 } else { part.palette };
            let index = usize::from(index) + usize::from(extra_index);
            let palette = self.palette(builder, index, page.depth)?;
            let mut drawn = FramePart::solid(page.image, palette, placement);
            if self.is_faded && part.palette != 0 {
                drawn.opacity = TRAIL_OPACITY;
            }
            parts.push(drawn);
        }
        Ok(parts)
    }

    /// A rectangle that overruns its page is shrunk first and flipped afterwards.
    fn place(&mut self, builder: &mut AssetBuilder, part: Part, page: Rect) -> Option<Placement> {
        let ([left, top], [width, height]) = (part.source, part.size);
        let stored = Rect::new(left.into(), top.into(), width.into(), height.into());
        let source = stored.intersection(page);
        if source != stored && !std::mem::replace(&mut self.has_cut_a_part, true) {
            builder.warn(Warning::skipped(
                "a part overruns its page, and is cut to fit",
            ));
        }
        (!source.is_empty()).then(|| {
            Placement::new(source)
                .flipped(part.flips_x, part.flips_y)
                .translated(IVec2::from(part.corner.map(i32::from)))
        })
    }

    fn page(&mut self, builder: &mut AssetBuilder, number: u8) -> Result<Option<LoadedPage>> {
        // One placeholder serves every number.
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
    let page = art.pages.as_ref().map(|pages| pages.get(number));
    let (shape, stored) = match page {
        Some(Some(page)) => match (page.read)() {
            Err(error) if art.is_optional => {
                builder.warn(Warning::skipped(error));
                return Ok(None);
            }
            stored => (page.shape, stored?),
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
    let [width, height] = shape.size(art.tiled);
    builder.reserve_images(format_args!("page {number}"), 1, width, height)?;
    let image = Image::new(width, height, &shape.unpack(stored, art.tiled), Some(0))?;
    Ok(Some(LoadedPage {
        rect: image.rect(),
        image: builder.add_image(image),
        depth: shape.depth,
    }))
}

/// The number of the colour that pixel value 0 has under a palette index, if the list holds it.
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
    Palette::new(colors.map(|[red, green, blue]| [red, green, blue, u8::MAX]))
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
        let depth = pages.get(part.page).map(|page| page.shape.depth);
        depth.is_some_and(|depth| first_color(art, list, part.palette.into(), depth).is_none())
    })
}
