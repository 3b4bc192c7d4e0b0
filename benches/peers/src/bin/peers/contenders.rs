//! The list of renderers that are compared.

use retrocel::CpuRenderer;
use retrocel_peers::enlarged::enlarged;
use retrocel_peers::scene::{Compositing, Frame, Scene};
use retrocel_peers::{Contestant, Local, Painter};

use crate::bare::Bare;
use crate::helper::Helper;
use crate::ours::{Ours, Threads};
use crate::{pixman, remote, sdl, skia, vello};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Ours,
    /// Another library, whose channels may differ from the reference's by `slack` on average.
    Peer {
        slack: f64,
    },
    /// A lower bound on the time, which draws no scene.
    Limit,
}

pub struct Contender<'a> {
    pub name: &'static str,
    pub role: Role,
    pub contestant: Box<dyn Contestant + 'a>,
}

/// Returns every renderer to compare. The first is retrocel on one thread.
pub fn all<'a>(scene: &'a Scene, frames: &'a [Frame]) -> Vec<Contender<'a>> {
    let local = |name, role, painter: Box<dyn Painter + 'a>| Contender {
        name,
        role,
        contestant: Box::new(Local { frames, painter }),
    };
    let ours = |name, renderer, threads| {
        local(
            name,
            Role::Ours,
            Box::new(Ours::new(scene, renderer, threads)),
        )
    };
    let mut contenders = vec![ours("retrocel", CpuRenderer::new(), Threads::One)];
    let mut lesser_kinds = CpuRenderer::each_kind().into_iter().skip(1);
    if let Some((_, renderer)) = lesser_kinds.find(|&(name, _)| name == "AVX2") {
        contenders.push(ours("  with AVX2 alone", renderer, Threads::One));
    }
    let two_threads = [
        (
            "  two threads, one list",
            Threads::TwoSharingAList(Helper::new(false)),
        ),
        (
            "  two threads, two lists",
            Threads::TwoWithAListEach(Helper::new(false)),
        ),
        (
            "  the same, kept awake",
            Threads::TwoWithAListEach(Helper::new(true)),
        ),
    ];
    contenders.extend(two_threads.map(|(name, threads)| ours(name, CpuRenderer::new(), threads)));

    // Peers round blends their own way, and SDL puts a rotated picture on whole pixels.
    let blends = scene
        .looks
        .iter()
        .any(|look| look.compositing != Compositing::Solid);
    let [exact, rough] = [0.5, 8.0].map(|slack| Role::Peer {
        slack: match (scene.turns, blends) {
            (true, _) => slack,
            (false, true) => 0.5,
            (false, false) => 0.0,
        },
    });
    for (sdl2, sdl3, is_indexed) in [
        ("sdl2", "sdl3", false),
        ("sdl2_indexed", "sdl3_indexed", true),
    ] {
        if !(blends && is_indexed) {
            contenders.push(local(sdl2, rough, sdl::painter(scene, is_indexed)));
            let contestant = Box::new(remote::Sdl3::start(scene.name, is_indexed));
            contenders.push(Contender {
                name: sdl3,
                role: rough,
                contestant,
            });
        }
    }
    contenders.extend([
        local(
            "pixman",
            exact,
            enlarged(scene, Box::new(pixman::Pixman::new(scene))),
        ),
        local(
            "tiny_skia",
            exact,
            enlarged(scene, Box::new(skia::TinySkia::new(scene))),
        ),
        local(
            "vello_cpu",
            exact,
            enlarged(scene, Box::new(vello::Vello::new(scene))),
        ),
        local(
            "a bare fill",
            Role::Limit,
            Box::new(Bare::new(scene, false)),
        ),
        local("a bare copy", Role::Limit, Box::new(Bare::new(scene, true))),
    ]);
    contenders
}
