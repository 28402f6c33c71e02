//! The table of convergence as CSV.

use std::io::{self, Write};

use crate::core::base::number::Exact;
use crate::model::convergence::Level;
use crate::model::net_study::{NetLevel, Study};

pub(crate) fn write(table: &[Level], out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "level,triangles,control_distance,control_order,linear_distance,linear_rms,linear_order,control_size"
    )?;
    for Level { number, closeness, orders } in table {
        let [control_order, linear_order] = orders.map(number_or_blank);
        let [control, linear, rms, size] =
            [closeness.control_distance, closeness.linear_distance, closeness.linear_rms, closeness.control_size]
                .map(Exact);
        writeln!(
            out,
            "{number},{},{control},{control_order},{linear},{rms},{linear_order},{size}",
            closeness.triangles
        )?;
    }
    Ok(())
}

/// A net under uniform subdivision and under degree elevation, up to level `last` if there is one.
pub(crate) fn write_study(study: &Study, last: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
    write_stages(&[("uniform", &study.uniform), ("elevate", &study.elevated)], last, out)
}

/// A box spline's refined nets, whose level is their factor.
pub(crate) fn write_box_study(stages: &[NetLevel], last: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
    write_stages(&[("uniform", stages)], last, out)
}

fn write_stages(refinements: &[(&str, &[NetLevel])], last: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "refinement,level,distance,net_convex")?;
    for &(name, stages) in refinements {
        for stage in stages {
            if last.is_none_or(|last| stage.level <= last) {
                writeln!(out, "{name},{},{},{}", stage.level, Exact(stage.distance), stage.is_convex)?;
            }
        }
    }
    Ok(())
}

fn number_or_blank(value: Option<f64>) -> String {
    value.map(|value| Exact(value).to_string()).unwrap_or_default()
}
