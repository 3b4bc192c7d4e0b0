//! The draw list, which says what to paint and in which order, but not how to paint it.

use std::collections::HashMap;
use std::fmt;

use glam::{Affine2, IVec2};

use crate::asset::{
    Blend, Identity, IdentityMap, Image, Mapping, Opacity, Palette, Placement, Sampled, Straight,
    Tint,
};
use crate::geometry::Rect;

/// A rectangle of an image, with its palette, placement, opacity and blend mode.
///
/// Players make parts, and so can a host with art of its own:
///
/// ```
/// use retrocel::{DrawList, Image, Palette, Part, Rect, glam::IVec2};
///
/// let image = Image::new(2, 1, &[0, 1], Some(0))?;
/// let palette = Palette::new([[0; 4], [255, 0, 0, 255]]);
/// let mut list = DrawList::new();
/// list.push(Part::new(&image, &palette).translated(IVec2::new(10, 20)));
/// assert_eq!(list.bounds(), Rect::new(10, 20, 2, 1));
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[doc(alias = "Quad")]
#[must_use]
pub struct Part<'a> {
    pub(crate) image: &'a Image,
    pub(crate) palette: &'a Palette,
    pub(crate) placement: Placement,
    pub(crate) opacity: Opacity,
    pub(crate) blend: Blend,
}

impl<'a> Part<'a> {
    /// Creates an opaque part that shows all of `image`, with its top-left corner at the origin.
    #[inline]
    pub fn new(image: &'a Image, palette: &'a Palette) -> Self {
        let placement = Placement::new(image.rect());
        Self {
            image,
            palette,
            placement,
            opacity: Opacity::SOLID,
            blend: Blend::Normal,
        }
    }

    /// Creates an opaque part that shows the `source` rectangle of `image`, with its top-left
    /// corner at the origin. The rectangle is clipped to the image.
    #[doc(alias = "region")]
    #[inline]
    pub fn cut(image: &'a Image, palette: &'a Palette, source: Rect) -> Self {
        let inside = Some(source.intersection(image.rect())).filter(|inside| !inside.is_empty());
        Self {
            placement: Placement::new(inside.unwrap_or_default()),
            ..Self::new(image, palette)
        }
    }

    /// Returns the part moved by a whole number of pixels.
    #[inline]
    pub fn translated(self, offset: IVec2) -> Self {
        Self {
            placement: self.placement.translated(offset),
            ..self
        }
    }

    /// Returns the part flipped within its own rectangle, which does not move.
    #[inline]
    pub fn flipped(self, left_right: bool, top_bottom: bool) -> Self {
        Self {
            placement: self.placement.flipped(left_right, top_bottom),
            ..self
        }
    }

    /// Returns the part with `transform` applied after its own transform. Each pixel shows the
    /// texel under its centre.
    pub fn transformed(self, transform: Affine2) -> Self {
        let whole = transform.as_daffine2() * self.transform().as_daffine2();
        Self {
            placement: Placement::transformed(self.source(), whole),
            ..self
        }
    }

    /// Returns the part with the given opacity.
    #[inline]
    pub fn with_opacity(self, opacity: Opacity) -> Self {
        Self { opacity, ..self }
    }

    /// Returns the part with the given blend mode.
    #[inline]
    pub fn with_blend(self, blend: Blend) -> Self {
        Self { blend, ..self }
    }

    /// Returns the image that the part is cut from.
    pub fn image(&self) -> &'a Image {
        self.image
    }

    /// Returns the palette that colours the part.
    pub fn palette(&self) -> &'a Palette {
        self.palette
    }

    /// Returns the rectangle of the image that the part shows. It always lies within the image.
    pub fn source(&self) -> Rect {
        self.placement.source()
    }

    /// Returns the transform from the part's own coordinates to the world, including any flips. The
    /// part's own coordinates run from zero to the size of [`Part::source`].
    pub fn transform(&self) -> Affine2 {
        self.placement.transform()
    }

    /// Returns a rectangle of the world that contains every pixel that the part paints.
    pub fn bounds(&self) -> Rect {
        self.placement.bounds
    }

    /// Returns the exact rule for which texel each pixel shows, for use in a host's own shader.
    pub fn sampling(&self) -> Sampling {
        let inverse = self.placement.inverse();
        Sampling {
            start: inverse.start,
            across: inverse.across,
            down: inverse.down,
            fraction_bits: inverse.fraction_bits,
        }
    }

    /// Returns the part's opacity, which multiplies the alpha of each colour.
    pub fn opacity(&self) -> Opacity {
        self.opacity
    }

    /// Returns how the part combines with what is behind it.
    pub fn blend(&self) -> Blend {
        self.blend
    }

    /// Returns a value that is equal for two parts only if they paint the same pixels.
    #[cfg(feature = "export")]
    pub(crate) fn key(&self) -> PartKey {
        // Adding zero turns -0.0 into 0.0, so that equal transforms have equal bits.
        let terms = self.transform().to_cols_array();
        PartKey {
            image: self.image.identity(),
            palette: self.palette.identity(),
            source: self.source(),
            bounds: self.bounds(),
            transform: terms.map(|term| (term + 0.0).to_bits()),
            opacity: self.opacity,
            blend: self.blend,
        }
    }

    /// Returns whether the part paints anything on this pixel of the world.
    pub(crate) fn covers(&self, pixel: IVec2) -> bool {
        let index = self
            .placement
            .texel_at(pixel)
            .and_then(|texel| self.image.index_at(texel));
        self.opacity.in_256ths() > 0 && index.is_some_and(|index| self.palette.color(index)[3] > 0)
    }
}

