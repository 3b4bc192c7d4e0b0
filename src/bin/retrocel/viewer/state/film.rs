//! A thumbnail's few small pictures, which outlive the asset that they were taken of.

use std::time::Duration;

use retrocel::glam::{UVec2, Vec2};
use retrocel::{Asset, Camera, Canvas, CpuRenderer, DrawList, PixelOrder, Player, Rect};

use super::session::featuring;
use crate::args::Setup;

const MOST_SHOTS: u64 = 64;
const SHOTS_PER_SECOND: f64 = 15.0;
/// Large items get fewer shots, so that no film keeps the others waiting.
const MOST_PIXELS_DRAWN: u64 = 6 << 20;
/// Of a larger item, only the middle is shown.
const LARGEST_VIEW: u32 = 1024;
const MOST_ZOOM: u32 = 4;

type Pixel = [u8; 4];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Take {
    /// The first picture alone, which fills a row at once.
    Poster,
    Whole,
}

pub struct Film {
    /// The size of each picture.
    pub size: UVec2,
    /// Premultiplied RGBA, with the time at which each gives way to the next.
    pub pictures: Vec<(Vec<Pixel>, Duration)>,
    pub is_whole: bool,
}

impl Film {
    /// The start of the featured animation, fitted into `room`.
    pub fn shoot(asset: &Asset, room: UVec2, take: Take) -> Self {
        let setup = featuring(Setup::default(), asset);
        let mut player = setup.player(asset).unwrap_or_else(|_| Player::new(asset));
        if player.actors().len() == 1
            && player.actors().all(|actor| !actor.visible)
            && player.bounds().is_empty()
        {
            player.show_frame(0).ok();
        }
        let is_walker = player.actors().any(|actor| actor.record.is_some());
        let mut view = cropped(player.natural_view());
        let size = fitted(view.size(), room);
        let stride = (asset.rate().hertz() / SHOTS_PER_SECOND).round().max(1.0) as u64;
        let shots = (MOST_PIXELS_DRAWN / u64::from(view.size().element_product())).min(MOST_SHOTS);
        let whole = player.loop_ticks().0.min(shots * stride);
        let length = if take == Take::Poster { 1 } else { whole };

        let mut pictures: Vec<(Vec<Pixel>, Duration)> = Vec::new();
        for tick in (0..length).step_by(stride as usize) {
            player.seek(tick);
            if is_walker {
                view = cropped(player.natural_view());
            }
            let picture = resampled(&draw(&player, view), view.size(), size);
            pictures.pop_if(|(last, _)| *last == picture);
            pictures.push((picture, asset.rate().time_of((tick + stride).min(length))));
        }
        Self {
            size,
            pictures,
            is_whole: length == whole,
        }
    }

    /// The picture that shows at `time`, and how long until another does.
    pub fn at(&self, time: Duration) -> (usize, Option<Duration>) {
        let [_, .., (_, length)] = &self.pictures[..] else {
            return (0, None);
        };
        let time = Duration::from_nanos_u128(time.as_nanos() % length.as_nanos());
        let position = self.pictures.partition_point(|(_, end)| *end <= time);
        (position, Some(self.pictures[position].1 - time))
    }

    pub fn bytes(&self) -> usize {
        self.pictures.len() * self.size.element_product() as usize * size_of::<Pixel>()
    }
}

fn cropped(view: Rect) -> Rect {
    let size = view.size().min(UVec2::splat(LARGEST_VIEW));
    let corner = view.min().saturating_add_unsigned((view.size() - size) / 2);
    Rect::new(corner.x, corner.y, size.x, size.y)
}

/// Enlarged by a whole number, or else shrunk just enough.
fn fitted(size: UVec2, room: UVec2) -> UVec2 {
    match (room / size).min_element() {
        0 => {
            let scale = (room.as_vec2() / size.as_vec2()).min_element();
            (size.as_vec2() * scale).round().as_uvec2().max(UVec2::ONE)
        }
        zoom => size * zoom.min(MOST_ZOOM),
    }
}

fn draw(player: &Player, view: Rect) -> Vec<Pixel> {
    let mut list = DrawList::new();
    player.draw(&mut list);
    let mut pixels = vec![Pixel::default(); view.size().element_product() as usize];
    let mut canvas = Canvas::new(
        pixels.as_flattened_mut(),
        view.size().x,
        view.size().y,
        PixelOrder::Rgba,
    )
    .expect("the pixels were counted from the view");
    CpuRenderer::new().draw(&list, Camera::at(view.min()), &mut canvas);
    pixels
}

/// Averages four samples for each pixel. Under a whole-number zoom they all fall on one texel.
fn resampled(pixels: &[Pixel], from: UVec2, to: UVec2) -> Vec<Pixel> {
    let Vec2 { x: across, y: down } = from.as_vec2() / to.as_vec2();
    let samples = |pixel: u32, scale: f32| {
        [0.25, 0.75].map(|inset| ((pixel as f32 + inset) * scale) as usize)
    };
    let columns: Vec<_> = (0..to.x).map(|x| samples(x, across)).collect();
    let mut small = Vec::with_capacity(to.element_product() as usize);
    for y in 0..to.y {
        let [upper, lower] = samples(y, down).map(|row| &pixels[row * from.x as usize..]);
        for &[left, right] in &columns {
            let (a, b, c, d) = (upper[left], upper[right], lower[left], lower[right]);
            let mean = |n: usize| {
                ((u16::from(a[n]) + u16::from(b[n]) + u16::from(c[n]) + u16::from(d[n])) / 4) as u8
            };
            small.push([mean(0), mean(1), mean(2), mean(3)]);
        }
    }
    small
}
