//! BezierView's text format, for triangles over the plane: `3 d`, then the control points as `x y z`.

use std::path::Path;

use super::atomic;
use crate::core::bezier::{Form, Net, abscissa, indices};
use crate::core::error::{Result, ensure};
use crate::core::number::Exact;
use crate::core::surface::Surface;

/// Writes one patch per piece, exactly.
pub(crate) fn save(surface: &Surface, path: &Path) -> Result<()> {
    let patches = || (0..surface.triangle_count()).map(|triangle| surface.patch(triangle));
    let polynomial = |form: &Form| -> Option<Net> { form.as_polynomial(1e-13 * surface.scale) };
    let is_polynomial = patches().all(|patch| patch.pieces().all(|(_, piece)| polynomial(&piece.form).is_some()));
    ensure!(
        is_polynomial,
        "a .bv file holds polynomial patches, and this surface is rational; export a mesh, or use --scheme powell-sabin"
    );
    let origin = surface.mesh().frame.origin;
    atomic::write(path, |out| {
        for patch in patches() {
            for (triangle, net) in
                patch.pieces().filter_map(|(_, piece)| Some((piece.triangle, polynomial(&piece.form)?)))
            {
                writeln!(out, "3 {}", net.degree)?;
                for at in indices(net.degree) {
                    let point = triangle.point(abscissa(at)) + origin;
                    writeln!(out, "{} {} {}", Exact(point.x), Exact(point.y), Exact(net.get(at)))?;
                }
            }
        }
        Ok(())
    })
}
