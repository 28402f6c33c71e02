//! Plane geometry. Barycentric coordinates (u, v, w) travel in a `DVec3`.
//!
//! Only [`orientation`] is exact (Shewchuk's predicate). A triangle without area gives coordinates and gradients that are
//! not finite.

use glam::{DVec2, DVec3};

/// The corners of any triangle, in barycentric coordinates.
pub(crate) const CORNERS: [DVec3; 3] = DVec3::AXES;
pub(crate) const CENTROID: DVec3 = DVec3::splat(1.0 / 3.0);

/// The rounding that coordinates gather over a few operations, relative to their size.
const ACCUMULATED_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// An area under this share of the squared distances to the corners has lost three digits or more to cancellation.
const NEEDLE_AREA: f64 = 1e-3;

/// The corner after `corner`, anticlockwise. Edge `e` lies opposite corner `e` and runs from `next(e)` to `previous(e)`.
#[inline]
pub(crate) const fn next(corner: usize) -> usize {
    [1, 2, 0][corner]
}

/// The corner before `corner`, anticlockwise.
#[inline]
pub(crate) const fn previous(corner: usize) -> usize {
    [2, 0, 1][corner]
}

/// The smaller number, in one instruction, where `f64::min` takes several to pass over a NaN.
#[inline]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The larger number, in one instruction.
#[inline]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The lowest and the highest. A NaN is passed over.
pub(crate) fn height_range(heights: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let mut low: f64 = f64::INFINITY;
    let mut high: f64 = f64::NEG_INFINITY;
    for z in heights {
        low = lesser(z, low);
        high = greater(z, high);
    }
    [low, high]
}

/// Twice the signed area of a triangle, with an exact sign.
pub(crate) fn orientation(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    // The size is most accurate from the corner between the two shortest sides, which the predicate takes last.
    let (ab, bc, ca) = (a.distance_squared(b), b.distance_squared(c), c.distance_squared(a));
    let (a, b, c) = if ab >= bc.max(ca) {
        (a, b, c)
    } else if bc >= ca {
        (b, c, a)
    } else {
        (c, a, b)
    };
    let coordinates = |p: DVec2| robust::Coord { x: p.x, y: p.y };
    robust::orient2d(coordinates(a), coordinates(b), coordinates(c))
}

/// How far along the segment from `a` to `b` its nearest point to `point` lies, from 0 to 1.
pub(crate) fn nearest_on_segment(a: DVec2, b: DVec2, point: DVec2) -> f64 {
    let length_squared = a.distance_squared(b);
    if length_squared > 0.0 { ((point - a).dot(b - a) / length_squared).clamp(0.0, 1.0) } else { 0.0 }
}

/// The indices of the strict corners of the convex hull, anticlockwise (Andrew's monotone chain).
pub(crate) fn convex_hull(points: &[DVec2]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by(|&a, &b| lexicographic(points[a], points[b]));
    let mut hull: Vec<usize> = Vec::new();
    // The lower chain from left to right, then the upper chain back.
    for _ in 0..2 {
        let start = hull.len();
        for &index in &order {
            while let [.., a, b] = hull[start..]
                && orientation(points[a], points[b], points[index]) <= 0.0
            {
                hull.pop();
            }
            hull.push(index);
        }
        // The last point of each chain is the first of the other.
        hull.pop();
        order.reverse();
    }
    hull
}

/// Orders points by x, and then by y.
pub(crate) fn lexicographic(a: DVec2, b: DVec2) -> std::cmp::Ordering {
    // Adding zero makes -0 equal to 0.
    (a.x + 0.0).total_cmp(&(b.x + 0.0)).then((a.y + 0.0).total_cmp(&(b.y + 0.0)))
}

/// A rectangle along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub min: DVec2,
    pub max: DVec2,
}

