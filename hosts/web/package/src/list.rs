//! A draw list, and its pixels.

use js_sys::Uint8ClampedArray;
use retrocel::{Rect, Shot};
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::plain::{self, to_js};
use crate::player::Player;

#[wasm_bindgen]
#[derive(Default)]
pub struct DrawList(retrocel::DrawList);

#[wasm_bindgen]
impl DrawList {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn add(&mut self, player: &Player) {
        player.0.draw(&mut self.0);
    }

    pub fn add_hitboxes(&mut self, player: &Player) {
        player.0.draw_hitboxes(&mut self.0);
    }

    #[wasm_bindgen(unchecked_return_type = "plain.Rect")]
    pub fn bounds(&self) -> JsValue {
        to_js(&plain::Rect::from(self.0.bounds()))
    }

    /// `background` is `0xRRGGBB`.
    #[wasm_bindgen(unchecked_return_type = "Uint8ClampedArray<ArrayBuffer>")]
    pub fn render(
        &self,
        x: i32,
        y: i32,
        width: u32,
        height: u32,
        zoom: u32,
        background: Option<u32>,
    ) -> Result<Uint8ClampedArray> {
        let shot = Shot::new(Rect::new(x, y, width, height)).zoomed(zoom);
        let shot = match background.map(u32::to_be_bytes) {
            Some([_, rgb @ ..]) => shot.on(rgb),
            None => shot,
        };
        Ok(shot.draw(&self.0)?.rgba().into())
    }
}
