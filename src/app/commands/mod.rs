//! What menus, buttons and keys ask for. The commands of a frame are run at its end, in `dispatch`.

pub(super) mod export;
pub(super) mod places;
pub(super) mod shortcuts;
pub(super) mod tool;

use std::path::PathBuf;

use self::export::Export;
use self::places::{Drawer, Workspace};
use self::tool::Tool;
use crate::core::scheme::{Keep, Scheme};
use crate::core::verdict::{Property, Witness};
use crate::document::DocumentData;
use crate::document::drawing::CurveKind;
use crate::document::examples::{self, Example};
use crate::document::view::{Colouring, Layer, Plot, Viewpoint};
use crate::io::Source;

/// What a path is asked for.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Purpose {
    Open,
    Import,
    Boundary,
    Creases,
    /// With the command to run once the document is saved.
    Save(Option<Box<Command>>),
    Export(Export),
}

/// A move from the open lesson.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Turn {
    Previous,
    Restart,
    Next,
}

impl Turn {
    /// `None` before the first lesson and after the last.
    pub fn destination(self, from: &Example) -> Option<&'static Example> {
        let position = examples::all().position(|example| example.name == from.name)?;
        let wanted = match self {
            Self::Previous => position.checked_sub(1)?,
            Self::Restart => position,
            Self::Next => position + 1,
        };
        examples::all().nth(wanted)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Command {
    /// Opens the form for a new document.
    New,
    /// Replaces the open document by this one.
    Start(Box<DocumentData>),
    /// Asks for the path of a file.
    AskFor(Purpose),
    OpenSource(Source),
    /// Opens it in this workspace, whatever its kind.
    OpenIn(Workspace, Source),
    /// Opens a recovery copy.
    Recover(PathBuf),
    Save,
    /// Saves, and runs the command if that succeeds.
    SaveThen(Box<Command>),
    /// Runs a command although it loses work.
    Regardless(Box<Command>),
    /// Saves to a path, and runs the command if that succeeds.
    SaveAs(PathBuf, Option<Box<Command>>),
    /// Opens the import dialog on a table.
    Preview(Source),
    SetBoundary(PathBuf),
    SetCreases(PathBuf),
    /// Opens the export dialog.
    Export,
    WriteExport(Export, PathBuf),
    /// Opens the dialog of areas and volumes.
    Measure,
    Quit,
    Undo,
    Redo,
    SelectAll,
    Delete,
    Paste(String),
    FrameAll,
    FrameSelection,
    Look(Viewpoint),
    NextFlag,
    Mend,
    SectionThrough(Witness),
    Gallery,
    Lesson(Turn),
    /// Turns presentation mode on or off.
    Present,
    Help,
    /// Shows the start screen over the open document, or goes back to that.
    StartScreen,
    /// Opens the list of all commands.
    Palette,
    Theme(egui::Theme),
    Workspace(Workspace),
    /// Opens the drawer on this, or closes it if that is what it shows.
    ToggleDrawer(Drawer),
    ToggleLayersPanel,
    ToggleLayer(Layer),
    Colour(Colouring),
    Watch(Option<Property>),
    Plot(Plot),
    Tool(Tool),
    Draw(CurveKind),
    Scheme(Scheme),
    Keep(Keep),
}

impl Command {
    /// Whether it closes the open document, and so would lose unsaved work.
    pub fn closes_document(&self) -> bool {
        matches!(self, Self::Start(_) | Self::OpenSource(_) | Self::OpenIn(..) | Self::Recover(_) | Self::Quit)
    }

    /// Whether it has nothing to act on until a document is open.
    pub fn needs_document(&self) -> bool {
        let stands_alone = matches!(
            self,
            Self::New
                | Self::AskFor(Purpose::Open | Purpose::Import)
                | Self::Preview(_)
                | Self::Regardless(_)
                | Self::Gallery
                | Self::Help
                | Self::Palette
                | Self::Theme(_)
        );
        !stands_alone && !self.closes_document()
    }
}
