//! Reads GeoJSON: points and lines as data, polygons as a boundary, and lines as creases.
//!
//! z is the third coordinate or a property. A file may also be a sequence of features, one after another.

use std::collections::BTreeSet;

use geojson::{GeoJson, Geometry, GeometryValue, JsonObject, Position};
use glam::DVec3;
use serde_json::Value;

use super::interface::{Input, Points};
use super::shapes::{Place, Shape, Tally, Wanted};
use super::table::shortened;
use crate::core::base::error::{Error, ErrorKind, Remedy, Reread, Result, Setting, abridged_list, ensure};
use crate::core::base::note::Note;
use crate::core::data::sites::Site;

/// Properties that hold heights, the likeliest first.
const HEIGHT_NAMES: [&str; 11] =
    ["z", "value", "height", "elevation", "elev", "ele", "altitude", "alt", "depth", "level", "contour"];
/// Properties that hold numbers but no measurement: labels, copies of the coordinates, and sizes that a GIS adds.
const OTHER_NAMES: [&str; 20] = [
    "id",
    "fid",
    "gid",
    "objectid",
    "ogc_fid",
    "cat",
    "no",
    "nr",
    "index",
    "name",
    "station",
    "x",
    "y",
    "lon",
    "lat",
    "longitude",
    "latitude",
    "easting",
    "northing",
    "shape_leng",
];
/// What a choice of z calls the third coordinate.
const THIRD_COORDINATE: &str = "3";

/// Whether the text is a JSON object with a key that GeoJSON has and documents have not.
pub(super) fn is_geo_json(text: &str) -> bool {
    let has_key =
        |key: &str| text.match_indices(key).any(|(at, _)| text[at + key.len()..].trim_start().starts_with(':'));
    text.trim_start().starts_with('{') && (has_key("\"coordinates\"") || has_key("\"features\""))
}

struct Feature {
    /// The points and lines.
    shapes: Vec<Shape>,
    /// The rings of the polygons.
    rings: Vec<Shape>,
    properties: JsonObject,
}

impl Feature {
    fn new(number: usize, geometry: Option<Geometry>, properties: Option<JsonObject>) -> Result<Self> {
        let mut feature = Self { shapes: Vec::new(), rings: Vec::new(), properties: properties.unwrap_or_default() };
        if let Some(geometry) = geometry {
            feature.add(Place::Feature(number), &geometry.value)?;
        }
        Ok(feature)
    }

    fn add(&mut self, place: Place, geometry: &GeometryValue) -> Result<()> {
        match geometry {
            GeometryValue::Point { coordinates } => {
                add_shape(&mut self.shapes, place, std::slice::from_ref(coordinates))
            }
            GeometryValue::MultiPoint { coordinates } => add_shapes(&mut self.shapes, place, coordinates.chunks(1)),
            GeometryValue::LineString { coordinates } => add_shape(&mut self.shapes, place, coordinates),
            GeometryValue::MultiLineString { coordinates } => add_shapes(&mut self.shapes, place, coordinates),
            GeometryValue::Polygon { coordinates } => add_shapes(&mut self.rings, place, coordinates),
            GeometryValue::MultiPolygon { coordinates } => {
                add_shapes(&mut self.rings, place, coordinates.iter().flatten())
            }
            GeometryValue::GeometryCollection { geometries } => {
                for part in geometries {
                    self.add(place, &part.value)?;
                }
                Ok(())
            }
        }
    }

    fn all_shapes(&self) -> impl Iterator<Item = &Shape> {
        self.shapes.iter().chain(&self.rings)
    }

    /// A property's value, if it is a number or the text of one.
    fn number(&self, name: &str) -> Option<f64> {
        let number: f64 = match self.properties.get(name)? {
            Value::Number(number) => number.as_f64()?,
            Value::String(text) => text.trim().parse().ok()?,
            _ => return None,
        };
        if number.is_finite() { Some(number) } else { None }
    }

