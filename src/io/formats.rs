//! The one table of file formats. Reading, writing, dialogs, help and refusals all consult it.
//!
//! A new format needs a variant of [`Format`], a place in [`Format::ALL`] and a row in [`Format::row`].
//! The table imports the modules of the formats, and none of them imports the table.

use std::path::Path;

use super::contours::{self, ContourWriter};
use super::grid::GridFormat;
use super::interface::{Input, Points};
use super::mesh::{self, MeshWriter};
use super::shapes::ReadShapes;
use super::{bv, document, drawing, geo_json, obj, surfer, triangle};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::note::Note;
use crate::core::bezier::simplex::BezierSimplex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Document,
    Csv,
    Text,
    Workbook,
    Json,
    Npy,
    AsciiGrid,
    SurferGrid,
    SurferOutlines,
    GeoJson,
    Dxf,
    TriangleNodes,
    TriangleElements,
    TrianglePolygon,
    Obj,
    Ply,
    Stl,
    Glb,
    Vtu,
    Step,
    BezierView,
    Svg,
    Png,
}

/// The reader may add notes for the user.
pub(super) type ReadPoints = fn(&Input<'_>, &mut Vec<Note>) -> Result<Points>;

/// What Drape makes of a file.
#[derive(Clone, Copy)]
pub(super) enum ReadAs {
    Document,
    Patches(fn(&str) -> Result<Vec<BezierSimplex>>),
    Points(ReadPoints),
    /// Points as data, and lines as a boundary or creases.
    Shapes(ReadPoints, ReadShapes),
    /// A table or a grid. People give these any ending, so the contents say which it is.
    ByContents,
    /// Not a format that Drape reads. A file with this ending is still tried as a table.
    Nothing,
}

/// What Drape makes a file from.
#[derive(Clone, Copy)]
pub(crate) enum WrittenFrom {
    Document,
    Grid(GridFormat),
    Mesh(MeshWriter),
    Contours(ContourWriter),
    /// The Bézier pieces themselves.
    Patches,
    /// The same pieces as joined faces.
    Faces,
    /// The plan view or a plot.
    Drawing,
    /// The 3D view.
    Image,
    /// Not a format that Drape writes.
    Nothing,
}

/// All that is known of one format.
pub(crate) struct Row {
    pub name: &'static str,
    /// One sentence, for a tooltip.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub summary: &'static str,
    /// In lower case and without the dot. A written file gets the first.
    pub endings: &'static [&'static str],
    pub(super) read_as: ReadAs,
    pub written_from: WrittenFrom,
}

/// A group of formats that a dialog, a help text or a refusal lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// What can be opened.
    Open,
    /// What a grid can be written as.
    Grid,
    /// What a mesh can be written as.
    Mesh,
    /// What contour lines can be written as.
    Contours,
    /// What an export writes: meshes, patches, contours and drawings.
    Export,
}

impl Format {
    /// In the order in which lists show them.
    const ALL: &[Self] = &[
        Self::Document,
        Self::Csv,
        Self::Text,
        Self::Workbook,
        Self::Json,
        Self::Npy,
        Self::AsciiGrid,
        Self::SurferGrid,
        Self::SurferOutlines,
        Self::GeoJson,
        Self::Dxf,
        Self::TriangleNodes,
        Self::TriangleElements,
        Self::TrianglePolygon,
        Self::Obj,
        Self::Ply,
        Self::Stl,
        Self::Glb,
        Self::Vtu,
        Self::Step,
        Self::BezierView,
        Self::Svg,
        Self::Png,
    ];

