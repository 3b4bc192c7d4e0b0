//! 7z, gzip, xz, Zstandard and MacBinary files.
#![no_main]

libfuzzer_sys::fuzz_target!(|bundle: &[u8]| retrocel_fuzz::run(bundle));
