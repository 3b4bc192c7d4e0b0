//! Converts the library's values to plain JavaScript objects. `values.ts` declares their types.

use std::fmt::Debug;

use retrocel::glam::{Affine2, IVec2};
use retrocel::{AnimationIndex, AttachmentKind, EventKind, Hint, Message, Repeat, WarningKind};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

pub fn to_js(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).expect("these are numbers, text and lists of them")
}

pub fn from_js<T: DeserializeOwned>(value: JsValue) -> T {
    serde_wasm_bindgen::from_value(value).expect("the scripts pass a copy that they have checked")
}

pub fn list<T, U: Serialize + From<T>>(items: impl IntoIterator<Item = T>) -> JsValue {
    to_js(&items.into_iter().map(U::from).collect::<Vec<_>>())
}

/// Returns an enum variant's name as JavaScript spells it: `NotFound` becomes `notFound`.
pub fn name_of(variant: impl Debug) -> String {
    let mut name = format!("{variant:?}");
    name.truncate(name.find('(').unwrap_or(name.len()));
    name[..1].make_ascii_lowercase();
    name
}

/// Returns one of the library's names as JavaScript spells it: `room_sprite` becomes `roomSprite`.
pub fn camel_case(name: &str) -> String {
    let mut camel = name.to_owned();
    while let Some(at) = camel.find('_') {
        camel.remove(at);
        camel[at..=at].make_ascii_uppercase();
    }
    camel
}

/// Returns a message's text, with its hints expressed as the package's options and properties.
pub fn message_text(message: &Message) -> String {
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

#[derive(Deserialize, Serialize)]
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

impl From<Rect> for retrocel::Rect {
    fn from(rect: Rect) -> Self {
        Self::new(rect.x, rect.y, rect.width, rect.height)
    }
}

/// An affine transform, with its terms named as in a `DOMMatrix`.
#[derive(Serialize)]
pub struct Transform {
    a: f32,
    b: f32,
    c: f32,
    d: f32,
    e: f32,
    f: f32,
}

impl From<Affine2> for Transform {
    fn from(transform: Affine2) -> Self {
        // Adding zero turns -0 into 0, which matters because `Object.is` tells them apart.
        let [a, b, c, d, e, f] = transform.to_cols_array().map(|term| term + 0.0);
        Self { a, b, c, d, e, f }
    }
}

#[derive(Serialize)]
pub struct Tint {
    color: u32,
    amount: f64,
}

impl From<retrocel::Tint> for Tint {
    fn from(tint: retrocel::Tint) -> Self {
        let [red, green, blue] = tint.color();
        Self {
            color: u32::from_be_bytes([0, red, green, blue]),
            amount: f64::from(tint.amount()) / 256.0,
        }
    }
}

#[derive(Serialize)]
pub struct Item<'a> {
    name: &'a str,
    label: &'a str,
    group: &'a str,
}

impl<'a> From<&'a retrocel::Item> for Item<'a> {
    fn from(item: &'a retrocel::Item) -> Self {
        Self {
            name: item.name(),
            label: item.label(),
            group: item.group(),
        }
    }
}

#[derive(Serialize)]
pub struct Warning {
    kind: &'static str,
    message: String,
}

impl From<&retrocel::Warning> for Warning {
    fn from(warning: &retrocel::Warning) -> Self {
        Self {
            // The released TypeScript type has only these two kinds.
            kind: match warning.kind() {
                WarningKind::Skipped => "skipped",
                _ => "guessed",
            },
            message: message_text(warning.message()),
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
pub struct QueuedAnimation {
    animation: u32,
    repeat: String,
}

impl From<(AnimationIndex, Repeat)> for QueuedAnimation {
    fn from((animation, repeat): (AnimationIndex, Repeat)) -> Self {
        Self {
            animation: animation.0,
            repeat: name_of(repeat),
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
            EventKind::FrameChanged(_) => (event.kind.value(), None),
            _ => (None, event.kind.value()),
        };
        Self {
            kind: camel_case(event.kind.name()),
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
    transform: Transform,
}

impl From<retrocel::Joint> for Joint {
    fn from(joint: retrocel::Joint) -> Self {
        Self {
            x: joint.position.x,
            y: joint.position.y,
            parent: joint.parent,
            transform: joint.transform.into(),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Attachment {
    kind: String,
    x: f32,
    y: f32,
    transform: Transform,
    #[serde(skip_serializing_if = "Option::is_none")]
    joint: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weapon_type: Option<u16>,
}

impl From<retrocel::Attachment> for Attachment {
    fn from(attachment: retrocel::Attachment) -> Self {
        let (joint, weapon_type) = match attachment.kind {
            AttachmentKind::Point(joint) => (Some(joint), None),
            AttachmentKind::Weapon(weapon_type) => (None, Some(weapon_type)),
            _ => (None, None),
        };
        let [x, y] = attachment.position().into();
        Self {
            kind: name_of(attachment.kind),
            x,
            y,
            transform: attachment.transform.into(),
            joint,
            weapon_type,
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
