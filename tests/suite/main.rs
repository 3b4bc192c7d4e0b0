//! Tests of the public API and the command, in one binary so that they link once.

mod disgaea;
#[allow(dead_code)]
mod support;
