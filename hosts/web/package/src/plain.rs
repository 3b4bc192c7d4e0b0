//! Our values as plain JavaScript objects. `plain.ts` declares their types.

use std::fmt::Debug;

use retrocel::glam::IVec2;
use retrocel::{EventKind, Hint, Message};
use serde::Serialize;
use wasm_bindgen::JsValue;

pub fn to_js(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).expect("these are numbers, text and lists of them")
}

pub fn list<T, U: Serialize + From<T>>(values: impl IntoIterator<Item = T>) -> JsValue {
    to_js(&values.into_iter().map(U::from).collect::<Vec<_>>())
}

/// A variant's name as JavaScript spells it: `NotFound` is `notFound`.
pub fn name_of(variant: impl Debug) -> String {
    let mut name = format!("{variant:?}");
    name.truncate(name.find('(').unwrap_or(name.len()));
    name[..1].make_ascii_lowercase();
    name
}

pub fn worded(message: &Message) -> String {
    message.worded(|hint| match hint {
        Hint::Option {
            name, value: None, ..
        } => format!("the option `{name}`"),
        Hint::Option {
            name,
            value: Some(value),
            ..
        } => format!("the option `{name}: \"{value}\"`"),
        Hint::ItemList => "`game.items`".to_owned(),
        Hint::AnimationList => "`asset.animations`".to_owned(),
        other => other.to_string(),
    })
}

#[derive(Serialize)]
pub struct Point {
    x: i32,
    y: i32,
}

impl From<IVec2> for Point {
    fn from(IVec2 { x, y }: IVec2) -> Self {
        Self { x, y }
    }
}

#[derive(Serialize)]
pub struct Rect {
    x: i32,
    y: i32,
    width: u32,
    height: u32,
}

impl From<retrocel::Rect> for Rect {
    fn from(rect: retrocel::Rect) -> Self {
        let ([x, y], [width, height]) = (rect.min().into(), rect.size().into());
        Self {
            x,
            y,
            width,
            height,
        }
    }
}

#[derive(Serialize)]
pub struct Item<'a> {
    name: &'a str,
    label: &'a str,
}

impl<'a> From<&'a retrocel::Item> for Item<'a> {
    fn from(item: &'a retrocel::Item) -> Self {
        Self {
            name: item.name(),
            label: item.label(),
        }
    }
}

#[derive(Serialize)]
pub struct Warning {
    kind: String,
    message: String,
}

impl From<&retrocel::Warning> for Warning {
    fn from(warning: &retrocel::Warning) -> Self {
        Self {
            kind: name_of(warning.kind()),
            message: worded(warning.message()),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Animation<'a> {
    name: &'a str,
    id: Option<u16>,
    duration: f64,
    loop_start: u32,
    steps: Vec<Step>,
}

#[derive(Serialize)]
struct Step {
    frame: Option<u32>,
    duration: f64,
    offset: Point,
    mark: Option<String>,
}

impl<'a> From<&'a retrocel::Animation> for Animation<'a> {
    fn from(animation: &'a retrocel::Animation) -> Self {
        let step = |step: &retrocel::Step| Step {
            frame: step.frame().map(|frame| frame.0),
            duration: step.duration().0 as f64,
            offset: step.offset().into(),
            mark: step.mark().map(name_of),
        };
        Self {
            name: animation.name(),
            id: animation.id(),
            duration: animation.duration().0 as f64,
            loop_start: animation.loop_start().0,
            steps: animation.steps().iter().map(step).collect(),
        }
    }
}

#[derive(Serialize)]
pub struct Event {
    kind: String,
    tick: f64,
    actor: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    animation: Option<u32>,
}

impl From<retrocel::Event> for Event {
    fn from(event: retrocel::Event) -> Self {
        let (step, animation) = match event.kind {
            EventKind::FrameChanged(step) => (Some(step.0), None),
            EventKind::SequenceChanged(animation) => (None, Some(animation.0)),
            _ => (None, None),
        };
        Self {
            kind: name_of(event.kind),
            tick: event.tick.0 as f64,
            actor: event.actor.0,
            step,
            animation,
        }
    }
}

#[derive(Serialize)]
pub struct Actor {
    animation: u32,
    step: u32,
    frame: Option<u32>,
    x: i32,
    y: i32,
    z: i32,
    visible: bool,
    origin: Point,
}

impl From<retrocel::Actor> for Actor {
    fn from(actor: retrocel::Actor) -> Self {
        let [x, y, z] = actor.position.into();
        Self {
            animation: actor.animation.0,
            step: actor.step.0,
            frame: actor.frame.map(|frame| frame.0),
            x,
            y,
            z,
            visible: actor.visible,
            origin: actor.origin.into(),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Hitbox {
    rect: Rect,
    deals_damage: Option<bool>,
    takes_damage: Option<bool>,
}

impl From<retrocel::Hitbox> for Hitbox {
    fn from(hitbox: retrocel::Hitbox) -> Self {
        Self {
            rect: hitbox.rect().into(),
            deals_damage: hitbox.deals_damage(),
            takes_damage: hitbox.takes_damage(),
        }
    }
}

#[derive(Serialize)]
pub struct Joint {
    x: f32,
    y: f32,
    parent: Option<usize>,
}

impl From<retrocel::Joint> for Joint {
    fn from(joint: retrocel::Joint) -> Self {
        Self {
            x: joint.position.x,
            y: joint.position.y,
            parent: joint.parent,
        }
    }
}

#[derive(Serialize)]
pub struct TickRate {
    ticks: u32,
    seconds: u32,
}

impl From<retrocel::TickRate> for TickRate {
    fn from(rate: retrocel::TickRate) -> Self {
        Self {
            ticks: rate.ticks(),
            seconds: rate.seconds(),
        }
    }
}
