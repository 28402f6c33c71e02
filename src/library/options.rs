//! How to read data, and which part of the plane their surface covers.

use glam::{DVec2, DVec3};

use crate::core::base::date_spelling::DateOrder;
use crate::core::base::error::{Result, ensure};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::data::sites::{Duplicates, Site};
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::{Domain, Mirror};
use crate::core::scheme::{FitOptions, Smoothing};
use crate::document::Scattered;
use crate::document::sketching::Stroke;
use crate::io::domain_request::{Creases, DomainRequest, Rings};
use crate::io::table::{Columns, Decimal, TableLayout};
use crate::io::y_scale::YScale;

/// How to read a file of data. Start from [`ReadOptions::default`], and chain the `with_` methods or set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The column of x, by name or by number from 1.
    pub x: Option<String>,
    /// The column of y.
    pub y: Option<String>,
    /// The column of z.
    pub z: Option<String>,
    /// The column of the standard errors of z, or `"none"`. By default it is one with a name such as `sigma`.
    pub error: Option<String>,
    /// Whether the decimal mark is a comma, where the file leaves it in doubt.
    pub decimal_comma: Option<bool>,
    /// What comes first in a date such as 01/02/03, where the file leaves it in doubt. Dates become days since 1970-01-01.
    pub dates: Option<DateOrder>,
    /// A z that stands for a missing value.
    pub nodata: Option<f64>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// Whether a table lists points or is a matrix. By default its looks decide.
    pub layout: Option<TableLayout>,
    /// Do not read columns such as `gx` and `gy` as the gradient of z.
    pub no_gradients: bool,
    /// What to do with sites that repeat with different heights.
    pub duplicates: Duplicates,
    /// Smooths the data as they are opened, so that sites may repeat.
    pub smooth: Option<Smoothing>,
}

impl ReadOptions {
    /// Sets [`Self::x`].
    #[must_use]
    pub fn with_x(self, column: impl Into<String>) -> Self {
        Self { x: Some(column.into()), ..self }
    }

    /// Sets [`Self::y`].
    #[must_use]
    pub fn with_y(self, column: impl Into<String>) -> Self {
        Self { y: Some(column.into()), ..self }
    }

    /// Sets [`Self::z`].
    #[must_use]
    pub fn with_z(self, column: impl Into<String>) -> Self {
        Self { z: Some(column.into()), ..self }
    }

    /// Sets [`Self::error`].
    #[must_use]
    pub fn with_error(self, column: impl Into<String>) -> Self {
        Self { error: Some(column.into()), ..self }
    }

    /// Sets [`Self::decimal_comma`].
    #[must_use]
    pub fn with_decimal_comma(self, decimal_comma: bool) -> Self {
        Self { decimal_comma: Some(decimal_comma), ..self }
    }

    /// Sets [`Self::dates`].
    #[must_use]
    pub fn with_dates(self, order: DateOrder) -> Self {
        Self { dates: Some(order), ..self }
    }

    /// Sets [`Self::nodata`].
    #[must_use]
    pub fn with_nodata(self, nodata: f64) -> Self {
        Self { nodata: Some(nodata), ..self }
    }

    /// Sets [`Self::sheet`].
    #[must_use]
    pub fn with_sheet(self, sheet: impl Into<String>) -> Self {
        Self { sheet: Some(sheet.into()), ..self }
    }

    /// Sets [`Self::layout`].
    #[must_use]
    pub fn with_layout(self, layout: TableLayout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// Sets [`Self::no_gradients`].
    #[must_use]
    pub fn with_no_gradients(self, no_gradients: bool) -> Self {
        Self { no_gradients, ..self }
    }

    /// Sets [`Self::duplicates`].
    #[must_use]
    pub fn with_duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates, ..self }
    }

    /// Sets [`Self::smooth`].
    #[must_use]
    pub fn with_smooth(self, smooth: Smoothing) -> Self {
        Self { smooth: Some(smooth), ..self }
    }

    pub(super) fn columns(&self) -> Columns {
        let Self { x, y, z, error, decimal_comma, dates, nodata, sheet, layout, no_gradients, .. } = self.clone();
        let decimal = decimal_comma.map(|comma| if comma { Decimal::Comma } else { Decimal::Point });
        Columns { x, y, z, error, decimal, dates, prefers_dates: false, nodata, sheet, layout, no_gradients }
    }
}

