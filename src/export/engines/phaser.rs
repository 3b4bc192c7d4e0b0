//! Writes one JSON that is at once Phaser's multi-atlas, its animation data and an Aseprite sheet.

use serde::Serialize;

use crate::export::geometry::Size;
use crate::export::json::{Document, Frame, json_bytes};
use crate::export::tags::Tag;

/// The frame rate given to animations. Phaser 3.55 and 3.70 add `1000 / frameRate` milliseconds to
/// each frame's own duration, and later versions do not. At this rate the addition is a nanosecond,
/// so all versions agree.
const FRAME_RATE: u32 = 1_000_000_000;

#[derive(Serialize)]
struct Atlas<'a> {
    #[serde(flatten)]
    document: &'a Document,
    textures: Vec<Texture<'a>>,
    anims: Vec<Animation<'a>>,
}

#[derive(Serialize)]
struct Texture<'a> {
    image: &'a str,
    size: Size,
    frames: Vec<&'a Frame>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Animation<'a> {
    key: &'a str,
    r#type: &'static str,
    frames: Vec<AnimationFrame<'a>>,
    duration: u64,
    frame_rate: u32,
    repeat: i8,
}

#[derive(Serialize)]
struct AnimationFrame<'a> {
    key: &'a str,
    frame: &'a str,
    duration: u64,
}

/// Returns the sheet's JSON for Phaser. `texture` is the key that the sheet must be loaded under.
pub(super) fn json<'a>(document: &'a Document, texture: &'a str) -> Vec<u8> {
    let pages = document.meta.pages.iter().zip(document.frames_by_page());
    let textures = pages.map(|(page, frames)| Texture {
        image: &page.image,
        size: page.size,
        frames,
    });
    let animation = |tag: &'a Tag| {
        let frames = document.frames_of(tag);
        // Phaser reads a duration of 0 as meaning that the frame has no duration of its own.
        let shown = frames
            .iter()
            .filter(|frame| frame.duration > 0 || frames.len() == 1);
        let shown = shown.map(|frame| AnimationFrame {
            key: texture,
            frame: &frame.filename,
            duration: frame.duration,
        });
        let duration = frames.iter().map(|frame| frame.duration).sum();
        Animation {
            key: &tag.name,
            r#type: "frame",
            frames: shown.collect(),
            duration,
            // A lone frame with no duration would otherwise repeat many times in each update.
            frame_rate: if duration > 0 { FRAME_RATE } else { 1 },
            repeat: -1,
        }
    };
    json_bytes(&Atlas {
        document,
        textures: textures.collect(),
        anims: document.meta.frame_tags.iter().map(animation).collect(),
    })
}
