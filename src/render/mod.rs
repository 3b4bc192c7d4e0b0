//! The CPU and GPU renderers, which both draw a draw list. They know nothing of games or clocks.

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
