//! What commands do to the open document and its view.

use std::collections::BTreeSet;
use std::path::PathBuf;

use glam::{DVec2, DVec3};

use super::fairing;
use super::session::Session;
use crate::core::base::error::{Error, ErrorKind};
use crate::core::data::sites::Site;
use crate::core::mesh::{SiteId, TriangleId};
use crate::core::scheme::Keep;
use crate::core::verdict::{Property, Report, Verdict, Witness};
use crate::document::Content;
use crate::document::view::{Layer, Panes, Plot, Viewpoint};
use crate::io;
use crate::io::Overrides;
use crate::model::edit::Item;

/// A lone point is framed with this many triangles' widths around it, so that its neighbours show.
const TRIANGLES_AROUND_A_POINT: f64 = 8.0;

/// The framed radius as a multiple of the selection's diagonal, which leaves its surroundings in sight.
const RADIUS_PER_DIAGONAL: f64 = 1.3;

/// The radius, in the scene's units, that holds the whole surface.
const WIDEST_RADIUS: f64 = 1.4;

/// The least pitch, in radians, from which a flag is shown. From lower down, a dip hides behind its neighbours.
const FLAG_PITCH: f64 = 0.95;

/// Commands that change the view.
impl Session {
    pub(super) fn look_from(&mut self, viewpoint: Viewpoint) {
        let Some(picture) = &self.picture else { return };
        let view = &mut self.document.view;
        view.camera = picture.framed(viewpoint.pose(), view.height);
        if view.panes == Panes::Plan {
            view.panes = Panes::Space;
        }
    }

    /// A view with no stage is framed afresh when its next picture arrives.
    pub(super) fn frame_all(&mut self) {
        self.document.view.stage = None;
    }

    pub(super) fn frame_selection(&mut self) {
        let Some(picture) = &self.picture else { return };
        let view = &mut self.document.view;
        let stage = picture.stage.stretched(view.height);
        let mut low = DVec3::INFINITY;
        let mut high = DVec3::NEG_INFINITY;
        for &item in &self.selection {
            for point in picture.points_of(item) {
                let in_scene = stage.scene_from_data(point);
                low = low.min(in_scene);
                high = high.max(in_scene);
            }
        }
        if !low.is_finite() {
            self.frame_all();
            return;
        }

        let radius = if low == high {
            let triangle_width = (picture.model.surface().triangle_count() as f64).sqrt().recip();
            TRIANGLES_AROUND_A_POINT * triangle_width
        } else {
            RADIUS_PER_DIAGONAL * low.distance(high)
        };
        let radius = radius.min(WIDEST_RADIUS);
        let centre = (low + high) / 2.0;
        view.camera.frame(centre, radius);
        view.plan_camera.frame(centre, radius);
    }

    /// Selects and frames the flagged triangle after the selected one.
    pub(super) fn next_flag(&mut self) {
        let Some(picture) = self.current() else { return };
        let Some(report) = &picture.report else { return };
        let flagged = flagged_triangles(report);
        if flagged.is_empty() {
            return;
        }
        let selected = self.selected_triangles().next();
        let next = match flagged.iter().position(|&triangle| Some(triangle) == selected) {
            Some(position) => (position + 1) % flagged.len(),
            None => 0,
        };
        self.select(Some(Item::Triangle(flagged[next])));
        self.frame_selection();

        let view = &mut self.document.view;
        view.layers.insert(Layer::Flags);
        view.camera.pitch = view.camera.pitch.max(FLAG_PITCH);
    }

    /// Lays the section line through a witness, along its direction if it has one.
    pub(super) fn cut_section_through(&mut self, witness: &Witness) {
        let Some(picture) = &self.picture else { return };
        if witness.triangle >= picture.model.surface().triangle_count() {
            return;
        }
        let reach = picture.model.surface().mesh().triangle(witness.triangle_id()).longest_edge();
        let along = witness.direction.map_or(DVec2::X, DVec2::from) * reach;
        let view = &mut self.document.view;
        view.section = Some([witness.point() - along, witness.point() + along]);
        view.plot = Plot::Section;
    }
}

/// The violated triangles from the worst, and then the undecided ones.
fn flagged_triangles(report: &Report) -> Vec<TriangleId> {
    let mut witnesses = report.witnesses().to_vec();
    witnesses.sort_by(|a, b| b.value.abs().total_cmp(&a.value.abs()));
    let mut flagged: Vec<TriangleId> = witnesses.iter().map(Witness::triangle_id).collect();
    for triangle in TriangleId::all(report.verdicts().len()) {
        if report.verdict_on(triangle) == Verdict::Undecided {
            flagged.push(triangle);
        }
    }
    flagged
}

/// Commands that change the content.
impl Session {
    /// Keeps the shape that gives the watched property.
    pub(super) fn mend(&mut self) {
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        let view = &self.document.view;
        let before = scattered.options.clone();
        if view.watch == Some(Property::Monotone) {
            fairing::add_increasing(&mut scattered.options, view.unit_direction());
        } else if let Some(keep) = view.watch.and_then(Keep::mending) {
            scattered.options.choose_keep(keep);
        } else {
            return;
        }
        if scattered.options == before && !scattered.subdivision.edits.is_empty() {
            let cause = if before.is_fair() {
                "the shape is kept already; the flags come from edits of control triangles, which only you can take back"
            } else {
                "the shape is kept at level 0 already; \
                 the flags come from edits at finer levels, which only you can move back"
            };
            self.error = Some(Error::new(ErrorKind::Unsupported, cause));
        }
        // Mending can change the triangles.
        self.select(None);
    }

    pub(super) fn add_sites(&mut self, sites: Vec<Site>) {
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        let added = scattered.add_sites(sites);
        self.selection = added.into_iter().map(Item::Site).collect();
        self.document.view.layers.insert(Layer::Points);
    }

    /// Adds a site to scattered data, or splits a net at the point.
    pub(super) fn add_point(&mut self, at: DVec3) {
        let Some(nets) = self.document.content.nets() else {
            self.add_sites(vec![Site::new(at.x, at.y, at.z)]);
            return;
        };
        match nets.split_at(at.truncate()) {
            Ok(split) => self.document.content = Content::Nets(split),
            Err(error) => self.error = Some(error),
        }
    }

    pub(super) fn delete_sites(&mut self) {
        let removed: BTreeSet<SiteId> = self.selected_sites().collect();
        if removed.is_empty() {
            return;
        }
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        scattered.remove_sites(&removed);
        self.select(None);
    }

    /// Reads a boundary from a file, in the background.
    pub(super) fn set_boundary(&mut self, path: PathBuf) {
        let overrides = Overrides { boundary: Some(path), ..Overrides::default() };
        self.recalibrate(move |scattered, notes| overrides.apply(scattered, &overrides.rings()?, notes));
    }

    /// Reads creases from a file, in the background.
    pub(super) fn set_creases(&mut self, path: PathBuf) {
        let overrides = Overrides { creases: Some(path), ..Overrides::default() };
        self.document.view.layers.insert(Layer::Curves);
        self.recalibrate(move |scattered, notes| overrides.apply(scattered, &overrides.rings()?, notes));
    }

    /// The calibration goes too, since it was measured only on the sites inside.
    pub(super) fn remove_boundary(&mut self) {
        self.recalibrate(|scattered, _| {
            scattered.remove_boundary();
            scattered.calibration = None;
            Ok(())
        });
    }

    pub(super) fn paste(&mut self, text: String) {
        match io::pasted_sites(text, &mut self.notes) {
            Ok(sites) => self.add_sites(sites),
            Err(error) => self.error = Some(error),
        }
    }
}
