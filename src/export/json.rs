//! The JSON of a sheet, which is Aseprite's array layout with some keys of our own.

use std::path::Path;

use glam::{IVec3, UVec2};
use serde::Serialize;

use super::SOFTWARE;
use super::clip::Clip;
use super::geometry::{Bounds, Canvas, Point, Size};
use super::layout::Place;
use super::sheet_frames::{SheetFrame, SheetFrames};
use super::tags::{Slice, Tag, slices, tags};
use super::timing::Timing;
use crate::{Actor, Player, Rect};

/// A sheet's whole JSON. `meta` comes first, so that retrocel's name is near the start of the file.
#[derive(Serialize)]
pub(super) struct Document {
    pub meta: Meta,
    pub frames: Vec<Frame>,
    /// The item's origin on the canvas.
    #[serde(skip)]
    pub origin: Point,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Meta {
    app: &'static str,
    version: &'static str,
    image: String,
    format: &'static str,
    size: Size,
    pub pages: Vec<PageFile>,
    scale: &'static str,
    zoom: u32,
    pub rate: Rate,
    pub frame_tags: Vec<Tag>,
    layers: [Layer; 1],
    slices: Vec<Slice>,
}

#[derive(Serialize)]
pub(super) struct Rate {
    pub ticks: u32,
    pub seconds: u32,
}

#[derive(Serialize)]
pub(super) struct PageFile {
    pub image: String,
    pub size: Size,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Layer {
    name: &'static str,
    opacity: u8,
    blend_mode: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Frame {
    pub filename: String,
    pub frame: Bounds,
    rotated: bool,
    trimmed: bool,
    pub sprite_source_size: Bounds,
    pub source_size: Size,
    anchor: Anchor,
    pub page: usize,
    pub duration: u64,
    pub ticks: u64,
    actors: Vec<ActorState>,
}

/// The item's origin, in fractions of the canvas.
#[derive(Serialize)]
struct Anchor {
    x: f64,
    y: f64,
}

#[derive(Serialize)]
struct ActorState {
    position: Vector,
    movement: Vector,
}

#[derive(Serialize)]
struct Vector {
    x: i32,
    y: i32,
    z: i32,
}

impl PageFile {
    pub fn new(path: &Path, size: UVec2) -> Self {
        Self {
            image: path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            size: Canvas::IDENTITY.size(size),
        }
    }
}

impl Document {
    /// Describes `sheet`. `places` must have an entry for each output frame.
    pub fn new(
        clips: &[Clip],
        sheet: &SheetFrames<'_>,
        (view, zoom): (Rect, u32),
        pages: Vec<PageFile>,
        places: &[Place],
    ) -> Self {
        let (canvas, player) = (Canvas::new(view, zoom), clips[0].player());
        let all = (clips.iter().zip(&sheet.frames))
            .flat_map(|(clip, frames)| frames.iter().map(move |frame| (clip, frame)));
        let frames = all.enumerate().map(|(number, (clip, frame))| {
            let ((page, corner), size) = (places[number], sheet.images[frame.image].size());
            let on_page = Rect::new(corner.x as i32, corner.y as i32, size.x, size.y);
            Frame::new(number, clip, frame, (page, on_page), canvas)
        });
        let meta = Meta {
            app: SOFTWARE,
            version: env!("CARGO_PKG_VERSION"),
            image: pages[0].image.clone(),
            format: "RGBA8888",
            size: pages[0].size,
            pages,
            scale: "1",
            zoom,
            rate: Rate {
                ticks: player.rate().ticks(),
                seconds: player.rate().seconds(),
            },
            frame_tags: tags(clips, sheet),
            layers: [Layer {
                name: "sprite",
                opacity: u8::MAX,
                blend_mode: "normal",
            }],
            slices: slices(player.position(), sheet, canvas),
        };
        Self {
            meta,
            frames: frames.collect(),
            origin: canvas.point(player.position()),
        }
    }

    pub fn frames_of(&self, tag: &Tag) -> &[Frame] {
        &self.frames[tag.from..=tag.to]
    }

    pub fn frames_by_page(&self) -> Vec<Vec<&Frame>> {
        let mut pages = vec![Vec::new(); self.meta.pages.len()];
        for frame in &self.frames {
            pages[frame.page].push(frame);
        }
        pages
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        json_bytes(self)
    }
}

pub(super) fn json_bytes(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = serde_json::to_vec_pretty(value).expect("it holds only text and numbers");
    bytes.push(b'\n');
    bytes
}

impl Frame {
    fn new(
        number: usize,
        clip: &Clip,
        frame: &SheetFrame,
        (page, on_page): (usize, Rect),
        canvas: Canvas,
    ) -> Self {
        let (on_sheet, source_size) = (
            Canvas::IDENTITY.bounds(on_page),
            canvas.size(canvas.view.size()),
        );
        let first = clip.at(frame.ticks.start);
        let origin = canvas.point(first.position());
        Self {
            filename: number.to_string(),
            frame: on_sheet,
            rotated: false,
            trimmed: on_sheet.size != source_size,
            sprite_source_size: Bounds {
                corner: Canvas::IDENTITY.point(frame.corner.as_ivec2()),
                ..on_sheet
            },
            source_size,
            anchor: Anchor {
                x: origin.x as f64 / source_size.w as f64,
                y: origin.y as f64 / source_size.h as f64,
            },
            page,
            duration: Timing::milliseconds(first.rate()).delay(&frame.ticks),
            ticks: frame.ticks.end - frame.ticks.start,
            actors: ActorState::over(first, frame.ticks.end - frame.ticks.start),
        }
    }
}

impl ActorState {
    /// Returns each actor's position now, and its movement over the next `ticks` ticks. The
    /// movement is added up tick by tick, because a sprite's position wraps round.
    fn over(mut player: Player, ticks: u64) -> Vec<Self> {
        let start = |actor: Actor| (actor.position, actor.position, IVec3::ZERO);
        let mut tracks: Vec<_> = player.actors().map(start).collect();
        for _ in 0..ticks {
            player.advance(1);
            for ((_, last, movement), actor) in tracks.iter_mut().zip(player.actors()) {
                *movement = movement.saturating_add(actor.step_from(*last));
                *last = actor.position;
            }
        }
        let state = |(first, _, movement): (IVec3, IVec3, IVec3)| Self {
            position: first.into(),
            movement: movement.into(),
        };
        tracks.into_iter().map(state).collect()
    }
}

impl From<IVec3> for Vector {
    fn from(IVec3 { x, y, z }: IVec3) -> Self {
        Self { x, y, z }
    }
}