    /// Replaces the third coordinate by a property.
    fn take_heights_from(&mut self, name: &str) -> Result<()> {
        let z: Option<f64> = self.number(name);
        for shape in self.shapes.iter_mut().chain(&mut self.rings) {
            let points: Vec<DVec3> = shape.points.iter().map(|point| point.with_z(z.unwrap_or(0.0))).collect();
            *shape = Shape::new(shape.place, points, z.is_some())?;
        }
        Ok(())
    }
}

fn add_shapes(
    shapes: &mut Vec<Shape>,
    place: Place,
    lines: impl IntoIterator<Item = impl AsRef<[Position]>>,
) -> Result<()> {
    for line in lines {
        add_shape(shapes, place, line.as_ref())?;
    }
    Ok(())
}

fn add_shape(shapes: &mut Vec<Shape>, place: Place, positions: &[Position]) -> Result<()> {
    if positions.iter().all(Position::is_empty) {
        return Ok(());
    }
    let mut points: Vec<DVec3> = Vec::new();
    for position in positions {
        match *position.as_slice() {
            [x, y] => points.push(DVec3::new(x, y, 0.0)),
            [x, y, z, ..] => points.push(DVec3::new(x, y, z)),
            _ => return Err(place.fault("a position needs both x and y")),
        }
    }
    shapes.push(Shape::new(place, points, positions.iter().all(|position| position.len() > 2))?);
    Ok(())
}

/// Python writes a missing number as `NaN`, which JSON lacks.
pub(super) fn with_nan_as_null(text: &str) -> String {
    let mut mended = String::with_capacity(text.len());
    let mut is_in_string = false;
    for part in text.split_inclusive('"') {
        if is_in_string {
            mended += part;
        } else {
            mended += &part.replace("NaN", "null");
        }
        let backslashes: usize = part.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
        if backslashes.is_multiple_of(2) {
            is_in_string = !is_in_string;
        }
    }
    mended
}

/// Programs write a feature with no place in several ways, and the parser takes only a geometry of `null`.
fn mend_empty_features(value: &mut Value) {
    fn has_numbers(value: &Value) -> bool {
        match value {
            Value::Null => false,
            Value::Array(elements) => elements.iter().any(has_numbers),
            Value::Object(members) => members.iter().any(|(key, member)| key != "type" && has_numbers(member)),
            _ => true,
        }
    }
    if let Some(features) = value.get_mut("features").and_then(Value::as_array_mut) {
        for feature in features {
            if !has_numbers(feature) {
                *feature = serde_json::json!({"type": "Feature"});
            }
            mend_empty_features(feature);
        }
    } else if value["type"] == "Feature" && !has_numbers(&value["geometry"]) {
        value["geometry"] = Value::Null;
        value["properties"] = Value::Null;
    }
}

fn objects(text: &str) -> serde_json::Result<Vec<GeoJson>> {
    let text: String = with_nan_as_null(text);
    let as_written: serde_json::Result<Vec<GeoJson>> = serde_json::Deserializer::from_str(&text).into_iter().collect();
    let Err(fault) = as_written else { return as_written };
    let mut objects: Vec<GeoJson> = Vec::new();
    for value in serde_json::Deserializer::from_str(&text).into_iter::<Value>() {
        let mut value: Value = value?;
        mend_empty_features(&mut value);
        // Only the first fault knows its line.
        let Ok(object) = serde_json::from_value(value) else { return Err(fault) };
        objects.push(object);
    }
    Ok(objects)
}

