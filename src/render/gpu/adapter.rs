//! Creates the wgpu instance and chooses an adapter.

use super::gpu_error;
use crate::error::Result;

const NAME_VARIABLE: &str = "WGPU_ADAPTER_NAME";

/// Creates an instance that does not validate indirect calls.
///
/// The renderer makes no such calls. With that validation on, no device opens on an OpenGL driver
/// whose shading language is too old for it.
pub fn new_instance(mut descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
    descriptor.flags -= wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL;
    wgpu::Instance::new(descriptor)
}

/// Returns the default adapter, or the one that wgpu's environment variables choose. This replaces
/// wgpu's own helper, which panics if no adapter matches the name.
///
/// # Errors
/// Fails if there is no adapter, or if none matches `WGPU_ADAPTER_NAME`.
pub async fn choose_adapter(
    instance: &wgpu::Instance,
    surface: Option<&wgpu::Surface<'_>>,
) -> Result<wgpu::Adapter> {
    let Ok(wanted) = std::env::var(NAME_VARIABLE) else {
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::from_env().unwrap_or_default(),
            compatible_surface: surface,
            ..Default::default()
        };
        return instance
            .request_adapter(&options)
            .await
            .map_err(unavailable);
    };
    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
    adapters.retain(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)));
    let is_named = |adapter: &&wgpu::Adapter| {
        (adapter.get_info().name.to_lowercase()).contains(&wanted.to_lowercase())
    };
    adapters.iter().find(is_named).cloned().ok_or_else(|| {
        let describe = |adapter: &wgpu::Adapter| {
            let info = adapter.get_info();
            format!("\"{}\" on {}", info.name, info.backend)
        };
        let names: Vec<_> = adapters.iter().map(describe).collect();
        match names.is_empty() {
            true => unavailable("none was found"),
            false => gpu_error(format_args!(
                "no GPU adapter matches {NAME_VARIABLE}={wanted}"
            ))
            .remedy(format_args!("the adapters are {}", names.join(", "))),
        }
    })
}

pub(super) fn unavailable(cause: impl std::fmt::Display) -> crate::Error {
    gpu_error(format_args!("no GPU adapter is available ({cause})"))
        .remedy("install a Vulkan, Metal, DirectX 12 or OpenGL driver, or draw on the CPU")
}
