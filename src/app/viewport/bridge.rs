//! The one bridge between the renderer and egui: a scene is drawn into a texture, which egui shows as an image.

use std::sync::Arc;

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
    drawn: Option<(Scene, Style, Camera)>,
}

impl Bridge {
    pub fn new(state: RenderState) -> Self {
        let is_software = state.adapter.get_info().device_type == wgpu::DeviceType::Cpu;
        Self {
            renderer: Renderer::new(state.device.clone(), state.queue.clone(), !is_software),
            state,
            canvases: [None, None],
        }
    }

    pub fn paint(&mut self, painter: &Painter, pane: &Pane<'_>, view: &View) {
        let pixels = (pane.camera.size * f64::from(painter.pixels_per_point())).round().as_uvec2();
        let size = pixels.clamp(UVec2::ONE, UVec2::splat(self.renderer.largest_target()));
        let slot = &mut self.canvases[usize::from(pane.is_plan)];
        if let Some(outgrown) = slot.take_if(|canvas| canvas.target.size != size) {
            self.state.renderer.write().free_texture(&outgrown.texture);
        }
        let canvas = slot.get_or_insert_with(|| {
            let target = self.renderer.target(size);
            let texture = self.state.renderer.write().register_native_texture(
                &self.state.device,
                &target.view,
                wgpu::FilterMode::Nearest,
            );
            Canvas { target, texture, drawn: None }
        });
        let (scene, style) = (&pane.picture.scene, pane.picture.style(view, painter.pixels_per_point()));
        let camera = Camera { size: size.as_dvec2(), ..pane.camera };
        if !canvas.drawn.as_ref().is_some_and(|drawn| is_same(&drawn.0, scene) && drawn.1 == style && drawn.2 == camera)
        {
            self.renderer.draw(scene, &style, &camera, &canvas.target, UVec2::ZERO);
            canvas.drawn = Some((scene.clone(), style, camera));
        }
        painter.image(canvas.texture, pane.rect, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
    }
}

fn is_same(a: &Scene, b: &Scene) -> bool {
    fn same_parts<T>(a: &[Arc<T>], b: &[Arc<T>]) -> bool {
        a.iter().map(Arc::as_ptr).eq(b.iter().map(Arc::as_ptr))
    }
    same_parts(&a.surface, &b.surface) && same_parts(&a.ghost, &b.ghost) && same_parts(&a.overlays, &b.overlays)
}
