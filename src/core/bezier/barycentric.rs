//! Barycentric coordinates on a simplex of any dimension m, given as m + 1 vertices of m coordinates.
//!
//! They solve a linear system whose columns are the edges that leave vertex 0. A flat simplex has none.

use glam::DVec2;

use crate::core::base::dense;
use crate::core::base::geometry::orientation;

/// The rounding error that each step of elimination can leave in a pivot, relative to the entries, with a margin.
const PIVOT_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The origin and the ends of the unit vectors.
pub(crate) fn standard_vertices(dimension: usize) -> Vec<Vec<f64>> {
    let mut vertices = vec![vec![0.0; dimension]];
    vertices.extend((0..dimension).map(|axis| unit_vector(dimension, axis)));
    vertices
}

pub(super) fn unit_vector(length: usize, axis: usize) -> Vec<f64> {
    let mut vector = vec![0.0; length];
    vector[axis] = 1.0;
    vector
}

/// The point with barycentric coordinates `at`.
pub(super) fn point(vertices: &[Vec<f64>], at: &[f64]) -> Vec<f64> {
    let coordinate = |axis: usize| -> f64 { vertices.iter().zip(at).map(|(vertex, share)| vertex[axis] * share).sum() };
    (0..vertices.len() - 1).map(coordinate).collect()
}

/// The barycentric coordinates of a point, unless it is not finite or of another dimension.
pub(super) fn coordinates(vertices: &[Vec<f64>], point: &[f64]) -> Option<Vec<f64>> {
    if point.len() + 1 != vertices.len() {
        return None;
    }
    let offset: Vec<f64> = point.iter().zip(&vertices[0]).map(|(x, origin)| x - origin).collect();
    let mut at = direction(vertices, &offset)?;
    at[0] += 1.0;
    Some(at)
}

/// A vector as barycentric coordinates that sum to zero, unless it is not finite or of another dimension.
pub(super) fn direction(vertices: &[Vec<f64>], vector: &[f64]) -> Option<Vec<f64>> {
    let dimension = vertices.len() - 1;
    if vector.len() != dimension {
        return None;
    }
    let mut shares = vec![0.0; dimension + 1];
    shares[1..].copy_from_slice(vector);
    if !dense::solve(dimension, &edge_matrix(vertices), &mut shares[1..]) {
        return None;
    }
    shares[0] = -shares[1..].iter().sum::<f64>();
    if shares[0].is_finite() { Some(shares) } else { None }
}

/// Whether the vertices span no volume. A triangle is judged exactly, since meshes hold very thin ones. From dimension 3
/// on, a volume that is lost in rounding counts as none.
pub(super) fn is_flat(vertices: &[Vec<f64>]) -> bool {
    if direction(vertices, &vec![1.0; vertices.len() - 1]).is_none() {
        return true;
    }
    match vertices {
        [_, _] => false,
        [a, b, c] => orientation(DVec2::from_slice(a), DVec2::from_slice(b), DVec2::from_slice(c)) == 0.0,
        _ => is_nearly_singular(vertices.len() - 1, edge_matrix(vertices)),
    }
}

/// Row by row, with a row for each axis and a column for each edge that leaves vertex 0.
fn edge_matrix(vertices: &[Vec<f64>]) -> Vec<f64> {
    let dimension = vertices.len() - 1;
    let mut matrix = Vec::with_capacity(dimension * dimension);
    for (axis, origin) in vertices[0].iter().enumerate() {
        matrix.extend(vertices[1..].iter().map(|vertex| vertex[axis] - origin));
    }
    matrix
}

/// Whether the inverse is as large as a pivot of pure rounding error would make it.
fn is_nearly_singular(size: usize, mut matrix: Vec<f64>) -> bool {
    // Scaling the rows and the columns takes out the units of the axes and the lengths of the edges.
    for row in 0..size {
        normalise(&mut matrix, row * size..(row + 1) * size);
    }
    for column in 0..size {
        normalise(&mut matrix, (column..size * size).step_by(size));
    }
    let largest_allowed = 1.0 / (size as f64 * PIVOT_ROUNDING);
    for axis in 0..size {
        let mut column = unit_vector(size, axis);
        if !dense::solve(size, &matrix, &mut column) || column.iter().any(|entry| entry.abs() > largest_allowed) {
            return true;
        }
    }
    false
}

/// Divides the entries in `slots` by the largest of them.
fn normalise(matrix: &mut [f64], slots: impl Iterator<Item = usize> + Clone) {
    let largest = slots.clone().map(|slot| matrix[slot].abs()).fold(f64::MIN_POSITIVE, f64::max);
    for slot in slots {
        matrix[slot] /= largest;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flat_simplices_are_found_although_elimination_rounds() {
        assert!(is_flat(&[vec![2.0], vec![2.0]]));
        // 49 times its reciprocal is not 1.
        assert!(is_flat(&[vec![0.0, 0.0], vec![49.0, 49.0], vec![3.0, 3.0]]));
        let mut random = fastrand::Rng::with_seed(1);
        for dimension in [2, 3, 4, 6, 16] {
            for _ in 0..200 {
                let mut vertex = || -> Vec<f64> { (0..dimension).map(|_| f64::from(random.i32(-99..100))).collect() };
                let mut vertices: Vec<Vec<f64>> = (0..dimension).map(|_| vertex()).collect();
                let [a, b, c] = [0, 1, dimension - 1].map(|which| &vertices[which]);
                vertices.push((0..dimension).map(|axis| a[axis] + 3.0 * (b[axis] - c[axis])).collect());
                random.shuffle(&mut vertices);
                assert!(is_flat(&vertices), "{vertices:?}");
            }
        }
    }

    #[test]
    fn thin_simplices_and_unlike_units_are_not_flat() {
        assert!(!is_flat(&[vec![0.0, 0.0], vec![1.0, 1.0], vec![0.5, 0.5 + f64::EPSILON]]));
        let sliver = [[0.0, 0.0, 0.0], [1.0, 0.0, 1.0], [0.0, 1.0, 1.0], [1.0, 1.0, 2.0 + 1e-12]];
        assert!(!is_flat(&sliver.map(Vec::from)));
        let stretched = [[0.0, 0.0, 0.0], [1e20, 1.0, 0.0], [0.0, 1.0, 1e-20], [1e20, 0.0, 1e-20]];
        assert!(!is_flat(&stretched.map(Vec::from)));
    }
}
