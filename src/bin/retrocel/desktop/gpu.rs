//! Shows frames through a wgpu surface.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use retrocel::gpu::wgpu::{self, CurrentSurfaceTexture};
use retrocel::viewer::{Fault, Frame, GpuPainter, choose_adapter, new_instance};
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

/// Whether a frame reached the screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shown {
    Yes,
    TryAgain,
}

pub struct GpuScreen {
    pub painter: GpuPainter,
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    /// The surface's format, if possible without sRGB: the games blend stored values.
    view_format: wgpu::TextureFormat,
}

impl GpuScreen {
    pub fn new(window: &Arc<Window>, display: OwnedDisplayHandle) -> Result<Self, Fault> {
        let descriptor =
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(display));
        let instance = new_instance(descriptor);
        let no_adapter = || Fault::unfit("no GPU adapter can draw to this window");
        let surface = instance
            .create_surface(window.clone())
            .map_err(|_| no_adapter())?;
        let adapter =
            pollster::block_on(choose_adapter(&instance, Some(&surface))).map_err(Fault::unfit)?;
        let wanted = wgpu::DeviceDescriptor {
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&wanted)).map_err(Fault::unfit)?;

        let mut config = surface
            .get_default_config(&adapter, 1, 1)
            .ok_or_else(no_adapter)?;
        let formats = surface.get_capabilities(&adapter).formats;
        config.format = egui_wgpu::preferred_framebuffer_format(&formats).map_err(Fault::unfit)?;
        config.present_mode = wgpu::PresentMode::AutoVsync;
        let abilities = adapter.get_downlevel_capabilities().flags;
        if config.format.is_srgb() && abilities.contains(wgpu::DownlevelFlags::SURFACE_VIEW_FORMATS)
        {
            config.view_formats = vec![config.format.remove_srgb_suffix()];
        }
        let view_format = *config.view_formats.first().unwrap_or(&config.format);
        Ok(Self {
            painter: GpuPainter::new(device, queue, view_format)?,
            window: window.clone(),
            surface,
            config,
            is_configured: false,
            view_format,
        })
    }

    pub fn show(&mut self, frame: &Frame) -> Result<Shown, Fault> {
        // egui's painter panics if the device goes in the middle of its uploads.
        catch_unwind(AssertUnwindSafe(|| self.present(frame))).unwrap_or(Err(Fault::Lost))
    }

    fn present(&mut self, frame: &Frame) -> Result<Shown, Fault> {
        self.painter.check_size(frame.size)?;
        if !self.is_configured || [self.config.width, self.config.height] != frame.size.to_array() {
            (self.config.width, self.config.height) = frame.size.into();
            self.surface.configure(&self.painter.device, &self.config);
            self.is_configured = true;
        }
        self.painter.check()?;
        let texture = match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(texture) => texture,
            CurrentSurfaceTexture::Suboptimal(texture) => {
                self.is_configured = false;
                texture
            }
            CurrentSurfaceTexture::Outdated => {
                self.is_configured = false;
                return Ok(Shown::TryAgain);
            }
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => {
                return Ok(Shown::TryAgain);
            }
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => {
                return Err(Fault::Lost);
            }
        };
        let view = texture.texture.create_view(&wgpu::TextureViewDescriptor {
            format: Some(self.view_format),
            ..Default::default()
        });
        self.painter.paint(frame, &view)?;
        // On Wayland, which never says that a window is hidden, this holds the next frame back
        // until it can be seen. Presenting that frame would block.
        self.window.pre_present_notify();
        self.painter.queue.present(texture);
        Ok(Shown::Yes)
    }
}
