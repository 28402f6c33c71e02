//! Grids, meshes, maps and drawings are read right or refused by name, and contours are written as maps and drawings.

mod common;

use common::Folder;
use drape::Document;
use serde_json::Value;

/// Most of these files hold z = 1 + x + 2y.
const SQUARE: &str = "x,y,z\n0,0,1\n4,0,5\n4,4,13\n0,4,9\n";
const ESRI: &str = "DY 2\nnRows 3\nbyteorder LSBFIRST\nNCOLS 3\ndx 1\nyllcenter 0\nxllcorner -0.5\n\
    NODATA_value -9999.8999999999996362\n9 10 11 5\n-9999.900390625\n7 1 2 3\n";
const SURFER: &str = "DSAA\n3 3\n0 2\n0 4\n1 11\n1 2\n3\n\n5 1.70141e+038 7\n\n9 10 11\n";
const BLN: &str = "5,0,\"lot 7, east\"\n1,1,4\n3,1,6\n3,3,10\n1,3,8\n1,1,4\n";
const OBJ: &str = "v 0 0 1\nv 2 1 \\\n 5\nv 4 0 5\nv 2 4 11\nf 1 2 \\\n3 4\n";
const NODES: &str = "6 2 1 0\n1 0 0 1\n2 4 0 5\n3 0 4 9\n4 2 2 7\n5 0 2 5\n6 2 0 20\n";
const ELEMENTS: &str = "1 6 0\n1 1 2 3 4 5 6\n";
const GEO_JSON: &str = r#"{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"id": 1, "rain": 1, "snow": "2"}, "geometry": {"type": "Point", "coordinates": [0, 0]}},
{"type": "Feature", "properties": {"id": 2, "rain": 5, "snow": "2"}, "geometry": {"type": "Point", "coordinates": [4, 0]}},
{"type": "Feature", "properties": {"id": 3, "rain": 9, "snow": "2"}, "geometry": {"type": "Point", "coordinates": [0, 4]}},
{"type": "Feature", "properties": {"id": 4, "rain": NaN}, "geometry": {"type": "Point", "coordinates": [1, 1]}},
{"type": "Feature", "properties": null, "geometry": null}]}"#;

/// A drawing of these entities, whose codes and values are separated by blanks.
fn drawing(entities: &str) -> String {
    format!("0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF ").replace(' ', "\n")
}

fn ridge() -> String {
    drawing(
        "0 POINT 10 0 20 0 30 1 0 POINT 10 4 20 0 30 1 0 POINT 10 4 20 4 30 1 0 POINT 10 0 20 4 30 1 \
         0 POLYLINE 66 1 70 8 0 VERTEX 10 2 20 0 30 3 70 32 0 VERTEX 10 2 20 4 30 5 70 32 0 SEQEND \
         0 HATCH 10 0 20 0 0 LWPOLYLINE 90 2 10 -9 20 -9 42 0.5 10 9 20 -9",
    )
}

/// Checks the height at "X,Y", where NaN means outside, and the words that the notes must have.
#[track_caller]
fn gives(folder: &Folder, input: &str, point: &str, z: f64, noting: &[&str]) {
    let output = folder.run(&format!("eval {input} --point={point}"), 0);
    let found: f64 = output.stdout.lines().nth(1).unwrap().split(',').nth(2).unwrap().parse().unwrap();
    assert!((found - z).abs() < 1e-6 || (found.is_nan() && z.is_nan()), "{found}\n{}", output.stderr);
    assert!(noting.iter().all(|word| output.stderr.contains(word)), "{}", output.stderr);
}

#[test]
fn grids_are_read_in_any_layout_and_without_their_blanks() {
    let nan = ESRI.replace("-9999.8999999999996362", "nan").replace("-9999.900390625", "-1.#QNAN");
    let folder = Folder::with(&[("a.txt", ESRI), ("b.asc", &nan), ("c.grd", SURFER), ("short.grd", &SURFER[..30])]);
    for file in ["a.txt", "b.asc", "c.grd"] {
        gives(&folder, file, "1,2", 6.0, &["1 of 9 cells"]);
        gives(&folder, file, "2,0", 3.0, &[]);
    }
    gives(&folder, "a.txt", "0,4", 9.0, &["byteorder"]);
    folder.refuses("eval short.grd --point 0,0", &["short.grd", "line"]);
}

