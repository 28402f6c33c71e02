//! Cuts a face into triangles in plan: into a fan if that covers it, and otherwise by clipping its ears.
//!
//! A face with no area in plan becomes a fan too, which the mesh then refuses.

use glam::DVec2;

use crate::core::base::geometry::orientation;

/// Clipping can take the cube of this many steps.
const MOST_CLIPPED_CORNERS: usize = 1000;

/// The triangles, as indices of the corners, or why there are none.
pub(super) fn triangles(corners: &[DVec2]) -> Result<Vec<[usize; 3]>, String> {
    let fan: Vec<[usize; 3]> = (2..corners.len()).map(|last| [0, last - 1, last]).collect();
    let area: f64 = fan.iter().map(|&triangle| double_area(corners, triangle)).sum();
    let polygon = Polygon { corners, sense: area.signum() };
    let is_upright: bool = fan.iter().all(|&triangle| double_area(corners, triangle) == 0.0);
    if is_upright || fan.iter().all(|&triangle| polygon.turn(triangle) > 0.0) {
        return Ok(fan);
    }
    if corners.len() > MOST_CLIPPED_CORNERS {
        return Err(format!("a concave face may have at most {MOST_CLIPPED_CORNERS} corners"));
    }
    polygon.clipped().ok_or_else(|| "this face crosses itself in plan".to_owned())
}

/// Positive if the triangle runs anticlockwise. The sign is exact.
fn double_area(corners: &[DVec2], triangle: [usize; 3]) -> f64 {
    let [a, b, c] = triangle.map(|corner| corners[corner]);
    orientation(a, b, c)
}

struct Polygon<'a> {
    corners: &'a [DVec2],
    /// 1 if it runs anticlockwise, and −1 if not.
    sense: f64,
}

impl Polygon<'_> {
    /// Positive if the triangle runs the same way round as the polygon.
    fn turn(&self, triangle: [usize; 3]) -> f64 {
        self.sense * double_area(self.corners, triangle)
    }

    /// Whether the triangle is convex, with no other corner in it or on it.
    fn is_ear(&self, [a, b, c]: [usize; 3], remaining: &[usize]) -> bool {
        let is_in_the_way = |&other: &usize| {
            let is_own: bool = [a, b, c].iter().any(|&own| self.corners[own] == self.corners[other]);
            !is_own && [[a, b, other], [b, c, other], [c, a, other]].iter().all(|&side| self.turn(side) >= 0.0)
        };
        self.turn([a, b, c]) > 0.0 && !remaining.iter().any(is_in_the_way)
    }

    fn clipped(&self) -> Option<Vec<[usize; 3]>> {
        let mut remaining: Vec<usize> = (0..self.corners.len()).collect();
        // Some programs repeat a corner, or end with the first.
        remaining.retain(|&corner| self.corners[corner] != self.corners[(corner + 1) % self.corners.len()]);
        let mut triangles: Vec<[usize; 3]> = Vec::new();
        let mut start: usize = 0;
        while remaining.len() >= 3 {
            let count: usize = remaining.len();
            let triangle_from = |first: usize| [0, 1, 2].map(|step| remaining[(first + step) % count]);
            start = (start..start + count).find(|&first| self.is_ear(triangle_from(first), &remaining))? % count;
            triangles.push(triangle_from(start));
            remaining.remove((start + 1) % count);
        }
        Some(triangles)
    }
}
