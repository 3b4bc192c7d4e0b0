//! Palettes, sets of palette indices, and palettes that change over time.

use std::fmt;
use std::num::NonZeroU32;
use std::sync::Arc;

use super::coverage::pack;
use super::identity::Identity;
use super::tint::Tint;
use crate::time::Ticks;

/// A colour as red, green, blue and straight (not premultiplied) alpha.
pub type Rgba = [u8; 4];

/// An immutable table of 256 colours, one for each index of an [`Image`](crate::Image). Clones
/// share the colours.
///
/// ```
/// use retrocel::Palette;
///
/// let palette = Palette::new([[0, 0, 0, 255], [255, 0, 0, 255]]);
/// assert_eq!(palette.colors()[1], [255, 0, 0, 255]);
/// assert_eq!(palette.colors()[2], [0, 0, 0, 0]); // The other indices are transparent.
/// ```
#[doc(alias = "CLUT")]
#[derive(Clone)]
pub struct Palette(Arc<Colors>);

#[repr(C, align(64))]
struct Colors {
    colors: [Rgba; 256],
    /// The same colours with red and blue exchanged.
    swapped: [Rgba; 256],
    opaque: IndexSet,
    identity: Identity,
    is_transient: bool,
}

impl Colors {
    fn new(colors: [Rgba; 256], is_transient: bool) -> Self {
        Self {
            opaque: IndexSet::from_flags(colors.map(|[.., alpha]| alpha == u8::MAX)),
            swapped: colors.map(|[red, green, blue, alpha]| [blue, green, red, alpha]),
            colors,
            identity: Identity::unique(),
            is_transient,
        }
    }
}

impl Palette {
    /// The bytes that one palette counts against an item's limit.
    pub(crate) const BYTES: u64 = size_of::<Colors>() as u64;

    /// Creates a palette from the first 256 of `colors`. Any remaining indices are transparent.
    pub fn new(colors: impl IntoIterator<Item = Rgba>) -> Self {
        let mut all = [[0; 4]; 256];
        for (slot, color) in all.iter_mut().zip(colors) {
            *slot = color;
        }
        Self(Arc::new(Colors::new(all, false)))
    }

    /// Returns a tinted copy of the palette. It reuses the memory of `spare` if that has no clones.
    pub(crate) fn tinted(&self, tint: Tint, mut spare: Option<Self>) -> Self {
        let colors = Colors::new(self.colors().map(|color| tint.apply(color)), true);
        match spare.as_mut().and_then(|spare| Arc::get_mut(&mut spare.0)) {
            Some(memory) => *memory = colors,
            None => return Self(Arc::new(colors)),
        }
        spare.expect("its memory has just been written")
    }

    /// Returns whether the palette was made by a [`Tint`].
    ///
    /// The next display frame may use another palette in its place, so a cache should keep it only
    /// while it is being drawn.
    #[inline]
    pub fn is_transient(&self) -> bool {
        self.0.is_transient
    }

    /// Returns a key for a host's texture cache. Clones share the key, and no other palette or
    /// image ever has it.
    #[inline]
    pub fn identity(&self) -> Identity {
        self.0.identity
    }

    /// Returns the colour of each index.
    #[inline]
    pub fn colors(&self) -> &[Rgba; 256] {
        &self.0.colors
    }

    /// Returns the colours without the unused (all-zero) entries at the end. At least one is kept.
    pub(crate) fn stored_colors(&self) -> &[Rgba] {
        let last = self.colors().iter().rposition(|&color| color != [0; 4]);
        &self.colors()[..last.map_or(1, |last| last + 1)]
    }

    #[inline]
    pub(crate) fn color(&self, index: u8) -> Rgba {
        self.0.colors[usize::from(index)]
    }

    #[inline]
    pub(crate) fn swapped_colors(&self) -> &[Rgba; 256] {
        &self.0.swapped
    }

    /// Returns the indices whose alpha is 255.
    #[inline]
    pub(crate) fn opaque(&self) -> IndexSet {
        self.0.opaque
    }
}

impl fmt::Debug for Palette {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Palette").field(&self.0.identity).finish()
    }
}