#[test]
fn meshes_keep_their_shape() {
    let y_up = "v 0 0 0\nv 1 0 0\nv 1 2 -2\nv 0 2 -2\nf 1 2 3 4\n";
    let folder = Folder::with(&[("a.obj", OBJ), ("up.obj", y_up), ("a.node", NODES), ("a.ele", ELEMENTS)]);
    gives(&folder, "a.obj", "2,2", 7.0, &[]);
    gives(&folder, "a.obj", "2,0.5", f64::NAN, &[]);
    gives(&folder, "up.obj --z y", "0.5,1", 1.0, &["turned"]);
    gives(&folder, "a.ele", "2,0", 20.0, &["six nodes"]);
}

#[test]
fn geo_json_says_what_it_took_and_what_it_left() {
    let lines = r#"{"type": "MultiLineString", "coordinates": [[[0, 0, 1], [4, 0, 5]], [[0, 4, 9], [4, 4, 13]]]}"#;
    let folder = Folder::with(&[("a.json", GEO_JSON), ("b.geojson", lines)]);
    gives(&folder, "a.json", "1,1", 4.0, &["\"rain\" as z", "snow", "points without z (1)", "without coordinates (1)"]);
    gives(&folder, "a.json --z SNOW", "1,1", 2.0, &[]);
    folder.refuses("eval a.json --z hail --point 1,1", &["hail", "rain"]);
    gives(&folder, "b.geojson", "1,1", 4.0, &["lines (2)"]);
}

#[test]
fn a_drawing_gives_sites_and_breaklines() {
    let faces = drawing("0 3DFACE 10 0 20 0 30 1 11 2 21 1 31 5 12 4 22 0 32 5 13 2 23 4 33 11");
    let folder =
        Folder::with(&[("a.dxf", &ridge()), ("bad.dxf", &ridge().replace("\n5\n", "\n5x\n")), ("tin.dxf", &faces)]);
    gives(&folder, "a.dxf", "2,2", 4.0, &["1 breaklines are creases", "HATCH (1)", "lines at z = 0 (1)"]);
    gives(&folder, "a.dxf --scheme linear", "2,0", 3.0, &["no creases"]);
    folder.refuses("eval bad.dxf --point 2,2", &["line 60", "5x"]);
    gives(&folder, "tin.dxf", "2,2", 7.0, &[]);
    gives(&folder, "tin.dxf", "2,0.5", f64::NAN, &[]);
}

#[test]
fn outlines_come_from_maps_and_drawings() {
    let holed = r#"{"type": "Polygon", "coordinates": [[[0,0],[4,0],[4,4],[0,4],[0,0]], [[1,1],[3,1],[2,3],[1,1]]]}"#;
    // Each is the half of a disc about (2, 2) that lies under its centre. The last is seen from below.
    let bulged = drawing("0 LWPOLYLINE 70 1 10 1 20 2 42 1 10 3 20 2");
    let pieces = drawing("0 LINE 10 1 20 2 11 3 21 2 0 ARC 10 2 20 2 40 1 50 180 51 0");
    let flipped = drawing("0 LWPOLYLINE 70 1 10 -1 20 2 42 -1 10 -3 20 2 210 0 220 0 230 -1");
    let folder = Folder::with(&[
        ("a.csv", SQUARE),
        ("holed.geojson", holed),
        ("bulged.dxf", &bulged),
        ("pieces.dxf", &pieces),
        ("flipped.dxf", &flipped),
        ("high.bln", &BLN.replace("3,3,10", "3,3,20")),
        ("flat.txt", "4 1\n1 1\n3 1\n1 3\n1 1\n"),
    ]);
    gives(&folder, "a.csv --boundary holed.geojson", "2,2", f64::NAN, &[]);
    gives(&folder, "a.csv --boundary holed.geojson", "4,0", 5.0, &[]);
    for file in ["bulged", "pieces", "flipped"] {
        let input = format!("a.csv --boundary {file}.dxf");
        gives(&folder, &input, "2,1.01", 5.02, &["1 arcs"]);
        gives(&folder, &input, "2,2.1", f64::NAN, &[]);
        gives(&folder, &input, "2,0.99", f64::NAN, &[]);
    }
    gives(&folder, "a.csv --boundary high.bln", "3,2", 13.0, &["heights"]);
    gives(&folder, "a.csv --boundary flat.txt", "3.2,1", f64::NAN, &["flag 1"]);
}

