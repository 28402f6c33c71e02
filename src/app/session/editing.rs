//! The commands and edits that need both the content and the view of it.

use std::collections::BTreeSet;
use std::path::PathBuf;

use egui::{Key, Modifiers, Ui};
use glam::DVec3;

use super::viewer::Drawing;
use super::worker::Offer;
use super::{JobOutcome, Session, fairing};
use crate::app::base::advice::Notice;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::note::Note;
use crate::core::data::sites::Site;
use crate::core::mesh::domain::Mirror;
use crate::core::mesh::{SiteId, TriangleId};
use crate::core::scheme::Keep;
use crate::core::verdict::{Report, Verdict, Witness};
use crate::document::drawing::CurveKind;
use crate::document::view::Layer;
use crate::document::{Content, Scattered};
use crate::io;
use crate::io::Overrides;
use crate::io::disk::Disk;
use crate::model::Model;
use crate::model::edit::Item;

/// The least pitch, in radians, from which a flag is shown. From lower down, a dip hides behind its neighbours.
const FLAG_PITCH: f64 = 0.95;

/// Sites and the selection.
impl Session {
    pub fn add_sites(&mut self, sites: Vec<Site>) {
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        let added = scattered.add_sites(sites);
        self.viewer.selection = added.into_iter().map(Item::Site).collect();
        self.viewer.view.layers.insert(Layer::Points);
    }

    /// Adds a site to scattered data, or splits a net at the point.
    pub fn add_point(&mut self, at: DVec3) {
        let Some(nets) = self.document.content.nets() else {
            self.add_sites(vec![Site::new(at.x, at.y, at.z)]);
            return;
        };
        match nets.split_at(at.truncate()) {
            Ok(split) => self.document.content = Content::Nets(split),
            Err(error) => self.error = Some(error),
        }
    }

    pub fn paste(&mut self, text: String) {
        let mut notes = Vec::new();
        let pasted = io::pasted_sites(text, &mut notes);
        self.notes.extend(notes.into_iter().map(Notice::from));
        match pasted {
            Ok(sites) => self.add_sites(sites),
            Err(error) => self.error = Some(error),
        }
    }

    pub fn delete_sites(&mut self) {
        let removed: BTreeSet<SiteId> = self.viewer.selected_sites().collect();
        if removed.is_empty() {
            return;
        }
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        scattered.remove_sites(&removed);
        self.viewer.select(None);
    }

    pub fn select_all_sites(&mut self) {
        let count = self.document.content.scattered().map_or(0, |scattered| scattered.sites.len());
        self.viewer.selection = SiteId::all(count).map(Item::Site).collect();
    }

    /// Lets the fit choose the slopes at the selected sites again.
    pub fn free_slopes(&mut self) {
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        for id in self.viewer.selected_sites() {
            if let Some(site) = scattered.sites_mut().get_mut(id.index()) {
                site.gradient = None;
                site.lift = 0.0;
            }
        }
    }

    /// Makes an undo step of the drag under way, although the button is still down.
    pub fn end_gesture(&mut self) {
        self.document.keep_to_mirrors();
        self.document.carry_edits(self.viewer.picture.as_ref().map(|picture| &picture.model), true);
        self.document.commit();
    }

    /// Applies the oldest transform that waits, once the picture is that of the document. Each is one undo step.
    pub(super) fn apply_transform(&mut self) {
        let Some(picture) = self.current().cloned() else { return };
        if self.viewer.transforms.is_empty() {
            return;
        }
        let transform = self.viewer.transforms.remove(0);
        let model = &picture.model;
        if model.is_study() {
            self.error = Some(Error::new(ErrorKind::Unsupported, "a B-spline or a derivative cannot be edited"));
            return;
        }
        self.document.content = model.transformed(&model.shares(&self.viewer.selection, &self.viewer.aids), transform);
        self.context.request_repaint();
    }
}

/// Flags, and what mends them.
impl Session {
    /// Selects and frames the flagged triangle after the selected one.
    pub fn next_flag(&mut self) {
        let Some(picture) = self.current() else { return };
        let Some(report) = &picture.report else { return };
        let flagged = flagged_triangles(report);
        if flagged.is_empty() {
            return;
        }
        let selected = self.viewer.selected_triangles().next();
        let next = match flagged.iter().position(|&triangle| Some(triangle) == selected) {
            Some(position) => (position + 1) % flagged.len(),
            None => 0,
        };
        self.viewer.select(Some(Item::Triangle(flagged[next])));
        self.viewer.frame_selection();

        let view = &mut self.viewer.view;
        view.layers.insert(Layer::Flags);
        view.camera.pitch = view.camera.pitch.max(FLAG_PITCH);
    }

