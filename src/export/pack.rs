//! Packs rectangles onto pages.

use std::cmp::Reverse;
use std::iter::successors;

use glam::UVec2;
use guillotiere::{SimpleAtlasAllocator, size2};

use super::layout::{PageSides, Place};

/// The limit on a page's side, which is needed because the allocator multiplies sides in 32 bits.
const MAX_SIDE: u32 = 1 << 15;

#[derive(Clone, Copy)]
pub(super) struct Packer {
    /// The number of clear pixels between neighbouring rectangles.
    pub gap: u32,
    pub has_power_of_two_sides: bool,
}

impl Packer {
    /// Returns the place of each rectangle, or `None` if one of them fits on no page. Pages are
    /// filled in the order of `sizes`, so an animation spans as few pages as possible.
    pub fn paginate(self, mut sizes: &[UVec2], sides: PageSides) -> Option<Vec<Place>> {
        if let Some(corners) = self.pack(sizes, sides.alone) {
            return Some(corners.into_iter().map(|corner| (0, corner)).collect());
        }
        let (mut places, mut page, side) = (Vec::new(), 0, sides.among_several);
        while !sizes.is_empty() {
            let mut room = u64::from(side + self.gap).pow(2);
            let has_room = |size: &&UVec2| {
                let left = room.checked_sub(area(**size + self.gap));
                left.map(|left| room = left).is_some()
            };
            let counts: Vec<_> = (1..=sizes.iter().take_while(has_room).count()).collect();
            let fitting =
                counts.partition_point(|&count| self.pack(&sizes[..count], side).is_some());
            let corners = self.pack(&sizes[..fitting], side)?;
            places.extend(corners.into_iter().map(|corner| (page, corner)));
            (sizes, page) = (&sizes[fitting..], page + 1);
        }
        Some(places)
    }

    /// Packs the rectangles onto one small page, and returns their top-left corners. Returns `None`
    /// if a side of the page would exceed `limit`.
    fn pack(self, sizes: &[UVec2], limit: u32) -> Option<Vec<UVec2>> {
        let limit = limit.min(MAX_SIDE);
        let area: u64 = sizes.iter().copied().map(area).sum();
        let longest = sizes.iter().map(|size| size.max_element()).max()?;
        let smallest = u32::try_from(area.isqrt()).ok()?.max(longest);
        let mut order: Vec<_> = (0..sizes.len()).collect();
        order.sort_by_key(|&cel| Reverse((sizes[cel].y, sizes[cel].x)));
        let place = |page| self.place(sizes, &order, page);
        if self.has_power_of_two_sides {
            let first = smallest.checked_next_power_of_two();
            let sides = successors(first, |side| side.checked_mul(2));
            let pages = |side: u32| [UVec2::new(side, side.div_ceil(2)), UVec2::splat(side)];
            return (sides.take_while(|&side| side <= limit).flat_map(pages)).find_map(place);
        }
        let grown = |&side: &u32| (side < limit).then(|| (side + side.div_ceil(16)).min(limit));
        let sides = successors((smallest <= limit).then_some(smallest), grown);
        sides.map(UVec2::splat).find_map(place)
    }

    fn place(self, sizes: &[UVec2], order: &[usize], page: UVec2) -> Option<Vec<UVec2>> {
        let with_gap = |size: UVec2| size2((size.x + self.gap) as i32, (size.y + self.gap) as i32);
        let mut sheet = SimpleAtlasAllocator::new(with_gap(page));
        let mut corners = vec![UVec2::ZERO; sizes.len()];
        for &cel in order {
            let corner = sheet.allocate(with_gap(sizes[cel]))?.min;
            corners[cel] = UVec2::new(corner.x as u32, corner.y as u32);
        }
        Some(corners)
    }
}

fn area(size: UVec2) -> u64 {
    u64::from(size.x) * u64::from(size.y)
}

/// Returns the largest power of two that is not above `side`, or 0 for 0.
pub(super) fn previous_power_of_two(side: u32) -> u32 {
    side.checked_ilog2().map_or(0, |exponent| 1 << exponent)
}
