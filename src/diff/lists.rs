//! Compares the records of two assets.

use std::collections::HashMap;

use super::{Change, Difference, Record, RecordField, Subject, Value};
use crate::asset::Significance;

/// How the records of a frame's parts differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum PartsEdit {
    /// Each part shows the same art as before, but is placed or drawn differently.
    Moved,
    /// The parts of the two frames no longer correspond to each other.
    OtherArt,
}

/// The records of one kind that have one parent, in the old asset and in the new.
type List<'a> = [Vec<&'a Record>; 2];

/// Returns the differences between two sets of records. Also returns, by frame number, how the
/// parts differ in each frame whose parts have changed.
pub(super) fn compare(
    old: &[Record],
    new: &[Record],
) -> (Vec<Difference>, HashMap<u32, PartsEdit>) {
    let (mut differences, mut edits) = (Vec::new(), HashMap::new());
    for [old, new] in lists(old, new) {
        for (old, new) in aligned(&old, &new) {
            let (subject, edit) = match (old, new) {
                (Some(old), Some(new)) => (new.subject, compare_fields(old, new, &mut differences)),
                (Some(only), None) | (None, Some(only)) => {
                    differences.push(unpaired(only, new.is_some()));
                    (only.subject, Some(PartsEdit::OtherArt))
                }
                (None, None) => continue,
            };
            if let (Subject::PART, Some((_, frame)), Some(edit)) =
                (subject.noun, subject.parent, edit)
            {
                let worst = edits.entry(frame).or_insert(edit);
                *worst = edit.max(*worst);
            }
        }
    }
    (differences, edits)
}

/// Groups the records by parent and kind, in the order in which the groups first appear.
fn lists<'a>(old: &'a [Record], new: &'a [Record]) -> Vec<List<'a>> {
    let (mut lists, mut positions) = (Vec::<List<'a>>::new(), HashMap::new());
    for (side, records) in [old, new].into_iter().enumerate() {
        for record in records
            .iter()
            .filter(|it| it.subject.noun != Subject::HEADER)
        {
            let key = (record.subject.parent, record.subject.noun);
            let position = *positions.entry(key).or_insert_with(|| {
                lists.push(List::default());
                lists.len() - 1
            });
            lists[position][side].push(record);
        }
    }
    lists
}

/// Pairs records by position, after dropping the equal ones at the start.
///
/// Within a frame or an animation, equal records at the end are dropped too, so that an insertion
/// or a removal is not reported as a change to all later records. Frames and animations themselves
/// are identified by their numbers.
fn aligned<'a>(
    old: &[&'a Record],
    new: &[&'a Record],
) -> impl Iterator<Item = (Option<&'a Record>, Option<&'a Record>)> {
    let start = old
        .iter()
        .zip(new)
        .take_while(|(a, b)| is_same(a, b))
        .count();
    let (old, new) = (&old[start..], &new[start..]);
    let ends = old.iter().rev().zip(new.iter().rev());
    let end = ends
        .take_while(|(a, b)| a.subject.parent.is_some() && is_same(a, b))
        .count();
    let (old, new) = (&old[..old.len() - end], &new[..new.len() - end]);
    (0..old.len().max(new.len())).map(move |at| (old.get(at).copied(), new.get(at).copied()))
}

fn is_same(old: &Record, new: &Record) -> bool {
    let [old, new] = [old, new].map(|it| it.compared_fields().map(|it| (it.name, &it.value)));
    old.eq(new)
}

/// Adds a difference for each field that has changed, and returns the most serious kind of edit
/// among them. Returns `None` if the records are equal.
fn compare_fields(
    old: &Record,
    new: &Record,
    differences: &mut Vec<Difference>,
) -> Option<PartsEdit> {
    let value = |record: &Record, name| {
        let field = record.compared_fields().find(|it| it.name == name);
        field.map(|it| it.value.clone())
    };
    let only_new = new
        .compared_fields()
        .filter(|it| value(old, it.name).is_none());
    let mut edit = None;
    for field in old.compared_fields().chain(only_new) {
        let [before, after] = [old, new].map(|record| value(record, field.name));
        if before != after {
            differences.push(Difference::in_field(new.subject, field.name, before, after));
            edit = edit.max(Some(match field.significance {
                Significance::ChoosesArt => PartsEdit::OtherArt,
                _ => PartsEdit::Moved,
            }));
        }
    }
    edit
}

fn unpaired(record: &Record, is_new: bool) -> Difference {
    let words = |field: &RecordField| format!("{}={}", field.name, field.value);
    let fields = Vec::from_iter(record.compared_fields().map(words));
    let whole = (!fields.is_empty()).then(|| Value::Text(fields.join(" ")));
    let (change, old, new) = match is_new {
        true => (Change::Added, None, whole),
        false => (Change::Removed, whole, None),
    };
    Difference {
        old,
        new,
        ..Difference::of(record.subject, change)
    }
}
