//! Draws pictures at fractional zooms. Each output pixel is the mean of the pixels that it covers.

use glam::{Affine2, UVec2, Vec2};

use crate::{Camera, Canvas, CpuRenderer, DrawList, PixelOrder};

/// An RGBA pixel with premultiplied alpha.
pub type Pixel = [u8; 4];

/// A zoom as an exact ratio: `times` pixels of the picture for every `per` pixels of the world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Zoom {
    pub times: u32,
    pub per: u32,
}

impl Zoom {
    pub const fn whole(times: u32) -> Self {
        Self { times, per: 1 }
    }

    pub const fn one_in(per: u32) -> Self {
        Self { times: 1, per }
    }

    /// Returns the largest zoom at which `size` fits into `room`.
    pub fn fitting(size: UVec2, room: UVec2) -> Self {
        let (size, room) = (size.max(UVec2::ONE), room.max(UVec2::ONE));
        let fits = |zoom: &Self| zoom.of(size).cmple(room).all();
        let per = size.x.div_ceil(room.x).max(size.y.div_ceil(room.y));
        match (room / size).min_element() {
            0 => (Self::ABOVE_HALF.into_iter().find(fits))
                .unwrap_or(Self::one_in(per.min(Self::MAX_DIVISOR))),
            times => Self::whole(times),
        }
    }

    /// The largest divisor. It keeps one tile of the viewer's stage within the world's coordinates.
    const MAX_DIVISOR: u32 = 1 << 22;

    /// The zooms between 1 and 1/2, largest first.
    pub const ABOVE_HALF: [Self; 2] = [Self { times: 3, per: 4 }, Self { times: 2, per: 3 }];

    pub fn factor(self) -> f32 {
        self.times as f32 / self.per as f32
    }

    /// Returns the size of the picture that shows a region of the world of this `size`.
    pub fn of(self, size: UVec2) -> UVec2 {
        size.map(|side| (u64::from(side) * u64::from(self.times)).div_ceil(self.per.into()) as u32)
    }
}

impl std::fmt::Display for Zoom {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.per {
            1 => write!(f, "{}×", self.times),
            per => write!(f, "{}/{per}×", self.times),
        }
    }
}

/// The settings for drawing a picture at a fractional zoom.
#[derive(Clone, Copy)]
pub struct Downscaler {
    pub zoom: Zoom,
    /// The largest number of samples that are averaged along each side of an output pixel. It must
    /// not exceed 16. When a pixel covers more than this, the samples are spread evenly over it, so
    /// the cost depends on the size of the picture and not on that of the world.
    pub max_samples: u32,
    pub backdrop: Pixel,
}

impl Downscaler {
    /// Draws a picture of `size` pixels whose top left is at `corner` in the world.
    pub fn draw(self, list: &DrawList, corner: glam::IVec2, size: UVec2) -> Vec<Pixel> {
        let samples = self.zoom.per.min(self.max_samples);
        let fine = size * samples;
        let mut pixels = vec![self.backdrop; fine.element_product() as usize];
        let mut canvas = Canvas::new(pixels.as_flattened_mut(), fine.x, fine.y, PixelOrder::Rgba)
            .expect("the pixels were counted from the size");
        if samples == self.zoom.per {
            CpuRenderer::new().draw(
                list,
                Camera::at(corner).zoomed(self.zoom.times),
                &mut canvas,
            );
        } else {
            let scale = Affine2::from_scale(Vec2::splat(self.zoom.factor() * samples as f32));
            let mut shrunk = DrawList::new();
            let back = glam::IVec2::ZERO.saturating_sub(corner);
            for part in list.parts() {
                shrunk.push(part.translated(back).transformed(scale));
            }
            CpuRenderer::new().draw(&shrunk, Camera::at([0, 0]), &mut canvas);
        }
        match samples {
            1 => pixels,
            _ => averaged(&pixels, fine.x as usize, samples as usize),
        }
    }
}

/// Averages each square of `side` by `side` pixels into one pixel.
fn averaged(pixels: &[Pixel], width: usize, side: usize) -> Vec<Pixel> {
    let mut small = Vec::with_capacity(pixels.len() / (side * side));
    let (mut columns, area) = (vec![[0_u16; 4]; width], (side * side) as u16);
    for band in pixels.chunks_exact(width * side) {
        columns.fill([0; 4]);
        for row in band.chunks_exact(width) {
            for (sum, &value) in columns
                .as_flattened_mut()
                .iter_mut()
                .zip(row.as_flattened())
            {
                *sum += u16::from(value);
            }
        }
        small.extend(columns.chunks_exact(side).map(|square| {
            let add =
                |a: [u16; 4], b: &[u16; 4]| [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]];
            square
                .iter()
                .fold([area / 2; 4], add)
                .map(|sum| (sum / area) as u8)
        }));
    }
    small
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Image, Palette, Part};

    #[test]
    fn thin_stripes_blend_at_every_zoom_instead_of_vanishing() {
        let stripes: Vec<u8> = (0..240 * 240).map(|at| (at % 2) as u8).collect();
        let image = Image::new(240, 240, &stripes, None).unwrap();
        let mut list = DrawList::new();
        list.push(Part::new(
            &image,
            &Palette::new([[0, 0, 0, 255], [200, 0, 0, 255]]),
        ));
        for zoom in [2, 3, 4, 8, 11]
            .map(Zoom::one_in)
            .into_iter()
            .chain(Zoom::ABOVE_HALF)
        {
            let downscaler = Downscaler {
                zoom,
                max_samples: 8,
                backdrop: [0; 4],
            };
            let picture = downscaler.draw(&list, glam::IVec2::ZERO, UVec2::splat(12));
            let mean = picture.iter().map(|pixel| u32::from(pixel[0])).sum::<u32>() / 144;
            assert!((90..=110).contains(&mean), "{zoom}: {mean}");
            assert!(
                picture
                    .iter()
                    .all(|pixel| (40..=160).contains(&pixel[0]) && pixel[3] == 255),
                "{zoom}"
            );
        }
    }

    #[test]
    fn anything_fits_anywhere() {
        for (size, room) in [
            ([256, 5903], [672, 600]),
            ([640, 400], [600, 600]),
            ([65535, 9], [1, 1]),
        ] {
            let (size, room) = (UVec2::from(size), UVec2::from(room));
            let picture = Zoom::fitting(size, room).of(size);
            assert!(picture.cmple(room).all() && (picture * 3).cmpge(room * 2).any());
        }
    }
}
