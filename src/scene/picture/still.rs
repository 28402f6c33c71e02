//! A picture as an image, with no window.

use glam::DVec2;

use super::build::Picture;
pub(crate) use super::image::Image;
use super::look::Look;
use super::style::Mark;
use crate::core::base::error::{Result, ensure};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::document::view::{Layer, View};
use crate::model::Model;
use crate::render::Renderer;
use crate::render::camera::Camera;
use crate::scene::theme::Theme;

/// Beyond this many pixels on its shorter side, an image's lines and text grow with it: sharper, not thinner.
const UNSCALED_SIDE: f64 = 700.0;
/// How far the verdict stands from the bottom left corner, in points.
const VERDICT_MARGIN: DVec2 = DVec2::new(10.0, 8.0);

/// `size` is the width and the height in pixels.
pub(crate) fn draw(model: Model, view: &View, theme: Theme, size: [usize; 2], progress: &Progress) -> Result<Image> {
    let [width, height] = size;
    let limit = limits::IMAGE_PIXELS;
    ensure!(width > 0 && height > 0, BadOption, "an image must be at least 1 pixel each way");
    ensure!(
        width.saturating_mul(height) <= limit,
        TooLarge,
        "an image of {width} by {height} is over the limit of {limit} pixels"
    );

    let look = Look { attention: None, ..Look::new(view, theme) };
    let picture = Picture::new(model, look, None, progress)?;
    let pose = if view.stage.is_some() { view.camera } else { picture.framed(view.camera, view.height) };
    let camera = Camera { pose, size: DVec2::new(width as f64, height as f64) };
    let pixels_per_point = (camera.size.min_element() / UNSCALED_SIDE).max(1.0);
    let style = picture.style(view, pixels_per_point as f32);
    let pixels = Renderer::headless()?.image(&picture.scene, &style, &camera, progress)?;

    let size_in_points = camera.size / pixels_per_point;
    let mut marks = picture.marks_clear_of(0.0, view, &Camera { pose, size: size_in_points });
    if view.shows(Layer::ColourBar) {
        marks.extend(picture.key_clear_of(0.0, &picture.signs(view), size_in_points.x));
    }
    if view.shows(Layer::Flags)
        && let Some(report) = &picture.report
    {
        let at = DVec2::new(VERDICT_MARGIN.x, size_in_points.y - VERDICT_MARGIN.y);
        let text = match report.severity_text() {
            Some(severity) => format!("{report}; {severity}"),
            None => report.to_string(),
        };
        marks.push(Mark::Text { at, anchor: DVec2::Y, text, colour: theme.text() });
    }
    let mut image = Image { size, pixels };
    image.paint(&marks, pixels_per_point)?;
    Ok(image)
}
