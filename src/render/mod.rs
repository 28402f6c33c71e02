//! Draws a plain scene into a texture with wgpu. It knows neither egui nor schemes.

mod buffers;
pub(crate) mod camera;
pub(crate) mod headless;
mod pipelines;
pub(crate) mod scene;
mod uniforms;

use glam::UVec2;

use buffers::Uploads;
use camera::Camera;
use pipelines::Pipelines;
use scene::{Scene, Style};
use uniforms::Uniforms;

const COLOUR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

pub(crate) struct Renderer {
    device: wgpu::Device,
    queue: wgpu::Queue,
    samples: u32,
    pipelines: Pipelines,
    uploads: Uploads,
}

/// A texture to draw into.
pub(crate) struct Target {
    pub size: UVec2,
    pub texture: wgpu::Texture,
    pub view: wgpu::TextureView,
    multisampled: Option<wgpu::TextureView>,
    depth: wgpu::TextureView,
}

impl Renderer {
    /// Multisampling smooths silhouettes only; lines are anti-aliased without it.
    pub fn new(device: wgpu::Device, queue: wgpu::Queue, multisample: bool) -> Self {
        let samples = if multisample { 4 } else { 1 };
        Self { pipelines: Pipelines::new(&device, samples), uploads: Uploads::default(), device, queue, samples }
    }

    pub fn largest_target(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    pub fn target(&self, size: UVec2) -> Target {
        use wgpu::TextureUsages as Usages;
        let texture = |format: wgpu::TextureFormat, sample_count: u32, usage: Usages| {
            self.device.create_texture(&wgpu::TextureDescriptor {
                label: Some("scene"),
                size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: usage | Usages::RENDER_ATTACHMENT,
                view_formats: &[],
            })
        };
        let attachment = |format: wgpu::TextureFormat| {
            texture(format, self.samples, Usages::empty()).create_view(&Default::default())
        };
        let resolved = texture(COLOUR_FORMAT, 1, Usages::TEXTURE_BINDING | Usages::COPY_SRC);
        Target {
            size,
            view: resolved.create_view(&Default::default()),
            texture: resolved,
            multisampled: (self.samples > 1).then(|| attachment(COLOUR_FORMAT)),
            depth: attachment(DEPTH_FORMAT),
        }
    }

    /// Draws the part of the camera's image that begins at pixel `origin`.
    pub fn draw(&mut self, scene: &Scene, style: &Style, camera: &Camera, target: &Target, origin: UVec2) {
        let uniforms = Uniforms::new(style, camera, origin, target.size);
        self.queue.write_buffer(&self.pipelines.uniforms, 0, bytemuck::bytes_of(&uniforms));
        self.uploads.update(&self.device, scene);
        let [r, g, b] = style.background.map(|channel| f64::from(channel) / 255.0);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: target.multisampled.as_ref().unwrap_or(&target.view),
                resolve_target: target.multisampled.as_ref().map(|_| &target.view),
                depth_slice: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a: 1.0 }),
                    store: wgpu::StoreOp::Store,
                },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &target.depth,
                // Depth is reversed: 0 is infinitely far.
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store: wgpu::StoreOp::Discard }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        let (pipelines, uploads) = (&self.pipelines, &self.uploads);
        pass.set_bind_group(0, &pipelines.bindings, &[]);
        if style.surface {
            uploads.draw_chunks(&mut pass, &pipelines.surface, &scene.surface);
            if style.opacity < 1.0 {
                uploads.draw_chunks(&mut pass, &pipelines.hidden_ghost, &scene.ghost);
                uploads.draw_overlays(&mut pass, &pipelines.hidden_faces, &pipelines.hidden_strokes, &scene.overlays);
            }
        }
        uploads.draw_chunks(&mut pass, &pipelines.ghost, &scene.ghost);
        uploads.draw_overlays(&mut pass, &pipelines.faces, &pipelines.strokes, &scene.overlays);
        drop(pass);
        self.queue.submit([encoder.finish()]);
    }
}
