//! Items' names and options, `rom:` paths and addresses among them.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| retrocel_fuzz::texts::rom_options(input));
