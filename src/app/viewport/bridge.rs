//! The one bridge between the renderer and egui: a scene is drawn into a texture, which egui shows as an image.

use eframe::egui_wgpu::RenderState;
use egui::{Color32, Painter, Rect, TextureId, pos2};
use glam::{DVec2, UVec2};

use super::pane::Pane;
use crate::document::view::View;
use crate::render::camera::Camera;
use crate::render::scene::{Scene, Style};
use crate::render::{Renderer, Target};

/// A little more than a 5K screen has. With depth and multisampling, a target of this size takes about 600 MB.
const MOST_PIXELS: f64 = 4096.0 * 4096.0;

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
        let multisample = Renderer::can_multisample(&state.adapter);
        let renderer = Renderer::new(state.device.clone(), state.queue.clone(), multisample);
        Self { state, renderer, canvases: [None, None] }
    }

    pub fn paint(&mut self, painter: &Painter, pane: &Pane<'_>, view: &View) {
        let pixels = pane.camera.size * f64::from(painter.pixels_per_point());
        let resolution = resolution(pixels, self.renderer.largest_target());
        let size = (pixels * resolution).round().as_uvec2().max(UVec2::ONE);
        let slot = &mut self.canvases[usize::from(pane.is_plan)];
        if let Some(outgrown) = slot.take_if(|canvas| canvas.target.size != size) {
            self.state.renderer.write().free_texture(&outgrown.texture);
        }
        let canvas = slot.get_or_insert_with(|| Canvas::new(self.renderer.target(size), &self.state));

        let scene = &pane.picture.scene;
        let style = pane.picture.style(view, painter.pixels_per_point() * resolution as f32);
        let camera = Camera { size: size.as_dvec2(), ..pane.camera };
        if !canvas.holds(scene, &style, &camera) {
            self.renderer.draw(scene, &style, &camera, &canvas.target, UVec2::ZERO);
            canvas.drawn = Some(Drawn { scene: scene.clone(), style, camera });
        }
        let whole_texture = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        painter.image(canvas.texture, pane.rect, whole_texture, Color32::WHITE);
    }
}

/// The pixels drawn for each pixel of a view, along a side. It is 1 unless the view is too large for a target.
fn resolution(pixels: DVec2, longest_side: u32) -> f64 {
    let by_side = f64::from(longest_side) / pixels.max_element();
    let by_area = (MOST_PIXELS / pixels.element_product()).sqrt();
    by_side.min(by_area).min(1.0)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_huge_view_is_drawn_at_a_lower_resolution() {
        assert_eq!(resolution(DVec2::new(5120.0, 2880.0), 8192), 1.0);
        assert_eq!(resolution(DVec2::new(16384.0, 500.0), 8192), 0.5);
        assert_eq!(resolution(DVec2::splat(16384.0), 16384), 0.25);
    }
}
