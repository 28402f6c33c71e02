//! STEP files and closed meshes, read back and measured.

mod common;

use std::collections::{HashMap, HashSet};
use std::f64::consts::TAU;

use common::Folder;
use drape::{Document, DomainOptions, FitOptions, Keep, Scheme, Site, Solid, Surface, Units};
use fastrand::Rng;
use glam::{DVec2, DVec3};
use serde_json::json;

/// Heights of about 1 that differ by less than this differ by rounding.
const ROUNDING: f64 = 1e-11;
/// The same for a volume that is summed from points in single precision.
const SINGLE_ROUNDING: f64 = 1e-4;
/// Four by four, less a hole of two by one.
const AREA: f64 = 14.0;

/// The text of each entity of a STEP file, by its number less one.
struct Step(Vec<String>);

impl Step {
    fn parse(text: &str) -> Self {
        assert!(text.is_ascii() && text.starts_with("ISO-10303-21;") && text.ends_with("END-ISO-10303-21;\n"));
        let mut entities = Vec::new();
        for line in text.lines().filter(|line| line.starts_with('#')) {
            entities.push(line.strip_prefix(&format!("#{}=", entities.len() + 1)).unwrap().to_owned());
        }
        Self(entities)
    }

    fn all(&self, kind: &str) -> Vec<usize> {
        (0..self.0.len()).filter(|&entity| self.0[entity].starts_with(kind)).collect()
    }

    fn references(&self, entity: usize) -> Vec<usize> {
        let number = |text: &str| text.split([',', ')']).next().unwrap().parse::<usize>().unwrap() - 1;
        self.0[entity].split('#').skip(1).map(number).collect()
    }

    fn is_forward(&self, entity: usize) -> bool {
        self.0[entity].ends_with(".T.);")
    }

    fn vector(&self, entity: usize) -> DVec3 {
        let numbers = self.0[entity].rsplit('(').next().unwrap().trim_end_matches([')', ';']).split(',');
        DVec3::from_slice(&numbers.map(|number| number.parse().unwrap()).collect::<Vec<f64>>())
    }

    fn points(&self, entity: usize) -> Vec<DVec3> {
        self.references(entity).into_iter().map(|point| self.vector(point)).collect()
    }

    /// The vertices of a face's bound in order. Each edge must start where the last one ends.
    fn corners(&self, bound: usize) -> Vec<DVec3> {
        let mut runs: Vec<[usize; 2]> = Vec::new();
        for run in self.references(self.references(bound)[0]) {
            let edge = self.references(self.references(run)[0]);
            runs.push(if self.is_forward(run) { [edge[0], edge[1]] } else { [edge[1], edge[0]] });
        }
        assert!((0..runs.len()).all(|run| runs[run][1] == runs[(run + 1) % runs.len()][0]));
        runs.iter().map(|run| self.points(run[0])[0]).collect()
    }

    /// Checks that every edge is used once each way, and returns the Euler characteristic.
    fn closed_characteristic(&self) -> isize {
        let mut uses: HashMap<usize, [usize; 2]> = HashMap::new();
        for run in self.all("ORIENTED_EDGE") {
            uses.entry(self.references(run)[0]).or_default()[usize::from(self.is_forward(run))] += 1;
        }
        assert!(self.all("EDGE_CURVE").iter().all(|edge| uses[edge] == [1, 1]));
        let count = |kind: &str| self.all(kind).len() as isize;
        count("VERTEX_POINT") - count("EDGE_CURVE") + count("ADVANCED_FACE") - count("FACE_BOUND")
    }

