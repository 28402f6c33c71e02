//! De Casteljau's algorithm, derivatives, degree elevation and change of simplex, for a net of any dimension
//! (Goodman and Peters, "Bézier nets, convexity and subdivision on higher dimensional simplices").
//!
//! A net is a slice of coefficients in the order of [`super::lattice`]. So a net of dimension m and degree n is a stack
//! of layers γₘ = 0, 1, …, n, and each layer is itself a net of dimension m − 1 and degree n − γₘ:
//!
//! ```text
//!        002            layer 2, of degree 0
//!     101   011         layer 1, of degree 1
//!  200   110   020      layer 0, of degree 2
//! ```
//!
//! The algorithms recurse on the layers, and need no table of indices. Points and directions are m + 1 barycentric
//! coordinates. Nothing is divided by the data, so no input is degenerate.

use std::ops::{Add, Mul, Sub};

use smallvec::SmallVec;

/// A number, or a vector of numbers that are combined alike.
pub(crate) trait Coefficient: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self> {}
impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>> Coefficient for T {}

/// Where the next layer starts in the net that is read and in the net that is written.
#[derive(Clone, Copy, Default)]
struct Cursor {
    read: usize,
    write: usize,
}

/// One step of de Casteljau's algorithm, which fixes one argument of the blossom. The degree must be at least 1.
///
/// The result has one degree less and replaces the start of `net`. Returns its length.
pub(super) fn step<T: Coefficient>(net: &mut [T], degree: usize, at: &[f64]) -> usize {
    step_layer(net, degree, at, Cursor::default()).write
}

/// Steps the layer at `start`, and returns where it ends. Writing never overtakes reading, so one slice serves both.
#[inline(always)]
fn step_layer<T: Coefficient>(net: &mut [T], degree: usize, at: &[f64], start: Cursor) -> Cursor {
    let Cursor { read, write } = start;
    match *at {
        [share] => {
            net[write] = net[read] * share;
            Cursor { read: read + 1, write: write + 1 }
        }
        // Ending the recursion at a row saves a call for each coefficient.
        [first, second] => {
            for j in 0..degree {
                net[write + j] = net[read + j] * first + net[read + j + 1] * second;
            }
            Cursor { read: read + degree + 1, write: write + degree }
        }
        _ => step_stack(net, degree, at, start),
    }
}

/// Each new layer is a step within the old one, plus a share of the old layer above it.
fn step_stack<T: Coefficient>(net: &mut [T], degree: usize, at: &[f64], start: Cursor) -> Cursor {
    let last_axis = at.len() - 1;
    let upwards: f64 = at[last_axis];
    let mut layer = start;
    for layer_degree in (1..=degree).rev() {
        let above = step_layer(net, layer_degree, &at[..last_axis], layer);
        for offset in 0..above.write - layer.write {
            net[layer.write + offset] = net[layer.write + offset] + net[above.read + offset] * upwards;
        }
        layer = above;
    }
    // The top layer is a single coefficient.
    Cursor { read: layer.read + 1, write: layer.write }
}

/// The value of the polynomial at a point.
pub(super) fn value<T: Coefficient>(net: &[T], degree: usize, at: &[f64]) -> T {
    let mut net: Vec<T> = net.to_vec();
    for degree in (1..=degree).rev() {
        step(&mut net, degree, at);
    }
    net[0]
}

/// The derivative along a direction, whose coordinates sum to zero. The degree must be at least 1.
///
/// The result has one degree less and replaces the start of `net`. Returns its length.
pub(super) fn differentiate<T: Coefficient>(net: &mut [T], degree: usize, direction: &[f64]) -> usize {
    // Directions in triangles and tetrahedra stay off the heap.
    let mut scaled: SmallVec<[f64; 4]> = SmallVec::from_slice(direction);
    for share in &mut scaled {
        *share *= degree as f64;
    }
    step(net, degree, &scaled)
}

/// Fills `higher` with the net of the same polynomial one degree higher: b'(γ) = Σ γᵢ / (n + 1) · b(γ − eᵢ).
pub(super) fn elevate<T: Coefficient>(net: &[T], dimension: usize, degree: usize, higher: &mut [T]) {
    let mut elevation = Elevation { net, higher, new_degree: (degree + 1) as f64 };
    elevation.layer(dimension, degree, Cursor::default());
}

