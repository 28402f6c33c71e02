//! The lab's nets: the ones that can be dragged, and a tetrahedron's triangulation.

use glam::DVec3;

use super::Look;
use super::pen::Pen;
use crate::core::bezier::box_spline::{BoxNet, DIRECTIONS};
use crate::core::bezier::lattice::{share, standard_triangulation};
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::bezier::{index, indices};
use crate::core::verdict::CONVEXITY_TOLERANCE;
use crate::document::Content;
use crate::document::nets::Nets;
use crate::document::view::Layer;
use crate::model::Model;
use crate::model::edit::Item;
use crate::scene::theme::{PROVEN, VIOLATED, with_alpha};

const MOST_HANDLES: usize = 6_000;
const MOST_TETRAHEDRA: usize = 1_728;

pub(super) fn draw(pen: &mut Pen, model: &Model, look: &Look) {
    let Some(lab) = &model.net_facts else { return };
    pen.room = super::pen::ALWAYS;
    match (&model.content, &lab.control_net) {
        (Content::Nets(nets), _) if nets.dimension() == 3 => solid(pen, nets, &lab.refined, look),
        _ if !look.shows(Layer::Net) => {}
        (Content::Nets(nets), _) if nets.dimension() == 2 => triangles(pen, nets, look),
        (_, Some(net)) => box_net(pen, net, CONVEXITY_TOLERANCE * model.surface.scale, look),
        _ => {}
    }
}

fn triangles(pen: &mut Pen, nets: &Nets, look: &Look) {
    let colour = look.theme.control();
    for (simplex, patch) in nets.simplices.iter().enumerate().take(MOST_HANDLES / nets.simplices[0].ordinates.len()) {
        let points: Vec<DVec3> =
            patch.abscissae().zip(&patch.ordinates).map(|(at, &z)| DVec3::new(at[0], at[1], z)).collect();
        // Unrefined, it is the net that is drawn already.
        for [i, j, k] in indices(patch.degree.max(1) - 1).filter(|_| nets.is_refined() && patch.degree > 0) {
            pen.outline(
                &[[i + 1, j, k], [i, j + 1, k], [i, j, k + 1]].map(|at| points[index(at)]),
                with_alpha(colour, 150),
                1.0,
            );
        }
        for (slot, &point) in points.iter().enumerate() {
            let size = if patch.degree > 10 { 6.0 } else { 9.0 }
                + nets.weights.map_or(0.0, |weights| 3.0 * weights[slot].log10() as f32);
            pen.handle(Item::Ordinate { simplex, slot }, point, colour, size.clamp(4.0, 20.0));
        }
    }
}

fn box_net(pen: &mut Pen, net: &BoxNet, tolerance: f64, look: &Look) {
    for (slot, at) in net.points().enumerate().take(MOST_HANDLES) {
        for to in DIRECTIONS.map(|direction| at + direction).into_iter().filter(|&to| net.slot(to).is_some()) {
            pen.line(net.point(at), net.point(to), with_alpha(look.theme.control(), 200), 1.1);
        }
        pen.handle(Item::Ordinate { simplex: 0, slot }, net.point(at), look.theme.control(), 8.0);
    }
    net.ridges(tolerance).for_each(|[from, to]| pen.line(net.point(from), net.point(to), VIOLATED, 4.0));
}

/// Stands to the left of the slice's surface, with each small tetrahedron pulled towards its own centre.
fn solid(pen: &mut Pen, nets: &Nets, refined: &[BezierSimplex], look: &Look) {
    let (whole, stage, theme) = (&nets.simplices[0], pen.stage, look.theme);
    // Drawn regular, which shows the three diagonals alike.
    let corners = [(-0.9, -0.52, -0.5), (0.9, -0.52, -0.5), (0.0, 1.04, -0.5), (0.0, 0.0, 0.97)]
        .map(|corner| DVec3::from(corner) * 1.5 - DVec3::new(2.7, 1.0, -0.3));
    let place = |at: &[f64]| stage.data_from_scene(corners.iter().zip(at).map(|(corner, share)| corner * share).sum());
    let tolerance = CONVEXITY_TOLERANCE * whole.scale();
    for part in refined.iter().take(MOST_TETRAHEDRA / refined[0].degree.pow(3)) {
        let point = |index: &Vec<usize>| place(&whole.barycentric(&part.point(&share(index))).unwrap_or_default());
        let faults: Vec<_> = part.net_faults(tolerance).collect();
        for cell in standard_triangulation(part.degree, 3) {
            let centre = cell.iter().map(point).sum::<DVec3>() / 4.0;
            let points: Vec<DVec3> = cell.iter().map(|index| point(index).lerp(centre, look.explosion)).collect();
            let is_inner = !cell.iter().any(|index| index.contains(&part.degree));
            let colour = if is_inner { theme.section() } else { theme.net() };
            for (a, b) in (0..4).flat_map(|b| (0..b).map(move |a| (a, b))) {
                let fails = faults.iter().any(|fault| fault.edge.contains(&cell[a]) && fault.edge.contains(&cell[b]));
                if fails {
                    pen.line(points[a], points[b], VIOLATED, 3.5)
                } else {
                    pen.line(points[a], points[b], with_alpha(colour, 190), 1.1)
                }
            }
            (0..4).for_each(|apex| pen.face(&[1, 2, 3].map(|step| points[(apex + step) % 4]), with_alpha(colour, 14)));
        }
    }
    let slice = nets.slice_corners().map(|at| place(&at));
    pen.face(&slice, with_alpha(PROVEN, 60));
    pen.outline(&slice, PROVEN, 1.6);
    for (slot, at) in crate::core::bezier::lattice::multi_indices(3, whole.degree).enumerate().take(MOST_HANDLES) {
        pen.handle(
            Item::Ordinate { simplex: 0, slot },
            place(&share(&at)),
            theme.control(),
            if whole.degree > 5 { 5.0 } else { 8.0 },
        );
    }
}
