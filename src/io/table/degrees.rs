//! Angles in degrees, minutes and seconds, such as `46°30'15"N`, `N 46 30.25` and `7.5W`.

const DEGREE_SIGNS: [char; 3] = ['°', 'º', '˚'];
/// What may follow the degrees, the minutes and the seconds.
const SEPARATORS: [&str; 3] = ["°º˚d:- ", "'′’´m:- ", "\"″”'′’´s "];
/// Minutes in a degree, and seconds in a minute.
const PARTS_IN_UNIT: f64 = 60.0;
const FULL_TURN: f64 = 360.0;

/// The angle in degrees, negative to the south and west. Times such as `12:30` and names such as `W1` are none.
pub(super) fn parse(field: &str, decimal_mark: char) -> Option<f64> {
    let (hemisphere, rest) = split_hemisphere(field);
    if hemisphere.is_none() && !field.contains(DEGREE_SIGNS) {
        return None;
    }
    let unsigned: Option<&str> = rest.strip_prefix(['-', '−']);
    if unsigned.is_some() && hemisphere.is_some() {
        return None;
    }
    let parts: Vec<f64> = parts(unsigned.unwrap_or(rest), decimal_mark)?;
    let is_marked: bool = field.contains(DEGREE_SIGNS)
        || parts.len() == SEPARATORS.len()
        || (field.contains(decimal_mark) && (parts.len() > 1 || field.ends_with(char::is_alphabetic)));
    let (last, leading) = parts.split_last()?;
    let is_in_range: bool = parts[0] <= FULL_TURN && parts[1..].iter().all(|&part| part <= PARTS_IN_UNIT);
    if !is_marked || !is_in_range || leading.iter().any(|part| part.fract() != 0.0) {
        return None;
    }
    let mut angle: f64 = *last;
    for part in leading.iter().rev() {
        angle = part + angle / PARTS_IN_UNIT;
    }
    let is_negative: bool = unsigned.is_some() || matches!(hemisphere, Some('S' | 'W'));
    Some(if is_negative { -angle } else { angle })
}

/// 0 for a longitude and 1 for a latitude, if the field is an angle that says which.
pub(super) fn axis_of(field: &str) -> Option<usize> {
    let hemisphere: char = split_hemisphere(field).0?;
    parse(field, '.').or_else(|| parse(field, ','))?;
    Some(usize::from(matches!(hemisphere, 'N' | 'S')))
}

/// O is left out, since it is east in German and west in Spanish.
pub(super) fn split_hemisphere(field: &str) -> (Option<char>, &str) {
    for letter in ['N', 'S', 'E', 'W'] {
        if let Some(rest) = field.strip_suffix(letter).or_else(|| field.strip_prefix(letter)) {
            return (Some(letter), rest.trim());
        }
    }
    (None, field)
}

fn parts(mut text: &str, decimal_mark: char) -> Option<Vec<f64>> {
    let mut parts: Vec<f64> = Vec::new();
    for separators in SEPARATORS {
        let after: &str = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == decimal_mark);
        parts.push(text[..text.len() - after.len()].replace(',', ".").parse().ok()?);
        text = after.trim_start_matches(|c: char| separators.contains(c));
        if text.is_empty() {
            return Some(parts);
        }
    }
    None
}
