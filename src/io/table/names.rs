//! The names that people give to columns.

use super::number::looks_numeric;

/// Names in order of preference, as [`plain_name`] spells them.
const X: &[&str] = &["x", "easting", "east", "eastings", "rechtswert", "lon", "long", "lng", "longitude"];
const Y: &[&str] = &["y", "northing", "north", "northings", "hochwert", "lat", "latitude"];
/// These can mean other things, so they count only if both x and y are then named.
const FOREIGN_X: &[&str] = &[
    "este",
    "est",
    "leste",
    "ost",
    "osten",
    "ostwert",
    "rechts",
    "oost",
    "öst",
    "øst",
    "östlig",
    "itä",
    "wschód",
    "longitud",
    "longitudine",
    "längengrad",
    "laengengrad",
    "länge",
    "laenge",
    "lengtegraad",
    "lengdegrad",
    "længdegrad",
    "pituusaste",
    "długość",
    "délka",
    "долгота",
];
const FOREIGN_Y: &[&str] = &[
    "norte",
    "nord",
    "norden",
    "nordwert",
    "hoch",
    "noord",
    "norr",
    "nordlig",
    "pohjoinen",
    "północ",
    "latitud",
    "latitudine",
    "breitengrad",
    "breite",
    "breedtegraad",
    "breddegrad",
    "leveysaste",
    "szerokość",
    "šířka",
    "широта",
];
/// Initials of x and y, which count only with each other.
const INITIALS: [[&str; 2]; 3] = [["e", "n"], ["o", "n"], ["rw", "hw"]];
/// How the names of a longitude begin.
const LONGITUDES: &[&str] = &["lon", "lng", "läng", "laeng", "leng", "læng", "pituus", "długość", "délka", "долгота"];
pub(super) const Z: &[&str] = &[
    "z",
    "value",
    "height",
    "elevation",
    "elev",
    "altitude",
    "alt",
    "depth",
    "höhe",
    "hoehe",
    "cota",
    "quota",
    "altura",
    "altitud",
    "altitudine",
    "elevación",
    "elevacion",
    "elevação",
    "élévation",
    "hauteur",
    "hoogte",
    "höjd",
    "høyde",
    "højde",
    "korkeus",
    "wysokość",
    "výška",
    "высота",
    "tiefe",
    "profondeur",
    "profundidad",
    "profundidade",
    "profondità",
    "diepte",
    "wert",
    "valeur",
    "valor",
    "valore",
    "waarde",
];
/// Those names of z that can mean nothing else. The others, such as depth, may be an axis of a section.
pub(super) const VALUES: &[&str] = &["value", "wert", "valeur", "valor", "valore", "waarde"];
pub(super) const DATES: &[&str] = &["date", "datum", "fecha", "data", "day", "time", "expiry", "maturity", "yyyymmdd"];
/// What a section or a term structure runs along.
pub(super) const SECTION_AXES: &[&str] = &[
    "time",
    "t",
    "zeit",
    "date",
    "datum",
    "day",
    "days",
    "doy",
    "hour",
    "hours",
    "week",
    "month",
    "year",
    "distance",
    "dist",
    "chainage",
    "strike",
    "moneyness",
    "maturity",
    "tenor",
];
/// What is measured in a section, and is hardly an axis of one.
pub(super) const READINGS: &[&str] = &[
    "temp",
    "temperature",
    "temperatur",
    "salinity",
    "oxygen",
    "conductivity",
    "turbidity",
    "chlorophyll",
    "moisture",
];
pub(super) const DZDX: &[&str] = &["dzdx", "zx", "gx", "fx", "dfdx", "gradx"];
pub(super) const DZDY: &[&str] = &["dzdy", "zy", "gy", "fy", "dfdy", "grady"];
/// A bare "error" or "sd" is left out, since it could as well be a flag or the spread of something else.
pub(super) const STANDARD_ERRORS: &[&str] =
    &["sigma", "σ", "sigmaz", "zsigma", "se", "stderr", "stderror", "standarderror", "uncertainty"];
