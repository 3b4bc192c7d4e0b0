//! The containers, pairs and palettes of SimCity 2000's DOS edition.
#![no_main]

libfuzzer_sys::fuzz_target!(|bundle: &[u8]| retrocel_fuzz::quick(bundle));
