//! Tests of the public API and the command, in one binary so that they link once.

mod alfred;
#[cfg(feature = "capi")]
mod capi;
mod castlevania;
mod checksums;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod conformance;
mod damage;
mod disgaea;
#[cfg(feature = "cli")]
mod export;
#[cfg(all(unix, feature = "cli"))]
mod manual;
#[cfg(feature = "cli")]
mod mods;
mod options;
mod own_art;
mod places;
mod playback;
mod probe;
mod render;
mod sc2k;
#[cfg(any(feature = "gpu", all(unix, feature = "cli")))]
mod support;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
