//! Tests of what must hold after any sequence of actions. The sequences are random but seeded, and
//! include bad files.

use glam::{UVec2, Vec2};
use retrocel_fixtures::Rng;

use super::*;
use crate::frontend::Link;
use crate::viewer::launch::Launch;
use crate::viewer::state::{Adjustment, Backdrop, Change, Files, Jump, Output, Target};
use crate::{
    ActorIndex, Field, FrameIndex, Game, Input, MovementBits, Options, Player, VariantIndex,
    Weapon, export,
};

const SEEDS: u64 = 10;
const ACTIONS: usize = 70;

fn picture_of(player: &Player, view: Rect) -> Picture {
    let mut list = DrawList::new();
    player.draw(&mut list);
    Shot::new(view).draw(&list).unwrap()
}

fn stage_of(viewer: &Viewer) -> Picture {
    picture_of(&viewer.on_stage().player, viewer.on_stage().bounds)
}

/// Renders a launch as `retrocel render` would from the flags of a copied command line.
fn rendered(launch: &Launch, view: Rect) -> Picture {
    let options = launch.source.options.clone().art_is_optional(true);
    let game = match &launch.source.input {
        Some(input) => Game::open_with(input.clone(), options.clone()).unwrap(),
        None => Game::demo(),
    };
    let asset = game
        .load_with(launch.item.as_ref().unwrap(), &options)
        .unwrap();
    let mut player = launch.setup.player(&asset).unwrap();
    launch.moment.seek(&mut player);
    picture_of(&player, view)
}

fn link_of(viewer: &Viewer) -> String {
    viewer.as_launch().link(&viewer.opened.game).to_string()
}

/// Returns the game's files and the link, which together describe the whole launch.
fn value_of(viewer: &Viewer) -> (Vec<String>, String) {
    let source = viewer.as_launch().source;
    (
        source.inputs().map(|it| it.name().into_owned()).collect(),
        link_of(viewer),
    )
}

/// Returns a launch of the knight with his helmet flipped. The game has only one item, because a
/// mod is compared on every launch.
fn modded_knight() -> Launch {
    let stock = include_bytes!("../../../../demo/castlevania/p_knight.dat");
    let page = include_bytes!("../../../../demo/castlevania/f_knight0.dat");
    let mut mine = stock.to_vec();
    mine[0x7D] ^= 0x02;
    let mut launch = Launch::default();
    launch.source.input = Some(Input::bytes("p_knight.dat", stock.to_vec()));
    launch.source.options = Options::new()
        .gfx(Input::bytes("f_knight0.dat", page.to_vec()))
        .replace("p_knight.dat", Input::bytes("mine", mine));
    launch
}

fn files(rng: &mut Rng) -> Action {
    let all = demo::files();
    let file = |rng: &mut Rng| {
        let (path, bytes) = &all[rng.below(all.len())];
        let kept = if rng.one_in(3) {
            rng.below(bytes.len().min(600))
        } else {
            bytes.len()
        };
        Input::bytes(path.rsplit('/').next().unwrap(), bytes[..kept].to_vec())
    };
    Action::Drop(Files((0..rng.range(1..=2)).map(|_| file(rng)).collect()))
}

fn action(viewer: &Viewer, rng: &mut Rng) -> Action {
    let sequence = rng.range(0..=3);
    let fields = [
        Field::X,
        Field::Z,
        Field::Sequence,
        Field::Sequences,
        Field::Movement(sequence),
        Field::Loops(sequence),
        Field::Frames(sequence),
    ];
    let text = rng
        .pick(&[
            "1", "3", "0x1F", "200", "zz", "0x12345", "-7", "330,350", "alfred",
        ])
        .to_owned();
    match rng.below(33) {
        0..=2 => Action::Select(rng.below(viewer.opened.items().len())),
        3 => files(rng),
        4 => Action::OpenDemo,
        5 => Action::Paste(
            rng.pick(&[
                "junk",
                "#v=1&item=alfred/room&set=sprite.9.x=1",
                "v=1&item=alfred/room&set=sprite.1.y=9",
                "v=1&item=disgaea/fighter&anim-id=1071&tick=500",
            ])
            .to_owned(),
        ),
        6..=9 => Action::TypeField(rng.pick(&fields), text),
        10 => Action::Adjust(
            Target::Item,
            vec![Adjustment::Text(
                rng.pick(&["weapon", "talk", "sticker", "rotate", "alfred"]),
                Some(text),
            )],
        ),
        11 => Action::Equip(
            rng.pick(&[None, Some(9200), Some(1), Some(77)])
                .map(|id| Weapon::new(id, 0)),
        ),
        12 => Action::RotateCity,
        13 => Action::ToggleAlfred,
        14 => Action::WalkTo(Vec2::new(rng.range(0..=640_i16).into(), 330.0)),
        15 => Action::TogglePause,
        16 => Action::ToggleRepeat,
        17 => Action::Go(Jump::ToTick(rng.range(0..=600_u32).into())),
        18 => Action::Go(Jump::Scrub(rng.range(0..=200_u32).into())),
        19 | 20 => Action::Undo,
        21 => Action::Redo,
        22 => Action::Zoom {
            inwards: !rng.one_in(4),
            about: Some(Vec2::splat(90.0)),
        },
        23 => Action::SetBackdrop(rng.pick(&Backdrop::CHOICES).0),
        24 => Change::Focus(ActorIndex(rng.range(0..=6))).into(),
        25 => Change::Frame(FrameIndex(rng.range(0..=40))).into(),
        26 => Change::Variant(VariantIndex(rng.range(0..=5))).into(),
        27 | 28 => Change::MoveAnimation(rng.pick(&[-2, -1, 1])).into(),
        29 => Change::Release.into(),
        30 => Action::ShowOriginal(true),
        _ => rng
            .pick(&[
                Change::Mirror,
                Change::Wake,
                Change::ClearEdits,
                Change::Restart,
                Change::SetMovementBits(MovementBits::Documented),
            ])
            .into(),
    }
}