    /// Checks that curved faces and edges lie on the surface or `thickness` under it, and that faces look outwards.
    fn assert_exact(&self, surface: &Surface, thickness: f64) {
        let depth = |point: DVec3| surface.value(point.x, point.y).unwrap() - point.z;
        for curve in self.all("B_SPLINE_CURVE") {
            let depth = depth(bezier(&self.points(curve), 0.3));
            assert!(depth.abs().min((depth - thickness).abs()) < ROUNDING);
        }
        for face in self.all("ADVANCED_FACE") {
            let references = self.references(face);
            let geometry: usize = references[references.len() - 1];
            let corners = self.corners(references[0]);
            let area: DVec3 = (0..corners.len()).map(|k| corners[k].cross(corners[(k + 1) % corners.len()])).sum();
            if self.0[geometry].starts_with("PLANE") {
                let axes = self.points(self.references(geometry)[0]);
                assert!(area.dot(axes[1]) > 0.0 && self.is_forward(face));
                assert!(corners.iter().all(|&corner| (corner - axes[0]).dot(axes[1]).abs() < ROUNDING));
                continue;
            }
            let net: Vec<DVec3> = self.points(geometry);
            let order: usize = net.len().isqrt();
            let [u, v]: [DVec2; 2] = [net[net.len() - order], net[order - 1]].map(|end| (end - net[0]).truncate());
            let offset = (corners[0] * 0.5 + corners[1] * 0.3 + corners[2] * 0.2 - net[0]).truncate();
            let column: Vec<DVec3> = net.chunks(order).map(|row| bezier(row, offset.dot(v) / v.dot(v))).collect();
            let expected: f64 = if self.is_forward(face) { 0.0 } else { thickness };
            assert!((depth(bezier(&column, offset.dot(u) / u.dot(u))) - expected).abs() < ROUNDING);
            assert!(u.perp_dot(v) > 0.0 && (area.z > 0.0) == self.is_forward(face));
        }
    }
}

fn bezier(points: &[DVec3], t: f64) -> DVec3 {
    let between: Vec<DVec3> = points.windows(2).map(|pair| pair[0].lerp(pair[1], t)).collect();
    if between.is_empty() { points[0] } else { bezier(&between, t) }
}

fn bowl(scheme: Scheme, has_hole: bool) -> Document {
    let mut sites = Vec::new();
    for x in [0.0, 1.0, 2.0, 3.0, 4.0_f64] {
        for y in [0.0, 1.0, 2.0, 3.0, 4.0_f64] {
            sites.push(Site::new(x, y, (0.3 * x).exp() + 0.1 * (y - 1.7).powi(2) + 0.02 * x * y));
        }
    }
    let mut domain = DomainOptions::default();
    if has_hole {
        domain.boundary.push(vec![[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]]);
        domain.boundary.push(vec![[1.0, 1.0], [3.0, 1.0], [3.0, 2.0], [1.0, 2.0]]);
    }
    let mut options = FitOptions::default();
    options.scheme = Some(scheme);
    if scheme == Scheme::Envelope {
        options.keep = Keep::Convex;
    }
    Document::fit(&sites, &domain, &options).unwrap()
}

#[test]
fn step_files_are_exact_and_solids_are_closed() {
    let folder = Folder::with(&[]);
    let heights: Vec<Vec<f64>> = (0..6).map(|y| (0..6).map(|x| f64::from((x * x + 2 * y) % 5)).collect()).collect();
    for (document, holes) in [
        (bowl(Scheme::PowellSabin, true), 1),
        (bowl(Scheme::PowellSabin, false).triadic(1).unwrap(), 0),
        (bowl(Scheme::Fair, true), 1),
        (bowl(Scheme::Linear, true), 1),
        (bowl(Scheme::Quartic, false), 0),
        (bowl(Scheme::Envelope, false), 0),
        (Document::box_spline(&heights, [2, 2, 2]).unwrap(), 0),
    ] {
        let surface = document.surface().unwrap();
        document.export(folder.path("a.stp"), None).unwrap();
        let sheet = Step::parse(&folder.read("a.stp"));
        let [vertices, edges, faces] =
            ["VERTEX_POINT", "EDGE_CURVE", "ADVANCED_FACE"].map(|kind| sheet.all(kind).len());
        assert_eq!(faces, surface.pieces().unwrap().len());
        assert_eq!(vertices + faces + holes, edges + 1);
        sheet.assert_exact(surface, 0.0);

        for solid in [Solid::Block, Solid::DownTo(-1.0), Solid::Shell(0.25)] {
            let notes = document.export_solid(folder.path("a.step"), solid, None).unwrap();
            let step = Step::parse(&folder.read("a.step"));
            assert!(notes[0].starts_with(&format!("{} exact faces in one solid", step.all("ADVANCED_FACE").len())));
            assert_eq!(step.closed_characteristic(), 2 - 2 * holes as isize);
            step.assert_exact(surface, 0.25);
        }
    }
}

