//! The domain's options, applied to data in one way for the commands, the window and the library.

use glam::DVec2;

use super::y_scale::{self, YScale};
use crate::core::base::error::Result;
use crate::core::base::note::Note;
use crate::core::mesh::domain::{Mirror, balancing_scale};
use crate::document::Scattered;
use crate::document::sketching::Stroke;

/// An outline and any holes.
#[derive(Default)]
pub(crate) struct Rings {
    pub plan: Vec<Vec<DVec2>>,
    /// Of all their corners in turn, if they have them.
    pub heights: Option<Vec<f64>>,
    /// On how their file was read.
    pub notes: Vec<Note>,
}

/// Lines that the surface follows and may bend sharply across.
pub(crate) struct Creases {
    pub lines: Vec<Stroke>,
    /// On how their file was read.
    pub notes: Vec<Note>,
}

/// What is asked of a domain. Whatever is not asked stays as the data have it.
pub(crate) struct DomainRequest<'a> {
    /// First drops the data's own triangles, boundary, trimming and curves.
    pub retriangulate: bool,
    pub max_edge: Option<f64>,
    pub min_angle: Option<f64>,
    pub y_scale: Option<YScale>,
    pub creases: Option<Creases>,
    pub crease_width: Option<f64>,
    pub boundary: Option<&'a Rings>,
    pub mirror: Mirror,
    pub scale_axes: bool,
}

impl DomainRequest<'_> {
    pub fn apply(self, scattered: &mut Scattered, notes: &mut Vec<Note>) -> Result<()> {
        if self.retriangulate {
            scattered.remove_boundary();
            scattered.domain.sketch.curves.clear();
            scattered.domain.triangles = None;
            scattered.domain.max_edge = None;
            scattered.domain.min_angle = None;
        }
        let domain = &mut scattered.domain;
        domain.max_edge = self.max_edge.or(domain.max_edge);
        domain.min_angle = self.min_angle.or(domain.min_angle);
        match self.y_scale {
            Some(YScale::Auto) => y_scale::leave_to_data(scattered, notes),
            Some(YScale::Factor(factor)) => scattered.domain.y_scale = Some(y_scale::power_of_two(factor, notes)?),
            None => {}
        }
        // Creases come first, since their points help to estimate the heights of a boundary's corners.
        if let Some(creases) = self.creases {
            notes.extend(creases.notes);
            scattered.set_creases(creases.lines, notes)?;
        }
        let sketch = &mut scattered.domain.sketch;
        sketch.crease_width = self.crease_width.or(sketch.crease_width);
        if let Some(rings) = self.boundary {
            notes.extend(rings.notes.iter().cloned());
            scattered.set_boundary(&rings.plan, rings.heights.as_deref(), notes)?;
        }
        if self.mirror.is_on() {
            let site_count: usize = scattered.sites.len();
            scattered.set_mirror(self.mirror);
            if scattered.sites.len() < site_count {
                notes.push(Note::new("the sites on the lesser side of a mirror were left out"));
            }
        }
        // Last, since the ranges are those of the finished domain.
        if self.scale_axes {
            scattered.domain.y_scale = Some(balancing_scale(scattered.footprint().bounds));
        }
        Ok(())
    }
}
