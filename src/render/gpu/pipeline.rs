//! The pipelines that suit a host's pass.

use super::instance::{ATTRIBUTES, INSTANCE_BYTES};

/// What the host's pass draws into. A plain [`wgpu::TextureFormat`] converts into one.
///
/// Opaque colours come out as stored. An sRGB format or a [linear](Target::linear) target blends in linear
/// light, which the games do not: for exact translucency draw through a view without the sRGB suffix.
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
    /// For a target that holds linear light, as an `Rgba16Float` one usually does. An sRGB format
    /// does not need it.
    #[doc(alias = "hdr")]
    pub fn linear(self) -> Self {
        Self {
            is_linear: true,
            ..self
        }
    }

    /// For a multisampled pass.
    pub fn samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }

    /// For a pass with a depth buffer of this format. Parts neither test nor write it.
    pub fn depth(self, format: wgpu::TextureFormat) -> Self {
        Self {
            depth: Some(format),
            ..self
        }
    }

    /// Makes additive parts add to the target's alpha, as they do on the CPU. That only shows on a
    /// target that is not opaque, and it costs a draw call at each change of blend.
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
    /// Only for [`Target::exact_alpha`].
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
