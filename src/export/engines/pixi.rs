//! PixiJS's layout: frames by name, and a JSON for each page. The first leads to the others.

use std::path::Path;

use serde_json::{Map, Value, json};

use crate::export::SOFTWARE;
use crate::export::aseprite::{Document, Frame, json_bytes};
use crate::export::encode::Files;
use crate::export::sheet::page_path;

pub(super) fn files(mut document: Document, stem: &str, first: &Path) -> Files {
    let mut on_pages = vec![Map::new(); document.meta.pages.len()];
    for frame in &mut document.frames {
        frame.filename = format!("{stem}-{}", frame.filename);
        on_pages[frame.page].insert(frame.filename.clone(), json!(frame));
    }
    let by_tag = |of_frame: fn(&Frame) -> Value| -> Value {
        let tags = document.meta.frame_tags.iter();
        tags.map(|tag| {
            (
                &*tag.name,
                Value::from_iter(document.frames_of(tag).iter().map(of_frame)),
            )
        })
        .collect()
    };
    let further: Vec<_> = (1..on_pages.len())
        .map(|page| page_path(first, page, "json"))
        .collect();
    let mut sheets: Vec<_> = (document.meta.pages.iter().zip(on_pages))
        .map(|(page, frames)| {
            json!({ "meta": { "app": SOFTWARE, "image": page.image, "size": page.size, "scale": "1" }, "frames": frames })
        })
        .collect();
    let names = further
        .iter()
        .map(|path| path.file_name().unwrap_or_default().to_string_lossy());
    sheets[0]["meta"] = json!(document.meta);
    sheets[0]["meta"]["related_multi_packs"] = names.collect();
    sheets[0]["animations"] = by_tag(|frame| json!(frame.filename));
    sheets[0]["durations"] = by_tag(|frame| json!(frame.duration));
    let paths = [first.to_owned()].into_iter().chain(further);
    paths.zip(sheets.iter().map(json_bytes)).collect()
}
