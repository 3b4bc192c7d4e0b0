//! Makes sequences of C API calls, with null handles and numbers out of range.
#![no_main]

use retrocel_fuzz::calls::{Call, Host};

libfuzzer_sys::fuzz_target!(|calls: Vec<Call>| {
    let mut host = Host::default();
    calls.into_iter().take(32).for_each(|call| host.make(call));
});
