//! Finds sites that lie at one position, up to rounding, and merges them.

use glam::DVec2;

use super::site::{Site, names};
use crate::core::base::choice::choice;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, abridged_list};
use crate::core::base::geometry::Bounds;
use crate::core::base::sorting::{indices_in_order, number_key};
use crate::core::mesh::domain::Footprint;
use crate::core::mesh::{PerSite, SiteId};

choice! {
    /// What to do with sites that repeat with different heights. Identical rows merge, unless all are kept.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Duplicates {
        /// Refuse the data and name the lines
        #[default]
        Error = "error",
        /// Average the heights
        Mean = "mean",
        /// Keep the first row
        First = "first",
        /// Keep every row, which only smoothing allows; it is then the default
        Keep = "keep",
    }
}

impl Duplicates {
    /// Smoothing keeps the repeats that would otherwise be refused.
    pub(crate) fn when_smoothing(self, smooths: bool) -> Self {
        if smooths && self == Self::Error { Self::Keep } else { self }
    }
}

/// Groups of indices of points that coincide up to rounding, each in increasing order.
pub(crate) fn coincident_groups(points: &[DVec2]) -> Vec<Vec<usize>> {
    let resolution = Bounds::of(points.iter().copied()).resolution();
    groups_within(resolution, points, order_by_x(points))
}

/// The same with the rounding of a domain's coordinates. Beyond its box, only equal points coincide.
pub(crate) fn coincident_groups_in(footprint: &Footprint, points: &[DVec2]) -> Vec<Vec<usize>> {
    let mut near: Vec<u32> = order_by_x(points);
    let mut far: Vec<u32> = Vec::new();
    if !points.iter().all(|&point| footprint.box_holds(point)) {
        far.extend(near.extract_if(.., |&mut index| !footprint.box_holds(points[index as usize])));
    }
    let mut groups = groups_within(footprint.bounds.resolution(), points, near);
    groups.extend(groups_within(0.0, points, far));
    groups.sort_unstable();
    groups
}

fn order_by_x(points: &[DVec2]) -> Vec<u32> {
    indices_in_order(points.len(), |index| number_key(points[index].x), |a, b| points[a].x.total_cmp(&points[b].x))
}

fn groups_within(resolution: f64, points: &[DVec2], mut by_x: Vec<u32>) -> Vec<Vec<usize>> {
    let point = |index: &u32| points[*index as usize];
    // Points of about the same x form a column, and those of a column with about the same y form a group.
    let mut groups = Vec::new();
    for column in by_x.chunk_by_mut(|a, b| point(b).x - point(a).x <= resolution) {
        if column.len() == 1 {
            continue;
        }
        column.sort_unstable_by(|a, b| point(a).y.total_cmp(&point(b).y));
        for run in column.chunk_by(|a, b| point(b).y - point(a).y <= resolution) {
            if run.len() > 1 {
                let mut group: Vec<usize> = run.iter().map(|&index| index as usize).collect();
                group.sort_unstable();
                groups.push(group);
            }
        }
    }
    groups.sort_unstable();
    groups
}

/// Leaves one site at each position. Returns the new index of each old site.
/// Repeats outside the `footprint` are never refused: if the policy does not merge them, they all stay.
pub(crate) fn merge_repeats(
    sites: &mut Vec<Site>,
    policy: Duplicates,
    footprint: &Footprint,
) -> Result<PerSite<SiteId>> {
    if policy == Duplicates::Keep {
        return Ok(SiteId::all(sites.len()).collect());
    }
    let mut groups = repeated_sites(sites, footprint);
    if policy == Duplicates::Error {
        groups.retain(|group| !heights_differ(sites, group) || footprint.covers(sites[group[0]].position()));
    }
    let conflicts: Vec<&[SiteId]> =
        groups.iter().map(Vec::as_slice).filter(|group| heights_differ(sites, group)).collect();
    match policy {
        Duplicates::Error if !conflicts.is_empty() => return Err(conflict_error(sites, &conflicts)),
        Duplicates::Mean => {
            for group in conflicts {
                sites[group[0]].z = mean_height(sites, group);
            }
        }
        Duplicates::Error | Duplicates::First | Duplicates::Keep => {}
    }
    Ok(keep_first_of_each(sites, &groups))
}

fn repeated_sites(sites: &[Site], footprint: &Footprint) -> Vec<Vec<SiteId>> {
    let positions: Vec<DVec2> = sites.iter().map(Site::position).collect();
    let as_sites = |group: Vec<usize>| group.into_iter().map(SiteId::new).collect();
    coincident_groups_in(footprint, &positions).into_iter().map(as_sites).collect()
}

fn heights_differ(sites: &[Site], group: &[SiteId]) -> bool {
    group.iter().any(|&site| sites[site].z != sites[group[0]].z)
}

fn conflict_error(sites: &[Site], conflicts: &[&[SiteId]]) -> Error {
    let listed = abridged_list(conflicts.iter().map(|group| format!("({})", names(sites, group))));
    Error::new(ErrorKind::RepeatedSites, format!("sites repeat with different z: {listed}"))
        .with_remedy(Remedy::MergeRepeats)
        .with_remedy(Remedy::Smooth)
}

fn mean_height(sites: &[Site], group: &[SiteId]) -> f64 {
    let mut heights: Vec<f64> = group.iter().map(|&site| sites[site].z).collect();
    // Sorted, so that the sum does not depend on the order of the rows.
    heights.sort_by(f64::total_cmp);
    heights.iter().sum::<f64>() / heights.len() as f64
}

/// Removes all but the first site of each group, and returns the new index of each old site.
fn keep_first_of_each(sites: &mut Vec<Site>, groups: &[Vec<SiteId>]) -> PerSite<SiteId> {
    let mut first_of: PerSite<SiteId> = SiteId::all(sites.len()).collect();
    if groups.is_empty() {
        return first_of;
    }
    for group in groups {
        for &site in group {
            first_of[site] = group[0];
        }
    }

    let mut new_index = PerSite::filled(SiteId::default(), sites.len());
    let mut kept_count = 0;
    for site in SiteId::all(sites.len()) {
        if first_of[site] == site {
            let place = SiteId::new(kept_count);
            sites[place] = sites[site];
            new_index[site] = place;
            kept_count += 1;
        } else {
            new_index[site] = new_index[first_of[site]];
        }
    }
    sites.truncate(kept_count);
    new_index
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::testing::rows;

    #[test]
    fn repeats_follow_the_policy() {
        let sites = rows(&[(0.3, 0.0, 1.0), (1.0, 0.0, 5.0), (0.1 + 0.2, -0.0, 3.0), (1.0, 0.0, 5.0)]);
        let heights = |policy| {
            let mut sites = sites.clone();
            let footprint = Footprint::around(sites.iter().map(Site::position));
            merge_repeats(&mut sites, policy, &footprint).map(|_| sites.iter().map(|site| site.z).collect::<Vec<_>>())
        };
        assert_eq!(heights(Duplicates::Mean).unwrap(), [2.0, 5.0]);
        assert_eq!(heights(Duplicates::First).unwrap(), [1.0, 5.0]);
        let message = heights(Duplicates::Error).unwrap_err().to_string();
        assert!(message.contains("(line 2, line 4);"), "{message}");
    }
}
