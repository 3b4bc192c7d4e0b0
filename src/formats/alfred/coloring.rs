//! Where an item that stores no colours gets them.

use super::RoomNumber;
use super::extras::{Extra, Extras};
use super::palette::{Colors, PALETTE_BYTES};
use super::rooms::Rooms;
use crate::error::Result;
use crate::message::{Message, message};
use crate::options::{Options, PALETTE};

#[derive(Clone, Copy)]
pub(super) enum Owner {
    /// A talk animation in this room.
    Speaker(RoomNumber),
    Hero,
    Extra(&'static Extra),
}

/// The first that applies of the user's, the ending's, the room's, the bedroom's and greys, with
/// what is doubtful about them.
pub(super) fn colors_for(
    owner: Owner,
    rooms: Option<&Rooms>,
    extras: Option<&Extras>,
    options: &Options,
) -> Result<(Colors, Option<Message>)> {
    if let Some(input) = options.input(PALETTE) {
        let file = input.open_file(&options.access(), |file| file.len() == PALETTE_BYTES)?;
        return Ok((Colors::from_file(&file)?, None));
    }
    let (room, extras, suits_the_bedroom) = match (owner, extras) {
        (Owner::Extra(part), Some(extras)) if part.is_of_the_ending => {
            return Ok((extras.ending_colors()?, None));
        }
        (Owner::Extra(extra), _) => (extra.room, extras, extra.suits_the_bedroom),
        (Owner::Hero, _) => (Some(RoomNumber::FIRST), extras, true),
        (Owner::Speaker(room), _) => (Some(room), None, false),
    };
    let reason = match (rooms, room) {
        (Some(rooms), Some(room)) => match rooms.with_room(room, |room| room.colors()) {
            Ok(colors) => return Ok((colors, None)),
            Err(error) => error.message(),
        },
        (None, Some(_)) => message!(
            "open the game's folder, with its ALFRED.1, or give ",
            PALETTE
        ),
        (_, None) => message!("none is known for it, so give ", PALETTE),
    };
    Ok(
        match extras.map(Extras::bedroom_colors).transpose()?.flatten() {
            Some(bedroom) => {
                let doubt = message!(
                    "some colours are wrong, since it is drawn in the bedroom's palette: ",
                    reason
                );
                (bedroom, (!suits_the_bedroom).then_some(doubt))
            }
            None => (
                Colors::greys(),
                Some(message!("drawn in greys for lack of a palette: ", reason)),
            ),
        },
    )
}
