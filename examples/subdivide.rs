//! Lays a spline over a square with a hole, and shows its control points closing in on it.
//!
//!     cargo run --release --no-default-features --example subdivide

use drape::{Document, DomainOptions, FitOptions, Site};

fn square(half_side: f64) -> Vec<[f64; 2]> {
    vec![[-half_side, -half_side], [half_side, -half_side], [half_side, half_side], [-half_side, half_side]]
}

fn main() -> drape::Result<()> {
    let mut sites = Vec::new();
    for row in -3..=3 {
        for column in -3..=3 {
            let (x, y) = (f64::from(column), f64::from(row));
            sites.push(Site::new(x, y, x.sin() * y.cos()));
        }
    }
    let mut domain = DomainOptions::default();
    domain.boundary = vec![square(3.0), square(1.0)];
    let document = Document::fit(&sites, &domain, &FitOptions::default())?;

    println!("In the hole and beside it: {:?}", document.surface()?.values(&[[0.0, 0.0], [2.0, 0.5]]));
    for (level, row) in document.convergence(3)?.iter().enumerate() {
        println!("Level {level}: {} triangles, control points within {:.5}", row.triangles, row.control_distance);
    }
    Ok(())
}
