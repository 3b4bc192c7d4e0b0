//! Generates stand-in sprites from a seed.

use retrocel::glam::{UVec2, Vec2};
use retrocel_fixtures::Rng;

pub type Rgb = [u8; 3];

pub struct Art {
    pub size: UVec2,
    pub indices: Vec<u8>,
    pub key: Option<u8>,
}

/// Generates a palette whose neighbouring entries are close in colour, as in a game's ramps. No
/// entry is black, which is left free to be SDL2's colour key.
pub fn palette(rng: &mut Rng) -> [Rgb; 256] {
    let mut color = [(); 3].map(|()| rng.range(16..=200_i32));
    std::array::from_fn(|_| {
        color = color.map(|channel| (channel + rng.range(-9..=9)).clamp(16, 200));
        color.map(|channel| channel as u8)
    })
}

/// Generates one lobed blob that fills about half its rectangle. Most of its rows are a single
/// span, which is the best case for run-length encoding.
pub fn creature(rng: &mut Rng, width: u32, height: u32, highest_index: u8) -> Art {
    let (lobes, twist) = (rng.range(2..=5_u8), rng.below(628) as f32 / 100.0);
    let size = UVec2::new(width, height);
    let mut art = shaded(rng, size, highest_index);
    for (position, index) in (0..).zip(&mut art.indices) {
        let from_centre = (UVec2::new(position % width, position / width).as_vec2() + 0.5)
            / size.as_vec2()
            - Vec2::splat(0.5);
        if from_centre.length()
            > 0.395 + 0.08 * (from_centre.to_angle() * f32::from(lobes) + twist).sin()
        {
            *index = 0;
        }
    }
    Art {
        key: Some(0),
        ..art
    }
}

pub fn backdrop(rng: &mut Rng, width: u32, height: u32) -> Art {
    shaded(rng, UVec2::new(width, height), u8::MAX)
}

/// Generates a dithered slope through the indices from 1 up.
fn shaded(rng: &mut Rng, size: UVec2, highest_index: u8) -> Art {
    let first = rng.below(256) as u32;
    let index = |position: u32| {
        let shade = first + (position % size.x + position / size.x) / 2 + rng.below(3) as u32;
        1 + (shade % u32::from(highest_index)) as u8
    };
    Art {
        size,
        indices: (0..size.x * size.y).map(index).collect(),
        key: None,
    }
}
