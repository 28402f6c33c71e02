//! Colours.

type Colour = [u8; 4];

/// The colour of hatching in the surface shader, for whatever else marks a fault.
pub(crate) const VIOLATED: Colour = [255, 69, 33, 255];
pub(crate) const UNDECIDED: Colour = [215, 165, 30, 255];
pub(crate) const PROVEN: Colour = [40, 180, 110, 255];
/// Near the colour of the ghost in the surface shader.
pub(crate) const GHOST: Colour = [235, 120, 190, 255];
pub(crate) const LOWERED: Colour = [255, 176, 32, 255];
pub(crate) const WEIGHTED: Colour = [255, 240, 160, 255];
pub(crate) const LIFTED: Colour = [255, 110, 235, 255];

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
        if self.presenting { 1.4 } else { 1.0 }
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
pub(crate) fn sequential_palette() -> [[u8; 3]; 16] {
    std::array::from_fn(|stop| colorous::VIRIDIS.eval_continuous(0.3 + 0.7 * stop as f64 / 15.0).into_array())
}

/// Green above zero and purple below, with no red.
pub(crate) fn diverging_palette() -> [[u8; 3]; 16] {
    std::array::from_fn(|stop| colorous::PURPLE_GREEN.eval_continuous(0.08 + 0.84 * stop as f64 / 15.0).into_array())
}
