//! One JSON that is Phaser's multi-atlas and its animation data, and still Aseprite's.

use serde_json::{Value, json};

use crate::export::aseprite::{Document, Frame, Tag, json_bytes};

/// `texture` is the key that the sheet has to be loaded under.
pub(super) fn json(document: &Document, texture: &str) -> Vec<u8> {
    let mut on_pages: Vec<Vec<&Frame>> = vec![Vec::new(); document.meta.pages.len()];
    document
        .frames
        .iter()
        .for_each(|frame| on_pages[frame.page].push(frame));
    let textures = (document.meta.pages.iter().zip(on_pages))
        .map(|(page, frames)| json!({ "image": page.image, "size": page.size, "frames": frames }));
    let animation = |tag: &Tag| {
        let frames = document.frames_of(tag);
        // Phaser takes 0 for no duration of the frame's own.
        let shown = frames
            .iter()
            .filter(|frame| frame.duration > 0 || frames.len() == 1);
        let frame = |frame: &Frame| json!({ "key": texture, "frame": frame.filename, "duration": frame.duration });
        json!({
            "key": tag.name,
            "type": "frame",
            "frames": Value::from_iter(shown.map(frame)),
            "duration": frames.iter().map(|frame| frame.duration).sum::<u64>(),
            "repeat": -1,
        })
    };
    let mut whole = json!(document);
    whole["textures"] = textures.collect();
    whole["anims"] = document.meta.frame_tags.iter().map(animation).collect();
    json_bytes(&whole)
}
