//! The menu that a right click opens on a point, a curve, a triangle or empty space.

use egui::{Button, Pos2, Response, Ui};
use glam::{DVec2, DVec3};

use super::pane::Pane;
use super::snapping::{on_grid, snap};
use crate::app::commands::Command;
use crate::app::commands::shortcuts::SHORTCUTS;
use crate::app::commands::tool::Tool;
use crate::app::session::Session;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::Role;
use crate::core::verdict::Verdict;
use crate::document::drawing::CurveKind;
use crate::document::view::{Plot, Viewpoint};
use crate::model::edit::{Item, Transform};

/// In points: room for a name and its key.
const LEAST_WIDTH: f32 = 190.0;

/// What was under the pointer when the menu opened.
#[derive(Clone, Copy, Default)]
pub(super) enum Target {
    /// It is selected, alone or with others.
    Point(Item),
    /// By its index, with the place on it.
    Curve(usize, DVec3),
    Triangle(DVec3),
    #[default]
    Space,
}

impl Target {
    /// Also selects a point or a triangle, unless it is part of the selection already.
    fn pick(pointer: Pos2, pane: &Pane<'_>, session: &mut Session) -> Self {
        let view = &session.viewer.view;
        let on_curve = snap(pointer, pane, session).and_then(|snap| Some(Self::Curve(snap.on_curve?, snap.at)));
        let (target, item) = if let Some(handle) = pane.handle_at(pointer, view) {
            (Self::Point(handle.item), Some(handle.item))
        } else if let Some(curve) = on_curve {
            (curve, None)
        } else if let Some(plate) = pane.plate_at(pointer, view) {
            (Self::Point(plate.item), Some(plate.item))
        } else if let Some(point) = pane.hit(pointer) {
            (Self::Triangle(point), pane.triangle_at(point))
        } else {
            (Self::Space, None)
        };
        if item.is_some_and(|item| !session.viewer.selection.contains(&item)) {
            session.viewer.select(item);
        }
        target
    }
}

pub(super) fn show(
    response: &Response,
    target: &mut Target,
    pane: &Pane<'_>,
    session: &mut Session,
    commands: &mut Vec<Command>,
) {
    if response.secondary_clicked()
        && let Some(pointer) = response.interact_pointer_pos()
    {
        *target = Target::pick(pointer, pane, session);
    }
    response.context_menu(|ui| {
        ui.set_min_width(LEAST_WIDTH);
        let mut menu = Menu { ui, session, commands };
        match *target {
            Target::Point(item) => menu.point(item),
            Target::Curve(index, at) => menu.curve(index, Some(at)),
            Target::Triangle(at) => menu.triangle(at, pane),
            Target::Space => menu.space(),
        }
    });
}

struct Menu<'a> {
    ui: &'a mut Ui,
    session: &'a mut Session,
    commands: &'a mut Vec<Command>,
}

