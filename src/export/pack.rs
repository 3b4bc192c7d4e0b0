//! Finds each cel a place on a sheet.

use std::cmp::Reverse;

use glam::UVec2;
use guillotiere::{SimpleAtlasAllocator, size2};

/// Clear pixels between neighbours, so that a filtering engine does not bleed one into the next.
const GAP: u32 = 1;

/// The packer multiplies sides in 32 bits.
const LARGEST_SIDE: u32 = 1 << 15;

/// The top-left corner of each, on a small square sheet. `None` if they pass `limit` on a side.
fn pack(sizes: &[UVec2], limit: u32) -> Option<Vec<UVec2>> {
    let limit = limit.min(LARGEST_SIDE);
    let area: u64 = sizes.iter().copied().map(area).sum();
    let longest = sizes.iter().map(|size| size.max_element()).max()?;
    let smallest = u32::try_from(area.isqrt()).ok()?.max(longest);
    let mut order: Vec<_> = (0..sizes.len()).collect();
    order.sort_by_key(|&cel| Reverse((sizes[cel].y, sizes[cel].x)));
    let grown = |&side: &u32| (side < limit).then(|| (side + side.div_ceil(16)).min(limit));
    std::iter::successors((smallest <= limit).then_some(smallest), grown)
        .find_map(|side| place(sizes, &order, side))
}

/// The corners on each page, in order: one page if all fit within `lone_side`, and else pages within
/// `side`, each with as many of the next as fit. `None` if one fits no page.
pub(super) fn paginate(mut sizes: &[UVec2], lone_side: u32, side: u32) -> Option<Vec<Vec<UVec2>>> {
    if let Some(corners) = pack(sizes, lone_side) {
        return Some(vec![corners]);
    }
    let mut pages = Vec::new();
    while !sizes.is_empty() {
        let mut room = u64::from(side).pow(2);
        let has_room = |size: &&UVec2| {
            room.checked_sub(area(**size))
                .map(|left| room = left)
                .is_some()
        };
        let counts: Vec<_> = (1..=sizes.iter().take_while(has_room).count()).collect();
        let most = counts.partition_point(|&count| pack(&sizes[..count], side).is_some());
        pages.push(pack(&sizes[..most], side)?);
        sizes = &sizes[most..];
    }
    Some(pages)
}

fn area(size: UVec2) -> u64 {
    u64::from(size.x) * u64::from(size.y)
}

fn place(sizes: &[UVec2], order: &[usize], side: u32) -> Option<Vec<UVec2>> {
    let with_gap = |size: UVec2| size2((size.x + GAP) as i32, (size.y + GAP) as i32);
    let mut sheet = SimpleAtlasAllocator::new(with_gap(UVec2::splat(side)));
    let mut corners = vec![UVec2::ZERO; sizes.len()];
    for &cel in order {
        let corner = sheet.allocate(with_gap(sizes[cel]))?.min;
        corners[cel] = UVec2::new(corner.x as u32, corner.y as u32);
    }
    Some(corners)
}