    pub fn row(self) -> Row {
        match self {
            Self::Document => Row {
                name: "Drape document",
                summary: "The data, the options and the view.",
                endings: &["drape"],
                read_as: ReadAs::Document,
                written_from: WrittenFrom::Document,
            },
            Self::Csv => Row {
                name: "CSV",
                summary: "A row for each node.",
                endings: &["csv"],
                read_as: ReadAs::ByContents,
                written_from: WrittenFrom::Grid(GridFormat::Csv),
            },
            Self::Text => Row {
                name: "Text table",
                summary: "Columns with any delimiter, or a Geo-EAS table.",
                endings: &["tsv", "txt", "xyz", "dat"],
                read_as: ReadAs::ByContents,
                written_from: WrittenFrom::Nothing,
            },
            Self::Workbook => Row {
                name: "Excel workbook",
                summary: "A table on one of its sheets.",
                endings: &["xlsx"],
                read_as: ReadAs::ByContents,
                written_from: WrittenFrom::Nothing,
            },
            Self::Json => Row {
                name: "JSON",
                summary: "An array of records.",
                endings: &["json"],
                read_as: ReadAs::ByContents,
                written_from: WrittenFrom::Nothing,
            },
            Self::Npy => Row {
                name: "NumPy",
                summary: "An array of rows with y increasing.",
                endings: &["npy"],
                read_as: ReadAs::Nothing,
                written_from: WrittenFrom::Grid(GridFormat::Npy),
            },
            Self::AsciiGrid => Row {
                name: "ESRI ASCII",
                summary: "For a GIS.",
                endings: &["asc"],
                read_as: ReadAs::ByContents,
                written_from: WrittenFrom::Grid(GridFormat::Asc),
            },
            Self::SurferGrid => Row {
                name: "Surfer ASCII grid",
                summary: "A site at each node that is not blanked.",
                endings: &["grd"],
                read_as: ReadAs::ByContents,
                written_from: WrittenFrom::Nothing,
            },
            Self::SurferOutlines => Row {
                name: "Surfer outlines",
                summary: "A boundary, or creases.",
                endings: &["bln"],
                read_as: ReadAs::Shapes(surfer::read_points, surfer::read_shapes),
                written_from: WrittenFrom::Nothing,
            },
            Self::GeoJson => Row {
                name: "GeoJSON",
                summary: "For a GIS: lines with the property z.",
                endings: &["geojson"],
                read_as: ReadAs::Shapes(geo_json::read_points, geo_json::read_shapes),
                written_from: WrittenFrom::Contours(contours::write_geo_json),
            },
            Self::Dxf => Row {
                name: "DXF",
                summary: "For CAD programs: polylines at their elevations.",
                endings: &["dxf"],
                read_as: ReadAs::Shapes(drawing::read_points, drawing::read_shapes),
                written_from: WrittenFrom::Contours(contours::write_dxf),
            },
            Self::TriangleNodes => Row {
                name: "Triangle's vertices",
                summary: "Vertices, with z as an attribute.",
                endings: &[triangle::NODES_ENDING],
                read_as: ReadAs::Points(triangle::read_nodes),
                written_from: WrittenFrom::Nothing,
            },
            Self::TriangleElements => Row {
                name: "Triangle's elements",
                summary: "Triangles, whose vertices are in a file beside it.",
                endings: &[triangle::ELEMENTS_ENDING],
                read_as: ReadAs::Points(triangle::read_elements),
                written_from: WrittenFrom::Nothing,
            },
            Self::TrianglePolygon => Row {
                name: "Triangle's polygon",
                summary: "Vertices, a boundary and holes.",
                endings: &["poly"],
                read_as: ReadAs::Points(triangle::read_polygon),
                written_from: WrittenFrom::Nothing,
            },
            Self::Obj => Row {
                name: "OBJ",
                summary: "Text, with true normals.",
                endings: &["obj"],
                read_as: ReadAs::Points(obj::read),
                written_from: WrittenFrom::Mesh(mesh::obj::WRITER),
            },
            Self::Ply => Row {
                name: "PLY",
                summary: "Binary, in double precision.",
                endings: &["ply"],
                read_as: ReadAs::Nothing,
                written_from: WrittenFrom::Mesh(mesh::ply::WRITER),
            },
            Self::Stl => Row {
                name: "STL",
                summary: "For printing.",
                endings: &["stl"],
                read_as: ReadAs::Nothing,
                written_from: WrittenFrom::Mesh(mesh::stl::WRITER),
            },
            Self::Glb => Row {
                name: "glTF",
                summary: "For the web and for game engines.",
                endings: &["glb"],
                read_as: ReadAs::Nothing,
                written_from: WrittenFrom::Mesh(mesh::glb::WRITER),
            },
            Self::Vtu => Row {
                name: "VTU",
                summary: "For ParaView, with the verdicts as cell data.",
                endings: &["vtu"],
                read_as: ReadAs::Nothing,
                written_from: WrittenFrom::Mesh(mesh::vtu::WRITER),
            },
            Self::Step => Row {
                name: "STEP",
                summary: "For CAD programs: a sheet or a solid, with a face for each piece.",
                endings: &["step", "stp"],
                read_as: ReadAs::Nothing,
                written_from: WrittenFrom::Faces,
            },
            Self::BezierView => Row {
                name: "BV",
                summary: "The Bézier pieces themselves.",
                endings: &["bv"],
                read_as: ReadAs::Patches(bv::read),
                written_from: WrittenFrom::Patches,
            },
            Self::Svg => Row {
                name: "SVG",
                summary: "A map or a plot.",
                endings: &["svg"],
                read_as: ReadAs::Nothing,
                written_from: WrittenFrom::Drawing,
            },
            Self::Png => Row {
                name: "PNG",
                summary: "The 3D view, at any size.",
                endings: &["png"],
                read_as: ReadAs::Nothing,
                written_from: WrittenFrom::Image,
            },
        }
    }

