//! Colours by index, and their change over time.

use std::fmt;
use std::num::NonZeroU32;
use std::sync::Arc;

use super::coverage::pack;
use super::identity::Identity;
use super::tint::Tint;
use crate::time::Ticks;

/// Red, green, blue and straight alpha.
pub type Rgba = [u8; 4];

/// An immutable colour for each of the 256 indices. Clones share the colours.
#[derive(Clone)]
pub struct Palette(Arc<Colors>);

#[repr(C, align(64))]
struct Colors {
    colors: [Rgba; 256],
    /// With red and blue exchanged.
    swapped: [Rgba; 256],
    opaque: IndexSet,
    identity: Identity,
    is_transient: bool,
}

impl Colors {
    fn new(colors: [Rgba; 256], is_transient: bool) -> Self {
        Self {
            opaque: IndexSet::flagged(colors.map(|[.., alpha]| alpha == u8::MAX)),
            swapped: colors.map(|[red, green, blue, alpha]| [blue, green, red, alpha]),
            colors,
            identity: Identity::fresh(),
            is_transient,
        }
    }
}

impl Palette {
    /// What one palette costs against an item's limit.
    pub(crate) const BYTES: u64 = size_of::<Colors>() as u64;

    /// The first 256 of `colors`. Indices left over are transparent.
    pub fn new(colors: impl IntoIterator<Item = Rgba>) -> Self {
        let mut all = [[0; 4]; 256];
        for (slot, color) in all.iter_mut().zip(colors) {
            *slot = color;
        }
        Self(Arc::new(Colors::new(all, false)))
    }

    /// Returns it with a tint, in the memory of `spare` if nothing else holds that.
    pub(crate) fn tinted(&self, tint: Tint, mut spare: Option<Self>) -> Self {
        let colors = Colors::new(self.colors().map(|color| tint.apply(color)), true);
        match spare.as_mut().and_then(|spare| Arc::get_mut(&mut spare.0)) {
            Some(memory) => *memory = colors,
            None => return Self(Arc::new(colors)),
        }
        spare.expect("its memory has just been written")
    }

    /// Returns whether a [`Tint`] made it. The next frame may bring another in its place, so a
    /// cache should keep it only for as long as it goes on being drawn.
    #[inline]
    pub fn is_transient(&self) -> bool {
        self.0.is_transient
    }

    /// A key for a host's texture cache: clones share it, and nothing else ever has it.
    #[inline]
    pub fn identity(&self) -> Identity {
        self.0.identity
    }

    /// Every colour, by index.
    #[inline]
    pub fn colors(&self) -> &[Rgba; 256] {
        &self.0.colors
    }

    /// Returns its colours without the indices at the end that were given none.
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

    /// The indices whose alpha is 255.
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
        // Plain stores do not wait on one another, as updates of four words would.
        let mut seen = [false; 256];
        indices.for_each(|index| seen[usize::from(index)] = true);
        Self::flagged(seen)
    }

    pub(crate) fn flagged(flags: [bool; 256]) -> Self {
        Self(std::array::from_fn(|word| {
            pack(&flags[word * 64..][..64], |flag| flag)
        }))
    }

    #[inline]
    pub(crate) fn contains(self, index: u8) -> bool {
        self.0[usize::from(index / 64)] >> (index % 64) & 1 != 0
    }

    /// Returns whether it was there.
    pub(super) fn remove(&mut self, index: u8) -> bool {
        let present = self.contains(index);
        self.0[usize::from(index / 64)] &= !(1 << (index % 64));
        present
    }

    #[inline]
    pub(crate) fn is_within(self, other: Self) -> bool {
        self.union(other) == other
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    #[inline]
    pub(crate) fn is_apart_from(self, other: Self) -> bool {
        self.is_within(Self(other.0.map(|word| !word)))
    }

    pub(crate) fn len(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    pub(crate) fn first_missing(self) -> Option<u8> {
        let word = self.0.iter().position(|&word| word != u64::MAX)?;
        Some((word * 64) as u8 + self.0[word].trailing_ones() as u8)
    }

    /// One past the highest index.
    pub(crate) fn end(self) -> usize {
        let word = self.0.iter().rposition(|&word| word != 0);
        word.map_or(0, |word| word * 64 + self.0[word].ilog2() as usize + 1)
    }
}

/// A palette over time. Each phase is made once, so an effect costs nothing to play or to seek.
#[derive(Clone, Debug)]
pub(crate) struct PaletteCycle {
    /// What tick 0 shows, and a still frame.
    stored: Palette,
    /// From tick 1 on, tick T shows phase T / `ticks_per_phase`, modulo their number.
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

    /// After how many ticks the colours of these indices repeat; `None` if they never change.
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
