//! Slices, which give the origin and the hitboxes.

use glam::IVec2;

use crate::asset::Hitbox;
use crate::geometry::Rect;

/// A slice with one of these names is the origin, not a hitbox.
const ORIGIN_NAMES: [&str; 2] = ["origin", "pivot"];

pub(super) struct Slice {
    is_origin: bool,
    /// The keys, sorted by frame.
    keys: Vec<Key>,
}

/// A slice's state from one frame until the next key.
#[derive(Clone, Copy)]
pub(super) struct Key {
    pub frame: u32,
    /// The slice's rectangle on the canvas, which has no size while the slice is absent.
    pub bounds: Rect,
    /// The pivot, measured from the corner of the bounds.
    pub pivot: Option<IVec2>,
}

impl Key {
    fn is_present(&self) -> bool {
        self.bounds.size().max_element() > 0
    }
}

impl Slice {
    pub fn new(name: &str, mut keys: Vec<Key>) -> Self {
        keys.sort_by_key(|key| key.frame);
        let is_origin = ORIGIN_NAMES.iter().any(|it| it.eq_ignore_ascii_case(name));
        Self { is_origin, keys }
    }

    fn key_at(&self, frame: u32) -> Option<&Key> {
        self.keys[..self.keys.partition_point(|key| key.frame <= frame)].last()
    }
}

pub(super) struct Slices {
    origin: Option<Slice>,
    hitboxes: Vec<Slice>,
}

impl Slices {
    /// Separates the origin from the hitboxes. The origin comes from the slice that has one of
    /// [`ORIGIN_NAMES`], or else from the first slice with a pivot.
    pub fn new(mut slices: Vec<Slice>) -> Self {
        let has_pivot = |slice: &&Slice| slice.keys.iter().any(|key| key.pivot.is_some());
        let named = slices.iter().find(|slice| slice.is_origin);
        let origin = named.or_else(|| slices.iter().find(has_pivot));
        let origin = origin.map(|slice| Slice {
            is_origin: true,
            // Where the slice is absent, the origin stays where it was.
            keys: slice.keys.iter().copied().filter(Key::is_present).collect(),
        });
        slices.retain(|slice| !slice.is_origin);
        Self {
            origin,
            hitboxes: slices,
        }
    }

    /// Returns the most hitboxes that a frame can have.
    pub fn count(&self) -> usize {
        self.hitboxes.len()
    }

    /// Returns the origin on the canvas: the slice's pivot, or else its centre.
    pub fn origin(&self, frame: u32) -> IVec2 {
        let slice = self.origin.as_ref();
        let key = slice.and_then(|slice| slice.key_at(frame).or(slice.keys.first()));
        key.map_or(IVec2::ZERO, |key| {
            let centre = (key.bounds.size() / 2).as_ivec2();
            key.bounds.min().saturating_add(key.pivot.unwrap_or(centre))
        })
    }

    pub fn hitboxes(&self, frame: u32, shift: IVec2) -> Vec<Hitbox> {
        let keys = self.hitboxes.iter().filter_map(|slice| slice.key_at(frame));
        keys.filter(|key| key.is_present())
            .map(|key| Hitbox::plain(key.bounds.translated(shift)))
            .collect()
    }
}
