//! The draw list: what to paint, in order, with no word on how.

use std::collections::HashMap;
use std::fmt;

use glam::{Affine2, IVec2};

use crate::asset::{
    Blend, Identity, IdentityMap, Image, Mapping, Opacity, Palette, Placement, Sampled, Straight,
    Tint,
};
use crate::geometry::Rect;

/// A rectangle of an image, its colours, and where and how it is painted.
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
#[must_use]
pub struct Part<'a> {
    pub(crate) image: &'a Image,
    pub(crate) palette: &'a Palette,
    pub(crate) placement: Placement,
    pub(crate) opacity: Opacity,
    pub(crate) blend: Blend,
}

impl<'a> Part<'a> {
    /// All of `image`, solid, with its top-left corner at the origin.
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

    /// As much of `source` as lies in `image`, solid, with its top-left corner at the origin.
    #[inline]
    pub fn cut(image: &'a Image, palette: &'a Palette, source: Rect) -> Self {
        let inside = Some(source.intersection(image.rect())).filter(|inside| !inside.is_empty());
        Self {
            placement: Placement::new(inside.unwrap_or_default()),
            ..Self::new(image, palette)
        }
    }

    /// Moved by whole pixels.
    #[inline]
    pub fn translated(self, offset: IVec2) -> Self {
        Self {
            placement: self.placement.translated(offset),
            ..self
        }
    }

    /// With its texels reversed inside its rectangle, which stays where it is.
    #[inline]
    pub fn flipped(self, left_right: bool, top_bottom: bool) -> Self {
        Self {
            placement: self.placement.flipped(left_right, top_bottom),
            ..self
        }
    }

    /// With `transform` applied after its own. Each pixel shows the texel under its centre.
    pub fn transformed(self, transform: Affine2) -> Self {
        let whole = transform.as_daffine2() * self.transform().as_daffine2();
        Self {
            placement: Placement::transformed(self.source(), whole),
            ..self
        }
    }

    /// With another opacity.
    #[inline]
    pub fn with_opacity(self, opacity: Opacity) -> Self {
        Self { opacity, ..self }
    }

    /// With another blend.
    #[inline]
    pub fn with_blend(self, blend: Blend) -> Self {
        Self { blend, ..self }
    }

    /// The image it is cut from.
    pub fn image(&self) -> &'a Image {
        self.image
    }

    /// Its colours.
    pub fn palette(&self) -> &'a Palette {
        self.palette
    }

    /// Its rectangle, which lies within the image.
    pub fn source(&self) -> Rect {
        self.placement.source()
    }

    /// Takes the rectangle from zero to the size of [`Part::source`] into the world, flips included.
    pub fn transform(&self) -> Affine2 {
        self.placement.transform()
    }

    /// A rectangle of the world outside which it paints nothing.
    pub fn bounds(&self) -> Rect {
        self.placement.bounds
    }

    /// The exact rule for which texel each pixel shows, for a host's own shader.
    pub fn sampling(&self) -> Sampling {
        let inverse = self.placement.inverse();
        Sampling {
            start: inverse.start,
            across: inverse.across,
            down: inverse.down,
            fraction_bits: inverse.fraction_bits,
        }
    }

    /// How solid it is. This multiplies each colour's alpha.
    pub fn opacity(&self) -> Opacity {
        self.opacity
    }

    /// How it combines with what is behind.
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

    /// Returns whether it paints anything on this pixel of the world.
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

/// The way from a pixel to a part's texel, in fixed point, as both of our renderers take it.
///
/// ```
/// use retrocel::glam::{Affine2, IVec2, Vec2};
/// use retrocel::{Image, Palette, Part};
///
/// let (image, palette) = (Image::new(4, 1, &[0, 1, 2, 3], None)?, Palette::new([]));
/// let part = Part::new(&image, &palette).transformed(Affine2::from_scale(Vec2::splat(2.0)));
/// let (rule, pixel) = (part.sampling(), IVec2::new(5, 0) - part.bounds().min());
/// let texel = (rule.start + rule.across * pixel.x + rule.down * pixel.y) >> rule.fraction_bits;
/// // It counts from the corner of the part's source. Outside that, nothing is drawn.
/// assert_eq!(texel, IVec2::new(2, 0));
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Sampling {
    /// The position under the top-left pixel of [`Part::bounds`].
    pub start: IVec2,
    /// Its change for one pixel to the right.
    pub across: IVec2,
    /// Its change for one pixel down.
    pub down: IVec2,
    /// How many of their low bits are a fraction of a texel.
    pub fraction_bits: u8,
}

