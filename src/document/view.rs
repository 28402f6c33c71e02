//! How a document is looked at.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use crate::core::base::choice::choice;
use crate::core::base::error::{Result, ensure};
pub(crate) use crate::core::base::pose::Pose;
use crate::core::verdict::{Property, Question};

/// Opens gaps between the parts of a tetrahedron that are wide enough to see through.
const DEFAULT_EXPLOSION: f64 = 0.3;
/// Nets lie under their surfaces, which must let them show.
const OPACITY_OVER_NETS: f32 = 0.45;
/// The range of heights in the scene, beside a plan 2 wide: enough relief to read, and little that hides the rest.
const STAGE_HEIGHT: f64 = 0.7;
/// Heights that differ by less than this share of their size are level, and their rounding is not magnified.
const LEVEL_TOLERANCE: f64 = 1e-9;
/// The oblique view's yaw and pitch in radians, at which two sides and the top all show.
const OBLIQUE_ANGLES: (f64, f64) = (0.5, 0.6);
/// From this far, the whole stage is in view.
const CAMERA_DISTANCE: f64 = 5.0;
/// From teeth that can just be seen to teeth that leave the view.
pub(crate) const COMB_SCALES: RangeInclusive<f64> = 0.1..=10.0;
/// Well within single precision, in which colours are drawn.
pub(crate) const CURVATURE_LIMITS: RangeInclusive<f64> = 1e-30..=1e30;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct View {
    /// The property that is checked and flagged, if any.
    pub watch: Option<Property>,
    /// For monotonicity, directed convexity and derivative nets, in degrees anticlockwise from x.
    pub direction: f64,
    /// Whether convexity or concavity is watched along that direction only.
    pub directed: bool,
    pub plot: Plot,
    /// How far the parts of a tetrahedron shrink, from 0 to 1.
    pub explosion: f64,
    pub layers: BTreeSet<Layer>,
    pub colouring: Colouring,
    /// The size of each curvature at the ends of its colours. One that is not listed gets an automatic range.
    pub curvature_limits: BTreeMap<Colouring, f64>,
    pub zebra: Zebra,
    /// Multiplies the lengths of the comb's teeth.
    pub comb_scale: f64,
    /// The level of subdivision on show. `None` is the finest.
    pub level: Option<usize>,
    pub opacity: f32,
    /// Stretches heights beyond the scale that fits them.
    pub height: f64,
    /// Kept while the data are edited, so that the picture holds still. `None` fits the data and frames it.
    pub stage: Option<Stage>,
    pub panes: Panes,
    pub camera: Pose,
    pub plan_camera: Pose,
    /// The ends of the section line, in the data's coordinates.
    pub section: Option<[DVec2; 2]>,
}

impl Default for View {
    fn default() -> Self {
        Self {
            watch: Some(Property::Positive),
            direction: 0.0,
            directed: false,
            plot: Plot::Section,
            explosion: DEFAULT_EXPLOSION,
            layers: [
                Layer::Surface,
                Layer::Flags,
                Layer::Points,
                Layer::Curves,
                Layer::Stems,
                Layer::Changes,
                Layer::Axes,
                Layer::ColourBar,
            ]
            .into(),
            colouring: Colouring::Height,
            curvature_limits: BTreeMap::new(),
            zebra: Zebra::default(),
            comb_scale: 1.0,
            level: None,
            opacity: 1.0,
            height: 1.0,
            stage: None,
            panes: Panes::Space,
            camera: Viewpoint::Oblique.pose(),
            plan_camera: Viewpoint::Top.pose(),
            section: None,
        }
    }
}

impl View {
    /// Shows the net through a translucent surface.
    pub fn for_nets(watch: Property) -> Self {
        let mut view = Self { watch: Some(watch), opacity: OPACITY_OVER_NETS, ..Self::default() };
        view.layers.insert(Layer::Net);
        view
    }

    pub fn unit_direction(&self) -> DVec2 {
        DVec2::from_angle(self.direction.to_radians())
    }