#[test]
fn creases_come_from_maps_and_drawings() {
    let level = r#"{"type": "Feature", "properties": {"ELEV": 20},
        "geometry": {"type": "LineString", "coordinates": [[2, 1], [2, 3]]}}"#;
    let files =
        [("a.csv", SQUARE), ("c.geojson", level), ("c.bln", "2\n2,1,10\n2,3,30\n"), ("flat.bln", "2\n2,1\n2,3\n")];
    let folder = Folder::with(&files);
    std::fs::write(folder.path("c.dxf"), drawing("0 LWPOLYLINE 38 20 10 2 20 1 10 2 20 3")).unwrap();
    for ending in ["geojson", "bln", "dxf"] {
        gives(&folder, &format!("a.csv --creases c.{ending}"), "2,2", 20.0, &[]);
    }
    // A line with no heights takes them from the sites, which lie on a plane.
    gives(&folder, "a.csv --creases flat.bln", "2,2", 7.0, &["no heights"]);
    std::fs::write(folder.path("numbered.csv"), "x,y,id\n2,1,1\n2,3,1\n").unwrap();
    gives(&folder, "a.csv --creases numbered.csv", "2,2", 7.0, &["no heights"]);
    std::fs::write(folder.path("mixed.csv"), "x,y,z\n2,1,\n2,3,\n\n3,1,6\n3,3,10\n").unwrap();
    gives(&folder, "a.csv --creases mixed.csv", "2,2", 7.0, &["1 crease has no heights"]);
}

#[test]
fn foreign_formats_are_named_with_a_way_to_convert_them() {
    let folder = Folder::with(&[("a.csv", SQUARE), ("like.csv", "CDF,x,y,z\n9,0,0,1\n9,4,0,5\n9,0,4,9\n")]);
    let files: [(&[u8], [&str; 2]); 8] = [
        (b"<?xml version=\"1.0\"?>\n<LandXML>", ["LandXML", "DXF"]),
        (b"<gpx version=\"1.1\">", ["GPX", "ogr2ogr"]),
        (b"\0\0\x27\x0a\0\0\0\0", ["shapefile", "ogr2ogr"]),
        (b"LASF\0\0", ["LAS", "pdal"]),
        (b"II*\0\x08\0", ["GeoTIFF", "gdal_translate"]),
        (b"DSRB\x04\0\0\0", ["Surfer", "gdal_translate"]),
        (b"PK\x03\x04\0\0wells.csv", ["zip", "unpack"]),
        (b"ply\nformat ascii 1.0\nend_header\n0 0 1\n4 0 5\n0 4 9\n", ["PLY", ".obj"]),
    ];
    for (bytes, naming) in files {
        std::fs::write(folder.path("file"), bytes).unwrap();
        folder.refuses("eval file --point 1,1", &naming);
        folder.refuses("eval a.csv --boundary file --point 1,1", &naming);
    }
    gives(&folder, "like.csv", "1,1", 4.0, &[]);
}

