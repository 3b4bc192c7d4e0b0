//! Tests of the controls for the options that games declare.

use std::collections::BTreeSet;

use egui::Key;
use retrocel_fixtures::{Rng, castlevania};

use super::Harness;
use crate::viewer::state::tests::{demo_files, launch, launch_on};
use crate::viewer::state::{Action, Files};
use crate::{GameOption, Input};

#[test]
fn every_option_of_every_game_has_a_control() {
    let mut harness = Harness::new(launch("--paused"));
    harness.size.y = 1200.0;
    harness.click("Options");
    let mut shown = BTreeSet::new();
    for item in 0..harness.viewer.opened.items().len() {
        harness.viewer.apply(Action::Select(item));
        harness.finish_loading();
        harness.frames_while_untouched();
        let declared = harness.viewer.declared.iter();
        shown.extend(
            declared
                .filter(|it| harness.find(it.label()).is_some())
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
    let mut harness = Harness::new(launch("--item sc2k/town --paused"));
    harness.click("Options");
    harness.frames_while_untouched();
    harness.click("As usual");
    harness.texts.retain(|(_, at)| at.x > 940.0);
    harness.click("3");
    harness.finish_loading();
    assert_eq!(harness.viewer.options().text("rotate"), Some("3"));

    for (text, is_good) in [("9200:2", true), ("sword", false)] {
        let mut harness = Harness::new(launch("--item disgaea/fighter --paused"));
        harness.click("Options");
        harness.frames_while_untouched();
        harness.click("ID[:ROW]");
        harness.type_text(text);
        harness.press(Key::Enter);
        harness.finish_loading();
        assert_eq!(
            (
                harness.viewer.weapon().is_some(),
                harness.shows("That did not work")
            ),
            (is_good, !is_good)
        );
    }
}

#[test]
fn a_loose_sprite_offers_the_art_that_is_named_like_it() {
    let folder = demo_files();
    let mut harness = Harness::new(launch_on(
        &folder.path().join("castlevania/p_knight.dat"),
        "--paused",
    ));
    harness.click("Use knight.pal, f_knight0.dat");
    harness.finish_loading();
    assert!(harness.viewer.picture() == launch("").picture() && harness.shows("Options: 2 set"));
}

#[test]
fn an_overlay_opens_once_both_its_addresses_are_typed() {
    let sprite = castlevania::samples::sprite(&mut Rng::new(1), 3, 1);
    let overlay = sprite.encode_linked(0x0220_0000);

    let mut harness = Harness::new(launch("--item sc2k/fire --paused"));
    harness
        .viewer
        .apply(Action::Drop(Files(vec![Input::bytes("overlay", overlay)])));
    harness.finish_loading();
    harness.texts.retain(|(_, at)| at.x < 930.0);
    harness.click("Options");
    harness.frames_while_untouched();
    for address in [0x0220_0000; 2] {
        harness.click("ADDR");
        harness.type_text(&format!("{address:x}"));
        harness.press(Key::Enter);
    }
    harness.finish_loading();
    assert_eq!(harness.viewer.on_stage().asset().frames().len(), 3);
}
