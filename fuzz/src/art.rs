//! A C host that builds an asset from any pictures, parts and steps.

use arbitrary::Arbitrary;
use retrocel::capi::*;

use crate::calls::{Number, ask};

#[derive(Arbitrary, Debug)]
pub enum ArtCall {
    Image(Number, Vec<u8>, i16),
    Palette(Vec<[u8; 4]>),
    Frame(Vec<([Number; 4], [Number; 8])>, Vec<[Number; 4]>),
    RgbaFrame([Number; 3], Vec<[u8; 4]>),
    Animation(Vec<[Number; 2]>, Number),
}

pub fn build(calls: Vec<ArtCall>) -> Option<Box<RetrocelAsset>> {
    let mut art = ask(|out| retrocel_art_new(60, 1, None, out)).flatten();
    for call in calls {
        add(art.as_deref_mut(), call);
    }
    ask(|out| retrocel_art_finish(art.as_deref_mut(), out)).flatten()
}

fn rect(numbers: [Number; 4]) -> RetrocelRect {
    let [x, y, width, height] = numbers.map(Number::word);
    RetrocelRect {
        x: x as i32,
        y: y as i32,
        width,
        height,
    }
}

fn part((source, rest): ([Number; 4], [Number; 8])) -> RetrocelArtPart {
    let [image, palette, opacity, blend, signed @ ..] = rest.map(Number::word);
    let [x, y, flip_x, flip_y] = signed.map(u32::cast_signed);
    RetrocelArtPart {
        image,
        palette,
        source: rect(source),
        x,
        y,
        flip_x,
        flip_y,
        opacity,
        blend,
    }
}

fn add(art: Option<&mut RetrocelArt>, call: ArtCall) {
    // Most pictures then have the size that they declare.
    let rows = |pixels: usize, width: Number| pixels as u32 / width.word().max(1);
    // SAFETY: each array is given with its own length, and the name is a C string.
    ask(|out| unsafe {
        match call {
            ArtCall::Image(width, indices, clear) => {
                let (start, length) = (indices.as_ptr().cast(), indices.len());
                let height = rows(length, width);
                retrocel_art_add_image(art, width.word(), height, start, length, clear.into(), out)
            }
            ArtCall::Palette(colors) => {
                retrocel_art_add_palette(art, colors.as_ptr().cast(), colors.len(), out)
            }
            ArtCall::Frame(parts, boxes) => {
                let parts = Vec::from_iter(parts.into_iter().map(part));
                let boxes = Vec::from_iter(boxes.into_iter().map(rect));
                retrocel_art_add_frame(
                    art,
                    parts.as_ptr(),
                    parts.len(),
                    boxes.as_ptr(),
                    boxes.len(),
                    out,
                )
            }
            ArtCall::RgbaFrame([x, y, width], pixels) => {
                let bounds = &rect([x, y, width, Number::Any(rows(pixels.len(), width).into())]);
                let (start, length) = (pixels.as_ptr().cast(), 4 * pixels.len());
                retrocel_art_add_rgba_frame(art, Some(bounds), start, length, bounds, 1, out)
            }
            ArtCall::Animation(steps, loop_start) => {
                let step = |[frame, duration]: [Number; 2]| RetrocelArtStep {
                    frame: frame.word(),
                    duration: duration.word(),
                };
                let steps = Vec::from_iter(steps.into_iter().map(step));
                retrocel_art_add_animation(
                    art,
                    c"art".as_ptr(),
                    steps.as_ptr(),
                    steps.len(),
                    loop_start.word(),
                    out,
                )
            }
        }
    });
}
