//! The key as flat marks. It runs along the top of a view like a line of text, where it covers least of the model.
//!
//! Lengths are in points. Each swatch is a scrap of surface with its mark on it, so it looks alike in either theme.

use glam::DVec2;

use super::build::Picture;
use super::sign::Sign;
use super::style::{CUBE_CORNER, Mark};
use crate::core::base::number::rounded;
use crate::core::verdict::Property;
use crate::render::scene::Colour;
use crate::scene::theme::{self, GHOST, LIFTED, LOWERED, Theme, VIOLATED, WEIGHTED, with_alpha};

/// The left end of the middle of the first row.
const START: DVec2 = DVec2::new(8.0, 13.0);
/// The colour bar has this much of the right side to itself.
const COLOUR_BAR_ROOM: f64 = 70.0;
/// One line of text.
const ROW_HEIGHT: f64 = 18.0;
/// A swatch is as tall as a capital, and wide enough for a pattern.
const SWATCH: DVec2 = DVec2::new(18.0, 12.0);
/// About the mean width of a small letter or a digit.
const LETTER_WIDTH: f64 = 6.1;
/// Between a swatch and its name.
const NAME_GAP: f64 = 4.0;
/// Between entries.
const ENTRY_GAP: f64 = 10.0;
/// The backing is nearly opaque, to keep the key readable when the surface passes under it.
const BACKING_ALPHA: u8 = 215;

/// The fill's scale has enough bands to look continuous.
const BANDS: u32 = 16;
/// Together they are about three swatches long.
const BAND_WIDTH: f64 = 3.0;
/// The opacities of the shallowest and the deepest fill, as in the surface shader.
const FILL_OPACITIES: [f64; 2] = [0.14, 0.95];
/// The full depth is a round number.
const DEPTH_DIGITS: usize = 1;

/// The blue at the foot of the height palette, in ordinary light.
const SCRAP: Colour = [48, 92, 135, 255];
/// That blue, greyed as under dots and dashes.
const GREYED_SCRAP: Colour = [105, 130, 155, 255];
/// The pale red of outlines in the surface shader.
const OUTLINE: Colour = [255, 140, 115, 255];
/// The near black of contours and dashes there.
const INK: Colour = [10, 15, 23, 255];
const WHITE: Colour = [u8::MAX; 4];

/// The widths of lines and dots in a swatch, from a hairline to a halo.
const THIN: f64 = 1.2;
const THICK: f64 = 2.8;
const DOT: f64 = 5.5;
const HALO: f64 = 10.0;
/// The corners of the triangle in a swatch, from its centre. They also place the dots of a pattern.
const TRIANGLE: [DVec2; 3] = [DVec2::new(-6.0, 3.5), DVec2::new(6.0, 3.5), DVec2::new(0.0, -3.5)];
/// A line in a swatch reaches this far each way.
const LINE_REACH: DVec2 = DVec2::new(6.5, 0.0);
/// A dash, this far.
const DASH_REACH: DVec2 = DVec2::new(2.0, 0.0);

/// The marks of one entry, as they are added from left to right.
struct Entry {
    marks: Vec<Mark>,
    /// Where the next part begins, halfway up the row.
    caret: DVec2,
    theme: Theme,
}

impl Picture {
    /// The key to these signs in a window's view of this width.
    pub fn key(&self, signs: &[Sign], view_width: f64) -> Vec<Mark> {
        self.key_clear_of(CUBE_CORNER, signs, view_width)
    }

    /// `corner` is the side of a square at the top right that is left empty.
    pub(super) fn key_clear_of(&self, corner: f64, signs: &[Sign], view_width: f64) -> Vec<Mark> {
        let right = view_width - COLOUR_BAR_ROOM.max(corner + ENTRY_GAP);
        let [r, g, b] = self.look.theme.background();
        let mut marks = Vec::new();
        let mut start = START;
        for &sign in signs {
            let mut entry = self.entry(sign, start);
            if start.x > START.x && entry.caret.x > right {
                start = DVec2::new(START.x, start.y + ROW_HEIGHT);
                entry = self.entry(sign, start);
            }
            let margin = DVec2::new(ENTRY_GAP, ROW_HEIGHT) / 2.0;
            marks.push(Mark::Box { corners: [start - margin, entry.caret + margin], colour: [r, g, b, BACKING_ALPHA] });
            marks.extend(entry.marks);
            start.x = entry.caret.x + ENTRY_GAP;
        }
        marks
    }

    fn entry(&self, sign: Sign, start: DVec2) -> Entry {
        let watched = self.look.watched();
        let mut entry = Entry { marks: Vec::new(), caret: start, theme: self.look.theme };
        if sign == Sign::Fill
            && let Some(depth) = self.full_depth
        {
            let worst = if watched == Some(Property::Concave) { depth } else { -depth };
            entry.text(format!("{}: 0", sign.name(watched)));
            entry.fill_scale();
            entry.text(format!("{} or worse", rounded(worst, DEPTH_DIGITS)));
        } else if sign == Sign::NearPointer {
            entry.text(sign.name(watched));
        } else {
            entry.swatch(sign);
            entry.text(sign.name(watched));
        }
        entry
    }
}

impl Entry {
    fn text(&mut self, text: String) {
        let width = LETTER_WIDTH * text.chars().count() as f64;
        self.marks.push(Mark::Text { at: self.caret, anchor: DVec2::new(0.0, 0.5), text, colour: self.theme.text() });
        self.caret.x += width;
    }

