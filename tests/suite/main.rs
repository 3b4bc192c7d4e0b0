//! Tests of the public API and the command, in one binary so that they link once.

mod castlevania;
mod alfred;
#[cfg(feature = "capi")]
mod capi;
mod disgaea;
mod probe;
#[cfg(feature = "cli")]
mod cli;
mod disgaea;
#[cfg(feature = "cli")]
mod export;
mod damage;
mod disgaea;
mod playback;
mod render;
mod sc2k;
#[allow(dead_code)]
mod support;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
