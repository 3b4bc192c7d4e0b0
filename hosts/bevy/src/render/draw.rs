//! Turns the sprites that each camera sees into draw calls.

use std::any::TypeId;
use std::ops::Range;

use bevy::camera::visibility::VisibleEntities;
use bevy::core_pipeline::core_2d::Transparent2d;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::SystemParamItem;
use bevy::ecs::system::lifetimeless::SRes;
use bevy::math::FloatOrd;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::Extract;
use bevy::render::camera::ExtractedCamera;
use bevy::render::render_phase::{
    DrawFunctions, PhaseItemExtraIndex, RenderCommand, RenderCommandResult, SetItemPipeline,
    TrackedRenderPass, ViewSortedRenderPhases,
};
use bevy::render::render_resource::{
    BindGroup, BindGroupEntries, BufferUsages, CachedRenderPipelineId, PipelineCache, RawBufferVec,
};
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::view::ExtractedView;
use bevy::sprite_render::{SetSpriteViewBindGroup, SpritePipeline, SpritePipelineKey};

use super::heap::Address;
use super::picture::{CurrentPicture, RECORD_TEXELS};
use super::pipeline::{Instance, PartPipeline, key_of};
use super::texture::HeapTexture;
use crate::RetrocelSprite;

pub(super) type DrawSprites = (SetItemPipeline, SetSpriteViewBindGroup<0>, DrawBatch);

/// One sprite as one camera sees it.
struct ExtractedSprite {
    entity: Entity,
    first_part: Instance,
    part_count: u32,
    /// The instances of the batch that starts with this sprite, if one does.
    batch: Range<u32>,
}

#[derive(Resource)]
pub(super) struct Batches {
    sprites: Vec<ExtractedSprite>,
    /// Each camera's range of `sprites`, keyed by the camera's entity in the main world.
    by_camera: EntityHashMap<Range<usize>>,
    instances: RawBufferVec<Instance>,
    heap: Option<BindGroup>,
    pipelines: HashMap<SpritePipelineKey, CachedRenderPipelineId>,
}

impl Default for Batches {
    fn default() -> Self {
        Self {
            sprites: Vec::new(),
            by_camera: default(),
            instances: RawBufferVec::new(BufferUsages::VERTEX),
            heap: None,
            pipelines: default(),
        }
    }
}

type Cameras<'w, 's> =
    Query<'w, 's, (Entity, &'static Camera, &'static VisibleEntities), With<Camera2d>>;

pub(super) fn extract(
    cameras: Extract<Cameras>,
    sprites: Extract<Query<(&CurrentPicture, &GlobalTransform)>>,
    mut batches: ResMut<Batches>,
) {
    batches.sprites.clear();
    batches.by_camera.clear();
    let extracted = |&entity: &Entity| {
        let (shown, transform) = sprites.get(entity).ok()?;
        let (picture, affine) = (shown.picture.as_ref()?, transform.affine());
        let plane = [affine.x_axis, affine.y_axis, affine.translation].map(Into::into);
        let record = picture.records.address();
        Some(ExtractedSprite {
            entity,
            first_part: Instance { plane, record },
            part_count: picture.part_count,
            batch: 0..0,
        })
    };
    for (camera, _, visible) in cameras.iter().filter(|(_, camera, _)| camera.is_active) {
        let first = batches.sprites.len();
        let visible = visible.iter(TypeId::of::<RetrocelSprite>());
        batches.sprites.extend(visible.filter_map(extracted));
        let run = first..batches.sprites.len();
        batches.by_camera.insert(camera, run);
    }
}

pub(super) fn queue(
    views: Query<(
        &ExtractedCamera,
        &ExtractedView,
        &Msaa,
        Option<&Tonemapping>,
    )>,
    (ours, theirs): (Res<PartPipeline>, Res<SpritePipeline>),
    cache: Res<PipelineCache>,
    functions: Res<DrawFunctions<Transparent2d>>,
    batches: ResMut<Batches>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
) {
    let (batches, draw_function) = (batches.into_inner(), functions.read().id::<DrawSprites>());
    for (camera, view, &msaa, tonemapping) in &views {
        let id = view.retained_view_entity;
        let run = batches.by_camera.get(&id.main_entity.id());
        let (Some(phase), Some(run)) = (phases.get_mut(&id), run) else {
            continue;
        };
        let key = key_of(camera, view, msaa, tonemapping.copied());
        let pipeline = *(batches.pipelines.entry(key))
            .or_insert_with(|| cache.queue_render_pipeline(ours.descriptor(&theirs, key)));
        for (sprite, extracted_index) in batches.sprites[run.clone()].iter().zip(run.clone()) {
            phase.add_transient(Transparent2d {
                sort_key: FloatOrd(sprite.first_part.plane[2][2]),
                // Our sprites have no entity in the render world.
                entity: (Entity::PLACEHOLDER, sprite.entity.into()),
                pipeline,
                draw_function,
                batch_range: 0..0,
                extracted_index,
                extra_index: PhaseItemExtraIndex::None,
                indexed: false,
            });
        }
    }
}

/// Merges each run of our sprites in a sorted phase into one draw call.
pub(super) fn batch(
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
    (pipeline, cache): (Res<PartPipeline>, Res<PipelineCache>),
    texture: Res<HeapTexture>,
    functions: Res<DrawFunctions<Transparent2d>>,
    batches: ResMut<Batches>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
) {
    let (batches, ours) = (batches.into_inner(), functions.read().id::<DrawSprites>());
    let instances = batches.instances.values_mut();
    instances.clear();
    for phase in phases.values_mut() {
        let mut leader = None;
        for item in phase.items.values_mut() {
            if item.draw_function != ours {
                leader = None;
                continue;
            }
            let (sprite, start) = (&batches.sprites[item.extracted_index], instances.len());
            instances.extend((0..sprite.part_count).map(|part| Instance {
                record: Address(sprite.first_part.record.0 + part * RECORD_TEXELS),
                ..sprite.first_part
            }));
            // The phase reads this range as the number of items that one call draws.
            item.batch_range = 0..0;
            let (leader, start) = leader.get_or_insert((item, start));
            leader.batch_range.end += 1;
            batches.sprites[leader.extracted_index].batch = *start as u32..instances.len() as u32;
        }
    }
    batches.instances.write_buffer(&device, &queue);
    if texture.is_changed() {
        let layout = cache.get_bind_group_layout(&pipeline.heap_layout);
        batches.heap = texture.0.as_ref().map(|(_, view)| {
            device.create_bind_group("retrocel_heap", &layout, &BindGroupEntries::single(view))
        });
    }
}

pub(super) struct DrawBatch;

impl RenderCommand<Transparent2d> for DrawBatch {
    type Param = SRes<Batches>;
    type ViewQuery = ();
    type ItemQuery = ();

    fn render<'w>(
        item: &Transparent2d,
        _: (),
        _: Option<()>,
        batches: SystemParamItem<'w, '_, Self::Param>,
        pass: &mut TrackedRenderPass<'w>,
    ) -> RenderCommandResult {
        let batches = batches.into_inner();
        let (Some(heap), Some(instances)) = (&batches.heap, batches.instances.buffer()) else {
            return RenderCommandResult::Skip;
        };
        pass.set_bind_group(1, heap, &[]);
        pass.set_vertex_buffer(0, instances.slice(..));
        pass.draw(0..4, batches.sprites[item.extracted_index].batch.clone());
        RenderCommandResult::Success
    }
}
