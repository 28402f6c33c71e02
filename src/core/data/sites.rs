//! The data: scattered sites with heights, and what to do when sites repeat.

use std::ops::{Index, IndexMut};

use glam::DVec2;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::core::base::choice::choice;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, abridged_list, ensure};
use crate::core::base::geometry::Bounds;
use crate::core::base::limits;
use crate::core::base::number::Exact;
use crate::core::mesh::{PerSite, SiteId};

/// One data point.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Site {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) z: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) gradient: Option<DVec2>,
    /// How much of z came from moving the site's control points. Slopes are estimated without it, so that such a move
    /// changes only the triangles around the site.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) lift: f64,
    /// The line of the file that the site came from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) line: Option<u32>,
}

fn is_zero(value: &f64) -> bool {
    *value == 0.0
}

impl Site {
    /// A site whose gradient will be estimated from its neighbours.
    pub fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z, gradient: None, lift: 0.0, line: None }
    }

    /// The same site with known slopes dz/dx and dz/dy.
    pub fn with_gradient(self, gradient: [f64; 2]) -> Self {
        Self { gradient: Some(gradient.into()), ..self }
    }

    pub(crate) fn is_usable(&self) -> bool {
        let gradient = self.gradient.unwrap_or_default();
        [self.x, self.y, self.z, self.unlifted(), gradient.x, gradient.y]
            .iter()
            .all(|value| value.abs() <= limits::MAGNITUDE)
    }

    pub(crate) fn unlifted(&self) -> f64 {
        self.z - self.lift
    }

    pub(crate) fn position(&self) -> DVec2 {
        DVec2::new(self.x, self.y)
    }
}

/// Lets a [`SiteId`] index a list of sites.
macro_rules! indexed_by_site_id {
    ($list:ty) => {
        impl Index<SiteId> for $list {
            type Output = Site;

            #[inline]
            fn index(&self, site: SiteId) -> &Site {
                &self[site.index()]
            }
        }

        impl IndexMut<SiteId> for $list {
            #[inline]
            fn index_mut(&mut self, site: SiteId) -> &mut Site {
                &mut self[site.index()]
            }
        }
    };
}

indexed_by_site_id!([Site]);
indexed_by_site_id!(Vec<Site>);

choice! {
    /// What to do with sites that repeat with different heights. Identical rows always merge.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) enum Duplicates {
        /// Refuse the data and name the lines
        #[default]
        Error = "error",
        /// Average the heights
        Mean = "mean",
        /// Keep the first row
        First = "first",
    }
}

/// A site as its user knows it: by its line in the file, or else by its number.
pub(crate) fn name(sites: &[Site], index: SiteId) -> String {
    sites[index].line.map_or_else(|| format!("site {}", index.index() + 1), |line| format!("line {line}"))
}

pub(crate) fn names(sites: &[Site], indices: &[SiteId]) -> String {
    abridged_list(indices.iter().map(|&index| name(sites, index)))
}

/// Refuses data in which any site is `faulty`, naming those sites between `cause` and `advice`.
pub(crate) fn refuse_any(
    sites: &[Site],
    faulty: impl Fn(&Site) -> bool,
    kind: ErrorKind,
    cause: &str,
    advice: &str,
) -> Result<()> {
    let found: Vec<SiteId> = SiteId::all(sites.len()).filter(|&index| faulty(&sites[index])).collect();
    if found.is_empty() {
        return Ok(());
    }
    let listed = abridged_list(found.iter().map(|&i| format!("{} (z = {})", name(sites, i), Exact(sites[i].z))));
    Err(Error::new(kind, format!("{cause}: {listed}; {advice}")).with_sites(found))
}

pub(crate) fn validate(sites: &[Site]) -> Result<()> {
    let count = sites.len();
    ensure!(count <= limits::SITES, TooLarge, "{count} sites are over the limit of {}", limits::SITES);
    ensure!(count > 0, BadData, "there are no sites; a surface needs at least three");
    ensure!(
        count >= 3,
        Unsupported,
        "a surface needs at least three sites, but there is only {}",
        names(sites, &[0, 1].map(SiteId::new)[..count])
    );
    refuse_any(
        sites,
        |site| !site.is_usable(),
        ErrorKind::BadData,
        "numbers must be finite and at most 1e40 in size",
        "correct or rescale them",
    )
}

