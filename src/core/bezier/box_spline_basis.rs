//! The Bézier ordinates of one box spline on the three-direction mesh, exactly.
//!
//! With each direction once, it is the hat function. Repeating a direction v averages it along v, so the derivative of
//! the new spline along v is the old one less its own shift by v. On each triangle, that derivative's ordinates are
//! differences of the new ordinates along v, and summing them gives the new net (Boehm; Chui and Lai).
//! Times the factorial of the degree, every ordinate is a whole number under 2⁵³, so nothing is rounded.

use glam::IVec2;

use super::box_spline::{BoxNet, DIRECTIONS, HALVES, support_size};
use super::net::{Net, indices};

/// The box spline of one control point. Its support starts at the origin, and its cells are unit squares.
pub(crate) struct BoxBasis {
    pub degree: usize,
    /// The cells that the support spans each way.
    pub support: IVec2,
    /// The factorial of the degree. The ordinates are held multiplied by it.
    pub denominator: f64,
    /// The nets of all the pieces, which share their edges, on a lattice with `degree` steps to a cell.
    lattice: BoxNet,
}

impl BoxBasis {
    /// Each multiplicity must be at least 1.
    pub fn new(multiplicities: [usize; 3]) -> Self {
        let mut basis = Self::zero(1, support_size([1, 1, 1]), 1.0);
        basis.set(IVec2::ONE, 1.0);
        for (direction, count) in DIRECTIONS.into_iter().zip(multiplicities) {
            for _ in 1..count {
                basis = basis.averaged(direction);
            }
        }
        basis
    }

    /// The cells of the support's bounding box.
    pub fn cells(&self) -> impl Iterator<Item = IVec2> + use<> {
        let support = self.support;
        (0..support.y).flat_map(move |y| (0..support.x).map(move |x| IVec2::new(x, y)))
    }

    /// The piece on a triangle of the mesh, times the denominator.
    pub fn piece(&self, corners: [IVec2; 3]) -> Net {
        Net::from_fn(self.degree, |index| self.get(place(corners, index)))
    }

    fn zero(degree: usize, support: IVec2, denominator: f64) -> Self {
        let size = support * degree as i32 + 1;
        let heights = vec![0.0; size.element_product() as usize];
        let lattice = BoxNet { size, heights, origin: Default::default(), step: (degree as f64).recip() };
        Self { degree, support, denominator, lattice }
    }

    /// Zero outside the support.
    fn get(&self, at: IVec2) -> f64 {
        self.lattice.slot(at).map_or(0.0, |slot| self.lattice.heights[slot])
    }

    fn set(&mut self, at: IVec2, ordinate: f64) {
        if let Some(slot) = self.lattice.slot(at) {
            self.lattice.heights[slot] = ordinate;
        }
    }

    /// The box spline that has `direction` once more.
    fn averaged(&self, direction: IVec2) -> Self {
        let degree = self.degree + 1;
        let mut next = Self::zero(degree, self.support + direction, self.denominator * degree as f64);

        // First each point holds how much it exceeds the point behind it.
        let shift = direction * self.degree as i32;
        for cell in next.cells() {
            for half in HALVES {
                let corners = half.map(|corner| cell + corner);
                let edge_end = end_of_edge(corners, direction);
                for index in indices(self.degree) {
                    let old = place(corners, index);
                    next.set(old + edge_end, self.get(old) - self.get(old - shift));
                }
            }
        }
        // The point behind always comes earlier, so one pass sums the differences.
        for at in next.lattice.points() {
            next.set(at, next.get(at) + next.get(at - direction));
        }
        next
    }
}

/// Where an ordinate of a triangle stands in the lattice of its degree.
fn place([a, b, c]: [IVec2; 3], [i, j, k]: [usize; 3]) -> IVec2 {
    a * i as i32 + b * j as i32 + c * k as i32
}

/// The corner at which a triangle's edge along `direction` ends. Each triangle has one edge along each direction.
fn end_of_edge(corners: [IVec2; 3], direction: IVec2) -> IVec2 {
    let [first, second, third] = corners;
    [first, second].into_iter().find(|&corner| corners.contains(&(corner - direction))).unwrap_or(third)
}
