//! What the benchmarks drive. It exists only with the `bench` feature and is no part of the API.

use crate::core::base::progress::Progress;
use crate::core::mesh::domain::{Mirror, Role};
use crate::core::mesh::{SiteId, VertexId};
use crate::core::scheme::powell_sabin::Step;
use crate::document::design::Blank;
use crate::document::sketching::Stroke;
use crate::document::units::Units;
use crate::document::view::{Layer, View};
use crate::document::{Content, DocumentData, Scattered};
use crate::model::edit::{Item, Motion, in_full};
use crate::scene::picture::{Look, Picture};
use crate::scene::theme::Theme;
use crate::{FitOptions, Property, Site, Verdict};

/// What is dragged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Drag {
    /// A site, up or down.
    Height,
    /// A site, along x.
    Plan,
    /// A corner of a site's control triangle, up or down.
    ControlPoint,
}

/// The window's worker without the window.
#[allow(missing_debug_implementations)]
pub struct Workbench {
    picture: Picture,
    /// Stands in for the picture during a drag that needs one.
    preview: Option<Picture>,
}

impl Workbench {
    /// Does what opening a file does, once it is read.
    pub fn open(sites: Vec<Site>, options: FitOptions, watch: Property) -> Self {
        let content = Content::Scattered(Scattered { options, ..Scattered::new(sites) });
        let look = Look::new(&View { watch: Some(watch), ..View::default() }, Theme::default());
        Self::showing(&content, look)
    }

    /// A design on a square from −1 to 1, with these free points and smooth creases. Nothing is watched.
    /// A drag with a shape kept previews this same surface.
    pub fn design(points: Vec<Site>, creases: &[Vec<[f64; 3]>]) -> Self {
        let mut design = Blank::Rectangle.design(glam::DVec2::splat(2.0), Units::Metres, Mirror::default());
        design.add_sites(points);
        for crease in creases {
            let points: Vec<glam::DVec3> = crease.iter().map(|&point| point.into()).collect();
            design.add_curves(vec![Stroke::new(Role::Crease, &points, true)]);
        }
        let document = DocumentData::of_design(design);
        let look = Look::new(&document.view, Theme::default());
        Self::showing(&document.content, look)
    }

    fn showing(content: &Content, look: Look) -> Self {
        let picture = Picture::of(content, look, None, &Progress::default()).expect("benchmark data are valid");
        Self { picture, preview: None }
    }

    /// With one triadic step, and the hexagons that the slider of ω brings up.
    #[must_use]
    pub fn subdivided(self) -> Self {
        let mut look = self.picture.look.clone();
        look.layers.insert(Layer::Hexagons);
        Self::showing(&self.edited(|data| data.subdivision.steps.push(Step::Triadic)), look)
    }

    /// One step of a slider that is held, from new options to what the window shows of them.
    pub fn slide(&mut self, change: impl Fn(&mut FitOptions)) {
        self.show(&self.edited(|data| change(&mut data.options)));
    }

    /// The same change with no preview, as when the slider is let go.
    pub fn release(&mut self, change: impl Fn(&mut FitOptions)) {
        self.show_in_full(&self.edited(|data| change(&mut data.options)), self.look());
    }

    /// One step of the slider of ω.
    pub fn slide_omega(&mut self, omega: f64) {
        self.show(&self.edited(|data| data.subdivision.omega.0 = omega));
    }

    /// One step of the slider of levels.
    pub fn slide_level(&mut self, level: usize) {
        self.show_in_full(&self.picture.model.content().clone(), Look { level: Some(level), ..self.look() });
    }

    /// One step of the slider that trims long edges.
    pub fn slide_trimming(&mut self, length: f64) {
        self.show(&self.edited(|data| data.domain.max_edge = Some(length)));
    }

    /// One step of the slider that rounds creases.
    pub fn slide_crease_width(&mut self, width: f64) {
        self.show(&self.edited(|data| data.set_crease_width(Some(width))));
    }

    /// One step of a drag at a site, from the edit to new verdicts and vertices.
    pub fn drag(&mut self, drag: Drag, site: usize, amount: f64) {
        let site = SiteId::new(site);
        let vertex = self.picture.model.fit().map_or(VertexId::default(), |fit| fit.dataset.vertex(site));
        let (item, motion) = match drag {
            Drag::Height => (Item::Site(site), Motion::Lift(amount)),
            Drag::Plan => (Item::Site(site), Motion::Slide(glam::DVec2::X * amount)),
            Drag::ControlPoint => (Item::Control { vertex, corner: 0 }, Motion::Lift(amount)),
        };
        let content = self.picture.model.moved(&in_full([item]), motion);
        self.show(&content);
    }

    /// The verdict on the watched property.
    pub fn verdict(&self) -> Verdict {
        self.picture.report.as_ref().expect("a property is watched").verdict()
    }

    fn edited(&self, edit: impl FnOnce(&mut Scattered)) -> Content {
        let mut content = self.picture.model.content().clone();
        if let Some(scattered) = content.scattered_mut() {
            edit(scattered);
        }
        content
    }

    fn look(&self) -> Look {
        Look { stage: Some(self.picture.stage), ..self.picture.look.clone() }
    }

    /// As the window does during a drag.
    fn show(&mut self, content: &Content) {
        let Some(stand_in) = self.picture.model.content_to_preview(content) else {
            return self.show_in_full(content, self.look());
        };
        let earlier = self.preview.as_ref().unwrap_or(&self.picture);
        let preview =
            Picture::of(&stand_in, Look { question: None, ..self.look() }, Some(earlier), &Progress::default());
        self.preview = Some(preview.expect("benchmark edits are valid"));
    }

    fn show_in_full(&mut self, content: &Content, look: Look) {
        let picture = Picture::of(content, look, Some(&self.picture), &Progress::default());
        self.picture = picture.expect("benchmark edits are valid");
    }
}
