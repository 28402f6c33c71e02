//! Lessons on surfaces through data.

use std::f64::consts::FRAC_PI_3;

use glam::DVec2;

use super::example::{Control, Example, Topic};
use crate::core::data::sites::Site;
use crate::core::scheme::powell_sabin::{Omega, Step};
use crate::core::scheme::{FitOptions, Keep, Scheme};
use crate::core::verdict::Property;
use crate::document::content::{Content, DocumentData};
use crate::document::layouts::{hexagon, scattered_square};
use crate::document::scattered::Scattered;
use crate::document::view::{Layer, Plot, View, Viewpoint};

/// In radians. The camera must stand this high to look into a bowl.
const PITCH_OVER_BOWL: f64 = 0.8;

/// In radians. From this high, the floor of a steep hollow is in sight.
const PITCH_OVER_HOLLOWS: f64 = 1.0;

pub(super) const LESSONS: &[Example] = &[
    Example {
        name: "hollows",
        topic: Topic::Positivity,
        title: "Hollows that dip below zero",
        lesson: "Every site is above zero, yet the surface dips below it in the flagged hollows. Lower γ, which \
                 flattens the slopes at the sites, and the flags go one by one. Put γ back to 1 and raise the \
                 weight, which pulls each triangle towards its corners: they go again.",
        controls: &[Control::Gamma, Control::Weight],
        make: || Ok(hollows()),
    },
    Example {
        name: "islands",
        topic: Topic::Splines,
        title: "Islands in a flat sea",
        lesson: "No site is below zero, yet the smooth surface undershoots at the shores. Lower γ and watch the \
                 flags fade and go. Or leave γ at 1 and press Mend, which lowers it only where needed.",
        controls: &[Control::Gamma, Control::Changes],
        make: || Ok(islands()),
    },
    Example {
        name: "storm",
        topic: Topic::Positivity,
        title: "A storm over dry land",
        lesson: "Most gauges are dry, and the surface dips below zero around them. Raise the weight: no value clears \
                 every flag, because beside a zero it has nothing to pull on. Press Mend, and see where γ fell and \
                 where a lift was needed.",
        controls: &[Control::Gamma, Control::Weight, Control::Changes],
        make: || Ok(storm()),
    },
    Example {
        name: "weights",
        topic: Topic::Positivity,
        title: "Weights alone lift a dip",
        lesson: "The edges of the middle triangle are above zero, but its inside is not. Raise the weight: each patch \
                 is pulled towards its own corner, the edges stay where they are, and the flag goes.",
        controls: &[Control::Weight],
        make: || Ok(weights()),
    },
    Example {
        name: "bowl",
        topic: Topic::Convexity,
        title: "Two sliders dent a bowl",
        lesson: "This bowl is proven convex. Lower γ slowly: dents appear in a few triangles, then spread and \
                 deepen. Put γ back to 1 and they go. Raising the weight beyond 2 does the same.",
        controls: &[Control::Gamma, Control::Weight],
        make: || Ok(bowl()),
    },
    Example {
        name: "published-rule",
        topic: Topic::Convexity,
        title: "A lower bound is not convexity",
        lesson: "The data lie on a paraboloid, and a published rule keeps each quartic's ordinates above its lowest \
                 corner. That levels the tangent planes and dents the bowl. Press Next flag to see a \
                 witness, then Mend.",
        controls: &[Control::Keep, Control::Changes],
        make: || Ok(table_one_keeping(Keep::CornerBound)),
    },
    Example {
        name: "paraboloid",
        topic: Topic::Convexity,
        title: "A paraboloid kept convex",
        lesson: "Under a rule that does imply convexity, the quartic through these data is the paraboloid itself. \
                 Set Keep to No shape and Scheme to Quartic, then lower γ to see how little it takes to lose \
                 convexity.",
        controls: &[Control::Keep, Control::Scheme, Control::Gamma],
        make: || Ok(table_one_keeping(Keep::Convex)),
    },
    Example {
        name: "cone",
        topic: Topic::Convexity,
        title: "A rounded cone",
        lesson: "Nearly straight flanks leave a smooth surface little room. Set Scheme to Envelope and tick \
                 Triangulation to see its cells. Then set Keep to No shape: an ordinary spline is not convex.",
        controls: &[Control::Scheme, Control::Keep, Control::Layer(Layer::Triangulation)],
        make: || Ok(cone()),
    },
    Example {
        name: "control-triangles",
        topic: Topic::Splines,
        title: "Powell-Sabin control triangles",
        lesson: "Each control triangle touches the surface at its vertex. Drag one of its corners: the surface \
                 follows, stays smooth and changes only next to that vertex. Then tick Show its B-spline.",
        controls: &[Control::Selection],
        make: || Ok(control_triangles()),
    },
    Example {
        name: "subdivision",
        topic: Topic::Splines,
        title: "Subdivision converges",
        lesson: "Move Level by halves: each is a √3 step, and two make a triadic step. The surface never moves, while \
                 its control triangles shrink onto it. The plot shows their distance falling about sevenfold in the \
                 first triadic step, and ninefold in each later one.",
        controls: &[Control::Level],
        make: || Ok(subdivision()),
    },
    Example {
        name: "hexagon",
        topic: Topic::Splines,
        title: "The hexagon condition",
        lesson: "A triadic step puts six vertices on a triangle's edges, and its split point must lie inside their \
                 hexagon. At the three red sides it does not. Raise ω until the red is gone. Drape does that by \
                 itself, at just the vertices that need it: lower ω again and set Level to 1, and the step still leaves \
                 the surface where it was.",
        controls: &[Control::Level, Control::Omega],
        make: || Ok(hexagon_condition()),
    },
];

