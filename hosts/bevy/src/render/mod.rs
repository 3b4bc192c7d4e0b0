//! Draws sprites in Bevy's transparent 2D phase, with their pixels still indexed.
//!
//! In the main world, each sprite has a `Picture`, which holds a record for each of its parts.
//! Records, images and palettes are all blocks in one `Heap`, which the GPU sees as one texture.
//! The render world therefore lists only a transform and a record's address for each part, and
//! sprites that are adjacent in z share a draw call, whatever they play.

mod allocator;
mod draw;
mod heap;
mod picture;
mod pipeline;
mod texture;

use bevy::asset::embedded_asset;
use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::VisibilitySystems;
use bevy::core_pipeline::core_2d::Transparent2d;
use bevy::prelude::*;
use bevy::render::render_phase::AddRenderCommand;
use bevy::render::{GpuResourceAppExt, Render, RenderApp, RenderStartup, RenderSystems};

use crate::RetrocelSprite;

pub(crate) fn plugin(app: &mut App) {
    if app.get_sub_app(RenderApp).is_none() {
        return;
    }
    embedded_asset!(app, "parts.wgsl");
    app.init_resource::<picture::Pictures>()
        .register_required_components::<RetrocelSprite, picture::CurrentPicture>()
        .register_required_components::<RetrocelSprite, Aabb>()
        .add_observer(picture::release)
        .add_systems(
            PostUpdate,
            picture::update.in_set(VisibilitySystems::CalculateBounds),
        );
    app.sub_app_mut(RenderApp)
        .init_gpu_resource::<texture::HeapTexture>()
        .init_gpu_resource::<draw::Batches>()
        .add_render_command::<Transparent2d, draw::DrawSprites>()
        .add_systems(RenderStartup, pipeline::init)
        .add_systems(ExtractSchedule, (texture::upload, draw::extract))
        .add_systems(
            Render,
            (
                draw::queue.in_set(RenderSystems::Queue),
                draw::batch.in_set(RenderSystems::PrepareBindGroups),
            ),
        );
}
