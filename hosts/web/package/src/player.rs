//! The bindings for a player. Ticks cross to JavaScript as numbers, which are exact up to 2^53.

use std::time::Duration;

use retrocel::glam::Affine2;
use retrocel::{Edit, Field, MovementBits, Opacity, Repeat, Speed, Tint};
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::game::Asset;
use crate::values::{self, list, to_js};

#[wasm_bindgen]
#[derive(Clone)]
pub struct Player(pub(crate) retrocel::Player);

#[wasm_bindgen]
impl Player {
    #[wasm_bindgen(constructor)]
    pub fn new(asset: &Asset) -> Self {
        Self(retrocel::Player::new(&asset.0))
    }

    pub fn featured(asset: &Asset) -> Self {
        Self(retrocel::Player::featured(&asset.0))
    }

    pub fn from_bytes(asset: &Asset, bytes: &[u8]) -> Result<Self> {
        Ok(Self(retrocel::Player::from_bytes(&asset.0, bytes)?))
    }

    #[wasm_bindgen(unchecked_return_type = "Uint8Array<ArrayBuffer>")]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.clone_from(other);
    }

    pub fn play(&mut self, animation: u32) -> Result {
        Ok(self.0.play(animation)?)
    }

    pub fn require_animation(&self, name: &str) -> Result<u32> {
        Ok(self.0.asset().require_animation(name)?.0)
    }

    pub fn animation(&self) -> Option<u32> {
        self.0.animation().map(|animation| animation.0)
    }

    pub fn queue(&mut self, animation: u32, loops: bool) -> Result {
        Ok(self.0.queue(animation, repeat(loops))?)
    }

    #[wasm_bindgen(unchecked_return_type = "values.QueuedAnimation[]")]
    pub fn queued(&self) -> JsValue {
        list::<_, values::QueuedAnimation>(self.0.queued())
    }

    pub fn clear_queue(&mut self) {
        self.0.clear_queue();
    }

    pub fn show_frame(&mut self, frame: u32) -> Result {
        Ok(self.0.show_frame(frame)?)
    }

    pub fn tick(&self) -> f64 {
        self.0.tick().0 as f64
    }

    pub fn seek(&mut self, tick: f64) {
        self.0.seek(tick as u64);
    }

    pub fn advance(&mut self, ticks: f64) {
        self.0.advance(ticks as u64);
    }

    #[wasm_bindgen(unchecked_return_type = "values.PlayerEvent[]")]
    pub fn advance_with_events(&mut self, ticks: f64) -> JsValue {
        collect_events(|events| {
            self.0
                .advance_with(ticks as u64, |event| events.push(event))
        })
    }

    pub fn elapse(&mut self, milliseconds: f64) {
        self.0.elapse(duration(milliseconds));
    }

    #[wasm_bindgen(unchecked_return_type = "values.PlayerEvent[]")]
    pub fn elapse_with_events(&mut self, milliseconds: f64) -> JsValue {
        collect_events(|events| {
            _ = self
                .0
                .elapse_with(duration(milliseconds), |event| events.push(event))
        })
    }

    #[wasm_bindgen(unchecked_return_type = "values.PlayerEvent[]")]
    pub fn release(&mut self) -> JsValue {
        collect_events(|events| self.0.release_with(|event| events.push(event)))
    }

    pub fn until_next_tick(&self) -> Option<f64> {
        self.0
            .until_next_tick()
            .map(|wait| wait.as_secs_f64() * 1000.0)
    }

    pub fn is_waiting(&self) -> bool {
        self.0.is_waiting()
    }

    pub fn has_ended(&self) -> bool {
        self.0.has_ended()
    }

    pub fn loops(&self) -> bool {
        self.0.repeat() == Repeat::Loop
    }

    pub fn set_loops(&mut self, loops: bool) {
        self.0.set_repeat(repeat(loops));
    }

    pub fn is_reversed(&self) -> bool {
        self.0.is_reversed()
    }

    pub fn set_reversed(&mut self, reversed: bool) {
        self.0.set_reversed(reversed);
    }

    pub fn reads_as_documented(&self) -> bool {
        self.0.movement_bits() == MovementBits::Documented
    }

    pub fn set_reads_as_documented(&mut self, is_documented: bool) {
        self.0.set_movement_bits(if is_documented {
            MovementBits::Documented
        } else {
            MovementBits::Game
        });
    }

    #[wasm_bindgen(unchecked_return_type = "values.TickRate")]
    pub fn rate(&self) -> JsValue {
        to_js(&values::TickRate::from(self.0.rate()))
    }

    pub fn set_rate(&mut self, ratio: &str) -> Result {
        self.0.set_rate(ratio.parse()?);
        Ok(())
    }

    pub fn speed(&self) -> f64 {
        self.0.speed().factor()
    }

    pub fn set_speed(&mut self, factor: f64) {
        self.0.set_speed(Speed::new(factor));
    }

    #[wasm_bindgen(unchecked_return_type = "values.Point")]
    pub fn position(&self) -> JsValue {
        to_js(&values::Point::from(self.0.position()))
    }

    pub fn set_position(&mut self, x: i32, y: i32) {
        self.0.set_position([x, y]);
    }

    pub fn is_mirrored(&self) -> bool {
        self.0.is_mirrored()
    }

    pub fn set_mirrored(&mut self, mirrored: bool) {
        self.0.set_mirrored(mirrored);
    }

    pub fn variant(&self) -> u32 {
        self.0.variant().0
    }

    pub fn set_variant(&mut self, variant: u32) -> Result {
        Ok(self.0.set_variant(variant)?)
    }

    pub fn opacity(&self) -> f64 {
        f64::from(self.0.opacity().in_256ths()) / 256.0
    }

    pub fn set_opacity(&mut self, opacity: f64) {
        self.0.set_opacity(Opacity::from_256ths(in_256ths(opacity)));
    }

    #[wasm_bindgen(unchecked_return_type = "values.Tint")]
    pub fn tint(&self) -> JsValue {
        to_js(&values::Tint::from(self.0.tint()))
    }

    /// Sets the tint. `color` is `0xRRGGBB`.
    pub fn set_tint(&mut self, color: u32, amount: f64) {
        let [_, rgb @ ..] = color.to_be_bytes();
        self.0.set_tint(Tint::new(rgb, in_256ths(amount)));
    }

    #[wasm_bindgen(unchecked_return_type = "values.Transform")]
    pub fn transform(&self) -> JsValue {
        to_js(&values::Transform::from(self.0.transform()))
    }

    pub fn set_transform(&mut self, a: f32, b: f32, c: f32, d: f32, e: f32, f: f32) {
        let transform = Affine2::from_cols_array(&[a, b, c, d, e, f]);
        self.0.set_transform(transform);
    }

    pub fn edit(&mut self, field: &str, value: i32, actor: Option<u32>) -> Result {
        let edit = Edit::new(field.parse()?, value);
        Ok(self.0.edit(actor.map_or(edit, |actor| edit.of(actor)))?)
    }

    pub fn field(&self, field: &str, actor: usize) -> Result<Option<i32>> {
        let field: Field = field.parse()?;
        Ok(self
            .0
            .actors()
            .nth(actor)
            .and_then(|actor| actor.record?.get(field)))
    }

    #[wasm_bindgen(unchecked_return_type = "values.Actor[]")]
    pub fn actors(&self) -> JsValue {
        list::<_, values::Actor>(self.0.actors())
    }

    #[wasm_bindgen(unchecked_return_type = "values.Hitbox[]")]
    pub fn hitboxes(&self) -> JsValue {
        list::<_, values::Hitbox>(self.0.hitboxes())
    }

    #[wasm_bindgen(unchecked_return_type = "values.Joint[]")]
    pub fn joints(&self) -> JsValue {
        list::<_, values::Joint>(self.0.joints())
    }

    #[wasm_bindgen(unchecked_return_type = "values.Attachment[]")]
    pub fn attachments(&self) -> JsValue {
        list::<_, values::Attachment>(self.0.attachments())
    }

    pub fn actor_at(&self, x: i32, y: i32) -> Option<u32> {
        self.0.actor_at([x, y]).map(|actor| actor.0)
    }

    #[wasm_bindgen(unchecked_return_type = "values.Rect")]
    pub fn bounds(&self) -> JsValue {
        to_js(&values::Rect::from(self.0.bounds()))
    }

    #[wasm_bindgen(unchecked_return_type = "values.Rect")]
    pub fn natural_view(&self) -> JsValue {
        to_js(&values::Rect::from(self.0.natural_view()))
    }

    pub fn loop_ticks(&self) -> f64 {
        self.0.loop_ticks().0 as f64
    }
}

fn repeat(loops: bool) -> Repeat {
    if loops { Repeat::Loop } else { Repeat::Once }
}

/// Converts a fraction to 256ths. The cast saturates, so a negative value becomes 0.
fn in_256ths(fraction: f64) -> u16 {
    (fraction * 256.0).round() as u16
}

fn duration(milliseconds: f64) -> Duration {
    Duration::try_from_secs_f64(milliseconds / 1000.0).unwrap_or_default()
}

/// Returns the events that `run` collects. Listeners are called afterwards, so they are free to use
/// the player.
fn collect_events(run: impl FnOnce(&mut Vec<retrocel::Event>)) -> JsValue {
    let mut events = Vec::new();
    run(&mut events);
    list::<_, values::Event>(events)
}