    /// The format that the path's ending names, in upper or lower case.
    pub fn of(path: &Path) -> Option<Self> {
        Self::with_ending(&extension(path))
    }

    /// The format of a text file. Some are known by their contents, whatever they are called.
    pub(super) fn of_text(path: &Path, text: &str) -> Option<Self> {
        if geo_json::is_geo_json(text) {
            return Some(Self::GeoJson);
        }
        if document::is_document(text) {
            return Some(Self::Document);
        }
        if drawing::is_dxf(text) {
            return Some(Self::Dxf);
        }
        Self::of(path)
    }

    /// `ending` is in lower case and has no dot.
    pub fn with_ending(ending: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.row().endings.contains(&ending))
    }

    pub fn with_role(role: Role) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |format| format.has_role(role))
    }

    /// The ending that a written file gets, without the dot.
    pub fn ending(self) -> &'static str {
        self.row().endings[0]
    }

    pub fn has_role(self, role: Role) -> bool {
        let Row { read_as, written_from, .. } = self.row();
        match role {
            Role::Open => !matches!(read_as, ReadAs::Nothing),
            Role::Grid => matches!(written_from, WrittenFrom::Grid(_)),
            Role::Mesh => matches!(written_from, WrittenFrom::Mesh(_)),
            Role::Contours => matches!(written_from, WrittenFrom::Contours(_)),
            Role::Export => matches!(
                written_from,
                WrittenFrom::Mesh(_)
                    | WrittenFrom::Faces
                    | WrittenFrom::Patches
                    | WrittenFrom::Contours(_)
                    | WrittenFrom::Drawing
            ),
        }
    }

    /// Whether a surface in this format may be closed into a solid.
    pub fn holds_solids(self) -> bool {
        matches!(self.row().written_from, WrittenFrom::Mesh(_) | WrittenFrom::Faces)
    }
}

impl GridFormat {
    /// The format of grid that the path's ending names.
    pub fn of(path: &Path) -> Result<Self> {
        if let Some(format) = Format::of(path)
            && let WrittenFrom::Grid(grid_format) = format.row().written_from
        {
            return Ok(grid_format);
        }
        let choices: String = alternatives(Format::with_role(Role::Grid));
        Err(Error::new(ErrorKind::BadOption, format!("a grid is written as {choices}")).in_file(path))
    }
}

/// The endings of a role, for a help text: ".csv .npy .asc".
pub(crate) fn endings(role: Role) -> String {
    dotted_endings(Format::with_role(role)).join(" ")
}

/// The endings of some formats, for a sentence: ".csv, .npy or .asc".
pub(crate) fn alternatives(formats: impl IntoIterator<Item = Format>) -> String {
    match dotted_endings(formats).as_slice() {
        [] => String::new(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}

fn dotted_endings(formats: impl IntoIterator<Item = Format>) -> Vec<String> {
    formats.into_iter().flat_map(|format| format.row().endings).map(|ending| format!(".{ending}")).collect()
}

/// The file's extension in lower case, or nothing.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_ending_names_its_own_format_in_either_case() {
        for &format in Format::ALL {
            for ending in format.row().endings {
                assert_eq!(Format::of(Path::new(&format!("a.{ending}"))), Some(format));
                assert_eq!(Format::of(Path::new(&format!("a.{}", ending.to_uppercase()))), Some(format));
            }
        }
        assert_eq!(Format::of(Path::new("a.unknown")), None);
        assert_eq!(Format::of(Path::new("obj")), None);
    }

    #[test]
    fn lists_and_refusals_come_from_the_table() {
        assert_eq!(endings(Role::Mesh), ".obj .ply .stl .glb .vtu");
        assert_eq!(endings(Role::Export), ".geojson .dxf .obj .ply .stl .glb .vtu .step .stp .bv .svg");
        let refusal = GridFormat::of(Path::new("a.vtu")).unwrap_err();
        assert_eq!(refusal.to_string(), "a.vtu: a grid is written as .csv, .npy or .asc");
    }
}
