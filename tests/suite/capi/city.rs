//! Tests a city as an editable map.

use RetrocelStatus::{Argument, End};
use retrocel::DrawList;

use super::*;

pub fn town() -> Box<RetrocelCity> {
    // SAFETY: the name is a C string.
    get(|out| unsafe { retrocel_city_load(Some(&demo()), c"sc2k/town".as_ptr(), out) }).unwrap()
}

#[test]
fn a_city_is_changed_and_drawn_as_in_rust() {
    let (mut city, mut twin) = (town(), Game::demo().city("sc2k/town").unwrap());
    let mut scenery = player_of(&get(|out| retrocel_city_asset(Some(&mut city), out)).unwrap());
    ok(retrocel_city_place(Some(&mut city), 66, 66, 154));
    let mut square = get(|out| retrocel_city_square(Some(&city), 67, 65, out));
    assert_eq!((square.tile, square.land, square.flags), (154, 1, 0));
    (square.zone, square.flags) = (3, RetrocelSquareFlag::Flipped as u32);
    ok(retrocel_city_set_square(
        Some(&mut city),
        67,
        65,
        Some(&square),
    ));
    assert_eq!(
        get(|out| retrocel_city_square(Some(&city), 67, 65, out)),
        square
    );
    let anchor = get(|out| retrocel_city_building_at(Some(&city), 67, 65, out));
    assert_eq!(
        (
            anchor.a,
            anchor.b,
            get(|out| retrocel_city_footprint(154, out))
        ),
        (66, 66, 2)
    );
    ok(retrocel_city_turn(Some(&mut city), 5));
    let info = get(|out| retrocel_city_info(Some(&city), out));
    assert_eq!((info.size, info.compass), (RetrocelTileSize::Large, 3));

    twin.place([66, 66], 154).unwrap();
    twin.turn(1).unwrap();
    let at = get(|out| retrocel_city_position_of(Some(&city), 60.0, 65.0, out));
    assert_eq!([at.x, at.y], twin.position_of([60, 65]).to_array());
    let back = get(|out| retrocel_city_square_at(Some(&city), at.x, at.y, out));
    assert_eq!(back, RetrocelSpot { a: 60, b: 65 });
    let outline = all(|index, out| retrocel_city_outline(Some(&city), 60, 65, index, out));
    let corners = twin.outline_of([60, 65]).map(|it| it.to_array());
    assert!(outline.iter().map(|it| [it.x, it.y]).eq(corners));

    ok(retrocel_city_update(Some(&mut city), Some(&mut scenery)));
    let (mut list, area) = (
        list_of(&scenery),
        retrocel::Rect::new(at.x - 20, at.y - 40, 40, 40),
    );
    let before = get(|out| retrocel_list_part_count(Some(&list), out));
    ok(retrocel_city_draw_front(
        Some(&city),
        Some(&scenery),
        60.0,
        65.0,
        Some(&area.into()),
        Some(&mut list),
    ));
    let (twin_scenery, mut front) = (Player::new(&twin.asset()), DrawList::new());
    twin.draw_front(&twin_scenery, [60.0, 65.0], area, &mut front);
    let added = get(|out| retrocel_list_part_count(Some(&list), out)) - before;
    assert!(added > 0 && added == front.parts().len());
}

#[test]
fn what_cannot_be_is_refused() {
    let mut city = get(|out| retrocel_city_flat(Some(&demo()), out)).unwrap();
    refused(
        retrocel_city_place(Some(&mut city), 127, 5, 154),
        Argument,
        "edge",
    );
    refused(
        retrocel_city_place(Some(&mut city), 256, 5, 1),
        Argument,
        "`a`",
    );
    refused(
        retrocel_city_set_size(Some(&mut city), 3),
        Argument,
        "RetrocelTileSize",
    );
    refused(
        retrocel_city_set_size(Some(&mut city), 0),
        RetrocelStatus::Missing,
        "small",
    );
    let square = RetrocelSquare {
        flags: 0x11,
        ..Default::default()
    };
    refused(
        retrocel_city_set_square(Some(&mut city), 0, 0, Some(&square)),
        Argument,
        "0x10 is",
    );
    assert_eq!(
        status(|out| retrocel_city_square_at(Some(&city), 0, 0, out)),
        End
    );
    assert_eq!(
        status(|out| retrocel_city_building_at(Some(&city), 0, 0, out)),
        End
    );
}
