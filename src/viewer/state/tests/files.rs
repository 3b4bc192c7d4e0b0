//! Tests of opening, dropping, reloading and saving files.

use std::fs;
use std::path::{Path, PathBuf};

use retrocel_fixtures::{Rng, sc2k, write_files};

use super::{demo_files, launch, launch_on, sc2k_install};
use crate::export::Format;
use crate::viewer::state::*;
use crate::viewer::test_host::TestHost;
use crate::viewer::wording::file_name;

fn dropping<const N: usize>(paths: [&Path; N]) -> Action {
    Action::Drop(Files(paths.map(Into::into).into()))
}

fn given(viewer: &Viewer, option: &str) -> Vec<String> {
    viewer.options().files(option).map(file_name).collect()
}

#[test]
fn a_changed_file_reloads_in_place_and_a_half_written_one_leaves_the_picture_up() {
    let folder = demo_files();
    let path = folder.path().join("disgaea/ANM00.DAT");
    let whole = fs::read(&path).unwrap();
    let mut viewer = launch_on(
        &path,
        "--item sprite/1 --anim 3 --variant 1 --tick 7 --paused",
    );
    let host = viewer.replace_host(TestHost::default());
    viewer.act(Action::Search("sprite".into()));
    let picture = viewer.picture();
    let identity = |viewer: &Viewer| viewer.on_stage().asset().images()[0].identity();
    let first = identity(&viewer);

    fs::write(&path, &whole[..40]).unwrap();
    host.touch(&path);
    viewer.wait_until(|viewer| viewer.notices.problem.is_some());
    assert_eq!(identity(&viewer), first);

    let draft = path.with_extension("draft");
    fs::write(&draft, &whole).unwrap();
    fs::rename(&draft, &path).unwrap();
    host.touch(&path);
    viewer.wait_until(|viewer| identity(viewer) != first);
    assert_eq!((viewer.picture(), viewer.on_stage().tick()), (picture, 7));
    assert_eq!(
        (&*viewer.opened.filter.search, &viewer.notices.problem),
        ("sprite", &None)
    );
}

#[test]
fn a_file_that_will_not_open_is_named_and_the_open_game_stays() {
    let mut viewer = launch("");
    assert_eq!(
        viewer.act(dropping([Path::new("no-such-game")])).item(),
        "castlevania/knight"
    );
    assert!(viewer.notices.problem.unwrap().contains("no-such-game"));
}

#[test]
fn saving_writes_each_kind_of_file_and_never_over_another() {
    let mut viewer = launch("--item sc2k/fire");
    let host = viewer.replace_host(TestHost::default());
    let exports = [Format::Apng, Format::Gif, Format::Sheet, Format::Sheet].map(Output::Export);
    for output in exports.into_iter().chain([Output::Screenshot]) {
        viewer.apply(Action::Save(output));
        viewer.wait_until(|viewer| viewer.pending.saves.count() == 0);
    }
    let mut names = host.saved.0.lock().unwrap().clone();
    names.sort();
    let endings = [
        "-2.json",
        "-2.png",
        "-tick-0.png",
        ".apng",
        ".gif",
        ".json",
        ".png",
    ];
    assert_eq!(
        names,
        endings.map(|ending| PathBuf::from(format!("retrocel-sc2k-fire{ending}")))
    );
}

#[test]
fn only_what_was_read_is_watched() {
    let folder = demo_files();
    fs::write(folder.path().join("alfred/busy.log"), "busy").unwrap();
    let mut viewer = launch_on(&folder.path().join("alfred"), "");
    let watched = viewer.replace_host(TestHost::default()).watched.take();
    assert_eq!(
        watched,
        [
            "alfred",
            "alfred/ALFRED.1",
            "alfred/ALFRED.2",
            "alfred/ALFRED.3"
        ]
        .map(|path| folder.path().join(path))
    );
}

