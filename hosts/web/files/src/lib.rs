//! Turns files that JavaScript reads by range into inputs. `ranged.ts` is the JavaScript side.

use std::io;

use js_sys::Uint8Array;
use retrocel::{Input, ReadAt};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const IMPORTS: &str = r#"import type { Entry } from "../../files/ranged.ts";"#;

#[wasm_bindgen]
extern "C" {
    /// A file, or a folder.
    #[wasm_bindgen(typescript_type = "Entry")]
    pub type Entry;

    #[wasm_bindgen(method, getter)]
    fn name(this: &Entry) -> String;

    /// Returns a folder's files, whose names are paths, or `None` for a file.
    #[wasm_bindgen(method, getter)]
    fn files(this: &Entry) -> Option<Vec<Entry>>;

    /// Returns the rest of a path that continues inside this entry.
    #[wasm_bindgen(method, getter, js_name = innerPath)]
    fn inner_path(this: &Entry) -> Option<String>;

    #[wasm_bindgen(method, getter)]
    fn size(this: &Entry) -> f64;

    #[wasm_bindgen(method, catch)]
    fn read(this: &Entry, offset: f64, length: usize) -> Result<Uint8Array, JsValue>;
}

struct Ranged(Entry);

impl ReadAt for Ranged {
    fn size(&self) -> u64 {
        self.0.size() as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let read = self.0.read(offset as f64, buffer.len());
        let bytes = read.map_err(|thrown| io::Error::other(message_of(&thrown)))?;
        if !bytes.is_instance_of::<Uint8Array>() || bytes.length() as usize != buffer.len() {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        bytes.copy_to(buffer);
        Ok(())
    }
}

impl Entry {
    pub fn into_input(self) -> Input {
        let with_path = |file: Self| (file.name(), Ranged(file));
        let inner_path = self.inner_path();
        let outer = match self.files() {
            Some(files) => Input::ranged_files(&self.name(), files.into_iter().map(with_path)),
            None => Input::ranged(&self.name(), Ranged(self)),
        };
        inner_path.as_deref().into_iter().fold(outer, Input::join)
    }
}

/// Returns the message of a value that JavaScript threw.
pub fn message_of(thrown: &JsValue) -> String {
    let of_error = || Some(thrown.dyn_ref::<js_sys::Error>()?.message().into());
    (thrown.as_string().or_else(of_error)).unwrap_or_else(|| "it cannot be read".to_owned())
}