/// With the member `crs`, if there is one.
fn features(text: &str, passed_over: &mut Tally) -> Result<(Vec<Feature>, Option<Value>)> {
    let mut crs: Option<Value> = None;
    let mut parts: Vec<(Option<Geometry>, Option<JsonObject>)> = Vec::new();
    let invalid = |cause| Error::new(ErrorKind::Malformed, format!("this is not valid GeoJSON: {cause}"));
    for object in objects(text).map_err(invalid)? {
        let other_members: &Option<JsonObject> = match &object {
            GeoJson::Geometry(geometry) => &geometry.foreign_members,
            GeoJson::Feature(feature) => &feature.foreign_members,
            GeoJson::FeatureCollection(all) => &all.foreign_members,
        };
        crs = crs.or_else(|| other_members.as_ref()?.get("crs").filter(|crs| !crs.is_null()).cloned());
        match object {
            GeoJson::Geometry(geometry) => parts.push((Some(geometry), None)),
            GeoJson::Feature(feature) => parts.push((feature.geometry, feature.properties)),
            GeoJson::FeatureCollection(all) => {
                parts.extend(all.features.into_iter().map(|feature| (feature.geometry, feature.properties)));
            }
        }
    }
    let mut features: Vec<Feature> = Vec::new();
    for (number, (geometry, properties)) in (1..).zip(parts) {
        let feature = Feature::new(number, geometry, properties)?;
        if feature.all_shapes().next().is_some() {
            features.push(feature);
        } else {
            passed_over.add("features without coordinates");
        }
    }
    Ok((features, crs))
}

/// The properties that are numbers in any of these features, the likeliest z first.
fn numeric_properties<'a>(features: impl Iterator<Item = &'a Feature>) -> Vec<String> {
    let mut names: BTreeSet<&String> = BTreeSet::new();
    for feature in features {
        names.extend(feature.properties.keys().filter(|name| feature.number(name).is_some()));
    }
    let mut names: Vec<String> = names.into_iter().cloned().collect();
    names.sort_by_key(|name| (is_no_measurement(name), height_rank(name).unwrap_or(HEIGHT_NAMES.len())));
    names
}

fn height_rank(name: &str) -> Option<usize> {
    HEIGHT_NAMES.iter().position(|usual| usual.eq_ignore_ascii_case(name))
}

fn is_no_measurement(name: &str) -> bool {
    let name: String = name.to_lowercase();
    OTHER_NAMES.contains(&name.as_str()) || name.ends_with("_id")
}

fn quoted<'a>(names: impl Iterator<Item = &'a String>) -> String {
    let names: Vec<String> = names.map(|name| format!("\"{}\"", shortened(name))).collect();
    if names.is_empty() { "none".to_owned() } else { abridged_list(names.into_iter()) }
}

/// The property that holds z, or `None` for the third coordinate.
fn choose_z(features: &[Feature], asked: Option<&str>, notes: &mut Vec<Note>) -> Result<Option<String>> {
    // Beside points, lines and polygons are more likely a backdrop than data.
    let has_points: bool = features.iter().any(|feature| feature.shapes.iter().any(Shape::is_point));
    let likely = || features.iter().filter(|feature| !has_points || feature.shapes.iter().any(Shape::is_point));
    let names: Vec<String> = numeric_properties(likely());
    if let Some(asked) = asked {
        return asked_for(asked, &names);
    }
    if likely().flat_map(Feature::all_shapes).any(Shape::leaves_zero) {
        if !names.is_empty() {
            notes.push(
                Note::new("read the third coordinate as z")
                    .with_remedy(Reread::PropertyForThirdCoordinate)
                    .with_candidates(quoted(names.iter())),
            );
        }
        return Ok(None);
    }
    let Some(name) = names.first().filter(|name| !is_no_measurement(name)) else {
        let cause = format!(
            "nothing here looks like z: no third coordinate but 0, and the properties with numbers are {}",
            quoted(names.iter())
        );
        return Err(Error::new(ErrorKind::Malformed, cause)
            .with_remedy(Reread::AnyProperty)
            .with_remedy(Remedy::UseAsBoundary));
    };
    let mut note = Note::new(format!("read the property \"{}\" as z", shortened(name)));
    if names.len() > 1 {
        note = note.with_remedy(Reread::OtherZ).with_candidates(quoted(names[1..].iter()));
    }
    notes.push(note);
    Ok(Some(name.clone()))
}

