//! Reads the tab-separated tables in `data/`. The tables are part of this project, so tests check
//! them and reading reports no errors.

/// One line of a table.
pub(super) struct Row {
    header: &'static str,
    line: &'static str,
}

/// Returns the rows that follow the header.
pub(super) fn rows(table: &'static str) -> impl Iterator<Item = Row> {
    let mut lines = table.lines();
    let header = lines.next().unwrap_or_default();
    lines.map(move |line| Row { header, line })
}

impl Row {
    /// Returns a cell's text, or `None` if the cell is `-`.
    pub(super) fn text(&self, column: &str) -> Option<&'static str> {
        let mut cells = self.header.split('\t').zip(self.line.split('\t'));
        let cell = cells.find_map(|(name, cell)| (name == column).then_some(cell));
        debug_assert!(cell.is_some(), "no column {column}");
        cell.filter(|&cell| cell != "-")
    }

    /// Returns a cell's comma-separated values.
    pub(super) fn list(&self, column: &str) -> impl Iterator<Item = &'static str> + use<> {
        self.text(column)
            .into_iter()
            .flat_map(|cell| cell.split(','))
    }

    pub(super) fn number<T: TryFrom<i64>>(&self, column: &str) -> Option<T> {
        number(self.text(column)?)
    }

    pub(super) fn numbers<T: TryFrom<i64>>(&self, column: &str) -> Vec<T> {
        self.list(column).filter_map(number).collect()
    }
}

/// Parses a decimal number, or a hexadecimal one that starts with `0x`.
pub(super) fn number<T: TryFrom<i64>>(text: &str) -> Option<T> {
    crate::text::parse_number(text)?.try_into().ok()
}
