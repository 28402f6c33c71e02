//! One view of the document: its settings, what is selected in it, and the pictures that follow the content.
//!
//! A picture is made in the background, and the newest request wins. It may arrive with hard triangles pending. They
//! are settled once nothing newer is wanted.
//!
//! Some surfaces take too long for a drag, which then shows a cheaper one, with no verdict (`model/preview.rs`). The
//! picture stays the last true one, and a refused drag goes back to that.
//!
//! Crowded controls follow the pointer and the selection in a copy of the picture that has other overlays. Only the
//! views see that copy, so the pointer restarts no other work.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Context, Pos2};
use glam::{DVec2, DVec3};

use super::{OpenDocument, is_in_gesture};
use crate::app::base::task::{Follower, Task};
use crate::core::base::error::{Error, ErrorKind};
use crate::core::base::progress::Progress;
use crate::core::mesh::{SiteId, TriangleId, VertexId};
use crate::core::verdict::Witness;
use crate::document::Content;
use crate::document::drawing::{CurveKind, Draft};
use crate::document::view::{Layer, Panes, Plot, View, Viewpoint};
use crate::model::edit::{Aids, Item, Transform};
use crate::scene::picture::{Alone, Attention, Look, Picture};
use crate::scene::theme::Theme;

/// A lone point is framed with this many triangles' widths around it, so that its neighbours show.
const TRIANGLES_AROUND_A_POINT: f64 = 8.0;

/// The framed radius as a multiple of the selection's diagonal, which leaves its surroundings in sight.
const RADIUS_PER_DIAGONAL: f64 = 1.3;

/// The radius, in the scene's units, that holds the whole surface.
const WIDEST_RADIUS: f64 = 1.4;

/// It holds no content, so several can follow one document, each with pictures of its own.
pub(in crate::app) struct Viewer {
    /// The cameras, the layers and what is watched: the part that is saved with the document.
    pub view: View,
    pub theme: Theme,

    pub selection: BTreeSet<Item>,
    pub aids: Aids,
    /// Edits of the selection that wait for the picture to catch up, the oldest first.
    pub transforms: Vec<Transform>,
    pub drawing: Option<Drawing>,
    /// Which patch of the selected triangle to show in place of the blend.
    pub alone: Option<usize>,
    /// Whether to show the B-spline of the selected control point.
    pub shows_basis: bool,
    pub shows_derivative: bool,
    /// Whether the plots are in sight. The section line is drawn only then.
    pub shows_plots: bool,

    /// The newest picture, which may be of an older state. `None` until something has been opened.
    pub picture: Option<Arc<Picture>>,
    /// Stands in for the picture from the start of a drag until the picture catches up.
    pub preview: Option<Arc<Picture>>,
    builder: Follower<(Content, Look), Picture>,
    previewer: Follower<(Content, Look), Picture>,
    /// Settles the triangles that are pending in the picture on show.
    settler: Follower<(), Picture>,

    /// Where the pointer last was on the screen, and on the surface.
    pointer: Option<(Pos2, DVec2)>,
    /// Where pictures are asked to draw crowded controls. It holds still while one is being built.
    attention: Attention,
    /// The picture with its controls drawn for a newer attention.
    attentive: Option<Arc<Picture>>,
    attender: Follower<Attention, Picture>,
}

/// A curve that is being drawn.
pub(in crate::app) struct Drawing {
    pub draft: Draft,
    /// The views to go back to.
    panes_before: Panes,
}

impl Viewer {
    pub fn new(theme: Theme) -> Self {
        Self {
            view: View::default(),
            theme,
            selection: BTreeSet::new(),
            aids: Aids::default(),
            transforms: Vec::new(),
            drawing: None,
            alone: None,
            shows_basis: false,
            shows_derivative: false,
            shows_plots: false,
            picture: None,
            preview: None,
            builder: Follower::default(),
            previewer: Follower::default(),
            settler: Follower::default(),
            pointer: None,
            attention: Attention::default(),
            attentive: None,
            attender: Follower::default(),
        }
    }