/// A document whose sites sample a function.
fn sampled(points: &[DVec2], height: impl Fn(DVec2) -> f64, options: FitOptions, view: View) -> DocumentData {
    let sites = points.iter().map(|&point| Site::new(point.x, point.y, height(point))).collect();
    DocumentData { content: Content::Scattered(Scattered { options, ..Scattered::new(sites) }), view }
}

fn view(watch: Property, extra_layers: &[Layer]) -> View {
    let mut view = View { watch: Some(watch), ..View::default() };
    view.layers.extend(extra_layers);
    view
}

/// A Gaussian hill of height 1.
fn bump(point: DVec2, centre: [f64; 2], radius: f64) -> f64 {
    (-point.distance_squared(centre.into()) / (radius * radius)).exp()
}

/// A hill of height 1 that is exactly zero beyond its radius.
fn island(point: DVec2, centre: [f64; 2], radius: f64) -> f64 {
    let dome = 1.0 - point.distance_squared(centre.into()) / (radius * radius);
    dome.max(0.0).powf(1.5)
}

fn islands() -> DocumentData {
    let height = |p: DVec2| {
        0.3 + 9.0 * island(p, [-0.4, 0.4], 0.55)
            + 6.0 * island(p, [0.5, 0.35], 0.36)
            + 4.0 * island(p, [0.1, -0.45], 0.33)
    };
    // The section crosses the largest island, and the dip at its shore.
    let section = Some([DVec2::new(-0.9, 0.73), DVec2::new(0.85, -0.42)]);
    let view = View { section, ..view(Property::Positive, &[Layer::Triangulation]) };
    sampled(&scattered_square(64), height, FitOptions::default(), view)
}

fn control_triangles() -> DocumentData {
    let view = View {
        watch: None,
        opacity: 0.7,
        ..view(Property::Positive, &[Layer::Triangulation, Layer::ControlTriangles])
    };
    let height = |p: DVec2| 0.3 + bump(p, [-0.15, 0.1], 0.6) + 0.2 * p.x * p.y;
    sampled(&hexagon(2), height, FitOptions::default(), view)
}

fn by_scheme(scheme: Scheme) -> FitOptions {
    FitOptions { scheme: Some(scheme), ..FitOptions::default() }
}

/// A slanting band of uneven rain and one shower, with dry land between.
fn rainfall(p: DVec2) -> f64 {
    let across_and_along = DVec2::new(p.y - 0.25 - 0.5 * p.x, 0.3 * p.x);
    let front = 26.0 * bump(across_and_along, [0.0, 0.0], 0.3);
    let ripple = 1.0 + 0.45 * (9.0 * p.x).sin();
    let shower = 18.0 * bump(p, [0.45, -0.5], 0.2);
    (front * ripple + shower - 4.0).max(0.0)
}

