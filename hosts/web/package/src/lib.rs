//! The library, for the npm package. The classes in `scripts/` check each argument and document
//! each call, so nothing here is public to users.

mod art;
mod city;
mod game;
mod list;
mod memory;
mod plain;
mod player;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "../../package/scripts/error.ts")]
extern "C" {
    type RetrocelError;

    #[wasm_bindgen(constructor)]
    fn new(kind: &str, message: &str) -> RetrocelError;
}

#[wasm_bindgen(typescript_custom_section)]
const IMPORTS: &str = r#"import type * as plain from "../../package/scripts/plain.ts";"#;

/// An error on its way to being thrown.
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
            &plain::name_of(error.kind()),
            &plain::worded(&error.message()),
        )
        .into()
    }
}
