//! Detects OpenGL drivers on which wgpu would draw a wrong picture without reporting an error.
//!
//! If a context older than OpenGL 4.2 has the compute extension, as NVIDIA's 3.3 context does, wgpu
//! 30 leaves all of a shader's textures on unit 0. A device does not report its extensions, so the
//! check draws one pixel and reads it back.

use super::{GpuRenderer, Headless, gpu_error};
use crate::asset::{Image, Palette};
use crate::draw::{DrawList, Part};
use crate::error::Result;
use crate::render::Shot;

pub(super) fn check(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<()> {
    const COLOR: [u8; 4] = [10, 120, 240, 255];
    let adapter = device.adapter_info();
    // WebGL has no such extension, and a page cannot wait for a picture.
    if cfg!(target_family = "wasm") || adapter.backend != wgpu::Backend::Gl {
        return Ok(());
    }
    let (image, palette) = (Image::new(1, 1, &[0], None)?, Palette::new([COLOR]));
    let (mut list, part) = (DrawList::new(), Part::new(&image, &palette));
    list.push(part);
    let renderer = GpuRenderer::unchecked(device, queue, Headless::FORMAT.into())?;
    let mut headless = Headless::with(device.clone(), queue.clone(), renderer);
    if headless.draw(&Shot::new(part.bounds()), &list)?.rgba() == COLOR {
        return Ok(());
    }
    let problem = format_args!(
        "a test pixel came out wrong on OpenGL {} ({})",
        adapter.driver_info, adapter.name
    );
    Err(gpu_error(problem).remedy("use Vulkan, Metal or DirectX 12, or draw on the CPU"))
}
