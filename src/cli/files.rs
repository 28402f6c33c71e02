//! How the commands open their input and save a model.

use std::path::Path;

use super::output;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::progress::Progress;
use crate::document::DocumentData;
use crate::document::view::View;
use crate::io::disk::{self, Disk};
use crate::io::formats::Format;
use crate::io::{self, Source};
use crate::model::Model;

/// Opens a source and builds its surface, telling the user what there is to know.
pub(super) fn load(source: &Source, progress: &Progress) -> Result<(Model, View)> {
    let opened = source.open(&Disk, progress)?;
    output::notes(&source.path, &opened.notes);
    let model = Model::build(&opened.document.content, None, progress).map_err(|error| error.in_file(&source.path))?;
    output::notes(&source.path, &model.notes());
    Ok((model, opened.document.view))
}

pub(super) fn save(model: Model, view: View, output: &Path) -> Result<()> {
    match Format::of(output) {
        Some(Format::Document) => {
            let document = DocumentData { content: model.content().clone(), view };
            disk::write_durably(output, |out| io::document::write(&document, out))
        }
        Some(Format::BezierView) => {
            let patches = io::bv::prepare(model.height_field()?)?;
            disk::write(output, |out| patches.write(out))?;
            Ok(())
        }
        _ => Err(Error::new(ErrorKind::BadOption, "the result is written as .drape or .bv").in_file(output)),
    }
}
