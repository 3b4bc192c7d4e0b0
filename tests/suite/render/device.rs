//! Opens a GPU device, creates render targets and reads them back.
//!
//! The GPU renderer's tests and the viewer's unit tests both include this file. They reach the
//! library by different paths, so the including module must import `Headless`, `skip` and `wgpu`.

use glam::UVec2;

use super::{Headless, skip, wgpu};

/// Returns a headless renderer. If there is no adapter, or its driver is unfit, this skips the test
/// and returns `None`.
pub fn headless() -> Option<Headless> {
    Headless::new()
        .map_err(|error| skip(&error.to_string()))
        .ok()
}

/// Opens a device with these limits, or skips the test as [`headless`] does.
pub fn open(required_limits: wgpu::Limits) -> Option<(wgpu::Device, wgpu::Queue)> {
    headless()?;
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let descriptor = wgpu::DeviceDescriptor {
        required_limits,
        ..Default::default()
    };
    Some(pollster::block_on(adapter.request_device(&descriptor)).unwrap())
}

/// Creates a texture to render into. It can be read back unless it is multisampled.
pub fn target(
    device: &wgpu::Device,
    size: UVec2,
    format: wgpu::TextureFormat,
    sample_count: u32,
) -> wgpu::Texture {
    let mut usage = wgpu::TextureUsages::RENDER_ATTACHMENT;
    usage.set(wgpu::TextureUsages::COPY_SRC, sample_count == 1);
    device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d {
            width: size.x,
            height: size.y,
            depth_or_array_layers: 1,
        },
        mip_level_count: 1,
        sample_count,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    })
}

/// Waits for the submitted work, and returns a texture's pixels. The texture must have four bytes
/// per pixel and a width that is a multiple of 64, so that its rows need no padding.
pub fn read_back(device: &wgpu::Device, queue: &wgpu::Queue, texture: &wgpu::Texture) -> Vec<u8> {
    let row_bytes = texture.width() * 4;
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: u64::from(row_bytes * texture.height()),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout {
        bytes_per_row: Some(row_bytes),
        ..Default::default()
    };
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo {
            buffer: &buffer,
            layout,
        },
        texture.size(),
    );
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., Result::unwrap);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    buffer.get_mapped_range(..).unwrap().to_vec()
}
