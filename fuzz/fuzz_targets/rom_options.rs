//! Loads items of a ROM by any name and with any options.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| retrocel_fuzz::texts::rom_options(input));
