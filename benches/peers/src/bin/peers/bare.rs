//! A plain fill or copy of the screen, which is the least that drawing a scene of that size can
//! cost.

use std::hint::black_box;

use retrocel::PixelOrder;
use retrocel_peers::Painter;
use retrocel_peers::scene::{Frame, Scene};

pub struct Bare {
    screen: Vec<u32>,
    /// The pixels to copy, or `None` to fill the screen instead.
    source: Option<Vec<u32>>,
}

impl Bare {
    pub fn new(scene: &Scene, copies: bool) -> Self {
        let screen = vec![1; scene.screen().element_product() as usize];
        let source = copies.then(|| screen.clone());
        Self { screen, source }
    }
}

impl Painter for Bare {
    fn paint(&mut self, _: &Frame) {
        // These become the C library's own loops, which use the widest stores available.
        match &self.source {
            Some(source) => self.screen.copy_from_slice(source),
            None => self.screen.fill(0x2020_2020),
        }
        black_box(&mut self.screen);
    }

    fn read_screen(&self, read: &mut dyn FnMut(&[u8], PixelOrder)) {
        read(bytemuck::cast_slice(&self.screen), PixelOrder::Bgra);
    }
}
