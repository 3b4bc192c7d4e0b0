//! Aseprite's tags and slices, which a sheet's JSON and an Aseprite file both have.

use std::collections::HashSet;

use glam::IVec2;
use serde::Serialize;

use super::clip::Clip;
use super::geometry::{Bounds, Canvas, Point};
use super::sheet_frames::{SheetFrame, SheetFrames};
use crate::{Animation, Rect};

#[derive(Serialize, Clone)]
#[serde(rename_all = "camelCase")]
pub(super) struct Tag {
    pub name: String,
    pub from: usize,
    pub to: usize,
    direction: &'static str,
    color: &'static str,
    animation: u32,
    pub id: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stored_frame: Option<u32>,
    ticks: u64,
    pub loop_tick: u64,
}

#[derive(Serialize)]
pub(super) struct Slice {
    pub name: String,
    color: &'static str,
    pub keys: Vec<Key>,
}

/// A slice's bounds, which apply from `frame` until the next key.
#[derive(Serialize)]
pub(super) struct Key {
    pub frame: usize,
    pub bounds: Bounds,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pivot: Option<Point>,
}

pub(super) fn tags(clips: &[Clip], sheet: &SheetFrames<'_>) -> Vec<Tag> {
    let (mut names, mut next) = (HashSet::new(), 0);
    let tag = |(clip, frames): (&Clip, &Vec<SheetFrame>)| {
        let (number, stored) = (clip.animation, clip.stored_animation());
        let mut name = match (clip.stored_frame, stored.map_or("", Animation::name)) {
            (Some(frame), _) => format!("frame {frame}"),
            (None, "") => format!("animation {number}"),
            (None, name) => name.to_owned(),
        };
        // Importers look animations up by name.
        while !names.insert(name.clone()) {
            name = format!("{name} {number}");
        }
        next += frames.len();
        Tag {
            name,
            from: next - frames.len(),
            to: next - 1,
            direction: "forward",
            color: "#000000ff",
            animation: number.0,
            id: stored.and_then(Animation::id),
            stored_frame: clip.stored_frame.map(|frame| frame.0),
            ticks: frames.last().map_or(0, |frame| frame.ticks.end),
            loop_tick: clip.lead_in(),
        }
    };
    let mut tags: Vec<_> = clips.iter().zip(&sheet.frames).map(tag).collect();
    // A sprite with no animations plays its first frame as animation 0, and engines ask for that.
    if tags[0].stored_frame.is_some() {
        let played = Tag {
            name: "animation 0".to_owned(),
            stored_frame: None,
            ..tags[0].clone()
        };
        tags.insert(0, played);
    }
    tags
}

/// Returns the slice for the origin, followed by the slices for the hitboxes.
pub(super) fn slices(origin: IVec2, sheet: &SheetFrames<'_>, canvas: Canvas) -> Vec<Slice> {
    let hitboxes = sheet.frames.iter().flatten().map(|frame| &*frame.hitboxes);
    let mut slices = hitbox_slices(hitboxes, canvas);
    slices.insert(0, origin_slice(origin, canvas));
    slices
}

fn origin_slice(origin: IVec2, canvas: Canvas) -> Slice {
    let key = Key {
        frame: 0,
        bounds: canvas.bounds(canvas.view),
        pivot: Some(canvas.point(origin)),
    };
    Slice {
        name: "origin".into(),
        color: "#0000ffff",
        keys: vec![key],
    }
}

/// Returns a slice for each position in the output frames' lists of hitboxes. A slice has empty
/// bounds in the frames that have fewer hitboxes.
fn hitbox_slices<'a>(frames: impl Iterator<Item = &'a [Rect]>, canvas: Canvas) -> Vec<Slice> {
    let (mut slices, mut earlier): (Vec<Slice>, &[Rect]) = (Vec::new(), &[]);
    for (frame, hitboxes) in frames.enumerate() {
        for position in 0..hitboxes.len().max(earlier.len()) {
            if position == slices.len() {
                let absent = Key {
                    frame: 0,
                    bounds: Bounds::default(),
                    pivot: None,
                };
                let keys = (frame > 0).then_some(absent).into_iter().collect();
                slices.push(Slice {
                    name: format!("hitbox {position}"),
                    color: "#ff0000ff",
                    keys,
                });
            }
            let hitbox = hitboxes.get(position);
            if hitbox != earlier.get(position) {
                let bounds = hitbox.map_or(Bounds::default(), |&rect| canvas.bounds(rect));
                slices[position].keys.push(Key {
                    frame,
                    bounds,
                    pivot: None,
                });
            }
        }
        earlier = hitboxes;
    }
    slices
}
