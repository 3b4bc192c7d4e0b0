//! SimCity 2000 cities, alone and in an install.
#![no_main]

libfuzzer_sys::fuzz_target!(|bundle: &[u8]| retrocel_fuzz::quick(bundle));
