//! The two painters against each other, and what a failing device comes to.

use std::time::Duration;

use egui::{Pos2, RawInput, vec2};
use glam::UVec2;

use super::gpu::GpuPainter;
use super::*;
use crate::CpuRenderer;
use crate::gpu::wgpu;
use crate::viewer::scene::Frame;
use crate::viewer::state::tests::launch;
use crate::viewer::ui::Panels;

#[path = "../../../tests/suite/support.rs"]
mod support;

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Bgra8Unorm;
const SIZE: UVec2 = UVec2::new(1280, 800);

/// A settled frame of the paused viewer.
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

fn painter_within(required_limits: wgpu::Limits) -> Option<Result<GpuPainter, Fault>> {
    if let Err(error) = crate::gpu::Headless::new() {
        support::skip(&error.to_string());
        return None;
    }
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let wanted = wgpu::DeviceDescriptor {
        required_limits,
        ..Default::default()
    };
    let (device, queue) = pollster::block_on(adapter.request_device(&wanted)).unwrap();
    Some(GpuPainter::new(device, queue, FORMAT))
}

/// Filled from `textures`, as one that takes over from a lost device is.
fn painter(textures: &Textures) -> Option<GpuPainter> {
    let mut painter = painter_within(wgpu::Limits::downlevel_defaults())?.unwrap();
    textures.fill(&mut painter);
    Some(painter)
}

fn target(device: &wgpu::Device) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d {
            width: SIZE.x,
            height: SIZE.y,
            depth_or_array_layers: 1,
        },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: FORMAT,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
    })
}

fn read_back(GpuPainter { device, queue, .. }: &GpuPainter, texture: &wgpu::Texture) -> Vec<u8> {
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: u64::from(SIZE.element_product()) * 4,
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout {
        bytes_per_row: Some(SIZE.x * 4),
        ..Default::default()
    };
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo {
            buffer: &buffer,
            layout,
        },
        texture.size(),
    );
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., Result::unwrap);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    buffer.get_mapped_range(..).unwrap().to_vec()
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
    let on_gpu = read_back(&painter, &texture);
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
