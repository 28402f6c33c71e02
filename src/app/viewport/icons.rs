//! Icons, drawn as lines on a grid of 24 by 24 points so that they are sharp at any zoom.

use egui::{Color32, Painter, Pos2, Shape, Stroke, vec2};

use crate::app::commands::tool::Tool;
use crate::document::view::{Panes, Viewpoint};

const GRID: f32 = 24.0;
const LINE_WIDTH: f32 = 1.5;
/// An arrowhead is this long, and as wide.
const HEAD: f32 = 4.5;
/// A filled face is this faint, so that the lines around it still show.
const TINT: f32 = 0.45;
/// The length of a dash, and of the gap after it.
const DASH: f32 = 2.5;

/// A place on the grid, right and down from its top left corner.
type Spot = [f32; 2];

/// The faces of a cube that is seen from a corner.
const TOP_FACE: [Spot; 4] = [[12.0, 3.0], [20.0, 7.5], [12.0, 12.0], [4.0, 7.5]];
const FRONT_FACE: [Spot; 4] = [[4.0, 7.5], [12.0, 12.0], [12.0, 21.0], [4.0, 16.5]];
const SIDE_FACE: [Spot; 4] = [[12.0, 12.0], [20.0, 7.5], [20.0, 16.5], [12.0, 21.0]];

#[derive(Clone, Copy)]
pub(super) enum Icon {
    Tool(Tool),
    Panes(Panes),
    Look(Viewpoint),
    FrameAll,
}

impl Icon {
    pub fn paint(self, painter: &Painter, centre: Pos2, ink: Color32) {
        let pen = Pen { painter, corner: centre.round() - vec2(GRID, GRID) / 2.0, ink };
        match self {
            Self::Tool(tool) => pen.tool(tool),
            Self::Panes(panes) => pen.panes(panes),
            Self::Look(Viewpoint::Oblique) => pen.house(),
            Self::Look(Viewpoint::Top) => pen.cube(TOP_FACE),
            Self::Look(Viewpoint::Front) => pen.cube(FRONT_FACE),
            Self::Look(Viewpoint::Side) => pen.cube(SIDE_FACE),
            Self::FrameAll => pen.frame(),
        }
    }
}

struct Pen<'a> {
    painter: &'a Painter,
    corner: Pos2,
    ink: Color32,
}

