//! The curvature comb of the section: teeth square to the curve, as long as it is curved, on the outside of each bend.
//!
//! Curvature is that of the section in its own upright plane, in the data's units whatever the exaggeration. The comb
//! is painted flat over the view, so it follows the section line with no new picture. A straight section has no teeth.

use glam::{DVec2, DVec3};

use super::build::Picture;
use super::style::Mark;
use crate::core::base::number::rounded;
use crate::core::surface::Surface;
use crate::document::view::{Stage, View};
use crate::render::camera::Camera;
use crate::scene::theme::{COMB, with_alpha};

/// So many even steps along the section give teeth a few points apart.
const STEPS: u32 = 140;
/// Where the curve turns by more than this many radians in a step, the step is halved, so that no tight bend is missed.
const MOST_TURN: f64 = 0.06;
/// A sharp crease turns as much in any step, so the halving stops.
const MOST_HALVINGS: u32 = 4;
/// The curvature at this percentile of the section's length sets the scale, so that a crease does not flatten the rest.
const TYPICAL_PERCENTILE: usize = 85;
/// The length of its tooth at scale 1, in the scene.
const TYPICAL_LENGTH: f64 = 0.16;
/// A tooth is cut off at this many times that length, and the line through the tips breaks there.
const LONGEST: f64 = 3.0;
/// A bend that would move the section by less than this share of the heights is rounding.
const LEAST_BEND: f64 = 1e-7;

/// Teeth are lighter than the line through their tips, which is what the eye follows.
const TOOTH_ALPHA: u8 = 170;
/// In points: the lines along the section and through the tips, and the background's colour under them.
const LINE_WIDTH: f64 = 1.5;
const CASING_WIDTH: f64 = 3.0;
const CASING_ALPHA: u8 = 150;
/// In points: the label stands this far beyond the tip of its tooth, clear of most others.
const LABEL_OFFSET: f64 = 22.0;
/// Enough to compare radii by.
const RADIUS_DIGITS: usize = 3;

/// A point of the section.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tooth {
    pub root: DVec3,
    pub slope: f64,
    /// Positive in a hollow.
    pub curvature: f64,
}

pub(super) struct Comb {
    /// In order along the section. `None` is outside the domain.
    pub teeth: Vec<Option<Tooth>>,
    /// The tooth that sets the scale, unless the section is straight.
    pub typical: Option<Tooth>,
    /// Of unit length, in plan.
    heading: DVec2,
}

impl Comb {
    pub fn along(surface: &Surface, [from, to]: [DVec2; 2]) -> Self {
        let heading = (to - from).normalize_or_zero();
        let least_bend = LEAST_BEND * surface.scale / surface.bounds().size().length_squared();
        let tooth_at = |point: DVec2| {
            let sample = surface.sample(point)?;
            let slope = sample.gradient.dot(heading);
            let bend = sample.hessian.form(heading, heading);
            let curvature = if bend.abs() > least_bend { bend / (1.0 + slope * slope).powf(1.5) } else { 0.0 };
            Some(Tooth { root: point.extend(sample.z), slope, curvature })
        };
        let even: Vec<Option<Tooth>> =
            (0..=STEPS).map(|step| tooth_at(from.lerp(to, f64::from(step) / f64::from(STEPS)))).collect();

        let mut teeth = vec![even[0]];
        for pair in even.windows(2) {
            if let [Some(start), Some(end)] = *pair {
                add_between(&mut teeth, [start, end], MOST_HALVINGS, &tooth_at);
            }
            teeth.push(pair[1]);
        }

        let mut bent: Vec<Tooth> = even.into_iter().flatten().filter(|tooth| tooth.curvature.is_normal()).collect();
        bent.sort_by(|a, b| a.curvature.abs().total_cmp(&b.curvature.abs()));
        Self { teeth, typical: bent.get(bent.len() * TYPICAL_PERCENTILE / 100).copied(), heading }
    }

    /// A tooth's length as a multiple of the typical one's, before it is cut off. It is positive on a crest.
    fn share(&self, tooth: Tooth) -> f64 {
        self.typical.map_or(0.0, |typical| -tooth.curvature / typical.curvature.abs())
    }

    /// A tooth's root and tip in the scene. `stage` includes the view's stretch.
    pub fn ends(&self, tooth: Tooth, stage: Stage, scale: f64) -> [DVec3; 2] {
        let tangent = (self.heading.extend(tooth.slope) * stage.scale).normalize_or_zero();
        let upwards = DVec3::Z.reject_from_normalized(tangent).normalize_or_zero();
        let root = stage.scene_from_data(tooth.root);
        [root, root + upwards * self.share(tooth).clamp(-LONGEST, LONGEST) * TYPICAL_LENGTH * scale]
    }
}

/// Adds the teeth that a tight bend needs between two others.
fn add_between(
    teeth: &mut Vec<Option<Tooth>>,
    [start, end]: [Tooth; 2],
    halvings: u32,
    tooth_at: &impl Fn(DVec2) -> Option<Tooth>,
) {
    if halvings == 0 || (start.slope.atan() - end.slope.atan()).abs() <= MOST_TURN {
        return;
    }
    let Some(middle) = tooth_at(start.root.midpoint(end.root).truncate()) else {
        teeth.push(None);
        return;
    };
    add_between(teeth, [start, middle], halvings - 1, tooth_at);
    teeth.push(Some(middle));
    add_between(teeth, [middle, end], halvings - 1, tooth_at);
}

impl Picture {
    /// The teeth, the lines through their roots and tips, and the radius that the typical tooth stands for.
    pub(super) fn comb_marks(&self, view: &View, camera: &Camera) -> Vec<Mark> {
        let comb = Comb::along(self.model.surface(), self.section_line(view));
        let stage = self.stage.stretched(view.height);
        let project = camera.projector();
        let on_screen = |tooth: Tooth| {
            let [root, tip] = comb.ends(tooth, stage, view.comb_scale);
            Some([project(root)?, project(tip)?])
        };
        let theme = self.look.theme;

        let mut marks = Vec::new();
        for ends in comb.teeth.iter().filter_map(|&tooth| on_screen(tooth?)) {
            marks.push(Mark::Line { ends, colour: with_alpha(COMB, TOOTH_ALPHA) });
        }
        let mut lines = Vec::new();
        for pair in comb.teeth.windows(2) {
            let [Some(one), Some(next)] = *pair else { continue };
            let (Some([root, tip]), Some([next_root, next_tip])) = (on_screen(one), on_screen(next)) else { continue };
            lines.push(([root, next_root], theme.section()));
            if comb.share(one).abs().max(comb.share(next).abs()) <= LONGEST {
                lines.push(([tip, next_tip], COMB));
            }
        }
        let [r, g, b] = theme.background();
        let casing = [r, g, b, CASING_ALPHA];
        marks.extend(lines.iter().map(|&(ends, _)| Mark::Stroke { ends, width: CASING_WIDTH, colour: casing }));
        marks.extend(lines.iter().map(|&(ends, colour)| Mark::Stroke { ends, width: LINE_WIDTH, colour }));

        if let Some(typical) = comb.typical
            && let Some(ends) = on_screen(typical)
        {
            let text = format!("radius {}", rounded(typical.curvature.abs().recip(), RADIUS_DIGITS));
            let [root, tip] = ends;
            marks.push(Mark::Stroke { ends, width: LINE_WIDTH, colour: theme.text() });
            marks.extend(Mark::label(tip + (tip - root).normalize_or(DVec2::NEG_Y) * LABEL_OFFSET, text, theme));
        }
        marks
    }
}