/// A set of palette indices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct IndexSet([u64; 4]);

impl IndexSet {
    pub(super) fn of(indices: impl Iterator<Item = u8>) -> Self {
        // Independent stores are faster here than updates to four words, which wait on one another.
        let mut seen = [false; 256];
        indices.for_each(|index| seen[usize::from(index)] = true);
        Self::from_flags(seen)
    }

    pub(crate) fn from_flags(flags: [bool; 256]) -> Self {
        Self(std::array::from_fn(|word| {
            pack(&flags[word * 64..][..64], |flag| flag)
        }))
    }

    #[inline]
    pub(crate) fn contains(self, index: u8) -> bool {
        self.0[usize::from(index / 64)] >> (index % 64) & 1 != 0
    }

    /// Removes an index, and returns whether it was in the set.
    pub(super) fn remove(&mut self, index: u8) -> bool {
        let present = self.contains(index);
        self.0[usize::from(index / 64)] &= !(1 << (index % 64));
        present
    }

    #[inline]
    pub(crate) fn is_subset(self, other: Self) -> bool {
        self.union(other) == other
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    #[inline]
    pub(crate) fn is_disjoint(self, other: Self) -> bool {
        self.is_subset(Self(other.0.map(|word| !word)))
    }

    pub(crate) fn len(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    pub(crate) fn first_missing(self) -> Option<u8> {
        let word = self.0.iter().position(|&word| word != u64::MAX)?;
        Some((word * 64) as u8 + self.0[word].trailing_ones() as u8)
    }

    /// Returns one more than the highest index, or 0 if the set is empty.
    pub(crate) fn end(self) -> usize {
        let word = self.0.iter().rposition(|&word| word != 0);
        word.map_or(0, |word| word * 64 + self.0[word].ilog2() as usize + 1)
    }
}

/// A palette that changes over time. Each phase is built in advance, so an effect costs nothing to
/// play or to seek.
#[derive(Clone, Debug)]
pub(crate) struct PaletteCycle {
    /// The palette for tick 0 and for a still frame.
    stored: Palette,
    /// The palettes from tick 1 onwards. Tick T shows phase `T / ticks_per_phase`, modulo the
    /// number of phases.
    phases: Arc<[Palette]>,
    ticks_per_phase: NonZeroU32,
}

impl PaletteCycle {
    pub(crate) fn still(palette: Palette) -> Self {
        Self::new(palette, [], NonZeroU32::MIN)
    }

    pub(crate) fn new(
        stored: Palette,
        phases: impl IntoIterator<Item = Palette>,
        ticks_per_phase: NonZeroU32,
    ) -> Self {
        Self {
            stored,
            phases: phases.into_iter().collect(),
            ticks_per_phase,
        }
    }

    #[inline]
    pub(crate) fn at(&self, tick: Ticks) -> &Palette {
        if tick.0 == 0 || self.phases.is_empty() {
            return &self.stored;
        }
        let phase = tick.0 / u64::from(self.ticks_per_phase.get()) % self.phases.len() as u64;
        &self.phases[phase as usize]
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Palette> {
        std::iter::once(&self.stored).chain(self.phases.iter())
    }

    pub(super) fn moves(&self) -> bool {
        self.all().nth(1).is_some()
    }

    /// Returns the number of ticks after which the colours of these indices repeat, or `None` if
    /// they never change.
    pub(super) fn period_of(&self, indices: IndexSet) -> Option<Ticks> {
        let changes = |phase: &Palette| {
            (0..=u8::MAX).any(|index| {
                indices.contains(index) && phase.color(index) != self.stored.color(index)
            })
        };
        let period = self.phases.len() as u64 * u64::from(self.ticks_per_phase.get());
        self.all().any(changes).then_some(Ticks(period))
    }

    pub(super) fn map(&self, recolor: &mut impl FnMut(&Palette) -> Palette) -> Self {
        let stored = recolor(&self.stored);
        Self::new(
            stored,
            self.phases.iter().map(recolor),
            self.ticks_per_phase,
        )
    }
}
