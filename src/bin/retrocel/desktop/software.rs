//! Shows display frames without a GPU, through softbuffer.

use std::num::NonZeroU32;
use std::sync::Arc;

use retrocel::CpuRenderer;
use retrocel::viewer::{Frame, Textures, paint_on_cpu};
use softbuffer::{Context, SoftBufferError, Surface};
use winit::window::Window;

pub struct SoftwareScreen {
    surface: Surface<Arc<Window>, Arc<Window>>,
    renderer: CpuRenderer,
}

impl SoftwareScreen {
    pub fn new(window: &Arc<Window>) -> Result<Self, SoftBufferError> {
        Ok(Self {
            surface: Surface::new(&Context::new(window.clone())?, window.clone())?,
            renderer: CpuRenderer::new(),
        })
    }

    pub fn show(&mut self, frame: &Frame, textures: &Textures) -> Result<(), SoftBufferError> {
        let [Some(width), Some(height)] = frame.size.to_array().map(NonZeroU32::new) else {
            return Ok(());
        };
        self.surface.resize(width, height)?;
        let window = self.surface.window().clone();
        let mut buffer = self.surface.buffer_mut()?;
        paint_on_cpu(frame, textures, &mut self.renderer, &mut buffer);
        window.pre_present_notify();
        buffer.present()
    }
}
