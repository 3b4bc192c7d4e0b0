//! The state of the gallery, which is the grid of all items.

/// The available widths of a picture, in points.
const WIDTHS: [f32; 6] = [64.0, 88.0, 120.0, 160.0, 220.0, 320.0];

pub struct Gallery {
    pub is_open: bool,
    /// The size of the pictures, from 0 to [`Gallery::LARGEST`].
    pub size: usize,
    pub columns: usize,
}

impl Gallery {
    pub const LARGEST: usize = WIDTHS.len() - 1;

    pub fn new(is_open: bool) -> Self {
        Self {
            is_open,
            size: 2,
            columns: 1,
        }
    }

    pub fn picture_width(&self) -> f32 {
        WIDTHS[self.size]
    }

    pub fn resize(&mut self, steps: isize) {
        self.size = self.size.saturating_add_signed(steps).min(Self::LARGEST);
    }
}
