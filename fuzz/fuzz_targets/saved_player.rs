//! Restores a player from any bytes, and plays on.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| retrocel_fuzz::saves::restore(input));
