//! Two painters of a [`Frame`](super::Frame), and the textures that both read.

mod gpu;
mod raster;
#[cfg(test)]
mod tests;
mod textures;

pub use gpu::{Fault, GpuPainter};
pub use raster::paint as paint_on_cpu;
pub use textures::Textures;
