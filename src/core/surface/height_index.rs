//! Finds the facets that reach across a height, without looking at the others.
//!
//! Facets that follow each other in a flat mesh lie close together, so a run of them spans few heights. Runs of such
//! runs make a tree.

use std::ops::Range;

use crate::core::base::geometry::height_range;

/// The facets in a run, and the runs in a longer run. Shorter runs would take more memory and save little time.
const RUN: usize = 8;

/// For each layer, from the shortest runs up, the least and the greatest height in each run.
#[derive(Clone, Debug)]
pub(super) struct HeightIndex {
    layers: Vec<Vec<[f64; 2]>>,
    facet_count: usize,
}

impl HeightIndex {
    pub fn new(facets: &[[u32; 3]], height: impl Fn(u32) -> f64) -> Self {
        let of_facets = |run: &[[u32; 3]]| height_range(run.as_flattened().iter().map(|&point| height(point)));
        let mut layers: Vec<Vec<[f64; 2]>> = vec![facets.chunks(RUN).map(of_facets).collect()];
        while let Some(layer) = layers.last()
            && layer.len() > RUN
        {
            layers.push(layer.chunks(RUN).map(|run| height_range(run.as_flattened().iter().copied())).collect());
        }
        Self { layers, facet_count: facets.len() }
    }

    /// The facets with a corner above the height and one that is not, and some others, in increasing order.
    pub fn across(&self, z: f64) -> Vec<usize> {
        let mut found = Vec::new();
        self.search(&self.layers, 0..RUN, z, &mut found);
        found
    }

    /// `members` are runs of the last of the `layers`, or facets once no layer is left.
    fn search(&self, layers: &[Vec<[f64; 2]>], members: Range<usize>, z: f64, found: &mut Vec<usize>) {
        let Some((layer, lower_layers)) = layers.split_last() else {
            found.extend(members.start..members.end.min(self.facet_count));
            return;
        };
        for run in members {
            if layer.get(run).is_some_and(|&[low, high]| low <= z && z < high) {
                self.search(lower_layers, run * RUN..(run + 1) * RUN, z, found);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_facet_across_a_height_is_found_among_few_others() {
        for count in [0, 1, 8, 9, 64, 65, 5000] {
            let facets: Vec<[u32; 3]> = (0..count).map(|first| [first, first + 1, first + 2]).collect();
            let height = |point: u32| (f64::from(point) / 300.0).sin();
            let index = HeightIndex::new(&facets, height);
            for z in [-2.0, -0.4, 0.0, 0.01, 0.2, 0.99] {
                let crosses = |&facet: &usize| {
                    let [low, high] = height_range(facets[facet].map(height));
                    low <= z && z < high
                };
                let expected: Vec<usize> = (0..facets.len()).filter(crosses).collect();
                let found: Vec<usize> = index.across(z);
                assert!(found.len() <= RUN * expected.len());
                assert_eq!(found.into_iter().filter(crosses).collect::<Vec<usize>>(), expected);
            }
        }
    }
}