impl Bounds {
    /// The least rectangle that holds the points. Without any, `min` is above `max`.
    pub fn of(points: impl IntoIterator<Item = DVec2>) -> Self {
        let mut bounds = Self { min: DVec2::INFINITY, max: DVec2::NEG_INFINITY };
        for point in points {
            bounds.min = bounds.min.min(point);
            bounds.max = bounds.max.max(point);
        }
        bounds
    }

    pub fn overlaps(&self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    pub fn size(&self) -> DVec2 {
        self.max - self.min
    }

    /// The distance below which coordinates of this size differ only by accumulated rounding.
    pub fn resolution(&self) -> f64 {
        ACCUMULATED_ROUNDING * self.min.abs().max(self.max.abs()).max_element()
    }

    /// An origin that removes a map-sized offset. By Sterbenz's lemma, subtracting it is exact.
    pub fn exact_origin(&self) -> DVec2 {
        let axis = |low: f64, high: f64| {
            let far = (low > 0.0 && high <= 2.0 * low) || (high < 0.0 && low >= 2.0 * high);
            if far { (low + high) / 2.0 } else { 0.0 }
        };
        DVec2::new(axis(self.min.x, self.max.x), axis(self.min.y, self.max.y))
    }
}

/// The corners of a triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Triangle(pub [DVec2; 3]);

impl Triangle {
    /// The two edges leaving corner 0: the frame in which derivatives by v and w are taken.
    #[inline]
    pub fn frame(&self) -> [DVec2; 2] {
        [self.0[1] - self.0[0], self.0[2] - self.0[0]]
    }

    /// The vector along the edge opposite a corner, anticlockwise.
    #[inline]
    pub fn edge(&self, edge: usize) -> DVec2 {
        self.0[previous(edge)] - self.0[next(edge)]
    }

    /// Twice the area, positive if the corners run anticlockwise.
    #[inline]
    pub fn double_area(&self) -> f64 {
        let [a, b] = self.frame();
        a.perp_dot(b)
    }

    pub fn longest_edge(&self) -> f64 {
        self.edge(self.widest_corner()).length()
    }

    /// The least height.
    pub fn thickness(&self) -> f64 {
        self.double_area() / self.longest_edge()
    }

    /// The point with these barycentric coordinates.
    #[inline]
    pub fn point(&self, at: DVec3) -> DVec2 {
        self.0[0] * at.x + self.0[1] * at.y + self.0[2] * at.z
    }

    /// The barycentric coordinates of a point.
    #[inline]
    pub fn barycentric(&self, point: DVec2) -> DVec3 {
        let (a, b, c) = (self.0[0] - point, self.0[1] - point, self.0[2] - point);
        let areas = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
        let whole = areas.element_sum();
        let squared_distances = a.length_squared() + b.length_squared() + c.length_squared();
        if whole.abs() > NEEDLE_AREA * squared_distances { areas / whole } else { self.barycentric_in_needle(point) }
    }

    /// Measures across and along the longest edge. In a very thin triangle, ratios of rounded areas would move the point
    /// along that edge; this way only the share across it is uncertain.
    fn barycentric_in_needle(&self, point: DVec2) -> DVec3 {
        let apex = self.widest_corner();
        let from = self.0[next(apex)];
        let base = self.edge(apex);
        let across = base.perp_dot(point - from) / base.perp_dot(self.0[apex] - from);
        let along = (point - from - (self.0[apex] - from) * across).dot(base) / base.length_squared();
        CORNERS[apex] * across + CORNERS[previous(apex)] * along + CORNERS[next(apex)] * (1.0 - across - along)
    }

    /// The corner opposite the longest edge.
    pub fn widest_corner(&self) -> usize {
        DVec3::new(self.edge(0).length_squared(), self.edge(1).length_squared(), self.edge(2).length_squared())
            .max_position()
    }

    /// A vector as a barycentric direction, whose coordinates sum to zero.
    pub fn direction(&self, vector: DVec2) -> DVec3 {
        DVec3::from_array([0, 1, 2].map(|edge| self.edge(edge).perp_dot(vector))) / self.double_area()
    }