#[test]
fn contours_are_joined_and_lie_on_their_levels() {
    let mut bowl = String::from("x,y,z\n");
    for node in 0..49 {
        let [x, y] = [node % 7 - 3, node / 7 - 3].map(f64::from);
        bowl += &format!("{x},{y},{}\n", (x * x + y * y) / 20.0 + 0.01);
    }
    let folder = Folder::with(&[("a.csv", &bowl)]);
    let document = Document::open(folder.path("a.csv")).unwrap();
    document.export_contours(folder.path("a.geojson"), 0.1, Some(1e-3)).unwrap();
    let written: Value = serde_json::from_str(&folder.read("a.geojson")).unwrap();
    let features: &Vec<Value> = written["features"].as_array().unwrap();
    for feature in features {
        let z: f64 = feature["properties"]["z"].as_f64().unwrap();
        let points: Vec<[f64; 2]> = serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
        assert_eq!(points.first() == points.last(), z < 0.45, "{z}");
        assert!(points.iter().all(|&[x, y]| (document.surface().unwrap().value(x, y).unwrap() - z).abs() < 1e-3));
    }
    assert_eq!(features.iter().filter(|feature| feature["properties"]["z"] == 0.3).count(), 1);

    folder.run("export a.csv --contours 0.1 --tolerance 0.001 -o a.dxf", 0);
    assert_eq!(dxf::Drawing::load_file(folder.path("a.dxf")).unwrap().entities().count(), features.len());
    let first: &Value = &features[0]["geometry"]["coordinates"][0];
    gives(&folder, "a.dxf", &format!("{},{}", first[0], first[1]), 0.1, &[]);

    folder.refuses("export a.csv --contours 1e-9 -o b.dxf", &["limit"]);
    folder.refuses("export a.csv --contours -1 -o b.dxf", &["positive"]);
    folder.refuses("export a.csv --contours 1 -o b.obj", &[".geojson or .dxf"]);
    folder.refuses("export a.csv -o b.dxf", &["--contours"]);
    assert!(folder.run("export a.csv --contours 50 -o b.geojson", 0).stderr.contains("no contours"));
}

/// Cuts the text short, or replaces, repeats or drops some of its words.
fn damaged(text: &str, random: &mut fastrand::Rng) -> String {
    const WORDS: [&str; 16] = [
        "0",
        "1",
        "-1",
        "6",
        "70",
        "1e39",
        "1e308",
        "1e-320",
        "nan",
        "99999999999999999999",
        "é",
        "\\",
        "\n",
        "[",
        "\"",
        "VERTEX",
    ];
    let mut words: Vec<String> = text.split_inclusive([' ', '\n', ',']).map(str::to_owned).collect();
    for _ in 0..random.usize(1..4) {
        let at: usize = random.usize(..words.len());
        let ending: char = words[at].chars().last().unwrap_or(' ');
        match random.u8(..8) {
            0 => words.truncate(at + 1),
            1 => words[at].clear(),
            2 | 3 => words[at] = words[random.usize(..words.len())].clone(),
            _ => words[at] = format!("{}{ending}", WORDS[random.usize(..WORDS.len())]),
        }
    }
    words.concat()
}

#[test]
fn damaged_files_open_or_are_refused_by_name() {
    let folder = Folder::with(&[("a.node", NODES)]);
    let patch = "3 1\n0 0 1\n4 0 5\n0 4 9\n";
    let contours = drawing("0 CIRCLE 10 0 20 0 30 1 40 1 0 LWPOLYLINE 38 2 70 1 10 2 20 0 42 0.2 10 3 20 1 230 1");
    let samples = [
        ("a.asc", ESRI),
        ("a.grd", SURFER),
        ("a.bln", BLN),
        ("a.obj", OBJ),
        ("b.node", NODES),
        ("a.ele", ELEMENTS),
        ("a.bv", patch),
        ("a.geojson", GEO_JSON),
        ("a.dxf", &ridge().replace("70\n8", "70\n16")),
        ("b.dxf", &contours),
    ];
    let mut random = fastrand::Rng::with_seed(17);
    for (name, text) in samples {
        let mut refusals = 0;
        for _ in 0..300 {
            std::fs::write(folder.path(name), damaged(text, &mut random)).unwrap();
            if let Err(error) = Document::open(folder.path(name)) {
                assert!(error.to_string().contains(name), "{error}\n{}", folder.read(name));
                refusals += 1;
            }
        }
        assert!((1..300).contains(&refusals), "{name}: {refusals}");
    }
}