/// Which part of the plane a surface covers, and how its sites are joined. The default is the Delaunay triangulation
/// of their convex hull. Start from [`DomainOptions::default`], and chain the `with_` methods or set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DomainOptions {
    /// An outline and then any holes, each as its corners in order. Corners that are not sites become sites, with
    /// estimated heights.
    pub boundary: Vec<Vec<[f64; 2]>>,
    /// The height at each of those corners, ring after ring. The surface then has them, and is straight between them.
    pub boundary_heights: Vec<f64>,
    /// Lines of points [x, y, z] that the surface follows and may bend sharply across. They call for the fair spline,
    /// or for flat triangles.
    pub creases: Vec<Vec<[f64; 3]>>,
    /// More such lines, of points [x, y], which take their heights from the data.
    pub creases_in_plan: Vec<Vec<[f64; 2]>>,
    /// The width over which a crease is rounded. With `None` it is sharp.
    pub crease_width: Option<f64>,
    /// The x of a line that the surface is mirrored in. Of sites on both sides, those of the greater x are kept.
    pub mirror_x: Option<f64>,
    /// The same for y.
    pub mirror_y: Option<f64>,
    /// Triangles to keep as they are, by the indices of their sites. They rule out a boundary.
    pub triangles: Vec<[usize; 3]>,
    /// Border triangles with a longer border edge are trimmed.
    pub max_edge: Option<f64>,
    /// Border triangles with a smaller angle, in degrees, are trimmed.
    pub min_angle: Option<f64>,
    /// Measures distances as if x and y had about the same range.
    pub scale_axes: bool,
    /// How many times distances along y count, rounded to a power of two. `None` leaves it to the data, and 1 takes
    /// distances as given. It rules out `scale_axes`.
    pub y_scale: Option<f64>,
    /// What to do with sites that repeat with different heights.
    pub duplicates: Duplicates,
}

impl DomainOptions {
    /// Adds a ring to [`Self::boundary`]: first the outline, and then any holes.
    #[must_use]
    pub fn with_ring(mut self, corners: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.boundary.push(corners.into_iter().collect());
        self
    }

    /// Adds a line to [`Self::creases`].
    #[must_use]
    pub fn with_crease(mut self, points: impl IntoIterator<Item = [f64; 3]>) -> Self {
        self.creases.push(points.into_iter().collect());
        self
    }

    /// Adds a line to [`Self::creases_in_plan`].
    #[must_use]
    pub fn with_crease_in_plan(mut self, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.creases_in_plan.push(points.into_iter().collect());
        self
    }

    /// Sets [`Self::boundary_heights`].
    #[must_use]
    pub fn with_boundary_heights(self, heights: impl Into<Vec<f64>>) -> Self {
        Self { boundary_heights: heights.into(), ..self }
    }

    /// Sets [`Self::crease_width`].
    #[must_use]
    pub fn with_crease_width(self, crease_width: f64) -> Self {
        Self { crease_width: Some(crease_width), ..self }
    }

    /// Sets [`Self::mirror_x`].
    #[must_use]
    pub fn with_mirror_x(self, mirror_x: f64) -> Self {
        Self { mirror_x: Some(mirror_x), ..self }
    }

    /// Sets [`Self::mirror_y`].
    #[must_use]
    pub fn with_mirror_y(self, mirror_y: f64) -> Self {
        Self { mirror_y: Some(mirror_y), ..self }
    }

    /// Sets [`Self::triangles`].
    #[must_use]
    pub fn with_triangles(self, triangles: impl Into<Vec<[usize; 3]>>) -> Self {
        Self { triangles: triangles.into(), ..self }
    }

    /// Sets [`Self::max_edge`].
    #[must_use]
    pub fn with_max_edge(self, max_edge: f64) -> Self {
        Self { max_edge: Some(max_edge), ..self }
    }

    /// Sets [`Self::min_angle`].
    #[must_use]
    pub fn with_min_angle(self, min_angle: f64) -> Self {
        Self { min_angle: Some(min_angle), ..self }
    }

    /// Sets [`Self::scale_axes`].
    #[must_use]
    pub fn with_scale_axes(self, scale_axes: bool) -> Self {
        Self { scale_axes, ..self }
    }

