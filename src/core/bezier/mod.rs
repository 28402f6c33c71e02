//! Bézier pieces: what every scheme yields, and what evaluation, verdicts, drawing and export are written against.

mod net;
mod patch;
mod split;

pub(crate) use net::{Coefficient, Net, abscissa, index, indices, lattice_cells, seen_from};
pub(crate) use patch::{Form, Patch, Piece, Sample};
pub(crate) use split::{SixSplit, Split};