/// A part as the list keeps it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub bounds: Rect,
    pub shape: Shape,
    /// A position in [`DrawList::images`].
    pub image: u32,
    /// A position in [`DrawList::palettes`].
    pub palette: u32,
    pub opacity: Opacity,
    pub blend: Blend,
}

/// A [`Mapping`] whose large kind is kept apart, which halves the list of a crowd.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    Straight(Straight),
    /// A position in [`DrawList::sampled`].
    Sampled(u32),
}

/// Parts in paint order, the last on top, from any number of players and games.
///
/// Keep one and [`clear`](DrawList::clear) it each frame, and it stops allocating.
#[derive(Clone, Default)]
// Threads that fill neighbouring lists would otherwise fight over a cache line on every push.
#[repr(align(128))]
pub struct DrawList {
    entries: Vec<Entry>,
    sampled: Vec<Sampled>,
    images: Table<Image>,
    palettes: Table<Palette>,
    tinted: TintedPalettes,
}

impl DrawList {
    /// An empty list.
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

    /// Adds a part whose palette is tinted first.
    pub(crate) fn push_tinted(&mut self, part: Part<'_>, tint: Tint) {
        if tint == Tint::NONE {
            return self.push(part);
        }
        let palette = &self.tinted.get(part.palette, tint);
        self.push(Part { palette, ..part });
    }

    /// Adds a part on top. One with empty bounds is left out.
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
                Mapping::Straight(straight) => Shape::Straight(straight),
                Mapping::Sampled(sampled) => {
                    self.sampled.push(sampled);
                    Shape::Sampled(self.sampled.len() as u32 - 1)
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

    /// The parts, first painted first.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = Part<'_>> + DoubleEndedIterator {
        self.entries.iter().map(|entry| self.part_of(entry))
    }

    /// The part at this position in paint order.
    pub fn get(&self, position: usize) -> Option<Part<'_>> {
        self.entries.get(position).map(|entry| self.part_of(entry))
    }

    /// Each image that a part uses, once.
    #[inline]
    pub fn images(&self) -> &[Image] {
        &self.images.values
    }

    /// Each palette that a part uses, once.
    #[inline]
    pub fn palettes(&self) -> &[Palette] {
        &self.palettes.values
    }

    /// The smallest rectangle around every part.
    pub fn bounds(&self) -> Rect {
        self.entries
            .iter()
            .map(|entry| entry.bounds)
            .fold(Rect::default(), Rect::union)
    }

    /// What `view` shows at this zoom, to be drawn unzoomed from the origin, with scaled and turned
    /// parts sampled for each of those pixels. `None` if a zoomed camera would show the same.
    pub(crate) fn refined(&self, view: Rect, zoom: u32) -> Option<Self> {
        if zoom == 1 || self.sampled.is_empty() {
            return None;
        }
        let mut list = Self::new();
        for part in self.parts() {
            let placement = part.placement.refined(view, zoom);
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
            Shape::Straight(straight) => Mapping::Straight(straight),
            Shape::Sampled(position) => Mapping::Sampled(self.sampled[position as usize]),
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

/// The palettes that tints have made. Their memory is used again once the list has been cleared.
#[derive(Clone, Default)]
struct TintedPalettes {
    /// Each with what it was made from. Those past the number of `positions` are from earlier frames.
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
        // A tint that stays as it is keeps its identity, so that no cache has to load it again.
        let (made_from, slot) = &mut self.slots[position];
        let palette = match slot.take() {
            Some(palette) if *made_from == key => palette,
            spare => plain.tinted(tint, spare),
        };
        *made_from = key;
        slot.insert(palette).clone()
    }
}

const GUESSES: usize = 1024;

/// Holds each shared value once, so that a part costs no reference count and a renderer looks a
/// value up once for all the parts that use it.
#[derive(Clone)]
struct Table<T> {
    values: Vec<T>,
    identities: Vec<Identity>,
    positions: IdentityMap<u32>,
    /// A likely position for each remainder of an identity, which spares most searches of the map.
    guesses: Box<[u32; GUESSES]>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            identities: Vec::new(),
            positions: IdentityMap::default(),
            guesses: Box::new([0; GUESSES]),
        }
    }
}

impl<T: Clone> Table<T> {
    fn clear(&mut self) {
        self.values.clear();
        self.identities.clear();
        self.positions.clear();
    }

    #[inline]
    fn position_of(&mut self, identity: Identity, value: &T) -> u32 {
        let slot = u64::from(identity) as usize % GUESSES;
        if self.identities.get(self.guesses[slot] as usize) != Some(&identity) {
            self.guesses[slot] = self.find_or_add(identity, value);
        }
        self.guesses[slot]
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