    /// Turns to a document that has just been opened.
    pub(super) fn start_over(&mut self, view: View, picture: Picture, content: &Content) {
        self.builder.abandon();
        self.end_preview();
        self.view = view;
        self.pointer = None;
        self.attention = Attention::default();
        self.drawing = None;
        self.select(None);
        self.shows_basis = false;
        self.shows_derivative = false;
        self.show(picture, content);
    }
}

/// Keeping the picture up with the content.
impl Viewer {
    /// What the views show.
    pub fn on_show(&self) -> Option<Arc<Picture>> {
        self.preview.as_ref().or(self.attentive.as_ref()).or(self.picture.as_ref()).cloned()
    }

    /// The picture, if its verdicts are those of `content` under the present settings.
    pub fn picture_of(&self, content: &Content) -> Option<&Arc<Picture>> {
        let picture = self.picture.as_ref()?;
        let is_current = picture.model.content() == content && picture.look.asks_as(&self.view);
        is_current.then_some(picture)
    }

    /// Asks for a picture of `content`, unless the one on show is that already.
    pub(super) fn follow(&mut self, context: &Context, content: &Content) {
        let Some(shown) = self.picture.clone() else { return };
        let look = self.wanted_look(context, &shown);
        if content == shown.model.content() {
            self.end_preview();
        } else if is_in_gesture(context) && self.follow_with_preview(context, content, &shown, &look) {
            return;
        }
        let is_as_wanted = Look { attention: shown.look.attention.clone(), ..look.clone() } == shown.look;
        if content == shown.model.content() && is_as_wanted {
            self.builder.abandon();
            self.follow_attention(context, &shown);
            if shown.pending_count() > 0 {
                self.settler.follow(context, (), move |(), progress| shown.settled(progress));
            }
            return;
        }
        self.settler.abandon();
        self.builder.follow(context, (content.clone(), look), move |(content, look), progress| {
            Picture::of(&content, look, Some(&shown), progress)
        });
    }

    /// Notes the point of the surface that is under the pointer.
    pub fn point_at(&mut self, context: &Context, point: Option<DVec3>) {
        let (Some(screen), Some(point)) = (context.pointer_hover_pos(), point) else { return };
        // Controls that appear under a resting pointer may change what it is over, and must not move on again.
        let has_moved = self.pointer.is_none_or(|(before, _)| before != screen);
        if has_moved && !is_in_gesture(context) {
            self.pointer = Some((screen, point.truncate()));
        }
    }

    /// Asks for crowded controls to be drawn around the pointer and the selection, unless they are already.
    fn follow_attention(&mut self, context: &Context, shown: &Arc<Picture>) {
        if !shown.follows_attention() {
            return;
        }
        let mesh = shown.model.handle_mesh();
        let triangle_at = |point: Option<DVec2>| Some(mesh.locate(mesh.frame.to_mesh(point?))?.0);
        let mut pointer = self.pointer.map(|(_, point)| point);
        if triangle_at(pointer) == triangle_at(self.attention.pointer) {
            pointer = self.attention.pointer;
        }
        self.attention = Attention::new(pointer, &self.selection);

        if self.attentive.as_ref().unwrap_or(shown).look.attention.as_ref() == Some(&self.attention) {
            self.attender.abandon();
            return;
        }
        let shown = shown.clone();
        self.attender.follow(context, self.attention.clone(), move |attention, _| Ok(shown.attending_to(attention)));
    }

    /// Asks for a preview, if the drag under way needs one. Returns whether it does.
    fn follow_with_preview(&mut self, context: &Context, content: &Content, shown: &Arc<Picture>, look: &Look) -> bool {
        let Some(content) = shown.model.content_to_preview(content) else { return false };
        let look = Look { question: None, ..look.clone() };
        let earlier = self.preview.clone().unwrap_or_else(|| shown.clone());
        self.builder.abandon();
        self.previewer.follow(context, (content, look), move |(content, look), progress| {
            Picture::of(&content, look, Some(&earlier), progress)
        });
        true
    }

    fn end_preview(&mut self) {
        self.previewer.abandon();
        self.preview = None;
    }

