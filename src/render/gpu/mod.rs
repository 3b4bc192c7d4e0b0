//! The wgpu renderer. Pixels stay indexed up to the fragment shader.
//!
//! The host owns the device, the pass and the loop: [`GpuRenderer::prepare`] uploads, and
//! [`GpuRenderer::render`] records into the host's pass.
//!
//! ```
//! use retrocel::gpu::{GpuRenderer, View, wgpu};
//! use retrocel::{Camera, DrawList};
//!
//! fn frame(
//!     renderer: &mut GpuRenderer,
//!     list: &DrawList,
//!     pass: &mut wgpu::RenderPass<'_>,
//! ) -> retrocel::Result<()> {
//!     renderer.prepare(list, View::new(Camera::at([-64, -96]).zoomed(4), 1280, 720))?;
//!     renderer.render(pass);
//!     Ok(())
//! }
//! ```

pub(crate) mod adapter;
mod atlas;
mod driver;
mod headless;
mod instance;
mod pipeline;
mod renderer;
mod view;

pub use headless::Headless;
pub use pipeline::Target;
pub use renderer::{GpuRenderer, Work};
pub use view::View;
pub use wgpu;

use crate::error::{Error, ErrorKind, Result};

fn gpu_error(problem: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Gpu, problem.to_string())
}

fn device_lost() -> Error {
    gpu_error("the GPU device was lost").remedy("make a new device and a new renderer")
}

/// Runs `work`, and returns as an error any failure for which wgpu would otherwise panic.
fn catch_errors<T>(device: &wgpu::Device, work: impl FnOnce() -> Result<T>) -> Result<T> {
    use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
    // WebGPU reports errors asynchronously, and waiting would hang the page. Its errors are left to
    // the device's error handler.
    if cfg!(target_family = "wasm") && device.adapter_info().backend == wgpu::Backend::BrowserWebGpu
    {
        return work();
    }
    let scopes = [Validation, OutOfMemory, Internal].map(|filter| device.push_error_scope(filter));
    let outcome = work();
    let mut refusal = None;
    for scope in scopes.into_iter().rev() {
        let mut context = std::task::Context::from_waker(std::task::Waker::noop());
        if let std::task::Poll::Ready(Some(error)) = std::pin::pin!(scope.pop()).poll(&mut context)
        {
            refusal.get_or_insert(error);
        }
    }
    match (outcome, refusal) {
        (_, Some(error)) => {
            let words = error
                .to_string()
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ");
            Err(gpu_error(format_args!(
                "the GPU device refused the work: {words}"
            )))
        }
        (outcome, None) => outcome,
    }
}
