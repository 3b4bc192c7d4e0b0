//! The reference renderer. It defines the picture; every other path is tested equal to it.

use glam::UVec2;

use super::Canvas;
use super::projection::Projection;
use crate::asset::{Blend, Opacity, Rgba};
use crate::draw::{DrawList, Part};
use crate::render::Camera;

pub(super) fn draw(
    background: Option<Rgba>,
    list: &DrawList,
    camera: Camera,
    canvas: &mut Canvas<'_>,
) {
    let (size, top, order) = (canvas.size(), canvas.top(), canvas.order());
    if let Some(background) = background {
        (0..size.y).for_each(|y| canvas.row(y).fill(order.arrange(background)));
    }
    for part in list.parts() {
        let area = Projection::new(canvas, camera).area_of(part.bounds());
        for y in area.min().y as u32..area.max().y as u32 {
            let row = canvas.row(y);
            for x in area.min().x as u32..area.max().x as u32 {
                if let Some(color) = color_at(&part, camera.to_world(UVec2::new(x, top + y))) {
                    let pixel = &mut row[x as usize];
                    *pixel = blend(order.arrange(color), part.opacity, part.blend, *pixel);
                }
            }
        }
    }
}

fn color_at(part: &Part<'_>, pixel: glam::IVec2) -> Option<Rgba> {
    let texel = part.placement.texel_at(pixel)?.as_uvec2();
    let index = part.image.indices()[(texel.y * part.image.size().x + texel.x) as usize];
    part.image
        .coverage()
        .is_drawn(texel)
        .then(|| part.palette.color(index))
}

/// Blends a straight-alpha colour onto a premultiplied pixel.
fn blend([color @ .., alpha]: Rgba, opacity: Opacity, blend: Blend, behind: Rgba) -> Rgba {
    let coverage = (u32::from(alpha) * u32::from(opacity.in_256ths()) + 128) >> 8;
    // An additive colour's alpha is its brightest channel, so that black adds nothing to a
    // transparent pixel.
    let solidity = match blend {
        Blend::Normal => u8::MAX,
        Blend::Additive => color[0].max(color[1]).max(color[2]),
    };
    let over = [color[0], color[1], color[2], solidity];
    std::array::from_fn(|channel| {
        let (added, behind) = (
            u32::from(over[channel]) * coverage,
            u32::from(behind[channel]),
        );
        let kept = match blend {
            Blend::Normal => behind * (255 - coverage),
            Blend::Additive => behind * 255,
        };
        ((added + kept + 127) / 255).min(255) as u8
    })
}
