//! A canvas, painted by WebGPU, WebGL 2 or the CPU.

use egui::TexturesDelta;
use retrocel::CpuRenderer;
use retrocel::gpu::wgpu;
use retrocel::viewer::{Fault, Frame, GpuScreen, Shown, Textures, paint_on_cpu};
use retrocel_web_files::message_of;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{ImageData, OffscreenCanvas, OffscreenCanvasRenderingContext2d};

#[wasm_bindgen]
pub struct Screen(Kind);

enum Kind {
    Gpu(Box<GpuScreen>),
    Cpu(Box<CpuScreen>),
}

struct CpuScreen {
    context: OffscreenCanvasRenderingContext2d,
    renderer: CpuRenderer,
    pixels: Vec<u32>,
}

#[wasm_bindgen]
impl Screen {
    /// Attaches a renderer to a new canvas. Once one renderer has tried a canvas, no other can use
    /// it.
    pub async fn open(canvas: OffscreenCanvas, renderer: String) -> Result<Self, JsError> {
        let backends = match &*renderer {
            "webgpu" => wgpu::Backends::BROWSER_WEBGPU,
            "webgl" => wgpu::Backends::GL,
            _ => {
                let context = context_2d(&canvas).ok_or(JsError::new("there is no 2D canvas"))?;
                return Ok(Self(Kind::Cpu(Box::new(CpuScreen {
                    context,
                    renderer: CpuRenderer::new(),
                    pixels: Vec::new(),
                }))));
            }
        };
        let descriptor = wgpu::InstanceDescriptor {
            backends,
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        };
        let screen =
            GpuScreen::new(descriptor, wgpu::SurfaceTarget::OffscreenCanvas(canvas)).await?;
        Ok(Self(Kind::Gpu(Box::new(screen))))
    }
}

impl Screen {
    pub fn gpu(&mut self) -> Option<&mut GpuScreen> {
        match &mut self.0 {
            Kind::Gpu(screen) => Some(screen),
            Kind::Cpu(_) => None,
        }
    }

    /// Shows a display frame. `changes` are applied to `textures` even if that fails.
    pub fn show(
        &mut self,
        frame: &Frame,
        mut changes: TexturesDelta,
        textures: &mut Textures,
    ) -> Result<Shown, Fault> {
        textures.add(&mut changes, self.gpu().map(|gpu| &mut gpu.painter));
        let shown = match &mut self.0 {
            Kind::Gpu(screen) => screen.show(frame, || {}),
            Kind::Cpu(screen) => (screen.show(frame, textures))
                .map(|()| Shown::Yes)
                .map_err(|thrown| Fault::unfit(message_of(&thrown))),
        };
        textures.remove(&mut changes, self.gpu().map(|gpu| &mut gpu.painter));
        shown
    }
}

impl CpuScreen {
    fn show(&mut self, frame: &Frame, textures: &Textures) -> Result<(), JsValue> {
        let (canvas, size) = (self.context.canvas(), frame.size);
        if [canvas.width(), canvas.height()] != size.to_array() {
            canvas.set_width(size.x);
            canvas.set_height(size.y);
        }
        self.pixels.resize(size.element_product() as usize, 0);
        paint_on_cpu(frame, textures, &mut self.renderer, &mut self.pixels);
        // The renderer writes 0x00RRGGBB, but `ImageData` needs the bytes R, G, B and A.
        (self.pixels.iter_mut()).for_each(|pixel| *pixel = (*pixel << 8 | 0xFF).to_be());
        let bytes = Clamped(bytemuck::cast_slice(&self.pixels));
        let picture = ImageData::new_with_u8_clamped_array(bytes, size.x)?;
        self.context.put_image_data(&picture, 0.0, 0.0)
    }
}

pub fn context_2d(canvas: &OffscreenCanvas) -> Option<OffscreenCanvasRenderingContext2d> {
    canvas.get_context("2d").ok()??.dyn_into().ok()
}
