//! The GPU and CPU painters of a [`Frame`](super::Frame), and the textures that both read.

mod gpu;
mod raster;
mod surface;
#[cfg(test)]
mod tests;
mod textures;

pub use gpu::Fault;
pub use raster::paint as paint_on_cpu;
pub use surface::{GpuScreen, Shown};
pub use textures::Textures;
