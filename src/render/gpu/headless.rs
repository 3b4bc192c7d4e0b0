//! Takes pictures on the GPU, with no window.

use glam::UVec2;

use super::adapter::{choose_adapter, new_instance, unavailable};
use super::{GpuRenderer, Target, View, catching, device_lost};
use crate::draw::DrawList;
use crate::error::Result;
use crate::render::{Picture, Shot};

/// A device and a renderer of its own, which draw a [`Shot`] and read it back.
#[derive(Debug)]
pub struct Headless {
    device: wgpu::Device,
    queue: wgpu::Queue,
    renderer: GpuRenderer,
}

impl Headless {
    pub(super) const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

    /// Opens the default adapter, or the one that wgpu's environment variables choose.
    ///
    /// # Errors
    /// If there is none, or it is unfit for [`GpuRenderer::new`]. It never falls back to the CPU renderer.
    pub fn new() -> Result<Self> {
        let instance =
            new_instance(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        #[cfg(not(target_family = "wasm"))]
        keep_drivers_loaded(&instance);
        let adapter = pollster::block_on(choose_adapter(&instance, None))?;
        let wanted = wgpu::DeviceDescriptor {
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&wanted)).map_err(unavailable)?;
        let target = Target::from(Self::FORMAT).exact_alpha();
        let renderer = GpuRenderer::new(&device, &queue, target)?;
        Ok(Self::with(device, queue, renderer))
    }

    pub(super) fn with(device: wgpu::Device, queue: wgpu::Queue, renderer: GpuRenderer) -> Self {
        Self {
            device,
            queue,
            renderer,
        }
    }

    /// Draws `list`. The picture is that of [`Shot::draw`]: the same where parts are opaque, and
    /// within 1 per channel for each translucent layer.
    ///
    /// # Errors
    /// As for [`Shot::draw`], or if the device is lost or too small.
    pub fn draw(&mut self, shot: &Shot, list: &DrawList) -> Result<Picture> {
        let size = shot.admit(list)?;
        let (list, camera) = shot.staged(list);
        self.renderer
            .prepare(&list, View::new(camera, size.x, size.y))?;
        let row_bytes = size.x as usize * 4;
        let stride = (size.x * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let readback = catching(&self.device, || Ok(self.submit(shot, size, stride)))?;

        let (sender, receiver) = std::sync::mpsc::channel();
        readback.map_async(wgpu::MapMode::Read, .., move |mapped| {
            _ = sender.send(mapped)
        });
        self.device
            .poll(wgpu::PollType::wait_indefinitely())
            .map_err(|_| device_lost())?;
        receiver
            .try_recv()
            .ok()
            .and_then(Result::ok)
            .ok_or_else(device_lost)?;
        let padded = readback.get_mapped_range(..).map_err(|_| device_lost())?;
        let rows: Vec<_> = padded
            .chunks(stride as usize)
            .map(|row| &row[..row_bytes])
            .collect();
        Ok(Picture::from_premultiplied(size, rows.concat()))
    }

    /// Returns the buffer that will hold the picture, with rows `stride` bytes apart.
    fn submit(&self, shot: &Shot, size: UVec2, stride: u32) -> wgpu::Buffer {
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("picture"),
            size: wgpu::Extent3d {
                width: size.x,
                height: size.y,
                depth_or_array_layers: 1,
            },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: Self::FORMAT,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
        });
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("picture"),
            size: u64::from(stride) * u64::from(size.y),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let [r, g, b, a] = shot.background().map(|channel| f64::from(channel) / 255.0);
        let attachment = wgpu::RenderPassColorAttachment {
            view: &texture.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
                store: wgpu::StoreOp::Store,
            },
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let pass = wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment)],
            ..Default::default()
        };
        self.renderer.render(&mut encoder.begin_render_pass(&pass));
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(stride),
            rows_per_image: None,
        };
        let destination = wgpu::TexelCopyBufferInfo {
            buffer: &buffer,
            layout,
        };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
        self.queue.submit([encoder.finish()]);
        buffer
    }
}

/// Keeps the first instance for good, because the Vulkan loader unloads a driver with its last one.
/// NVIDIA's stops loading after some two dozen times, and crashes if one thread unloads it as another loads it.
#[cfg(not(target_family = "wasm"))]
fn keep_drivers_loaded(instance: &wgpu::Instance) {
    static FIRST: std::sync::OnceLock<wgpu::Instance> = std::sync::OnceLock::new();
    FIRST.get_or_init(|| instance.clone());
}
