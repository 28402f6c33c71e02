//! `drape render`

use super::arguments::Render;
use super::files::load;
use crate::core::base::error::{Result, ensure};
use crate::core::base::progress::Progress;
use crate::io::disk;
use crate::io::formats::Format;
use crate::scene::picture::still;
use crate::scene::theme::Theme;

pub(super) fn run(arguments: Render, progress: &Progress) -> Result<()> {
    let Render { output, size, view: viewpoint, layers, property, colour, dark, input } = arguments;
    ensure!(
        Format::of(&output) == Some(Format::Png),
        BadOption,
        "{}: an image's name must end in .png",
        output.display()
    );
    let (model, mut view) = load(&input.source(), progress)?;
    if let Some(viewpoint) = viewpoint {
        (view.camera, view.stage) = (viewpoint.pose(), None);
    }
    view.colouring = colour.unwrap_or(view.colouring);
    view.layers = layers.map_or(view.layers, |layers| layers.into_iter().collect());
    view.watch = property.or(view.watch);
    let png = still::draw(model, &view, Theme { dark, ..Theme::default() }, size, progress)?.png()?;
    disk::write(&output, |out| out.write_all(&png))
}
