//! What the benchmarks drive. It exists only with the `bench` feature and is no part of the API.

use crate::core::base::progress::Progress;
use crate::core::mesh::domain::{Mirror, Role};
use crate::core::mesh::{SiteId, VertexId};
use crate::document::design::Blank;
use crate::document::sketching::Stroke;
use crate::document::units::Units;
use crate::document::view::View;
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
pub struct Workbench(Picture);

impl Workbench {
    /// Does what opening a file does, once it is read.
    pub fn open(sites: Vec<Site>, options: FitOptions, watch: Property) -> Self {
        let content = Content::Scattered(Scattered { options, ..Scattered::new(sites) });
        let look = Look::new(&View { watch: Some(watch), ..View::default() }, Theme::default());
        Self(Picture::of(&content, look, None, &Progress::default()).expect("benchmark data are valid"))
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
        Self(Picture::of(&document.content, look, None, &Progress::default()).expect("benchmark data are valid"))
    }

    /// From new options to new verdicts and vertices.
    pub fn slide(&mut self, change: impl Fn(&mut FitOptions)) {
        let mut content = self.0.model.content().clone();
        if let Some(scattered) = content.scattered_mut() {
            change(&mut scattered.options);
        }
        self.show(&content);
    }

    /// One step of a drag at a site, from the edit to new verdicts and vertices.
    pub fn drag(&mut self, drag: Drag, site: usize, amount: f64) {
        let site = SiteId::new(site);
        let vertex = self.0.model.fit().map_or(VertexId::default(), |fit| fit.dataset.vertex(site));
        let (item, motion) = match drag {
            Drag::Height => (Item::Site(site), Motion::Lift(amount)),
            Drag::Plan => (Item::Site(site), Motion::Slide(glam::DVec2::X * amount)),
            Drag::ControlPoint => (Item::Control { vertex, corner: 0 }, Motion::Lift(amount)),
        };
        let content = self.0.model.moved(&in_full([item]), motion);
        self.show(&content);
    }

    /// The verdict on the watched property.
    pub fn verdict(&self) -> Verdict {
        self.0.report.as_ref().expect("a property is watched").verdict()
    }

    fn show(&mut self, content: &Content) {
        let look = Look { stage: Some(self.0.stage), ..self.0.look.clone() };
        self.0 = Picture::of(content, look, Some(&self.0), &Progress::default()).expect("benchmark edits are valid");
    }
}
