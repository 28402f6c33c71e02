//! Long calls that can be watched and cancelled from another thread.

use std::fmt;
use std::path::Path;

use super::document::Document;
use super::options::{DomainOptions, ReadOptions};
use super::surface::TriangleMesh;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::data::sites::Site;
use crate::core::scheme::FitOptions;
use crate::core::scheme::powell_sabin::Step;
use crate::core::surface::Surface;
use crate::core::surface::grid::{Grid, Nodes};
use crate::core::surface::measure::{Base, Measures};
use crate::core::verdict::{Property, Question, Report};
use crate::io::export::ExportOptions;

/// Runs the library's long calls so that another thread can watch them, or cancel them.
///
/// Clones share one state: call on one, and watch or cancel through another. A cancelled call fails with
/// [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled), and so does every later call of the same job.
///
/// ```
/// use drape::{ErrorKind, Job, Property, ReadOptions};
///
/// let job = Job::new();
/// let storm = job.open("example:storm", &ReadOptions::default())?;
///
/// let watcher = job.clone();
/// std::thread::spawn(move || {
///     println!("{}: {:.0}%", watcher.stage(), 100.0 * watcher.share_done());
///     watcher.cancel();
/// }).join().unwrap();
///
/// let refusal = job.check(storm.surface()?, Property::Convex).unwrap_err();
/// assert_eq!(refusal.kind(), ErrorKind::Cancelled);
/// # Ok::<(), drape::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Job(Progress);

impl Job {
    /// A job that has done nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the call under way to stop. It does so at the end of its current stage, or sooner.
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// Whether [`Self::cancel`] was called, on this job or on a clone.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }

    /// What the job is doing, in a word or two for the user, such as "Triangulating". Empty before it starts.
    pub fn stage(&self) -> &'static str {
        self.0.current().0
    }

    /// A rough share, from 0 to 1, of the way from a file to its result.
    pub fn share_done(&self) -> f64 {
        self.0.current().1.into()
    }

    /// Does [`Document::fit`].
    pub fn fit(&self, sites: &[Site], domain: &DomainOptions, options: &FitOptions) -> Result<Document> {
        Document::fit_in(sites, domain, options, self.uncancelled()?)
    }

    /// Does [`Document::open_with`].
    pub fn open(&self, path: impl AsRef<Path>, options: &ReadOptions) -> Result<Document> {
        Document::open_in(path.as_ref(), options, self.uncancelled()?)
    }

    /// Does [`Document::with_options`].
    pub fn refit(&self, document: &Document, options: &FitOptions) -> Result<Document> {
        document.with_options_in(options, self.uncancelled()?)
    }

    /// Does [`Document::triadic`].
    pub fn triadic(&self, document: &Document, steps: usize) -> Result<Document> {
        document.subdivided_in(Step::Triadic, steps, self.uncancelled()?)
    }

    /// Does [`Document::export`]. If it is cancelled, any old file stays whole.
    pub fn export(&self, document: &Document, path: impl AsRef<Path>, tolerance: Option<f64>) -> Result<Vec<String>> {
        let options = ExportOptions { tolerance, ..ExportOptions::default() };
        document.write_in(&options, path.as_ref(), self.uncancelled()?)
    }

    /// Does [`Surface::check`].
    pub fn check(&self, surface: &Surface, property: Property) -> Result<Report> {
        surface.check_with(&Question::new(property), self.uncancelled()?)
    }

    /// Does [`Surface::measure`].
    pub fn measure(&self, surface: &Surface, level: f64) -> Result<Measures> {
        surface.measure_from(Base::Level(level), self.uncancelled()?)
    }

    /// Does [`Surface::measure_against`].
    pub fn measure_against(&self, surface: &Surface, base: &Surface) -> Result<Measures> {
        surface.measure_from(Base::Surface(base), self.uncancelled()?)
    }

    /// Does [`Surface::grid`].
    pub fn grid(&self, surface: &Surface, nx: usize, ny: usize) -> Result<Grid> {
        surface.grid_on(Nodes::spanning(surface.bounds(), [nx, ny])?, self.uncancelled()?)
    }

    /// Does [`Surface::triangle_mesh`].
    pub fn triangle_mesh(&self, surface: &Surface, tolerance: f64) -> Result<TriangleMesh> {
        TriangleMesh::of(surface, tolerance, self.uncancelled()?)
    }

    fn uncancelled(&self) -> Result<&Progress> {
        self.0.check()?;
        Ok(&self.0)
    }
}

impl fmt::Debug for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Job").field("stage", &self.stage()).field("is_cancelled", &self.is_cancelled()).finish()
    }
}
