//! Where the rows of a grid cross a triangle.

use std::ops::Range;

use glam::DVec2;

use super::nodes::Nodes;
use crate::core::base::geometry::{Bounds, Triangle, greater, lesser};

/// 2⁵². Adding it rounds to a whole number, which the low bits then hold. That is much faster than `round` and a cast.
const ROUNDER: f64 = (1_u64 << 52) as f64;

/// A triangle's edges, as limits on the columns of each row.
pub(super) struct Outline {
    sides: [Side; 3],
    /// Between these y, a row passes no corner within reach.
    clear_between: [f64; 2],
    /// A node this many columns from an edge is out of reach of it.
    margin: f64,
    /// The least and greatest column within reach, at any y.
    extent: [f64; 2],
    columns: f64,
}

/// One edge. Columns are counted in fractions here.
struct Side {
    start_y: f64,
    /// The column at the start, as a limit on the left and on the right. It is infinite where the edge sets none.
    limits: DVec2,
    /// The change of column per unit of y.
    run: f64,
}

/// The columns of one row that meet a triangle.
pub(super) enum Span {
    /// These are inside it, and all others out of its reach.
    Clear(Range<usize>),
    /// Some of these may be on its edges or outside.
    Doubtful(Range<usize>),
}

impl Outline {
    #[inline]
    pub fn new(triangle: &Triangle, nodes: &Nodes, reach: f64) -> Self {
        let per_x = nodes.step.x.recip();
        let column_at = |x: f64| (x - nodes.first.x) * per_x;
        let [a, b, c] = triangle.0;
        let sides = [
            Side::new(column_at(b.x), b.y, (c - b) * DVec2::new(per_x, 1.0)),
            Side::new(column_at(c.x), c.y, (a - c) * DVec2::new(per_x, 1.0)),
            Side::new(column_at(a.x), a.y, (b - a) * DVec2::new(per_x, 1.0)),
        ];
        let longest_run = greater(greater(sides[0].run.abs(), sides[1].run.abs()), sides[2].run.abs());
        let Bounds { min, max } = Bounds::of(triangle.0);
        Self {
            sides,
            clear_between: [min.y + reach, max.y - reach],
            // The reach across an edge is at most reach·(1 + |dx/dy|) along x. One more reach is for rounding.
            margin: reach * (2.0 * per_x + longest_run),
            extent: [column_at(min.x - reach), column_at(max.x + reach)],
            columns: nodes.counts[0] as f64,
        }
    }

    #[inline]
    pub fn span(&self, y: f64) -> Span {
        let (mut left, mut right) = (f64::NEG_INFINITY, f64::INFINITY);
        for side in &self.sides {
            let limits = side.limits + (y - side.start_y) * side.run;
            left = greater(limits.x, left);
            right = lesser(limits.y, right);
        }
        let (start, start_offset) = self.column_after(left);
        let (end, end_offset) = self.column_after(right);
        let misses_nodes = greater(start_offset, end_offset) + self.margin < 0.5;
        if misses_nodes && self.clear_between[0] < y && y < self.clear_between[1] {
            return Span::Clear(start..end.max(start));
        }
        let low = greater(left - self.margin, self.extent[0]);
        let high = lesser(right + self.margin, self.extent[1]);
        Span::Doubtful(low.ceil() as usize..(high + 1.0).min(self.columns) as usize)
    }

    /// The first column after a place, and how far the place is from the middle of the gap before that column.
    #[inline]
    fn column_after(&self, place: f64) -> (usize, f64) {
        let shifted = lesser(greater(place + 0.5, 0.0), self.columns);
        let rounded = shifted + ROUNDER;
        (rounded.to_bits() as u32 as usize, (rounded - ROUNDER - shifted).abs())
    }
}

impl Side {
    /// `along` is in columns and in y.
    #[inline]
    fn new(start_column: f64, start_y: f64, along: DVec2) -> Self {
        let run = along.x / along.y;
        if !run.is_finite() {
            return Self { start_y, limits: DVec2::new(f64::NEG_INFINITY, f64::INFINITY), run: 0.0 };
        }
        // Going anticlockwise, the left side runs down. Which it is cannot be predicted, so this does not branch.
        let open = f64::INFINITY.copysign(-along.y);
        Self { start_y, limits: DVec2::new(lesser(start_column, open), greater(start_column, open)), run }
    }
}
