//! Tests of the search, the groups and the gallery.

use std::collections::HashSet;

use super::{launch, launch_on, sc2k_install};
use crate::viewer::state::*;
use crate::{DrawList, Player, Shot};

#[test]
fn search_takes_words_of_names_and_labels_and_the_arrows_stay_within_it() {
    let mut viewer = launch("");
    viewer.act(Action::Search("CASTLE".into()));
    let visited = [1, 1, -1].map(|rows| viewer.act(Action::MoveSelection(rows)).item().to_owned());
    assert_eq!(
        visited,
        [
            "castlevania/golem",
            "castlevania/swing",
            "castlevania/golem"
        ]
    );
    viewer.act(Action::Search("yard alfred".into()));
    assert_eq!(viewer.act(Action::MoveSelection(0)).item(), "alfred/room");
    viewer.act(Action::Search("nothing".into()));
    assert_eq!(viewer.act(Action::MoveSelection(1)).item(), "alfred/room");
}

#[test]
fn a_whole_game_starts_in_the_gallery_with_its_best_group_first() {
    let install = sc2k_install();
    let viewer = launch_on(install.path(), "");
    let names: Vec<_> = viewer
        .opened
        .sections
        .iter()
        .map(|section| section.name)
        .collect();
    assert_eq!(
        names,
        [
            "Cities",
            "Animations",
            "Large tiles",
            "Medium tiles",
            "Small tiles",
            "Cities from afar"
        ]
    );
    assert!(viewer.gallery.is_open && viewer.on_stage().item() == "city/cities/a.sc2/large");
    let lone_city = launch_on(&install.path().join("CITIES/A.SC2"), "");
    for viewer in [
        launch(""),
        launch_on(install.path(), "--item sprite/1001"),
        lone_city,
    ] {
        assert!(!viewer.gallery.is_open);
    }
}

#[test]
fn the_arrows_keep_their_column_from_group_to_group_and_stop_at_the_ends() {
    let install = sc2k_install();
    let mut viewer = launch_on(install.path(), "");
    viewer.apply(Action::SetColumns(3));
    let mut go = |action| {
        viewer.apply(action);
        viewer.opened.row_of(viewer.selected.unwrap()).unwrap()
    };
    let moves = [
        Action::MoveDown(1),
        Action::MoveSelection(1),
        Action::MoveDown(1),
        Action::MoveDown(-2),
        Action::MoveDown(-1),
    ];
    assert_eq!(moves.map(&mut go), [1, 2, 5, 0, 0]);
    assert_eq!(go(Action::MoveDown(9999)), viewer.opened.items().len() - 2);
}

#[test]
fn the_filter_keeps_exactly_the_items_whose_pictures_change() {
    let install = sc2k_install();
    let mut viewer = launch_on(install.path(), "--paused");
    viewer.apply(Action::Search("/139".into()));
    let found = viewer.opened.matches.clone();
    let moves = |&item: &usize| {
        let mut player = Player::new(
            &viewer
                .opened
                .game
                .load(viewer.opened.items()[item].name())
                .unwrap(),
        );
        let picture = |_| {
            let mut list = DrawList::new();
            player.advance(1);
            player.draw(&mut list);
            Shot::new(player.natural_view())
                .draw(&list)
                .unwrap()
                .rgba()
                .to_vec()
        };
        (0..100).map(picture).collect::<HashSet<_>>().len() > 1
    };
    let expected: Vec<_> = found.iter().copied().filter(moves).collect();
    viewer.apply(Action::ToggleMovement);
    viewer.wait_until(|viewer| viewer.opened.unchecked_for_movement().next().is_none());
    assert!(!expected.is_empty());
    assert_eq!(viewer.opened.matches, expected);

    let mut demo = launch("--paused");
    demo.apply(Action::ToggleMovement);
    demo.wait_until(|viewer| viewer.opened.unchecked_for_movement().next().is_none());
    let is_listed = |name| {
        demo.opened
            .row_of(demo.opened.position_of(name).unwrap())
            .is_some()
    };
    assert_eq!(
        ["sc2k/harbour", "alfred/room", "castlevania/golem"].map(is_listed),
        [true; 3]
    );
    assert!(demo.opened.matches.len() < demo.opened.items().len());
}
