//! Any own art, all the way to a picture.
#![no_main]

libfuzzer_sys::fuzz_target!(|bundle: &[u8]| retrocel_fuzz::deep(bundle));
