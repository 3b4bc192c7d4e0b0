//! Seeded draw lists that reach every path of the renderers.

use retrocel::glam::{Affine2, IVec2, UVec2, Vec2};
use retrocel::{Blend, DrawList, Image, Opacity, Palette, Part, Rect};
use retrocel_fixtures::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Inks {
    Opaque,
    Any,
}

/// Returns up to `most` parts, scattered over and around `area`.
pub fn random_list(rng: &mut Rng, area: Rect, most: usize, inks: Inks) -> DrawList {
    let images: Vec<_> = (0..4).map(|_| image(rng)).collect();
    let palettes: Vec<_> = (0..3).map(|_| palette(rng, inks)).collect();
    let mut list = DrawList::new();
    for _ in 0..=rng.below(most) {
        let (image, palette) = (
            &images[rng.below(images.len())],
            &palettes[rng.below(palettes.len())],
        );
        let mut part = Part::new(image, palette);
        if rng.one_in(2) {
            let (corner, size) = (
                within(rng, image.size()),
                within(rng, image.size()).as_uvec2() + 1,
            );
            part = Part::cut(
                image,
                palette,
                Rect::new(corner.x, corner.y, size.x, size.y),
            );
        }
        part = part.flipped(rng.one_in(2), rng.one_in(2));
        if rng.one_in(2) {
            part = part.transformed(transform(rng));
        }
        if inks == Inks::Any && rng.one_in(3) {
            part = part.with_opacity(Opacity::from_256ths(rng.range(0..=256)));
        }
        if inks == Inks::Any && rng.one_in(4) {
            part = part.with_blend(Blend::Additive);
        }
        let centre = part.bounds().min() + (part.bounds().size() / 2).as_ivec2();
        list.push(part.translated(area.min() - centre + within(rng, area.size() + 40) - 20));
    }
    list
}

fn within(rng: &mut Rng, size: UVec2) -> IVec2 {
    IVec2::from_array(size.to_array().map(|side| rng.below(side as usize) as i32))
}

fn image(rng: &mut Rng) -> Image {
    let [width, height] = [(); 2].map(|()| {
        if rng.one_in(3) {
            rng.pick(&[1, 63, 64, 65, 128])
        } else {
            rng.range(1..=150_u32)
        }
    });
    let (pixels, highest) = ((width * height) as usize, rng.pick(&[15, 16, 255]));
    let indices: Vec<u8> = (0..pixels).map(|_| rng.range(0..=highest)).collect();
    match rng.below(3) {
        0 => Image::new(width, height, &indices, None),
        1 => Image::new(width, height, &indices, Some(rng.pick(&[0, highest]))),
        _ => Image::masked(
            width,
            height,
            &indices,
            &(0..pixels).map(|_| !rng.one_in(3)).collect::<Vec<_>>(),
        ),
    }
    .unwrap()
}

fn palette(rng: &mut Rng, inks: Inks) -> Palette {
    let has_alpha = inks == Inks::Any && rng.one_in(3);
    Palette::new((0..256).map(|_| {
        let [red, green, blue, alpha, ..] = rng.next_u64().to_le_bytes();
        [
            red,
            green,
            blue,
            if has_alpha {
                rng.pick(&[0, alpha, 255])
            } else {
                255
            },
        ]
    }))
}

fn transform(rng: &mut Rng) -> Affine2 {
    let mut scale = || match rng.below(8) {
        0 => rng.pick(&[0.01, 327.67, -327.68, 1e6]),
        1..4 => rng.pick(&[0.5, 1.0, -1.0, 1.5, 2.0]),
        _ => f32::from(rng.range(-300..=300_i16)) / 100.0,
    };
    let scale = Affine2::from_scale(Vec2::new(scale(), scale()));
    let turn = match rng.below(3) {
        0 => Affine2::IDENTITY,
        1 => Affine2::from_cols(Vec2::Y, Vec2::NEG_X, Vec2::ZERO),
        _ => Affine2::from_angle(f32::from(rng.range(0..=628_u16)) / 100.0),
    };
    let nudge = Vec2::from_array([(); 2].map(|()| f32::from(rng.range(0..=3_u8)) / 4.0));
    Affine2::from_translation(nudge) * turn * scale
}