#[test]
fn parts_that_touch_at_a_point_are_separate_solids() {
    let sites = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [2.0, 1.0], [2.0, 2.0]].map(|[x, y]| Site::new(x, y, x * y));
    let mut domain = DomainOptions::default();
    domain.triangles = vec![[0, 1, 2], [2, 3, 4]];
    let document = Document::fit(&sites, &domain, &FitOptions::default()).unwrap();
    let folder = Folder::with(&[]);
    let notes = document.export_solid(folder.path("a.step"), Solid::Block, None).unwrap();
    assert!(notes[0].contains("2 separate solids"));
    assert_eq!(Step::parse(&folder.read("a.step")).closed_characteristic(), 4);
}

#[test]
fn a_shell_is_watertight_and_the_count_is_the_files() {
    let folder = Folder::with(&[]);
    bowl(Scheme::PowellSabin, true).save(folder.path("a.drape")).unwrap();
    let notes = folder.run("export a.drape --thickness 0.5 -o a.stl", 0).stderr;
    let bytes = std::fs::read(folder.path("a.stl")).unwrap();
    let facets = bytes[84..].as_chunks::<50>().0;
    let count = format!(" {} triangles", facets.len());
    assert!(notes.contains(&count), "{notes}");

    let mut uses: HashMap<[&[u8]; 2], usize> = HashMap::new();
    let mut volume = 0.0;
    for facet in facets {
        let corners: [&[u8]; 3] = [&facet[12..24], &facet[24..36], &facet[36..48]];
        for side in 0..3 {
            *uses.entry([corners[side], corners[(side + 1) % 3]]).or_default() += 1;
        }
        let [a, b, c] = corners
            .map(|corner| DVec3::from([0, 1, 2].map(|axis| f64::from(f32::from_le_bytes(corner.as_chunks().0[axis])))));
        volume += a.dot(b.cross(c)) / 6.0;
    }
    assert!(uses.iter().all(|(&[from, to], &count)| count == 1 && uses[&[to, from]] == 1));
    assert!((volume - 0.5 * AREA).abs() < SINGLE_ROUNDING);

    assert!(folder.run("export a.drape --solid -o a.obj", 0).stderr.contains(&count));
    assert_eq!(folder.read("a.obj").matches("\nf ").count(), facets.len());
    folder.run("export a.drape --thickness 0.5 -o a.vtu", 0);
    let parents = folder.read("a.vtu").split("Name=\"triangle\"").nth(1).unwrap().to_owned();
    assert_eq!(parents.lines().skip(1).take_while(|line| !line.starts_with('<')).count(), facets.len());
}

#[test]
fn single_precision_holds_a_level_plate_and_a_thin_shell_far_above_zero() {
    let high = "0,0,1000000\n9,0,1000001\n0,9,1000002\n";
    let folder = Folder::with(&[("plate.csv", "0,0,5\n100,0,5\n0,50,5\n100,50,5\n"), ("high.csv", high)]);
    for (name, thickness, height) in [("plate", 2.0, 2.0), ("high", 0.2, 2.2)] {
        folder.run(&format!("export {name}.csv --thickness {thickness} -o a.stl"), 0);
        let bytes = std::fs::read(folder.path("a.stl")).unwrap();
        let corners = bytes[84..].as_chunks::<50>().0.iter().flat_map(|facet| facet[12..48].as_chunks::<12>().0);
        let mut heights: Vec<f32> = corners.map(|corner| f32::from_le_bytes(corner.as_chunks().0[2])).collect();
        heights.sort_by(f32::total_cmp);
        assert!((f64::from(heights[heights.len() - 1] - heights[0]) - height).abs() < SINGLE_ROUNDING, "{name}");
    }
}

