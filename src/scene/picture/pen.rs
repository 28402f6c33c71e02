//! Draws lines, dots and faces that are given in the data's coordinates. Widths are in points.

use std::collections::BTreeSet;

use glam::DVec3;

use super::attention::Neighbourhood;
use super::sign::Sign;
use crate::document::view::Stage;
use crate::model::edit::{Fixed, Item};
use crate::render::scene::{Colour, FaceVertex, Overlay, Stroke};

/// The room of something that never fades: far more than the scene, which is about 2 across.
pub(super) const ALWAYS: f32 = 1e6;
/// The width of a line that guides the eye and should not catch it.
pub(super) const HAIRLINE: f32 = 1.0;
/// The width of an edge along which a net bends the wrong way. It must stand out from the net.
pub(super) const RIDGE_WIDTH: f32 = 4.0;

/// The most strokes, and the most corners of faces, in an overlay. The layers thin themselves to well under this; it
/// keeps each buffer within what any adapter allows, whatever they draw.
pub(super) const MOST_IN_OVERLAY: usize = 1_000_000;

/// A point that is drawn and can be picked, in the data's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Handle {
    pub item: Item,
    pub position: DVec3,
}

/// A flat triangle that is drawn and can be picked, in the data's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plate {
    pub item: Item,
    pub corners: [DVec3; 3],
}

/// The points of the surface's nets. They are many and small, so any other handle is picked before them.
#[derive(Default)]
pub(crate) struct NetPoints {
    pub handles: Vec<Handle>,
    /// Those that cannot be picked, in the data's coordinates.
    pub fixed: Vec<(DVec3, Fixed)>,
}

pub(super) struct Pen {
    pub stage: Stage,
    pub overlay: Overlay,
    pub handles: Vec<Handle>,
    pub plates: Vec<Plate>,
    pub net_points: NetPoints,
    /// Whether sites show through the surface, as other handles do.
    pub sites_show_through: bool,
    /// The kinds of mark that were drawn, for the key.
    pub signs: BTreeSet<Sign>,
    /// Given to the strokes that follow; see [`Stroke::room`].
    pub room: f32,
    /// Whether anything was left out because there was too much of it.
    pub thinned: bool,
    /// Whether the lines that follow get a contrasting border.
    pub is_cased: bool,
    /// The only part of the mesh whose controls are to be drawn, if there are too many to read.
    pub neighbourhood: Option<Neighbourhood>,
}

impl Pen {
    pub fn new(stage: Stage) -> Self {
        Self {
            stage,
            overlay: Overlay::default(),
            handles: Vec::new(),
            plates: Vec::new(),
            net_points: NetPoints::default(),
            sites_show_through: false,
            signs: BTreeSet::new(),
            room: ALWAYS,
            thinned: false,
            is_cased: false,
            neighbourhood: None,
        }
    }

    fn in_scene(&self, point: DVec3) -> [f32; 3] {
        self.stage.scene_from_data(point).as_vec3().into()
    }

    pub fn line(&mut self, from: DVec3, to: DVec3, colour: Colour, width: f32) {
        if self.overlay.strokes.len() >= MOST_IN_OVERLAY {
            self.thinned = true;
            return;
        }
        let ends = [self.in_scene(from), self.in_scene(to)];
        self.overlay.strokes.push(Stroke {
            ends,
            colour,
            width,
            room: self.room,
            is_handle: 0.0,
            is_cased: self.is_cased.into(),
        });
    }

    /// Draws the sides of a polygon.
    pub fn outline(&mut self, corners: &[DVec3], colour: Colour, width: f32) {
        for (at, &corner) in corners.iter().enumerate() {
            self.line(corner, corners[(at + 1) % corners.len()], colour, width);
        }
    }

    pub fn dot(&mut self, point: DVec3, colour: Colour, width: f32) {
        self.line(point, point, colour, width);
    }

    /// A dot with a halo, which shows through the surface.
    pub fn bold_dot(&mut self, point: DVec3, colour: Colour, width: f32) {
        let index = self.overlay.strokes.len();
        self.dot(point, colour, width);
        if let Some(stroke) = self.overlay.strokes.get_mut(index) {
            stroke.is_handle = 1.0;
            self.overlay.has_handles = true;
        }
    }

    /// A dot that says why it cannot be dragged.
    pub fn fixed_dot(&mut self, point: DVec3, why: Fixed, colour: Colour, width: f32) {
        self.dot(point, colour, width);
        self.net_points.fixed.push((point, why));
    }

    /// A dot that can be picked.
    pub fn handle(&mut self, item: Item, position: DVec3, colour: Colour, width: f32) {
        if self.sites_show_through || !matches!(item, Item::Site(_)) {
            self.bold_dot(position, colour, width);
        } else {
            self.dot(position, colour, width);
        }
        self.signs.insert(if matches!(item, Item::Site(_)) { Sign::Site } else { Sign::Control });
        self.handles.push(Handle { item, position });
    }

    /// Fills a convex polygon, as a fan about its first corner.
    pub fn face(&mut self, corners: &[DVec3], colour: Colour) {
        for last in 2..corners.len() {
            if self.overlay.faces.len() + 3 > MOST_IN_OVERLAY {
                self.thinned = true;
                return;
            }
            for corner in [0, last - 1, last] {
                let position = self.in_scene(corners[corner]);
                self.overlay.faces.push(FaceVertex { position, colour });
            }
        }
    }
}
