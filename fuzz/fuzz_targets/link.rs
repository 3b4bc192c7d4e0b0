//! Reads links to the web page, and follows them.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| retrocel_fuzz::texts::link(text));
