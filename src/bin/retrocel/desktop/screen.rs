//! Shows display frames on the GPU or in software, and decides when to retry the GPU.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::TexturesDelta;
use retrocel::gpu::wgpu;
use retrocel::viewer::{Fault, Frame, GpuScreen, Shown, Textures};
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::software::SoftwareScreen;

pub enum Screen {
    Gpu(Box<GpuScreen>, Arc<Window>),
    Software(Box<SoftwareScreen>),
}

impl Screen {
    pub fn gpu(
        window: &Arc<Window>,
        display: OwnedDisplayHandle,
        textures: &Textures,
    ) -> Result<Self, Fault> {
        let descriptor =
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(display));
        let mut screen = pollster::block_on(GpuScreen::new(descriptor, window.clone()))?;
        textures.fill(&mut screen.painter);
        Ok(Self::Gpu(Box::new(screen), window.clone()))
    }

    pub fn software(window: &Arc<Window>) -> Result<Self, Fault> {
        SoftwareScreen::new(window)
            .map(|screen| Self::Software(Box::new(screen)))
            .map_err(Fault::unfit)
    }

    /// Shows one display frame. All of `changes` are applied to `textures`, even if the frame is
    /// not shown.
    pub fn show(
        &mut self,
        frame: &Frame,
        mut changes: TexturesDelta,
        textures: &mut Textures,
    ) -> Result<Shown, Fault> {
        match self {
            Self::Gpu(screen, window) => {
                textures.add(&mut changes, Some(&mut screen.painter));
                // Wayland never reports that a window is hidden, and presenting to a hidden window
                // would block. `pre_present_notify` delays the next frame until it can be seen.
                let show = || screen.show(frame, || window.pre_present_notify());
                // egui's painter panics if the device is lost in the middle of its uploads.
                let shown = catch_unwind(AssertUnwindSafe(show)).unwrap_or(Err(Fault::Lost));
                textures.remove(&mut changes, Some(&mut screen.painter));
                shown
            }
            Self::Software(screen) => {
                textures.add(&mut changes, None);
                let shown = screen.show(frame, textures);
                textures.remove(&mut changes, None);
                shown.map(|()| Shown::Yes).map_err(Fault::unfit)
            }
        }
    }
}

/// Decides whether a fault is worth a new GPU device.
#[derive(Default)]
pub struct RetryPolicy {
    last_loss: Option<Instant>,
}

impl RetryPolicy {
    /// The GPU is abandoned if its device is lost twice within this time.
    const MIN_LOSS_INTERVAL: Duration = Duration::from_secs(10);

    pub fn allows_retry(&mut self, fault: &Fault, now: Instant) -> bool {
        matches!(fault, Fault::Lost)
            && self
                .last_loss
                .replace(now)
                .is_none_or(|last| now - last > Self::MIN_LOSS_INTERVAL)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lost_device_is_replaced_unless_its_replacement_is_soon_lost_too() {
        let (mut retries, start) = (RetryPolicy::default(), Instant::now());
        let retries = [0, 60, 61].map(|seconds| {
            retries.allows_retry(&Fault::Lost, start + Duration::from_secs(seconds))
        });
        assert_eq!(retries, [true, true, false]);
        assert!(!RetryPolicy::default().allows_retry(&Fault::unfit("too small"), start));
    }
}
