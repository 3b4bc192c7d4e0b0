//! Whichever of the two ways of showing frames works, and the move from one to the other.

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::TexturesDelta;
use retrocel::viewer::{Fault, Frame, Textures};
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::gpu::{GpuScreen, Shown};
use super::software::SoftwareScreen;

pub enum Screen {
    Gpu(Box<GpuScreen>),
    Software(Box<SoftwareScreen>),
}

impl Screen {
    pub fn gpu(
        window: &Arc<Window>,
        display: OwnedDisplayHandle,
        textures: &Textures,
    ) -> Result<Self, Fault> {
        let mut screen = GpuScreen::new(window, display)?;
        for (id, delta) in textures.as_deltas() {
            screen.painter.update_texture(id, &delta);
        }
        Ok(Self::Gpu(Box::new(screen)))
    }

    pub fn software(window: &Arc<Window>) -> Result<Self, Fault> {
        SoftwareScreen::new(window)
            .map(|screen| Self::Software(Box::new(screen)))
            .map_err(Fault::unfit)
    }

    /// `textures` takes every change, whatever becomes of the frame.
    pub fn show(
        &mut self,
        frame: &Frame,
        mut changes: TexturesDelta,
        textures: &mut Textures,
    ) -> Result<Shown, Fault> {
        for (id, deltas) in changes.set.drain() {
            for delta in &deltas {
                textures.update(id, delta);
                if let Self::Gpu(screen) = self {
                    screen.painter.update_texture(id, delta);
                }
            }
        }
        let shown = match self {
            Self::Gpu(screen) => screen.show(frame),
            Self::Software(screen) => screen
                .show(frame, textures)
                .map(|()| Shown::Yes)
                .map_err(Fault::unfit),
        };
        for id in changes.free.drain() {
            textures.free(id);
            if let Self::Gpu(screen) = self {
                screen.painter.free_texture(id);
            }
        }
        shown
    }
}

/// Decides whether a fault is worth a new GPU device.
#[derive(Default)]
pub struct Patience {
    last_loss: Option<Instant>,
}

impl Patience {
    /// A device that is lost again within this time is given up.
    const PROBATION: Duration = Duration::from_secs(10);

    pub fn allows_retry(&mut self, fault: &Fault, now: Instant) -> bool {
        matches!(fault, Fault::Lost)
            && self
                .last_loss
                .replace(now)
                .is_none_or(|last| now - last > Self::PROBATION)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lost_device_is_replaced_unless_its_replacement_is_soon_lost_too() {
        let (mut patience, start) = (Patience::default(), Instant::now());
        let retries = [0, 60, 61].map(|seconds| {
            patience.allows_retry(&Fault::Lost, start + Duration::from_secs(seconds))
        });
        assert_eq!(retries, [true, true, false]);
        assert!(!Patience::default().allows_retry(&Fault::unfit("too small"), start));
    }
}
