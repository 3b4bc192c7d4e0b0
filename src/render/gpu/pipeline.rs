//! Builds render pipelines that are compatible with a host's pass.

use super::instance::{ATTRIBUTES, INSTANCE_BYTES};

/// A description of the attachments of the host's render pass. A plain [`wgpu::TextureFormat`]
/// converts into one.
///
/// Opaque colours come out as stored. An sRGB format or a [linear](Target::linear) target blends in
/// linear light, which the games do not. For exact translucency, draw through a texture view whose
/// format is not sRGB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Target {
    format: wgpu::TextureFormat,
    pub(super) is_linear: bool,
    samples: u32,
    depth: Option<wgpu::TextureFormat>,
    exact_alpha: bool,
}

impl From<wgpu::TextureFormat> for Target {
    fn from(format: wgpu::TextureFormat) -> Self {
        Self {
            format,
            is_linear: format.is_srgb(),
            samples: 1,
            depth: None,
            exact_alpha: false,
        }
    }
}

impl Target {
    /// Declares that the target holds linear light, as an `Rgba16Float` target usually does. An
    /// sRGB format does not need this call.
    #[doc(alias = "hdr")]
    pub fn linear(self) -> Self {
        Self {
            is_linear: true,
            ..self
        }
    }

    /// Sets the sample count, for a multisampled pass.
    pub fn samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }

    /// Declares that the pass has a depth buffer of this format. Parts neither test nor write
    /// depth.
    pub fn depth(self, format: wgpu::TextureFormat) -> Self {
        Self {
            depth: Some(format),
            ..self
        }
    }

    /// Makes additive parts add to the target's alpha, as they do on the CPU. The difference shows
    /// only on a target that is not opaque. It costs a draw call at each change of blend mode.
    pub fn exact_alpha(self) -> Self {
        Self {
            exact_alpha: true,
            ..self
        }
    }
}

pub(super) struct Pipelines {
    pub bindings: wgpu::BindGroupLayout,
    pub general: wgpu::RenderPipeline,
    /// The pipeline for additive parts, which exists only with [`Target::exact_alpha`].
    pub additive: Option<wgpu::RenderPipeline>,
}

impl Pipelines {
    pub(super) fn new(device: &wgpu::Device, target: Target) -> Self {
        let shader =
            device.create_shader_module(wgpu::include_wgsl!("../../../shaders/parts.wgsl"));
        let bindings = bindings(device);
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: None,
            bind_group_layouts: &[Some(&bindings)],
            immediate_size: 0,
        });
        let pipeline = |entry_point, dst_factor| {
            let blend = wgpu::BlendComponent {
                dst_factor,
                ..wgpu::BlendComponent::REPLACE
            };
            let color = wgpu::ColorTargetState {
                blend: Some(wgpu::BlendState {
                    color: blend,
                    alpha: blend,
                }),
                ..target.format.into()
            };
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some("retrocel parts"),
                layout: Some(&layout),
                vertex: wgpu::VertexState {
                    module: &shader,
                    entry_point: Some("place"),
                    compilation_options: Default::default(),
                    buffers: &[Some(wgpu::VertexBufferLayout {
                        array_stride: INSTANCE_BYTES as u64,
                        step_mode: wgpu::VertexStepMode::Instance,
                        attributes: &ATTRIBUTES,
                    })],
                },
                primitive: wgpu::PrimitiveState {
                    topology: wgpu::PrimitiveTopology::TriangleStrip,
                    ..Default::default()
                },
                depth_stencil: target.depth.map(ignored_depth),
                multisample: wgpu::MultisampleState {
                    count: target.samples,
                    ..Default::default()
                },
                fragment: Some(wgpu::FragmentState {
                    module: &shader,
                    entry_point: Some(entry_point),
                    compilation_options: Default::default(),
                    targets: &[Some(color)],
                }),
                multiview_mask: None,
                cache: None,
            })
        };
        Self {
            general: pipeline("cover_or_add", wgpu::BlendFactor::OneMinusSrcAlpha),
            additive: target
                .exact_alpha
                .then(|| pipeline("add", wgpu::BlendFactor::One)),
            bindings,
        }
    }
}

fn bindings(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let view = wgpu::BindingType::Buffer {
        ty: wgpu::BufferBindingType::Uniform,
        has_dynamic_offset: false,
        min_binding_size: None,
    };
    let atlas = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Uint,
        view_dimension: wgpu::TextureViewDimension::D2Array,
        multisampled: false,
    };
    let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
    let entry = |binding, ty| wgpu::BindGroupLayoutEntry {
        binding,
        visibility,
        ty,
        count: None,
    };
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &[entry(0, view), entry(1, atlas), entry(2, atlas)],
    })
}

fn ignored_depth(format: wgpu::TextureFormat) -> wgpu::DepthStencilState {
    wgpu::DepthStencilState {
        format,
        depth_write_enabled: Some(false),
        depth_compare: Some(wgpu::CompareFunction::Always),
        stencil: Default::default(),
        bias: Default::default(),
    }
}