#[test]
fn units_are_saved_and_written_and_a_far_origin_is_subtracted() {
    let map = "x,y,z\n500000,6000000,1\n500010,6000000,2\n500000,6000010,3\n";
    let folder = Folder::with(&[("a.csv", "x,y,z\n0,0,1\n200,0,2\n0,100,50\n"), ("l'île.csv", map)]);
    assert!(folder.run("export a.csv -o a.step", 0).stderr.contains("taken as millimetres"));
    folder.run("fit a.csv --units cm -o a.drape", 0);
    assert!(!folder.run("export a.drape -o a.step", 0).stderr.contains("millimetres"));
    assert!(folder.read("a.step").contains("SI_UNIT(.CENTI.,.METRE.)"));
    let document = Document::open(folder.path("a.drape")).unwrap();
    assert_eq!(document.units(), Some(Units::Centimetres));
    assert_eq!(document.with_units(Units::Inches).unwrap().units(), Some(Units::Inches));
    document.export(folder.path("a.glb"), None).unwrap();
    assert!(String::from_utf8_lossy(&std::fs::read(folder.path("a.glb")).unwrap()).contains("\"max\":[2.0,0.5,"));
    folder.run("export example:joined --units in -o a.step", 0);
    assert!(folder.read("a.step").contains("'INCH'"));

    assert!(folder.run("export l'île.csv --units m --solid -o a.step", 0).stderr.contains("was subtracted"));
    assert!(folder.read("a.step").contains(r"PRODUCT('l''\X2\00EE\X0\le.csv'"));
    let step = Step::parse(&folder.read("a.step"));
    assert!(step.all("CARTESIAN_POINT").iter().all(|&point| step.vector(point).length() < 100.0));
}

#[test]
fn what_would_be_a_broken_solid_is_refused() {
    let cliff = "3 1\n0 0 1\n1 0 1\n0 1 1\n3 1\n1 0 2\n1 1 2\n0 1 2\n";
    // Its corners are at 1, and it dips to 0 in the middle of an edge.
    let dip = "3 2\n0 0 1\n1 0 -1\n2 0 1\n0 1 1\n1 1 1\n0 2 1\n";
    let sliver = "3 1\n0 0 1\n1 0 1\n0.5 1e-7 1\n";
    let folder = Folder::with(&[("cliff.bv", cliff), ("dip.bv", dip), ("sliver.bv", sliver)]);
    folder.refuses("export cliff.bv --solid -o a.step", &["(0.5, 0.5)", "edge to edge"]);
    folder.refuses("export dip.bv --solid --base 0 -o a.step", &["lowest point"]);
    folder.refuses("export dip.bv --solid --base -0.000001 -o a.step", &["lowest point"]);
    folder.refuses("export sliver.bv -o a.step", &["wide", "CAD"]);
    folder.refuses("export example:storm --scheme rational-cubic --weight 3 -o a.step", &["rational"]);
    for thickness in ["0", "-1", "nan", "inf", "1e-9"] {
        folder.refuses(&format!("export dip.bv --thickness {thickness} -o a.step"), &["thickness"]);
        folder.refuses(&format!("export dip.bv --thickness {thickness} -o a.stl"), &["thickness"]);
    }
    folder.refuses("export dip.bv --thickness 1 -o a.svg", &["--thickness", ".step"]);
    assert!(!folder.path("a.step").exists());
    assert!(folder.run("export cliff.bv -o a.step", 0).stderr.contains("2 separate sheets"));
    folder.run("export dip.bv --solid --base -0.01 -o a.step", 0);
}

#[test]
fn an_edge_too_short_for_cad_shrinks_to_a_point() {
    let pieces = "3 1\n0 0 1\n1 0 1\n0 1 1\n3 1\n1 0 1\n1 1e-7 1\n0 1 1\n3 1\n1 1e-7 1\n1 1 1\n0 1 1\n";
    let folder = Folder::with(&[("a.bv", pieces)]);
    let notes = folder.run("export a.bv --solid -o a.step", 0).stderr;
    assert!(notes.contains("7 exact faces in one solid") && notes.contains("left out"), "{notes}");
    assert_eq!(Step::parse(&folder.read("a.step")).closed_characteristic(), 2);
}