/// What stays the same while [`elevate`] recurses.
struct Elevation<'a, T> {
    net: &'a [T],
    higher: &'a mut [T],
    new_degree: f64,
}

impl<T: Coefficient> Elevation<'_, T> {
    /// Writes the terms of the axes up to `dimension` for the layer at `start`, and returns where it ends.
    #[inline(always)]
    fn layer(&mut self, dimension: usize, degree: usize, start: Cursor) -> Cursor {
        if dimension > 0 {
            return self.stack(dimension, degree, start);
        }
        self.higher[start.write] = self.net[start.read] * ((degree + 1) as f64 / self.new_degree);
        Cursor { read: start.read + 1, write: start.write + 1 }
    }

    /// Each new layer is the old one elevated, plus a share of the old layer below it.
    fn stack(&mut self, dimension: usize, degree: usize, start: Cursor) -> Cursor {
        let mut below = start;
        let mut layer = self.layer(dimension - 1, degree, start);
        for height in 1..degree + 1 {
            let above = self.layer(dimension - 1, degree - height, layer);
            let share = height as f64 / self.new_degree;
            let new_layer = &mut self.higher[layer.write..above.write];
            for (sum, &lower) in new_layer.iter_mut().zip(&self.net[below.read..]) {
                *sum = *sum + lower * share;
            }
            below = layer;
            layer = above;
        }
        // The new top layer is a single coefficient, and has only the old top below it.
        self.higher[layer.write] = self.net[below.read] * ((degree + 1) as f64 / self.new_degree);
        Cursor { read: layer.read, write: layer.write + 1 }
    }
}

/// Appends the net over other vertices (Goodman and Peters, Theorem 4.1). Each coefficient is the blossom at the new
/// vertices, each taken as often as the index says. For midpoints the steps are the averages of their Theorem 4.2.
pub(super) fn restrict<T: Coefficient>(net: &[T], degree: usize, vertices: &[Vec<f64>], out: &mut Vec<T>) {
    let [others @ .., last] = vertices else { return };
    if others.is_empty() {
        out.push(value(net, degree, last));
        return;
    }
    let mut net: Vec<T> = net.to_vec();
    for layer_degree in (1..=degree).rev() {
        restrict(&net, layer_degree, others, out);
        let length = step(&mut net, layer_degree, last);
        net.truncate(length);
    }
    out.push(net[0]);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::bezier::lattice::{count, multi_indices, raised, rank};

    /// A dimension, a degree and a net, for each small shape.
    fn nets() -> Vec<(usize, usize, Vec<f64>)> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut nets = Vec::new();
        for dimension in 0..=5 {
            for degree in 1..=5 {
                nets.push((dimension, degree, (0..count(dimension, degree)).map(|_| random.f64() - 0.5).collect()));
            }
        }
        nets
    }

    #[test]
    fn a_step_combines_the_coefficients_one_degree_above() {
        for (dimension, degree, net) in nets() {
            let at: Vec<f64> = (0..=dimension).map(|axis| (axis as f64).cos()).collect();
            let combine = |index: Vec<usize>| -> f64 {
                (0..=dimension).map(|axis| net[rank(&raised(&index, &[axis]))] * at[axis]).sum()
            };
            let expected: Vec<f64> = multi_indices(dimension, degree - 1).map(combine).collect();
            let mut stepped = net.clone();
            let length = step(&mut stepped, degree, &at);
            assert_eq!(stepped[..length], expected);
        }
    }

    #[test]
    fn elevation_weighs_the_coefficients_one_degree_below() {
        for (dimension, degree, net) in nets() {
            let mut higher = vec![f64::NAN; count(dimension, degree + 1)];
            elevate(&net, dimension, degree, &mut higher);
            for (index, found) in multi_indices(dimension, degree + 1).zip(higher) {
                let mut expected = 0.0;
                for axis in (0..=dimension).filter(|&axis| index[axis] > 0) {
                    let mut lower = index.clone();
                    lower[axis] -= 1;
                    expected += net[rank(&lower)] * (index[axis] as f64 / (degree + 1) as f64);
                }
                assert_eq!(found, expected);
            }
        }
    }
}
