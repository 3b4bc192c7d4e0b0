//! The library's WebAssembly bindings for the npm package. The classes in `scripts/` check each
//! argument and document each call, so nothing here is public to users.

mod art;
mod city;
mod game;
mod list;
mod memory;
mod player;
mod values;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "../../package/scripts/error.ts")]
extern "C" {
    type RetrocelError;

    #[wasm_bindgen(constructor)]
    fn new(kind: &str, message: &str) -> RetrocelError;
}

#[wasm_bindgen(typescript_custom_section)]
const IMPORTS: &str = r#"import type * as values from "../../package/scripts/values.ts";"#;

/// An error that JavaScript receives as a thrown `RetrocelError`.
pub struct Thrown(retrocel::Error);

type Result<T = ()> = std::result::Result<T, Thrown>;

impl From<retrocel::Error> for Thrown {
    fn from(error: retrocel::Error) -> Self {
        Self(error)
    }
}

impl From<Thrown> for JsValue {
    fn from(Thrown(error): Thrown) -> Self {
        RetrocelError::new(
            &values::name_of(error.kind()),
            &values::message_text(&error.message()),
        )
        .into()
    }
}
