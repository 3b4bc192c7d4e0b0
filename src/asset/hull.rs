//! An octagon around the drawn pixels of an image.

use glam::{IVec2, IVec4};

use super::coverage::Coverage;

/// How far the drawn pixels reach along the [`Hull::axes`], edges included. Of an image with none,
/// `low` is above `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hull {
    pub low: IVec4,
    pub high: IVec4,
}

impl Hull {
    /// A point's place across, down, and along the two diagonals.
    #[inline(always)]
    pub(crate) fn axes(IVec2 { x, y }: IVec2) -> IVec4 {
        IVec4::new(x, y, x + y, x - y)
    }

    pub(super) fn around(coverage: &Coverage) -> Self {
        /// Beyond every image, and far from overflowing.
        const FAR: IVec4 = IVec4::splat(1 << 20);
        let (mut low, mut high) = (FAR, -FAR);
        for (y, span) in (0..).zip(coverage.spans()) {
            let Some(span) = span else { continue };
            let (left, right) = (*span.start() as i32, *span.end() as i32 + 1);
            for corner in [[left, y], [right, y], [left, y + 1], [right, y + 1]] {
                let place = Self::axes(corner.into());
                (low, high) = (low.min(place), high.max(place));
            }
        }
        Self { low, high }
    }
}