#[test]
fn damaged_outlines_are_used_or_refused() {
    let polygon = r#"{"type": "Polygon", "coordinates": [[[1, 1], [3, 1], [3, 3], [1, 3], [1, 1]]]}"#;
    let pieces = drawing("0 LINE 10 1 20 2 11 3 21 2 0 ARC 10 2 20 2 40 1 50 180 51 0");
    let folder = Folder::with(&[("a.csv", SQUARE)]);
    let mut random = fastrand::Rng::with_seed(18);
    for (name, text) in [("a.bln", "5,0\n1,1\n3,1\n3,3\n1,3\n1,1\n"), ("a.geojson", polygon), ("a.dxf", &pieces)] {
        for _ in 0..60 {
            std::fs::write(folder.path(name), damaged(text, &mut random)).unwrap();
            let output = folder.command(&format!("eval a.csv --boundary {name} --point 2,2")).output().unwrap();
            assert!(matches!(output.status.code(), Some(0 | 2)), "{output:?}\n{}", folder.read(name));
        }
    }
}

#[test]
fn depth_is_an_axis_where_a_reading_follows_it() {
    let rows = "0,0,1\n4,0,5\n0,4,9\n";
    for header in ["time,depth,temp", "depth,time,temp", "x,z,speed", "distance,height,wind"] {
        gives(&Folder::with(&[("a.csv", &format!("{header}\n{rows}"))]), "a.csv", "1,1", 4.0, &["as y", "--z"]);
    }
    let folder = Folder::with(&[
        ("late.csv", "time,temp,depth\n0,1,0\n4,5,0\n0,9,4\n"),
        ("map.csv", "depth,gk_r,gk_h\n1,0,0\n5,4,0\n9,0,4\n"),
        ("bare.csv", rows),
    ]);
    gives(&folder, "late.csv", "1,1", 4.0, &["\"temp\" as z"]);
    gives(&folder, "map.csv", "1,1", 4.0, &["\"depth\" as z"]);
    gives(&folder, "bare.csv", "1,1", 4.0, &["--layout matrix"]);
}

