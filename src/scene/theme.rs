//! The colours of views and plots, for a light and for a dark background.

/// Red, green, blue and opacity.
pub(crate) type Colour = [u8; 4];

/// The red of the fill in the surface shader, for whatever else marks a fault.
pub(crate) const VIOLATED: Colour = [255, 69, 33, 255];
/// Amber, for what is neither proven nor violated.
pub(crate) const UNDECIDED: Colour = [215, 165, 30, 255];
/// Green, for what a certificate proves.
pub(crate) const PROVEN: Colour = [40, 180, 110, 255];
/// Near the pink of the ghost in the surface shader.
pub(crate) const GHOST: Colour = [235, 120, 190, 255];
/// Orange, for a site whose γ was lowered.
pub(crate) const LOWERED: Colour = [255, 176, 32, 255];
/// Pale yellow, for a corner whose weight was raised.
pub(crate) const WEIGHTED: Colour = [255, 240, 160, 255];
/// Magenta, for a corner that was lifted.
pub(crate) const LIFTED: Colour = [255, 110, 235, 255];
/// Yellow, for a drawn crease.
pub(crate) const CREASE: Colour = [255, 205, 70, 255];
/// Blue, for a drawn outline or hole. It shows on either background.
pub(crate) const OUTLINE: Colour = [40, 140, 255, 255];
/// Dark teal, for a mirror line on the surface.
pub(crate) const MIRROR: Colour = [0, 105, 100, 255];
/// Pink, for the curvature comb. No palette holds it.
pub(crate) const COMB: Colour = [245, 70, 160, 255];
/// The grey of modelling clay, dark enough for white points and highlights to show on it.
const PLAIN: [u8; 3] = [158, 168, 182];

/// As many as the renderer's palette has.
const PALETTE_STOPS: usize = 16;
/// On a projector, lines are this many times as thick, to be seen from the back of a room.
const PRESENTING_LINE_SCALE: f32 = 1.4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Theme {
    pub dark: bool,
    /// Large text and thick lines, for a projector.
    pub presenting: bool,
}

impl Theme {
    fn either<T>(self, light: T, dark: T) -> T {
        if self.dark { dark } else { light }
    }

    pub fn line_scale(self) -> f32 {
        if self.presenting { PRESENTING_LINE_SCALE } else { 1.0 }
    }

    pub fn background(self) -> [u8; 3] {
        self.either([250, 250, 252], [22, 25, 31])
    }

    pub fn text(self) -> Colour {
        self.either([40, 44, 52, 255], [205, 210, 220, 255])
    }

    pub fn grid(self) -> Colour {
        self.either([60, 70, 90, 50], [170, 185, 210, 45])
    }

    /// The ground under the middle of the scene. In the dark it is a pool of light, on which a shadow can show.
    pub fn ground(self) -> [u8; 3] {
        self.either([240, 242, 246], [40, 45, 55])
    }

    /// The share of the ground's light that a shadow takes away.
    pub fn shadow_strength(self) -> f32 {
        self.either(0.22, 0.6)
    }

    pub fn site(self) -> Colour {
        [255, 255, 255, 255]
    }

    pub fn net(self) -> Colour {
        self.either([35, 38, 60, 230], [235, 238, 255, 220])
    }

    pub fn control(self) -> Colour {
        self.either([235, 140, 0, 255], [255, 184, 64, 255])
    }

    pub fn zero_plane(self) -> Colour {
        self.either([70, 130, 220, 60], [110, 160, 240, 55])
    }

    pub fn selection(self) -> Colour {
        self.either([200, 0, 200, 255], [255, 120, 255, 255])
    }

    pub fn section(self) -> Colour {
        self.either([20, 90, 220, 255], [125, 200, 255, 255])
    }
}

pub(crate) fn with_alpha([r, g, b, _]: Colour, alpha: u8) -> Colour {
    [r, g, b, alpha]
}

/// Viridis without its darkest end, where shading would not show. It holds no red, which is left to the flags.
pub(crate) fn sequential_palette() -> [[u8; 3]; PALETTE_STOPS] {
    const START: f64 = 0.3;
    const SPAN: f64 = 0.7;
    stops(colorous::VIRIDIS, START, SPAN)
}

/// Green above zero and purple below, with no red. Both of its dark ends are left out.
pub(crate) fn diverging_palette() -> [[u8; 3]; PALETTE_STOPS] {
    const START: f64 = 0.08;
    const SPAN: f64 = 0.84;
    stops(colorous::PURPLE_GREEN, START, SPAN)
}

pub(crate) fn plain_palette() -> [[u8; 3]; PALETTE_STOPS] {
    [PLAIN; PALETTE_STOPS]
}

/// Evenly spaced colours from a stretch of a gradient.
fn stops(gradient: colorous::Gradient, start: f64, span: f64) -> [[u8; 3]; PALETTE_STOPS] {
    let last = (PALETTE_STOPS - 1) as f64;
    std::array::from_fn(|stop| gradient.eval_continuous(start + span * stop as f64 / last).into_array())
}
