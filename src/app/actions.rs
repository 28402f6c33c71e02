//! What commands do to the open document and its view.

use std::collections::BTreeSet;
use std::path::PathBuf;

use glam::DVec3;

use super::session::{Errand, Session};
use crate::core::base::error::Error;
use crate::core::data::sites::Site;
use crate::core::mesh::{SiteId, TriangleId};
use crate::core::verdict::Verdict;
use crate::document::Content;
use crate::document::view::{Layer, Panes, Viewpoint};
use crate::io;
use crate::io::Overrides;
use crate::model::edit::Item;

impl Session {
    pub(super) fn look_from(&mut self, viewpoint: Viewpoint) {
        let (Some(picture), view) = (&self.picture, &mut self.document.view) else { return };
        view.camera = picture.framed(viewpoint.pose(), view.height);
        view.panes = if view.panes == Panes::Plan { Panes::Space } else { view.panes };
    }

    pub(super) fn frame_selection(&mut self) {
        let (Some(picture), view) = (&self.picture, &mut self.document.view) else { return };
        let stage = picture.stage.stretched(view.height);
        let points =
            self.selection.iter().flat_map(|&item| picture.points_of(item)).map(|point| stage.scene_from_data(point));
        let (low, high) =
            points.fold((DVec3::INFINITY, DVec3::NEG_INFINITY), |(low, high), p| (low.min(p), high.max(p)));
        let spacing = (picture.model.surface.triangle_count() as f64).sqrt().recip();
        let radius = if low == high { 8.0 * spacing } else { 1.3 * low.distance(high) }.min(1.4);
        if low.is_finite() {
            view.camera.frame((low + high) / 2.0, radius);
            view.plan_camera.frame((low + high) / 2.0, radius);
        } else {
            view.stage = None;
        }
    }

    /// Goes through the violated triangles from the worst, and then the undecided ones.
    pub(super) fn next_flag(&mut self) {
        let Some(picture) = self.current() else { return };
        let mut witnesses = picture.report.witnesses().to_vec();
        witnesses.sort_by(|a, b| b.value.abs().total_cmp(&a.value.abs()));
        let undecided = TriangleId::all(picture.report.verdicts().len())
            .zip(picture.report.verdicts())
            .filter(|(_, verdict)| **verdict == Verdict::Undecided)
            .map(|(triangle, _)| triangle);
        let flagged: Vec<TriangleId> = witnesses.iter().map(|witness| witness.triangle_id()).chain(undecided).collect();
        let selected = self
            .selected_triangles()
            .next()
            .and_then(|selected| flagged.iter().position(|&triangle| triangle == selected));
        if let Some(&triangle) = flagged.get(selected.map_or(0, |at| (at + 1) % flagged.len())) {
            self.select(Some(Item::Triangle(triangle)));
            self.frame_selection();
            let view = &mut self.document.view;
            view.layers.insert(Layer::Flags);
            // From low down, a dip hides behind its neighbours.
            view.camera.pitch = view.camera.pitch.max(0.95);
        }
    }

    pub(super) fn mend(&mut self) {
        let (Some(scattered), Some(keep)) =
            (self.document.content.scattered_mut(), crate::core::scheme::Keep::mending(self.document.view.watch))
        else {
            return;
        };
        let before = scattered.options.clone();
        scattered.options.choose_keep(keep);
        if scattered.options == before && !scattered.subdivision.edits.is_empty() {
            self.error = Some(Error::new(
                crate::ErrorKind::Unsupported,
                "the shape is kept at level 0 already; the flags come from edits at finer levels, which only you can move back",
            ));
        }
        // Mending can change the triangles.
        self.select(None);
    }

    pub(super) fn select_all_sites(&mut self) {
        self.selection = SiteId::all(self.document.content.scattered().map_or(0, |scattered| scattered.sites.len()))
            .map(Item::Site)
            .collect();
    }

    pub(super) fn add_sites(&mut self, sites: Vec<Site>) {
        if let Some(scattered) = self.document.content.scattered_mut() {
            self.selection = scattered.add_sites(sites).into_iter().map(Item::Site).collect();
            self.document.view.layers.insert(Layer::Points);
        }
    }

    /// Adds a site to data, and splits a net.
    pub(super) fn add_point(&mut self, at: DVec3) {
        match self.document.content.nets().map(|nets| nets.split_at(at.truncate())) {
            Some(Ok(nets)) => self.document.content = Content::Nets(nets),
            Some(Err(error)) => self.error = Some(error),
            None => self.add_sites(vec![Site::new(at.x, at.y, at.z)]),
        }
    }

    pub(super) fn delete_sites(&mut self) {
        let removed: BTreeSet<SiteId> = self.selected_sites().collect();
        if let Some(scattered) = self.document.content.scattered_mut().filter(|_| !removed.is_empty()) {
            scattered.remove_sites(&removed);
            self.select(None);
        }
    }

    pub(super) fn set_boundary(&mut self, path: PathBuf) {
        let before = self.document.content.clone();
        self.run_errand(move |_| {
            let (mut after, mut notes) = (before.clone(), Vec::new());
            after
                .scattered_mut()
                .map(|scattered| {
                    Overrides { boundary: Some(path), ..Overrides::default() }.apply(scattered, &mut notes)
                })
                .transpose()?;
            Ok(Errand { notes, edit: Some([before, after]) })
        });
    }

    pub(super) fn paste(&mut self, text: String) {
        match io::pasted_sites(text, &mut self.notes) {
            Ok(sites) => self.add_sites(sites),
            Err(error) => self.error = Some(error),
        }
    }
}
