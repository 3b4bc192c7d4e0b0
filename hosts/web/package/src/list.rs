//! A draw list, and its pixels.

use js_sys::Uint8ClampedArray;
use retrocel::{Camera, Rect, Shot};
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::player::Player;
use crate::values::{self, from_js, to_js};

#[wasm_bindgen]
#[derive(Default)]
pub struct DrawList(pub(crate) retrocel::DrawList);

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

    #[wasm_bindgen(unchecked_return_type = "values.Rect")]
    pub fn bounds(&self) -> JsValue {
        to_js(&values::Rect::from(self.0.bounds()))
    }

    #[wasm_bindgen(unchecked_return_type = "values.Point")]
    pub fn world_at(left: i32, top: i32, zoom: u32, x: i32, y: i32) -> JsValue {
        let camera = Camera::at([left, top]).zoomed(zoom);
        to_js(&values::Point::from(camera.world_at([x, y])))
    }

    /// Renders the list to RGBA bytes. `background` is `0xRRGGBB`.
    #[wasm_bindgen(unchecked_return_type = "Uint8ClampedArray<ArrayBuffer>")]
    pub fn render(
        &self,
        #[wasm_bindgen(unchecked_param_type = "values.Rect")] view: JsValue,
        zoom: u32,
        is_fine: bool,
        background: Option<u32>,
    ) -> Result<Uint8ClampedArray> {
        let view = Rect::from(from_js::<values::Rect>(view));
        let shot = Shot::new(view).zoomed(zoom).fine(is_fine);
        let shot = match background.map(u32::to_be_bytes) {
            Some([_, rgb @ ..]) => shot.on(rgb),
            None => shot,
        };
        Ok(shot.draw(&self.0)?.rgba().into())
    }
}
