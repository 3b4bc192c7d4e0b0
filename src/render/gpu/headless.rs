//! Draws pictures on the GPU without a window.

use glam::UVec2;

use super::adapter::{choose_adapter, new_instance, unavailable};
use super::{GpuRenderer, Target, View, catch_errors, device_lost};
use crate::draw::DrawList;
use crate::error::Result;
use crate::render::{Picture, Shot};

/// A GPU renderer that owns its device, draws a [`Shot`] and reads the picture back.
///
/// ```no_run
/// use retrocel::gpu::Headless;
/// use retrocel::{DrawList, Game, Player, Shot};
///
/// let player = Player::new(&Game::demo().load("alfred/room")?);
/// let mut list = DrawList::new();
/// player.draw(&mut list);
/// let picture = Headless::new()?.draw(&Shot::new(player.natural_view()), &list)?;
/// assert_eq!(picture.size().to_array(), [640, 400]);
/// # Ok::<(), retrocel::Error>(())
/// ```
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
    /// Fails if no adapter or device can be opened, or if [`GpuRenderer::new`] rejects the device.
    /// This call never falls back to the CPU renderer.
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

    /// Draws `list` and waits for the picture.
    ///
    /// The picture equals that of [`Shot::draw`] where parts are opaque. Each translucent layer may
    /// add a difference of 1 per channel.
    ///
    /// # Errors
    /// Fails if [`Shot::draw`] would, if the device is lost, or if its limits are too low.
    pub fn draw(&mut self, shot: &Shot, list: &DrawList) -> Result<Picture> {
        let size = shot.check_limits(list)?;
        let (list, camera) = shot.list_and_camera(list);
        self.renderer
            .prepare(&list, View::new(camera, size.x, size.y))?;
        let row_bytes = size.x as usize * 4;
        let stride = (size.x * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let readback = catch_errors(&self.device, || Ok(self.submit(shot, size, stride)))?;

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

    /// Submits the drawing, and returns the buffer that will hold the picture with its rows
    /// `stride` bytes apart.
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

/// Keeps the first instance alive until the process ends.
///
/// The Vulkan loader unloads a driver when its last instance is dropped. NVIDIA's driver fails to
/// load after about two dozen reloads, and crashes if one thread unloads it while another loads it.
#[cfg(not(target_family = "wasm"))]
fn keep_drivers_loaded(instance: &wgpu::Instance) {
    static FIRST: std::sync::OnceLock<wgpu::Instance> = std::sync::OnceLock::new();
    FIRST.get_or_init(|| instance.clone());
}
