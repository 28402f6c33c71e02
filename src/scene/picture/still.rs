//! A picture as a PNG file, with no window.

use std::path::Path;

use ab_glyph::{Font, FontRef, ScaleFont};
use glam::{DVec2, IVec2};

use super::annotate::{Mark, TEXT_SIZE};
use super::{Look, Picture};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::geometry::nearest_on_segment;
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::document::view::{Layer, View};
use crate::io::atomic;
use crate::model::Model;
use crate::render::Renderer;
use crate::render::camera::Camera;
use crate::render::scene::Colour;
use crate::scene::theme::Theme;

pub(crate) struct Image {
    pub size: [usize; 2],
    pub pixels: Vec<[u8; 3]>,
}

pub(crate) fn draw(model: Model, view: &View, theme: Theme, size: [usize; 2], progress: &Progress) -> Result<Image> {
    let ([width, height], limit) = (size, limits::IMAGE_PIXELS);
    ensure!(width > 0 && height > 0, BadOption, "an image must be at least 1 pixel each way");
    ensure!(
        width.saturating_mul(height) <= limit,
        TooLarge,
        "an image of {width} by {height} is over the limit of {limit} pixels"
    );
    let picture = Picture::new(model, Look::new(view, theme), None, progress)?;
    let pose = if view.stage.is_some() { view.camera } else { picture.framed(view.camera, view.height) };
    let camera = Camera { pose, size: DVec2::new(width as f64, height as f64) };
    // Lines and text grow with the image, so that a large one is sharper and not thinner.
    let scale = (camera.size.min_element() / 700.0).max(1.0);
    let pixels = Renderer::headless()?.image(&picture.scene, &picture.style(view, scale as f32), &camera, progress)?;
    let mut marks = picture.marks(view, &Camera { size: camera.size / scale, ..camera });
    if view.shows(Layer::Flags) {
        let at = DVec2::new(10.0, camera.size.y / scale - 8.0);
        marks.push(Mark::Text { at, anchor: DVec2::Y, text: picture.report.to_string(), colour: theme.text() });
    }
    let font = FontRef::try_from_slice(epaint_default_fonts::UBUNTU_LIGHT)
        .map_err(|cause| Error::new(ErrorKind::BadOption, cause.to_string()))?;
    let mut image = Image { size, pixels };
    marks.iter().for_each(|mark| image.paint(mark, &font, scale));
    Ok(image)
}

impl Image {
    pub fn save(&self, path: &Path) -> Result<()> {
        atomic::write(path, |out| {
            let mut encoder = png::Encoder::new(out, self.size[0] as u32, self.size[1] as u32);
            encoder.set_color(png::ColorType::Rgb);
            let mut writer = encoder.write_header()?;
            writer.write_image_data(self.pixels.as_flattened())?;
            Ok(writer.finish()?)
        })
    }

    fn blend(&mut self, at: IVec2, colour: Colour, coverage: f64) {
        if at.min_element() >= 0 && (at.x as usize) < self.size[0] && (at.y as usize) < self.size[1] {
            let alpha = coverage.clamp(0.0, 1.0) * f64::from(colour[3]) / 255.0;
            for (old, new) in self.pixels[at.y as usize * self.size[0] + at.x as usize].iter_mut().zip(colour) {
                *old = (f64::from(*old) * (1.0 - alpha) + f64::from(new) * alpha).round() as u8;
            }
        }
    }

    fn fill(&mut self, low: DVec2, high: DVec2, colour: Colour, coverage: impl Fn(DVec2) -> f64) {
        let size = DVec2::from(self.size.map(|side| side as f64));
        let [low, high] = [low, high].map(|corner| corner.round().clamp(DVec2::ZERO, size).as_ivec2());
        for at in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| IVec2::new(x, y))) {
            self.blend(at, colour, coverage(at.as_dvec2() + 0.5));
        }
    }

    fn paint(&mut self, mark: &Mark, font: &FontRef<'_>, scale: f64) {
        match mark {
            Mark::Box { corners: [low, high], colour } => self.fill(low * scale, high * scale, *colour, |_| 1.0),
            Mark::Line { ends, colour } => {
                let [a, b] = ends.map(|end| end * scale);
                let coverage =
                    |point: DVec2| (scale + 1.0) / 2.0 - point.distance(a.lerp(b, nearest_on_segment(a, b, point)));
                self.fill(a.min(b) - scale - 1.0, a.max(b) + scale + 1.0, *colour, coverage);
            }
            Mark::Text { at, anchor, text, colour } => {
                self.write(text, at * scale, *anchor, *colour, font.as_scaled(1.12 * TEXT_SIZE * scale as f32))
            }
        }
    }

    fn write<F: Font>(&mut self, text: &str, at: DVec2, anchor: DVec2, colour: Colour, font: impl ScaleFont<F>) {
        let width: f32 = text.chars().map(|c| font.h_advance(font.glyph_id(c))).sum();
        let mut corner = (at - anchor * glam::Vec2::new(width, font.height()).as_dvec2()).round().as_vec2();
        // Cut short at the left, a number would read as another.
        if at.x > 0.0 {
            corner.x = corner.x.max(0.0);
        }
        let mut caret = ab_glyph::point(corner.x, corner.y + font.ascent().round());
        for mut glyph in text.chars().map(|c| font.scaled_glyph(c)) {
            glyph.position = caret;
            caret.x += font.h_advance(glyph.id);
            if let Some(outline) = font.outline_glyph(glyph) {
                let origin = IVec2::new(outline.px_bounds().min.x as i32, outline.px_bounds().min.y as i32);
                // The font is light; the root gives its stems some body.
                outline.draw(|x, y, coverage| {
                    self.blend(
                        origin.saturating_add(IVec2::new(x as i32, y as i32)),
                        colour,
                        f64::from(coverage).sqrt(),
                    )
                });
            }
        }
    }
}
