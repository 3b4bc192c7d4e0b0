//! Tests of Alfred in a room, weapons, and patches from the lab.

use glam::Vec2;

use super::*;
use crate::viewer::state::{Change, Jump, Output};
use crate::{Field, Weapon};

fn select(viewer: &mut Viewer, item: &str) {
    viewer.act(Action::Select(viewer.opened.position_of(item).unwrap()));
    assert_eq!(
        (&viewer.notices.problem, viewer.on_stage().item()),
        (&None, item)
    );
}

#[test]
fn a_second_walk_starts_where_the_first_has_got_to() {
    let mut viewer = launch("--item alfred/room");
    let place = |session: &Session| session.alfred().map(|it| it.position.truncate().to_array());
    assert_eq!(place(viewer.act(Action::ToggleAlfred)), Some([101, 311]));
    viewer.act(Action::WalkTo(Vec2::new(425.0, 300.0)));
    let on_the_way = place(viewer.act(Action::Go(Jump::ToTick(20))));
    let again = viewer.act(Action::WalkTo(Vec2::new(145.0, 350.0)));
    assert_eq!((again.tick(), place(again)), (0, on_the_way));
    assert_eq!(
        place(viewer.act(Action::Go(Jump::ToTick(99)))),
        Some([120, 350])
    );
    assert_eq!(place(viewer.act(Action::ToggleAlfred)), None);
    assert_eq!(viewer.notices.problem, None);
}

#[test]
fn a_weapon_is_not_carried_to_another_games_character() {
    let mut viewer = launch("--item castlevania/squire");
    assert!(
        viewer
            .act(Action::Equip(Some(Weapon::new(2, 0))))
            .is_swing()
    );
    let crouch = viewer.act(Change::MoveAnimation(1));
    assert_eq!(crouch.animation().unwrap().name(), "attack, crouch");
    assert!(crouch.timeline().blocks.len() > 5);
    select(&mut viewer, "disgaea/fighter");
    assert_eq!(viewer.weapon(), None);
}

#[test]
fn the_lab_saves_its_edits_for_the_game_or_says_why_not() {
    let mut viewer = launch("--item alfred/walker");
    let host = viewer.replace_host(TestHost::default());
    let save = |viewer: &mut Viewer, output| {
        viewer.apply(Action::Save(output));
        viewer.wait_until(|viewer| viewer.pending.saves.count() == 0);
    };
    viewer.act(Change::Edit(Field::Movement(0), 0x1C));
    save(&mut viewer, Output::Patch);
    save(&mut viewer, Output::PatchedFile);
    viewer.act(Change::Edit(Field::Frames(0), 1));
    save(&mut viewer, Output::Patch);
    assert!(viewer.notices.problem.unwrap().contains("garble"));
    assert_eq!(
        *host.saved.0.lock().unwrap(),
        [
            "retrocel-alfred-walker.ips",
            "retrocel-alfred-walker-ALFRED.1"
        ]
        .map(Path::new)
    );
}