/// Columns that may hold numbers, but only to tell the rows apart.
pub(super) const LABELS: &[&str] = &[
    "",
    "id",
    "fid",
    "objectid",
    "no",
    "nr",
    "index",
    "row",
    "rownames",
    "station",
    "site",
    "point",
    "name",
    "pointid",
    "pointno",
    "pointnumber",
    "ptno",
    "pnt",
    "punto",
    "ponto",
    "punkt",
    "punt",
    "punktnummer",
    "punktnr",
    "nummer",
    "numero",
    "número",
    "numéro",
];
/// Words that may stand before or after a name without changing its meaning.
const AFFIXES: &[&str] = &["coord", "coords", "coordinate", "location", "pos", "utm", "point", "decimal"];
/// Names that keep their meaning after any word, as in `gps_lat`, which the x of `shift_x` does not.
const UNMISTAKABLE: &[&str] = &["lon", "lng", "longitude", "lat", "latitude", "easting", "northing"];

/// In lower case, without a unit in brackets, punctuation or spaces.
pub(super) fn plain_name(name: &str) -> String {
    let before_unit: &str = name.split(['(', '[']).next().unwrap_or("");
    before_unit.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// The column with the most preferred of `names`. Any exact name wins over any variant.
pub(super) fn column_named(header: &[String], names: &[&str]) -> Option<usize> {
    let plain: Vec<String> = header.iter().map(|heading| plain_name(heading)).collect();
    let exact = names.iter().find_map(|name| plain.iter().position(|heading| heading == name));
    if exact.is_some() {
        return exact;
    }
    let variant_of = |name: &&str| {
        (0..header.len()).find(|&column| plain[column].contains(name) && is_variant(&header[column], name))
    };
    names.iter().find_map(variant_of)
}

/// The columns of x and y, as far as their names tell.
pub(super) fn plan_columns(header: &[String]) -> [Option<usize>; 2] {
    let usual = [column_named(header, X), column_named(header, Y)];
    let x: Option<usize> = usual[0].or_else(|| column_named(header, FOREIGN_X));
    let y: Option<usize> = usual[1].or_else(|| column_named(header, FOREIGN_Y));
    if are_two([x, y]) {
        return [x, y];
    }
    let by_initials = INITIALS.iter().map(|pair| pair.map(|initial| column_named(header, &[initial])));
    let mut pairs = by_initials.filter(|&pair| are_two(pair));
    if usual == [None; 2] { pairs.next().unwrap_or(usual) } else { usual }
}

fn are_two(columns: [Option<usize>; 2]) -> bool {
    matches!(columns, [Some(x), Some(y)] if x != y)
}

/// Whether a heading is a usual name of x or y.
pub(super) fn is_plan_name(heading: &str) -> bool {
    let plain: String = plain_name(heading);
    X.iter().chain(Y).any(|name| plain == *name)
}

pub(crate) fn is_longitude(heading: &str) -> bool {
    let plain: String = plain_name(heading);
    LONGITUDES.iter().any(|start| plain.starts_with(start))
}

/// Whether the heading is the name with an affix, as in `UTM X` and `Xlocation`, or with one more word, as in `x_m`.
fn is_variant(heading: &str, name: &str) -> bool {
    let plain: String = plain_name(heading);
    let affix: Option<&str> = plain.strip_prefix(name).or_else(|| plain.strip_suffix(name));
    if affix.is_some_and(|affix| AFFIXES.contains(&affix)) {
        return true;
    }
    let lower: String = heading.to_lowercase();
    let words: Vec<&str> = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    match words[..] {
        [only] => only == name,
        [first, second] => first == name || (second == name && UNMISTAKABLE.contains(&name)),
        _ => false,
    }
}

/// Whether the fields name both x and y.
pub(super) fn is_header(fields: &[String]) -> bool {
    // Names are slow to match, and most records are rows of numbers, whose only letter is an exponent's.
    let is_word = |field: &&String| field.contains(|c: char| c.is_alphabetic() && !c.eq_ignore_ascii_case(&'e'));
    let words: usize = fields.iter().filter(is_word).count();
    if words == 0 {
        return false;
    }
    // Among numbers, N and E are hemispheres or codes.
    if fields.iter().any(|field| looks_numeric(field)) {
        return words >= 2 && are_two([column_named(fields, X), column_named(fields, Y)]);
    }
    are_two(plan_columns(fields))
}