/// Everything that decides which pixels a [`Part`] paints, in a form that outlives the part.
#[cfg(feature = "export")]
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct PartKey {
    image: Identity,
    palette: Identity,
    source: Rect,
    bounds: Rect,
    transform: [u32; 6],
    opacity: Opacity,
    blend: Blend,
}

/// The fixed-point mapping from a pixel to a part's texel, which both built-in renderers use.
///
/// ```
/// use retrocel::glam::{Affine2, IVec2, Vec2};
/// use retrocel::{Image, Palette, Part};
///
/// let (image, palette) = (Image::new(4, 1, &[0, 1, 2, 3], None)?, Palette::new([]));
/// let part = Part::new(&image, &palette).transformed(Affine2::from_scale(Vec2::splat(2.0)));
/// let (rule, pixel) = (part.sampling(), IVec2::new(5, 0) - part.bounds().min());
/// let texel = (rule.start + rule.across * pixel.x + rule.down * pixel.y) >> rule.fraction_bits;
/// // The texel is relative to the part's source rectangle, outside which nothing is drawn.
/// assert_eq!(texel, IVec2::new(2, 0));
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Sampling {
    /// The source position under the top-left pixel of [`Part::bounds`].
    pub start: IVec2,
    /// The change in source position for one pixel to the right.
    pub across: IVec2,
    /// The change in source position for one pixel down.
    pub down: IVec2,
    /// The number of fractional bits in `start`, `across` and `down`.
    pub fraction_bits: u8,
}

/// The compact form in which a [`DrawList`] stores a part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub bounds: Rect,
    pub shape: CompactMapping,
    /// An index into [`DrawList::images`].
    pub image: u32,
    /// An index into [`DrawList::palettes`].
    pub palette: u32,
    pub opacity: Opacity,
    pub blend: Blend,
}

/// A [`Mapping`] whose large variant is stored separately. This halves the size of a list of many
/// unscaled parts.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CompactMapping {
    Straight(Straight),
    /// An index into [`DrawList::sampled`].
    Sampled(u32),
}

/// A list of parts in paint order, with the last on top. The parts may come from any number of
/// players and games.
///
/// Keep one list and [`clear`](DrawList::clear) it for each display frame, so that it stops
/// allocating.
///
/// ```
/// use retrocel::{DrawList, Game, Player};
///
/// let knight = Player::new(&Game::demo().load("castlevania/knight")?);
/// let mut list = DrawList::new();
/// knight.draw(&mut list);
/// assert_eq!(list.bounds(), knight.bounds());
///
/// list.clear();
/// assert_eq!(list.parts().len(), 0);
/// # Ok::<(), retrocel::Error>(())
/// ```
#[doc(alias = "SpriteBatch", alias = "DisplayList")]
#[derive(Clone, Default)]
// The alignment stops threads that fill neighbouring lists from contending for a cache line.
#[repr(align(128))]
pub struct DrawList {
    entries: Vec<Entry>,
    sampled: Vec<Sampled>,
    images: Interner<Image>,
    palettes: Interner<Palette>,
    tinted: TintedPalettes,
}

