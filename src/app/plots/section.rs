//! The surface along the section line.

use crate::app::session::Session;
use crate::core::surface::Surface;
use crate::core::verdict::Property;
use crate::io::chart::{Chart, Stroke};
use crate::picture::{GHOST, Picture, VIOLATED};

const STEPS: u32 = 600;

pub(super) fn chart(session: &Session, picture: &Picture) -> Chart {
    let ([from, to], theme) = (picture.section_line(&session.document.view), session.theme);
    let profile = |surface: &Surface| -> Vec<[f64; 2]> {
        let shares = (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
        shares
            .map(|t| [t * from.distance(to), surface.sample(from.lerp(to, t)).map_or(f64::NAN, |sample| sample.z)])
            .collect()
    };
    let (mut chart, heights) = (Chart::new("distance from A", "z"), profile(&picture.model.surface));
    picture.ghost.iter().for_each(|ghost| chart.add("Unconstrained", profile(ghost), GHOST, Stroke::Dashed));
    chart.add("Surface", heights.clone(), theme.section(), Stroke::Solid);
    if picture.report.property == Property::Positive {
        let near_zero = heights.iter().any(|point| point[1] < 0.5 * (picture.extent[1].z - picture.extent[0].z));
        chart.level = near_zero.then_some(0.0);
        chart.add(
            "Below zero",
            heights.iter().map(|&[s, z]| [s, if z < 0.0 { z } else { f64::NAN }]).collect(),
            VIOLATED,
            Stroke::Solid,
        );
    }
    let witnesses = session
        .selected_triangles()
        .filter_map(|triangle| picture.on_surface(picture.report.witness(triangle)?.point()));
    let on_line = witnesses
        .filter(|point| (point.truncate() - from).perp_dot(to - from).abs() < 1e-6 * from.distance_squared(to));
    chart.add(
        "Witness",
        on_line.map(|point| [point.truncate().distance(from), point.z]).collect(),
        VIOLATED,
        Stroke::Dots,
    );
    chart
}
