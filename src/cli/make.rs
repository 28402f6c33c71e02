//! `drape net` and `drape box`, which make documents from a formula or from ordinates.

use super::arguments::{BoxArguments, NetArguments};
use super::files::save;
use super::output;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::progress::Progress;
use crate::core::bezier::simplex::{BezierSimplex, check_size, standard_vertices};
use crate::core::verdict::Property;
use crate::document::Content;
use crate::document::box_spline::BoxSpline;
use crate::document::nets::Nets;
use crate::document::view::View;
use crate::model::Model;

pub(super) fn net(arguments: NetArguments, progress: &Progress) -> Result<()> {
    let NetArguments { dimension, degree, formula, ordinates, ordering, output } = arguments;
    check_size(dimension, degree, 1.0)?;
    ensure!(ordering == 1 || dimension == 3, BadOption, "only a tetrahedron has a choice of orderings");
    let vertices = standard_vertices(dimension);
    let mut nets = match formula {
        Some(formula) => Nets::bernstein(vec![vertices], degree, &formula)?,
        None => Nets::new(vec![BezierSimplex::new(vertices, degree, ordinates.unwrap_or_default())?]),
    };
    nets.ordering = usize::from(ordering) - 1;
    let model = Model::build(&Content::Nets(nets), None, progress)?;
    output::notes(&output, &model.notes());
    save(model, View::for_nets(Property::NetConvex), &output)
}

pub(super) fn box_spline(arguments: BoxArguments, progress: &Progress) -> Result<()> {
    let BoxArguments { formula, size, multiplicities, factor, limit, output } = arguments;
    let Ok(multiplicities) = multiplicities.try_into() else {
        return Err(Error::new(ErrorKind::BadOption, "--multiplicities takes three numbers, such as 2,2,2"));
    };
    let spline = BoxSpline { multiplicities, factor, limit, ..BoxSpline::sampled(size, &formula)? };
    let model = Model::build(&Content::BoxSpline(spline), None, progress)?;
    save(model, View::for_nets(Property::Convex), &output)
}