fn asked_for(asked: &str, names: &[String]) -> Result<Option<String>> {
    let exact: Option<&String> = names.iter().find(|name| *name == asked);
    if let Some(name) = exact.or_else(|| names.iter().find(|name| name.to_lowercase() == asked.to_lowercase())) {
        return Ok(Some(name.clone()));
    }
    if asked == THIRD_COORDINATE || asked.eq_ignore_ascii_case("z") {
        return Ok(None);
    }
    let error = Error::new(ErrorKind::Malformed, format!("no property \"{asked}\" holds numbers"));
    Err(error.with_remedy(Reread::ThirdCoordinateOrProperty(THIRD_COORDINATE)).with_candidates(quoted(names.iter())))
}

pub(super) fn read_points(input: &Input<'_>, notes: &mut Vec<Note>) -> Result<Points> {
    let columns = input.columns;
    ensure!(columns.x.is_none() && columns.y.is_none(), BadOption, "GeoJSON has its own x and y; only z can be chosen");
    let mut passed_over = Tally::default();
    let (mut features, crs) = features(input.text, &mut passed_over)?;
    ensure!(!features.is_empty(), Malformed, "it holds no feature with coordinates");
    let property: Option<String> = choose_z(&features, columns.z.as_deref(), notes)?;
    let mut sites: Vec<Site> = Vec::new();
    let mut lines = Tally::default();
    for feature in &mut features {
        if let Some(name) = &property {
            feature.take_heights_from(name)?;
            // A polygon's property describes its area, and is no height of its corners.
            for _ in feature.rings.drain(..) {
                passed_over.add("rings of polygons");
            }
        }
        for shape in feature.all_shapes() {
            if !shape.has_heights {
                passed_over.add(if shape.is_point() { "points without z" } else { "lines without z" });
                continue;
            }
            if !shape.is_point() {
                lines.add(if shape.is_ring() { "rings" } else { "lines" });
            }
            shape.add_sites_to(&mut sites)?;
        }
    }
    if let Some(lines) = lines.list() {
        let note = Note::new("their points are sites, and they are creases only if passed as ");
        notes.push(note.naming(Setting::Creases, format!(": {lines}")));
    }
    conclude_with(&passed_over, !sites.is_empty(), notes)?;
    let names = property.map(|name| ["x".to_owned(), "y".to_owned(), shortened(&name)]);
    Ok(Points { sites, names, crs: crs.map(Box::new), ..Points::default() })
}

fn conclude_with(passed_over: &Tally, has_sites: bool, notes: &mut Vec<Note>) -> Result<()> {
    let note: Option<Note> = passed_over.note("passed over");
    ensure!(
        has_sites,
        Malformed,
        "it holds no point with a z; {}",
        note.map_or("it is empty".to_owned(), |note| note.to_string())
    );
    notes.extend(note);
    Ok(())
}

/// Creases may have their heights in a property with a name such as `z`. A boundary's properties describe its area.
pub(super) fn read_shapes(text: &str, wanted: Wanted, notes: &mut Vec<Note>) -> Result<Vec<Shape>> {
    let mut passed_over = Tally::default();
    let (mut features, _) = features(text, &mut passed_over)?;
    notes.extend(passed_over.note("passed over"));
    let has_third_coordinate: bool = features.iter().flat_map(Feature::all_shapes).any(Shape::leaves_zero);
    if !has_third_coordinate
        && let Some(name) = numeric_properties(features.iter()).first()
        && height_rank(name).is_some()
    {
        if wanted == Wanted::Creases {
            notes.push(Note::new(format!("read the property \"{name}\" as z")));
            for feature in &mut features {
                feature.take_heights_from(name)?;
            }
        } else {
            notes.push(Note::new(format!(
                "the property \"{name}\" is not used; an outline's heights are its third coordinate"
            )));
        }
    }
    let mut shapes: Vec<Shape> = Vec::new();
    for feature in features {
        shapes.extend(feature.shapes);
        for mut ring in feature.rings {
            if !ring.is_ring() {
                ring.points.push(ring.points[0]);
            }
            shapes.push(ring);
        }
    }
    Ok(shapes)
}