    /// How the next picture should look.
    fn wanted_look(&self, context: &Context, shown: &Picture) -> Look {
        let mut look = Look::new(&self.view, self.theme);
        look.alone = self.patch_shown_alone();
        look.basis = self.basis_shown();
        look.derivative = self.shows_derivative;
        look.attention = Some(self.attention.clone());
        // The focus matters only to thinned overlays, and they follow it once the camera rests.
        let camera_moves = context.input(|input| input.pointer.any_down() || input.is_scrolling());
        if !shown.thinned || camera_moves {
            look.focus = shown.look.focus;
        }
        look
    }

    fn patch_shown_alone(&self) -> Option<Alone> {
        let triangle = self.selected_triangles().next()?;
        Some(Alone { triangle, part: self.alone? })
    }

    /// The vertex and the corner of the control point whose B-spline is to be shown.
    fn basis_shown(&self) -> Option<(VertexId, usize)> {
        match self.selection.first() {
            Some(&Item::Control { vertex, corner }) if self.shows_basis => Some((vertex, corner)),
            _ => None,
        }
    }

    /// Takes in the pictures that have arrived. A failure sets `error`, and a picture of other content clears it.
    pub(super) fn receive(&mut self, document: &mut OpenDocument, error: &mut Option<Error>) {
        self.receive_picture(document, error);
        self.receive_preview(error);
        if let Some((_, Ok(picture))) = self.attender.receive() {
            self.attentive = Some(Arc::new(picture));
        }
        match self.settler.receive() {
            Some(((), Ok(picture))) => self.show(picture, &document.content),
            Some(((), Err(failure))) if failure.kind() != ErrorKind::Cancelled => *error = Some(failure),
            _ => {}
        }
    }

    fn receive_picture(&mut self, document: &mut OpenDocument, error: &mut Option<Error>) {
        let Some(((asked, _), outcome)) = self.builder.receive() else { return };
        match outcome {
            Ok(picture) => {
                let completed = picture.model.content();
                if asked != *completed {
                    document.take_over_choices(&asked, completed);
                    // The same request must be answered again if it is made again.
                    self.builder.abandon();
                }
                if self.picture.as_ref().is_some_and(|shown| shown.model.content() != completed) {
                    *error = None;
                }
                self.show(picture, &document.content);
            }
            Err(refusal) if asked == document.content => {
                *error = Some(refusal);
                document.refused = Some(asked);
            }
            // The document has moved on from the content that failed.
            Err(_) => {}
        }
    }

    fn receive_preview(&mut self, error: &mut Option<Error>) {
        let Some((_, outcome)) = self.previewer.receive() else { return };
        match outcome {
            Ok(picture) => {
                self.preview = Some(Arc::new(picture));
                *error = None;
            }
            Err(failure) => *error = Some(failure),
        }
    }

    /// `content` is the document's, which may be newer than the picture.
    fn show(&mut self, picture: Picture, content: &Content) {
        self.settler.abandon();
        self.attender.abandon();
        self.attentive = None;
        if let Some(shown) = self.picture.clone() {
            self.drop_what_is_outdated(&shown, &picture);
        }
        if picture.look.stage.is_none() && self.view.stage.is_none() {
            self.frame_afresh(&picture);
        }
        if picture.model.content() == content {
            self.selection.retain(|&item| picture.has(item));
        }
        self.picture = Some(Arc::new(picture));
    }

    /// Drops the framing and the selection, each if it held only for the `old` picture.
    fn drop_what_is_outdated(&mut self, old: &Picture, new: &Picture) {
        if old.model.surface().mesh().frame.y_scale != new.model.surface().mesh().frame.y_scale {
            self.view.stage = None;
        }
        let is_another_mesh = old.model.level() != new.model.level()
            || old.model.surface_level() != new.model.surface_level()
            || old.model.sites().len() != new.model.sites().len()
            || old.model.surface().triangle_count() != new.model.surface().triangle_count();
        if is_another_mesh {
            // Only sites keep their numbers on another mesh.
            self.selection.retain(|item| matches!(item, Item::Site(_)));
        }
    }

    /// Points both cameras at the whole of a picture.
    fn frame_afresh(&mut self, picture: &Picture) {
        self.shows_basis = false;
        self.shows_derivative = false;
        let view = &mut self.view;
        // A study is not the surface itself, so its scale must not be kept.
        if !picture.model.is_study() {
            view.stage = Some(picture.stage);
        }
        view.camera = picture.framed(view.camera, view.height);
        view.plan_camera = picture.framed(Viewpoint::Top.pose(), view.height);
    }