#[test]
fn a_loose_sprite_gets_its_art_from_beside_it_from_a_dialog_or_by_a_drop() {
    let (folder, knight) = (demo_files(), launch("").picture());
    let [sprite, page, palette] = ["p_knight.dat", "f_knight0.dat", "knight.pal"]
        .map(|name| folder.path().join("castlevania").join(name));
    let mut viewer = launch_on(&sprite, "");
    assert!(viewer.missing_art().is_some() && viewer.picture() != knight);
    let offers = viewer.opened.offers.iter();
    let offers: Vec<_> = offers
        .map(|it| {
            format!(
                "{} {} {}",
                it.option.name(),
                file_name(&it.input),
                it.has_matching_name
            )
        })
        .collect();
    let expected = [
        "palette knight.pal true",
        "gfx f_knight0.dat true",
        "gfx f_golem0.dat false",
        "palette golem.pal false",
        "skeleton j_golem.jnt false",
    ];
    assert_eq!(offers, expected);
    viewer.act(Action::UseMatchingFiles);
    assert!(viewer.missing_art().is_none() && viewer.picture() == knight);

    let mut viewer = launch_on(&sprite, "");
    viewer
        .replace_host(TestHost::default())
        .choice
        .replace(vec![(&page).into()]);
    viewer.apply(Action::OpenDialog(Dialog::Option(Target::Item, "gfx")));
    viewer.wait_until(|viewer| viewer.missing_art().is_none());
    viewer.act(dropping([&palette]));
    assert!(viewer.picture() == knight);

    let mut viewer = launch("--item sc2k/fire");
    viewer.act(dropping([&palette, &page, &sprite]));
    assert!(viewer.picture() == knight);
}

#[test]
fn a_sprite_of_an_unpacked_game_is_offered_its_pages_in_their_order() {
    let folder = demo_files();
    let sprite = fs::read(folder.path().join("castlevania/p_knight.dat")).unwrap();
    let pages = ["f_bat10.dat", "f_bat9.dat", "f_batman0.dat"]
        .map(|name| (format!("sc/{name}"), vec![1; 0x2000]));
    write_files(
        folder.path(),
        &[&pages[..], &[("so/p_bat.dat".to_owned(), sprite)]].concat(),
    )
    .unwrap();
    let mut viewer = launch_on(&folder.path().join("so/p_bat.dat"), "");
    viewer.act(Action::UseMatchingFiles);
    assert_eq!(given(&viewer, "gfx"), ["f_bat9.dat", "f_bat10.dat"]);
}

#[test]
fn a_dropped_tile_set_is_laid_on_top_and_a_dropped_city_opens_with_that_art() {
    let (install, elsewhere) = (sc2k_install(), demo_files());
    let [set, city] = ["sc2k/HARBOUR.MIF", "alfred/B.SC2"].map(|path| elsewhere.path().join(path));
    fs::write(&city, sc2k::samples::city(&mut Rng::new(2)).encode()).unwrap();
    let tile = crate::Game::open(&set).unwrap().items()[0]
        .name()
        .to_owned();
    let mut viewer = launch_on(install.path(), &format!("--item {tile}"));
    let (own, count) = (viewer.picture(), viewer.opened.items().len());
    assert_eq!(viewer.act(dropping([&set])).item(), tile);
    assert!(viewer.picture() != own && viewer.opened.items().len() >= count);

    let art = [file_name(&install.path().into()), "HARBOUR.MIF".to_owned()];
    for city in [&city, &install.path().join("CITIES/A.SC2"), &city] {
        assert_eq!(viewer.act(dropping([city])).item(), "city/large");
        assert_eq!(
            (given(&viewer, "gfx"), &viewer.notices.problem),
            (art.to_vec(), &None)
        );
        assert_eq!(
            viewer.opened.source.input.as_ref().unwrap().path(),
            Some(&**city)
        );
    }
    viewer.act(dropping([&elsewhere.path().join("alfred/ALFRED.1")]));
    assert!(given(&viewer, "gfx").is_empty() && viewer.opened.game.title() == "Alfred Pelrock");
}

#[test]
fn what_will_not_open_without_an_option_is_offered_that_option() {
    let (install, mut viewer) = (sc2k_install(), launch(""));
    let city = crate::Input::bytes(
        "A.SC2",
        fs::read(install.path().join("CITIES/A.SC2")).unwrap(),
    );
    viewer.act(Action::Drop(Files(vec![city])));
    assert!(!viewer.notices.problem.as_ref().unwrap().contains("--"));
    viewer
        .replace_host(TestHost::default())
        .choice
        .replace(vec![install.path().into()]);
    viewer.apply(Action::OpenDialog(Dialog::Option(
        Target::FailedGame,
        "gfx",
    )));
    viewer.wait_until(|viewer| {
        viewer
            .session
            .as_ref()
            .is_some_and(|it| it.item() == "city/large")
    });
    assert!(viewer.notices.problem.is_none() && viewer.notices.open_failure.is_none());
}
