//! A plot as plain data.

#[derive(Clone, Debug, Default)]
pub(crate) struct Chart {
    pub x_label: String,
    pub y_label: String,
    pub series: Vec<Series>,
    /// A rule at this y.
    pub level: Option<f64>,
    /// A rule at this x.
    pub upright: Option<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// Empty to leave it out of the legend.
    pub name: String,
    /// A y that is not finite breaks the line.
    pub points: Vec<[f64; 2]>,
    pub colour: [u8; 4],
    pub stroke: Stroke,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stroke {
    Solid,
    Dashed,
    Dots,
}

impl Chart {
    pub fn new(x_label: &str, y_label: &str) -> Self {
        Self { x_label: x_label.to_owned(), y_label: y_label.to_owned(), ..Self::default() }
    }

    pub fn add(&mut self, name: &str, points: Vec<[f64; 2]>, colour: [u8; 4], stroke: Stroke) {
        if points.iter().any(|point| point[1].is_finite()) {
            self.series.push(Series { name: name.to_owned(), points, colour, stroke });
        }
    }
}

impl Series {
    /// The unbroken stretches.
    pub fn runs(&self) -> impl Iterator<Item = &[[f64; 2]]> {
        self.points.split(|point| !point[1].is_finite()).filter(|run| !run.is_empty())
    }
}
