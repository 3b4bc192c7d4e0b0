//! Bare Alfred Pelrock records and their hex dumps.
#![no_main]

libfuzzer_sys::fuzz_target!(|bundle: &[u8]| retrocel_fuzz::quick(bundle));
