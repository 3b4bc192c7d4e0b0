//! Tests of links, and of files that come without a folder.

use retrocel_fixtures::demo;

use super::{Action, Viewer, launch};
use crate::Input;
use crate::viewer::state::Files;

fn follow(viewer: &mut Viewer, link: &str) {
    viewer.follow(link.parse().unwrap());
    viewer.wait_until(|viewer| !viewer.is_loading());
}

fn drop_from_demo(viewer: &mut Viewer, names: &[&str]) {
    let files = demo::files()
        .into_iter()
        .filter(|(path, _)| names.contains(&path.as_str()));
    let inputs = files.map(|(path, bytes)| Input::bytes(path.rsplit('/').next().unwrap(), bytes));
    viewer.act(Action::Drop(Files(inputs.collect())));
}

#[test]
fn a_link_shows_what_the_same_flags_show() {
    let expected = launch("--item alfred/room --set sprite.0.y=40 --tick 33 --paused");
    let mut viewer = launch("--item alfred/room --set sprite.1.x=9");
    follow(
        &mut viewer,
        "v=1&item=alfred/room&set=sprite.0.y=40&tick=33&paused=true",
    );
    assert_eq!(viewer.title(), expected.title());
    assert_eq!(viewer.on_stage().setup, expected.on_stage().setup);
    assert!(viewer.picture() == expected.picture());

    follow(&mut viewer, "v=1&item=alfred/room&set=sprite.99.y=40");
    assert!(viewer.notices.problem.is_some());
}

#[test]
fn a_link_waits_for_its_own_game_and_one_to_the_demo_goes_back() {
    let mut viewer = launch("");
    follow(
        &mut viewer,
        "v=1&game=Disgaea+PC&item=sprite/1&anim=2&tick=5&paused=true",
    );
    drop_from_demo(&mut viewer, &["alfred/ALFRED.1"]);
    assert!(viewer.awaited_link.is_some());
    drop_from_demo(&mut viewer, &["disgaea/ANM00.DAT"]);
    assert_eq!(viewer.title(), "sprite/1, paused at tick 5 - retrocel");

    follow(&mut viewer, "v=1&item=alfred/room&set=sprite.9.x=1");
    assert!(viewer.notices.problem.is_some() && viewer.awaited_link.is_none());
    assert_eq!(viewer.item_name(), Some("sprite/1"));

    follow(&mut viewer, "v=1&item=sc2k/harbour");
    assert_eq!(viewer.title(), "sc2k/harbour - retrocel");
}

#[test]
fn files_that_come_together_find_one_another() {
    let files = retrocel_fixtures::alfred::samples::install(1);
    let whole = crate::Game::open(Input::files("game", files.clone())).unwrap();
    let inputs = files
        .into_iter()
        .map(|(path, bytes)| Input::bytes(&path, bytes));
    let mut viewer = launch("");
    viewer.act(Action::Drop(Files(inputs.collect())));
    assert_eq!(viewer.opened.items().len(), whole.items().len());
}
