//! Multi-indices γ = (γ₀, …, γₘ) of one degree, and the standard triangulation on them.
//!
//! They are stored with γₘ changing slowest and γ₀ taking what is left, which for a triangle is the order of a `.bv` file.

/// C(n, k), exact while it fits.
pub(crate) fn binomial(n: usize, k: usize) -> f64 {
    (0..k.min(n - k)).fold(1.0, |product, i| (product * (n - i) as f64 / (i + 1) as f64).round())
}

pub(crate) fn count(dimension: usize, degree: usize) -> usize {
    binomial(dimension + degree, dimension) as usize
}

pub(crate) fn rank(index: &[usize]) -> usize {
    let mut left = index[0];
    (1..index.len()).fold(0, |rank, axis| {
        left += index[axis];
        rank + count(axis, left) - count(axis, left - index[axis])
    })
}

/// Every multi-index, in storage order.
pub(crate) fn multi_indices(dimension: usize, degree: usize) -> impl Iterator<Item = Vec<usize>> {
    let first = (0..=dimension).map(|axis| if axis == 0 { degree } else { 0 }).collect();
    std::iter::successors(Some(first), move |index: &Vec<usize>| {
        let axis = index[..dimension].iter().position(|&count| count > 0)?;
        let mut next = index.clone();
        next[axis] = 0;
        next[0] = index[axis] - 1;
        next[axis + 1] += 1;
        Some(next)
    })
}

/// `index` with 1 added at each of `axes`.
pub(crate) fn raised(index: &[usize], axes: &[usize]) -> Vec<usize> {
    let mut raised = index.to_vec();
    axes.iter().for_each(|&axis| raised[axis] += 1);
    raised
}

/// A multi-index as barycentric coordinates.
pub(crate) fn share(index: &[usize]) -> Vec<f64> {
    let degree = index.iter().sum::<usize>().max(1) as f64;
    index.iter().map(|&count| count as f64 / degree).collect()
}

/// The kᵐ simplices of T(k, m), each as the multi-indices of its vertices in order.
///
/// Each belongs to one map F from the m steps between its vertices to the k entries of Goodman and Peters' index α.
pub(crate) fn standard_triangulation(k: usize, dimension: usize) -> impl Iterator<Item = Vec<Vec<usize>>> {
    (0..k.pow(dimension as u32)).map(move |number| {
        let entry_of_step: Vec<usize> = (0..dimension).map(|step| number / k.pow(step as u32) % k).collect();
        let mut alpha: Vec<usize> =
            (0..k).map(|entry| entry_of_step.iter().filter(|&&earlier| earlier < entry).count()).collect();
        let mut vertices = vec![raised(&vec![0; dimension + 1], &alpha)];
        for entry in entry_of_step {
            alpha[entry] += 1;
            vertices.push(raised(&vec![0; dimension + 1], &alpha));
        }
        vertices
    })
}

/// De Casteljau's algorithm, with the look-ups for every degree made once.
pub(crate) struct Casteljau {
    dimension: usize,
    /// For each degree and each of its multi-indices, the ranks of the m + 1 multi-indices one degree above.
    above: Vec<Vec<u32>>,
}

impl Casteljau {
    pub fn new(dimension: usize, degree: usize) -> Self {
        let table = |degree: usize| {
            multi_indices(dimension, degree)
                .flat_map(|index| (0..=dimension).map(move |axis| rank(&raised(&index, &[axis])) as u32))
                .collect()
        };
        Self { dimension, above: (0..degree).map(table).collect() }
    }

    /// Fixes one argument of the blossom of a net of this degree.
    pub fn step(&self, net: &[f64], degree: usize, at: &[f64]) -> Vec<f64> {
        let combine = |ranks: &[u32]| ranks.iter().zip(at).map(|(&rank, share)| net[rank as usize] * share).sum();
        self.above[degree - 1].chunks(self.dimension + 1).map(combine).collect()
    }

    pub fn value(&self, net: &[f64], degree: usize, at: &[f64]) -> f64 {
        (1..=degree).rev().fold(net.to_vec(), |net, degree| self.step(&net, degree, at))[0]
    }

    /// Appends the net over other vertices (Goodman and Peters, Theorem 4.1). Each ordinate is the blossom at the new
    /// vertices, as often as its index says. For midpoints the steps are the averages of their Theorem 4.2.
    pub fn restrict(&self, net: &[f64], degree: usize, vertices: &[Vec<f64>], out: &mut Vec<f64>) {
        let [rest @ .., last] = vertices else { return };
        if rest.is_empty() {
            return out.push(self.value(net, degree, last));
        }
        let mut net = net.to_vec();
        for left in (0..=degree).rev() {
            self.restrict(&net, left, rest, out);
            if left > 0 {
                net = self.step(&net, left, last);
            }
        }
    }
}