impl Menu<'_> {
    fn point(&mut self, item: Item) {
        let count = self.session.viewer.selection.len();
        let sites: Vec<SiteId> = self.session.viewer.selected_sites().collect();
        self.ui.weak(match item {
            _ if count > 1 => format!("{count} selected"),
            Item::Site(site) => format!("Site {}", site.index() + 1),
            Item::ControlTriangle(_) => "Control triangle".to_owned(),
            _ => "Control point".to_owned(),
        });
        if count > 1 {
            let gizmo = Button::new("Move, turn or scale").shortcut_text(Tool::Gizmo.key().name());
            if self.ui.add(gizmo).clicked() {
                self.commands.push(Command::Tool(Tool::Gizmo));
            }
        }
        if self.entry("Smooth the heights") {
            self.session.viewer.transforms.push(Transform::Smooth);
        }
        self.slopes(&sites);
        self.command(Command::FrameSelection, true);
        if !sites.is_empty() {
            self.command(Command::Delete, true);
            self.curve_through(&sites);
        }
    }

    fn slopes(&mut self, sites: &[SiteId]) {
        let Some(scattered) = self.session.document.content.scattered() else { return };
        let has_slope = |site: &SiteId| scattered.sites.get(site.index()).is_some_and(|site| site.gradient.is_some());
        if sites.iter().any(has_slope) && self.entry("Free the slope") {
            self.session.free_slopes();
        }
    }

    /// The entries for the first curve that passes through all of these.
    fn curve_through(&mut self, sites: &[SiteId]) {
        let Some(scattered) = self.session.document.content.scattered() else { return };
        let curves = &scattered.domain.sketch.curves;
        let Some(index) = curves.iter().position(|curve| sites.iter().all(|site| curve.points.contains(site))) else {
            return;
        };
        let is_corner = sites.iter().all(|site| curves[index].corners.contains(site));
        if curves[index].smooth
            && self.entry(if is_corner { "Round the corner" } else { "Make a corner" })
            && let Some(scattered) = self.session.document.content.scattered_mut()
        {
            let corners = &mut scattered.domain.sketch.curves[index].corners;
            if is_corner {
                corners.retain(|corner| !sites.contains(corner));
            } else {
                corners.extend(sites);
            }
        }
        self.ui.separator();
        self.curve(index, None);
    }

    fn curve(&mut self, index: usize, at: Option<DVec3>) {
        let Some(scattered) = self.session.document.content.scattered() else { return };
        // An undo may have taken the curve away while the menu was open.
        let Some(curve) = scattered.domain.sketch.curves.get(index).cloned() else { return self.ui.close() };
        let name = match curve.role {
            Role::Crease => "crease",
            Role::Outline if scattered.is_hole(&curve) => "hole",
            Role::Outline => "outline",
        };
        self.ui.weak(format!("The {name}"));
        if let Some(at) = at
            && self.entry("Add a point here")
        {
            self.session.insert_curve_point(index, at);
        }
        if self.entry("Select all its points") {
            self.session.viewer.selection = curve.points.iter().copied().map(Item::Site).collect();
        }
        if self.entry(if curve.smooth { "Make it straight" } else { "Make it curved" })
            && let Some(scattered) = self.session.document.content.scattered_mut()
        {
            scattered.domain.sketch.curves[index].smooth = !curve.smooth;
        }
        if self.entry(&format!("Delete the {name}")) {
            self.session.remove_curve(index);
        }
    }

    fn triangle(&mut self, at: DVec3, pane: &Pane<'_>) {
        self.ui.weak("The surface");
        let has_sites = self.session.document.content.scattered().is_some();
        if Tool::Add.wording(&self.session.document.content).is_some()
            && self.entry(if has_sites { "Add a point here" } else { "Split here" })
        {
            self.session.add_point(on_grid(at, pane, &self.session.viewer));
        }
        if self.entry("Cut a section here") {
            // Across the screen, so that the plot is seen as the surface is.
            let across: DVec2 = (pane.camera.axes()[0] / pane.stage.scale).truncate();
            self.session.viewer.view.section = Some(chord(at.truncate(), across, pane.picture.extent));
            self.commands.push(Command::Plot(Plot::Section));
        }
        self.command(Command::FrameSelection, true);
        let report = self.session.current().and_then(|picture| picture.report.as_ref());
        if report.is_some_and(|report| report.count(Verdict::Violated) + report.count(Verdict::Undecided) > 0) {
            self.command(Command::NextFlag, true);
        }
        self.drawing();
    }

    fn space(&mut self) {
        self.command(Command::Undo, self.session.document.history.can_undo());
        self.command(Command::Redo, self.session.document.history.can_redo());
        self.ui.separator();
        self.command(Command::SelectAll, self.session.document.content.scattered().is_some());
        if self.ui.add_enabled(!self.session.viewer.selection.is_empty(), Button::new("Select nothing")).clicked() {
            self.session.viewer.select(None);
        }
        self.ui.separator();
        self.command(Command::FrameAll, true);
        for viewpoint in [Viewpoint::Oblique, Viewpoint::Top, Viewpoint::Front, Viewpoint::Side] {
            self.command(Command::Look(viewpoint), true);
        }
        self.drawing();
    }

    fn drawing(&mut self) {
        let Some(scattered) = self.session.document.content.scattered() else { return };
        let has_outline = scattered.domain.sketch.has(Role::Outline);
        self.ui.separator();
        for (kind, name) in [
            (CurveKind::Outline, "Draw an outline"),
            (CurveKind::Hole, "Draw a hole"),
            (CurveKind::Crease, "Draw a crease"),
        ] {
            let button = self.ui.add_enabled(has_outline || kind != CurveKind::Hole, Button::new(name));
            if button.on_disabled_hover_text("Draw an outline first.").clicked() {
                self.commands.push(Command::Draw(kind));
            }
        }
    }

    /// Returns whether it was clicked.
    fn entry(&mut self, name: &str) -> bool {
        self.ui.button(name).clicked()
    }

    /// An entry with the name and the key that the command has in the menus.
    fn command(&mut self, command: Command, is_enabled: bool) {
        let Some(shortcut) = SHORTCUTS.iter().find(|shortcut| shortcut.command == command) else { return };
        let button = Button::new(shortcut.name).shortcut_text(self.ui.format_shortcut(&shortcut.keys));
        if self.ui.add_enabled(is_enabled, button).clicked() {
            self.commands.push(command);
        }
    }
}

/// Where the line through a point, along a direction, enters and leaves the plan of a box.
fn chord(through: DVec2, along: DVec2, [low, high]: [DVec3; 2]) -> [DVec2; 2] {
    let [mut enters, mut leaves] = [f64::NEG_INFINITY, f64::INFINITY];
    for axis in (0..2).filter(|&axis| along[axis] != 0.0) {
        let [a, b] = [low, high].map(|side| (side[axis] - through[axis]) / along[axis]);
        enters = enters.max(a.min(b));
        leaves = leaves.min(a.max(b));
    }
    [through + along * enters, through + along * leaves]
}
