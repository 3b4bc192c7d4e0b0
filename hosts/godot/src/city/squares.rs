//! Converts squares to and from Godot's vectors and dictionaries.

use godot::prelude::*;
use retrocel::Square;

use crate::failure::{Outcome, invalid};
use crate::options::whole;

enum Field<'a> {
    Number(&'a mut u8),
    Flag(&'a mut bool),
}

fn fields(square: &mut Square) -> [(&'static str, Field<'_>); 12] {
    use Field::{Flag, Number};
    [
        ("land", Number(&mut square.land)),
        ("water", Number(&mut square.water)),
        ("terrain", Number(&mut square.terrain)),
        ("tile", Number(&mut square.tile)),
        ("zone", Number(&mut square.zone)),
        ("corners", Number(&mut square.corners)),
        ("overlay", Number(&mut square.overlay)),
        ("traffic", Number(&mut square.traffic)),
        ("needs_power", Flag(&mut square.needs_power)),
        ("has_power", Flag(&mut square.has_power)),
        ("is_wet", Flag(&mut square.is_wet)),
        ("is_flipped", Flag(&mut square.is_flipped)),
    ]
}

pub fn to_dictionary(mut square: Square) -> VarDictionary {
    let mut dictionary = VarDictionary::new();
    for (name, field) in fields(&mut square) {
        match field {
            Field::Number(number) => dictionary.set(name, *number),
            Field::Flag(flag) => dictionary.set(name, *flag),
        }
    }
    dictionary
}

pub fn with_fields(mut square: Square, values: &VarDictionary) -> Outcome<Square> {
    for (name, value) in values.iter_shared() {
        let name = name.to_string();
        let wrong = |wanted| invalid(format_args!("{name} has to be {wanted}, but is {value}"));
        match fields(&mut square).into_iter().find(|it| it.0 == name) {
            Some((_, Field::Number(number))) => {
                *number = checked_u8(&name, whole(&value).ok_or_else(|| wrong("a whole number"))?)?;
            }
            Some((_, Field::Flag(flag))) => {
                *flag = value.try_to().map_err(|_| wrong("true or false"))?
            }
            None => return Err(invalid(format_args!("a square has no field \"{name}\""))),
        }
    }
    Ok(square)
}

pub fn square_of(square: Vector2i) -> Outcome<[u8; 2]> {
    let [a, b] = square.to_array().map(|it| u8::try_from(it).ok());
    let off = || invalid(format_args!("square {square} is off the map"));
    a.zip(b).map(Into::into).ok_or_else(off)
}

pub fn checked_u8(name: &str, value: i64) -> Outcome<u8> {
    u8::try_from(value)
        .map_err(|_| invalid(format_args!("{name} is {value}, but goes from 0 to 255")))
}
