//! Links to the web page.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| retrocel_fuzz::texts::link(text));
