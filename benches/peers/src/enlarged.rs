//! Lets a peer draw a zoomed scene at its original size, and then enlarges the result with no more
//! stores than are necessary.

use retrocel::PixelOrder;

use crate::Painter;
use crate::scene::{Frame, REMAKE_ZOOM, Scene};

const ZOOM: usize = REMAKE_ZOOM as usize;

struct Enlarged<'a> {
    small: Box<dyn Painter + 'a>,
    width: usize,
    screen: Vec<[u8; 4]>,
    order: PixelOrder,
}

/// Wraps `small` in a painter that enlarges its picture, or returns it unchanged if the scene has
/// no zoom.
pub fn enlarged<'a>(scene: &Scene, small: Box<dyn Painter + 'a>) -> Box<dyn Painter + 'a> {
    match scene.zoom {
        1 => small,
        _ => Box::new(Enlarged {
            small,
            width: scene.size.x as usize,
            screen: vec![[0; 4]; scene.screen().element_product() as usize],
            order: PixelOrder::Bgra,
        }),
    }
}

impl Painter for Enlarged<'_> {
    fn paint(&mut self, frame: &Frame) {
        let Self {
            small,
            width,
            screen,
            order,
        } = self;
        small.paint(frame);
        small.read_screen(&mut |bytes, own_order| {
            *order = own_order;
            let rows = bytes.as_chunks::<4>().0.chunks(*width);
            for (row, squares) in rows.zip(screen.chunks_mut(*width * ZOOM * ZOOM)) {
                let (first, others) = squares.split_at_mut(*width * ZOOM);
                for (square, &pixel) in first.as_chunks_mut::<ZOOM>().0.iter_mut().zip(row) {
                    *square = [pixel; ZOOM];
                }
                others
                    .chunks_mut(first.len())
                    .for_each(|other| other.copy_from_slice(first));
            }
        });
    }

    fn read_screen(&self, read: &mut dyn FnMut(&[u8], PixelOrder)) {
        read(self.screen.as_flattened(), self.order);
    }
}
