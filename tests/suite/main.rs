//! Tests of the public API and the command, in one binary so that they link once.

mod castlevania;
mod disgaea;
mod render;
#[allow(dead_code)]
mod support;
