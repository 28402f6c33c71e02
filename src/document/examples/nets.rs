//! Lessons on Bézier nets and box splines.

use glam::DVec2;

use super::example::{Control, Example, Topic};
use crate::core::base::error::Result;
use crate::core::bezier::simplex::{BezierSimplex, standard_vertices};
use crate::core::verdict::Property;
use crate::core::verdict::quadratic_cuts;
use crate::document::box_spline::BoxSpline;
use crate::document::content::{Content, DocumentData};
use crate::document::layouts::{equilateral, two_triangles};
use crate::document::nets::Nets;
use crate::document::view::{Plot, View};

/// Section lines on the equilateral triangle: along x through its centre, and along its axis of symmetry.
const THROUGH_CENTRE: [DVec2; 2] = [DVec2::new(-0.55, 0.0), DVec2::new(0.55, 0.0)];
const ALONG_AXIS: [DVec2; 2] = [DVec2::new(0.0, -0.55), DVec2::new(0.0, 1.05)];
/// A section line that crosses the common edge of two triangles at its middle.
const ACROSS_JOIN: [DVec2; 2] = [DVec2::new(-0.7, 0.0), DVec2::new(0.7, 0.0)];

pub(super) const LESSONS: &[Example] = &[
    Example {
        name: "convex-net",
        topic: Topic::Triangles,
        title: "A convex net makes a convex surface",
        lesson: "Drag the middle point of the net slowly upwards. The net gets ridges, marked in red, some way \
                 before the surface stops being convex: a convex net is sufficient, but not necessary.",
        controls: &[],
        make: || {
            let nets = Nets::bernstein(vec![equilateral()], 6, "x^2 + y^2")?;
            section_lesson(nets, Some(Property::NetConvex), THROUGH_CENTRE)
        },
    },
    Example {
        name: "joined",
        topic: Topic::Triangles,
        title: "Two convex nets, one ridge",
        lesson: "Each net is convex, but they meet in a ridge, so the whole is not, however far you raise Subdivide \
                 or Elevate. Put both back, and drag the middle point of the common edge down until both verdicts \
                 are proven.",
        controls: &[Control::Refinement],
        make: || section_lesson(ridged_pair()?, Some(Property::NetConvex), ACROSS_JOIN),
    },
    Example {
        name: "monotone",
        topic: Topic::Triangles,
        title: "Monotone along a direction",
        lesson: "The surface rises along x, because its derivative net is nowhere negative: tick Derivative net to \
                 see it. Turn Direction until the net dips below zero and the flag appears.",
        controls: &[Control::DerivativeNet, Control::Direction],
        make: || {
            let nets = Nets::bernstein(vec![equilateral()], 5, "tanh(2 * x) + 0.4 * y^2")?;
            section_lesson(nets, Some(Property::Monotone), THROUGH_CENTRE)
        },
    },
    Example {
        name: "weighted-patch",
        topic: Topic::Triangles,
        title: "A weight pulls the patch",
        lesson: "Click the highest point of the net and raise its Weight. The net stays still, and the inside of the \
                 patch rises towards that point.",
        controls: &[Control::Selection],
        make: || {
            let cubic = BezierSimplex::new(equilateral(), 3, vec![0.1, 0.3, 0.3, 0.1, 0.3, 1.2, 0.3, 0.3, 0.3, 0.1])?;
            section_lesson(Nets { weights: Some([1.0; 10]), ..Nets::new(vec![cubic]) }, None, THROUGH_CENTRE)
        },
    },
    Example {
        name: "refinement",
        topic: Topic::Triangles,
        title: "Refinement reaches a convex net",
        lesson: "This surface is convex with room to spare, but its net is not. Raise Subdivide or Elevate until the \
                 ridges go. The plots show the net closing in like 1/m² with m parts to an edge, but only like 1/n \
                 at degree n.",
        controls: &[Control::Refinement],
        make: || {
            let mut nets = Nets::bernstein(vec![equilateral()], 6, "x^2 + y^2")?;
            // Raising this one ordinate gives the net a ridge, and leaves the surface convex.
            nets.lift(&[(0, 15)].into(), 0.5);
            net_lesson(nets, Property::NetConvex, Plot::Refinement)
        },
    },
    Example {
        name: "stubborn-quadratic",
        topic: Topic::Triangles,
        title: "A convex quadratic whose net never is",
        lesson: "The surface is convex, yet neither Subdivide nor Elevate removes the ridge from its net. One cut \
                 does: put both back, and press Convex split.",
        controls: &[Control::Refinement, Control::Cuts],
        make: || net_lesson(Nets::new(vec![stubborn()?]), Property::NetConvex, Plot::Refinement),
    },
    Example {
        name: "fan",
        topic: Topic::Triangles,
        title: "The strictly convex fan",
        lesson: "A convex quadratic whose own net has a ridge, cut into triangles whose nets are strictly convex. \
                 Only the small remainder at the corner keeps its ridge, and the cutting could go on there for ever.",
        controls: &[],
        make: || net_lesson(Nets::new(quadratic_cuts::fan(&stubborn()?, 3)?), Property::NetConvex, Plot::Section),
    },
    Example {
        name: "splitting",
        topic: Topic::Triangles,
        title: "Splitting at a point loses a convex net",
        lesson: "Raise Subdivide: this net stays convex at every level. Put it back to 1, choose the Split tool and \
                 click in the middle. The surface is the same, but the three new nets have ridges.",
        controls: &[Control::Refinement, Control::Tools],
        make: || {
            let nets = Nets::bernstein(vec![equilateral()], 2, "x^2 + y^2")?;
            net_lesson(nets, Property::NetConvex, Plot::Refinement)
        },
    },
    Example {
        name: "bernstein",
        topic: Topic::Simplices,
        title: "Convex is not enough for Bernstein",
        lesson: "This formula is convex, but not strongly so on this triangle, and its Bernstein polynomial is not \
                 convex. Type x^2 + y^2 instead, which is strongly convex, and press Enter. The polynomial is then \
                 convex at any Degree.",
        controls: &[Control::Formula],
        make: || {
            let nets = Nets::bernstein(vec![equilateral()], 3, "abs(x)")?;
            section_lesson(nets, Some(Property::Convex), ALONG_AXIS)
        },
    },
    Example {
        name: "curve",
        topic: Topic::Simplices,
        title: "A convex curve with a dented polygon",
        lesson: "The curve is convex, but flat at its middle, so Elevate never makes its polygon convex. Subdivide \
                 does at 2, because it cuts there. Put both back, drag the middle point down a little, and try \
                 Elevate again.",
        controls: &[Control::Refinement],
        make: || {
            let curve = BezierSimplex::new(standard_vertices(1), 4, vec![1.0, 0.0, 1.0, 0.0, 1.0])?;
            net_lesson(Nets::new(vec![curve]), Property::NetConvex, Plot::Refinement)
        },
    },
    Example {
        name: "tetrahedron",
        topic: Topic::Simplices,
        title: "In a tetrahedron, order matters",
        lesson: "The middle of the net can be cut along three diagonals, and the order of the vertices picks one. \
                 Change Order: this polynomial's net is convex in the first only. Move Slice to see the polynomial \
                 itself.",
        controls: &[Control::Solid],
        make: || {
            let nets = Nets::bernstein(vec![standard_vertices(3)], 2, "(x + y)^2 + (y + z)^2 + x^2 + y^2 + z^2")?;
            net_lesson(nets, Property::Convex, Plot::Refinement)
        },
    },
    Example {
        name: "box-spline",
        topic: Topic::Simplices,
        title: "Box splines keep convexity",
        lesson: "The control net is convex, and so is its box spline. Raise Factor: the refined net closes in on the \
                 spline, four times nearer with each doubling. Then drag the middle control point well up: the control \
                 net gets red ridges, and the spline stops being convex.",
        controls: &[Control::BoxSpline],
        make: || {
            let spline = BoxSpline { factor: 2, ..BoxSpline::sampled([7, 7], "x^2 + y^2 + (x - y)^2 / 2")? };
            let mut view = View { plot: Plot::Refinement, ..View::for_nets(Property::Convex) };
            // From here the middle of the bowl is in sight.
            view.camera.pitch = 0.75;
            Ok(DocumentData { content: Content::BoxSpline(spline), view })
        },
    },
];

fn net_lesson(nets: Nets, watch: Property, plot: Plot) -> Result<DocumentData> {
    Ok(DocumentData { content: Content::Nets(nets), view: View { plot, ..View::for_nets(watch) } })
}

fn section_lesson(nets: Nets, watch: Option<Property>, section: [DVec2; 2]) -> Result<DocumentData> {
    let view = View { watch, section: Some(section), ..View::for_nets(Property::NetConvex) };
    Ok(DocumentData { content: Content::Nets(nets), view })
}

/// Two convex quadratic nets with a ridge between them.
/// Lowering the middle of their common edge by 0.44 mends the join, and beyond 1.12 it dents the nets.
fn ridged_pair() -> Result<Nets> {
    let nets = Nets::bernstein(two_triangles(), 2, "2 * x^2 + y^2 - 1.3 * abs(x) + 1")?;
    Ok(Nets { formula: None, ..nets })
}

/// A convex quadratic whose net no refinement makes convex: the example of Prautzsch's §6.
fn stubborn() -> Result<BezierSimplex> {
    BezierSimplex::new(equilateral(), 2, vec![2.0, 0.0, 0.0, -1.0, 0.0, 2.0])
}
