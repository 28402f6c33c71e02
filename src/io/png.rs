//! A picture as a PNG file.

use std::path::Path;

use super::atomic;
use crate::core::base::error::Result;
use crate::scene::picture::image::Image;

pub(crate) fn save(image: &Image, path: &Path) -> Result<()> {
    let bytes = image.png()?;
    atomic::write(path, |out| out.write_all(&bytes))
}
