//! Square cells that are smaller where sites are denser. Their centres become the vertices of a fair spline.
//!
//! Everything here is in the space in which distances are measured.

use glam::DVec2;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::core::base::geometry::Bounds;
use crate::core::data::methods::LatticeMethod;

/// Among even sites, the first cells are quartered twice. Empty parts stop sooner.
const FIRST_CELL_AREA: f64 = 16.0;
/// A cell is quartered if it deserves more vertices than this: half way, in ratio, between one and four.
const MOST_DESERVED: f64 = 2.0;
/// This share of the sites is imagined spread evenly, so that gaps get vertices too.
const EVEN_SHARE: f64 = 0.15;
/// The density of the vertices follows that of the sites to this power. At 1, one tight cluster would take them all.
const DENSITY_POWER: f64 = 0.7;
/// A domain is taken to fill at least this share of its box, which bounds the cells that fall outside it.
const LEAST_FILLED: f64 = 0.02;
/// The sites should spread over at least this share of the cells, or of their own number if that is less. Where they
/// do not, as in small clusters far apart, the cells that hold them count for more.
const LEAST_OCCUPIED: f64 = 0.35;
/// Each of these about doubles the number of such cells.
const BOOST_STEP: f64 = 10.0;
/// Enough for clusters that are a millionth of the domain across.
const MOST_BOOST: f64 = 1e12;
/// A smooth outline bulges beyond the box of its points by up to about this share of it.
const BULGE: f64 = 0.2;

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub centre: DVec2,
    pub side: f64,
    has_sites: bool,
}

pub(super) struct Lattice {
    pub cells: Vec<Cell>,
    sides_by_centre: RTree<GeomWithData<[f64; 2], f64>>,
}

/// Says how many vertices a cell deserves.
struct Allotment {
    vertices: f64,
    site_count: f64,
    area: f64,
    /// How many times its area a cell with sites counts for.
    boost: f64,
}

impl Lattice {
    /// About `vertices` cells lie in a domain of this area.
    pub fn new(sites: &[DVec2], bounds: Bounds, area: f64, vertices: usize, method: LatticeMethod) -> Self {
        let area = area.max(LEAST_FILLED * bounds.size().element_product());
        let mut allotment = Allotment { vertices: vertices as f64, site_count: sites.len() as f64, area, boost: 1.0 };
        // On a long, thin domain the length alone must not ask for more cells than there are vertices.
        let least_side = FIRST_CELL_AREA * bounds.size().max_element() / allotment.vertices;
        let side = (FIRST_CELL_AREA * area / allotment.vertices).sqrt().max(least_side / 2.0);
        let counts = (bounds.size() / side).ceil().max(DVec2::ONE);
        let first = bounds.min.midpoint(bounds.max) - counts * side / 2.0;

        let columns = counts.x as usize;
        let mut sites_by_cell: Vec<Vec<DVec2>> = vec![Vec::new(); columns * counts.y as usize];
        for &site in sites {
            let place = ((site - first) / side).floor().clamp(DVec2::ZERO, counts - 1.0);
            sites_by_cell[place.y as usize * columns + place.x as usize].push(site);
        }
        loop {
            let mut cells = Vec::new();
            for (index, sites) in sites_by_cell.iter().enumerate() {
                let place = DVec2::new((index % columns) as f64, (index / columns) as f64);
                allotment.divide(first + (place + 0.5) * side, side, sites, &mut cells);
            }
            let occupied = cells.iter().filter(|cell| cell.has_sites).count();
            let is_spread = occupied as f64 >= LEAST_OCCUPIED * vertices.min(sites.len()) as f64;
            if is_spread || allotment.boost >= MOST_BOOST || method == LatticeMethod::PartlyEven {
                return Self::of_cells(cells);
            }
            allotment.boost *= BOOST_STEP;
        }
    }

    /// About `vertices` equal cells fill the box and a margin around it, and its middle lies on their edges.
    pub fn even(bounds: Bounds, vertices: usize) -> Self {
        let least_side = bounds.size().max_element() / vertices as f64;
        let side = (bounds.size().element_product() / vertices as f64).sqrt().max(least_side);
        let reach = (bounds.size() * (0.5 + BULGE) / side).ceil().as_ivec2();
        let mut cells = Vec::new();
        for row in -reach.y..reach.y {
            for column in -reach.x..reach.x {
                let place = DVec2::new(column.into(), row.into()) + 0.5;
                cells.push(Cell { centre: bounds.min.midpoint(bounds.max) + place * side, side, has_sites: false });
            }
        }
        Self::of_cells(cells)
    }

    fn of_cells(cells: Vec<Cell>) -> Self {
        let entries = cells.iter().map(|cell| GeomWithData::new(cell.centre.into(), cell.side)).collect();
        Self { cells, sides_by_centre: RTree::bulk_load(entries) }
    }

    /// The distance between vertices near a point.
    pub fn spacing_at(&self, point: DVec2) -> f64 {
        self.sides_by_centre.nearest_neighbor(point.into()).map_or(f64::INFINITY, |nearest| nearest.data)
    }
}

impl Allotment {
    /// It ends because what a cell deserves shrinks with its area, whatever sites it holds.
    fn divide(&self, centre: DVec2, side: f64, sites: &[DVec2], cells: &mut Vec<Cell>) {
        let has_sites = !sites.is_empty();
        let of_area = (side * side / self.area).min(1.0);
        let of_sites = (1.0 - EVEN_SHARE) * sites.len() as f64 / self.site_count + EVEN_SHARE * of_area;
        let counted_area = if has_sites { (self.boost * of_area).min(1.0) } else { of_area };
        let deserved = self.vertices * of_sites.powf(DENSITY_POWER) * counted_area.powf(1.0 - DENSITY_POWER);
        if deserved <= MOST_DESERVED {
            cells.push(Cell { centre, side, has_sites });
            return;
        }
        let mut quarters: [Vec<DVec2>; 4] = Default::default();
        for &site in sites {
            quarters[site.cmpge(centre).bitmask() as usize].push(site);
        }
        for (quarter, sites) in quarters.iter().enumerate() {
            let towards = DVec2::new((quarter % 2) as f64, (quarter / 2) as f64) - 0.5;
            self.divide(centre + towards * side / 2.0, side / 2.0, sites, cells);
        }
    }
}
