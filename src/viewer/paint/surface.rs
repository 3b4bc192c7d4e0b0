//! Presents display frames on a wgpu surface.

use super::gpu::{Fault, GpuPainter};
use crate::gpu::wgpu::{self, CurrentSurfaceTexture};
use crate::render::gpu::adapter::{choose_adapter, new_instance};
use crate::viewer::scene::Frame;

/// Whether a display frame reached the screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shown {
    Yes,
    TryAgain,
}

/// A window's wgpu surface, with the painter that draws on it.
pub struct GpuScreen {
    pub painter: GpuPainter,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    /// The surface's format, without sRGB if possible, because the games blend stored values.
    view_format: wgpu::TextureFormat,
}

impl GpuScreen {
    pub async fn new(
        descriptor: wgpu::InstanceDescriptor,
        target: impl Into<wgpu::SurfaceTarget<'static>>,
    ) -> Result<Self, Fault> {
        let instance = new_instance(descriptor);
        let no_adapter = || Fault::unfit("no GPU adapter can draw to this window");
        let surface = instance.create_surface(target).map_err(|_| no_adapter())?;
        let adapter = choose_adapter(&instance, Some(&surface))
            .await
            .map_err(Fault::unfit)?;
        let wanted = wgpu::DeviceDescriptor {
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) = adapter
            .request_device(&wanted)
            .await
            .map_err(Fault::unfit)?;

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
            surface,
            config,
            is_configured: false,
            view_format,
        })
    }

    /// Paints and presents `frame`. `before_present` is called just before it is presented.
    pub fn show(&mut self, frame: &Frame, before_present: impl FnOnce()) -> Result<Shown, Fault> {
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
        before_present();
        self.painter.queue.present(texture);
        Ok(Shown::Yes)
    }
}