    /// Sets [`Self::y_scale`].
    #[must_use]
    pub fn with_y_scale(self, y_scale: f64) -> Self {
        Self { y_scale: Some(y_scale), ..self }
    }

    /// Sets [`Self::duplicates`].
    #[must_use]
    pub fn with_duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates, ..self }
    }

    pub(super) fn scattered(&self, sites: &[Site], options: &FitOptions, notes: &mut Vec<Note>) -> Result<Scattered> {
        let rings = Rings { plan: self.rings()?, heights: self.corner_heights()?, notes: Vec::new() };
        let duplicates = self.duplicates.when_smoothing(options.smooth.is_some());
        let mut scattered = Scattered::of_rows(sites.to_vec(), self.domain(), &rings.plan, duplicates, notes)?;
        scattered.options = options.clone();
        ensure!(
            self.y_scale.is_none() || !self.scale_axes,
            BadOption,
            "set either `y_scale` or `scale_axes`, not both"
        );
        let request = DomainRequest {
            retriangulate: false,
            max_edge: self.max_edge,
            min_angle: self.min_angle,
            y_scale: self.y_scale.map(YScale::Factor),
            creases: self.creases()?,
            crease_width: self.crease_width,
            boundary: if rings.plan.is_empty() { None } else { Some(&rings) },
            mirror: Mirror { x: self.mirror_x, y: self.mirror_y },
            scale_axes: self.scale_axes,
        };
        request.apply(&mut scattered, notes)?;
        Ok(scattered)
    }

    /// The triangles, which name sites by their rows and so must be known when repeats are merged.
    fn domain(&self) -> Domain {
        let mut domain = Domain::default();
        if !self.triangles.is_empty() {
            let triangles: Vec<[SiteId; 3]> = self.triangles.iter().map(|corners| corners.map(SiteId::new)).collect();
            domain.triangles = Some(triangles.into());
        }
        domain
    }

    fn corner_heights(&self) -> Result<Option<Vec<f64>>> {
        if self.boundary.is_empty() || self.boundary_heights.is_empty() {
            return Ok(None);
        }
        let count: usize = self.boundary.iter().map(Vec::len).sum();
        ensure!(self.boundary_heights.len() == count, BadDomain, "the boundary needs {count} heights, or none");
        Ok(Some(self.boundary_heights.clone()))
    }

    fn creases(&self) -> Result<Option<Creases>> {
        let mut lines = Vec::new();
        for line in &self.creases {
            lines.push(Stroke::breakline(&Vec::from_iter(line.iter().map(|&point| point.into())), true));
        }
        for line in &self.creases_in_plan {
            lines.push(Stroke::breakline(&Vec::from_iter(line.iter().map(|&[x, y]| DVec3::new(x, y, 0.0))), false));
        }
        for (index, line) in lines.iter().enumerate() {
            ensure!(line.points.len() > 1, BadDomain, "crease {} has fewer than two distinct points", index + 1);
            let is_finite =
                line.points.iter().all(|(point, _)| point.abs().cmple(DVec3::splat(limits::MAGNITUDE)).all());
            ensure!(is_finite, BadDomain, "crease {} has a point that is not finite", index + 1);
        }
        Ok(if lines.is_empty() { None } else { Some(Creases { lines, notes: Vec::new() }) })
    }

    fn rings(&self) -> Result<Vec<Vec<DVec2>>> {
        let mut rings: Vec<Vec<DVec2>> = Vec::new();
        for (index, ring) in self.boundary.iter().enumerate() {
            ensure!(ring.len() >= 3, BadDomain, "ring {} of the boundary has fewer than three corners", index + 1);
            let is_finite = ring.as_flattened().iter().all(|coordinate| coordinate.abs() <= limits::MAGNITUDE);
            ensure!(is_finite, BadDomain, "ring {} of the boundary has a corner that is not finite", index + 1);
            rings.push(ring.iter().map(|&corner| corner.into()).collect());
        }
        Ok(rings)
    }
}

/// How to close a surface into a solid. Its walls are upright.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Solid {
    /// Down to a flat base, a tenth of the range of the heights under the lowest point.
    Block,
    /// Down to a flat base at this height, which must lie under the whole surface.
    DownTo(f64),
    /// A shell of this vertical thickness, under the surface.
    Shell(f64),
}
