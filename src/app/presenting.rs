//! Presentation mode fills the screen, and zooms so that a lesson fills the window.

use egui::{Context, Vec2, ViewportCommand, vec2};

use super::window::App;

/// In points: the room that a lesson needs. A 1024 × 768 screen has it at a zoom of 1.25.
const LESSON_SIZE: Vec2 = vec2(819.2, 614.4);

/// Text of this size can be read from the back of a room, so any further room goes to the surface.
const MOST_ZOOM: f32 = 1.6;

/// In points. Zooming rounds the window's size by less than this, which must not start another zoom.
const LEAST_RESIZE: f32 = 4.0;

impl App {
    pub(super) fn toggle_presentation(&mut self, context: &Context) {
        let theme = &mut self.session.theme;
        theme.presenting = !theme.presenting;
        context.send_viewport_cmd(ViewportCommand::Fullscreen(theme.presenting));
        context.set_zoom_factor(1.0);
        self.zoomed_for = Vec2::ZERO;
    }

    /// Zooms only when the window's size changes, so that the user's own zoom holds.
    pub(super) fn zoom_to_fit(&mut self, context: &Context) {
        let window = context.viewport_rect().size() * context.zoom_factor();
        if self.session.theme.presenting && (window - self.zoomed_for).length() > LEAST_RESIZE {
            self.zoomed_for = window;
            context.set_zoom_factor((window / LESSON_SIZE).min_elem().clamp(1.0, MOST_ZOOM));
        }
    }
}
