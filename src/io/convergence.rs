//! The table of convergence as CSV.

use std::io::{self, Write};

use crate::core::base::number::Exact;
use crate::model::convergence::Level;
use crate::model::net_study::Study;

pub(crate) fn write(table: &[Level], out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "level,triangles,control_distance,control_order,linear_distance,linear_rms,linear_order,control_size"
    )?;
    for (level, Level { closeness: own, orders }) in table.iter().enumerate() {
        let [control_order, linear_order] =
            orders.map(|order| order.map(|order| Exact(order).to_string()).unwrap_or_default());
        let [control, linear, rms, size] =
            [own.control_distance, own.linear_distance, own.linear_rms, own.control_size].map(Exact);
        writeln!(out, "{level},{},{control},{control_order},{linear},{rms},{linear_order},{size}", own.triangles)?;
    }
    Ok(())
}

/// A net under U and under E, up to level `last` if there is one.
pub(crate) fn write_study(study: &Study, last: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "refinement,level,distance,net_convex")?;
    for (name, stages) in [("uniform", &study.uniform), ("elevate", &study.elevated)] {
        let mut stages = stages.iter().filter(|stage| last.is_none_or(|last| stage.level <= last));
        stages.try_for_each(|stage| {
            writeln!(out, "{name},{},{},{}", stage.level, Exact(stage.distance), stage.is_convex)
        })?;
    }
    Ok(())
}
