//! The order of the table's rows. Sorting by residual visits every site, so it runs in the background.

use rayon::prelude::*;

use crate::app::base::task::Follower;
use crate::core::mesh::SiteId;
use crate::document::Content;
use crate::model::Model;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Sorting {
    #[default]
    BySite,
    /// By the size of the residual.
    LargestFirst,
    SmallestFirst,
}

impl Sorting {
    /// What a click on the heading leads to.
    pub fn next(self) -> Self {
        match self {
            Self::BySite => Self::LargestFirst,
            Self::LargestFirst => Self::SmallestFirst,
            Self::SmallestFirst => Self::BySite,
        }
    }
}

#[derive(Default)]
pub(super) struct RowOrder {
    pub sorting: Sorting,
    /// Keyed by the content and the level on show.
    sorter: Follower<(Content, usize, Sorting), Vec<SiteId>>,
    /// A newer order, which waits until no cell is being edited.
    waiting: Option<Vec<SiteId>>,
    /// Empty while the rows are in the order of the sites.
    rows: Vec<SiteId>,
}

impl RowOrder {
    /// Keeps up with the model. `site_count` is the document's, which may be ahead of it.
    pub fn follow(&mut self, context: &egui::Context, model: &Model, site_count: usize) {
        if let Some((_, Ok(rows))) = self.sorter.receive() {
            self.waiting = Some(rows);
        }
        if model.misfit().is_none() {
            self.sorting = Sorting::BySite;
        }
        if self.sorting == Sorting::BySite {
            self.sorter.abandon();
            self.waiting = None;
            self.rows.clear();
            return;
        }
        if !model.is_study() {
            let sorted_model = model.clone();
            let wanted = (model.content().clone(), model.level(), self.sorting);
            self.sorter.follow(context, wanted, move |(.., sorting), _| Ok(sorted(&sorted_model, sorting)));
        }

        // If the rows moved under an edit, it would go on in another site.
        let is_editing = context.input(|input| input.pointer.any_down()) || context.text_edit_focused();
        if !is_editing && let Some(rows) = self.waiting.take() {
            self.rows = rows;
        }
        if self.rows.len() != site_count {
            self.rows.clear();
        }
    }

    pub fn site_in(&self, row: usize) -> SiteId {
        self.rows.get(row).copied().unwrap_or(SiteId::new(row))
    }

    pub fn row_of(&self, site: usize) -> usize {
        self.rows.iter().position(|listed| listed.index() == site).unwrap_or(site)
    }

    pub fn is_busy(&self) -> bool {
        self.sorter.task().is_some()
    }
}

/// Sites that have no residual come last.
fn sorted(model: &Model, sorting: Sorting) -> Vec<SiteId> {
    let sign = if sorting == Sorting::LargestFirst { -1.0 } else { 1.0 };
    let rank = |site: SiteId| model.smoothed_residual(site).map_or(f64::INFINITY, |residual| sign * residual.abs());
    let mut ranked: Vec<(f64, SiteId)> = SiteId::par_all(model.sites().len()).map(|site| (rank(site), site)).collect();
    ranked.par_sort_by(|a, b| a.0.total_cmp(&b.0));
    ranked.into_iter().map(|(_, site)| site).collect()
}
