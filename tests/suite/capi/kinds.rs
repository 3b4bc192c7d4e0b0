//! Tests what an item is, and what its animations are called.

use std::ffi::CString;

use super::*;

#[test]
fn groups_kinds_names_and_featured_players_are_those_of_rust() {
    let (game, twin) = (demo(), Game::demo());
    let groups = all(|index, out| retrocel_game_item_group(Some(&game), index, out));
    assert_eq!(groups.len(), twin.items().len());
    for (item, group) in twin.items().iter().zip(groups) {
        assert_eq!(string(group), item.group());
        let asset = load(&game, &CString::new(item.name()).unwrap(), None).unwrap();
        let (asset, twin) = (Some(&*asset), twin.load(item.name()).unwrap());
        let kind = get(|out| retrocel_asset_kind(asset, out));
        assert_eq!(format!("{kind:?}"), format!("{:?}", twin.kind()));

        let featured = get(|out| retrocel_player_featured(asset, out)).unwrap();
        assert_eq!(bytes_of(&featured), Player::featured(&twin).to_bytes());

        for name in twin.animations().iter().map(|it| it.name().to_uppercase()) {
            let expected = twin.animation_named(&name).map(|index| index.0);
            let name = CString::new(name).unwrap();
            // SAFETY: `name` is a C string.
            let found =
                attempt(|out| unsafe { retrocel_asset_animation_named(asset, name.as_ptr(), out) });
            assert_eq!(found, expected.ok_or(RetrocelStatus::NotFound));
        }
    }
}

#[test]
fn an_unknown_name_is_answered_with_the_nearest() {
    let asset = load(&demo(), FIGHTER, None).unwrap();
    let known = string(get(|out| retrocel_asset_animation(Some(&asset), 5, out)).name);
    let typo = CString::new(format!("{known}x")).unwrap();
    // SAFETY: `typo` is a C string.
    let found =
        status(|out| unsafe { retrocel_asset_animation_named(Some(&asset), typo.as_ptr(), out) });
    refused(found, RetrocelStatus::NotFound, &format!("try \"{known}\""));
}

#[test]
fn a_still_frame_has_no_animation() {
    let (mut player, _) = twins(KNIGHT);
    ok(retrocel_player_play(Some(&mut player), 3));
    assert_eq!(get(|out| retrocel_player_animation(Some(&player), out)), 3);
    ok(retrocel_player_show_frame(Some(&mut player), 0));
    assert_eq!(get(|out| retrocel_player_animation(Some(&player), out)), -1);
}