/// An OBJ file. Each corner of a facet is the index of a point and that of a normal.
#[derive(Default)]
struct Obj {
    points: Vec<DVec3>,
    normals: Vec<DVec3>,
    facets: Vec<[[usize; 2]; 3]>,
}

impl Obj {
    fn parse(text: &str) -> Self {
        let mut obj = Self::default();
        for line in text.lines() {
            let words: Vec<&str> = line.split([' ', '/']).filter(|word| !word.is_empty()).collect();
            let vector = || DVec3::from([1, 2, 3].map(|word| words[word].parse::<f64>().unwrap()));
            let index = |word: usize| words[word].parse::<usize>().unwrap() - 1;
            match words[0] {
                "v" => obj.points.push(vector()),
                "vn" => obj.normals.push(vector()),
                _ => obj.facets.push([1, 3, 5].map(|word| [index(word), index(word + 1)])),
            }
        }
        obj
    }

    fn corners(&self, facet: [[usize; 2]; 3]) -> [DVec3; 3] {
        facet.map(|[point, _]| self.points[point])
    }

    fn volume(&self) -> f64 {
        self.facets.iter().map(|&facet| self.corners(facet)).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
    }
}

/// Checks that every edge is used once each way, and that the facets at each point make one fan.
/// Returns the Euler characteristic.
fn manifold_characteristic<P: Copy + Eq + std::hash::Hash>(facets: &[[P; 3]]) -> isize {
    let mut third_corner: HashMap<[P; 2], P> = HashMap::new();
    for &[a, b, c] in facets {
        for [from, to, third] in [[a, b, c], [b, c, a], [c, a, b]] {
            assert!(from != to && third_corner.insert([from, to], third).is_none(), "an edge is used twice");
        }
    }
    let mut points: HashSet<P> = HashSet::new();
    let mut walked: HashSet<[P; 2]> = HashSet::new();
    for &[centre, mut spoke] in third_corner.keys() {
        assert!(walked.contains(&[centre, spoke]) || points.insert(centre), "two fans meet at a point");
        while walked.insert([centre, spoke]) {
            spoke = *third_corner.get(&[centre, spoke]).expect("an edge is open");
        }
    }
    points.len() as isize - facets.len() as isize / 2
}

fn stl_characteristic(folder: &Folder) -> isize {
    let bytes = std::fs::read(folder.path("a.stl")).unwrap();
    let facets =
        bytes[84..].as_chunks::<50>().0.iter().map(|facet| [12, 24, 36].map(|start| &facet[start..start + 12]));
    manifold_characteristic(&facets.collect::<Vec<[&[u8]; 3]>>())
}

/// An uneven ring around a centre, from 0.8 to 1 times the radius away.
fn ring(random: &mut Rng, centre: DVec2, radius: f64, corners: u32) -> Vec<[f64; 2]> {
    let corner = |corner: u32| {
        let direction = DVec2::from_angle(TAU * (f64::from(corner) + 0.3 * random.f64()) / f64::from(corners));
        (centre + direction * radius * (0.8 + 0.2 * random.f64())).into()
    };
    (0..corners).map(corner).collect()
}

fn dome([x, y]: [f64; 2]) -> f64 {
    3.0 + (0.3 * x).cos() + 0.02 * y * y
}

/// Up to two holes, clear of the axes and of the outline.
fn random_holes(random: &mut Rng) -> Vec<Vec<[f64; 2]>> {
    let centres = [DVec2::new(4.0, 3.5), DVec2::new(1.5, 5.0)];
    let mut holes = Vec::new();
    for &centre in &centres[..random.usize(..=2)] {
        let corners: u32 = random.u32(3..6);
        holes.push(ring(random, centre, 0.9, corners));
    }
    holes
}

/// A ridge that passes between the holes and the x axis.
fn random_crease(random: &mut Rng, start_x: f64) -> [[f64; 3]; 3] {
    [start_x, 3.0, 5.5].map(|x| [x, 1.0 + random.f64()]).map(|[x, y]| [x, y, dome([x, y]) + 0.5])
}

