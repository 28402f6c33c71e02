//! Collects points as vertices, merging each that lies within reach of an earlier one.

use std::collections::HashMap;

use glam::DVec2;

use crate::core::mesh::{PerVertex, VertexId};

/// The width of a bucket, in reaches. It is wide, so that most points need look in only one.
const BUCKET_WIDTH: f64 = 32.0;

pub(super) struct Snapper {
    reach: f64,
    pub points: PerVertex<DVec2>,
    /// The vertices in each square of a grid.
    buckets: HashMap<[i64; 2], Vec<VertexId>>,
}

impl Snapper {
    pub fn new(reach: f64) -> Self {
        Self { reach, points: PerVertex::default(), buckets: HashMap::new() }
    }

    /// Adds a vertex, however near it lies to another.
    pub fn add(&mut self, point: DVec2) -> VertexId {
        let vertex = VertexId::new(self.points.len());
        self.buckets.entry(self.bucket(point)).or_default().push(vertex);
        self.points.push(point);
        vertex
    }

    /// An earlier vertex within reach of the point, or else a new one.
    pub fn snap(&mut self, point: DVec2) -> VertexId {
        let low = self.bucket(point - self.reach);
        let high = self.bucket(point + self.reach);
        for x in low[0]..=high[0] {
            for y in low[1]..=high[1] {
                let Some(vertices) = self.buckets.get(&[x, y]) else { continue };
                for &vertex in vertices {
                    if self.points[vertex].distance(point) <= self.reach {
                        return vertex;
                    }
                }
            }
        }
        self.add(point)
    }

    fn bucket(&self, point: DVec2) -> [i64; 2] {
        (point / (BUCKET_WIDTH * self.reach)).floor().as_i64vec2().into()
    }
}