#[test]
fn json_holds_a_table_in_several_ways() {
    let records =
        r#"[{"u": 0, "b": 0, "a": 1}, {"a": 5, "u": 4, "b": 0}, {"u": 0, "b": 4, "a": "9"}, {"u": 1, "a": NaN}]"#;
    let nested = |x: i32, y: i32| format!(r#"{{"rain": {}, "at": {{"lat": {y}, "lon": {x}}}}}"#, 1 + x + 2 * y);
    for text in [
        records,
        &format!(r#"{{"name": "gauges", "data": {records}}}"#),
        &[nested(0, 0), nested(4, 0), nested(0, 4)].join("\n"),
        r#"{"z": [1, 5, 9], "x": [0, 4, 0], "y": [0, 0, 4]}"#,
        "[[0, 0, 1], [4, 0, 5], [0, 4, 9]]",
    ] {
        gives(&Folder::with(&[("a.json", text)]), "a.json", "1,2", 6.0, &[]);
    }
    Folder::with(&[("a.json", &records[..40])]).refuses("eval a.json --point 1,1", &["JSON", "line 1"]);
}

#[test]
fn a_feature_may_be_empty_in_any_way() {
    for empty in [r#"{"type": "Point", "coordinates": []}"#, r#"{"type": "Point", "coordinates": [null, null]}"#, "{}"]
    {
        let text: String = GEO_JSON.replace("\"geometry\": null", &format!("\"geometry\": {empty}"));
        gives(&Folder::with(&[("a.json", &text)]), "a.json", "1,1", 4.0, &["without coordinates (1)"]);
    }
}

#[test]
fn a_matrix_takes_the_axes_that_are_given_above_it() {
    let body = "11.000, 16.000, 21.000\n19.000, 24.000, 29.000\n";
    let title = "RepRapFirmware height map file v2 generated at 2024-03-01 12:00, min error -0.1, max error 0.2";
    let height_map = format!(
        "{title}\naxis0,axis1,min0,max0,min1,max1,radius,spacing0,spacing1,num0,num1\nX,Y,10,22,0,4,-1,5,4,3,2\n{body}"
    );
    for text in [
        &height_map,
        &format!("{title}\nxmin,xmax,ymin,ymax,radius,xspacing,yspacing,xnum,ynum\n10,20,0,4,-1,5,4,3,2\n{body}"),
        &format!("# x_min = 10\n# x_max = 20\n# y_min = 0\n# y_max = 4\n{body}"),
        &format!("10,15,20\n0,4\n{body}"),
        &format!("y: 0 4\nx: 10 15 20\n{body}"),
    ] {
        gives(&Folder::with(&[("a.csv", text)]), "a.csv", "12,1", 15.0, &["axes given above"]);
    }
    let folder = Folder::with(&[
        ("unprobed.csv", &height_map.replace("16.000", "0")),
        ("short.csv", &height_map.replace(",3,2\n", ",3,3\n")),
        ("list.csv", &format!("# xmin=0 xmax=4 ymin=0 ymax=4\n{SQUARE}")),
    ]);
    gives(&folder, "unprobed.csv", "15,0", 16.0, &["1 of"]);
    folder.refuses("eval short.csv --point 12,1", &["line 4", "3 rows"]);
    gives(&folder, "list.csv", "1,1", 4.0, &[]);
}

#[test]
fn a_drawing_keeps_its_faces_and_its_unit_and_hides_what_is_invisible() {
    let face = drawing("0 3DFACE 10 10 20 10 30 1 11 14 21 10 31 5 12 10 22 14 32 9 0 POINT 60 1 10 11 20 11 30 50");
    let vertex = |x: i32, y: i32| format!("0 VERTEX 10 {x} 20 {y} 30 {} 70 192", 1 + x + 2 * y);
    let vertices: String = [vertex(0, 0), vertex(2, 1), vertex(4, 0), vertex(2, 4)].join(" ");
    let faces = "0 VERTEX 70 128 71 1 72 -2 73 4 0 VERTEX 70 128 71 2 72 3 73 4";
    let header: String = "0 SECTION 2 HEADER 9 $INSUNITS 70 6 0 ENDSEC ".replace(' ', "\n");
    let mesh: String = header + &drawing(&format!("0 POLYLINE 66 1 70 64 {vertices} {faces} 0 SEQEND"));
    let folder = Folder::with(&[("face.dxf", &face), ("mesh.dxf", &mesh)]);
    gives(&folder, "face.dxf", "11,11", 4.0, &["invisible entities (1)"]);
    gives(&folder, "face.dxf", "8,8", f64::NAN, &[]);
    gives(&folder, "mesh.dxf", "2,2", 7.0, &["metres"]);
    gives(&folder, "mesh.dxf", "2,0.5", f64::NAN, &[]);
    folder.run("fit mesh.dxf -o a.drape", 0);
    assert!(folder.read("a.drape").contains("\"units\""));
}

#[test]
fn each_object_of_a_blanking_file_is_an_outline() {
    let folder = Folder::with(&[("a.csv", SQUARE), ("a.bln", "4,0\n0,0\n4,0\n4,4\n0,4\n3,1\n1,1\n3,1\n2,3\n")]);
    gives(&folder, "a.csv --boundary a.bln", "2,2", f64::NAN, &[]);
    gives(&folder, "a.csv --boundary a.bln", "0.5,1", 3.5, &["line 1, line 6"]);
}

#[test]
fn contours_keep_the_coordinate_system_through_a_document() {
    let crs = serde_json::json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}});
    let folder =
        Folder::with(&[("a.geojson", &GEO_JSON.replace("\"features\"", &format!("\"crs\": {crs}, \"features\"")))]);
    folder.run("fit a.geojson -o a.drape", 0);
    folder.run("export a.drape --contours 2 -o b.geojson", 0);
    assert_eq!(serde_json::from_str::<Value>(&folder.read("b.geojson")).unwrap()["crs"], crs);
}