    /// The watched property, along the view's direction.
    pub fn question(&self) -> Option<Question> {
        let property = self.watch?;
        if !self.directed && !property.needs_direction() {
            return Some(Question::new(property));
        }
        let direction = self.unit_direction().to_array();
        // Only an angle that is not finite is refused, and neither a file nor the slider gives one.
        Some(Question::along(property, &direction).unwrap_or_else(|_| Question::new(property)))
    }

    /// Whether what is watched is about the view's direction alone.
    pub fn watches_direction(&self) -> bool {
        self.question().is_some_and(|question| question.is_directed())
    }

    pub fn shows(&self, layer: Layer) -> bool {
        self.layers.contains(&layer)
    }

    pub fn set_layer(&mut self, layer: Layer, is_shown: bool) {
        if is_shown {
            // The surface mirrors one thing at a time.
            if matches!(layer, Layer::Zebra | Layer::Studio) {
                self.layers.retain(|other| !matches!(other, Layer::Zebra | Layer::Studio));
            }
            self.layers.insert(layer);
        } else {
            self.layers.remove(&layer);
        }
    }

    pub fn validate(&self) -> Result<()> {
        let scales = self.stage.map_or(DVec3::ONE, |stage| stage.scale);
        let sizes = [self.height, self.camera.distance, self.plan_camera.distance, scales.x, scales.y, scales.z];
        ensure!(
            sizes.iter().all(|size| *size > 0.0 && size.is_finite()),
            BadOption,
            "the view's scales and distances must be positive"
        );
        ensure!(
            (0.0..=1.0).contains(&self.opacity) && (0.0..=1.0).contains(&self.explosion),
            BadOption,
            "the opacity and the explosion must be from 0 to 1"
        );
        ensure_within("comb_scale", self.comb_scale, COMB_SCALES)?;
        for (colouring, limit) in &self.curvature_limits {
            ensure!(
                colouring.is_curvature(),
                BadOption,
                "the view's curvature_limits name {colouring}, which is no curvature"
            );
            ensure!(
                CURVATURE_LIMITS.contains(limit),
                BadOption,
                "the view's limit of {colouring} must be from {:e} to {:e}",
                CURVATURE_LIMITS.start(),
                CURVATURE_LIMITS.end()
            );
        }
        ensure_within("zebra direction", self.zebra.direction, Zebra::DIRECTIONS)?;
        ensure_within("zebra density", self.zebra.density, Zebra::DENSITIES)?;
        ensure_within("zebra softness", self.zebra.softness, 0.0..=1.0)
    }
}

fn ensure_within(name: &str, value: f64, range: RangeInclusive<f64>) -> Result<()> {
    ensure!(range.contains(&value), BadOption, "the view's {name} must be from {} to {}", range.start(), range.end());
    Ok(())
}

/// The stripes of [`Layer::Zebra`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Zebra {
    /// The direction in plan that crosses the stripes, in degrees anticlockwise from x.
    pub direction: f64,
    /// Multiplies their number.
    pub density: f64,
    /// From 0 for crisp edges to 1 for a smooth wave.
    pub softness: f64,
}

impl Zebra {
    /// A half turn brings the same stripes back.
    pub const DIRECTIONS: RangeInclusive<f64> = 0.0..=180.0;
    /// From a few stripes on a dome to enough for a nearly flat panel.
    pub const DENSITIES: RangeInclusive<f64> = 0.2..=10.0;
}

impl Default for Zebra {
    fn default() -> Self {
        Self { direction: 0.0, density: 1.0, softness: 0.0 }
    }
}

