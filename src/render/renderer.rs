//! The renderer, and the order in which it draws the parts of a scene.

use glam::UVec2;

use super::buffers::Uploads;
use super::camera::Camera;
use super::pipelines::Pipelines;
use super::scene::{Scene, Style};
use super::target::{COLOUR_FORMAT, DEPTH_FORMAT, Target};
use super::uniforms::Uniforms;

/// The one count of samples above 1 that nearly every adapter supports.
const MULTISAMPLES: u32 = 4;
/// The shader makes the ground a square, drawn as a strip.
const GROUND_VERTICES: u32 = 4;

pub(crate) struct Renderer {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    samples: u32,
    pipelines: Pipelines,
    uploads: Uploads,
}

impl Renderer {
    /// Multisampling smooths silhouettes only; lines are anti-aliased without it.
    pub fn new(device: wgpu::Device, queue: wgpu::Queue, multisample: bool) -> Self {
        let samples = if multisample { MULTISAMPLES } else { 1 };
        Self { pipelines: Pipelines::new(&device, samples), uploads: Uploads::default(), device, queue, samples }
    }

    /// Some OpenGL drivers cannot.
    pub fn can_multisample(adapter: &wgpu::Adapter) -> bool {
        let [colour, depth] =
            [COLOUR_FORMAT, DEPTH_FORMAT].map(|format| adapter.get_texture_format_features(format).flags);
        let can_resolve = colour.contains(wgpu::TextureFormatFeatureFlags::MULTISAMPLE_RESOLVE);
        can_resolve && colour.sample_count_supported(MULTISAMPLES) && depth.sample_count_supported(MULTISAMPLES)
    }

    /// The most pixels that a target can have each way.
    pub fn largest_target(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    pub fn target(&self, size: UVec2) -> Target {
        Target::new(&self.device, size, self.samples)
    }

    /// Draws the part of the camera's image that begins at pixel `origin`.
    pub fn draw(&mut self, scene: &Scene, style: &Style, camera: &Camera, target: &Target, origin: UVec2) {
        let uniforms = Uniforms::new(style, camera, origin, target.size);
        self.queue.write_buffer(&self.pipelines.uniforms, 0, bytemuck::bytes_of(&uniforms));
        self.uploads.update(&self.device, scene);

        let mut encoder = self.device.create_command_encoder(&Default::default());
        self.draw_parts(target.begin_pass(&mut encoder, style.background), scene, style);
        self.queue.submit([encoder.finish()]);
    }

    /// The ground is a backdrop, and hides nothing even from below. The surface comes next, since the depth that it
    /// writes tells the other parts where they are hidden.
    fn draw_parts(&self, mut pass: wgpu::RenderPass<'_>, scene: &Scene, style: &Style) {
        let Self { pipelines, uploads, .. } = self;
        pass.set_bind_group(0, &pipelines.bindings, &[]);
        if style.ground.is_some() {
            pass.set_pipeline(&pipelines.ground);
            pass.draw(0..GROUND_VERTICES, 0..1);
        }
        if style.surface {
            uploads.draw_chunks(&mut pass, &pipelines.surface, &scene.surface);
            if style.opacity < 1.0 {
                uploads.draw_chunks(&mut pass, &pipelines.hidden_ghost, &scene.ghost);
                uploads.draw_faces(&mut pass, &pipelines.hidden_faces, &scene.overlays);
            }
            if style.opacity < 1.0 || scene.overlays.iter().any(|overlay| overlay.has_handles) {
                uploads.draw_strokes(&mut pass, &pipelines.hidden_strokes, &scene.overlays);
            }
        }
        uploads.draw_chunks(&mut pass, &pipelines.ghost, &scene.ghost);
        uploads.draw_faces(&mut pass, &pipelines.faces, &scene.overlays);
        uploads.draw_strokes(&mut pass, &pipelines.strokes, &scene.overlays);
    }
}
