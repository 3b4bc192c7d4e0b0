//! Builds an asset from a program's own pictures.

use retrocel::{FrameIndex, Rect, Ticks};
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::game::Asset;
use crate::values::{self, from_js};

#[wasm_bindgen]
pub struct ArtBuilder(retrocel::ArtBuilder);

#[wasm_bindgen]
impl ArtBuilder {
    #[wasm_bindgen(constructor)]
    pub fn new(rate: &str) -> Result<Self> {
        Ok(Self(retrocel::ArtBuilder::new(rate.parse()?)))
    }

    pub fn add_frame(
        &mut self,
        width: u32,
        height: u32,
        rgba: &[u8],
        x: i32,
        y: i32,
        #[wasm_bindgen(unchecked_param_type = "values.Rect[]")] hitboxes: JsValue,
    ) -> Result<u32> {
        let hitboxes: Vec<values::Rect> = from_js(hitboxes);
        let hitboxes: Vec<_> = hitboxes.into_iter().map(Rect::from).collect();
        let size = [width, height];
        Ok(self.0.add_rgba_frame(size, rgba, [x, y], &hitboxes)?.0)
    }

    /// Adds an animation. Each step is a frame's index and its duration in ticks.
    pub fn add_animation(
        &mut self,
        name: &str,
        #[wasm_bindgen(unchecked_param_type = "[number, number][]")] steps: JsValue,
        loop_start: u32,
    ) -> Result<u32> {
        let step = |(frame, ticks): (u32, u32)| (FrameIndex(frame), Ticks(ticks.into()));
        let steps: Vec<_> = from_js::<Vec<_>>(steps).into_iter().map(step).collect();
        Ok(self.0.add_animation(name, &steps, loop_start)?.0)
    }

    pub fn finish(self) -> Result<Asset> {
        Ok(Asset(self.0.finish()?))
    }
}
