//! Generates a module's JavaScript: `retrocel-web-bindgen MODULE.wasm FOLDER`. This program
//! replaces the `wasm-bindgen` command, whose version would have to match the lock file.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, module, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("give a module, and a folder for its JavaScript".into());
    };
    Bindgen::new()
        .input_path(module)
        .out_name("module")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)?;
    Ok(())
}
