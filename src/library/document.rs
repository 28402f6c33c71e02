//! A document together with its surface.

use std::fmt;
use std::path::Path;

use super::options::{DomainOptions, ReadOptions, Solid};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::note::{Note, in_plain_words};
use crate::core::base::progress::Progress;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::data::sites::Site;
use crate::core::scheme::FitOptions;
use crate::core::scheme::fair::Misfit;
use crate::core::scheme::powell_sabin::{Omega, Step};
use crate::core::surface::Surface;
use crate::document::box_spline::BoxSpline;
use crate::document::units::Units;
use crate::document::view::View;
use crate::document::{self, Content};
use crate::io::disk::{self, Disk};
use crate::io::export::ExportOptions;
use crate::io::formats::Format;
use crate::io::{self, Source};
use crate::model::Model;
use crate::model::box_study::box_study;
use crate::model::convergence::{Rows, convergence};

/// Data or nets, the choices made for them, and the surface that they give: what a `.drape` file holds.
///
/// A document never changes. Each edit returns a new one, and cloning is cheap.
///
/// ```
/// use drape::{Document, DomainOptions, FitOptions, Site};
///
/// let sites: Vec<Site> = (0..25).map(|k| Site::new(f64::from(k % 5), f64::from(k / 5), f64::from(k % 3))).collect();
/// let domain = DomainOptions::default().with_ring([[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]]);
/// let document = Document::fit(&sites, &domain, &FitOptions::default())?;
/// assert_eq!(document.surface()?.value(3.0, 3.0), None);
/// assert_eq!(document.triadic(1)?.surface()?.triangle_count(), 9 * document.surface()?.triangle_count());
/// # Ok::<(), drape::Error>(())
/// ```
#[derive(Clone)]
pub struct Document {
    model: Model,
    view: View,
    /// About how the file was read.
    reading_notes: Vec<Note>,
}

/// How near one level of subdivision lies to its spline. Distances are vertical.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Closeness {
    /// The level: a whole number, or a half for the √3 step within a triadic step.
    pub level: f64,
    /// The number of triangles at this level.
    pub triangles: usize,
    /// The largest distance of a control point over the domain.
    pub control_distance: f64,
    /// The largest distance of the flat triangles through the vertices.
    pub linear_distance: f64,
    /// Their root mean square distance.
    pub linear_rms: f64,
}

impl Document {
    /// Fits a surface to sites over a domain.
    pub fn fit(sites: &[Site], domain: &DomainOptions, options: &FitOptions) -> Result<Self> {
        Self::fit_in(sites, domain, options, &Progress::default())
    }

    pub(super) fn fit_in(
        sites: &[Site],
        domain: &DomainOptions,
        options: &FitOptions,
        progress: &Progress,
    ) -> Result<Self> {
        let mut notes = Vec::new();
        let scattered = domain.scattered(sites, options, &mut notes)?;
        Self::build(Content::Scattered(scattered).into(), notes, progress)
    }

    /// The box spline on the three-direction mesh with this control net, as exact Bézier pieces. The rows go with y
    /// increasing, and the net's longer side spans −1 to 1. The multiplicities, from 1 to 6, are those of x, y and the
    /// diagonal.
    pub fn box_spline(rows: &[Vec<f64>], multiplicities: [usize; 3]) -> Result<Self> {
        let content = Content::BoxSpline(BoxSpline::new(rows.to_vec(), multiplicities));
        Self::build(content.into(), Vec::new(), &Progress::default())
    }

