//! A paper's figures, built into the program.

/// The text of a CSV file from `include_str!`, with a header. Lines that start with `#` name the source.
#[derive(Clone, Copy)]
pub struct Published(pub &'static str);

impl Published {
    /// The number in `column` of the first row that has all these values, in any letter case.
    pub fn number(self, column: &str, conditions: &[(&str, &str)]) -> Option<f64> {
        let mut reader =
            csv::ReaderBuilder::new().comment(Some(b'#')).flexible(true).from_reader(self.0.as_bytes());
        let header = reader.headers().ok()?.clone();
        let position = |name: &str| {
            let position = header.iter().position(|known| known == name);
            debug_assert!(position.is_some(), "the published table has no column {name}");
            position
        };
        let wanted: Vec<(usize, &str)> =
            conditions.iter().map(|(name, value)| Some((position(name)?, *value))).collect::<Option<_>>()?;
        let mut row = csv::StringRecord::new();
        while reader.read_record(&mut row).ok()? {
            if wanted
                .iter()
                .all(|&(index, value)| row.get(index).is_some_and(|cell| cell.eq_ignore_ascii_case(value)))
            {
                return row.get(position(column)?)?.parse().ok();
            }
        }
        None
    }
}