/// Groups of indices of points that coincide up to rounding, each in increasing order.
pub(crate) fn coincident_groups(points: &[DVec2]) -> Vec<Vec<usize>> {
    let resolution = Bounds::of(points.iter().copied()).resolution();
    let mut sorted: Vec<(DVec2, usize)> = points.iter().copied().zip(0..).collect();
    sorted.par_sort_unstable_by(|a, b| a.0.x.total_cmp(&b.0.x));
    let mut groups = Vec::new();
    for column in sorted.chunk_by_mut(|a, b| b.0.x - a.0.x <= resolution).filter(|column| column.len() > 1) {
        column.sort_unstable_by(|a, b| a.0.y.total_cmp(&b.0.y));
        for run in column.chunk_by(|a, b| b.0.y - a.0.y <= resolution).filter(|run| run.len() > 1) {
            let mut group: Vec<usize> = run.iter().map(|entry| entry.1).collect();
            group.sort_unstable();
            groups.push(group);
        }
    }
    groups.sort_unstable();
    groups
}

/// Leaves one site at each position. Returns the new index of each old site.
pub(crate) fn merge_repeats(sites: &mut Vec<Site>, policy: Duplicates) -> Result<PerSite<SiteId>> {
    let groups = coincident_groups(&sites.iter().map(Site::position).collect::<Vec<_>>());
    let conflicts: Vec<&Vec<usize>> =
        groups.iter().filter(|group| group.iter().any(|&index| sites[index].z != sites[group[0]].z)).collect();
    if policy == Duplicates::Error && !conflicts.is_empty() {
        let listed =
            abridged_list(conflicts.iter().map(|group| {
                format!("({})", names(sites, &group.iter().copied().map(SiteId::new).collect::<Vec<_>>()))
            }));
        return Err(Error::new(ErrorKind::RepeatedSites, format!("sites repeat with different z: {listed}"))
            .with_remedy(Remedy::MergeRepeats));
    }
    if policy == Duplicates::Mean {
        for group in conflicts {
            let mut heights: Vec<f64> = group.iter().map(|&index| sites[index].z).collect();
            // Sorted, so that the sum does not depend on the order of the rows.
            heights.sort_by(f64::total_cmp);
            sites[group[0]].z = heights.iter().sum::<f64>() / heights.len() as f64;
        }
    }
    let (mut new_index, mut kept): (Vec<u32>, usize) = ((0..sites.len() as u32).collect(), 0);
    groups.iter().for_each(|group| group.iter().for_each(|&index| new_index[index] = group[0] as u32));
    for index in 0..sites.len() {
        let first = new_index[index] as usize;
        new_index[index] = if first == index { kept as u32 } else { new_index[first] };
        sites[kept] = sites[index];
        kept += usize::from(first == index);
    }
    sites.truncate(kept);
    Ok(new_index.into_iter().map(|index| SiteId::new(index as usize)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(rows: &[(f64, f64, f64)]) -> Vec<Site> {
        rows.iter().zip(2..).map(|(&(x, y, z), line)| Site { line: Some(line), ..Site::new(x, y, z) }).collect()
    }

    #[test]
    fn repeats_follow_the_policy() {
        let sites = rows(&[(0.3, 0.0, 1.0), (1.0, 0.0, 5.0), (0.1 + 0.2, -0.0, 3.0), (1.0, 0.0, 5.0)]);
        let heights = |policy| {
            let mut sites = sites.clone();
            merge_repeats(&mut sites, policy).map(|_| sites.iter().map(|site| site.z).collect::<Vec<_>>())
        };
        assert_eq!(heights(Duplicates::Mean).unwrap(), [2.0, 5.0]);
        assert_eq!(heights(Duplicates::First).unwrap(), [1.0, 5.0]);
        let message = heights(Duplicates::Error).unwrap_err().to_string();
        assert!(message.contains("(line 2, line 4);"), "{message}");
    }

    #[test]
    fn too_few_sites_and_non_numbers_are_named() {
        let few = validate(&rows(&[(0.0, 0.0, 1.0), (1.0, 0.0, 1.0)])).unwrap_err().to_string();
        assert!(few.contains("at least three") && few.contains("line 3"), "{few}");
        let infinite = validate(&rows(&[(0.0, 0.0, 1.0), (1.0, 0.0, f64::INFINITY), (0.0, 1.0, 1.0)])).unwrap_err();
        assert_eq!(infinite.sites(), [1]);
    }
}
