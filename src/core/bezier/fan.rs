//! The six quadratics of a [`SixSplit`] as polynomials in the offset from Z, for quick evaluation along rows.
//!
//! ```text
//!        \  |  /          The spokes run from Z to each V and R. Going anticlockwise, dx/dy falls through the spokes
//!    -----\-|-/--- row    above Z, and again through those below. So comparing a point's dx/dy with theirs finds its
//!           Z             piece.
//! ```
//!
//! The terms can cancel, so a height is right to some thousands of roundings of the ordinates, and its sign is not
//! certain. A level patch is exactly level. A patch with a needle among its pieces has no fan.

use glam::DVec2;

use super::split::SixSplit;
use crate::core::base::geometry::{Bounds, next, previous};

/// One for each piece.
const SPOKES: usize = 6;
/// More spokes on one side of Z are too rare to be worth a comparison at every point.
const MOST_SPOKES_IN_HALF: usize = 4;
/// A piece with less than this share of the area of the triangle's box would lose over three digits.
const LEAST_AREA_SHARE: f64 = 1e-3;

pub(crate) struct Fan {
    centre: DVec2,
    centre_height: f64,
    /// Piece k lies between spokes k and k + 1.
    pieces: [Quadratic; SPOKES],
    /// Above Z, and below it.
    halves: [Half; 2],
}

/// The rise from Z over one piece, in the shares u and v that an offset has of the piece's two spokes.
#[derive(Clone, Copy, Default)]
struct Quadratic {
    /// (u, v) for a unit offset along x.
    per_x: DVec2,
    /// The same along y.
    per_y: DVec2,
    /// The coefficients of u and v.
    linear: DVec2,
    /// Those of u² and v².
    squares: DVec2,
    /// That of uv.
    mixed: f64,
}

/// The spokes on one side of the row through Z.
struct Half {
    /// The dx/dy of each, in any order, and then minus infinity.
    runs: [f64; MOST_SPOKES_IN_HALF],
    /// The piece before the first of them, going anticlockwise.
    first_piece: usize,
}

impl Fan {
    #[inline]
    pub fn new(six: &SixSplit) -> Option<Self> {
        let corners = six.triangle.0;
        let [to_second, to_third] = six.triangle.frame();
        let centre = corners[0] + (to_second * six.split.centre.y + to_third * six.split.centre.z);
        let mut spokes = [DVec2::ZERO; SPOKES];
        for edge in 0..3 {
            let (from, to) = (corners[next(edge)] - centre, corners[previous(edge)] - centre);
            spokes[2 * edge] = from;
            spokes[2 * edge + 1] = from + (to - from) * six.split.along[edge];
        }

        let least_area = LEAST_AREA_SHARE * Bounds::of(corners).size().element_product();
        let mut pieces = [Quadratic::default(); SPOKES];
        for (index, piece) in pieces.iter_mut().enumerate() {
            let (first, second) = (spokes[index], spokes[(index + 1) % SPOKES]);
            let area = first.perp_dot(second);
            if area.is_nan() || area <= least_area {
                return None;
            }
            *piece = Quadratic::new([first, second], area, six.ordinates[index]);
        }
        Some(Self { centre, centre_height: six.ordinates[0][5], pieces, halves: halves(&spokes)? })
    }

    /// The height along the row at `y`, as a function of x. It holds only inside the triangle.
    #[inline]
    pub fn along_row(&self, y: f64) -> impl Fn(f64) -> f64 {
        let dy = y - self.centre.y;
        let per_dy = dy.recip();
        let half = &self.halves[usize::from(dy.is_sign_negative())];
        move |x| {
            let dx = x - self.centre.x;
            self.centre_height + self.pieces[half.piece_at(dx * per_dy)].rise(dx, dy)
        }
    }
}

impl Quadratic {
    /// `area` is the cross product of the spokes, and `net` ends with the ordinate at Z.
    #[inline]
    fn new([first, second]: [DVec2; 2], area: f64, net: [f64; 6]) -> Self {
        let [at_first, between, at_second, on_first, on_second, at_centre] = net;
        let per_area = area.recip();
        let linear = 2.0 * (DVec2::new(on_first, on_second) - at_centre);
        Self {
            per_x: DVec2::new(second.y, -first.y) * per_area,
            per_y: DVec2::new(-second.x, first.x) * per_area,
            linear,
            squares: DVec2::new(at_first, at_second) - at_centre - linear,
            mixed: 2.0 * (between - at_centre) - linear.element_sum(),
        }
    }

    #[inline]
    fn rise(&self, dx: f64, dy: f64) -> f64 {
        let shares = self.per_x * dx + self.per_y * dy;
        shares.dot(self.linear + self.squares * shares) + self.mixed * shares.x * shares.y
    }
}

impl Half {
    /// `run` is a point's dx/dy. At Z it is NaN, and any piece serves.
    #[inline]
    fn piece_at(&self, run: f64) -> usize {
        let mut piece = self.first_piece;
        for spoke_run in self.runs {
            piece += usize::from(run < spoke_run);
        }
        if piece < SPOKES { piece } else { piece - SPOKES }
    }
}

/// Sorts the spokes by the sign of y. That of a zero counts too, which gives a level spoke the right infinite run.
#[inline]
fn halves(spokes: &[DVec2; SPOKES]) -> Option<[Half; 2]> {
    let sides = spokes.map(|spoke| usize::from(spoke.y.is_sign_negative()));
    // The last spoke of a half begins the first piece of the other.
    let mut first_pieces = [0; 2];
    for spoke in 0..SPOKES {
        first_pieces[1 - sides[spoke]] += spoke * (sides[spoke] ^ sides[(spoke + 1) % SPOKES]);
    }
    let mut halves = first_pieces.map(|first_piece| Half { runs: [f64::NEG_INFINITY; _], first_piece });
    let mut counts = [0; 2];
    for (spoke, side) in spokes.iter().zip(sides) {
        *halves[side].runs.get_mut(counts[side])? = spoke.x / spoke.y;
        counts[side] += 1;
    }
    Some(halves)
}