fn storm() -> DocumentData {
    // The section crosses the band of rain, and the dip on each side of it.
    let section = Some([DVec2::new(-0.6, 0.95), DVec2::new(0.7, -0.45)]);
    let view = View { section, ..view(Property::Positive, &[Layer::Triangulation]) };
    sampled(&scattered_square(110), rainfall, by_scheme(Scheme::RationalCubic), view)
}

/// A hexagon of equilateral triangles, in which every eighth is a hollow. The sites that border no hollow are hilltops.
fn hollows() -> DocumentData {
    const RINGS: i32 = 3;
    let on_lattice =
        |i: i32, j: i32| DVec2::new(f64::from(2 * i + j), f64::from(j) * 3f64.sqrt()) / f64::from(2 * RINGS);
    let corner_to_centre: DVec2 = (on_lattice(1, 0) + on_lattice(0, 1)) / 3.0;

    let mut sites: Vec<Site> = Vec::new();
    for j in -RINGS..=RINGS {
        for i in (-RINGS..=RINGS).filter(|i| (i + j).abs() <= RINGS) {
            let point = on_lattice(i, j);
            if i % 2 != 0 && j % 2 != 0 {
                // The hills are highest at the back, where they hide nothing.
                let hilltop = 1.5 + 4.0 * point.y.max(0.0).powi(2);
                sites.push(Site::new(point.x, point.y, hilltop).with_gradient([0.0, 0.0]));
                continue;
            }
            let centre = on_lattice(i - i.rem_euclid(2), j - j.rem_euclid(2)) + corner_to_centre;
            // Each hollow is a paraboloid that rises by 1 to its corners and by a quarter to its edges. The depths
            // differ, so that the flags go one by one, and stay under a quarter, since no weight can lift an edge.
            let depth = 0.14 + 0.075 * centre.x + 0.026 * centre.y;
            let gradient = 2.0 * (point - centre) / corner_to_centre.length_squared();
            sites.push(Site::new(point.x, point.y, 1.0 - depth).with_gradient(gradient.into()));
        }
    }

    let mut view = view(Property::Positive, &[Layer::Triangulation]);
    view.camera.pitch = PITCH_OVER_HOLLOWS;
    view.camera.yaw = 0.2;
    view.height = 1.2;
    view.section = Some([DVec2::new(-0.9, corner_to_centre.y), DVec2::new(0.9, corner_to_centre.y)]);
    let scattered = Scattered { options: by_scheme(Scheme::RationalCubic), ..Scattered::new(sites) };
    DocumentData { content: Content::Scattered(scattered), view }
}

/// Its curvature grows towards the rim, so that its triangles do not all fail at once.
fn bowl() -> DocumentData {
    let mut view = View { plot: Plot::Sliders, ..view(Property::Convex, &[Layer::Triangulation]) };
    view.camera.pitch = PITCH_OVER_HOLLOWS;
    let height = |p: DVec2| 0.5 + p.length_squared() + 0.5 * p.length_squared().powi(2);
    sampled(&hexagon(3), height, by_scheme(Scheme::RationalCubic), view)
}

/// Six sites around a bowl that dips below zero. The three nearer ones make the middle triangle.
fn weights() -> DocumentData {
    let mut points: Vec<DVec2> = Vec::new();
    for step in 0..6_u32 {
        let radius = if step.is_multiple_of(2) { 0.8 } else { 1.0 };
        points.push(DVec2::from_angle(f64::from(step) * FRAC_PI_3 + 0.5) * radius);
    }
    let mut view = view(Property::Positive, &[Layer::Triangulation, Layer::ZeroPlane]);
    view.camera.pitch = 0.75;
    view.section = Some([DVec2::new(-0.7, 0.0), DVec2::new(0.7, 0.0)]);
    // Estimated slopes would be held back, and the bowl would not reach zero.
    let on_bowl = |p: &DVec2| Site::new(p.x, p.y, p.length_squared() - 0.08).with_gradient((2.0 * *p).into());
    let sites = points.iter().map(on_bowl).collect();
    let scattered = Scattered { options: by_scheme(Scheme::RationalCubic), ..Scattered::new(sites) };
    DocumentData { content: Content::Scattered(scattered), view }
}

