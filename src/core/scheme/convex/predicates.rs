//! Tests and measures of points in space that hold on needles too, such as four points along a grid's diagonal.

use glam::{DVec2, DVec3};

/// A difference of two products that keeps this share of their size has lost at most one digit.
const LEAST_KEPT_SHARE: f64 = 0.1;

/// Whether a point lies strictly under the plane of a triangle that is anticlockwise from above. The test is exact.
pub(super) fn is_under(point: DVec3, [a, b, c]: [DVec3; 3]) -> bool {
    let exact = |DVec3 { x, y, z }| robust::Coord3D { x, y, z };
    robust::orient3d(exact(a), exact(b), exact(c), exact(point)) > 0.0
}

/// Twice the signed area of a triangle, fit to serve as a weight. An exact predicate promises only the sign.
pub(super) fn double_area(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    let first = b - a;
    let second = c - a;
    let left = first.x * second.y;
    let right = first.y * second.x;
    let area = left - right;
    if area.abs() >= LEAST_KEPT_SHARE * left.abs() {
        return area;
    }
    let lost_in_products = first.x.mul_add(second.y, -left) - first.y.mul_add(second.x, -right);
    let lost_in_sides = lost_in_difference(b, a).perp_dot(second) + first.perp_dot(lost_in_difference(c, a));
    area + (lost_in_products + lost_in_sides)
}

/// What rounding drops from a − b, by Knuth's two-sum.
fn lost_in_difference(a: DVec2, b: DVec2) -> DVec2 {
    let difference = a - b;
    let rounded_b = a - difference;
    let rounded_a = difference + rounded_b;
    (a - rounded_a) + (rounded_b - b)
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;

    use super::*;

    #[test]
    fn the_area_of_a_needle_has_nearly_all_its_digits() {
        let mut random = fastrand::Rng::with_seed(1);
        let exact = |number: f64| BigRational::from_float(number).unwrap();
        for _ in 0..200 {
            let [a, b] = [0, 1].map(|_| DVec2::new(random.f64() - 0.3, 0.1 * random.f64()));
            let c = a.lerp(b, random.f64());
            let area = (exact(b.x) - exact(a.x)) * (exact(c.y) - exact(a.y))
                - (exact(b.y) - exact(a.y)) * (exact(c.x) - exact(a.x));
            let error = exact(double_area(a, b, c)) - &area;
            assert!(&error * &error <= exact(1e-20) * &area * &area, "{a} {b} {c}");
        }
    }
}