    /// Keeps the shape that gives the watched property.
    pub fn mend(&mut self) {
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        let view = &self.viewer.view;
        let before = scattered.options.clone();
        if view.watches_direction()
            && let Some(property) = view.watch
        {
            fairing::keep_along(&mut scattered.options, property, view.unit_direction());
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
        self.viewer.select(None);
    }

    pub fn accept_nearest(&mut self) {
        let Some(Offer { instead_of, watch, found: Some(Ok(nearest)), .. }) = self.worker.offer.take() else { return };
        if self.document.content != instead_of {
            return;
        }
        self.document.content = nearest.content;
        self.viewer.view.watch = watch;
        self.viewer.view.layers.insert(Layer::Stems);
        self.error = None;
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

/// The domain.
impl Session {
    /// Reads a boundary from a file, in the background.
    pub fn set_boundary(&mut self, path: PathBuf) {
        let overrides = Overrides { boundary: Some(path), ..Overrides::default() };
        self.recalibrate(move |scattered, notes| overrides.apply(scattered, &overrides.rings(&Disk)?, &Disk, notes));
    }

    /// Reads creases from a file, in the background.
    pub fn set_creases(&mut self, path: PathBuf) {
        let overrides = Overrides { creases: Some(path), ..Overrides::default() };
        self.viewer.view.layers.insert(Layer::Curves);
        self.recalibrate(move |scattered, notes| overrides.apply(scattered, &overrides.rings(&Disk)?, &Disk, notes));
    }

    /// The calibration goes too, since it was measured only on the sites inside.
    pub fn remove_boundary(&mut self) {
        self.recalibrate(|scattered, _| {
            scattered.remove_boundary();
            scattered.calibration = None;
            Ok(())
        });
    }

    /// Makes an edit that drops the calibration. The edit and the new calibration arrive together, as one undo step.
    pub fn recalibrate(&mut self, edit: impl FnOnce(&mut Scattered, &mut Vec<Note>) -> Result<()> + Send + 'static) {
        let before: Content = self.document.content.clone();
        self.worker.run_job(move |progress| {
            let mut edited = before.clone();
            let mut notes = Vec::new();
            if let Some(scattered) = edited.scattered_mut() {
                edit(scattered, &mut notes)?;
            }
            let after = Model::build(&edited, None, progress)?.content().clone();
            Ok(JobOutcome { notes: notes.into_iter().map(Notice::from).collect(), edit: Some([before, after]) })
        });
    }
}

/// Curves and mirrors.
impl Session {
    /// Adds the curve as one undo step. If that cannot be done, the drawing goes on.
    pub fn finish_drawing(&mut self) {
        let Some(Drawing { draft, .. }) = &mut self.viewer.drawing else { return };
        let Some(scattered) = self.document.content.scattered() else { return };
        let (drawn, points) = match scattered.with_curve(draft) {
            Ok(outcome) => outcome,
            Err(error) => {
                draft.closed = false;
                self.error = Some(error);
                return;
            }
        };
        match draft.kind {
            // It lies on the surface, and the next step is to lift it.
            CurveKind::Crease => self.viewer.selection = points.into_iter().map(Item::Site).collect(),
            CurveKind::Outline => self.viewer.view.stage = None,
            CurveKind::Hole => {}
        }
        self.document.content = Content::Scattered(drawn);
        // The sites have new numbers, which `keep_to_mirrors` must not take for moves.
        self.document.commit();
        self.viewer.cancel_drawing();
    }

    /// While a curve is drawn, its keys come before the shortcuts.
    pub fn take_drawing_keys(&mut self, ui: &Ui) {
        let has_dialog = ui.memory(|memory| memory.top_modal_layer().is_some());
        if ui.text_edit_focused() || has_dialog {
            return;
        }
        let Some(drawing) = &mut self.viewer.drawing else { return };
        let pressed = |modifiers: Modifiers, key: Key| ui.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::NONE, Key::Backspace) || pressed(Modifiers::COMMAND, Key::Z) {
            drawing.draft.clicks.pop();
        } else if pressed(Modifiers::NONE, Key::Enter) {
            self.finish_drawing();
        } else if pressed(Modifiers::NONE, Key::Escape) {
            self.viewer.cancel_drawing();
        }
    }

    pub fn insert_curve_point(&mut self, curve: usize, at: DVec3) {
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        let site = scattered.insert_point(curve, at);
        self.viewer.select(site.map(Item::Site));
    }

    pub fn remove_curve(&mut self, curve: usize) {
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        scattered.remove_curve(curve);
        self.viewer.select(None);
    }

    pub fn set_mirror(&mut self, mirror: Mirror) {
        let Some(scattered) = self.document.content.scattered_mut() else { return };
        scattered.set_mirror(mirror);
        self.viewer.view.layers.insert(Layer::Curves);
        self.viewer.cancel_drawing();
        self.viewer.select(None);
    }
}
