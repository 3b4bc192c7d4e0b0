//! Loads one item of any files, and then ticks, seeks and draws it.
#![no_main]

libfuzzer_sys::fuzz_target!(|bundle: &[u8]| retrocel_fuzz::deep(bundle));