/// Table 1 of Hussain, Majid and Hussain, "Convexity-preserving Bernstein-Bézier quartic scheme": x² + y² + ½ at 52 sites.
pub(crate) fn table_one() -> Vec<Site> {
    // In quarters: the values of y for each x from −1 to 1.
    const COLUMNS: [&[i32]; 9] = [
        &[-4, -3, -1, 0, 1, 2, 3, 4],
        &[-3, -1, 1, 2, 4],
        &[-4, -3, 0, 4],
        &[-3, -1, 1, 2, 3, 4],
        &[-4, -2, -1, 0, 3, 4],
        &[-4, -2, -1, 0, 3, 4],
        &[-3, -2, -1, 4],
        &[-4, -2, 0, 1, 3, 4],
        &[-4, -3, -2, -1, 0, 1, 4],
    ];
    let mut sites = Vec::new();
    for (x, column) in (-4..).zip(COLUMNS) {
        for &y in column {
            let point = DVec2::new(f64::from(x), f64::from(y)) / 4.0;
            sites.push(Site::new(point.x, point.y, point.length_squared() + 0.5));
        }
    }
    sites
}

fn keeping(keep: Keep) -> FitOptions {
    FitOptions { keep, ..FitOptions::default() }
}

fn table_one_keeping(keep: Keep) -> DocumentData {
    let content = Content::Scattered(Scattered { options: keeping(keep), ..Scattered::new(table_one()) });
    let mut view = view(Property::Convex, &[Layer::Triangulation]);
    view.camera.pitch = PITCH_OVER_BOWL;
    DocumentData { content, view }
}

fn cone() -> DocumentData {
    let mut view = view(Property::Convex, &[]);
    view.camera.pitch = PITCH_OVER_BOWL;
    sampled(&scattered_square(30), |p| (p.length_squared() + 0.01).sqrt(), keeping(Keep::Convex), view)
}

fn subdivision() -> DocumentData {
    let view = View {
        watch: None,
        opacity: 0.8,
        level: Some(0),
        plot: Plot::Convergence,
        ..view(Property::Positive, &[Layer::Triangulation, Layer::ControlTriangles])
    };
    let height = |p: DVec2| 1.2 - 0.7 * p.length_squared() + 0.3 * p.x * p.y;
    let mut document = sampled(&hexagon(1), height, FitOptions::default(), view);
    if let Some(scattered) = document.content.scattered_mut() {
        scattered.subdivision.steps = vec![Step::Triadic; 2];
    }
    document
}

/// Obtuse triangles under a low ω, seen from above.
fn hexagon_condition() -> DocumentData {
    let corners = [[-1.0, -0.8], [1.0, -0.8], [1.0, 0.8], [-1.0, 0.8]];
    let inner = [[0.7, -0.4], [-0.7, -0.4], [-0.4, 0.5], [-0.2, 0.1]];
    let points: Vec<DVec2> = corners.into_iter().chain(inner).map(DVec2::from).collect();
    let mut view = view(Property::Positive, &[Layer::Triangulation, Layer::Hexagons]);
    view.watch = None;
    view.level = Some(0);
    view.plot = Plot::Convergence;
    view.camera = Viewpoint::Top.pose();
    view.opacity = 0.6;
    let height = |p: DVec2| 1.5 - 0.4 * p.length_squared() + 0.2 * p.x;
    let mut document = sampled(&points, height, FitOptions::default(), view);
    if let Some(scattered) = document.content.scattered_mut() {
        scattered.subdivision.steps = vec![Step::Triadic];
        // This trims nothing, but a trimmed domain gets no hull vertices, which would cut the obtuse triangles.
        scattered.domain.max_edge = Some(3.0);
        scattered.subdivision.omega = Omega(0.05);
    }
    document
}