    /// A rectangle at the caret, which does not move.
    fn patch(&mut self, width: f64, colour: Colour) {
        let top_left = self.caret - DVec2::Y * SWATCH.y / 2.0;
        self.marks.push(Mark::Box { corners: [top_left, top_left + DVec2::new(width, SWATCH.y)], colour });
    }

    /// `ends` are measured from the centre of the swatch at the caret.
    fn stroke(&mut self, ends: [DVec2; 2], width: f64, colour: Colour) {
        let centre = self.caret + DVec2::X * SWATCH.x / 2.0;
        self.marks.push(Mark::Stroke { ends: ends.map(|end| centre + end), width, colour });
    }

    fn line(&mut self, width: f64, colour: Colour) {
        self.stroke([-LINE_REACH, LINE_REACH], width, colour);
    }

    fn dot(&mut self, width: f64, colour: Colour) {
        self.stroke([DVec2::ZERO; 2], width, colour);
    }

    fn triangle(&mut self, colour: Colour) {
        for corner in 0..3 {
            self.stroke([TRIANGLE[corner], TRIANGLE[(corner + 1) % 3]], THIN, colour);
        }
    }

    fn fill_scale(&mut self) {
        let [faintest, strongest] = FILL_OPACITIES;
        self.caret.x += NAME_GAP;
        self.patch(BAND_WIDTH * f64::from(BANDS), SCRAP);
        for band in 0..BANDS {
            let depth = f64::from(band) / f64::from(BANDS - 1);
            let opacity = faintest + (strongest - faintest) * depth.sqrt();
            self.patch(BAND_WIDTH, with_alpha(VIOLATED, (opacity * f64::from(u8::MAX)) as u8));
            self.caret.x += BAND_WIDTH;
        }
        self.caret.x += NAME_GAP;
    }

    fn swatch(&mut self, sign: Sign) {
        let theme = self.theme;
        match sign {
            Sign::Undecided | Sign::Pending => self.patch(SWATCH.x, GREYED_SCRAP),
            // These lie off the surface, and take their colours from the theme.
            Sign::Net | Sign::RefinedNet | Sign::HalfStepMesh | Sign::ZeroPlane | Sign::Direction | Sign::Section => {}
            Sign::InnerCell | Sign::Slice | Sign::ControlNet | Sign::Comb => {}
            Sign::Mirror => self.patch(SWATCH.x, GREYED_SCRAP),
            _ => self.patch(SWATCH.x, SCRAP),
        }
        match sign {
            Sign::Outline => self.triangle(OUTLINE),
            Sign::Fill => self.patch(SWATCH.x, VIOLATED),
            Sign::Shore => self.line(THIN, VIOLATED),
            Sign::Crease | Sign::Ridge | Sign::FailingSide => self.line(THICK, VIOLATED),
            Sign::Undecided => self.pattern(DVec2::ZERO, THICK, WHITE),
            Sign::Pending => self.pattern(DASH_REACH, THIN, INK),
            Sign::Witness => self.ringed_dot(WHITE, VIOLATED),
            Sign::Halo => self.ringed_dot(LOWERED, theme.site()),
            Sign::Spoke => self.line(THICK, WEIGHTED),
            Sign::Lift => {
                self.line(THIN, LIFTED);
                self.dot(DOT, LIFTED);
            }
            Sign::DrawnOutline => self.line(THICK, theme::OUTLINE),
            Sign::DrawnCrease => self.line(THICK, theme::CREASE),
            Sign::Mirror => self.line(THIN, theme::MIRROR),
            Sign::Site => self.dot(DOT, theme.site()),
            Sign::Net | Sign::RefinedNet | Sign::HalfStepMesh => self.triangle(theme.net()),
            Sign::InnerCell => self.triangle(theme.section()),
            Sign::Slice => self.triangle(theme::PROVEN),
            Sign::ControlTriangle | Sign::ControlNet => self.triangle(theme.control()),
            Sign::NewVertex => self.dot(DOT, theme.selection()),
            Sign::NewControlTriangle => self.triangle(theme.selection()),
            Sign::Hexagon | Sign::Stem => self.line(THIN, theme.net()),
            Sign::SplitPoint => self.dot(DOT, theme.net()),
            Sign::NarrowSide => self.line(THICK, LOWERED),
            Sign::Control => self.dot(DOT, theme.control()),
            Sign::Ghost => self.patch(SWATCH.x, GHOST),
            Sign::ZeroPlane => self.patch(SWATCH.x, theme.zero_plane()),
            Sign::Contour => self.line(THIN, INK),
            Sign::Direction => {
                self.line(THICK, theme.text());
                for barb in [TRIANGLE[2], -TRIANGLE[2]] {
                    self.stroke([LINE_REACH, barb], THICK, theme.text());
                }
            }
            Sign::Section => self.line(THIN, theme.section()),
            Sign::Comb => {
                for at in TRIANGLE {
                    self.stroke([at.with_y(SWATCH.y / 2.0), at.with_y(at.y / 2.0 - THICK)], THIN, theme::COMB);
                }
            }
            Sign::NearPointer => {}
        }
        self.caret.x += SWATCH.x + NAME_GAP;
    }

    fn pattern(&mut self, reach: DVec2, width: f64, colour: Colour) {
        for at in TRIANGLE {
            self.stroke([at - reach, at + reach], width, colour);
        }
    }

    fn ringed_dot(&mut self, ring: Colour, centre: Colour) {
        self.dot(HALO, ring);
        self.dot(DOT, centre);
    }
}
