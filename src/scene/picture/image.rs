//! Pixels in memory: painting flat marks on them, and encoding them as PNG.

use ab_glyph::{Font, FontRef, OutlinedGlyph, ScaleFont};
use glam::{DVec2, IVec2, Vec2};

use super::style::{Mark, TEXT_SIZE};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::geometry::nearest_on_segment;
use crate::render::scene::Colour;

/// The font's line height over its em. The rasteriser sizes text by the first, and the window by the second.
const HEIGHT_PER_EM: f32 = 1.12;

pub(crate) struct Image {
    /// The width and the height.
    pub size: [usize; 2],
    /// Rows of RGB, from the top.
    pub pixels: Vec<[u8; 3]>,
}

impl Image {
    /// The bytes of a PNG file.
    pub fn png(&self) -> Result<Vec<u8>> {
        let unencodable = |cause: png::EncodingError| Error::new(ErrorKind::Io, format!("cannot be written: {cause}"));
        let [width, height] = self.size;
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header().map_err(unencodable)?;
        writer.write_image_data(self.pixels.as_flattened()).map_err(unencodable)?;
        writer.finish().map_err(unencodable)?;
        Ok(bytes)
    }

    /// `scale` is the number of pixels to a point.
    pub(super) fn paint(&mut self, marks: &[Mark], scale: f64) -> Result<()> {
        let font = FontRef::try_from_slice(epaint_default_fonts::UBUNTU_LIGHT)
            .map_err(|cause| Error::new(ErrorKind::Io, cause.to_string()))?;
        let font = font.as_scaled(HEIGHT_PER_EM * TEXT_SIZE * scale as f32);
        for mark in marks {
            match mark {
                Mark::Box { corners: [low, high], colour } => self.fill(low * scale, high * scale, *colour, |_| 1.0),
                Mark::Line { ends, colour } => self.line(ends.map(|end| end * scale), scale, *colour),
                Mark::Stroke { ends, width, colour } => self.line(ends.map(|end| end * scale), width * scale, *colour),
                Mark::Text { at, anchor, text, colour } => self.write(text, at * scale, *anchor, *colour, font),
            }
        }
        Ok(())
    }

    /// Lays a colour over a share of one pixel, if that is in the image.
    fn blend(&mut self, at: IVec2, colour: Colour, coverage: f64) {
        let [width, height] = self.size;
        let (Ok(x), Ok(y)) = (usize::try_from(at.x), usize::try_from(at.y)) else { return };
        if x >= width || y >= height {
            return;
        }
        let alpha = coverage.clamp(0.0, 1.0) * f64::from(colour[3]) / f64::from(u8::MAX);
        for (old, new) in self.pixels[y * width + x].iter_mut().zip(colour) {
            *old = (f64::from(*old) * (1.0 - alpha) + f64::from(new) * alpha).round() as u8;
        }
    }

    /// Blends each pixel of a rectangle by the `coverage` at its centre.
    fn fill(&mut self, low: DVec2, high: DVec2, colour: Colour, coverage: impl Fn(DVec2) -> f64) {
        let size = DVec2::from(self.size.map(|side| side as f64));
        let [low, high] = [low, high].map(|corner| corner.round().clamp(DVec2::ZERO, size).as_ivec2());
        for y in low.y..high.y {
            for x in low.x..high.x {
                let at = IVec2::new(x, y);
                self.blend(at, colour, coverage(at.as_dvec2() + 0.5));
            }
        }
    }

    /// Its sides fade out over one pixel.
    fn line(&mut self, [a, b]: [DVec2; 2], width: f64, colour: Colour) {
        let coverage = |point: DVec2| {
            let nearest = a.lerp(b, nearest_on_segment(a, b, point));
            (width + 1.0) / 2.0 - point.distance(nearest)
        };
        self.fill(a.min(b) - width - 1.0, a.max(b) + width + 1.0, colour, coverage);
    }

    fn write<F: Font>(&mut self, text: &str, at: DVec2, anchor: DVec2, colour: Colour, font: impl ScaleFont<F>) {
        let width: f32 = text.chars().map(|character| font.h_advance(font.glyph_id(character))).sum();
        let size = Vec2::new(width, font.height()).as_dvec2();
        let mut corner = (at - anchor * size).round().as_vec2();
        // Cut short at the left, a number would read as another.
        if at.x > 0.0 {
            corner.x = corner.x.max(0.0);
        }
        let mut caret = ab_glyph::point(corner.x, corner.y + font.ascent().round());
        for character in text.chars() {
            let mut glyph = font.scaled_glyph(character);
            glyph.position = caret;
            caret.x += font.h_advance(glyph.id);
            if let Some(outline) = font.outline_glyph(glyph) {
                self.glyph(&outline, colour);
            }
        }
    }

    fn glyph(&mut self, outline: &OutlinedGlyph, colour: Colour) {
        let corner = outline.px_bounds().min;
        let origin = IVec2::new(corner.x as i32, corner.y as i32);
        outline.draw(|x, y, coverage| {
            let at = origin.saturating_add(IVec2::new(x as i32, y as i32));
            // The font is light; the square root gives its stems some body.
            self.blend(at, colour, f64::from(coverage).sqrt());
        });
    }
}
