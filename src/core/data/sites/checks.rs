//! Refuses sites that no surface can be laid over, and names them as their user knows them.

use rayon::prelude::*;

use super::site::Site;
use crate::core::base::error::{Error, ErrorKind, Result, abridged_list, ensure};
use crate::core::base::limits;
use crate::core::base::number::Exact;
use crate::core::mesh::SiteId;

/// The corners of one triangle.
pub(crate) const FEWEST_SITES: usize = 3;

/// A site's line in its file, or else its number counting from one.
pub(crate) fn name(sites: &[Site], site: SiteId) -> String {
    match sites[site].line {
        Some(line) => format!("line {line}"),
        None => format!("site {}", site.index() + 1),
    }
}

/// The names of the `listed` sites, or of the first few if they are many.
pub(crate) fn names(sites: &[Site], listed: &[SiteId]) -> String {
    abridged_list(listed.iter().map(|&site| name(sites, site)))
}

/// Refuses the data if any sites were `found` at fault, naming them between `cause` and `advice`.
pub(crate) fn refuse(sites: &[Site], found: Vec<SiteId>, kind: ErrorKind, cause: &str, advice: &str) -> Result<()> {
    if found.is_empty() {
        return Ok(());
    }
    let name_with_height = |&site: &SiteId| format!("{} (z = {})", name(sites, site), Exact(sites[site].z));
    let listed = abridged_list(found.iter().map(name_with_height));
    Err(Error::new(kind, format!("{cause}: {listed}; {advice}")).with_sites(found))
}

/// Checks the number of sites and the size of their numbers. Where they lie is checked when they are meshed.
pub(crate) fn validate(sites: &[Site]) -> Result<()> {
    let count = sites.len();
    ensure!(count <= limits::SITES, TooLarge, "{count} sites are over the limit of {}", limits::SITES);
    ensure!(count > 0, BadData, "there are no sites; a surface needs at least three");
    if count < FEWEST_SITES {
        let all: Vec<SiteId> = SiteId::all(count).collect();
        let message = format!("a surface needs at least three sites, but there is only {}", names(sites, &all));
        return Err(Error::new(ErrorKind::BadData, message));
    }
    if sites.par_iter().all(|site| site.is_usable() && site.error >= 0.0) {
        return Ok(());
    }
    let cause = "numbers must be finite and at most 1e40 in size";
    let unusable: Vec<SiteId> = SiteId::all(count).filter(|&site| !sites[site].is_usable()).collect();
    refuse(sites, unusable, ErrorKind::BadData, cause, "correct or rescale them")?;
    let negative: Vec<SiteId> = SiteId::all(count).filter(|&site| sites[site].error < 0.0).collect();
    refuse(sites, negative, ErrorKind::BadData, "a standard error cannot be negative", "correct them")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::testing::rows;

    #[test]
    fn too_few_sites_and_non_numbers_are_named() {
        let few = validate(&rows(&[(0.0, 0.0, 1.0), (1.0, 0.0, 1.0)])).unwrap_err().to_string();
        assert!(few.contains("at least three") && few.contains("line 3"), "{few}");
        let infinite = validate(&rows(&[(0.0, 0.0, 1.0), (1.0, 0.0, f64::INFINITY), (0.0, 1.0, 1.0)])).unwrap_err();
        assert_eq!(infinite.sites(), [1]);
    }
}
