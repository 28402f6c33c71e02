//! Draws lines, dots and faces that are given in the data's coordinates.

use glam::DVec3;

use super::Handle;
use crate::document::view::Stage;
use crate::model::edit::Item;
use crate::render::scene::{Colour, FaceVertex, Overlay, Stroke};

/// The room of something that never fades.
pub(super) const ALWAYS: f32 = 1e6;

pub(super) struct Pen {
    pub stage: Stage,
    pub overlay: Overlay,
    pub handles: Vec<Handle>,
    pub plates: Vec<(Item, [DVec3; 3])>,
    /// Given to the strokes that follow; see [`Stroke::room`].
    pub room: f32,
    pub thinned: bool,
}

impl Pen {
    pub fn new(stage: Stage) -> Self {
        Self {
            stage,
            overlay: Overlay::default(),
            handles: Vec::new(),
            plates: Vec::new(),
            room: ALWAYS,
            thinned: false,
        }
    }

    fn position(&self, point: DVec3) -> [f32; 3] {
        self.stage.scene_from_data(point).as_vec3().into()
    }

    pub fn line(&mut self, from: DVec3, to: DVec3, colour: Colour, width: f32) {
        self.overlay.strokes.push(Stroke {
            ends: [self.position(from), self.position(to)],
            colour,
            width,
            room: self.room,
        });
    }

    pub fn outline(&mut self, corners: &[DVec3], colour: Colour, width: f32) {
        (0..corners.len()).for_each(|at| self.line(corners[at], corners[(at + 1) % corners.len()], colour, width));
    }

    pub fn dot(&mut self, point: DVec3, colour: Colour, width: f32) {
        self.line(point, point, colour, width);
    }

    /// A dot that can be picked.
    pub fn handle(&mut self, item: Item, position: DVec3, colour: Colour, width: f32) {
        self.dot(position, colour, width);
        self.handles.push(Handle { item, position });
    }

    /// Fills a convex polygon.
    pub fn face(&mut self, corners: &[DVec3], colour: Colour) {
        for at in 2..corners.len() {
            let vertices =
                [0, at - 1, at].map(|corner| FaceVertex { position: self.position(corners[corner]), colour });
            self.overlay.faces.extend(vertices);
        }
    }
}
