//! Tests that the two painters agree, and that a failing device is reported as a fault.

use std::time::Duration;

use egui::{Pos2, RawInput, vec2};
use glam::UVec2;

use self::support::skip;
use super::gpu::GpuPainter;
use super::*;
use crate::CpuRenderer;
use crate::gpu::{Headless, wgpu};
use crate::viewer::scene::Frame;
use crate::viewer::state::tests::launch;
use crate::viewer::ui::Panels;

#[path = "../../../tests/suite/support.rs"]
mod support;
#[path = "../../../tests/suite/render/device.rs"]
mod test_device;

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Bgra8Unorm;
const SIZE: UVec2 = UVec2::new(1280, 800);

/// Launches the viewer with these flags, and returns a display frame once the layout has settled.
fn frame_of(line: &str) -> (Frame, Textures) {
    let (mut viewer, mut panels, mut textures) = (launch(line), Panels::new(), Textures::default());
    let mut primitives = Vec::new();
    for _ in 0..3 {
        let screen_rect = Some(egui::Rect::from_min_size(
            Pos2::ZERO,
            vec2(SIZE.x as f32, SIZE.y as f32),
        ));
        let (mut output, _) = panels.run(
            &mut viewer,
            RawInput {
                screen_rect,
                ..RawInput::default()
            },
            Duration::ZERO,
        );
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas.iter().for_each(|delta| textures.update(id, delta));
        }
        output.textures_delta.clear();
        primitives = panels.context().tessellate(output.shapes, 1.0);
    }
    (
        Frame {
            primitives,
            size: SIZE,
            pixels_per_point: 1.0,
        },
        textures,
    )
}

fn painter_within(limits: wgpu::Limits) -> Option<Result<GpuPainter, Fault>> {
    let (device, queue) = test_device::open(limits)?;
    Some(GpuPainter::new(device, queue, FORMAT))
}

/// Returns a painter that is filled from `textures`, like one that replaces a lost device.
fn painter(textures: &Textures) -> Option<GpuPainter> {
    let mut painter = painter_within(wgpu::Limits::downlevel_defaults())?.unwrap();
    textures.fill(&mut painter);
    Some(painter)
}

fn target(device: &wgpu::Device) -> wgpu::Texture {
    test_device::target(device, SIZE, FORMAT, 1)
}

#[test]
fn the_software_painter_draws_what_the_gpu_does() {
    let (frame, textures) = frame_of("--item alfred/room --paused");
    let Some(mut painter) = painter(&textures) else {
        return;
    };
    let texture = target(&painter.device);
    painter
        .paint(&frame, &texture.create_view(&Default::default()))
        .unwrap();
    let on_gpu = test_device::read_back(&painter.device, &painter.queue, &texture);
    let mut on_cpu = vec![0; SIZE.element_product() as usize];
    paint_on_cpu(&frame, &textures, &mut CpuRenderer::new(), &mut on_cpu);

    let differs = |(gpu, cpu): &(&[u8], &u32)| {
        (0..3).any(|channel| gpu[channel].abs_diff(cpu.to_le_bytes()[channel]) > 4)
    };
    // Rasterisers round vertices differently, which shows on a few slanted edges.
    let differing = on_gpu.chunks(4).zip(&on_cpu).filter(differs).count();
    assert!(differing < 500, "{differing} pixels differ");
}

#[test]
fn a_lost_device_is_a_fault_and_no_panic() {
    let (frame, textures) = frame_of("--paused");
    let Some(mut painter) = painter(&textures) else {
        return;
    };
    let view = target(&painter.device).create_view(&Default::default());
    painter.device.destroy();
    textures.fill(&mut painter);
    let painted = painter.paint(&frame, &view);
    assert!(matches!(painted, Err(Fault::Lost)), "{painted:?}");
}

#[test]
fn a_device_too_small_for_the_art_is_unfit() {
    let limits = wgpu::Limits {
        max_texture_dimension_2d: 512,
        ..wgpu::Limits::downlevel_defaults()
    };
    if let Some(painter) = painter_within(limits) {
        assert!(matches!(painter, Err(Fault::Unfit(_))));
    }
}
