//! Two renderers of one draw list. Nothing here knows a game or a clock.

mod camera;
mod cpu;
#[cfg(feature = "gpu")]
pub mod gpu;
#[cfg(feature = "export")]
pub(crate) mod reduce;
mod shot;

pub use camera::Camera;
pub use cpu::{Canvas, CpuRenderer, PixelOrder};
pub use shot::{Picture, Shot};
