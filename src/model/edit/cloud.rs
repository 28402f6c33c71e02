//! Points with their mirror images, searched by distance in plan.

use glam::{DVec2, DVec3};

use crate::core::mesh::domain::Mirror;

pub(super) struct Cloud {
    /// In order of x.
    points: Vec<DVec3>,
    /// How many times distances along y count.
    y_scale: f64,
}

impl Cloud {
    pub fn new(originals: &[DVec3], mirror: Mirror, y_scale: f64) -> Self {
        let mut points = Vec::new();
        for flip in mirror.flips() {
            points.extend(originals.iter().map(|point| mirror.image(point.truncate(), flip).extend(point.z)));
        }
        points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        points.dedup();
        Self { points, y_scale }
    }

    /// From one point to another, as distances are measured.
    pub fn offset(&self, from: DVec3, to: DVec3) -> DVec2 {
        DVec2::new(to.x - from.x, (to.y - from.y) * self.y_scale)
    }

    /// Up to `count` points within `reach`, each after its distance, the nearest first.
    pub fn nearest(&self, to: DVec3, count: usize, mut reach: f64) -> Vec<(f64, DVec3)> {
        let middle = self.points.partition_point(|point| point.x < to.x);
        let mut found: Vec<(f64, DVec3)> = Vec::new();
        for step in 0..self.points.len() {
            let before = middle.checked_sub(step + 1).map(|index| self.points[index]);
            let after = self.points.get(middle + step).copied();
            let mut is_exhausted = true;
            for point in [before, after].into_iter().flatten() {
                if (point.x - to.x).abs() > reach {
                    continue;
                }
                is_exhausted = false;
                let distance = self.offset(to, point).length();
                if distance < reach {
                    found.insert(found.partition_point(|(other, _)| *other <= distance), (distance, point));
                    found.truncate(count);
                    if found.len() == count {
                        reach = found[count - 1].0;
                    }
                }
            }
            if is_exhausted {
                break;
            }
        }
        found
    }
}
