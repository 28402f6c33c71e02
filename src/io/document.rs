//! The `.drape` document: JSON with a format version, and one site to a line.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_json::ser::{Formatter, PrettyFormatter};

use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::document::upgrade::{FORMAT_VERSION, upgrade};
use crate::document::view::View;
use crate::document::{Content, DocumentData};

/// Tells a document from other JSON.
const FORMAT: &str = "drape";

/// Read first and alone, because a newer version may hold anything else.
#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File<'a> {
    format: Cow<'a, str>,
    version: u64,
    #[serde(default)]
    view: Cow<'a, View>,
    content: Cow<'a, Content>,
}

/// A document is a JSON object, and no table begins with a brace.
pub(super) fn is_document(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

pub(super) fn read(text: &str) -> Result<DocumentData> {
    let damaged = |cause: serde_json::Error| {
        Error::new(ErrorKind::Malformed, format!("the document is damaged, or is not one of Drape's: {cause}"))
    };
    let Heading { format, version } = serde_json::from_str(text).map_err(damaged)?;
    ensure!(format == FORMAT, Malformed, "this is not a Drape document: its format is \"{format}\"");
    ensure!(version > 0, Malformed, "the document is damaged: there is no format version 0");
    ensure!(
        version <= FORMAT_VERSION,
        Malformed,
        "the document has format version {version}, newer than this program's {FORMAT_VERSION}; update Drape to open it"
    );
    let file: File<'_> = serde_json::from_str(text).map_err(damaged)?;
    file.view.validate()?;
    let mut content = file.content.into_owned();
    upgrade(&mut content, version);
    Ok(DocumentData { content, view: file.view.into_owned() })
}

pub(crate) fn write(document: &DocumentData, out: &mut dyn Write) -> io::Result<()> {
    let file = File {
        format: FORMAT.into(),
        version: FORMAT_VERSION,
        view: Cow::Borrowed(&document.view),
        content: Cow::Borrowed(&document.content),
    };
    let mut serializer = serde_json::Serializer::with_formatter(&mut *out, RowPerLine::default());
    file.serialize(&mut serializer)?;
    writeln!(out)
}

/// Indents the outer levels, and keeps each element of an array on one line.
#[derive(Default)]
struct RowPerLine {
    pretty: PrettyFormatter<'static>,
    /// How many elements of arrays enclose what is being written.
    open_elements: usize,
}

/// Defines methods of `Formatter` that indent outside arrays, and write the given text inside them.
macro_rules! pretty_unless_in_element {
    ($($method:ident($($first:ident)?) => $compact:expr;)*) => {$(
        fn $method<W: ?Sized + Write>(&mut self, out: &mut W $(, $first: bool)?) -> io::Result<()> {
            if self.open_elements == 0 {
                self.pretty.$method(out $(, $first)?)
            } else {
                out.write_all($compact.as_bytes())
            }
        }
    )*};
}

impl Formatter for RowPerLine {
    pretty_unless_in_element! {
        begin_array() => "[";
        end_array() => "]";
        begin_object() => "{";
        end_object() => "}";
        begin_object_key(first) => if first { "" } else { ", " };
        begin_object_value() => ": ";
        end_object_value() => "";
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.open_elements += 1;
        if self.open_elements == 1 {
            self.pretty.begin_array_value(out, first)
        } else {
            out.write_all(if first { b"" } else { b", " })
        }
    }

    fn end_array_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open_elements -= 1;
        if self.open_elements == 0 { self.pretty.end_array_value(out) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::examples;

    fn text(document: &DocumentData) -> String {
        let mut bytes = Vec::new();
        write(document, &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    }

    #[test]
    fn every_example_reads_back_exactly() {
        for example in examples::all() {
            let document = (example.make)().unwrap();
            assert_eq!(read(&text(&document)).unwrap(), document, "{}", example.name);
        }
    }

    #[test]
    fn newer_and_damaged_documents_are_refused() {
        let good = text(&(examples::find(examples::FIRST).unwrap().make)().unwrap());
        let refusal = |text: &str| read(text).unwrap_err().to_string();
        assert!(refusal(r#"{"format": "drape", "version": 99, "novelty": 1}"#).contains("update Drape"));
        assert!(refusal(&good[..good.len() / 2]).contains("damaged"));
        let misspelt = refusal(&good.replace("\"gamma\"", "\"gama\""));
        assert!(misspelt.contains("gama") && misspelt.contains("line"), "{misspelt}");
    }
}
