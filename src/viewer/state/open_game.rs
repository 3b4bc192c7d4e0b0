//! The open game, and the search through its items.

use std::collections::HashSet;
use std::ops::Range;

use crate::formats::Offer;
use crate::frontend::{Note, grouped};
use crate::viewer::launch::Source;
use crate::viewer::wording::in_window;
use crate::{Game, Item, Result, WarningKind};

pub struct OpenGame {
    pub source: Source,
    pub game: Game,
    /// The warnings from opening the game and listing its items, under a heading for each kind.
    pub warnings: [(&'static str, Vec<String>); 3],
    /// The number of warnings before similar ones were grouped.
    pub warning_count: usize,
    pub offers: Vec<Offer>,
    pub filter: Filter,
    /// The positions of the items that pass the filter, ordered by group.
    pub matches: Vec<usize>,
    pub sections: Vec<Section>,
    /// The positions of the items that match the search text, ignoring the rest of the filter.
    found: Vec<usize>,
    /// Whether each item moves, or `None` if it has not been checked yet.
    moves: Vec<Option<bool>>,
    /// Whether the mod has changed each item. After a reload, the old marks stay until they are
    /// renewed.
    marks: Vec<bool>,
    /// The number of items, counted from the first, that have been compared with the original.
    compared: usize,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Filter {
    pub search: String,
    pub wants_movement: bool,
    pub wants_changes: bool,
}

/// The range of matches that belong to one group.
pub struct Section {
    pub name: &'static str,
    pub rows: Range<usize>,
}

impl OpenGame {
    /// Opens the game and lists its items. This is too slow to do within a display frame.
    pub fn open(source: Source) -> Result<Self> {
        let game = source.open()?;
        let warnings = [&game.warnings(), game.skipped()].concat();
        let lines = |kind| {
            let of_kind = warnings.iter().filter(|it| it.kind() == kind);
            let messages: Vec<_> = of_kind.map(|it| in_window(it.message())).collect();
            let notes: Vec<_> = messages.iter().map(|message| note(message)).collect();
            grouped(&notes).collect()
        };
        let mut opened = Self {
            warnings: [
                ("The game would misread", lines(WarningKind::Misread)),
                ("Guessed", lines(WarningKind::Guessed)),
                ("Skipped", lines(WarningKind::Skipped)),
            ],
            warning_count: warnings.len(),
            offers: game.offers(),
            filter: Filter::default(),
            matches: Vec::new(),
            sections: Vec::new(),
            found: Vec::new(),
            moves: vec![None; game.items().len()],
            marks: vec![false; game.items().len()],
            compared: game.original().map_or(game.items().len(), |_| 0),
            source,
            game,
        };
        opened.set_filter(Filter::default());
        Ok(opened)
    }

    pub fn items(&self) -> &[Item] {
        self.game.items()
    }

    pub fn starts_in_gallery(&self) -> bool {
        !self.items().is_empty() && self.game.default_item().is_none()
    }

    pub fn position_of(&self, name: &str) -> Option<usize> {
        self.items().iter().position(|item| item.name() == name)
    }

    /// Sets the filter. An item matches the search if its name, label or group contains every word,
    /// ignoring case.
    pub fn set_filter(&mut self, filter: Filter) {
        let (items, words) = (self.game.items(), filter.search.to_lowercase());
        let is_match = |&position: &usize| {
            let item = &items[position];
            let text = format!("{} {} {}", item.name(), item.label(), item.group.1).to_lowercase();
            words.split_whitespace().all(|word| text.contains(word))
        };
        self.found = (0..items.len()).filter(is_match).collect();
        self.found.sort_by_key(|&position| items[position].group);
        self.filter = Filter {
            wants_changes: filter.wants_changes && self.has_original(),
            ..filter
        };
        self.apply_filter();
    }

    fn apply_filter(&mut self) {
        let passes = |&item: &usize| {
            (!self.filter.wants_movement || self.moves[item] == Some(true))
                && (!self.filter.wants_changes || self.marks[item])
        };
        self.matches = self.found.iter().copied().filter(passes).collect();
        let (items, mut end) = (self.game.items(), 0);
        let section = |group: &[usize]| {
            end += group.len();
            Section {
                name: items[group[0]].group.1,
                rows: end - group.len()..end,
            }
        };
        let groups = self
            .matches
            .chunk_by(|&a, &b| items[a].group == items[b].group);
        self.sections = groups.map(section).collect();
    }

    /// Returns the items that match the search and have not been checked for movement yet.
    pub fn unchecked_for_movement(&self) -> impl Iterator<Item = usize> {
        self.found
            .iter()
            .copied()
            .filter(|&item| self.moves[item].is_none())
    }

    pub fn note_movement(&mut self, findings: Vec<(usize, bool)>) {
        for (item, moves) in findings {
            self.moves[item] = Some(moves);
        }
        self.apply_filter();
    }

    /// Returns whether the game has a mod, and also opens without it.
    pub fn has_original(&self) -> bool {
        self.game.original().is_some()
    }

    pub fn is_changed(&self, item: usize) -> bool {
        self.marks[item]
    }

    /// Returns the items that have yet to be compared with the original.
    pub fn uncompared(&self) -> Range<usize> {
        self.compared..self.marks.len()
    }

    /// Records whether the mod has changed each of the next uncompared items.
    pub fn note_changes(&mut self, marks: &[bool]) {
        self.marks[self.compared..][..marks.len()].copy_from_slice(marks);
        self.compared += marks.len();
        self.apply_filter();
    }

    /// Copies the marks from before a reload, so that the list stays steady while the game is
    /// compared again.
    pub fn take_marks_from(&mut self, old: &Self) {
        let marked = old.items().iter().zip(&old.marks).filter(|it| *it.1);
        let marked: HashSet<_> = marked.map(|(item, _)| item.name()).collect();
        let is_marked = |item: &Item| self.has_original() && marked.contains(item.name());
        self.marks = self.items().iter().map(is_marked).collect();
    }

    /// Returns an item's row among the matches.
    pub fn row_of(&self, position: usize) -> Option<usize> {
        let key = |&position: &usize| (self.items()[position].group, position);
        self.matches.binary_search_by_key(&key(&position), key).ok()
    }

    /// Returns the match `rows` after an item, wrapping around at the ends. If the item is not a
    /// match, the first match is returned.
    pub fn neighbor(&self, from: Option<usize>, rows: isize) -> Option<usize> {
        let row = from.and_then(|position| self.row_of(position));
        let row = row.map_or(0, |row| {
            (row as isize + rows).rem_euclid(self.matches.len() as isize)
        });
        self.matches.get(row as usize).copied()
    }

    /// Returns the match `lines` below an item, when each section is a grid with this many columns.
    pub fn below(&self, from: Option<usize>, lines: isize, columns: usize) -> Option<usize> {
        let Some(row) = from.and_then(|position| self.row_of(position)) else {
            return self.matches.first().copied();
        };
        let lines_of = |Section { rows, .. }: &Section| {
            let end = rows.end;
            rows.clone()
                .step_by(columns)
                .map(move |start| start..end.min(start + columns))
        };
        let grid: Vec<_> = self.sections.iter().flat_map(lines_of).collect();
        let line = grid.partition_point(|line| line.end <= row);
        let target = &grid[line.saturating_add_signed(lines).min(grid.len() - 1)];
        Some(self.matches[(target.start + row - grid[line].start).min(target.end - 1)])
    }
}

/// Splits off the item or file that a message starts with, so that similar messages can share a
/// line.
fn note(message: &str) -> Note<'_> {
    let is_subject = |(lead, _): &(&str, &str)| {
        lead.split(' ')
            .next()
            .is_some_and(|word| word.contains('/'))
    };
    let (item, rest) = message.split_once(": ").filter(is_subject).unzip();
    Note {
        item,
        message: rest.unwrap_or(message).to_owned(),
    }
}

/// Returns the item's label, or its name if it has no label.
pub fn caption(item: &Item) -> &str {
    Some(item.label())
        .filter(|label| !label.is_empty())
        .unwrap_or(item.name())
}