    /// Goes back to the last state that had a surface.
    pub(super) fn revert(&mut self, document: &mut OpenDocument) {
        self.builder.abandon();
        let Some(picture) = &self.picture else { return };
        document.roll_back(picture.model.content());
        self.view.watch = picture.look.watched();
        self.view.level = picture.look.level;
    }

    pub(super) fn is_busy(&self) -> bool {
        self.builder.task().is_some()
            || self.previewer.task().is_some()
            || self.settler.task().is_some()
            || self.attender.task().is_some()
    }

    pub(super) fn progress(&self) -> Option<&Progress> {
        self.builder.task().and_then(Task::slow).or_else(|| self.settler.task().and_then(Task::slow))
    }

    /// Stops settling, if no newer picture is on its way. Returns whether it did.
    pub(super) fn cancel_settling(&self) -> bool {
        if self.builder.task().is_some() {
            return false;
        }
        let Some(settling) = self.settler.task() else { return false };
        // Cancelled but not abandoned, it does not start again for this picture.
        settling.progress.cancel();
        true
    }
}

/// The selection, and the curve that is being drawn.
impl Viewer {
    /// Selects one item alone, or nothing.
    pub fn select(&mut self, item: Option<Item>) {
        self.selection = item.into_iter().collect();
        self.alone = None;
        self.transforms.clear();
    }

    /// A click: it selects one item, or with `toggles` adds it to the selection or takes it out.
    pub fn pick(&mut self, item: Option<Item>, toggles: bool) {
        if !toggles {
            self.select(item);
            return;
        }
        let Some(item) = item else { return };
        if self.selection.contains(&item) {
            self.selection.remove(&item);
        } else {
            self.selection.insert(item);
        }
    }

    pub fn selected_sites(&self) -> impl Iterator<Item = SiteId> {
        self.selection.iter().filter_map(|&item| match item {
            Item::Site(site) => Some(site),
            _ => None,
        })
    }

    pub fn selected_triangles(&self) -> impl Iterator<Item = TriangleId> {
        self.selection.iter().filter_map(|&item| match item {
            Item::Triangle(triangle) => Some(triangle),
            _ => None,
        })
    }

    /// An outline or a hole is drawn in plan, so that view comes up until it is done.
    pub fn begin_drawing(&mut self, kind: CurveKind) {
        self.cancel_drawing();
        self.select(None);
        let view = &mut self.view;
        view.layers.extend([Layer::Curves, Layer::Points]);
        self.drawing = Some(Drawing { draft: Draft::new(kind), panes_before: view.panes });
        if kind != CurveKind::Crease && view.panes == Panes::Space {
            view.panes = Panes::Plan;
        }
    }

    pub fn cancel_drawing(&mut self) {
        if let Some(drawing) = self.drawing.take() {
            self.view.panes = drawing.panes_before;
        }
    }
}

/// The cameras and the section line.
impl Viewer {
    pub fn look_from(&mut self, viewpoint: Viewpoint) {
        let Some(picture) = &self.picture else { return };
        let view = &mut self.view;
        view.camera = picture.framed(viewpoint.pose(), view.height);
        if view.panes == Panes::Plan {
            view.panes = Panes::Space;
        }
    }

    /// A view with no stage is framed afresh when its next picture arrives.
    pub fn frame_all(&mut self) {
        self.view.stage = None;
    }

    pub fn frame_selection(&mut self) {
        let Some(picture) = &self.picture else { return };
        let view = &mut self.view;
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

    /// Lays the section line through a witness, along its direction if it has one.
    pub fn cut_section_through(&mut self, witness: &Witness) {
        let Some(picture) = &self.picture else { return };
        if witness.triangle >= picture.model.surface().triangle_count() {
            return;
        }
        let reach = picture.model.surface().mesh().triangle(witness.triangle_id()).longest_edge();
        let along = witness.direction.map_or(DVec2::X, DVec2::from) * reach;
        let view = &mut self.view;
        view.section = Some([witness.point() - along, witness.point() + along]);
        view.plot = Plot::Section;
    }
}
