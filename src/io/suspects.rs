//! Values that may not mean what they say, in any format: codes for "no value", and longitudes across the date line.

use super::interface::Points;
use super::table::{is_longitude, matches_code};
use crate::core::base::error::{Reread, Result, abridged_list};
use crate::core::base::note::Note;
use crate::core::base::number::Exact;
use crate::core::data::sites::{self, Site};
use crate::core::mesh::SiteId;

/// Codes for "no value" that surveys, well logs and rasters use.
const USUAL_CODES: [f64; 14] = [
    -999.0, -999.25, -999.9, -999.99, -999.999, -999.9999, -9999.0, -9999.9, -9999.99, -9999.999, -99999.0, -999999.0,
    -32767.0, -32768.0,
];
/// Other codes lie near the limit of single precision, far above any measurement.
const LEAST_HUGE_CODE: f64 = 1e20;
/// The largest longitude and latitude.
const HALF_TURN: f64 = 180.0;
const QUARTER_TURN: f64 = 90.0;
/// An x that is not called a longitude is suspected only with a gap of this many degrees about zero.
const LEAST_GAP_IF_UNNAMED: f64 = 270.0;

/// Leaves out the sites whose z is the code, with any triangles that use them.
pub(super) fn drop_no_data(points: &mut Points, code: f64, notes: &mut Vec<Note>) -> Result<()> {
    let dropped: Vec<SiteId> = sites_with_code(&points.sites, code, notes);
    if dropped.is_empty() {
        return Ok(());
    }
    points.domain.validate(points.sites.len())?;
    points.sites.retain(|site| !matches_code(site.z, code));
    points.domain.renumber(|site| match dropped.binary_search(&site) {
        Ok(_) => None,
        Err(dropped_before) => Some(SiteId::new(site.index() - dropped_before)),
    });
    Ok(())
}

/// The sites to leave out, in order. A note names them.
pub(super) fn sites_with_code(sites: &[Site], code: f64, notes: &mut Vec<Note>) -> Vec<SiteId> {
    let found: Vec<SiteId> = matching(sites, code);
    if !found.is_empty() {
        notes.push(Note::new(format!("left out where z is {}: {}", Exact(code), named(sites, &found))));
    }
    found
}

/// Codes for "no value" look like data, and only the user can say which they are.
pub(super) fn note_on_no_data_code(sites: &[Site]) -> Option<Note> {
    let as_code = |z: f64| {
        if z.abs() >= LEAST_HUGE_CODE {
            return Some(z);
        }
        // Most heights are above every code, and are spared the comparisons.
        if z > USUAL_CODES[0] {
            return None;
        }
        USUAL_CODES.into_iter().find(|&code| matches_code(z, code))
    };
    let code: f64 = sites.iter().find_map(|site| as_code(site.z))?;
    let named: String = named(sites, &matching(sites, code));
    Some(Note::new(format!("z is {} on {named}", Exact(code))).with_remedy(Reread::WithNoData(code)))
}

/// Sites on both sides of 180° are neighbours on the globe, and far apart in the plane.
pub(super) fn note_on_date_line(sites: &[Site], name_of_x: Option<&str>) -> Option<Note> {
    let mut nearest_east: f64 = f64::INFINITY;
    let mut nearest_west: f64 = f64::NEG_INFINITY;
    let mut farthest_east: f64 = 0.0;
    let mut farthest_west: f64 = 0.0;
    for site in sites {
        if site.x.abs() > HALF_TURN || site.y.abs() > QUARTER_TURN {
            return None;
        }
        if site.x < 0.0 {
            nearest_west = nearest_west.max(site.x);
            farthest_west = farthest_west.min(site.x);
        } else {
            nearest_east = nearest_east.min(site.x);
            farthest_east = farthest_east.max(site.x);
        }
    }
    let gap_about_zero: f64 = nearest_east - nearest_west;
    let gap_about_date_line: f64 = 2.0 * HALF_TURN - (farthest_east - farthest_west);
    let least_gap: f64 =
        if name_of_x.is_some_and(is_longitude) { gap_about_date_line.max(QUARTER_TURN) } else { LEAST_GAP_IF_UNNAMED };
    if !gap_about_zero.is_finite() || gap_about_zero <= least_gap {
        return None;
    }
    let advice = "add 360 to the negative ones to join them";
    let text = "the longitudes seem to straddle 180°, so the surface runs the long way round the globe";
    Some(Note::new(format!("{text}; {advice}")))
}

fn matching(sites: &[Site], code: f64) -> Vec<SiteId> {
    SiteId::all(sites.len()).filter(|&site| matches_code(sites[site].z, code)).collect()
}

fn named(sites: &[Site], chosen: &[SiteId]) -> String {
    abridged_list(chosen.iter().map(|&site| sites::name(sites, site)))
}
