//! The shaders and the pipelines that use them.

use wgpu::{CompareFunction, PrimitiveTopology, RenderPipeline, VertexBufferLayout, VertexStepMode, vertex_attr_array};

use super::scene::{FaceVertex, Stroke, SurfaceVertex};
use super::target::{COLOUR_FORMAT, DEPTH_FORMAT};
use super::uniforms::Uniforms;

// WGSL has no imports, so each shader is joined to the part that they share.
const SURFACE: &str = concat!(
    include_str!("../../shaders/frame.wgsl"),
    include_str!("../../shaders/light.wgsl"),
    include_str!("../../shaders/surface.wgsl")
);
const GROUND: &str = concat!(include_str!("../../shaders/frame.wgsl"), include_str!("../../shaders/ground.wgsl"));
const OVERLAY: &str = concat!(include_str!("../../shaders/frame.wgsl"), include_str!("../../shaders/overlay.wgsl"));

// The attributes follow the fields of each struct, in order.
const SURFACE_VERTEX: VertexBufferLayout<'_> = VertexBufferLayout {
    array_stride: size_of::<SurfaceVertex>() as u64,
    step_mode: VertexStepMode::Vertex,
    attributes: &vertex_attr_array![
        0 => Float32x3, 1 => Float32x2, 2 => Float32, 3 => Unorm8x4, 4 => Unorm8x4, 5 => Float32
    ],
};
const STROKE: VertexBufferLayout<'_> = VertexBufferLayout {
    array_stride: size_of::<Stroke>() as u64,
    step_mode: VertexStepMode::Instance,
    attributes: &vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Unorm8x4, 3 => Float32x4],
};
const FACE_VERTEX: VertexBufferLayout<'_> = VertexBufferLayout {
    array_stride: size_of::<FaceVertex>() as u64,
    step_mode: VertexStepMode::Vertex,
    attributes: &vertex_attr_array![0 => Float32x3, 1 => Unorm8x4],
};

/// A `hidden` pipeline draws what lies behind the surface.
pub(super) struct Pipelines {
    pub uniforms: wgpu::Buffer,
    pub bindings: wgpu::BindGroup,
    pub ground: RenderPipeline,
    pub surface: RenderPipeline,
    pub ghost: RenderPipeline,
    pub hidden_ghost: RenderPipeline,
    pub strokes: RenderPipeline,
    pub hidden_strokes: RenderPipeline,
    pub faces: RenderPipeline,
    pub hidden_faces: RenderPipeline,
}

/// Only the surface writes depth. Everything else blends, in front of it or behind it.
#[derive(Clone, Copy, PartialEq)]
enum Depth {
    Solid,
    InSight,
    Hidden,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, samples: u32) -> Self {
        let (uniforms, bindings, layout) = bind_uniforms(device);
        let surface = Shader::compile(device, &layout, samples, SURFACE);
        let overlay = Shader::compile(device, &layout, samples, OVERLAY);
        let ground = Shader::compile(device, &layout, samples, GROUND);
        Self {
            ground: ground.pipeline("ground_vertex", "ground", None, Depth::InSight),
            surface: surface.pipeline("vertex", "fragment", Some(SURFACE_VERTEX), Depth::Solid),
            ghost: surface.pipeline("ghost_vertex", "ghost", Some(SURFACE_VERTEX), Depth::InSight),
            hidden_ghost: surface.pipeline("hidden_ghost_vertex", "ghost", Some(SURFACE_VERTEX), Depth::Hidden),
            strokes: overlay.pipeline("stroke_vertex", "stroke", Some(STROKE), Depth::InSight),
            hidden_strokes: overlay.pipeline("hidden_stroke_vertex", "stroke", Some(STROKE), Depth::Hidden),
            faces: overlay.pipeline("face_vertex", "face", Some(FACE_VERTEX), Depth::InSight),
            hidden_faces: overlay.pipeline("face_vertex", "hidden_face", Some(FACE_VERTEX), Depth::Hidden),
            uniforms,
            bindings,
        }
    }
}