fn assert_shared_as_seen(viewer: &Viewer) {
    let (launch, stage) = (viewer.as_launch(), stage_of(viewer));
    assert!(
        stage == rendered(&launch, viewer.on_stage().bounds),
        "{}",
        link_of(viewer)
    );
    let source = Launch {
        source: launch.source,
        item: launch.item,
        ..Launch::default()
    };
    let mut other = Viewer::launch(source, viewer.host.clone()).unwrap();
    other.follow(link_of(viewer).parse::<Link>().unwrap());
    other.wait_until(|it| !it.is_loading());
    assert!(
        stage == stage_of(&other) && link_of(&other) == link_of(viewer),
        "{}",
        link_of(viewer)
    );
}

fn assert_saved_as_seen(viewer: &mut Viewer, host: &TestHost) {
    // In the gallery, a screenshot would be a contact sheet.
    viewer.gallery.is_open = false;
    viewer.act(Action::Save(Output::Screenshot));
    viewer.wait_until(|it| it.pending.saves.count() == 0);
    assert!(!viewer.shows_original());
    let (session, mut list) = (viewer.on_stage(), DrawList::new());
    session.player.draw(&mut list);
    let framing = viewer.stage.framing(session.bounds);
    let corner = framing
        .to_world(viewer.stage.size.as_vec2())
        .ceil()
        .as_ivec2();
    let seen = Rect::between(framing.corner, corner).intersection(session.bounds);
    if !seen.is_empty() {
        let shot = Shot::new(seen).zoomed((framing.zoom.factor() as u32).max(1));
        let shot = viewer
            .stage
            .backdrop()
            .color()
            .into_iter()
            .fold(shot, Shot::on);
        assert!(*host.saved.1.lock().unwrap() == export::png(&shot.draw(&list).unwrap()).unwrap());
    }
}

fn assert_undone_and_redone(viewer: &mut Viewer) {
    let (edited, mut steps) = (viewer.on_stage().choices(), 0);
    while viewer.can_move_in_history(-1) {
        viewer.act(Action::Undo);
        assert_eq!(viewer.notices.problem, None);
        steps += 1;
    }
    let stored = Player::featured(viewer.on_stage().asset());
    viewer.act(Change::Restart);
    assert!(stage_of(viewer) == picture_of(&stored, viewer.on_stage().bounds));
    assert_eq!(viewer.on_stage().choices().options, Default::default());
    (0..steps).for_each(|_| _ = viewer.act(Action::Redo));
    assert_eq!(viewer.on_stage().choices(), edited);
}

#[test]
fn what_is_seen_is_what_is_shared_and_saved_and_a_failure_changes_nothing() {
    let (mut failures, mut edits) = (0, 0);
    for seed in 0..SEEDS {
        let rng = &mut Rng::new(seed);
        let first = rng.pick(&[
            "alfred/room",
            "alfred/walker",
            "disgaea/fighter",
            "castlevania/squire",
        ]);
        let mut viewer = match seed % 5 {
            4 => Viewer::launch(modded_knight(), Rc::new(TestHost::default())).unwrap(),
            _ => launch(&format!("--item {first}")),
        };
        let host = viewer.replace_host(TestHost::default());
        viewer.act(Action::Resize(UVec2::new(300, 200)));
        for count in 1..=ACTIONS {
            viewer.elapse(Duration::from_millis(rng.range(0..=900_u32).into()));
            viewer.act(Action::Dismiss);
            let (before, action) = (value_of(&viewer), action(&viewer, rng));
            viewer.act(action.clone());
            if let Some(problem) = &viewer.notices.problem {
                assert_eq!(value_of(&viewer), before, "seed {seed}: {action:?}");
                assert!(problem.len() > 10 && !problem.contains("--"), "{problem}");
                failures += 1;
            }
            edits += viewer.on_stage().setup.edits.len();
            assert_shared_as_seen(&viewer);
            if count % 10 == 0 {
                viewer.act(Action::Dismiss);
                assert_saved_as_seen(&mut viewer, &host);
                assert_undone_and_redone(&mut viewer);
            }
        }
    }
    assert!(failures > 50 && edits > 50, "{failures}, {edits}");
}
