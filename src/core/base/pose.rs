//! Where a camera stands. Documents save it and the renderer draws from it.

use glam::DVec3;
use serde::{Deserialize, Serialize};

/// Where an orbiting camera stands, in the scene's coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Pose {
    /// The point that the camera looks at and turns about.
    pub target: DVec3,
    /// In radians; at 0 the camera looks along +y.
    pub yaw: f64,
    /// In radians above the horizon.
    pub pitch: f64,
    /// From the target to the eye.
    pub distance: f64,
    pub orthographic: bool,
}
