//! Helpers that several groups of tests share.

use std::io::Write;

/// Reports that a test is skipped because this machine cannot run it. In CI, a skip is a failure.
pub fn skip(reason: &str) {
    let thread = std::thread::current();
    let test = thread.name().unwrap_or("a test");
    assert!(
        std::env::var_os("CI").is_none(),
        "{test} must not be skipped in CI: {reason}"
    );
    // The test harness hides what the print macros write.
    let _ = writeln!(std::io::stderr(), "SKIPPED {test}: {reason}");
}