impl DrawList {
    /// Creates an empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Empties the list, keeping its memory.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.sampled.clear();
        self.images.clear();
        self.palettes.clear();
        self.tinted.positions.clear();
    }

    /// Tints a part's palette, and adds the part on top.
    pub(crate) fn push_tinted(&mut self, part: Part<'_>, tint: Tint) {
        if tint == Tint::NONE {
            return self.push(part);
        }
        let palette = &self.tinted.get(part.palette, tint);
        self.push(Part { palette, ..part });
    }

    /// Adds a part on top. A part with empty bounds is left out.
    #[inline(always)]
    pub fn push(&mut self, part: Part<'_>) {
        let Part {
            image,
            palette,
            placement,
            opacity,
            blend,
        } = part;
        if !placement.bounds.is_empty() {
            let image = self.images.position_of(image.identity(), image);
            let palette = self.palettes.position_of(palette.identity(), palette);
            let shape = match placement.mapping {
                Mapping::Straight(straight) => CompactMapping::Straight(straight),
                Mapping::Sampled(sampled) => {
                    self.sampled.push(sampled);
                    CompactMapping::Sampled(self.sampled.len() as u32 - 1)
                }
            };
            self.entries.push(Entry {
                bounds: placement.bounds,
                shape,
                image,
                palette,
                opacity,
                blend,
            });
        }
    }

    /// Returns the parts in paint order, from the bottom to the top.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = Part<'_>> + DoubleEndedIterator {
        self.entries.iter().map(|entry| self.part_of(entry))
    }

    /// Returns the part at this position in paint order, or `None` if the list is too short.
    pub fn get(&self, position: usize) -> Option<Part<'_>> {
        self.entries.get(position).map(|entry| self.part_of(entry))
    }

    /// Returns each distinct image that the parts use.
    #[inline]
    pub fn images(&self) -> &[Image] {
        &self.images.values
    }

    /// Returns each distinct palette that the parts use.
    #[inline]
    pub fn palettes(&self) -> &[Palette] {
        &self.palettes.values
    }

    /// Returns the smallest rectangle that contains every part.
    pub fn bounds(&self) -> Rect {
        self.entries
            .iter()
            .map(|entry| entry.bounds)
            .fold(Rect::default(), Rect::union)
    }

    /// Returns a list that shows `view` at this zoom when it is drawn unzoomed from the origin.
    /// Scaled and rotated parts are sampled once for each output pixel.
    ///
    /// Returns `None` if a zoomed camera would show the same picture.
    pub(crate) fn resampled(&self, view: Rect, zoom: u32) -> Option<Self> {
        if zoom == 1 || self.sampled.is_empty() {
            return None;
        }
        let mut list = Self::new();
        for part in self.parts() {
            let placement = part.placement.resampled(view, zoom);
            list.push(Part { placement, ..part });
        }
        Some(list)
    }

    #[inline]
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    #[inline]
    pub(crate) fn placement_of(&self, entry: &Entry) -> Placement {
        let mapping = match entry.shape {
            CompactMapping::Straight(straight) => Mapping::Straight(straight),
            CompactMapping::Sampled(position) => Mapping::Sampled(self.sampled[position as usize]),
        };
        Placement {
            bounds: entry.bounds,
            mapping,
        }
    }

    #[inline]
    fn part_of(&self, entry: &Entry) -> Part<'_> {
        Part {
            image: &self.images()[entry.image as usize],
            palette: &self.palettes()[entry.palette as usize],
            placement: self.placement_of(entry),
            opacity: entry.opacity,
            blend: entry.blend,
        }
    }
}

impl fmt::Debug for DrawList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.parts()).finish()
    }
}

/// A cache of tinted palettes. Their memory is reused after the list has been cleared.
#[derive(Clone, Default)]
struct TintedPalettes {
    /// Each tinted palette, with the key that it was made from. Slots from `positions.len()`
    /// onwards are left over from earlier display frames.
    slots: Vec<(TintKey, Option<Palette>)>,
    positions: HashMap<TintKey, usize>,
}

type TintKey = (Identity, Tint);

impl TintedPalettes {
    fn get(&mut self, plain: &Palette, tint: Tint) -> Palette {
        let (key, next) = ((plain.identity(), tint), self.positions.len());
        let position = *self.positions.entry(key).or_insert(next);
        if position == self.slots.len() {
            self.slots.push((key, None));
        }
        // An unchanged tint reuses its palette, so no renderer's cache has to load it again.
        let (made_from, slot) = &mut self.slots[position];
        let palette = match slot.take() {
            Some(palette) if *made_from == key => palette,
            spare => plain.tinted(tint, spare),
        };
        *made_from = key;
        slot.insert(palette).clone()
    }
}

const CACHE_SLOTS: usize = 1024;

/// Stores each shared value once. A part then needs no reference count, and a renderer looks a
/// value up once for all the parts that use it.
#[derive(Clone)]
struct Interner<T> {
    values: Vec<T>,
    identities: Vec<Identity>,
    positions: IdentityMap<u32>,
    /// A direct-mapped cache of `positions`, which avoids most lookups in the map. A slot may be
    /// stale, so it is checked against `identities`.
    cached_positions: Box<[u32; CACHE_SLOTS]>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            identities: Vec::new(),
            positions: IdentityMap::default(),
            cached_positions: Box::new([0; CACHE_SLOTS]),
        }
    }
}

impl<T: Clone> Interner<T> {
    fn clear(&mut self) {
        self.values.clear();
        self.identities.clear();
        self.positions.clear();
    }

    #[inline]
    fn position_of(&mut self, identity: Identity, value: &T) -> u32 {
        let slot = u64::from(identity) as usize % CACHE_SLOTS;
        if self.identities.get(self.cached_positions[slot] as usize) != Some(&identity) {
            self.cached_positions[slot] = self.find_or_add(identity, value);
        }
        self.cached_positions[slot]
    }

    #[inline(never)]
    fn find_or_add(&mut self, identity: Identity, value: &T) -> u32 {
        *self.positions.entry(identity).or_insert_with(|| {
            self.values.push(value.clone());
            self.identities.push(identity);
            self.values.len() as u32 - 1
        })
    }
}
