//! The names that people give to columns.

/// Names in order of preference, as [`plain_name`] spells them.
pub(super) const X: &[&str] = &["x", "easting", "east", "eastings", "rechtswert", "lon", "long", "lng", "longitude"];
pub(super) const Y: &[&str] = &["y", "northing", "north", "northings", "hochwert", "lat", "latitude"];
pub(super) const Z: &[&str] = &["z", "value", "height", "elevation", "elev", "altitude", "alt", "depth", "höhe"];
pub(super) const DZDX: &[&str] = &["dzdx", "zx", "gx", "fx", "dfdx", "gradx"];
pub(super) const DZDY: &[&str] = &["dzdy", "zy", "gy", "fy", "dfdy", "grady"];
/// A bare "error" or "sd" is left out, since it could as well be a flag or the spread of something else.
pub(super) const STANDARD_ERRORS: &[&str] =
    &["sigma", "σ", "sigmaz", "zsigma", "se", "stderr", "stderror", "standarderror", "uncertainty"];
/// Columns that may hold numbers, but only to tell the rows apart.
pub(super) const LABELS: &[&str] =
    &["", "id", "fid", "objectid", "no", "nr", "index", "row", "rownames", "station", "site", "point", "name"];
/// Words that may stand before or after a name without changing its meaning.
const AFFIXES: &[&str] = &["coord", "coords", "coordinate", "location", "pos", "utm", "point", "decimal"];

/// In lower case, without a unit in brackets, punctuation or spaces.
pub(super) fn plain_name(name: &str) -> String {
    let before_unit: &str = name.split(['(', '[']).next().unwrap_or("");
    before_unit.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// The column with the most preferred of `names`. Any exact name wins over any variant.
pub(super) fn column_named(header: &[String], names: &[&str]) -> Option<usize> {
    let exact = names.iter().find_map(|name| header.iter().position(|heading| plain_name(heading) == *name));
    if exact.is_some() {
        return exact;
    }
    names.iter().find_map(|name| header.iter().position(|heading| is_variant(heading, name)))
}

/// Whether the heading is the name with an affix, as in `UTM X` and `Xlocation`, or with one more word, as in `x_m`.
fn is_variant(heading: &str, name: &str) -> bool {
    let plain: String = plain_name(heading);
    let affix: Option<&str> = plain.strip_prefix(name).or_else(|| plain.strip_suffix(name));
    if affix.is_some_and(|affix| AFFIXES.contains(&affix)) {
        return true;
    }
    let lower: String = heading.to_lowercase();
    let mut words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.next() == Some(name) && words.count() <= 1
}

/// Whether the fields name both x and y.
pub(super) fn is_header(fields: &[String]) -> bool {
    // Names are slow to match, and most records are rows of numbers, whose only letter is an exponent's.
    let is_word = |field: &&String| field.contains(|c: char| c.is_alphabetic() && !c.eq_ignore_ascii_case(&'e'));
    if fields.iter().filter(is_word).count() < 2 {
        return false;
    }
    match (column_named(fields, X), column_named(fields, Y)) {
        (Some(x), Some(y)) => x != y,
        _ => false,
    }
}