    /// The nearest point of the closed triangle, and its distance.
    pub fn nearest(&self, point: DVec2) -> (DVec3, f64) {
        let at = self.barycentric(point);
        if at.cmpge(DVec3::ZERO).all() {
            return (at, 0.0);
        }
        let mut nearest = self.nearest_on_edge(0, point);
        for edge in [1, 2] {
            let other = self.nearest_on_edge(edge, point);
            if other.1 < nearest.1 {
                nearest = other;
            }
        }
        nearest
    }

    /// The nearest point of one edge, and its distance.
    fn nearest_on_edge(&self, edge: usize, point: DVec2) -> (DVec3, f64) {
        let (from, to) = (next(edge), previous(edge));
        let t = nearest_on_segment(self.0[from], self.0[to], point);
        let at = CORNERS[from] * (1.0 - t) + CORNERS[to] * t;
        let offset = self.0[from] - point + self.edge(edge) * t;
        (at, offset.length())
    }

    /// The gradient of the plane that rises by `rise` along the two edges of the frame.
    #[inline]
    pub fn gradient(&self, rise: DVec2) -> DVec2 {
        let [a, b] = self.frame();
        (a.perp() * rise.y - b.perp() * rise.x) / a.perp_dot(b)
    }

    /// A Hessian in x and y from one in the frame.
    pub fn hessian(&self, bend: Symmetric) -> Symmetric {
        // The gradients of v and w, and from them the unit steps along x and y as steps in v and w.
        let (v, w) = (self.gradient(DVec2::X), self.gradient(DVec2::Y));
        let (x, y) = (DVec2::new(v.x, w.x), DVec2::new(v.y, w.y));
        Symmetric { xx: bend.form(x, x), xy: bend.form(x, y), yy: bend.form(y, y) }
    }

    /// The triangle whose corners have these barycentric coordinates.
    pub fn part(&self, corners: [DVec3; 3]) -> Self {
        Self(corners.map(|corner| self.point(corner)))
    }
}

/// A symmetric 2×2 matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Symmetric {
    pub xx: f64,
    pub xy: f64,
    pub yy: f64,
}

impl From<DVec3> for Symmetric {
    fn from(entries: DVec3) -> Self {
        Self { xx: entries.x, xy: entries.y, yy: entries.z }
    }
}

impl Symmetric {
    /// The bilinear form aᵀMb.
    pub fn form(&self, a: DVec2, b: DVec2) -> f64 {
        self.xx * a.x * b.x + self.xy * (a.x * b.y + a.y * b.x) + self.yy * a.y * b.y
    }

    pub fn times(&self, vector: DVec2) -> DVec2 {
        DVec2::new(self.xx * vector.x + self.xy * vector.y, self.xy * vector.x + self.yy * vector.y)
    }

    #[inline]
    pub fn least_eigenvalue(&self) -> f64 {
        let mean = (self.xx + self.yy) / 2.0;
        let radius = DVec2::new((self.xx - self.yy) / 2.0, self.xy).length();
        mean - radius
    }

    pub fn least_eigenvector(&self) -> DVec2 {
        let angle_of_greatest = (2.0 * self.xy).atan2(self.xx - self.yy) / 2.0;
        DVec2::from_angle(angle_of_greatest).perp()
    }
}

/// The height and gradient of a surface at one point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tangent {
    pub z: f64,
    pub gradient: DVec2,
}

impl Tangent {
    /// The height of the tangent plane at `offset` from the point of contact.
    #[inline]
    pub fn at(&self, offset: DVec2) -> f64 {
        self.z + self.gradient.dot(offset)
    }

    /// The same height, with the gradient scaled by `gamma`.
    pub fn damped(&self, gamma: f64) -> Self {
        Self { z: self.z, gradient: self.gradient * gamma }
    }
}
