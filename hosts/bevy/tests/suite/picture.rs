//! Opaque pictures, and how they are compared.

use bevy::prelude::*;

pub type Rgb = [u8; 3];

/// No test's art has this colour.
pub const BACKDROP: Rgb = [0x21, 0x43, 0x65];

#[derive(Clone, PartialEq)]
pub struct Picture {
    pub width: usize,
    pub pixels: Vec<Rgb>,
}

impl Picture {
    pub fn from_rgba(width: u32, bytes: &[u8]) -> Self {
        let pixels = bytes.as_chunks().0.iter().map(|&[r, g, b, _]| [r, g, b]);
        Self {
            width: width as usize,
            pixels: pixels.collect(),
        }
    }

    pub fn from_image(image: &Image) -> Self {
        Self::from_rgba(image.width(), image.data.as_ref().unwrap())
    }

    pub fn is_blank(&self) -> bool {
        self.pixels.iter().all(|&pixel| pixel == self.pixels[0])
    }

    pub fn count(&self, color: Rgb) -> usize {
        self.pixels.iter().filter(|&&pixel| pixel == color).count()
    }

    /// Returns the largest difference in any channel.
    pub fn distance(&self, other: &Self) -> u8 {
        let sizes = [self, other].map(|it| (it.width, it.pixels.len()));
        assert_eq!(sizes[0], sizes[1]);
        let channels = self.pixels.as_flattened().iter();
        let pairs = channels.zip(other.pixels.as_flattened());
        pairs.map(|(a, b)| a.abs_diff(*b)).max().unwrap()
    }

    #[track_caller]
    pub fn assert_near(&self, expected: &Self, tolerance: u8, what: &str) {
        assert!(!expected.is_blank(), "{what}: there is nothing to see");
        let distance = self.distance(expected);
        let pairs = self.pixels.iter().zip(&expected.pixels).enumerate();
        let mut wrong = pairs.filter(|(_, (a, b))| a != b);
        assert!(
            distance <= tolerance,
            "{what}: off by up to {distance}, in {} pixels of rows of {}; the first is {:?}",
            wrong.clone().count(),
            self.width,
            wrong.next()
        );
    }
}
