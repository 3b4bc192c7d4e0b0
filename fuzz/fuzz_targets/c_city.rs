//! Reads, changes and draws a city through the C API.
#![no_main]

use retrocel_fuzz::city::{CityCall, Start, run};

libfuzzer_sys::fuzz_target!(|input: (Start, Vec<CityCall>)| run(input.0, input.1));
