//! Converts a dictionary to a game's options.

use godot::prelude::*;
use retrocel::{GameOption, Input, OptionKind, Options};

use crate::failure::Outcome;
use crate::files;

/// Returns `base` with each of `entries` replacing the option of the same name. The keys are the
/// command's flags.
pub fn with_overrides(base: Options, entries: &VarDictionary) -> Outcome<Options> {
    entries
        .iter_shared()
        .try_fold(base, |options, (key, value)| {
            let name = key.to_string().replace('_', "-");
            (values_of(&value).iter()).try_fold(options.unset(&name), |options, value| {
                set(options, &name, value)
            })
        })
}

/// Returns a value as text. JSON and vectors have only floats, so a float with no fraction is
/// written as an integer.
pub fn text_of(value: &Variant) -> String {
    whole(value).map_or_else(|| value.to_string(), |number| number.to_string())
}

pub fn whole(value: &Variant) -> Option<i64> {
    match value.get_type() {
        VariantType::INT => Some(value.to()),
        VariantType::FLOAT => {
            let number: f64 = value.to();
            Some(number as i64).filter(|&whole| whole as f64 == number)
        }
        _ => None,
    }
}

fn values_of(value: &Variant) -> Vec<Variant> {
    match value.get_type() {
        VariantType::NIL => Vec::new(),
        VariantType::ARRAY | VariantType::PACKED_STRING_ARRAY => {
            let count = value.call("size", &[]).to::<i64>();
            (0..count)
                .map(|position| value.call("get", vslice![position]))
                .collect()
        }
        _ => vec![value.clone()],
    }
}

fn set(options: Options, name: &str, value: &Variant) -> Outcome<Options> {
    let option = GameOption::all().find(|option| option.name() == name);
    let takes_files =
        option.is_some_and(|it| matches!(it.kind(), OptionKind::File | OptionKind::Files));
    let takes_address = option.is_some_and(|it| it.is_address());
    Ok(match (value.get_type(), whole(value)) {
        (VariantType::PACKED_BYTE_ARRAY, _) => options.set_file(
            name,
            Input::bytes(name, value.to::<PackedByteArray>().to_vec()),
        )?,
        (_, Some(address)) if takes_address => options.set(name, &format!("{address:X}"))?,
        _ if takes_files => options.set_file(name, files::input(&value.to_string())?)?,
        _ => options.set(name, &text_of(value))?,
    })
}
