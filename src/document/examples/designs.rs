//! Parts that are modelled with an outline, creases and a mirror. Lengths are in millimetres.

use glam::{DVec2, DVec3};

use super::example::{Control, Example, Topic};
use crate::core::data::sites::Site;
use crate::core::mesh::domain::{Mirror, Role};
use crate::document::content::DocumentData;
use crate::document::scattered::Scattered;
use crate::document::sketching::Stroke;
use crate::document::units::Units;
use crate::document::view::Layer;

/// A character line in pressed steel is about this sharp.
const BONNET_CREASE_WIDTH: f64 = 6.0;
/// The section runs through the bowl, the neck and the handle.
const ALONG_SPOON: [DVec2; 2] = [DVec2::new(-83.0, 0.0), DVec2::new(83.0, 0.0)];

pub(super) const LESSONS: &[Example] = &[
    Example {
        name: "bonnet",
        topic: Topic::Design,
        title: "A bonnet",
        lesson: "One half is drawn, and mirrored. Lift a point of a yellow crease: the surface follows, and bends \
                 across it. Turn on Zebra stripes, and change Crease width.",
        controls: &[Control::CreaseWidth, Control::Layer(Layer::Zebra), Control::Layer(Layer::Curves)],
        make: || Ok(bonnet()),
    },
    Example {
        name: "spoon",
        topic: Topic::Design,
        title: "A spoon",
        lesson: "An outline with heights and four points make the whole spoon. Drag a point in the bowl to deepen \
                 it, or slide a point of the rim.",
        controls: &[Control::Tools, Control::Layer(Layer::Zebra), Control::Layer(Layer::Curves)],
        make: || Ok(spoon()),
    },
];

/// An open, smooth curve, with corners at the points of these indices.
fn curve(role: Role, points: &[[f64; 3]], corners: &[usize]) -> Stroke {
    let points = points.iter().enumerate().map(|(index, &point)| (DVec3::from(point), corners.contains(&index)));
    Stroke { role, points: points.collect(), closed: false, smooth: true, has_heights: true }
}

fn sites(points: &[[f64; 3]]) -> Vec<Site> {
    points.iter().map(|&[x, y, z]| Site::new(x, y, z)).collect()
}

/// Its nose is at the least y. The character line runs from a point of the nose to one of the rear edge.
fn bonnet() -> DocumentData {
    let at_nose = [235.0, -575.0, 40.0];
    let at_rear = [460.0, 545.0, 199.0];
    let nose = [[0.0, -600.0, 37.0], at_nose, [600.0, -450.0, -30.0]];
    let side_and_rear = [[700.0, 50.0, 62.0], [730.0, 600.0, 111.0], at_rear, [0.0, 495.0, 215.0]];
    let outline = curve(Role::Outline, &[&nose[..], &side_and_rear].concat(), &[1, 2, 4, 5]);
    let character_line = curve(Role::Crease, &[at_nose, [365.0, -50.0, 152.0], at_rear], &[]);

    let mirror = Mirror { x: Some(0.0), y: None };
    let mut design = Scattered::design(Vec::new(), Units::Millimetres, mirror);
    design.add_curves(vec![outline, character_line]);
    design.domain.sketch.crease_width = Some(BONNET_CREASE_WIDTH);
    DocumentData::of_design(design)
}

/// Its bowl is at the least x.
fn spoon() -> DocumentData {
    let bowl = [[-90.0, 0.0, 10.0], [-83.0, 12.0, 10.0], [-60.0, 21.0, 9.5], [-36.0, 13.0, 9.5]];
    let handle = [[-22.0, 5.0, 12.0], [5.0, 4.0, 19.0], [50.0, 7.5, 23.0], [80.0, 9.0, 23.0], [90.0, 0.0, 23.5]];
    let in_bowl = [[-74.0, 0.0, 2.6], [-60.0, 0.0, 0.0], [-46.0, 0.0, 2.4], [-60.0, 11.0, 2.4]];

    let mirror = Mirror { x: None, y: Some(0.0) };
    let mut design = Scattered::design(sites(&in_bowl), Units::Millimetres, mirror);
    design.add_curves(vec![curve(Role::Outline, &[&bowl[..], &handle].concat(), &[])]);
    let mut document = DocumentData::of_design(design);
    document.view.section = Some(ALONG_SPOON);
    document
}
