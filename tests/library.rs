//! The library, used as another crate uses it.

use drape::{
    BezierSimplex, Document, DomainOptions, Duplicates, ErrorKind, FitOptions, Job, Keep, Outside, Property,
    ReadOptions, Scheme, Site, Smoothing, Surface, TableLayout, Units, Verdict,
};

/// Far from the origin, as on a map.
const EAST: f64 = 500_000.0;

fn height(x: f64, y: f64) -> f64 {
    (x - EAST).powi(2) - y * y + 1.0
}

fn sites() -> Vec<Site> {
    let points = (0..25).map(|k| (EAST + f64::from(k % 5), f64::from(k / 5)));
    points.map(|(x, y)| Site::new(x, y, height(x, y))).collect()
}

fn over(change: impl FnOnce(&mut DomainOptions), sites: &[Site]) -> drape::Result<Document> {
    let mut domain = DomainOptions::default();
    change(&mut domain);
    Document::fit(sites, &domain, &FitOptions::default())
}

#[test]
fn a_boundary_and_supplied_triangles_set_the_domain() {
    let ring = vec![[EAST, 0.0], [EAST + 4.0, 0.0], [EAST + 0.5, 3.5]];
    let bounded = over(|domain| domain.boundary = vec![ring], &sites()).unwrap();
    let heights = bounded.surface().unwrap().values(&[[EAST + 1.0, 1.0], [EAST + 4.0, 4.0]]);
    assert!((heights[0].unwrap() - 1.0).abs() < 1e-9 && heights[1].is_none());
    assert_eq!((bounded.sites().len(), bounded.sites()[25].y()), (26, 3.5));

    let mut with_strays = sites();
    with_strays.extend([Site::new(1e30, 0.0, 1.0), Site::new(1e30, 0.0, 2.0)]);
    let ring = vec![[EAST, 0.0], [EAST + 4.0, 0.0], [EAST, 4.0]];
    let unmoved = over(|domain| (domain.boundary, domain.scale_axes) = (vec![ring], true), &with_strays).unwrap();
    assert!((unmoved.surface().unwrap().value(EAST + 1.5, 1.0).unwrap() - 2.25).abs() < 1e-9);

    let supplied = over(|domain| domain.triangles = vec![[0, 4, 20]], &sites()).unwrap();
    assert_eq!(supplied.surface().unwrap().triangles().len(), 1);
    let stray = over(|domain| domain.triangles = vec![[0, 4, usize::MAX]], &sites()).unwrap_err();
    assert_eq!(stray.kind(), ErrorKind::BadDomain);
    let short = over(|domain| domain.boundary = vec![vec![[0.0, 0.0]]], &sites()).unwrap_err();
    assert_eq!(short.kind(), ErrorKind::BadDomain);
}

#[test]
fn trimming_takes_long_border_triangles() {
    let corner: Vec<Site> = sites().into_iter().filter(|site| site.x() < EAST + 1.5 || site.y() < 1.5).collect();
    let at_notch = |document: Document| document.surface().unwrap().value(EAST + 2.4, 2.4);
    assert!(at_notch(over(|_| {}, &corner).unwrap()).is_some());
    assert!(at_notch(over(|domain| domain.max_edge = Some(1.5), &corner).unwrap()).is_none());
}

#[test]
fn repeated_sites_are_refused_or_merged() {
    let mut repeated = sites();
    repeated.push(Site::new(EAST, 0.0, 3.0));
    assert_eq!(over(|_| {}, &repeated).unwrap_err().kind(), ErrorKind::RepeatedSites);
    let merged = over(|domain| domain.duplicates = Duplicates::Mean, &repeated).unwrap();
    assert_eq!(merged.sites()[0].z(), 2.0);
    assert!(merged.notes()[0].contains("merged"));
}

#[test]
fn triangles_pieces_grids_and_meshes_lie_in_the_users_coordinates() {
    let document = over(|_| {}, &sites()).unwrap();
    let surface = document.surface().unwrap();
    let triangles: Vec<_> = surface.triangles().collect();
    let report = surface.check(Property::Convex);
    assert_eq!(report.witnesses().len(), triangles.len());
    for witness in report.witnesses() {
        let vertices = triangles[witness.triangle].map(Vec::from).into();
        assert!(BezierSimplex::new(vertices, 0, vec![0.0]).unwrap().value(&[witness.x, witness.y]).is_some());
    }
    for piece in surface.pieces().unwrap() {
        let corner = &piece.vertices()[0];
        assert!((piece.ordinates()[0] - height(corner[0], corner[1])).abs() < 1e-8);
    }
    let grid = surface.grid_with_cell(0.5).unwrap();
    assert_eq!((grid.x(3), grid.y(2), grid.step()), (EAST + 1.5, 1.0, [0.5; 2]));
    assert!((grid.value(3, 2).unwrap() - 2.25).abs() < 1e-9);
    assert!(surface.triangle_mesh(0.01).unwrap().points.iter().all(|&[x, y, z]| (z - height(x, y)).abs() < 1e-8));
    let controls = document.control_triangles().unwrap();
    assert!(controls.len() == 25 && controls.as_flattened().iter().all(|point| (point[0] - EAST).abs() < 6.0));
}

