//! The entities of a DXF file, each with its line.
//!
//! The `dxf` crate skips entities that it does not know, and stops at a damaged one, without saying so. So they are
//! counted and checked here first, and the crate is given only their geometry.

use std::fmt::Write;

use dxf::Drawing;
use dxf::entities::Entity;

use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::io::shapes::Tally;
use crate::io::table::shortened;

/// The kinds that have a shape that can be read.
const KINDS: [&str; 7] = ["POINT", "LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "3DFACE"];
/// Group codes: the kind of a record, and the name of a section.
const KIND: u16 = 0;
const NAME: u16 = 2;
/// This is 1 in an entity that is invisible.
const VISIBILITY: u16 = 60;
/// The coordinates of a face's third corner. Each of the fourth corner has the next code.
const THIRD_CORNER: [u16; 3] = [12, 22, 32];

/// A group code and its value.
#[derive(Clone, Copy)]
struct Pair<'a> {
    code: u16,
    value: &'a str,
    /// Of the value.
    line: usize,
}

/// The pairs of the section of entities.
fn entity_pairs(text: &str) -> Result<Vec<Pair<'_>>> {
    let mut lines = (1..).zip(text.lines().map(str::trim)).skip_while(|(_, line)| line.is_empty());
    let mut pairs: Vec<Pair<'_>> = Vec::new();
    let mut is_inside = false;
    let mut begins_section = false;
    while let (Some((code_line, code)), Some((line, value))) = (lines.next(), lines.next()) {
        let Ok(code) = code.parse::<u16>() else {
            return Err(Error::at_line(code_line, format!("DXF needs a group code here, not \"{}\"", shortened(code))));
        };
        if is_inside {
            if (code, value) == (KIND, "ENDSEC") {
                return Ok(pairs);
            }
            pairs.push(Pair { code, value, line });
        } else if (code, value) == (KIND, "EOF") {
            break;
        }
        is_inside |= begins_section && (code, value) == (NAME, "ENTITIES");
        begins_section = (code, value) == (KIND, "SECTION");
    }
    let cause = if is_inside { "the drawing is cut short" } else { "the drawing has no section of entities" };
    Err(Error::new(ErrorKind::Malformed, cause))
}

/// Copies the pairs that give a record's geometry.
fn copy_geometry(record: &[Pair<'_>], copy: &mut String) -> Result<()> {
    for &Pair { code, value, line } in record {
        let is_valid: bool = match code {
            KIND => true,
            // Coordinates, elevation, radius, bulge, angles and normal.
            10..=13 | 20..=23 | 30..=33 | 38 | 40 | 42 | 50 | 51 | 210 | 220 | 230 => {
                value.parse::<f64>().is_ok_and(f64::is_finite)
            }
            // Paper space, and flags.
            67 | 70 => value.parse::<i16>().is_ok(),
            // The corners of a face of a polyface mesh.
            71..=74 if record[0].value == "VERTEX" => value.parse::<i16>().is_ok(),
            _ => continue,
        };
        if !is_valid {
            return Err(Error::at_line(line, format!("group {code} must be a number, not \"{}\"", shortened(value))));
        }
        // Writing to a string cannot fail.
        let _ = writeln!(copy, "{code}\n{value}");
    }
    // A face may leave out its fourth corner, which then is the third and not the origin.
    if record[0].value == "3DFACE" && !record.iter().any(|pair| THIRD_CORNER.map(|code| code + 1).contains(&pair.code))
    {
        for Pair { code, value, .. } in record.iter().filter(|pair| THIRD_CORNER.contains(&pair.code)) {
            let _ = writeln!(copy, "{}\n{value}", code + 1);
        }
    }
    Ok(())
}

/// The value of the header's variable `$INSUNITS`, which is the code of the drawing's unit.
pub(super) fn unit_code(text: &str) -> Option<u16> {
    let mut header = text.lines().map(str::trim).take_while(|&line| line != "ENDSEC");
    header.find(|&line| line == "$INSUNITS")?;
    header.nth(1)?.parse().ok()
}

/// The entities that can be read, each with its line. The others are counted.
pub(super) fn entities(text: &str, passed_over: &mut Tally) -> Result<Vec<(usize, Entity)>> {
    let pairs: Vec<Pair<'_>> = entity_pairs(text)?;
    let mut copy = String::from("0\nSECTION\n2\nENTITIES\n");
    let mut lines: Vec<usize> = Vec::new();
    let mut is_in_polyline = false;
    let mut is_hidden = false;
    for record in pairs.chunk_by(|_, later| later.code != KIND).filter(|record| record[0].code == KIND) {
        let kind: &str = record[0].value;
        let is_part: bool = matches!(kind, "VERTEX" | "ATTRIB" | "SEQEND");
        if !is_part {
            is_hidden = record.iter().any(|pair| (pair.code, pair.value) == (VISIBILITY, "1"));
        }
        if is_hidden && (is_part || KINDS.contains(&kind)) {
            if !is_part {
                passed_over.add("invisible entities");
            }
        } else if KINDS.contains(&kind) {
            lines.push(record[0].line);
            copy_geometry(record, &mut copy)?;
        } else if is_in_polyline && matches!(kind, "VERTEX" | "SEQEND") {
            copy_geometry(record, &mut copy)?;
        } else if !matches!(kind, "ATTRIB" | "SEQEND") {
            passed_over.add(&shortened(kind));
        }
        is_in_polyline = kind == "POLYLINE" || (is_in_polyline && kind == "VERTEX");
    }
    copy += "0\nENDSEC\n0\nEOF\n";

    let loaded = Drawing::load(&mut copy.as_bytes());
    let entities: Vec<Entity> = loaded.map(|drawing| drawing.entities().cloned().collect()).unwrap_or_default();
    ensure!(entities.len() == lines.len(), Malformed, "an entity of the drawing is damaged; save it again");
    Ok(lines.into_iter().zip(entities).collect())
}

/// Whether the text begins as a DXF file does, perhaps after comments.
pub(in crate::io) fn is_dxf(text: &str) -> bool {
    let mut lines = text.trim_start().lines().map(str::trim);
    loop {
        match (lines.next(), lines.next()) {
            (Some("999"), Some(_)) => {}
            first_pair => return first_pair == (Some("0"), Some("SECTION")),
        }
    }
}
