//! What can be read off a surface, a grid and a site, in plain arrays and in the user's coordinates.

use std::path::Path;

use rayon::prelude::*;

use crate::core::base::error::Result;
use crate::core::base::geometry::Triangle;
use crate::core::base::progress::Progress;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::data::sites::Site;
use crate::core::surface::Surface;
use crate::core::surface::beyond::{Extended, Outside};
use crate::core::surface::grid::{Grid, Nodes};
use crate::core::surface::measure::{Base, Measures};
use crate::io::disk;
use crate::io::grid::GridFormat;

/// Flat triangles within a tolerance of a surface, with no cracks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TriangleMesh {
    /// Each as [x, y, z], on the surface.
    pub points: Vec<[f64; 3]>,
    /// The surface's own at each point, of unit length and pointing up. On a crease it is that of one side.
    pub normals: Vec<[f64; 3]>,
    /// Indices of points, anticlockwise from above.
    pub triangles: Vec<[u32; 3]>,
    /// The normals at the three corners of each triangle. Shade with these to keep creases sharp.
    pub corner_normals: Vec<[[f64; 3]; 3]>,
}

impl TriangleMesh {
    pub(super) fn of(surface: &Surface, tolerance: f64, progress: &Progress) -> Result<Self> {
        let flat = surface.flat_mesh(tolerance, progress)?;
        Ok(Self {
            points: flat.points.iter().map(|point| point.to_array()).collect(),
            normals: flat.normals.iter().map(|normal| normal.to_array()).collect(),
            corner_normals: flat.corner_normals().into_iter().map(|normals| normals.map(Into::into)).collect(),
            triangles: flat.triangles,
        })
    }
}

impl Surface {
    /// The height at each point [x, y], or `None` outside the domain. It uses every core.
    ///
    /// ```
    /// use drape::{FitOptions, Site, Surface};
    ///
    /// let sites = [Site::new(0.0, 0.0, 1.0), Site::new(2.0, 0.0, 3.0), Site::new(0.0, 2.0, 1.0)];
    /// let plane = Surface::fit(&sites, &FitOptions::default())?;
    /// assert_eq!(plane.values(&[[2.0, 0.0], [5.0, 5.0]]), [Some(3.0), None]);
    /// # Ok::<(), drape::Error>(())
    /// ```
    pub fn values(&self, points: &[[f64; 2]]) -> Vec<Option<f64>> {
        points.par_iter().map(|&[x, y]| self.value(x, y)).collect()
    }

    /// The slopes at each point [x, y], or `None` outside the domain. It uses every core.
    pub fn gradients(&self, points: &[[f64; 2]]) -> Vec<Option<[f64; 2]>> {
        points.par_iter().map(|&[x, y]| self.gradient(x, y)).collect()
    }

    /// The heights on nodes exactly `cell` apart, from the lower left corner of the domain's bounding box.
    ///
    /// ```
    /// use drape::{FitOptions, Site, Surface};
    ///
    /// let sites = [Site::new(0.0, 0.0, 1.0), Site::new(2.0, 0.0, 3.0), Site::new(0.0, 2.0, 1.0)];
    /// let plane = Surface::fit(&sites, &FitOptions::default())?;
    /// let grid = plane.grid_with_cell(0.5)?;
    /// assert_eq!((grid.x(4), grid.y(0), grid.value(4, 0)), (2.0, 0.0, Some(3.0)));
    /// # Ok::<(), drape::Error>(())
    /// ```
    pub fn grid_with_cell(&self, cell: f64) -> Result<Grid> {
        self.grid_on(Nodes::spaced(self.bounds(), cell)?, &Progress::default())
    }

    /// The heights on `[nx, ny]` nodes that span `[x0, x1, y0, y1]`, ends included.
    pub fn grid_over(&self, extent: [f64; 4], counts: [usize; 2], outside: Outside) -> Result<Grid> {
        Extended::new(self, outside).grid_on(Nodes::spanning(Nodes::extent(&extent)?, counts)?, &Progress::default())
    }

    /// Like [`Self::values`], but with what `outside` gives beyond the domain. No verdict speaks of those heights.
    pub fn values_beyond(&self, points: &[[f64; 2]], outside: Outside) -> Vec<Option<f64>> {
        let extended = Extended::new(self, outside);
        points.par_iter().map(|&point| Some(extended.tangent(point.into())?.z)).collect()
    }

    /// The areas and extremes, and the volumes above and below a level.
    pub fn measure(&self, level: f64) -> Result<Measures> {
        self.measure_from(Base::Level(level), &Progress::default())
    }

    /// The same against another surface, over the domain that the two share. It is refused if they share none.
    pub fn measure_against(&self, base: &Self) -> Result<Measures> {
        self.measure_from(Base::Surface(base), &Progress::default())
    }

    /// The corners [x, y] of each triangle, anticlockwise, in the order that a [`Report`](crate::Report) indexes.
    pub fn triangles(&self) -> impl ExactSizeIterator<Item = [[f64; 2]; 3]> {
        let mesh = self.mesh();
        mesh.triangle_ids()
            .map(|triangle| mesh.triangle(triangle).0.map(|corner| mesh.frame.to_user(corner).to_array()))
    }

    /// The exact Bézier pieces, triangle by triangle: six to each for a Powell-Sabin spline, and otherwise one.
    /// A rational surface has none, and is refused.
    pub fn pieces(&self) -> Result<Vec<BezierSimplex>> {
        let frame = self.mesh().frame;
        let mut pieces = Vec::new();
        for (Triangle(corners), net) in self.polynomial_pieces()? {
            pieces.push(BezierSimplex::from_triangle(Triangle(corners.map(|corner| frame.to_user(corner))), &net));
        }
        Ok(pieces)
    }

    /// Flat triangles that lie nowhere further than `tolerance` above or below the surface.
    ///
    /// On polynomial pieces that is a bound. On rational cubics and weighted nets it is checked at sample points only.
    /// A mesh has no cracks, so it cannot follow a step between patches.
    ///
    /// ```
    /// let storm = drape::Document::open("example:storm")?;
    /// let coarse = storm.surface()?.triangle_mesh(1.0)?;
    /// let fine = storm.surface()?.triangle_mesh(0.1)?;
    /// assert!(fine.triangles.len() > coarse.triangles.len());
    /// # Ok::<(), drape::Error>(())
    /// ```
    pub fn triangle_mesh(&self, tolerance: f64) -> Result<TriangleMesh> {
        TriangleMesh::of(self, tolerance, &Progress::default())
    }
}

impl Grid {
    /// Writes a `.csv`, `.npy` or `.asc` file, as the path's ending says.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let format = GridFormat::of(path.as_ref())?;
        disk::write(path.as_ref(), |out| format.write(self, out))
    }
}

impl Site {
    /// The site's x.
    pub fn x(&self) -> f64 {
        self.x
    }

    /// The site's y.
    pub fn y(&self) -> f64 {
        self.y
    }

    /// The height at the site.
    pub fn z(&self) -> f64 {
        self.z
    }

    /// The slopes [dz/dx, dz/dy], if they were given or set by hand.
    pub fn gradient(&self) -> Option<[f64; 2]> {
        self.gradient.map(Into::into)
    }
}
