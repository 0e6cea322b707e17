//! A flat, row-major table of numbers that keeps its buffer when cleared.

/// Rows of equal length: one point per row.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub struct Matrix {
    columns: usize,
    rows: usize,
    values: Vec<f64>,
}

impl Matrix {
    /// A matrix with no rows yet.
    pub fn new(columns: usize) -> Self {
        Self::zeros(0, columns)
    }

    /// A matrix of the given size.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { columns, rows, values: vec![0.0; rows * columns] }
    }

    /// Collects rows, each of length `columns`.
    pub fn from_rows<R: AsRef<[f64]>>(columns: usize, rows: impl IntoIterator<Item = R>) -> Self {
        let mut matrix = Self::new(columns);
        rows.into_iter().for_each(|row| matrix.push(row.as_ref()));
        matrix
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    /// The length of a row.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One row.
    #[inline]
    pub fn row(&self, index: usize) -> &[f64] {
        &self.values[index * self.columns..][..self.columns]
    }

    /// One row, to change.
    #[inline]
    pub fn row_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.values[index * self.columns..][..self.columns]
    }

    /// The rows in order.
    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.columns.max(1))
    }

    pub(crate) fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, f64> {
        self.values.chunks_exact_mut(self.columns.max(1))
    }

    /// Two different rows at once; `first` is the lower index.
    pub(crate) fn two_rows_mut(&mut self, first: usize, second: usize) -> (&mut [f64], &mut [f64]) {
        let (head, tail) = self.values.split_at_mut(second * self.columns);
        (&mut head[first * self.columns..][..self.columns], &mut tail[..self.columns])
    }

    pub(crate) fn column(&self, index: usize) -> impl Iterator<Item = f64> + Clone + '_ {
        self.rows().map(move |row| row[index])
    }

    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    pub(crate) fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }

    /// Appends a row.
    ///
    /// # Panics
    /// If its length is not [`columns`](Self::columns).
    #[inline]
    pub fn push(&mut self, row: &[f64]) {
        assert_eq!(row.len(), self.columns, "a row of the wrong length");
        self.values.extend_from_slice(row);
        self.rows += 1;
    }

    /// Appends a row of `value` and returns it.
    #[inline]
    pub(crate) fn push_filled(&mut self, value: f64) -> &mut [f64] {
        self.rows += 1;
        self.values.resize(self.rows * self.columns, value);
        self.row_mut(self.rows - 1)
    }

    /// Overwrites a row.
    #[inline]
    pub(crate) fn set_row(&mut self, index: usize, row: &[f64]) {
        // As in `gather`, short rows are spared the call.
        match (self.row_mut(index), row) {
            ([a], &[x]) => *a = x,
            ([a, b], &[x, y]) => (*a, *b) = (x, y),
            (target, _) => target.copy_from_slice(row),
        }
    }

    /// The other rows keep their order.
    pub(crate) fn remove_row(&mut self, index: usize) {
        self.values.drain(index * self.columns..(index + 1) * self.columns);
        self.rows -= 1;
    }

    pub(crate) fn truncate(&mut self, rows: usize) {
        self.rows = self.rows.min(rows);
        self.values.truncate(self.rows * self.columns);
    }

    pub(crate) fn clear(&mut self) {
        self.truncate(0);
    }

    /// Appends all the rows of `other`, which has as many columns.
    pub(crate) fn append(&mut self, other: &Self) {
        assert_eq!(other.columns, self.columns, "rows of the wrong length");
        self.values.extend_from_slice(&other.values);
        self.rows += other.rows;
    }

    /// Cuts the matrix to `rows`, or fills it up with rows of `value`.
    pub(crate) fn resize(&mut self, rows: usize, value: f64) {
        self.rows = rows;
        self.values.resize(rows * self.columns, value);
    }

    /// Becomes the given rows of `other`, keeping its buffer.
    pub(crate) fn gather(&mut self, other: &Self, indices: &[usize]) {
        (self.columns, self.rows) = (other.columns, indices.len());
        self.values.clear();
        // A copy of unknown length is a call, which for a short row costs more than the copying.
        match other.columns {
            1 => self.values.extend(indices.iter().map(|&index| other.values[index])),
            2 => self.values.extend(indices.iter().flat_map(|&index| other.values.as_chunks::<2>().0[index])),
            3 => self.values.extend(indices.iter().flat_map(|&index| other.values.as_chunks::<3>().0[index])),
            _ => indices.iter().for_each(|&index| self.values.extend_from_slice(other.row(index))),
        }
    }

    pub(crate) fn select(&self, indices: &[usize]) -> Self {
        let mut selected = Self::new(self.columns);
        selected.gather(self, indices);
        selected
    }
}
