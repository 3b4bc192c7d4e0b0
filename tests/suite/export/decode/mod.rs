//! Decoders for exported pictures, which share no code with the encoders.

mod gif;
mod png;

pub use gif::gif;
pub use png::{apng, indices, palette, png};
use retrocel::{DrawList, Picture, Player, Shot};

#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<[u8; 4]>,
}

/// One output frame, as an image viewer shows it.
pub struct Shown {
    pub image: Image,
    pub milliseconds: f64,
}

impl Image {
    pub fn clear(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            pixels: vec![[0; 4]; width * height],
        }
    }

    /// Returns the picture that the library draws of `player`.
    pub fn of(player: &Player, shot: &Shot) -> Self {
        let mut list = DrawList::new();
        player.draw(&mut list);
        shot.draw(&list).unwrap().into()
    }

    pub fn at(&mut self, x: usize, y: usize) -> &mut [u8; 4] {
        assert!(
            x < self.width && y < self.height,
            "{x},{y} is outside the image"
        );
        &mut self.pixels[y * self.width + x]
    }
}

impl From<Picture> for Image {
    fn from(picture: Picture) -> Self {
        let [width, height] = picture.size().to_array().map(|side| side as usize);
        Self {
            width,
            height,
            pixels: picture.rgba().as_chunks().0.to_vec(),
        }
    }
}

fn take<'a>(bytes: &mut &'a [u8], count: usize) -> &'a [u8] {
    bytes.split_off(..count).expect("the file is cut short")
}