/// Data within a random boundary, and the number of its holes.
fn random_survey(random: &mut Rng, scheme: Scheme) -> (Document, usize) {
    let corners: u32 = random.u32(8..12);
    let outline = ring(random, DVec2::ZERO, 10.0, corners);
    let inner = ring(random, DVec2::new(-2.0, -2.0), 2.0, 5);
    let sites: Vec<Site> = outline.iter().chain(&inner).map(|&[x, y]| Site::new(x, y, dome([x, y]))).collect();
    let holes = random_holes(random);
    let mut domain = DomainOptions::default().with_ring(outline);
    domain.boundary.extend(holes.clone());
    if matches!(scheme, Scheme::Fair | Scheme::Linear) {
        domain = domain.with_crease(random_crease(random, -1.0));
    }
    (Document::fit(&sites, &domain, &FitOptions::default().with_scheme(scheme)).unwrap(), holes.len())
}

/// How far from the mirror in x a design's crease starts.
const CREASE_STARTS: [f64; 2] = [0.0, 1.0];

/// A drawn part with one or two mirrors, and the number of its holes.
fn random_design(random: &mut Rng, folder: &Folder) -> (Document, usize) {
    let mut sites = vec![json!({"x": 1.0, "y": 3.0, "z": 5.0})];
    let mut curves = Vec::new();
    let mut draw = |role: &str, points: &[[f64; 3]], closed: bool, smooth: bool| {
        let indices: Vec<usize> = (sites.len()..sites.len() + points.len()).collect();
        sites.extend(points.iter().map(|[x, y, z]| json!({"x": x, "y": y, "z": z})));
        curves.push(json!({"role": role, "points": indices, "closed": closed, "smooth": smooth}));
    };
    let has_two_mirrors: bool = random.bool();
    let mut outline = vec![[0.0, 9.0, 0.0], [6.5 + random.f64(), 6.5, 0.0], [9.0 + random.f64(), 0.0, 0.0]];
    if !has_two_mirrors {
        outline.push([0.0, -5.0 - random.f64(), 0.0]);
    }
    draw("outline", &outline, false, random.bool());
    let holes = random_holes(random);
    for hole in &holes {
        draw("outline", &hole.iter().map(|&[x, y]| [x, y, dome([x, y])]).collect::<Vec<_>>(), true, false);
    }
    if random.usize(..4) > 0 {
        let start_x: f64 = random.choice(CREASE_STARTS).unwrap();
        draw("crease", &random_crease(random, start_x), false, random.bool());
    }

    let mirror = json!({"x": 0.0, "y": has_two_mirrors.then_some(0.0)});
    let sketch = json!({"curves": curves, "mirror": mirror, "crease_width": random.bool().then_some(0.2)});
    let options = json!({"scheme": "fair", "keep": "none", "gamma": 1.0, "weight": 1.0});
    let content = json!({"options": options, "domain": {"y_scale": 1.0, "sketch": sketch}, "sites": sites});
    let document = json!({"format": "drape", "version": 3, "content": {"scattered": content}});
    std::fs::write(folder.path("design.drape"), document.to_string()).unwrap();
    (Document::open(folder.path("design.drape")).unwrap(), holes.len() * if has_two_mirrors { 4 } else { 2 })
}

/// Closes a part in each format, and compares what it holds with the surface's own measures.
fn assert_sound_solids(document: &Document, holes: usize, is_shell: bool, folder: &Folder) {
    let tolerance = 0.02;
    let characteristic: isize = 2 - 2 * holes as isize;
    let surface = document.surface().unwrap();
    let measures = surface.measure(-20.0).unwrap();
    let (solid, volume) = if is_shell {
        (Solid::Shell(0.5), 0.5 * measures.plan_area)
    } else {
        (Solid::DownTo(-20.0), measures.volume_above)
    };
    document.export_solid(folder.path("a.obj"), solid, Some(tolerance)).unwrap();
    let obj = Obj::parse(&folder.read("a.obj"));
    let facets: Vec<[usize; 3]> = obj.facets.iter().map(|facet| facet.map(|[point, _]| point)).collect();
    assert_eq!(manifold_characteristic(&facets), characteristic);
    assert!((obj.volume() - volume).abs() <= tolerance * measures.plan_area);

    document.export_solid(folder.path("a.stl"), solid, Some(tolerance)).unwrap();
    assert_eq!(stl_characteristic(folder), characteristic);
    if document.options().unwrap().scheme != Some(Scheme::RationalCubic) {
        document.export_solid(folder.path("a.step"), solid, None).unwrap();
        assert_eq!(Step::parse(&folder.read("a.step")).closed_characteristic(), characteristic);
    }
}

