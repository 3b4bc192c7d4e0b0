//! Disgaea's PSPFS, packed files, offset lists and archives.
#![no_main]

libfuzzer_sys::fuzz_target!(|bundle: &[u8]| retrocel_fuzz::quick(bundle));
