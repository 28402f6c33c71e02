//! The surface over one triangle of a mesh.

use glam::{DVec2, DVec3};

use super::piece::Piece;
use super::sample::Sample;
use super::split::SixSplit;
use crate::core::base::geometry::{CORNERS, Triangle, previous};

/// One piece, or six quadratic ones.
pub(crate) enum Patch {
    Whole(Piece),
    Split(SixSplit),
}

impl Patch {
    /// The pieces, each with its corners in barycentric coordinates of the patch.
    pub fn pieces(&self) -> impl Iterator<Item = ([DVec3; 3], Piece)> {
        let count = if matches!(self, Self::Split(_)) { 6 } else { 1 };
        (0..count).map(|index| match self {
            Self::Whole(piece) => (CORNERS, piece.clone()),
            Self::Split(six) => (six.split.piece(index), six.piece(index)),
        })
    }

    pub fn triangle(&self) -> Triangle {
        match self {
            Self::Whole(piece) => piece.triangle,
            Self::Split(six) => six.triangle,
        }
    }

    /// The largest size of any ordinate.
    pub fn magnitude(&self) -> f64 {
        match self {
            Self::Whole(piece) => piece.form.magnitude(),
            Self::Split(six) => six.magnitude(),
        }
    }

    /// The height at a corner of the triangle, with no rounding.
    pub fn corner(&self, corner: usize) -> f64 {
        match self {
            Self::Whole(piece) => piece.form.corner(corner),
            Self::Split(six) => six.ordinates[2 * previous(corner)][0],
        }
    }

    /// A distance within which no join passes the point.
    pub fn clearance(&self, at: DVec3) -> f64 {
        match self {
            Self::Whole(piece) => at.min_element() * piece.triangle.thickness(),
            Self::Split(six) => {
                let (piece, at) = six.split.locate(at);
                at.min_element() * six.piece_triangle(piece).thickness()
            }
        }
    }

    pub fn value(&self, at: DVec3) -> f64 {
        match self {
            Self::Whole(piece) => piece.form.value(at),
            Self::Split(six) => six.value(at),
        }
    }

    pub fn sample(&self, at: DVec3) -> Sample {
        match self {
            Self::Whole(piece) => piece.sample(at),
            Self::Split(six) => six.sample(at),
        }
    }

    /// The position and height of the lowest point, as [`Piece::lowest`] finds it.
    pub fn lowest(&self) -> (DVec2, f64) {
        let mut position = DVec2::ZERO;
        let mut least = f64::INFINITY;
        for (_, piece) in self.pieces() {
            let (at, z) = piece.lowest();
            if z < least {
                position = piece.triangle.point(at);
                least = z;
            }
        }
        (position, least)
    }
}