impl Depth {
    fn blend(self) -> Option<wgpu::BlendState> {
        match self {
            Self::Solid => None,
            Self::InSight | Self::Hidden => Some(wgpu::BlendState::ALPHA_BLENDING),
        }
    }

    fn state(self) -> wgpu::DepthStencilState {
        // Depth is reversed, so the greater is the nearer.
        let compare = match self {
            Self::Solid | Self::InSight => CompareFunction::GreaterEqual,
            Self::Hidden => CompareFunction::Less,
        };
        wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(self == Self::Solid),
            depth_compare: Some(compare),
            stencil: Default::default(),
            bias: Default::default(),
        }
    }
}

/// A compiled shader, with what all its pipelines share.
struct Shader<'a> {
    device: &'a wgpu::Device,
    layout: &'a wgpu::PipelineLayout,
    samples: u32,
    module: wgpu::ShaderModule,
}

impl<'a> Shader<'a> {
    fn compile(device: &'a wgpu::Device, layout: &'a wgpu::PipelineLayout, samples: u32, source: &str) -> Self {
        let source = wgpu::ShaderSource::Wgsl(source.into());
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        Self { device, layout, samples, module }
    }

    /// `vertex` and `fragment` name the entry points.
    fn pipeline(
        &self,
        vertex: &str,
        fragment: &str,
        buffer: Option<VertexBufferLayout<'_>>,
        depth: Depth,
    ) -> RenderPipeline {
        // An instance is a stroke, which the shader widens into a strip. With no buffer, it makes up a strip.
        let topology = match buffer.as_ref().map(|buffer| buffer.step_mode) {
            Some(VertexStepMode::Instance) | None => PrimitiveTopology::TriangleStrip,
            Some(VertexStepMode::Vertex) => PrimitiveTopology::TriangleList,
        };
        let buffers: Vec<_> = buffer.into_iter().map(Some).collect();
        let target =
            wgpu::ColorTargetState { format: COLOUR_FORMAT, blend: depth.blend(), write_mask: wgpu::ColorWrites::ALL };
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(fragment),
            layout: Some(self.layout),
            vertex: wgpu::VertexState {
                module: &self.module,
                entry_point: Some(vertex),
                compilation_options: Default::default(),
                buffers: &buffers,
            },
            fragment: Some(wgpu::FragmentState {
                module: &self.module,
                entry_point: Some(fragment),
                compilation_options: Default::default(),
                targets: &[Some(target)],
            }),
            primitive: wgpu::PrimitiveState { topology, ..Default::default() },
            depth_stencil: Some(depth.state()),
            multisample: wgpu::MultisampleState { count: self.samples, ..Default::default() },
            multiview_mask: None,
            cache: None,
        })
    }
}

/// The buffer for the [`Uniforms`], its binding, and the layout of a pipeline that reads it.
fn bind_uniforms(device: &wgpu::Device) -> (wgpu::Buffer, wgpu::BindGroup, wgpu::PipelineLayout) {
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("frame"),
        size: size_of::<Uniforms>() as u64,
        usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &[wgpu::BindGroupLayoutEntry {
            binding: 0,
            visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
            ty: wgpu::BindingType::Buffer {
                ty: wgpu::BufferBindingType::Uniform,
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            count: None,
        }],
    });
    let entries = &[wgpu::BindGroupEntry { binding: 0, resource: buffer.as_entire_binding() }];
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout: &layout, entries });
    let descriptor =
        wgpu::PipelineLayoutDescriptor { label: None, bind_group_layouts: &[Some(&layout)], immediate_size: 0 };
    (buffer, group, device.create_pipeline_layout(&descriptor))
}

#[cfg(test)]
mod tests {
    use wgpu::naga::front::wgsl;
    use wgpu::naga::valid::{Capabilities, ValidationFlags, Validator};

    use super::*;

    #[test]
    fn shaders_are_valid_and_agree_on_the_uniforms() {
        for source in [SURFACE, OVERLAY, GROUND] {
            let module = wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
            Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module).unwrap();
            let (_, frame) = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some("Frame")).unwrap();
            assert_eq!(frame.inner.size(module.to_ctx()) as usize, size_of::<Uniforms>());
        }
    }
}
