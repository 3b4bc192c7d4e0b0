//! The facts that `inspect` reports, in the layout of its JSON.

use retrocel::diff::{Origin, Record};
use retrocel::{Animation, Field, Frame, Game, Mark, Patch, Player, SpriteRecord, Step};
use serde::{Serialize, Serializer};
use serde_json::json;

use crate::terminal::xywh;

#[derive(Serialize)]
pub struct Summary<'a> {
    pub game: &'a str,
    pub edition: String,
    pub item: &'a str,
    pub label: &'a str,
    pub rate: Rate,
    pub bounds: [i64; 4],
    pub loop_ticks: u64,
    pub variants: u32,
    pub skeleton: bool,
    pub images: Vec<[u32; 2]>,
    pub animations: Vec<AnimationFacts<'a>>,
    pub frames: Vec<FrameFacts>,
    pub sprites: Vec<SpriteFacts>,
    pub walk_boxes: Vec<[i64; 4]>,
    #[serde(serialize_with = "sources")]
    pub sources: &'a [Origin],
    #[serde(serialize_with = "super::fields::serialize")]
    pub records: &'a [Record],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub patches: Option<Vec<PatchFacts<'a>>>,
}

#[derive(Serialize)]
pub struct Rate {
    pub ticks: u32,
    pub seconds: u32,
    pub hertz: f64,
}

#[derive(Serialize)]
pub struct AnimationFacts<'a> {
    pub name: &'a str,
    pub id: Option<u16>,
    pub ticks: u64,
    pub loop_start: u32,
    pub steps: Vec<StepFacts>,
}

#[derive(Serialize)]
pub struct StepFacts {
    frame: Option<u32>,
    ticks: u64,
    x: i32,
    y: i32,
    mark: Option<&'static str>,
}

#[derive(Serialize)]
pub struct FrameFacts {
    parts: usize,
    bounds: [i64; 4],
    hitboxes: Vec<[i64; 4]>,
}

#[derive(Serialize)]
pub struct SpriteFacts {
    pub x: i32,
    pub y: i32,
    pub z: i32,
    pub width: u32,
    pub height: u32,
    pub sequences: Vec<SequenceFacts>,
}

#[derive(Serialize)]
pub struct SequenceFacts {
    pub frames: i32,
    pub loops: i32,
    pub delay: i32,
    pub movement: i32,
}

#[derive(Serialize)]
pub struct PatchFacts<'a> {
    pub field: &'a str,
    pub offset: u64,
    pub stored: u64,
    pub target: String,
}

impl<'a> Summary<'a> {
    pub fn new(
        game: &'a Game,
        item: &'a str,
        player: &'a Player,
        records: &'a [Record],
        with_patches: bool,
    ) -> Self {
        let (asset, rate) = (player.asset(), player.rate());
        let listed = game.items().iter().find(|listed| listed.name() == item);
        let sprites = player.actors().filter_map(|actor| actor.record);
        Self {
            game: game.title(),
            edition: game.edition(),
            item,
            label: listed.map_or("", |listed| listed.label()),
            rate: Rate {
                ticks: rate.ticks(),
                seconds: rate.seconds(),
                hertz: rate.hertz(),
            },
            bounds: xywh(player.natural_view()),
            loop_ticks: player.loop_ticks().0,
            variants: asset.variant_count(),
            skeleton: asset.has_skeleton(),
            images: asset
                .stored_images()
                .map(|image| image.size().to_array())
                .collect(),
            animations: asset.animations().iter().map(animation).collect(),
            frames: asset.frames().iter().map(frame).collect(),
            sprites: sprites.map(sprite).collect(),
            walk_boxes: asset.walk_boxes().iter().copied().map(xywh).collect(),
            sources: asset.origins(),
            records,
            patches: with_patches.then(|| asset.patches().iter().map(patch).collect()),
        }
    }
}

fn sources<S: Serializer>(origins: &&[Origin], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(origins.iter().map(|origin| {
        json!({
            "role": origin.role,
            "file": origin.file,
            "offset": origin.offset,
            "address": origin.address.map(|address| address.0),
            "replaced_by": origin.replaced_by,
        })
    }))
}

fn animation(animation: &Animation) -> AnimationFacts<'_> {
    AnimationFacts {
        name: animation.name(),
        id: animation.id(),
        ticks: animation.duration().0,
        loop_start: animation.loop_start().0,
        steps: animation.steps().iter().map(step).collect(),
    }
}

fn step(step: &Step) -> StepFacts {
    StepFacts {
        frame: step.frame().map(|frame| frame.0),
        ticks: step.duration().0,
        x: step.offset().x,
        y: step.offset().y,
        mark: step.mark().map(|mark| match mark {
            Mark::LoopStart => "loop_start",
            Mark::LoopEnd => "loop_end",
            Mark::Wait => "wait",
            _ => "other",
        }),
    }
}

fn frame(frame: &Frame) -> FrameFacts {
    FrameFacts {
        parts: frame.part_count(),
        bounds: xywh(frame.bounds()),
        hitboxes: frame
            .hitboxes()
            .iter()
            .map(|hitbox| xywh(hitbox.rect()))
            .collect(),
    }
}

fn sprite(record: SpriteRecord) -> SpriteFacts {
    let get = |field| record.get(field).unwrap_or(0);
    let sequence = |n| SequenceFacts {
        frames: get(Field::Frames(n)),
        loops: get(Field::Loops(n)),
        delay: get(Field::Delay(n)),
        movement: get(Field::Movement(n)),
    };
    SpriteFacts {
        x: get(Field::X),
        y: get(Field::Y),
        z: get(Field::Z),
        width: record.rect().size().x,
        height: record.rect().size().y,
        sequences: (0..get(Field::Sequences) as u8).map(sequence).collect(),
    }
}

fn patch(patch: &Patch) -> PatchFacts<'_> {
    PatchFacts {
        field: patch.field(),
        offset: patch.offset(),
        stored: patch.stored(),
        target: crate::wording::as_flags(patch.target_message()),
    }
}
