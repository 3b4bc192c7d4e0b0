//! Names animations by their ids. An id is a pose, plus a view in its last digit.

use super::weapons::WeaponType;

/// The ids of the animations to show first, in order of preference. Both are standing poses, seen
/// from the front.
pub(super) const FEATURED: [u16; 2] = [1001, 1];

/// The amount that holding a weapon adds to the id of a battle pose.
const ARMED: u16 = 1000;
const ATTACK: u16 = 1500;

/// Returns the name of the animation with this id, which is empty for an unknown pose.
pub(super) fn name(id: u16) -> String {
    if id == 0 {
        return "no data".to_owned();
    }
    match (pose(id - id % 10), view(id % 10)) {
        (Some(pose), Some(view)) => format!("{pose}, {view}"),
        (pose, _) => pose.unwrap_or_default(),
    }
}

fn pose(base: u16) -> Option<String> {
    if let Some(name) = field_pose(base).or(battle_pose(base)) {
        return Some(name.to_owned());
    }
    let unarmed = base.checked_sub(ARMED)?;
    if let Some(name) = battle_pose(unarmed) {
        return Some(format!("armed {name}"));
    }
    let weapon = WeaponType::new(unarmed.checked_sub(ATTACK)? / 10)?.name()?;
    Some(format!("{weapon} attack"))
}

fn field_pose(base: u16) -> Option<&'static str> {
    Some(match base {
        0 => "stand",
        10 => "walk",
        20 => "run",
        _ => return None,
    })
}

fn battle_pose(base: u16) -> Option<&'static str> {
    Some(match base {
        1000 => "battle stand",
        1010 => "battle walk",
        1020 => "battle run",
        1030 => "jump",
        1050 => "victory jump",
        1060 => "hurt or carried",
        1070 => "victory or casting",
        1080 => "skill or flight",
        1090 => "throw",
        ATTACK => "attack",
        1610 => "special or warp 1",
        1620 => "special or warp 2",
        _ => return None,
    })
}

fn view(digit: u16) -> Option<&'static str> {
    Some(match digit {
        1 => "front three-quarter",
        2 => "front",
        4 => "side",
        7 => "back three-quarter",
        8 => "back",
        _ => return None,
    })
}
