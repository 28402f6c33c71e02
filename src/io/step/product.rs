//! What a STEP file needs around its faces: a header, units, and a product that has the shape.

use std::io::{self, Write};

use glam::DVec3;

use super::entities::{Entities, Id, list, quoted, real};
use crate::document::units::Units;

pub(super) fn write_header(out: &mut dyn Write, name: &str, description: &str) -> io::Result<()> {
    writeln!(out, "ISO-10303-21;\nHEADER;")?;
    writeln!(out, "FILE_DESCRIPTION(({}),'2;1');", quoted(description))?;
    // The time is left empty, so that the same surface gives the same file.
    writeln!(out, "FILE_NAME({},'',(''),(''),'Drape','Drape','');", quoted(name))?;
    writeln!(out, "FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\nENDSEC;\nDATA;")
}

pub(super) fn write_footer(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "ENDSEC;\nEND-ISO-10303-21;")
}

/// The units of all that follows, and the distance within which points count as one.
pub(super) fn context(out: &mut Entities<'_>, units: Units, tolerance: f64) -> io::Result<Id> {
    let length = length_unit(out, units)?;
    let angle = out.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")?;
    let solid_angle = out.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())")?;
    let tolerance: String = real(tolerance);
    let uncertainty = out.add(format_args!(
        "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({tolerance}),{length},'distance_accuracy_value','')"
    ))?;
    out.add(format_args!(
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))\
         GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle},{solid_angle}))REPRESENTATION_CONTEXT('','3D'))"
    ))
}

fn length_unit(out: &mut Entities<'_>, units: Units) -> io::Result<Id> {
    let prefix = match units {
        Units::Millimetres | Units::Inches => ".MILLI.",
        Units::Centimetres => ".CENTI.",
        Units::Metres => "$",
    };
    let metric = out.add(format_args!("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({prefix},.METRE.))"))?;
    if units != Units::Inches {
        return Ok(metric);
    }
    let size: String = real(units.in_millimetres());
    let measure = out.add(format_args!("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({size}),{metric})"))?;
    let exponents = out.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)")?;
    out.add(format_args!("(CONVERSION_BASED_UNIT('INCH',{measure})LENGTH_UNIT()NAMED_UNIT({exponents}))"))
}

/// Makes a solid or a sheet of each list of faces, and one shape of them all.
pub(super) fn shape(out: &mut Entities<'_>, shells: &[Vec<Id>], is_solid: bool, context: Id) -> io::Result<Id> {
    let mut items = vec![out.placement(DVec3::ZERO, DVec3::Z, DVec3::X)?];
    for faces in shells {
        if is_solid {
            let shell = out.add(format_args!("CLOSED_SHELL('',{})", list(faces)))?;
            items.push(out.add(format_args!("MANIFOLD_SOLID_BREP('',{shell})"))?);
        } else {
            let shell = out.add(format_args!("OPEN_SHELL('',{})", list(faces)))?;
            items.push(out.add(format_args!("SHELL_BASED_SURFACE_MODEL('',({shell}))"))?);
        }
    }
    let kind = if is_solid { "ADVANCED_BREP" } else { "MANIFOLD_SURFACE" };
    out.add(format_args!("{kind}_SHAPE_REPRESENTATION('',{},{context})", list(&items)))
}

/// Readers find a shape through the product that has it.
pub(super) fn define(out: &mut Entities<'_>, name: &str, shape: Id) -> io::Result<()> {
    let name: String = quoted(name);
    let application = out.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')")?;
    out.add(format_args!(
        "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{application})"
    ))?;
    let discipline = out.add(format_args!("PRODUCT_CONTEXT('',{application},'mechanical')"))?;
    let product = out.add(format_args!("PRODUCT({name},{name},'',({discipline}))"))?;
    out.add(format_args!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"))?;
    let version = out.add(format_args!("PRODUCT_DEFINITION_FORMATION('','',{product})"))?;
    let stage = out.add(format_args!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"))?;
    let definition = out.add(format_args!("PRODUCT_DEFINITION('design','',{version},{stage})"))?;
    let property = out.add(format_args!("PRODUCT_DEFINITION_SHAPE('','',{definition})"))?;
    out.add(format_args!("SHAPE_DEFINITION_REPRESENTATION({property},{shape})"))?;
    Ok(())
}
