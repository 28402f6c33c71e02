//! Multi-indices γ = (γ₀, …, γₘ) of one degree, and the standard triangulation on them.
//!
//! They are stored with γₘ changing slowest and γ₀ taking what is left, which for a triangle is the order of a `.bv` file.

/// C(n, k), exact while it fits.
pub(crate) fn binomial(n: usize, k: usize) -> f64 {
    let mut product: f64 = 1.0;
    for i in 0..k.min(n - k) {
        product = (product * (n - i) as f64 / (i + 1) as f64).round();
    }
    product
}

/// How many multi-indices there are.
pub(crate) fn count(dimension: usize, degree: usize) -> usize {
    binomial(dimension + degree, dimension) as usize
}

/// Where a multi-index is stored.
pub(crate) fn rank(index: &[usize]) -> usize {
    let mut rank = 0;
    let mut degree = index[0];
    for (axis, &height) in index.iter().enumerate().skip(1) {
        // In the net on the axes up to this one, skip the layers below the index.
        degree += height;
        rank += count(axis, degree) - count(axis, degree - height);
    }
    rank
}

/// Every multi-index, in storage order.
pub(crate) fn multi_indices(dimension: usize, degree: usize) -> impl Iterator<Item = Vec<usize>> {
    let mut first = vec![0; dimension + 1];
    first[0] = degree;
    std::iter::successors(Some(first), |index| following(index))
}

/// The multi-index that is stored after this one.
fn following(index: &[usize]) -> Option<Vec<usize>> {
    let axis = index[..index.len() - 1].iter().position(|&count| count > 0)?;
    let mut next = index.to_vec();
    next[axis] = 0;
    next[0] = index[axis] - 1;
    next[axis + 1] += 1;
    Some(next)
}

/// `index` with 1 added at each of `axes`.
pub(crate) fn raised(index: &[usize], axes: &[usize]) -> Vec<usize> {
    let mut raised = index.to_vec();
    for &axis in axes {
        raised[axis] += 1;
    }
    raised
}

/// A multi-index as barycentric coordinates.
pub(crate) fn share(index: &[usize]) -> Vec<f64> {
    let degree = index.iter().sum::<usize>().max(1) as f64;
    index.iter().map(|&count| count as f64 / degree).collect()
}

/// The kᵐ simplices of T(k, m), each as the multi-indices of its vertices in order.
pub(crate) fn standard_triangulation(k: usize, dimension: usize) -> impl Iterator<Item = Vec<Vec<usize>>> {
    (0..k.pow(dimension as u32)).map(move |number| standard_cell(k, dimension, number))
}

/// One simplex of T(k, m).
///
/// Each belongs to one map F from the m steps between its vertices to the k entries of Goodman and Peters' index α.
/// The digits of `number` in base k are the values of F.
fn standard_cell(k: usize, dimension: usize, number: usize) -> Vec<Vec<usize>> {
    let entry_of_step: Vec<usize> = (0..dimension).map(|step| number / k.pow(step as u32) % k).collect();
    let steps_before = |entry: usize| entry_of_step.iter().filter(|&&earlier| earlier < entry).count();
    let mut alpha: Vec<usize> = (0..k).map(steps_before).collect();
    let zero = vec![0; dimension + 1];
    let mut vertices = vec![raised(&zero, &alpha)];
    for entry in entry_of_step {
        alpha[entry] += 1;
        vertices.push(raised(&zero, &alpha));
    }
    vertices
}
