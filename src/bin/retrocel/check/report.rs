//! The report that `check` prints. Labels are left out, because some come from the game's files.

use std::io::{self, Write};

use retrocel::frontend::{Note, grouped};
use retrocel::{Game, Warning, WarningKind};
use serde::Serialize;

use super::exercise::Coverage;
use crate::terminal::{Output, counted};
use crate::wording::as_flags;

pub struct Findings<'a> {
    pub item: &'a str,
    pub lacks_art: bool,
    pub warnings: Vec<Warning>,
    pub outcome: Result<Coverage, String>,
}

#[derive(Serialize, Default)]
pub struct Report<'a> {
    version: &'static str,
    game: &'a str,
    edition: String,
    checked: usize,
    pub failed: usize,
    failures: Vec<Note<'a>>,
    guessed: Vec<Note<'a>>,
    skipped: Vec<Note<'a>>,
    misread: Vec<Note<'a>>,
    undrawn: Vec<Note<'a>>,
}

impl<'a> Report<'a> {
    pub fn new(
        game: &'a Game,
        warnings: &[Warning],
        findings: Vec<Findings<'a>>,
        is_strict: bool,
    ) -> Self {
        let mut report = Self {
            version: env!("CARGO_PKG_VERSION"),
            game: game.title(),
            edition: game.edition(),
            checked: findings.len(),
            ..Self::default()
        };
        report.add_warnings(None, warnings);
        if is_strict {
            report.fail_on_new_violations(None, 0);
        }
        for Findings {
            item,
            lacks_art,
            warnings,
            outcome,
        } in findings
        {
            let (item, violations_before) = (Some(item), report.violations());
            report.add_warnings(item, &warnings);
            match outcome {
                Ok(Coverage::Whole) => {}
                Ok(Coverage::Partial) => {
                    let message = "it is so large that only part of it was drawn".into();
                    report.skipped.push(Note { item, message });
                }
                Err(message) => {
                    report.failures.push(Note { item, message });
                    continue;
                }
            }
            if lacks_art {
                let message = "it has no art, so its structure was checked and nothing was drawn; \
                               --gfx gives it pages";
                let message = message.into();
                report.undrawn.push(Note { item, message });
            }
            if is_strict {
                report.fail_on_new_violations(item, violations_before);
            }
        }
        report.failed = report
            .failures
            .iter()
            .filter(|it| it.item.is_some())
            .count();
        report
    }

    pub fn has_failures(&self) -> bool {
        !self.failures.is_empty()
    }

    /// Returns the number of notes that `--strict` treats as failures.
    fn violations(&self) -> usize {
        self.misread.len() + self.skipped.len()
    }

    fn fail_on_new_violations(&mut self, item: Option<&'a str>, violations_before: usize) {
        if self.violations() > violations_before {
            let message = "--strict allows nothing that is misread or skipped".into();
            self.failures.push(Note { item, message });
        }
    }

    fn add_warnings(&mut self, item: Option<&'a str>, warnings: &[Warning]) {
        for warning in warnings {
            let notes = match warning.kind() {
                WarningKind::Guessed => &mut self.guessed,
                WarningKind::Misread => &mut self.misread,
                _ => &mut self.skipped,
            };
            notes.push(Note {
                item,
                message: as_flags(warning.message()),
            });
        }
    }

    pub fn write(&self, out: &mut Output) -> io::Result<()> {
        writeln!(
            out,
            "{} ({}), checked by retrocel {}",
            self.game, self.edition, self.version
        )?;
        write_notes(out, "Failed", &self.failures)?;
        write_notes(out, "The game would misread", &self.misread)?;
        write_notes(out, "Guessed", &self.guessed)?;
        write_notes(out, "Skipped", &self.skipped)?;
        write_notes(out, "Not drawn", &self.undrawn)?;
        let (items, passed) = (counted(self.checked, "item"), self.checked - self.failed);
        writeln!(out, "\n{items}: {passed} passed, {} failed", self.failed)
    }
}

fn write_notes(out: &mut Output, heading: &str, notes: &[Note<'_>]) -> io::Result<()> {
    if !notes.is_empty() {
        writeln!(out, "\n{heading}:")?;
    }
    grouped(notes).try_for_each(|line| writeln!(out, "  {line}"))
}
