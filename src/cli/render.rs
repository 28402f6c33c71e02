//! `drape render`

use super::arguments::Render;
use super::load;
use crate::core::error::{Result, ensure};
use crate::core::progress::Progress;
use crate::io::extension;
use crate::picture::{Theme, still};

pub(super) fn run(arguments: Render, progress: &Progress) -> Result<()> {
    let Render { output, size, view: viewpoint, layers, property, dark, input } = arguments;
    ensure!(extension(&output) == "png", "{}: an image's name must end in .png", output.display());
    let (model, mut view) = load(&input.source(), progress)?;
    view.camera = viewpoint.map_or(view.camera, |viewpoint| viewpoint.pose());
    view.layers = layers.map_or(view.layers, |layers| layers.into_iter().collect());
    view.watch = property.unwrap_or(view.watch);
    still::draw(model, &view, Theme { dark, ..Theme::default() }, size, progress)?.save(&output)
}