    /// Opens a document, a file of data in any format that Drape reads, or `example:NAME`.
    ///
    /// ```
    /// let storm = drape::Document::open("example:storm")?;
    /// assert!(storm.sites().iter().all(|site| site.z() >= 0.0));
    /// # Ok::<(), drape::Error>(())
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &ReadOptions::default())
    }

    /// Opens a file of data as the options say.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("wells.csv");
    /// std::fs::write(&path, "x,y,depth,salt\n0,0,10,1\n4,0,12,5\n0,4,11,9\n").unwrap();
    /// let wells = drape::Document::open_with(&path, &drape::ReadOptions::default().with_z("salt"))?;
    /// assert_eq!(wells.surface()?.value(4.0, 0.0), Some(5.0));
    /// # Ok::<(), drape::Error>(())
    /// ```
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        Self::open_in(path.as_ref(), options, &Progress::default())
    }

    pub(super) fn open_in(path: &Path, options: &ReadOptions, progress: &Progress) -> Result<Self> {
        let mut source = Source { columns: options.columns(), duplicates: options.duplicates, ..Source::new(path) };
        source.overrides.smooth = options.smooth;
        let opened = source.open(&Disk, progress)?;
        Self::build(opened.document, opened.notes, progress).map_err(|error| error.in_file(path))
    }

    fn build(document: document::DocumentData, reading_notes: Vec<Note>, progress: &Progress) -> Result<Self> {
        let model = Model::build(&document.content, None, progress)?;
        Ok(Self { model, view: document.view, reading_notes })
    }

    fn with_content(&self, content: &Content) -> Result<Self> {
        self.with_content_in(content, &Progress::default())
    }

    fn with_content_in(&self, content: &Content, progress: &Progress) -> Result<Self> {
        Ok(Self { model: Model::build(content, Some(&self.model), progress)?, ..self.clone() })
    }

    /// Saves a `.drape` file. A failure leaves any old file whole.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("storm.drape");
    /// let storm = drape::Document::open("example:storm")?;
    /// storm.save(&path)?;
    /// assert_eq!(drape::Document::open(&path)?.sites(), storm.sites());
    /// # Ok::<(), drape::Error>(())
    /// ```
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let is_document = Format::of(path) == Some(Format::Document);
        ensure!(is_document, BadOption, "{}: a document's name must end in .drape", path.display());
        let document = document::DocumentData { content: self.model.content().clone(), view: self.view.clone() };
        disk::write_durably(path, |out| io::document::write(&document, out))
    }

    /// Writes a mesh, exact patches or a drawing, as the path's ending says. A mesh lies within `tolerance` of the
    /// surface, by default a thousandth of the range of its heights. Returns what the user should know about the file.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("storm.obj");
    /// for note in drape::Document::open("example:storm")?.export(&path, None)? {
    ///     eprintln!("{note}");
    /// }
    /// assert!(path.exists());
    /// # Ok::<(), drape::Error>(())
    /// ```
    pub fn export(&self, path: impl AsRef<Path>, tolerance: Option<f64>) -> Result<Vec<String>> {
        self.write(&ExportOptions { tolerance, ..ExportOptions::default() }, path.as_ref())
    }

    /// The same for a closed solid, as a mesh or in a STEP file.
    pub fn export_solid(&self, path: impl AsRef<Path>, solid: Solid, tolerance: Option<f64>) -> Result<Vec<String>> {
        let mut options = ExportOptions { tolerance, solid: true, ..ExportOptions::default() };
        match solid {
            Solid::Block => {}
            Solid::DownTo(base) => options.base = Some(base),
            Solid::Shell(thickness) => options.thickness = Some(thickness),
        }
        self.write(&options, path.as_ref())
    }

    /// Writes the contour lines at the multiples of `step`, as `.geojson` or `.dxf`. Along each, the surface is within
    /// `tolerance` of its level: by default a thousandth of the range of heights, or a tenth of the step if that is less.
    pub fn export_contours(&self, path: impl AsRef<Path>, step: f64, tolerance: Option<f64>) -> Result<Vec<String>> {
        self.write(&ExportOptions { tolerance, contours: Some(step), ..ExportOptions::default() }, path.as_ref())
    }

    fn write(&self, options: &ExportOptions, path: &Path) -> Result<Vec<String>> {
        self.write_in(options, path, &Progress::default())
    }

    pub(super) fn write_in(&self, options: &ExportOptions, path: &Path, progress: &Progress) -> Result<Vec<String>> {
        let title = path.file_stem().unwrap_or_default().to_string_lossy();
        let file = options.prepare(&self.model, &self.view, &title, path, progress)?;
        Ok(in_plain_words(&disk::write(path, |out| file.write(out))?))
    }

    /// The unit of x, y and z, if the document has one. STEP and glTF files are written with it.
    pub fn units(&self) -> Option<Units> {
        self.model.units()
    }

    /// The same numbers, taken to be in these units.
    pub fn with_units(&self, units: Units) -> Result<Self> {
        let mut content = self.model.content().clone();
        let Some(scattered) = content.scattered_mut() else {
            return Err(Error::new(ErrorKind::Unsupported, "units apply to data, and this holds a net"));
        };
        scattered.units = Some(units);
        self.with_content(&content)
    }

    /// The surface, unless the document holds a simplex of another dimension than two.
    pub fn surface(&self) -> Result<&Surface> {
        self.model.height_field()
    }

    /// The data after merging repeats, followed by any corners that a boundary added. Empty for nets.
    pub fn sites(&self) -> &[Site] {
        self.model.sites()
    }

    /// The nets of a document that holds nets, before any refinement. Empty for data.
    pub fn simplices(&self) -> &[BezierSimplex] {
        self.model.content().nets().map_or(&[], |nets| &nets.simplices)
    }

    /// What was doubted, chosen or changed on the user's behalf. A program should show these.
    pub fn notes(&self) -> Vec<String> {
        in_plain_words(&[self.reading_notes.clone(), self.model.notes()].concat())
    }

    /// How far a smoothed surface lies from its data. `None` if it passes through them.
    pub fn misfit(&self) -> Option<Misfit> {
        self.model.misfit()
    }

    /// How far each of [`Self::sites`] lies above the surface, or `None` outside the domain.
    pub fn residuals(&self) -> Vec<Option<f64>> {
        self.sites().iter().map(|site| self.model.residual(site)).collect()
    }

    /// The options of the fit, if the document holds data.
    pub fn options(&self) -> Option<&FitOptions> {
        self.model.content().scattered().map(|scattered| &scattered.options)
    }

    /// The same data under other options. The triangles and the gradients are reused.
    ///
    /// ```
    /// use drape::{Document, FitOptions, Keep, Property, Verdict};
    ///
    /// let mended = Document::open("example:storm")?.with_options(&FitOptions::default().with_keep(Keep::Positive))?;
    /// assert_eq!(mended.surface()?.check(Property::Positive).verdict(), Verdict::Proven);
    /// # Ok::<(), drape::Error>(())
    /// ```
    pub fn with_options(&self, options: &FitOptions) -> Result<Self> {
        self.with_options_in(options, &Progress::default())
    }

    pub(super) fn with_options_in(&self, options: &FitOptions, progress: &Progress) -> Result<Self> {
        let mut content = self.model.content().clone();
        let Some(scattered) = content.scattered_mut() else {
            return Err(Error::new(ErrorKind::Unsupported, "fit options apply to data, and this holds a net"));
        };
        scattered.options = options.clone();
        self.with_content_in(&content, progress)
    }

    /// The same data with their slopes estimated again, as for new data. A saved document otherwise keeps the surface
    /// that it had. Gradients that were given, and a scale of y that was set, stay.
    pub fn recalibrated(&self) -> Result<Self> {
        let mut content = self.model.content().clone();
        let Some(scattered) = content.scattered_mut() else {
            return Err(Error::new(ErrorKind::Unsupported, "slopes are estimated from data, and this holds a net"));
        };
        scattered.calibration = None;
        self.with_content(&content)
    }

    /// The same Powell-Sabin spline with each triangle cut into nine, `steps` times.
    pub fn triadic(&self, steps: usize) -> Result<Self> {
        self.subdivided_in(Step::Triadic, steps, &Progress::default())
    }

    pub(super) fn subdivided_in(&self, step: Step, count: usize, progress: &Progress) -> Result<Self> {
        self.with_content_in(&self.model.subdivided(step, count)?, progress)
    }

    /// The same Powell-Sabin spline with each triangle cut into four, `steps` times. It needs a regular mesh.
    pub fn dyadic(&self, steps: usize) -> Result<Self> {
        self.subdivided_in(Step::Dyadic, steps, &Progress::default())
    }

    /// The same Powell-Sabin spline with this ω, from 0.01 to 0.9, for all its triadic steps. Where the hexagon
    /// condition fails or nearly does, a step raises it. It is refused if it would move edits at finer levels.
    pub fn with_omega(&self, omega: f64) -> Result<Self> {
        self.with_content(&self.model.with_omega(Omega(omega))?)
    }

    /// At how many corners of the finest triangles the hexagon condition fails under the document's ω.
    pub fn hexagon_failures(&self) -> Result<usize> {
        Ok(self.model.require_spline()?.hexagon_count(self.model.omega()).failing_corners)
    }

    /// The largest distance of a box spline's refined net from the spline, for each factor from 1 as far as is quick.
    pub fn refined_net_distances(&self) -> Result<Vec<f64>> {
        let Some(spline) = self.model.content().box_spline() else {
            return Err(Error::new(ErrorKind::Unsupported, "this document holds no box spline"));
        };
        Ok(box_study(spline, &Progress::default())?.iter().map(|stage| stage.distance).collect())
    }

    /// A row for each level of a Powell-Sabin spline from 0 to `last_level`. Levels past the document's are triadic.
    ///
    /// ```
    /// use drape::{Document, DomainOptions, FitOptions, Site};
    ///
    /// let sites = [(0.0, 0.0, 0.0), (1.0, 0.0, 1.0), (0.0, 1.0, 1.0), (1.0, 1.0, 0.0)].map(|(x, y, z)| Site::new(x, y, z));
    /// let levels = Document::fit(&sites, &DomainOptions::default(), &FitOptions::default())?.convergence(2)?;
    /// assert!(levels[2].linear_rms < levels[1].linear_rms);
    /// # Ok::<(), drape::Error>(())
    /// ```
    pub fn convergence(&self, last_level: usize) -> Result<Vec<Closeness>> {
        self.closeness(last_level, Rows::Whole)
    }

    /// The same rows, and between them one for the √3 step within each triadic step.
    pub fn convergence_with_half_steps(&self, last_level: usize) -> Result<Vec<Closeness>> {
        self.closeness(last_level, Rows::WithHalves)
    }

    fn closeness(&self, last_level: usize, wanted: Rows) -> Result<Vec<Closeness>> {
        self.model.require_spline()?;
        let mut rows = Vec::new();
        for level in convergence(&self.model, Some(last_level), wanted, &Progress::default())? {
            rows.push(Closeness {
                level: level.number,
                triangles: level.closeness.triangles,
                control_distance: level.closeness.control_distance,
                linear_distance: level.closeness.linear_distance,
                linear_rms: level.closeness.linear_rms,
            });
        }
        Ok(rows)
    }

    /// The control triangles of a Powell-Sabin spline, each as three points [x, y, z]. One touches the surface at each
    /// vertex of its triangles.
    pub fn control_triangles(&self) -> Result<Vec<[[f64; 3]; 3]>> {
        self.control_triangles_at(self.model.level() as f64)
    }

    /// The same at any of the document's levels of subdivision. One √3 step beyond level n is level n + 0.5.
    pub fn control_triangles_at(&self, level: f64) -> Result<Vec<[[f64; 3]; 3]>> {
        let triangles = self.model.control_triangles_at(level)?;
        Ok(triangles.iter().map(|triangle| triangle.corners.map(|corner| corner.to_array())).collect())
    }

    /// Writes control triangles as `.obj` or `.csv`: those of `level`, or else of the level that the document shows.
    /// Returns what the user should know about the file.
    pub fn export_control_triangles(&self, path: impl AsRef<Path>, level: Option<f64>) -> Result<Vec<String>> {
        let level = level.unwrap_or_else(|| self.model.level_shown_by(&self.view));
        let file = io::control_triangles::prepare(&self.model, level, path.as_ref())?;
        Ok(in_plain_words(&disk::write(path.as_ref(), |out| file.write(out))?))
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document")
            .field("sites", &self.sites().len())
            .field("options", &self.options())
            .field("surface", self.model.surface())
            .finish_non_exhaustive()
    }
}
