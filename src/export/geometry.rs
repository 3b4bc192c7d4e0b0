//! Positions and sizes as Aseprite measures them.

use glam::{IVec2, UVec2};
use serde::Serialize;

use crate::Rect;

#[derive(Serialize, Clone, Copy, Default, PartialEq)]
pub(super) struct Bounds {
    #[serde(flatten)]
    pub corner: Point,
    #[serde(flatten)]
    pub size: Size,
}

#[derive(Serialize, Clone, Copy, Default, PartialEq)]
pub(super) struct Point {
    pub x: i64,
    pub y: i64,
}

#[derive(Serialize, Clone, Copy, Default, PartialEq)]
pub(super) struct Size {
    pub w: u64,
    pub h: u64,
}

/// The untrimmed picture that all output frames share. Aseprite measures in its pixels.
#[derive(Clone, Copy)]
pub(super) struct Canvas {
    pub view: Rect,
    zoom: u32,
}

impl Canvas {
    /// A canvas that leaves coordinates unchanged.
    pub const IDENTITY: Self = Self {
        view: Rect::new(0, 0, 0, 0),
        zoom: 1,
    };

    pub fn new(view: Rect, zoom: u32) -> Self {
        Self { view, zoom }
    }

    pub fn point(self, world: IVec2) -> Point {
        let along = |axis| {
            (i64::from(world[axis]) - i64::from(self.view.min()[axis])) * i64::from(self.zoom)
        };
        Point {
            x: along(0),
            y: along(1),
        }
    }

    pub fn size(self, world: UVec2) -> Size {
        let [w, h] = world
            .to_array()
            .map(|side| u64::from(side) * u64::from(self.zoom));
        Size { w, h }
    }

    pub fn bounds(self, world: Rect) -> Bounds {
        Bounds {
            corner: self.point(world.min()),
            size: self.size(world.size()),
        }
    }
}