/// The pictures.
impl Pen<'_> {
    fn tool(&self, tool: Tool) {
        match tool {
            Tool::Lift => {
                self.dot([12.0, 12.0], 2.6);
                self.arrow([12.0, 8.0], [12.0, 1.5]);
                self.arrow([12.0, 16.0], [12.0, 22.5]);
                self.line(&[[2.0, 17.0], [4.5, 14.3], [7.5, 12.6]]);
                self.line(&[[22.0, 17.0], [19.5, 14.3], [16.5, 12.6]]);
            }
            Tool::Slide => {
                self.dot([12.0, 12.0], 2.4);
                for [x, y] in [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]] {
                    self.arrow([12.0 + 4.0 * x, 12.0 + 4.0 * y], [12.0 + 10.5 * x, 12.0 + 10.5 * y]);
                }
            }
            Tool::Tilt => {
                let plane = [[2.0, 17.0], [15.0, 8.5], [22.0, 12.5], [9.0, 21.0]];
                self.fill(&plane, self.ink.gamma_multiply(TINT / 2.0));
                self.outline(&plane);
                self.dot([12.0, 14.7], 2.0);
                self.arrow([12.0, 14.7], [6.0, 2.5]);
            }
            Tool::Gizmo => {
                self.arrow([12.0, 14.0], [12.0, 1.5]);
                self.arrow([12.0, 14.0], [22.5, 20.0]);
                self.line(&[[12.0, 14.0], [4.0, 18.5]]);
                self.fill(&[[1.5, 16.5], [6.5, 16.5], [6.5, 21.5], [1.5, 21.5]], self.ink);
                self.line(&oval([12.0, 14.0], [8.0, 8.0], [-62.0, 5.0]));
                self.line(&oval([12.0, 14.0], [8.0, 8.0], [175.0, 242.0]));
            }
            Tool::Box => {
                self.dashes(&[[3.5, 4.5], [20.5, 4.5], [20.5, 19.5], [3.5, 19.5], [3.5, 4.5]]);
                self.dot([9.0, 14.0], 1.7);
                self.dot([15.0, 10.0], 1.7);
            }
            Tool::Lasso => {
                self.line(&oval([12.0, 9.5], [9.0, 6.0], [0.0, 360.0]));
                self.dot([7.5, 15.0], 2.2);
                self.line(&[[7.5, 15.0], [8.6, 17.5], [8.4, 19.5], [7.0, 21.0], [5.0, 21.6]]);
            }
            Tool::Add => {
                self.line(&oval([12.0, 12.0], [8.5, 8.5], [0.0, 360.0]));
                self.line(&[[12.0, 7.5], [12.0, 16.5]]);
                self.line(&[[7.5, 12.0], [16.5, 12.0]]);
            }
        }
    }

    fn panes(&self, panes: Panes) {
        self.outline(&[[2.5, 4.5], [21.5, 4.5], [21.5, 19.5], [2.5, 19.5]]);
        match panes {
            Panes::Space => self.line(&[[5.0, 16.5], [10.0, 8.5], [13.5, 14.0], [15.5, 11.5], [19.0, 16.5]]),
            Panes::Plan => {
                self.line(&oval([12.0, 12.0], [6.0, 4.2], [0.0, 360.0]));
                self.dot([12.5, 12.0], 1.6);
            }
            Panes::Both => {
                self.line(&[[12.5, 4.5], [12.5, 19.5]]);
                self.line(&[[4.5, 15.5], [7.5, 9.0], [10.5, 15.5]]);
                self.dot([17.0, 12.0], 2.0);
            }
        }
    }

    fn cube(&self, lit: [Spot; 4]) {
        self.fill(&lit, self.ink.gamma_multiply(TINT));
        self.outline(&[[12.0, 3.0], [20.0, 7.5], [20.0, 16.5], [12.0, 21.0], [4.0, 16.5], [4.0, 7.5]]);
        self.line(&[[4.0, 7.5], [12.0, 12.0], [20.0, 7.5]]);
        self.line(&[[12.0, 12.0], [12.0, 21.0]]);
    }

    fn house(&self) {
        self.line(&[[3.5, 12.0], [12.0, 4.5], [20.5, 12.0]]);
        self.line(&[[6.5, 10.0], [6.5, 19.5], [17.5, 19.5], [17.5, 10.0]]);
        self.fill(&[[10.0, 14.0], [14.0, 14.0], [14.0, 19.5], [10.0, 19.5]], self.ink);
    }

    fn frame(&self) {
        for [x, y] in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
            let at = |across: f32, down: f32| [12.0 + across * x, 12.0 + down * y];
            self.line(&[at(3.5, 8.5), at(8.5, 8.5), at(8.5, 3.5)]);
        }
        self.dot([12.0, 12.0], 3.0);
    }
}

/// The strokes.
impl Pen<'_> {
    fn place(&self, [x, y]: Spot) -> Pos2 {
        self.corner + vec2(x, y)
    }

    fn places(&self, spots: &[Spot]) -> Vec<Pos2> {
        spots.iter().map(|&spot| self.place(spot)).collect()
    }

    fn stroke(&self) -> Stroke {
        Stroke::new(LINE_WIDTH, self.ink)
    }

    fn line(&self, spots: &[Spot]) {
        self.painter.line(self.places(spots), self.stroke());
    }

    fn outline(&self, spots: &[Spot]) {
        self.painter.add(Shape::closed_line(self.places(spots), self.stroke()));
    }

    fn dashes(&self, spots: &[Spot]) {
        self.painter.extend(Shape::dashed_line(&self.places(spots), self.stroke(), DASH, DASH));
    }

    fn fill(&self, spots: &[Spot], ink: Color32) {
        self.painter.add(Shape::convex_polygon(self.places(spots), ink, Stroke::NONE));
    }

    fn dot(&self, spot: Spot, radius: f32) {
        self.painter.circle_filled(self.place(spot), radius, self.ink);
    }

    fn arrow(&self, tail: Spot, tip: Spot) {
        let [tail, tip] = [tail, tip].map(|spot| self.place(spot));
        let back = (tail - tip).normalized() * HEAD;
        let aside = back.rot90() * 0.65;
        self.painter.line_segment([tail, tip + back], self.stroke());
        let head = vec![tip, tip + back + aside, tip + back - aside];
        self.painter.add(Shape::convex_polygon(head, self.ink, Stroke::NONE));
    }
}

/// Part of an ellipse, between two angles in degrees clockwise from the right.
fn oval([x, y]: Spot, [width, height]: [f32; 2], [from, to]: [f32; 2]) -> Vec<Spot> {
    const STEPS: u8 = 32;
    let angles = (0..=STEPS).map(|step| egui::lerp(from..=to, f32::from(step) / f32::from(STEPS)).to_radians());
    angles.map(|angle| [x + width * angle.cos(), y + height * angle.sin()]).collect()
}
