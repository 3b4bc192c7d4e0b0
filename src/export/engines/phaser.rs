//! One JSON that is Phaser's multi-atlas and its animation data, and still Aseprite's.

use serde::Serialize;

use crate::export::geometry::Size;
use crate::export::json::{Document, Frame, json_bytes};
use crate::export::tags::Tag;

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
struct Animation<'a> {
    key: &'a str,
    r#type: &'static str,
    frames: Vec<AnimationFrame<'a>>,
    duration: u64,
    repeat: i8,
}

#[derive(Serialize)]
struct AnimationFrame<'a> {
    key: &'a str,
    frame: &'a str,
    duration: u64,
}

/// `texture` is the key that the sheet has to be loaded under.
pub(super) fn json<'a>(document: &'a Document, texture: &'a str) -> Vec<u8> {
    let pages = document.meta.pages.iter().zip(document.frames_by_page());
    let textures = pages.map(|(page, frames)| Texture {
        image: &page.image,
        size: page.size,
        frames,
    });
    let animation = |tag: &'a Tag| {
        let frames = document.frames_of(tag);
        // Phaser takes 0 for no duration of the frame's own.
        let shown = frames
            .iter()
            .filter(|frame| frame.duration > 0 || frames.len() == 1);
        let shown = shown.map(|frame| AnimationFrame {
            key: texture,
            frame: &frame.filename,
            duration: frame.duration,
        });
        Animation {
            key: &tag.name,
            r#type: "frame",
            frames: shown.collect(),
            duration: frames.iter().map(|frame| frame.duration).sum(),
            repeat: -1,
        }
    };
    json_bytes(&Atlas {
        document,
        textures: textures.collect(),
        anims: document.meta.frame_tags.iter().map(animation).collect(),
    })
}
