//! The JSON that `inspect` and `diff` share, for records and their values.

use retrocel::diff::{Subject, Value};
use serde_json::{Map, json};

pub fn value(value: &Value) -> serde_json::Value {
    match value {
        Value::Number(number) => json!(number),
        Value::Text(text) => json!(text),
    }
}

/// Returns a JSON object that names `subject`, as in
/// `{"name":"frame 2 part 0","kind":"part","frame":2,"part":0}`.
pub fn subject_json(subject: Subject) -> Map<String, serde_json::Value> {
    let key = |noun: &str| noun.replace(' ', "_");
    let words = [("name", subject.to_string()), ("kind", key(subject.noun()))];
    let words = words.map(|(name, text)| (name.to_owned(), json!(text)));
    let numbers = subject
        .numbers()
        .map(|(noun, number)| (key(noun), json!(number)));
    words.into_iter().chain(numbers).collect()
}
