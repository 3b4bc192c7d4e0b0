//! Puts our shader into the pipeline of Bevy's sprites, so that a camera treats both kinds alike.

use bevy::asset::load_embedded_asset;
use bevy::camera::CompositingSpace;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::mesh::VertexBufferLayout;
use bevy::prelude::*;
use bevy::render::camera::ExtractedCamera;
use bevy::render::render_resource::binding_types::texture_2d;
use bevy::render::render_resource::{
    BindGroupLayoutDescriptor, BindGroupLayoutEntries, BlendState, PrimitiveTopology,
    RenderPipelineDescriptor, ShaderStages, SpecializedRenderPipeline, TextureSampleType,
    VertexFormat, VertexStepMode,
};
use bevy::render::view::ExtractedView;
use bevy::sprite_render::{SpritePipeline, SpritePipelineKey};

use super::heap::Address;

/// One part of one entity, as `parts.wgsl` reads it.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(super) struct Instance {
    /// The entity's x axis, its y axis and its origin, in the world.
    pub plane: [[f32; 3]; 3],
    pub record: Address,
}

#[derive(Resource)]
pub(super) struct PartPipeline {
    pub heap_layout: BindGroupLayoutDescriptor,
    shader: Handle<Shader>,
}

impl PartPipeline {
    pub fn descriptor(
        &self,
        sprites: &SpritePipeline,
        key: SpritePipelineKey,
    ) -> RenderPipelineDescriptor {
        use VertexFormat::{Float32x3, Uint32};
        let mut pipeline = sprites.specialize(key);
        pipeline.label = Some("retrocel_parts".into());
        // Bind group 0 belongs to the view, and is kept.
        pipeline.layout[1] = self.heap_layout.clone();
        pipeline.primitive.topology = PrimitiveTopology::TriangleStrip;
        pipeline.vertex.shader = self.shader.clone();
        pipeline.vertex.buffers = vec![VertexBufferLayout::from_vertex_formats(
            VertexStepMode::Instance,
            [Float32x3, Float32x3, Float32x3, Uint32],
        )];
        if let Some(fragment) = &mut pipeline.fragment {
            fragment.shader = self.shader.clone();
            for target in fragment.targets.iter_mut().flatten() {
                // With this blend, a colour with no alpha is simply added, so additive parts need
                // no separate draw call.
                target.blend = Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING);
            }
        }
        pipeline
    }
}

pub(super) fn init(mut commands: Commands, server: Res<AssetServer>) {
    let heap = texture_2d(TextureSampleType::Uint);
    let entries = BindGroupLayoutEntries::single(ShaderStages::VERTEX_FRAGMENT, heap);
    commands.insert_resource(PartPipeline {
        heap_layout: BindGroupLayoutDescriptor::new("retrocel_heap", &entries),
        shader: load_embedded_asset!(&*server, "parts.wgsl"),
    });
}

/// Returns the key under which Bevy draws its sprites for this camera.
pub(super) fn key_of(
    camera: &ExtractedCamera,
    view: &ExtractedView,
    msaa: Msaa,
    tonemapping: Option<Tonemapping>,
) -> SpritePipelineKey {
    use SpritePipelineKey as Key;
    let space = match camera.compositing_space {
        Some(CompositingSpace::Srgb) => Key::SRGB_COMPOSITING,
        Some(CompositingSpace::Oklab) => Key::OKLAB_COMPOSITING,
        Some(CompositingSpace::Linear) | None => Key::NONE,
    };
    // An HDR camera does its tone mapping later, in a separate pass.
    let tones = (tonemapping.filter(|_| !camera.hdr))
        .map_or(Key::NONE, |it| Key::TONEMAP_IN_SHADER | method_key(it));
    Key::from_target_format(view.target_format)
        | Key::from_msaa_samples(msaa.samples())
        | space
        | tones
}

fn method_key(method: Tonemapping) -> SpritePipelineKey {
    use {SpritePipelineKey as Key, Tonemapping as Method};
    match method {
        Method::AcesFitted => Key::TONEMAP_METHOD_ACES_FITTED,
        Method::AgX => Key::TONEMAP_METHOD_AGX,
        Method::BlenderFilmic => Key::TONEMAP_METHOD_BLENDER_FILMIC,
        Method::KhronosPbrNeutral => Key::TONEMAP_METHOD_PBR_NEUTRAL,
        Method::None => Key::TONEMAP_METHOD_NONE,
        Method::Reinhard => Key::TONEMAP_METHOD_REINHARD,
        Method::ReinhardLuminance => Key::TONEMAP_METHOD_REINHARD_LUMINANCE,
        Method::SomewhatBoringDisplayTransform => {
            Key::TONEMAP_METHOD_SOMEWHAT_BORING_DISPLAY_TRANSFORM
        }
        Method::TonyMcMapface => Key::TONEMAP_METHOD_TONY_MC_MAPFACE,
    }
}
