//! The heap's copy on the GPU.

use std::ops::Range;

use bevy::prelude::*;
use bevy::render::Extract;
use bevy::render::render_resource::{
    Extent3d, Origin3d, TexelCopyBufferLayout, TexelCopyTextureInfo, Texture, TextureDescriptor,
    TextureDimension, TextureFormat, TextureUsages, TextureView,
};
use bevy::render::renderer::{RenderDevice, RenderQueue};

use super::heap::{Heap, ROW_BYTES, ROW_TEXELS};
use super::picture::Pictures;

#[derive(Default, Resource)]
pub(super) struct HeapTexture(pub Option<(Texture, TextureView)>);

pub(super) fn upload(
    pictures: Extract<Res<Pictures>>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
    mut current: ResMut<HeapTexture>,
) {
    let heap = pictures.heap();
    if heap.rows() == 0 {
        return;
    }
    match &current.0 {
        Some((texture, _)) if texture.height() == heap.rows() => {
            for rows in heap.dirty_runs() {
                write(&queue, texture, heap, rows);
            }
        }
        _ => {
            let (texture, view) = new_texture(&device, heap.rows());
            write(&queue, &texture, heap, 0..heap.rows());
            current.0 = Some((texture, view));
        }
    }
}

fn write(queue: &RenderQueue, texture: &Texture, heap: &Heap, rows: Range<u32>) {
    let target = TexelCopyTextureInfo {
        origin: Origin3d {
            y: rows.start,
            ..Origin3d::ZERO
        },
        ..texture.as_image_copy()
    };
    let layout = TexelCopyBufferLayout {
        bytes_per_row: Some(ROW_BYTES as u32),
        ..default()
    };
    let size = extent(rows.end - rows.start);
    queue.write_texture(target, heap.bytes_of(rows), layout, size);
}

fn new_texture(device: &RenderDevice, rows: u32) -> (Texture, TextureView) {
    let texture = device.create_texture(&TextureDescriptor {
        label: Some("retrocel_heap"),
        size: extent(rows),
        mip_level_count: 1,
        sample_count: 1,
        dimension: TextureDimension::D2,
        format: TextureFormat::Rgba32Uint,
        usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
        view_formats: &[],
    });
    let view = texture.create_view(&default());
    (texture, view)
}

fn extent(rows: u32) -> Extent3d {
    Extent3d {
        width: ROW_TEXELS,
        height: rows,
        depth_or_array_layers: 1,
    }
}
