//! A paper's figures, built into the program.

/// The text of a CSV file from `include_str!`: a header, then rows without quotes. Lines that start
/// with `#` name the source.
#[derive(Clone, Copy)]
pub struct Published(pub &'static str);

impl Published {
    /// The number in `column` of the first row that has all these values, in any letter case.
    pub fn number(self, column: &str, conditions: &[(&str, &str)]) -> Option<f64> {
        let mut lines = self.0.lines().filter(|line| !line.starts_with('#'));
        let header = lines.next()?;
        let position = |name: &str| {
            let position = header.split(',').position(|known| known == name);
            debug_assert!(position.is_some(), "the published table has no column {name}");
            position
        };
        let wanted: Vec<(usize, &str)> =
            conditions.iter().map(|(name, value)| Some((position(name)?, *value))).collect::<Option<_>>()?;
        let has = |line: &str, (index, value): (usize, &str)| {
            line.split(',').nth(index).is_some_and(|field| field.eq_ignore_ascii_case(value))
        };
        let row = lines.find(|line| wanted.iter().all(|&condition| has(line, condition)))?;
        row.split(',').nth(position(column)?)?.parse().ok()
    }
}
