//! Lessons on noisy data.

use glam::DVec2;

use super::example::{Control, Example, Topic};
use crate::core::data::sites::Site;
use crate::core::scheme::{FitOptions, Smoothing};
use crate::core::verdict::Property;
use crate::document::content::{Content, DocumentData};
use crate::document::layouts::{Layout, scattered_square};
use crate::document::scattered::Scattered;
use crate::document::view::{Plot, View};

/// Half of the sites lie under a smoothed surface, which must let them show.
const OPACITY: f32 = 0.8;
/// In radians. The camera must stand this high to look into the bowl.
const PITCH_OVER_BOWL: f64 = 0.75;
/// In radians. From this side the table rises away from the camera, and hides nothing.
const YAW_BELOW_TABLE: f64 = -0.6;
/// So little smoothing that the surface follows most of the noise.
const TOO_SOFT: f64 = 1e-7;
/// The standard deviations of the noise: a few hundredths of each range of heights.
const BOWL_NOISE: f64 = 0.07;
const TABLE_NOISE: f64 = 0.04;

pub(super) const LESSONS: &[Example] = &[
    Example {
        name: "noisy-bowl",
        topic: Topic::Smoothing,
        title: "A noisy bowl",
        lesson: "This surface chases the noise, and is dented all over. Raise Smoothing: the dents go and the stems \
                 grow. Press Auto, where the plotted error is least. Some dents remain, and Mend removes them.",
        controls: &[Control::Smoothing],
        make: || Ok(noisy_bowl()),
    },
    Example {
        name: "rising-table",
        topic: Topic::Smoothing,
        title: "A table that must rise",
        lesson: "A yield must rise with both x and y, but these readings do not. Press Mend, and use the nearest \
                 surface, which rises with x. Turn Direction to 90°: it still falls with y. Mend that too.",
        controls: &[Control::Direction, Control::Increasing, Control::Changes],
        make: || Ok(rising_table()),
    },
];

/// Its floor is nearly flat, so that a little noise dents it.
fn noisy_bowl() -> DocumentData {
    let height = |p: DVec2| 0.5 + 0.2 * p.length_squared() + 0.4 * p.length_squared().powi(2);
    let sites = measured(&scattered_square(150), height, BOWL_NOISE);
    let options = FitOptions { smooth: Some(Smoothing::Stiffness(TOO_SOFT)), ..FitOptions::default() };
    let mut view = View { watch: Some(Property::Convex), plot: Plot::Smoothing, opacity: OPACITY, ..View::default() };
    view.camera.pitch = PITCH_OVER_BOWL;
    DocumentData { content: Content::Scattered(Scattered { options, ..Scattered::new(sites) }), view }
}

/// Each input has little effect while the other is scarce, and saturates.
fn rising_table() -> DocumentData {
    let response = |input: f64| 1.0 / (1.0 + (-5.0 * input).exp());
    let sites = measured(&Layout::Grid.points(9), |p| 0.2 + response(p.x) * response(p.y), TABLE_NOISE);
    let mut view = View { watch: Some(Property::Monotone), opacity: OPACITY, ..View::default() };
    view.camera.yaw = YAW_BELOW_TABLE;
    DocumentData { content: Content::Scattered(Scattered::new(sites)), view }
}

/// Samples of a function, with noise of this standard deviation.
fn measured(points: &[DVec2], height: impl Fn(DVec2) -> f64, deviation: f64) -> Vec<Site> {
    let mut noise = Noise(Noise::SEED);
    points.iter().map(|&point| Site::new(point.x, point.y, height(point) + deviation * noise.normal())).collect()
}

/// The minimal standard generator of Park and Miller, which gives the same numbers on every machine.
struct Noise(u64);

impl Noise {
    const MODULUS: u64 = (1 << 31) - 1;
    const MULTIPLIER: u64 = 48_271;
    /// Any number under the modulus would do.
    const SEED: u64 = 20_260_101;
    /// The sum of this many uniform numbers is nearly normal, and has variance 1.
    const TERMS: u32 = 12;

    fn normal(&mut self) -> f64 {
        let mut sum = 0.0;
        for _ in 0..Self::TERMS {
            self.0 = self.0 * Self::MULTIPLIER % Self::MODULUS;
            sum += self.0 as f64 / Self::MODULUS as f64 - 0.5;
        }
        sum
    }
}
