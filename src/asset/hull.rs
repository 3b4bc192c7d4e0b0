//! An octagon around the drawn pixels of an image.

use glam::{IVec2, IVec4};

use super::coverage::Coverage;

/// The extent of an image's drawn pixels along the [`Hull::axes`], including their edges. If no
/// pixel is drawn, `low` is greater than `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hull {
    pub low: IVec4,
    pub high: IVec4,
}

impl Hull {
    /// Projects a point onto the x axis, the y axis and the two diagonals.
    #[inline(always)]
    pub(crate) fn axes(IVec2 { x, y }: IVec2) -> IVec4 {
        IVec4::new(x, y, x + y, x - y)
    }

    pub(super) fn around(coverage: &Coverage) -> Self {
        /// A coordinate that is beyond every image, but far from overflowing.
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
