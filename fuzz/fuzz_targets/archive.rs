//! 7z, tar, gzip, xz, Zstandard, bzip2 and MacBinary files.
#![no_main]

libfuzzer_sys::fuzz_target!(|bundle: &[u8]| retrocel_fuzz::quick(bundle));
