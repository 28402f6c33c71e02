//! The one bridge between the renderer and egui: a scene is drawn into a texture, which egui shows as an image.

use eframe::egui_wgpu::RenderState;
use egui::{Color32, Painter, Rect, TextureId, pos2};
use glam::UVec2;

use super::pane::Pane;
use crate::document::view::View;
use crate::render::camera::Camera;
use crate::render::scene::{Scene, Style};
use crate::render::{Renderer, Target};

pub(super) struct Bridge {
    state: RenderState,
    renderer: Renderer,
    /// The 3D view's and the plan view's.
    canvases: [Option<Canvas>; 2],
}

struct Canvas {
    target: Target,
    texture: TextureId,
    /// What the texture holds. While only the pointer moves, it is not drawn again.
    drawn: Option<Drawn>,
}

/// All that an image of a scene depends on.
struct Drawn {
    scene: Scene,
    style: Style,
    camera: Camera,
}

impl Bridge {
    pub fn new(state: RenderState) -> Self {
        // Without a GPU, multisampling costs more than it is worth.
        let is_software = state.adapter.get_info().device_type == wgpu::DeviceType::Cpu;
        let renderer = Renderer::new(state.device.clone(), state.queue.clone(), !is_software);
        Self { state, renderer, canvases: [None, None] }
    }

    pub fn paint(&mut self, painter: &Painter, pane: &Pane<'_>, view: &View) {
        let pixels = (pane.camera.size * f64::from(painter.pixels_per_point())).round().as_uvec2();
        let size = pixels.clamp(UVec2::ONE, UVec2::splat(self.renderer.largest_target()));
        let slot = &mut self.canvases[usize::from(pane.is_plan)];
        if let Some(outgrown) = slot.take_if(|canvas| canvas.target.size != size) {
            self.state.renderer.write().free_texture(&outgrown.texture);
        }
        let canvas = slot.get_or_insert_with(|| Canvas::new(self.renderer.target(size), &self.state));

        let scene = &pane.picture.scene;
        let style = pane.picture.style(view, painter.pixels_per_point());
        let camera = Camera { size: size.as_dvec2(), ..pane.camera };
        if !canvas.holds(scene, &style, &camera) {
            self.renderer.draw(scene, &style, &camera, &canvas.target, UVec2::ZERO);
            canvas.drawn = Some(Drawn { scene: scene.clone(), style, camera });
        }
        let whole_texture = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        painter.image(canvas.texture, pane.rect, whole_texture, Color32::WHITE);
    }
}

impl Canvas {
    /// Makes the target known to egui.
    fn new(target: Target, state: &RenderState) -> Self {
        let filter = wgpu::FilterMode::Nearest;
        let texture = state.renderer.write().register_native_texture(&state.device, &target.view, filter);
        Self { target, texture, drawn: None }
    }

    fn holds(&self, scene: &Scene, style: &Style, camera: &Camera) -> bool {
        let Some(drawn) = &self.drawn else { return false };
        drawn.scene.has_same_parts(scene) && drawn.style == *style && drawn.camera == *camera
    }
}
