//! The control triangles of any level of subdivision, and how levels are numbered.
//!
//! The document's levels are 0, 1, 2 and so on. One √3 step beyond level n is level n + ½.

use glam::DVec3;

use super::Model;
use crate::core::base::error::{Result, ensure};
use crate::core::scheme::powell_sabin::{HexagonCount, Omega};
use crate::document::view::{Layer, View};

/// What a √3 step adds to the number of a level.
pub(crate) const HALF_LEVEL: f64 = 0.5;

/// In the user's coordinates.
pub(crate) struct ControlTriangle {
    /// The vertex of the mesh at which it touches the surface.
    pub contact: DVec3,
    pub corners: [DVec3; 3],
}

impl Model {
    /// The ω that triadic steps are asked to take.
    pub fn omega(&self) -> Omega {
        self.content().scattered().map_or(Omega::default(), |scattered| scattered.subdivision.omega)
    }

    /// How a triadic step from the level on show meets the hexagon condition.
    pub fn hexagon_count(&self) -> Option<HexagonCount> {
        Some(self.spline()?.hexagon_count(self.omega()))
    }

    /// The number of the level that a view shows.
    pub fn level_shown_by(&self, view: &View) -> f64 {
        let finest = self.levels().len().saturating_sub(1);
        let whole = view.level.unwrap_or(finest).min(finest) as f64;
        if view.shows(Layer::HalfStep) { whole + HALF_LEVEL } else { whole }
    }

    /// One for each vertex of a level. After a √3 step, the old vertices come first.
    pub fn control_triangles_at(&self, level: f64) -> Result<Vec<ControlTriangle>> {
        self.require_spline()?;
        let last = self.levels().len() as f64 - HALF_LEVEL;
        ensure!(
            (0.0..=last).contains(&level) && level % HALF_LEVEL == 0.0,
            BadOption,
            "there is no level {level}; this spline's levels go from 0 to {last} in steps of {HALF_LEVEL}"
        );
        let spline = &self.levels()[level as usize];
        let is_halfway = level.fract() > 0.0;
        let mesh = &spline.mesh;
        let placed = |contact: DVec3, corners: [DVec3; 3]| ControlTriangle {
            contact: mesh.frame.to_user_3d(contact),
            corners: corners.map(|corner| mesh.frame.to_user_3d(corner)),
        };

        let mut triangles = Vec::new();
        for vertex in mesh.used_vertices() {
            let corners = if is_halfway {
                spline.half_step_control_at_vertex(vertex, self.omega())
            } else {
                spline.control_triangle(vertex)
            };
            triangles.push(placed(mesh.points[vertex].extend(spline.tangents[vertex].z), corners));
        }
        if is_halfway {
            for triangle in mesh.triangle_ids() {
                triangles.push(placed(spline.centre(triangle), spline.half_step_control_at_centre(triangle)));
            }
        }
        Ok(triangles)
    }
}
