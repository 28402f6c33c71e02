//! The view cube, which turns with the camera and turns it. Sizes are in points, and the cube reaches from -1 to 1.

use std::sync::Arc;

use egui::{Color32, CursorIcon, FontId, Painter, Pos2, Rect, Role, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, vec2};
use glam::DVec3;

use super::gizmo::AXIS_COLOURS;
use super::icons::Icon;
use super::pane::Pane;
use crate::app::base::style::{accent, vector};
use crate::core::base::pose::Pose;
use crate::document::view::Viewpoint;

/// The side of the square that it keeps to, in the view's top right corner.
const ROOM: f32 = 120.0;
/// A view with a shorter side than this has no room to spare.
const SMALLEST_VIEW: f32 = 2.0 * ROOM;
const HALF_SIDE: f32 = 27.0;
/// Beyond this from a face's middle, a click means an edge or a corner.
const RIM: f64 = 0.6;
/// A face that is turned further away than this cosine is too thin to draw.
const THINNEST_FACE: f64 = 0.02;
const TEXT_SIZE: f32 = 14.0;
/// A name that is squeezed would lose strokes between pixels. So it is written faintly at each of these offsets.
const SMEAR: [f32; 3] = [-1.0, 0.0, 1.0];
const SMEAR_OPACITY: f32 = 0.6;
/// A face that is turned further away than this cosine has no room for its name.
const THINNEST_NAMED: f64 = 0.25;
const AXIS_WIDTH: f32 = 2.0;
const HOME_SIZE: f32 = 24.0;
/// From the room's top right corner to the middle of the home button.
const HOME_OFFSET: Vec2 = vec2(-16.0, 16.0);
/// From there to the middle of the cube.
const CUBE_OFFSET: Vec2 = vec2(-66.0, 64.0);

struct Face {
    name: &'static str,
    /// The way that its name reads.
    right: DVec3,
    up: DVec3,
}

const FACES: [Face; 6] = [
    Face { name: "Top", right: DVec3::X, up: DVec3::Y },
    Face { name: "Bottom", right: DVec3::X, up: DVec3::NEG_Y },
    Face { name: "Front", right: DVec3::X, up: DVec3::Z },
    Face { name: "Back", right: DVec3::NEG_X, up: DVec3::Z },
    Face { name: "Right", right: DVec3::Y, up: DVec3::Z },
    Face { name: "Left", right: DVec3::NEG_Y, up: DVec3::Z },
];

impl Face {
    fn normal(&self) -> DVec3 {
        self.right.cross(self.up)
    }

    fn point(&self, across: f64, up: f64) -> DVec3 {
        self.normal() + self.right * across + self.up * up
    }
}

struct Cube {
    centre: Pos2,
    /// The camera's right, up and back.
    axes: [DVec3; 3],
}

/// Shows the cube, and lets it turn the camera. Returns whether the pointer is on it.
pub(super) fn show(ui: &Ui, pane: &Pane<'_>, pose: &mut Pose, height: f64) -> bool {
    if pane.is_plan || pane.rect.size().min_elem() < SMALLEST_VIEW {
        return false;
    }
    let cube = Cube { centre: pane.rect.right_top() + CUBE_OFFSET, axes: pane.camera.axes() };
    let corners: Vec<Pos2> =
        cube.faces_in_sight().flat_map(|face| cube.patch(face, [-1.0, 1.0], [-1.0, 1.0])).collect();
    let response = ui.interact(Rect::from_points(&corners), ui.scope_id().with("cube"), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "View cube"));

    let hovered = if response.dragged() { None } else { response.hover_pos() };
    let lit = hovered.and_then(|pointer| cube.part_at(pointer));
    if lit.is_some() {
        ui.set_cursor_icon(CursorIcon::PointingHand);
    }
    if response.dragged() {
        let mut camera = pane.camera;
        camera.orbit(vector(response.drag_delta()));
        *pose = camera.pose;
    } else if response.clicked()
        && let Some(direction) = lit
    {
        *pose = pane.picture.framed(looking_from(direction), height);
    }
    cube.paint(ui, &ui.painter_at(pane.rect), lit);
    if home_button(ui, pane.rect.right_top() + HOME_OFFSET) {
        *pose = pane.picture.framed(Viewpoint::Oblique.pose(), height);
    }
    if *pose != pane.camera.pose {
        ui.request_repaint();
    }
    response.hovered() || response.dragged()
}

/// A face is seen without perspective, as in a drawing.
fn looking_from(direction: DVec3) -> Pose {
    let level = direction.truncate().length();
    Pose {
        yaw: if level == 0.0 { 0.0 } else { direction.x.atan2(-direction.y) },
        pitch: direction.z.atan2(level),
        orthographic: direction.length_squared() == 1.0,
        ..Viewpoint::Oblique.pose()
    }
}