#[test]
fn subdivision_converges_and_needs_a_spline() {
    let document = over(|_| {}, &sites()).unwrap();
    let table = document.convergence(2).unwrap();
    assert!(table[2].triangles == 81 * 32 && table[2].linear_rms < table[0].linear_rms / 20.0);
    let mut options = FitOptions::default();
    options.scheme = Some(Scheme::Linear);
    let refusal = document.with_options(&options).unwrap().triadic(1).unwrap_err();
    assert!(refusal.kind() == ErrorKind::Unsupported && !refusal.to_string().contains("--"));
}

#[test]
fn files_are_read_and_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("a.csv"), "x,y,z,rain\n0,0,9,1\n2,0,9,3\n0,2,9,5\n").unwrap();
    let mut reading = ReadOptions::default();
    reading.z = Some("rain".into());
    let document = Document::open_with(path("a.csv"), &reading).unwrap();
    document.save(path("a.drape")).unwrap();
    document.export(path("a.bv"), None).unwrap();
    document.surface().unwrap().grid(3, 3).unwrap().save(path("a.asc")).unwrap();
    for name in ["a.drape", "a.bv", "a.asc"] {
        let z = Document::open(path(name)).unwrap().surface().unwrap().value(0.5, 0.5).unwrap();
        assert!((z - 2.5).abs() < 1e-12, "{name}");
    }
    assert_eq!(Document::open(path("none.csv")).unwrap_err().kind(), ErrorKind::Io);
    std::fs::write(path("b.csv"), "x,y,z\n0,0,1\n1,0,2\n0,1,1.2.3\n1,1,1\n").unwrap();
    assert_eq!(Document::open(path("b.csv")).unwrap_err().line(), Some(4));
}

#[test]
fn errors_have_kinds_and_simplices_have_witnesses() {
    let mut options = FitOptions::default();
    options.keep = Keep::Convex;
    assert_eq!(Surface::fit(&sites(), &options).unwrap_err().kind(), ErrorKind::WrongShape);
    assert_eq!(Surface::fit(&sites()[..5], &options).unwrap_err().kind(), ErrorKind::BadData);
    let curve = BezierSimplex::new(vec![vec![0.0], vec![1.0]], 2, vec![1.0, -3.0, 1.0]).unwrap();
    assert_eq!(curve.check(Property::Positive), Verdict::Violated);
    let witness = curve.witness(Property::Positive).unwrap();
    assert!(witness.value < 0.0 && curve.value(&witness.point) == Some(witness.value));
    assert_eq!(curve.witness(Property::Convex), None);
}

#[test]
fn a_scale_of_y_is_rounded_or_refused() {
    let scaled = over(|domain| domain.y_scale = Some(3.0), &sites()).unwrap();
    assert!(scaled.notes()[0].contains("from 3 to 4"));
    assert_eq!(over(|domain| domain.y_scale = Some(0.0), &sites()).unwrap_err().kind(), ErrorKind::BadOption);
}

#[test]
fn choices_parse_as_they_print() {
    fn assert_round_trip<T: std::str::FromStr + std::fmt::Display + std::fmt::Debug + PartialEq>(choice: T) {
        assert_eq!(choice.to_string().parse().ok(), Some(choice));
    }
    for scheme in Scheme::all() {
        assert_round_trip(scheme);
    }
    for smoothing in [Smoothing::Auto, Smoothing::Noise(0.25), Smoothing::Stiffness(1e-7)] {
        assert_round_trip(smoothing);
    }
    assert_round_trip(Keep::CornerBound);
    assert_round_trip(Property::NetConvex);
    assert_round_trip(Verdict::Undecided);
    assert_round_trip(Duplicates::Mean);
    assert_round_trip(Outside::default());
    assert_round_trip(Units::Inches);
    assert_round_trip(TableLayout::Matrix);
    let refusal = "cubic".parse::<Scheme>().unwrap_err();
    assert!(refusal.kind() == ErrorKind::BadOption && refusal.to_string().contains("rational-cubic"), "{refusal}");
}

#[test]
fn released_choices_still_serve_as_arguments_of_clap() {
    use clap::ValueEnum;
    assert_eq!(Scheme::from_str("quartic", false), Ok(Scheme::Quartic));
    assert_eq!(Keep::from_str("convex", false), Ok(Keep::Convex));
    assert_eq!(Property::from_str("positive", false), Ok(Property::Positive));
    assert_eq!(Duplicates::from_str("mean", false), Ok(Duplicates::Mean));
    assert_eq!(TableLayout::from_str("matrix", false), Ok(TableLayout::Matrix));
    assert!(!Outside::value_variants().is_empty() && !Units::value_variants().is_empty());
}

#[test]
fn a_job_reports_its_stage_and_stops_when_another_thread_cancels_it() {
    let job = Job::new();
    let options = FitOptions::default();
    let document = job.fit(&sites(), &DomainOptions::default(), &options).unwrap();
    assert!(job.stage() == "Fitting" && job.share_done() > 0.0, "{job:?}");
    assert_eq!(job.grid(document.surface().unwrap(), 5, 5).unwrap().value(2, 0), Some(5.0));

    let cancelled = std::thread::scope(|scope| {
        let worker = scope.spawn(|| {
            loop {
                if let Err(refusal) = job.triadic(&document, 2) {
                    return refusal;
                }
            }
        });
        while job.stage() != "Subdividing" {
            std::thread::yield_now();
        }
        job.clone().cancel();
        worker.join().unwrap()
    });
    assert_eq!(cancelled.kind(), ErrorKind::Cancelled);
    assert_eq!(job.refit(&document, &options).unwrap_err().kind(), ErrorKind::Cancelled);
}