#[test]
fn every_solid_within_a_boundary_is_closed_and_manifold() {
    let folder = Folder::with(&[]);
    let schemes = [Scheme::Fair, Scheme::PowellSabin, Scheme::Linear, Scheme::Quartic, Scheme::RationalCubic];
    for (seed, scheme) in (0..).zip(schemes.repeat(2)) {
        println!("seed {seed}");
        let (document, holes) = random_survey(&mut Rng::with_seed(seed), scheme);
        assert_sound_solids(&document, holes, seed.is_multiple_of(2), &folder);
    }
}

#[test]
fn every_mirrored_solid_is_closed_and_manifold() {
    let folder = Folder::with(&[]);
    for seed in 0..8 {
        println!("seed {seed}");
        let (document, holes) = random_design(&mut Rng::with_seed(seed), &folder);
        assert_sound_solids(&document, holes, seed.is_multiple_of(2), &folder);
    }
}

#[test]
fn a_border_that_touches_itself_is_refused_with_the_place() {
    let outline = "0,0\n4,0\n4,4\n0,4\n\n";
    let folder = Folder::with(&[
        ("a.csv", "0,0,1\n4,0,5\n0,4,9\n4,4,13\n"),
        ("outline.csv", &format!("{outline}2,0\n3,2\n1,2\n")),
        ("holes.csv", &format!("{outline}1,1\n2,2\n1,2\n\n2,2\n3,2\n3,3\n")),
    ]);
    for (boundary, place) in [("outline", "(2, 0)"), ("holes", "(2, 2)")] {
        for format in ["stl", "obj", "step"] {
            let export = format!("export a.csv --boundary {boundary}.csv -o a.{format}");
            folder.refuses(&format!("{export} --thickness 1"), &["touches itself", place]);
            folder.run(&export, 0);
        }
    }
}

#[test]
fn points_that_single_precision_joins_leave_an_stl_solid_manifold() {
    let folder = Folder::with(&[("a.csv", "0,0,1\n4,0,1\n0,4,1\n4,4,1\n2,1,2\n2.00000001,1,2\n")]);
    folder.run("export a.csv --scheme linear --solid -o a.stl", 0);
    assert_eq!(stl_characteristic(&folder), 2);
}

/// Ground with sharp creases along lines of constant y, over the square from 0 to 4.
fn creased(ground: impl Fn(f64, f64) -> f64, lines: &[f64], scheme: Scheme) -> Document {
    let mut random = Rng::with_seed(7);
    let inner = (0..16).map(|_| [4.0 * random.f64(), 4.0 * random.f64()]);
    let points = inner.chain([[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]]);
    let sites: Vec<Site> = points.map(|[x, y]| Site::new(x, y, ground(x, y))).collect();
    let mut domain = DomainOptions::default();
    for &y in lines {
        domain = domain.with_crease([0.0, 1.0, 2.0, 3.0, 4.0].map(|x| [x, y, ground(x, y)]));
    }
    Document::fit(&sites, &domain, &FitOptions::default().with_scheme(scheme)).unwrap()
}

