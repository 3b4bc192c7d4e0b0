//! Alfred Pelrock's rooms, talk animations, hero and new-game patches.
#![no_main]

libfuzzer_sys::fuzz_target!(|bundle: &[u8]| retrocel_fuzz::quick(bundle));
