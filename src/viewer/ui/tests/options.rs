//! The controls for what the games declare.

use std::collections::BTreeSet;

use egui::Key;
use retrocel_fixtures::{Rng, castlevania};

use super::Desk;
use crate::viewer::state::tests::{demo_files, launch, launch_on};
use crate::viewer::state::{Action, Files};
use crate::{GameOption, Input};

#[test]
fn every_option_of_every_game_has_a_control() {
    let mut desk = Desk::new(launch("--paused"));
    desk.size.y = 1200.0;
    desk.click("Options");
    let mut shown = BTreeSet::new();
    for item in 0..desk.viewer.opened.items().len() {
        desk.viewer.apply(Action::Select(item));
        desk.finish_loading();
        desk.frames_while_untouched();
        let declared = desk.viewer.declared.iter();
        shown.extend(
            declared
                .filter(|it| desk.find(it.label()).is_some())
                .map(|it| (it.game(), it.name())),
        );
    }
    // The demo's room has no passer-by, and the lab has a switch for those that do.
    let wanted = GameOption::all()
        .map(|it| (it.game(), it.name()))
        .filter(|(_, name)| *name != "passers-by");
    assert_eq!(shown, wanted.collect());
}

#[test]
fn a_choice_and_a_field_take_effect_and_a_bad_value_is_explained() {
    let mut desk = Desk::new(launch("--item sc2k/town --paused"));
    desk.click("Options");
    desk.frames_while_untouched();
    desk.click("As usual");
    desk.texts.retain(|(_, at)| at.x > 940.0);
    desk.click("3");
    desk.finish_loading();
    assert_eq!(desk.viewer.options().text("rotate"), Some("3"));

    for (text, is_good) in [("9200:2", true), ("sword", false)] {
        let mut desk = Desk::new(launch("--item disgaea/fighter --paused"));
        desk.click("Options");
        desk.frames_while_untouched();
        desk.click("ID[:ROW]");
        desk.type_text(text);
        desk.press(Key::Enter);
        desk.finish_loading();
        assert_eq!(
            (
                desk.viewer.weapon().is_some(),
                desk.shows("That did not work")
            ),
            (is_good, !is_good)
        );
    }
}

#[test]
fn a_loose_sprite_offers_the_art_that_is_named_like_it() {
    let folder = demo_files();
    let mut desk = Desk::new(launch_on(
        &folder.path().join("castlevania/p_knight.dat"),
        "--paused",
    ));
    desk.click("Use knight.pal, f_knight0.dat");
    desk.finish_loading();
    assert!(desk.viewer.picture() == launch("").picture() && desk.shows("Options: 2 set"));
}

#[test]
fn an_overlay_opens_once_both_its_addresses_are_typed() {
    let sprite = castlevania::samples::sprite(&mut Rng::new(1), 3, 1);
    let overlay = sprite.encode_linked(0x0220_0000);

    let mut desk = Desk::new(launch("--item sc2k/fire --paused"));
    desk.viewer
        .apply(Action::Drop(Files(vec![Input::bytes("overlay", overlay)])));
    desk.finish_loading();
    desk.texts.retain(|(_, at)| at.x < 930.0);
    desk.click("Options");
    desk.frames_while_untouched();
    for address in [0x0220_0000; 2] {
        desk.click("ADDR");
        desk.type_text(&format!("{address:x}"));
        desk.press(Key::Enter);
    }
    desk.finish_loading();
    assert_eq!(desk.viewer.on_stage().asset().frames().len(), 3);
}
