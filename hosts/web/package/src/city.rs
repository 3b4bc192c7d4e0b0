//! A SimCity 2000 city as a map.

use retrocel::{Rect, Square, TileSize};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::game::Asset;
use crate::list::DrawList;
use crate::player::Player;
use crate::values::{self, from_js, list, to_js};

/// A [`Square`] with its fields as JavaScript spells them.
#[derive(Default, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct JsSquare {
    land: u8,
    water: u8,
    terrain: u8,
    tile: u8,
    zone: u8,
    corners: u8,
    needs_power: bool,
    has_power: bool,
    is_wet: bool,
    is_flipped: bool,
    overlay: u8,
    traffic: u8,
}

/// Copies the fields that both kinds of square have.
macro_rules! copy_fields {
    ($from:expr, $to:expr) => {
        copy_fields!($from, $to, land water terrain tile zone corners needs_power has_power is_wet is_flipped overlay traffic)
    };
    ($from:expr, $to:expr, $($field:ident)*) => {{
        let (from, mut to) = ($from, $to);
        $(to.$field = from.$field;)*
        to
    }};
}

#[wasm_bindgen]
#[derive(Clone)]
pub struct City(pub(crate) retrocel::City);

#[wasm_bindgen]
impl City {
    pub fn footprint(tile: u8) -> u8 {
        retrocel::City::footprint(tile)
    }

    #[wasm_bindgen(unchecked_return_type = "[number, number]")]
    pub fn turned(a: f32, b: f32, quarters: u8) -> JsValue {
        to_js(&retrocel::City::turned([a, b], quarters).to_array())
    }

    pub fn copy(&self) -> Self {
        self.clone()
    }

    pub fn asset(&mut self) -> Asset {
        Asset(self.0.asset())
    }

    pub fn update(&mut self, scenery: &mut Player) {
        self.0.update(&mut scenery.0);
    }

    #[wasm_bindgen(unchecked_return_type = "values.Square")]
    pub fn square(&self, a: u8, b: u8) -> Result<JsValue> {
        let square = self.0.square([a, b])?;
        Ok(to_js(&copy_fields!(square, JsSquare::default())))
    }

    pub fn set_square(
        &mut self,
        a: u8,
        b: u8,
        #[wasm_bindgen(unchecked_param_type = "values.Square")] square: JsValue,
    ) -> Result {
        let square = copy_fields!(from_js::<JsSquare>(square), Square::default());
        Ok(self.0.set_square([a, b], square)?)
    }

    pub fn place(&mut self, a: u8, b: u8, tile: u8) -> Result {
        Ok(self.0.place([a, b], tile)?)
    }

    #[wasm_bindgen(unchecked_return_type = "[number, number] | undefined")]
    pub fn building_at(&self, a: u8, b: u8) -> JsValue {
        to_js(&self.0.building_at([a, b]))
    }

    pub fn compass(&self) -> u8 {
        self.0.compass()
    }

    pub fn turn(&mut self, quarters: u8) -> Result {
        Ok(self.0.turn(quarters)?)
    }

    #[wasm_bindgen(unchecked_return_type = "values.TileSize")]
    pub fn size(&self) -> String {
        self.0.size().name().to_owned()
    }

    pub fn set_size(&mut self, name: &str) -> Result {
        Ok(self.0.set_size(name.parse::<TileSize>()?)?)
    }

    #[wasm_bindgen(unchecked_return_type = "values.Point")]
    pub fn position_at(&self, a: f32, b: f32) -> JsValue {
        to_js(&values::Point::from(self.0.position_at([a, b])))
    }

    #[wasm_bindgen(unchecked_return_type = "values.Point[]")]
    pub fn outline_of(&self, a: u8, b: u8) -> JsValue {
        list::<_, values::Point>(self.0.outline_of([a, b]))
    }

    #[wasm_bindgen(unchecked_return_type = "[number, number] | undefined")]
    pub fn square_at(&self, x: i32, y: i32) -> JsValue {
        to_js(&self.0.square_at([x, y].into()))
    }

    pub fn draw_front(
        &self,
        scenery: &Player,
        a: f32,
        b: f32,
        #[wasm_bindgen(unchecked_param_type = "values.Rect")] area: JsValue,
        list: &mut DrawList,
    ) {
        let area = Rect::from(from_js::<values::Rect>(area));
        self.0.draw_front(&scenery.0, [a, b], area, &mut list.0);
    }
}
