//! One way in which two assets differ.

use std::fmt::{self, Display};

use super::{Subject, Value};
use crate::text::counted;

/// What has happened to an item, or to something in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Added,
    Removed,
    Changed,
}

impl Change {
    pub fn name(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Changed => "changed",
        }
    }
}

/// One difference between two assets. It displays as a line such as
/// "frame 2 part 0: palette 0 -> 1".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    pub subject: Subject,
    pub change: Change,
    /// The field that has changed. If this is `None`, `old` and `new` describe the whole subject.
    pub field: Option<&'static str>,
    pub old: Option<Value>,
    pub new: Option<Value>,
    /// The number of pixels that differ, if they were counted.
    pub pixels: Option<u64>,
}

impl Difference {
    pub(super) fn of(subject: Subject, change: Change) -> Self {
        Self {
            subject,
            change,
            field: None,
            old: None,
            new: None,
            pixels: None,
        }
    }

    pub(super) fn in_field(
        subject: Subject,
        field: &'static str,
        old: Option<Value>,
        new: Option<Value>,
    ) -> Self {
        Self {
            field: Some(field),
            old,
            new,
            ..Self::of(subject, Change::Changed)
        }
    }
}

impl Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |value: &Option<Value>| value.as_ref().map_or("none".into(), Value::to_string);
        write!(f, "{}: ", self.subject)?;
        match (
            self.pixels,
            self.field,
            self.old.as_ref().or(self.new.as_ref()),
        ) {
            (Some(count), ..) => write!(f, "{} changed", counted(count as usize, "pixel")),
            (_, Some(field), None) => write!(f, "{field} changed"),
            (_, Some(field), _) => {
                write!(f, "{field} {} -> {}", shown(&self.old), shown(&self.new))
            }
            (_, None, Some(whole)) => write!(f, "{} ({whole})", self.change.name()),
            (_, None, None) => f.write_str(self.change.name()),
        }
    }
}
