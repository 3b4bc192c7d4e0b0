//! The window, GPU device and render pass, which the host owns. retrocel only adds its draw calls.

use std::sync::Arc;

use retrocel::glam::UVec2;
use retrocel::gpu::{GpuRenderer, View, wgpu};
use retrocel::{Camera, DrawList, Rect};
use winit::dpi::LogicalSize;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use crate::AppResult;

pub struct Screen {
    pub window: Arc<Window>,
    /// The part of the world that the window shows.
    view: Rect,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    renderer: GpuRenderer,
}

impl Screen {
    pub async fn open(event_loop: &ActiveEventLoop, title: &str, view: Rect) -> AppResult<Self> {
        let attributes = Window::default_attributes()
            .with_title(title)
            .with_inner_size(LogicalSize::new(view.size().x * 2, view.size().y * 2));
        let window = Arc::new(event_loop.create_window(attributes)?);
        let display = Box::new(event_loop.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let surface = instance.create_surface(window.clone())?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = instance.request_adapter(&options).await?;
        let descriptor = wgpu::DeviceDescriptor {
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) = adapter.request_device(&descriptor).await?;

        let config = surface.get_default_config(&adapter, 1, 1);
        let mut config = config.ok_or("the GPU cannot draw to this window")?;
        // The games blend stored values with no gamma step, and so does a format without sRGB.
        let formats = surface.get_capabilities(&adapter).formats;
        let without_srgb = config.format.remove_srgb_suffix();
        if formats.contains(&without_srgb) {
            config.format = without_srgb;
        }
        config.present_mode = wgpu::PresentMode::AutoVsync;
        surface.configure(&device, &config);
        Ok(Self {
            renderer: GpuRenderer::new(&device, &queue, config.format)?,
            window,
            view,
            surface,
            config,
            device,
            queue,
        })
    }

    /// Returns a camera that centres the view at the largest whole zoom that fits.
    pub fn camera(&self) -> Camera {
        let size = UVec2::new(self.config.width, self.config.height);
        let zoom = (size / self.view.size()).min_element().max(1);
        let margin = ((size / zoom).as_ivec2() - self.view.size().as_ivec2()) / 2;
        Camera::at(self.view.min() - margin).zoomed(zoom)
    }

    /// Draws `list` in the window. Returns `false` if the surface had no texture to draw on.
    pub fn show(&mut self, list: &DrawList) -> AppResult<bool> {
        let Some(frame) = self.acquire_texture()? else {
            return Ok(false);
        };
        let view = View::new(self.camera(), self.config.width, self.config.height);
        self.renderer.prepare(list, view)?;

        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &frame.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
        self.renderer.render(&mut pass);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        // Without this, presenting to a hidden Wayland window blocks until it is shown again.
        self.window.pre_present_notify();
        self.queue.present(frame);
        Ok(true)
    }

    fn acquire_texture(&mut self) -> AppResult<Option<wgpu::SurfaceTexture>> {
        use wgpu::CurrentSurfaceTexture as Current;
        let size = self.window.inner_size();
        let size = (size.width.max(1), size.height.max(1));
        if size != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = size;
            self.surface.configure(&self.device, &self.config);
        }
        match self.surface.get_current_texture() {
            Current::Success(frame) | Current::Suboptimal(frame) => return Ok(Some(frame)),
            Current::Outdated => self.surface.configure(&self.device, &self.config),
            Current::Timeout | Current::Occluded => {}
            Current::Lost | Current::Validation => return Err("the surface was lost".into()),
        }
        Ok(None)
    }
}
