//! Sheets with Aseprite's JSON, and their PNGs.
#![no_main]

libfuzzer_sys::fuzz_target!(|bundle: &[u8]| retrocel_fuzz::quick(bundle));