fn home_button(ui: &Ui, centre: Pos2) -> bool {
    let rect = Rect::from_center_size(centre, Vec2::splat(HOME_SIZE));
    let response = ui.interact(rect, ui.scope_id().with("home"), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Home view"));
    let ink = if response.hovered() { accent(ui) } else { ui.visuals().weak_text_color() };
    Icon::Look(Viewpoint::Oblique).paint(ui.painter(), centre, ink);
    response.on_hover_text("Look at everything from the usual angle (0).").clicked()
}

/// The face, edge or corner that a point of the cube belongs to, as the direction from the middle to it.
fn part_of(point: DVec3) -> DVec3 {
    point.map(|coordinate| if coordinate.abs() > RIM { coordinate.signum() } else { 0.0 })
}

impl Cube {
    fn on_screen(&self, direction: DVec3) -> Vec2 {
        let [right, up, _] = self.axes;
        vec2(direction.dot(right) as f32, -direction.dot(up) as f32)
    }

    fn place(&self, point: DVec3) -> Pos2 {
        self.centre + self.on_screen(point) * HALF_SIDE
    }

    fn facing(&self, face: &Face) -> f64 {
        face.normal().dot(self.axes[2])
    }

    fn faces_in_sight(&self) -> impl Iterator<Item = &'static Face> {
        FACES.iter().filter(|face| self.facing(face) > THINNEST_FACE)
    }

    fn part_at(&self, pointer: Pos2) -> Option<DVec3> {
        let [right, up, back] = self.axes;
        let offset = vector((pointer - self.centre) / HALF_SIDE);
        let in_middle = right * offset.x - up * offset.y;
        self.faces_in_sight().find_map(|face| {
            let point = in_middle + back * (1.0 - in_middle.dot(face.normal())) / self.facing(face);
            let is_on_face = point.dot(face.right).abs() <= 1.0 && point.dot(face.up).abs() <= 1.0;
            is_on_face.then(|| part_of(point))
        })
    }

    /// The corners of a rectangle on a face, clockwise.
    fn patch(&self, face: &Face, [left, right]: [f64; 2], [low, high]: [f64; 2]) -> Vec<Pos2> {
        [(left, high), (right, high), (right, low), (left, low)].map(|(x, y)| self.place(face.point(x, y))).to_vec()
    }

    fn paint(&self, ui: &Ui, painter: &Painter, lit: Option<DVec3>) {
        let visuals = ui.visuals();
        let [shaded, bright, edge] = if visuals.dark_mode {
            [Color32::from_rgb(40, 45, 56), Color32::from_rgb(82, 90, 108), Color32::from_rgb(128, 137, 156)]
        } else {
            [Color32::from_rgb(204, 210, 222), Color32::WHITE, Color32::from_rgb(140, 148, 164)]
        };
        let bands = [[-1.0, -RIM], [-RIM, RIM], [RIM, 1.0]];
        for face in self.faces_in_sight() {
            let border = self.patch(face, [-1.0, 1.0], [-1.0, 1.0]);
            let fill = shaded.lerp_to_gamma(bright, self.facing(face) as f32);
            painter.add(Shape::convex_polygon(border.clone(), fill, Stroke::NONE));
            for across in bands {
                for up in bands {
                    let middle = face.point(across[0].midpoint(across[1]), up[0].midpoint(up[1]));
                    if lit == Some(part_of(middle)) {
                        let patch = self.patch(face, across, up);
                        painter.add(Shape::convex_polygon(patch, visuals.selection.bg_fill, Stroke::NONE));
                    }
                }
            }
            for (index, &corner) in border.iter().enumerate() {
                painter.line_segment([corner, border[(index + 1) % border.len()]], Stroke::new(1.0, edge));
            }
            if self.facing(face) > THINNEST_NAMED {
                let ink = visuals.strong_text_color().gamma_multiply(SMEAR_OPACITY);
                for offset in SMEAR {
                    self.write_name(painter, face, offset, ink);
                }
            }
        }
        self.paint_axes(painter);
    }

    /// The three edges from the lowest corner have the colours of the gizmo's axes.
    fn paint_axes(&self, painter: &Painter) {
        for (axis, ink) in DVec3::AXES.into_iter().zip(AXIS_COLOURS) {
            let middle = DVec3::NEG_ONE + axis;
            if self.faces_in_sight().any(|face| face.normal().dot(middle) == 1.0) {
                let ends = [middle - axis, middle + axis].map(|end| self.place(end));
                painter.line_segment(ends, Stroke::new(AXIS_WIDTH, ink));
            }
        }
    }

    /// egui can turn text but not shear it, so the corners of the letters are moved onto the face one by one.
    fn write_name(&self, painter: &Painter, face: &Face, offset: f32, ink: Color32) {
        let mut galley = painter.layout_no_wrap(face.name.to_owned(), FontId::proportional(TEXT_SIZE), ink);
        let middle = galley.rect.center();
        let [right, up] = [face.right, face.up].map(|direction| self.on_screen(direction));
        let smear = offset * vec2(1.0 - right.length(), 1.0 - up.length());
        for placed in &mut Arc::make_mut(&mut galley).rows {
            for vertex in &mut Arc::make_mut(&mut placed.row).visuals.mesh.vertices {
                let arm = vertex.pos - middle + smear;
                vertex.pos = middle + right * arm.x - up * arm.y;
            }
        }
        painter.galley(self.place(face.normal()) - middle.to_vec2(), galley, ink);
    }
}
