//! Formats that Drape does not read, known by how they begin, so that a refusal can name them and say what to do.

use memchr::memmem;

use crate::core::base::error::{Error, ErrorKind, Result};

/// Enough of a file to hold its signature, or the root of its XML.
const HEAD_BYTES: usize = 4096;
/// A binary STL file has a title, a count, and then the facets.
const STL_TITLE_BYTES: usize = 80;
const STL_FACET_BYTES: u64 = 50;
/// Where a tar archive has its signature.
const TAR_SIGNATURE_AT: usize = 257;

const VECTOR: &str = "convert it with `ogr2ogr -f GeoJSON OUT.geojson FILE`";
const RASTER: &str = "convert it with `gdal_translate -unscale -ot Float64 -of AAIGrid FILE OUT.asc`";
const CLOUD: &str = "convert it with `pdal translate FILE OUT.csv`";
const MESH: &str = "convert it with `meshio convert FILE OUT.obj`, or save it as .obj";
const UNPACK: &str = "unpack it, and open the file inside";
const TABLE: &str = "save its table as .csv";
const DRAWING: &str = "save it as ASCII DXF";
const PICTURE: &str =
    "if its pixels are heights, convert it with `gdal_translate -unscale -ot Float64 -of AAIGrid FILE OUT.asc`";

/// A signature, what has it, and how to convert that.
type Known<Signature> = (Signature, &'static str, &'static str);

/// By their first bytes.
const BINARY: &[Known<&[u8]>] = &[
    (b"\0\0\x27\x0a", "a shapefile", VECTOR),
    (b"SQLite format 3", "a GeoPackage or SQLite file", VECTOR),
    (b"fgb\x03", "a FlatGeobuf file", VECTOR),
    (b"LASF", "a LAS or LAZ point cloud", CLOUD),
    (b"ASTM-E57", "an E57 point cloud", CLOUD),
    (b"II*\0", "a TIFF or GeoTIFF file", RASTER),
    (b"MM\0*", "a TIFF or GeoTIFF file", RASTER),
    (b"II+\0", "a TIFF or GeoTIFF file", RASTER),
    (b"MM\0+", "a TIFF or GeoTIFF file", RASTER),
    (b"DSBB", "a binary Surfer grid", RASTER),
    (b"DSRB", "a binary Surfer grid", RASTER),
    (b"CDF", "a netCDF file", RASTER),
    (b"\x89HDF", "an HDF5 or netCDF file", RASTER),
    (b"\x0e\x03\x13\x01", "an HDF4 file", RASTER),
    (b"GRIB", "a GRIB file", RASTER),
    (b"EHFA_HEADER_TAG", "an Erdas Imagine file", RASTER),
    (b"\x89PNG", "a PNG image", PICTURE),
    (b"\xff\xd8\xff", "a JPEG image", PICTURE),
    (b"AC10", "a DWG drawing", DRAWING),
    (b"AutoCAD Binary DXF", "a binary DXF file", DRAWING),
    (b"glTF", "a glTF file", "save it as .obj"),
    (b"Kaydara FBX", "an FBX file", "save it as .obj"),
    (b"\x93NUMPY", "a NumPy array", "write it as text with `numpy.savetxt`"),
    (b"MATLAB ", "a MATLAB file", "write it as text with `writematrix`"),
    (b"PAR1", "a Parquet file", TABLE),
    (b"ARROW1", "an Arrow file", TABLE),
    (b"\x1f\x8b", "a gzip archive", UNPACK),
    (b"BZh", "a bzip2 archive", UNPACK),
    (b"\xfd7zXZ", "an xz archive", UNPACK),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (b"Rar!", "a RAR archive", UNPACK),
    (b"\x03", "a dBASE table, such as goes with a shapefile", VECTOR),
];

/// Formats whose header is text, by their first bytes. Their body may be binary.
const HEADED: &[Known<&[u8]>] = &[
    (b"ply\n", "a PLY file", MESH),
    (b"ply\r", "a PLY file", MESH),
    (b"OFF\n", "an OFF mesh", MESH),
    (b"OFF\r", "an OFF mesh", MESH),
    (b"# vtk DataFile", "a VTK file", MESH),
    (b"$MeshFormat", "a Gmsh file", MESH),
    (b"# .PCD", "a PCD point cloud", CLOUD),
    (b"%PDF-", "a PDF file", TABLE),
    (b"ISO-10303-21", "a STEP or IFC file", "save it as .obj"),
    (b"GOCAD ", "a GOCAD file", "save it as .obj or .dxf"),
];

