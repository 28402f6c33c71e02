//! Lessons on Bézier nets and box splines.

use super::example::{Control, Example, Topic};
use crate::core::base::error::Result;
use crate::core::bezier::simplex::{BezierSimplex, standard_vertices};
use crate::core::verdict::Property;
use crate::core::verdict::quadratic_cuts;
use crate::document::box_spline::BoxSpline;
use crate::document::content::{Content, Document};
use crate::document::layouts::{equilateral, two_triangles};
use crate::document::nets::Nets;
use crate::document::view::{Plot, View};

pub(super) const LESSONS: &[Example] = &[
    Example {
        name: "convex-net",
        topic: Topic::Triangles,
        title: "A convex net makes a convex surface",
        lesson: "Drag the middle ordinate upwards. The net gets a ridge, marked in red, some way before the surface stops \
                 being convex: the net's verdict is the stronger one.",
        controls: &[],
        make: || net_lesson(Nets::bernstein(vec![equilateral()], 6, "x^2 + y^2")?, Property::NetConvex, Plot::Section),
    },
    Example {
        name: "joined",
        topic: Topic::Triangles,
        title: "Two convex nets, one ridge",
        lesson: "Each net is convex, but they meet in a ridge, so the whole is not, at any U or E. Drag the ordinates on \
                 the common edge down until the join holds.",
        controls: &[Control::Refinement],
        make: || {
            let nets = Nets::bernstein(two_triangles(), 3, "x^2 + y^2 - 0.9 * abs(x)")?;
            net_lesson(nets, Property::NetConvex, Plot::Section)
        },
    },
    Example {
        name: "monotone",
        topic: Topic::Triangles,
        title: "Monotone along a direction",
        lesson: "The surface rises along x because its derivative net is nowhere negative; tick Derivative net to see it. \
                 Turn the direction until the flag appears.",
        controls: &[Control::DerivativeNet, Control::Direction],
        make: || {
            let nets = Nets::bernstein(vec![equilateral()], 5, "tanh(2 * x) + 0.4 * y^2")?;
            net_lesson(nets, Property::Monotone, Plot::Section)
        },
    },
    Example {
        name: "weighted-patch",
        topic: Topic::Triangles,
        title: "A weight pulls the patch",
        lesson: "Select an ordinate and raise its weight. The net stays still, and every point of the patch moves \
                 towards that ordinate's height.",
        controls: &[Control::Selection],
        make: || {
            let cubic = BezierSimplex::new(equilateral(), 3, vec![0.1, 0.3, 0.3, 0.1, 0.3, 1.2, 0.3, 0.3, 0.3, 0.1])?;
            net_lesson(Nets { weights: Some([1.0; 10]), ..Nets::new(vec![cubic]) }, Property::Positive, Plot::Section)
        },
    },
    Example {
        name: "refinement",
        topic: Topic::Triangles,
        title: "Refinement reaches a convex net",
        lesson: "This surface is convex with room to spare, but its net is not. Raise U or E until the ridges go. The plot \
                 shows U closing in like 1/m² and E like 1/m.",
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
        lesson: "The surface is convex, yet no U or E removes the ridge from its net. One cut does: press Convex split.",
        controls: &[Control::Refinement, Control::Cuts],
        make: || net_lesson(Nets::new(vec![stubborn()?]), Property::NetConvex, Plot::Refinement),
    },
    Example {
        name: "fan",
        topic: Topic::Triangles,
        title: "The strictly convex fan",
        lesson: "The same quadratic, cut into triangles whose nets are strictly convex. Only the small remainder at the \
                 corner keeps its ridge, and the cutting could go on there for ever.",
        controls: &[],
        make: || net_lesson(Nets::new(quadratic_cuts::fan(&stubborn()?, 3)?), Property::NetConvex, Plot::Section),
    },
    Example {
        name: "splitting",
        topic: Topic::Triangles,
        title: "Splitting at a point loses a convex net",
        lesson: "U keeps this net convex at every level. Now choose the Split tool and click in the middle: the surface is \
                 the same, but the three new nets have ridges.",
        controls: &[Control::Refinement, Control::Tools],
        make: || net_lesson(Nets::bernstein(vec![equilateral()], 2, "x^2 + y^2")?, Property::NetConvex, Plot::Section),
    },
    Example {
        name: "bernstein",
        topic: Topic::Simplices,
        title: "Convex is not enough for Bernstein",
        lesson: "This formula is convex but not strongly so on this triangle, and its Bernstein polynomial is not convex. \
                 Type x^2 + y^2 instead, which is strongly convex, and change the degree.",
        controls: &[Control::Formula],
        make: || net_lesson(Nets::bernstein(vec![equilateral()], 3, "abs(x)")?, Property::Convex, Plot::Section),
    },
    Example {
        name: "curve",
        topic: Topic::Simplices,
        title: "A convex curve with a dented polygon",
        lesson: "The curve is convex, but flat at its middle, so no E makes its polygon convex. An even U does, because it \
                 cuts there. Drag the middle point down a little and try E again.",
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
        lesson: "The middle of the net can be cut along three diagonals, and the order of the vertices picks one. This \
                 polynomial's net is convex in the first order only. Move the slice to see the polynomial itself.",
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
            Ok(Document { content: Content::BoxSpline(spline), view })
        },
    },
];

fn net_lesson(nets: Nets, watch: Property, plot: Plot) -> Result<Document> {
    Ok(Document { content: Content::Nets(nets), view: View { plot, ..View::for_nets(watch) } })
}

/// A convex quadratic whose net no refinement makes convex: the example of Prautzsch's §6.
fn stubborn() -> Result<BezierSimplex> {
    BezierSimplex::new(equilateral(), 2, vec![2.0, 0.0, 0.0, -1.0, 0.0, 2.0])
}
