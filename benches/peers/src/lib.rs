//! The benchmark's scenes, and the code that times a renderer on them.

pub mod art;
pub mod enlarged;
pub mod scene;
mod town;

use std::time::Instant;

use art::Rgb;
use retrocel::PixelOrder;
use scene::{Frame, Scene};

/// How long one renderer is timed before the next takes over. Each turn has at least three frames,
/// of which the first only warms the caches.
const TURN_SECONDS: f64 = 0.1;

pub trait Painter {
    fn paint(&mut self, frame: &Frame);
    /// Calls `read` with the screen's pixels, in rows with no padding.
    fn read_screen(&self, read: &mut dyn FnMut(&[u8], PixelOrder));

    fn picture(&self) -> Vec<Rgb> {
        let mut picture = Vec::new();
        self.read_screen(&mut |bytes, order| {
            let color = |&[a, green, b, _]: &[u8; 4]| match order {
                PixelOrder::Bgra => [b, green, a],
                _ => [a, green, b],
            };
            picture.extend(bytes.as_chunks().0.iter().map(color));
        });
        picture
    }

    /// Tells the painter that its turn is over, so that its threads can sleep.
    fn rest(&mut self) {}
}

/// A painter with its scene, in this process or another.
pub trait Contestant {
    fn picture_of(&mut self, frame: usize) -> Vec<Rgb>;
    /// Draws frames for one turn, and returns the milliseconds that each took.
    fn take_turn(&mut self, first_frame: usize) -> Vec<f64>;
}

pub struct Local<'a> {
    pub frames: &'a [Frame],
    pub painter: Box<dyn Painter + 'a>,
}

impl Contestant for Local<'_> {
    fn picture_of(&mut self, frame: usize) -> Vec<Rgb> {
        self.painter.paint(&self.frames[frame]);
        self.painter.rest();
        self.painter.picture()
    }

    fn take_turn(&mut self, first_frame: usize) -> Vec<f64> {
        let (turn, mut millis) = (Instant::now(), Vec::new());
        for frame in self.frames.iter().cycle().skip(first_frame) {
            let start = Instant::now();
            self.painter.paint(frame);
            millis.push(start.elapsed().as_secs_f64() * 1000.0);
            if millis.len() >= 3 && turn.elapsed().as_secs_f64() > TURN_SECONDS {
                break;
            }
        }
        self.painter.rest();
        millis.split_off(1)
    }
}

/// Returns the frames that every painter cycles through.
pub fn frames_of(scene: &Scene) -> Vec<Frame> {
    (0..64).map(|number| scene.frame(number)).collect()
}