choice! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    pub(crate) enum Layer {
        /// The surface, shaded by its true normals
        Surface = "surface",
        /// An outline and a fill where the watched property fails, and dots where it is undecided
        Flags = "flags",
        /// The data points
        Points = "points",
        /// Outlines, creases and mirror lines
        Curves = "curves",
        /// Lines that join the data points to a smoothed surface
        Stems = "stems",
        /// The edges of the triangles
        Triangulation = "triangulation",
        /// The six pieces of each Powell-Sabin triangle
        Split = "split",
        /// The Bézier ordinates of every piece, joined into a net
        Net = "net",
        /// The Powell-Sabin control triangles, each tangent to the surface at a vertex
        ControlTriangles = "control-triangles",
        /// The mesh and the control triangles after one √3 step, halfway to the next triadic level
        HalfStep = "half-step",
        /// The hexagon that a triadic step lays around each split point, red at a corner where it misses that point
        Hexagons = "hexagons",
        /// Lines of equal height
        Contours = "contours",
        /// Reflected stripes, which break at a crease and kink where curvature jumps
        Zebra = "zebra",
        /// The reflection of a studio's soft boxes, as in glossy paint
        Studio = "studio",
        /// Teeth along the section line, as long as the section is curved
        Comb = "comb",
        /// Marks on what keeping a shape changed: lowered γ, raised weights and lifts
        Changes = "changes",
        /// The surface with no shape kept and both sliders at 1, as a veil and in the section plot
        Ghost = "ghost",
        /// The plane z = 0
        ZeroPlane = "zero-plane",
        /// The ground with its grid, and ticks in the data's units
        Axes = "axes",
        /// The keys to the colours and to the marks
        ColourBar = "colour-bar",
    }
}

choice! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    pub(crate) enum Colouring {
        /// The height z
        Height = "height",
        /// The steepness
        Slope = "slope",
        /// Positive on domes and bowls, negative on saddles
        GaussianCurvature = "gaussian-curvature",
        /// The mean of the two principal curvatures
        MeanCurvature = "mean-curvature",
        /// The least second derivative in any direction
        LeastEigenvalue = "least-eigenvalue",
        /// One colour, so that the light alone shows the shape
        Plain = "plain",
    }
}

impl Colouring {
    pub fn is_curvature(self) -> bool {
        !matches!(self, Self::Height | Self::Slope | Self::Plain)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Panes {
    Space,
    Plan,
    Both,
}

choice! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    pub(crate) enum Plot {
        /// The heights along a line
        Section = "section",
        /// How subdivision closes in on the spline
        Convergence = "convergence",
        /// The flags against γ and the weight
        Sliders = "sliders",
        /// How refined nets close in on their polynomial or box spline
        Refinement = "refinement",
        /// The cross-validated error against the smoothing
        Smoothing = "smoothing",
    }
}

/// Maps the data into the scene, where they span about −1 to 1 in plan.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Stage {
    pub centre: DVec3,
    pub scale: DVec3,
}

impl Stage {
    /// The stage that fits the box between two corners, with y stretched by `y_scale`.
    pub fn fitting([low, high]: [DVec3; 2], y_scale: f64) -> Self {
        let size = high - low;
        let plan = 2.0 / size.x.max(size.y * y_scale);
        let is_level = size.z <= LEVEL_TOLERANCE * high.z.abs().max(low.z.abs());
        let vertical = if is_level { plan } else { STAGE_HEIGHT / size.z };
        Self { centre: (low + high) / 2.0, scale: DVec3::new(plan, plan * y_scale, vertical) }
    }

    /// With z at the scale of x.
    pub fn in_proportion(self) -> Self {
        Self { scale: self.scale.with_z(self.scale.x), ..self }
    }

    pub fn stretched(self, height: f64) -> Self {
        Self { scale: self.scale * DVec3::new(1.0, 1.0, height), ..self }
    }

    pub fn scene_from_data(&self, point: DVec3) -> DVec3 {
        (point - self.centre) * self.scale
    }

    pub fn data_from_scene(&self, point: DVec3) -> DVec3 {
        point / self.scale + self.centre
    }
}

choice! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) enum Viewpoint {
        /// From above and aside, in perspective
        Oblique = "oblique",
        /// Looking down
        Top = "top",
        /// Looking along y
        Front = "front",
        /// Looking along x
        Side = "side",
    }
}

impl Viewpoint {
    pub fn pose(self) -> Pose {
        let (yaw, pitch) = match self {
            Self::Oblique => OBLIQUE_ANGLES,
            Self::Top => (0.0, FRAC_PI_2),
            Self::Front => (0.0, 0.0),
            Self::Side => (FRAC_PI_2, 0.0),
        };
        Pose { target: DVec3::ZERO, yaw, pitch, distance: CAMERA_DISTANCE, orthographic: self != Self::Oblique }
    }
}