/// Files that begin with `<`, by a tag.
const MARKUP: &[Known<&str>] = &[
    ("<landxml", "a LandXML file", "export its surface as DXF, or its points as .csv"),
    ("<gpx", "a GPX file", "convert it with `ogr2ogr -f GeoJSON OUT.geojson FILE waypoints` (or `track_points`)"),
    ("<kml", "a KML file", VECTOR),
    ("<osm", "an OpenStreetMap file", VECTOR),
    ("opengis.net/gml", "a GML file", VECTOR),
    ("<vrtdataset", "a GDAL virtual raster", RASTER),
    ("<vtkfile", "a VTK file", MESH),
    ("<collada", "a COLLADA file", "save it as .obj"),
    ("<svg", "an SVG drawing", DRAWING),
    ("<workbook", "an Excel XML file", TABLE),
    ("<html", "an HTML page", TABLE),
    ("<?xml", "an XML file", TABLE),
];

/// JSON objects, by a word in them.
const JSON: &[Known<&str>] = &[
    ("\"Topology\"", "a TopoJSON file", VECTOR),
    ("\"esriGeometry", "an Esri JSON file", VECTOR),
    ("\"CityJSON\"", "a CityJSON file", "save it as .obj"),
];

fn refusal(what: &str, advice: &str) -> Result<()> {
    Err(Error::new(ErrorKind::Malformed, format!("this is {what}, which Drape does not read; {advice}")))
}

/// A workbook is a zip archive too, with a folder `xl`.
pub(super) fn is_other_zip(bytes: &[u8]) -> bool {
    let has = |name: &str| memmem::find(bytes, name.as_bytes()).is_some();
    bytes.starts_with(b"PK\x03\x04") && !has("xl/workbook") && !has("xl/worksheets")
}

pub(super) fn refuse_bytes(bytes: &[u8]) -> Result<()> {
    let head: &[u8] = &bytes[..bytes.len().min(HEAD_BYTES)];
    // A table's first word may spell a signature, but a table has no such bytes.
    let is_binary: bool = head.iter().any(|&byte| byte < b'\t');
    let candidates = HEADED.iter().chain(if is_binary { BINARY } else { &[] });
    for (signature, what, advice) in candidates {
        if head.starts_with(signature) {
            return refusal(what, advice);
        }
    }
    if is_other_zip(bytes) {
        if memmem::find(head, b"opendocument.spreadsheet").is_some() {
            return refusal("an OpenDocument spreadsheet", "save it as .xlsx or .csv");
        }
        if memmem::find(head, b".kml").is_some() {
            return refusal("a KMZ archive", VECTOR);
        }
        return refusal("a zip archive", UNPACK);
    }
    if is_binary && head.get(TAR_SIGNATURE_AT..).is_some_and(|rest| rest.starts_with(b"ustar")) {
        return refusal("a tar archive", UNPACK);
    }
    if is_binary_stl(bytes) {
        return refusal("an STL file", MESH);
    }
    Ok(())
}

fn is_binary_stl(bytes: &[u8]) -> bool {
    let Some((count, facets)) = bytes.get(STL_TITLE_BYTES..).and_then(<[u8]>::split_first_chunk) else { return false };
    u64::from(u32::from_le_bytes(*count)) * STL_FACET_BYTES == facets.len() as u64
}

pub(super) fn refuse_text(text: &str) -> Result<()> {
    let text: &str = text.trim_start();
    let head: &str = &text[..text.floor_char_boundary(HEAD_BYTES)];
    let lower: String = head.to_lowercase();
    if head.starts_with('<')
        && let Some((_, what, advice)) = MARKUP.iter().find(|(tag, ..)| lower.contains(tag))
    {
        return refusal(what, advice);
    }
    if head.starts_with('{')
        && !head.contains("\"drape\"")
        && let Some((_, what, advice)) = JSON.iter().find(|(word, ..)| head.contains(word))
    {
        return refusal(what, advice);
    }
    let has_line = |start: &str| lower.lines().any(|line| line.trim_start().starts_with(start));
    if lower.starts_with("solid") && has_line("facet normal") {
        return refusal("an STL file", MESH);
    }
    if ["north:", "south:", "rows:", "cols:"].into_iter().all(has_line) {
        return refusal("a GRASS ASCII grid", RASTER);
    }
    if ["#points", "#rows"].into_iter().all(has_line) && has_line("#grid") {
        return refusal("a Geosoft GXF grid", RASTER);
    }
    if lower.lines().any(|line| line.starts_with('@') && line.split(',').any(|field| field.trim() == "grid")) {
        return refusal("a ZMap grid", RASTER);
    }
    if has_line("~v") && has_line("vers") {
        return refusal("a LAS well log", TABLE);
    }
    Ok(())
}
