//! Paints a display frame into a GPU texture. egui's renderer draws the panels, and [`GpuRenderer`]
//! draws the stage.

use std::sync::{Arc, OnceLock};

use egui::epaint::{ClippedPrimitive, ImageDelta, Primitive};
use egui::{PaintCallbackInfo, TextureId};
use egui_wgpu::{Callback, CallbackResources, CallbackTrait, RendererOptions, ScreenDescriptor};
use glam::UVec2;

use crate::gpu::{GpuRenderer, View, wgpu};
use crate::viewer::scene::Frame;

/// The reason why drawing cannot continue.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Fault {
    /// The device was lost. A new device may work.
    #[error("the GPU device was lost")]
    Lost,
    /// The device is unsuitable, and a new one would fail in the same way.
    #[error("{0}")]
    Unfit(String),
}

impl Fault {
    pub fn unfit(cause: impl ToString) -> Self {
        Self::Unfit(
            cause
                .to_string()
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" "),
        )
    }
}

pub struct GpuPainter {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    panels: egui_wgpu::Renderer,
    /// The first fault that the device reported. Without our handler, wgpu would panic.
    fault: Arc<OnceLock<Fault>>,
}

impl GpuPainter {
    pub fn new(
        device: wgpu::Device,
        queue: wgpu::Queue,
        format: wgpu::TextureFormat,
    ) -> Result<Self, Fault> {
        let fault = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (fault.clone(), fault.clone());
        device.on_uncaptured_error(Arc::new(move |error| _ = on_error.set(Fault::unfit(error))));
        device.set_device_lost_callback(move |_, _| _ = on_loss.set(Fault::Lost));
        let options = RendererOptions {
            dithering: false,
            ..Default::default()
        };
        let mut panels = egui_wgpu::Renderer::new(&device, format, options);
        let stage = GpuRenderer::new(&device, &queue, format).map_err(Fault::unfit)?;
        panels.callback_resources.insert(stage);
        let painter = Self {
            device,
            queue,
            panels,
            fault,
        };
        painter.check().map(|()| painter)
    }

    pub fn check(&self) -> Result<(), Fault> {
        // A loss is only reported when the device is polled.
        let _ = self.device.poll(wgpu::PollType::Poll);
        self.fault.get().cloned().map_or(Ok(()), Err)
    }

    pub fn check_size(&self, size: UVec2) -> Result<(), Fault> {
        let max_side = self.device.limits().max_texture_dimension_2d;
        if size.max_element() > max_side {
            return Err(Fault::unfit(format_args!(
                "the window is {}x{}, and the GPU device draws at most {max_side} pixels a side",
                size.x, size.y
            )));
        }
        Ok(())
    }

    pub fn update_texture(&mut self, id: TextureId, delta: &ImageDelta) {
        self.panels
            .update_texture(&self.device, &self.queue, id, delta);
    }

    pub fn free_texture(&mut self, id: TextureId) {
        self.panels.free_texture(&id);
    }

    pub fn paint(&mut self, frame: &Frame, target: &wgpu::TextureView) -> Result<(), Fault> {
        let prepared = self.prepare_stage(frame);
        // egui's renderer panics on a lost device, so check before calling it.
        self.check()?;
        let primitives = prepared.map_err(Fault::unfit)?;
        let screen = ScreenDescriptor {
            size_in_pixels: frame.size.to_array(),
            pixels_per_point: frame.pixels_per_point,
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let uploads = self.panels.update_buffers(
            &self.device,
            &self.queue,
            &mut encoder,
            &primitives,
            &screen,
        );
        let attachment = wgpu::RenderPassColorAttachment {
            view: target,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                store: wgpu::StoreOp::Store,
            },
        };
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        self.panels
            .render(&mut pass.forget_lifetime(), &primitives, &screen);
        self.queue
            .submit(uploads.into_iter().chain([encoder.finish()]));
        self.check()
    }

    /// Uploads the scene, and returns the primitives with the scene replaced by a callback that
    /// draws it.
    fn prepare_stage(&mut self, frame: &Frame) -> crate::Result<Vec<ClippedPrimitive>> {
        let stage: &mut GpuRenderer = self
            .panels
            .callback_resources
            .get_mut()
            .expect("`new` put it there");
        let mut primitives = Vec::with_capacity(frame.primitives.len());
        for primitive in &frame.primitives {
            match (&primitive.primitive, frame.scene_of(primitive)) {
                (Primitive::Callback(callback), Some((scene, area))) => {
                    let view = View::new(scene.camera, area.width_px as u32, area.height_px as u32);
                    stage.prepare(&scene.list, view)?;
                    primitives.push(ClippedPrimitive {
                        clip_rect: primitive.clip_rect,
                        primitive: Primitive::Callback(Callback::new_paint_callback(
                            callback.rect,
                            DrawStage,
                        )),
                    });
                }
                (Primitive::Callback(_), None) => {}
                _ => primitives.push(primitive.clone()),
            }
        }
        Ok(primitives)
    }
}

struct DrawStage;

impl CallbackTrait for DrawStage {
    fn paint(
        &self,
        _: PaintCallbackInfo,
        pass: &mut wgpu::RenderPass<'static>,
        resources: &CallbackResources,
    ) {
        if let Some(stage) = resources.get::<GpuRenderer>() {
            stage.render(pass);
        }
    }
}