#[test]
fn walls_and_each_side_of_a_kerb_have_their_own_normals() {
    let folder = Folder::with(&[]);
    for scheme in [Scheme::Fair, Scheme::Linear] {
        let kerb = creased(|x, y| 1.0 + 0.1 * x + 0.15 * ((y - 2.0) / 0.02).clamp(0.0, 1.0), &[2.0, 2.02], scheme);
        for solid in [Solid::Block, Solid::Shell(0.25)] {
            kerb.export_solid(folder.path("a.obj"), solid, None).unwrap();
            let obj = Obj::parse(&folder.read("a.obj"));
            // Every part of this solid is flat.
            for &facet in &obj.facets {
                let [a, b, c] = obj.corners(facet);
                let own: DVec3 = (b - a).cross(c - a).normalize();
                assert!(facet.iter().all(|&[_, normal]| obj.normals[normal].distance(own) < 1e-5), "{scheme} at {a}");
            }
            kerb.export_solid(folder.path("a.ply"), solid, None).unwrap();
            let ply = std::fs::read(folder.path("a.ply")).unwrap();
            assert!(String::from_utf8_lossy(&ply).contains(&format!("element vertex {}\n", obj.normals.len())));
        }
    }
}

#[test]
fn meshes_and_faces_follow_a_curved_roof_along_its_ridge() {
    let roof = creased(|x, y| 3.0 + x.sin() - 0.6 * (y - 2.0).abs(), &[2.0], Scheme::Fair);
    let surface = roof.surface().unwrap();
    let tolerance = 2e-3;
    let mesh = surface.triangle_mesh(tolerance).unwrap();
    for (corners, normals) in mesh.triangles.iter().zip(&mesh.corner_normals) {
        let corners: [DVec3; 3] = corners.map(|point| mesh.points[point as usize].into());
        let centre: DVec3 = corners.iter().sum::<DVec3>() / 3.0;
        assert!((surface.value(centre.x, centre.y).unwrap() - centre.z).abs() <= tolerance);
        for (corner, &normal) in corners.into_iter().zip(normals) {
            let just_inside: DVec3 = corner.lerp(centre, 1e-5);
            let slope = DVec2::from(surface.gradient(just_inside.x, just_inside.y).unwrap());
            assert!((-slope).extend(1.0).normalize().distance(normal.into()) < 2e-3, "at {corner}");
        }
    }

    let folder = Folder::with(&[]);
    roof.export_solid(folder.path("a.stl"), Solid::Block, Some(tolerance)).unwrap();
    assert_eq!(stl_characteristic(&folder), 2);
    roof.export_solid(folder.path("a.step"), Solid::Shell(0.25), None).unwrap();
    let step = Step::parse(&folder.read("a.step"));
    assert_eq!(step.closed_characteristic(), 2);
    step.assert_exact(surface, 0.25);
}

#[test]
fn contours_turn_at_a_crease_and_follow_the_shore_of_a_level_pond() {
    let folder = Folder::with(&[]);
    let lines_of = |document: &Document| -> Vec<Vec<DVec3>> {
        document.export_contours(folder.path("a.geojson"), 0.5, None).unwrap();
        let json: serde_json::Value = serde_json::from_str(&folder.read("a.geojson")).unwrap();
        let line = |feature: &serde_json::Value| {
            let plan: Vec<DVec2> = serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
            plan.into_iter().map(|point| point.extend(feature["properties"]["z"].as_f64().unwrap())).collect()
        };
        json["features"].as_array().unwrap().iter().map(line).collect()
    };

    let valley = |x: f64, y: f64| 0.1 + 0.3 * x + 0.7 * (y - 2.0).abs();
    let lines = lines_of(&creased(valley, &[2.0], Scheme::Fair));
    assert!(lines.concat().iter().all(|point| (valley(point.x, point.y) - point.z).abs() < 1e-7));
    let lowest: Vec<&Vec<DVec3>> = lines.iter().filter(|line| line[0].z == 0.5).collect();
    assert!(lowest.len() == 1 && lowest[0].iter().any(|point| point.distance(DVec3::new(4.0 / 3.0, 2.0, 0.5)) < 1e-6));

    let lines = lines_of(&creased(|_, y| 5.0 + 0.2 * (y - 2.0).max(0.0), &[2.0], Scheme::Fair));
    assert!(lines.len() == 1 && lines[0].iter().all(|point| (point.y - 2.0).abs() < 1e-6), "{lines:?}");
}
