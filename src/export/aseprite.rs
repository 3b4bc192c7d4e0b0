//! The JSON of a sheet: Aseprite's array layout, and some keys of our own.

use std::collections::HashSet;
use std::path::Path;

use glam::{IVec2, IVec3, UVec2};
use serde::Serialize;

use super::SOFTWARE;
use super::clip::Clip;
use super::takes::{Take, Takes};
use super::timing::Timing;
use crate::{Actor, Animation, Player, Rect};

/// `meta` comes first, so that the file names its maker near its start.
#[derive(Serialize)]
pub(super) struct Document {
    pub meta: Meta,
    pub frames: Vec<Frame>,
    /// The item's, on the canvas.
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

#[derive(Serialize, Clone)]
#[serde(rename_all = "camelCase")]
pub(super) struct Tag {
    pub name: String,
    pub from: usize,
    pub to: usize,
    direction: &'static str,
    color: &'static str,
    animation: u32,
    id: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stored_frame: Option<u32>,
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

#[derive(Serialize, Clone, Copy, Default, PartialEq)]
pub(super) struct Bounds {
    #[serde(flatten)]
    pub corner: Point,
    #[serde(flatten)]
    pub size: Size,
}

#[derive(Serialize, Clone, Copy, Default, PartialEq)]
pub(super) struct Point {
    pub x: i64,
    pub y: i64,
}

#[derive(Serialize, Clone, Copy, Default, PartialEq)]
pub(super) struct Size {
    pub w: u64,
    pub h: u64,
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

impl PageFile {
    pub fn new(path: &Path, size: UVec2) -> Self {
        Self {
            image: path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            size: Canvas::PLAIN.size(size),
        }
    }
}

impl Document {
    /// `place` takes the numbers of a frame and of its print, and gives its page and its corner there.
    pub fn new(
        clips: &[Clip],
        takes: &Takes<'_>,
        (view, zoom): (Rect, u32),
        pages: Vec<PageFile>,
        place: impl Fn(usize, usize) -> (usize, UVec2),
    ) -> Self {
        let (canvas, player) = (Canvas { view, zoom }, clips[0].player());
        let tagged = clips.iter().zip(&takes.frames);
        let all = tagged
            .clone()
            .flat_map(|(clip, takes)| takes.iter().map(move |take| (clip, take)));
        let frames = all.clone().enumerate().map(|(number, (clip, take))| {
            let ((page, corner), size) =
                (place(number, take.print), takes.prints[take.print].size());
            let on_page = Rect::new(corner.x as i32, corner.y as i32, size.x, size.y);
            Frame::new(number, clip, take, (page, on_page), canvas)
        });
        let mut slices = vec![origin_slice(player.position(), canvas)];
        slices.extend(hitbox_slices(
            all.clone().map(|(_, take)| &*take.hitboxes),
            canvas,
        ));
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
        frame: &Take,
        (page, on_page): (usize, Rect),
        canvas: Canvas,
    ) -> Self {
        let (on_sheet, source_size) = (
            Canvas::PLAIN.bounds(on_page),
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
                corner: Canvas::PLAIN.point(frame.corner.as_ivec2()),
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
    /// Adds up each actor's steps, since a sprite's position wraps round and its movement does not.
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

fn tags<'a>(tagged: impl Iterator<Item = (&'a Clip, &'a Vec<Take>)>) -> Vec<Tag> {
    let (mut names, mut next) = (HashSet::new(), 0);
    let tag = |(clip, frames): (&Clip, &Vec<Take>)| {
        let animations = clip.player().asset().animations();
        let number = clip.animation;
        let stored = animations
            .get(number.get())
            .filter(|_| clip.stored_frame.is_none());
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
            loop_tick: stored.map_or(0, lead_in),
        }
    };
    let mut tags: Vec<_> = tagged.map(tag).collect();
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
