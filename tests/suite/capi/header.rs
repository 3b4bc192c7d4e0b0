//! Tests the header that C sees.

use std::path::Path;
use std::{env, fs};

#[test]
fn the_header_is_what_the_source_generates() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("src/capi/cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new()
        .with_config(config)
        .with_after_include(concat!(
            "\n// The version of this header. retrocel_version() returns that of the library.\n",
            "#define RETROCEL_VERSION \"",
            env!("CARGO_PKG_VERSION"),
            "\""
        ))
        .with_src(root.join("src/capi/mod.rs"));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);
    let generated = String::from_utf8(generated).unwrap();

    let header = root.join("include/retrocel.h");
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(&header, &generated).unwrap();
    }
    assert!(
        fs::read_to_string(header)
            .unwrap()
            .lines()
            .eq(generated.lines()),
        "include/retrocel.h is stale: run this test again with UPDATE_HEADER=1"
    );
}
