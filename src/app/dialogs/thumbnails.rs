//! A small picture of each lesson, drawn in the background when the start screen or the gallery first needs it.

use std::collections::HashMap;
use std::sync::mpsc::{Receiver, Sender, channel};

use eframe::egui_wgpu::RenderState;
use egui::{Color32, ColorImage, Context, Painter, Pos2, Rect, Shape, TextureHandle, TextureOptions, pos2};
use glam::DVec2;

use super::start::PICTURES;
use crate::app::base::style::colour;
use crate::app::base::task::Task;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::document::examples::{self, Example};
use crate::document::view::{Layer, View};
use crate::render::Renderer;
use crate::render::camera::Camera;
use crate::scene::chart::{Chart, Stroke};
use crate::scene::charts;
use crate::scene::picture::{Look, Picture};
use crate::scene::theme::Theme;

/// In pixels: twice a card's size in points, so that it is smooth without multisampling.
pub(super) const SIZE: [usize; 2] = [400, 256];

/// Lines and points are a little finer than in the view, to suit the small picture.
const PIXELS_PER_POINT: f32 = 1.0;

/// There are no labels to leave room for, so the camera comes this much closer.
const CLOSER: f64 = 0.85;

/// In points: around a curve, and the width of its lines.
const CURVE_MARGIN: f32 = 14.0;
const CURVE_WIDTH: f32 = 1.5;

enum Thumbnail {
    Image(TextureHandle),
    /// A curve has no scene.
    Curve(Chart),
}

/// With the name of its lesson.
type Drawn = (&'static str, Thumbnail);

pub(in crate::app) struct Thumbnails {
    /// `None` without a graphics device, and then the cards stay blank.
    gpu: Option<RenderState>,
    batch: Option<Batch>,
}

/// Which lessons to draw.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Wanted {
    StartScreen,
    All,
}

/// The thumbnails for one theme. Dropping it stops the drawing.
struct Batch {
    theme: Theme,
    wanted: Wanted,
    arriving: Receiver<Drawn>,
    ready: HashMap<&'static str, Thumbnail>,
    _drawing: Task<()>,
}

impl Thumbnails {
    pub fn new(gpu: Option<RenderState>) -> Self {
        Self { gpu, batch: None }
    }

    /// Starts to draw them if need be, and takes in those that are done.
    pub(super) fn update(&mut self, context: &Context, dark: bool, wanted: Wanted) {
        let Some(gpu) = &self.gpu else { return };
        let theme = Theme { dark, presenting: false };
        self.batch.take_if(|batch| batch.theme != theme || batch.wanted < wanted);
        let batch = self.batch.get_or_insert_with(|| Batch::start(context, gpu, theme, wanted));
        batch.ready.extend(batch.arriving.try_iter());
    }

    /// Paints nothing until the lesson's thumbnail is ready.
    pub(super) fn paint(&self, painter: &Painter, rect: Rect, lesson: &str) {
        match self.batch.as_ref().and_then(|batch| batch.ready.get(lesson)) {
            Some(Thumbnail::Image(texture)) => {
                let whole_texture = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
                painter.image(texture.id(), rect, whole_texture, Color32::WHITE);
            }
            Some(Thumbnail::Curve(chart)) => paint_curve(painter, rect.shrink(CURVE_MARGIN), chart),
            None => {}
        }
    }
}

impl Batch {
    fn start(context: &Context, gpu: &RenderState, theme: Theme, wanted: Wanted) -> Self {
        let (sender, arriving) = channel();
        let device = gpu.device.clone();
        let queue = gpu.queue.clone();
        let job_context = context.clone();
        let job = move |progress: &Progress| {
            draw_all(&job_context, Renderer::new(device, queue, false), theme, wanted, &sender, progress)
        };
        Self { theme, wanted, arriving, ready: HashMap::new(), _drawing: Task::spawn(context, job) }
    }
}

fn draw_all(
    context: &Context,
    mut renderer: Renderer,
    theme: Theme,
    wanted: Wanted,
    sender: &Sender<Drawn>,
    progress: &Progress,
) -> Result<()> {
    for example in examples::all().filter(|example| wanted == Wanted::All || PICTURES.contains(&example.name)) {
        let (picture, view) = picture_of(example, theme, progress)?;
        let thumbnail = if picture.model.content().dimension() == 1 {
            let Some(chart) = charts::curve(&picture.model, theme) else { continue };
            Thumbnail::Curve(chart)
        } else {
            let image = render(&mut renderer, &picture, &view, progress)?;
            Thumbnail::Image(context.load_texture(example.name, image, TextureOptions::LINEAR))
        };
        // Sending fails only if the batch was dropped, which also cancels this job.
        let _ = sender.send((example.name, thumbnail));
        context.request_repaint();
    }
    Ok(())
}

/// The lesson as it opens, without the axes.
fn picture_of(example: &Example, theme: Theme, progress: &Progress) -> Result<(Picture, View)> {
    let mut document = (example.make)()?;
    document.view.layers.remove(&Layer::Axes);
    let picture = Picture::of(&document.content, Look::new(&document.view, theme), None, progress)?;
    Ok((picture, document.view))
}

fn render(renderer: &mut Renderer, picture: &Picture, view: &View, progress: &Progress) -> Result<ColorImage> {
    let mut pose = picture.framed(view.camera, view.height);
    pose.distance *= CLOSER;
    let camera = Camera { pose, size: DVec2::from(SIZE.map(|side| side as f64)) };
    let pixels = renderer.image(&picture.scene, &picture.style(view, PIXELS_PER_POINT), &camera, progress)?;
    Ok(ColorImage::from_rgb(SIZE, pixels.as_flattened()))
}

/// Every line of the chart, stretched to fill `rect`.
fn paint_curve(painter: &Painter, rect: Rect, chart: &Chart) {
    let mut lines: Vec<(Vec<Pos2>, Color32)> = Vec::new();
    let mut bounds = Rect::NOTHING;
    for series in chart.series.iter().filter(|series| series.stroke != Stroke::Rings) {
        // The screen's y runs downwards.
        let points: Vec<Pos2> = series.points.iter().map(|&[x, y]| pos2(x as f32, -y as f32)).collect();
        bounds = bounds.union(Rect::from_points(&points));
        lines.push((points, colour(series.colour)));
    }
    let to_screen = egui::emath::RectTransform::from_to(bounds, rect);
    for (points, colour) in lines {
        let on_screen = points.into_iter().map(|point| to_screen * point).collect();
        painter.add(Shape::line(on_screen, egui::Stroke::new(CURVE_WIDTH, colour)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_lesson_gets_a_thumbnail() {
        let (sender, arriving) = channel();
        let renderer = Renderer::headless().unwrap();
        draw_all(&Context::default(), renderer, Theme::default(), Wanted::All, &sender, &Progress::default()).unwrap();
        assert!(arriving.try_iter().map(|(name, _)| name).eq(examples::all().map(|example| example.name)));
    }

    #[test]
    fn the_surface_fills_much_of_its_thumbnail() {
        let theme = Theme::default();
        let progress = Progress::default();
        let (picture, view) = picture_of(examples::find("islands").unwrap(), theme, &progress).unwrap();
        let image = render(&mut Renderer::headless().unwrap(), &picture, &view, &progress).unwrap();
        let drawn = image.pixels.iter().filter(|&&pixel| pixel != image.pixels[0]).count();
        assert!(drawn > image.pixels.len() / 5, "{drawn} pixels");
    }
}
