//! Geo-EAS and GSLIB tables: a title, the number of columns, a name to a line, and then the rows.

/// The same table with its names on one header line. Every row stays on its line.
pub(super) fn as_table(text: &str) -> Option<String> {
    let mut lines = text.split_inclusive('\n').map(|line| (line.len(), line.trim())).scan(
        (0, 0),
        |(end, number), (length, line)| {
            (*end, *number) = (*end + length, *number + 1);
            Some((*end, *number, line))
        },
    );
    // The title may be blank, or may come after blank lines.
    let count = lines.by_ref().skip(1).filter(|line| !line.2.is_empty()).take(2).find_map(|line| {
        line.2.split_whitespace().next()?.parse::<usize>().ok().filter(|_| line.2.split_whitespace().count() <= 4)
    })?;
    let mut lines = lines.filter(|line| !line.2.is_empty());
    let names: Vec<(usize, usize, &str)> = lines
        .by_ref()
        .take(count)
        .take_while(|line| line.2.starts_with(|c: char| !c.is_ascii_digit() && !"+-.".contains(c)))
        .collect();
    let (&(end, number, _), first_row) = (names.last()?, lines.next()?.2);
    let fields = first_row.split_whitespace().count();
    let delimiter = if fields == count { " " } else { Some(",").filter(|_| first_row.split(',').count() == count)? };
    let header: Vec<String> = names
        .iter()
        .map(|name| {
            name.2.split([' ', '\t', ',', ';', '"']).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
        })
        .collect();
    (names.len() == count)
        .then(|| format!("{}{}\n{}", "\n".repeat(number - 1), header.join(delimiter), text[end..].replace('\t', " ")))
}
