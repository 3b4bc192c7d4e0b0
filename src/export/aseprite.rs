//! The JSON of a sheet: Aseprite's array layout, and some keys of our own.

use std::collections::HashSet;
use std::ops::Range;

use glam::{IVec2, UVec2};
use serde::Serialize;

use super::SOFTWARE;
use super::clip::Clip;
use super::timing::Timing;
use crate::{Actor, Animation, Rect};

pub(super) struct Tagged<'a> {
    pub clip: &'a Clip,
    pub frames: Vec<SheetFrame>,
}

pub(super) struct SheetFrame {
    pub ticks: Range<u64>,
    pub on_sheet: Rect,
    /// Of the trimmed picture, in the world.
    pub corner: IVec2,
    /// In the world.
    pub hitboxes: Vec<Rect>,
}

/// `meta` comes first, so that the file names its maker near its start.
#[derive(Serialize)]
pub(super) struct Document {
    meta: Meta,
    frames: Vec<Frame>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Meta {
    app: &'static str,
    version: &'static str,
    image: String,
    format: &'static str,
    size: Size,
    scale: &'static str,
    zoom: u32,
    rate: Rate,
    frame_tags: Vec<Tag>,
    layers: [Layer; 1],
    slices: Vec<Slice>,
}

#[derive(Serialize)]
struct Rate {
    ticks: u32,
    seconds: u32,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Tag {
    name: String,
    from: usize,
    to: usize,
    direction: &'static str,
    color: &'static str,
    animation: u32,
    id: Option<u16>,
    ticks: u64,
    loop_tick: u64,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Layer {
    name: &'static str,
    opacity: u8,
    blend_mode: &'static str,
}

#[derive(Serialize)]
struct Slice {
    name: String,
    color: &'static str,
    keys: Vec<Key>,
}

/// It holds from its frame until the next key.
#[derive(Serialize)]
struct Key {
    frame: usize,
    bounds: Bounds,
    #[serde(skip_serializing_if = "Option::is_none")]
    pivot: Option<Point>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Frame {
    filename: String,
    frame: Bounds,
    rotated: bool,
    trimmed: bool,
    sprite_source_size: Bounds,
    source_size: Size,
    duration: u64,
    ticks: u64,
    actors: Vec<ActorState>,
}

#[derive(Serialize)]
struct ActorState {
    position: Vector,
    movement: Vector,
}

#[derive(Serialize, Clone, Copy, Default, PartialEq)]
struct Bounds {
    #[serde(flatten)]
    corner: Point,
    #[serde(flatten)]
    size: Size,
}

#[derive(Serialize, Clone, Copy, Default, PartialEq)]
struct Point {
    x: i64,
    y: i64,
}

#[derive(Serialize, Clone, Copy, Default, PartialEq)]
struct Size {
    w: u64,
    h: u64,
}

#[derive(Serialize)]
struct Vector {
    x: i32,
    y: i32,
    z: i32,
}

/// The untrimmed picture that all frames share, in whose pixels Aseprite measures.
#[derive(Clone, Copy)]
struct Canvas {
    view: Rect,
    zoom: u32,
}

impl Canvas {
    /// Measures in the world's own pixels.
    const PLAIN: Self = Self {
        view: Rect::new(0, 0, 0, 0),
        zoom: 1,
    };

    fn point(self, world: IVec2) -> Point {
        let along = |axis| {
            (i64::from(world[axis]) - i64::from(self.view.min()[axis])) * i64::from(self.zoom)
        };
        Point {
            x: along(0),
            y: along(1),
        }
    }

    fn size(self, world: UVec2) -> Size {
        let [w, h] = world
            .to_array()
            .map(|side| u64::from(side) * u64::from(self.zoom));
        Size { w, h }
    }

    fn bounds(self, world: Rect) -> Bounds {
        Bounds {
            corner: self.point(world.min()),
            size: self.size(world.size()),
        }
    }
}

impl Document {
    pub fn new(tagged: &[Tagged<'_>], view: Rect, zoom: u32, image: &str, size: UVec2) -> Self {
        let (canvas, player) = (Canvas { view, zoom }, tagged[0].clip.player());
        let all = tagged
            .iter()
            .flat_map(|tag| tag.frames.iter().map(|frame| (tag.clip, frame)));
        let frames = all
            .clone()
            .enumerate()
            .map(|(number, (clip, frame))| Frame::new(number, clip, frame, canvas));
        let mut slices = vec![origin_slice(player.position(), canvas)];
        slices.extend(hitbox_slices(
            all.map(|(_, frame)| &*frame.hitboxes),
            canvas,
        ));
        let meta = Meta {
            app: SOFTWARE,
            version: env!("CARGO_PKG_VERSION"),
            image: image.to_owned(),
            format: "RGBA8888",
            size: Canvas::PLAIN.size(size),
            scale: "1",
            zoom,
            rate: Rate {
                ticks: player.rate().ticks(),
                seconds: player.rate().seconds(),
            },
            frame_tags: tags(tagged),
            layers: [Layer {
                name: "sprite",
                opacity: u8::MAX,
                blend_mode: "normal",
            }],
            slices,
        };
        Self {
            meta,
            frames: frames.collect(),
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes =
            serde_json::to_vec_pretty(self).expect("it holds only text and whole numbers");
        bytes.push(b'\n');
        bytes
    }
}

impl Frame {
    fn new(number: usize, clip: &Clip, frame: &SheetFrame, canvas: Canvas) -> Self {
        let (on_sheet, source_size) = (
            Canvas::PLAIN.bounds(frame.on_sheet),
            canvas.size(canvas.view.size()),
        );
        let (first, next) = (clip.at(frame.ticks.start), clip.at(frame.ticks.end));
        Self {
            filename: number.to_string(),
            frame: on_sheet,
            rotated: false,
            trimmed: on_sheet.size != source_size,
            sprite_source_size: Bounds {
                corner: canvas.point(frame.corner),
                ..on_sheet
            },
            source_size,
            duration: Timing::milliseconds(first.rate()).delay(&frame.ticks),
            ticks: frame.ticks.end - frame.ticks.start,
            actors: first
                .actors()
                .zip(next.actors())
                .map(ActorState::between)
                .collect(),
        }
    }
}

impl ActorState {
    fn between((first, next): (Actor, Actor)) -> Self {
        let mut movement = next.position.wrapping_sub(first.position);
        if !next.visible {
            // Hiding sets the depth, which is no movement.
            movement.z = 0;
        }
        let [position, movement] = [first.position, movement].map(|v| Vector {
            x: v.x,
            y: v.y,
            z: v.z,
        });
        Self { position, movement }
    }
}

fn tags(tagged: &[Tagged<'_>]) -> Vec<Tag> {
    let (mut names, mut next) = (HashSet::new(), 0);
    let tag = |Tagged { clip, frames }: &Tagged<'_>| {
        let animations = clip.player().asset().animations();
        let (number, stored) = (clip.animation, animations.get(clip.animation.get()));
        let mut name = match stored.map_or("", Animation::name) {
            "" => format!("animation {number}"),
            name => name.to_owned(),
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
            ticks: frames.last().map_or(0, |frame| frame.ticks.end),
            loop_tick: stored.map_or(0, lead_in),
        }
    };
    tagged.iter().map(tag).collect()
}

fn lead_in(animation: &Animation) -> u64 {
    let steps = animation.steps().iter().take(animation.loop_start().get());
    steps.map(|step| step.duration().0).sum()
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

/// A slice for each position in a frame's list, with empty bounds in frames that have fewer.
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
