//! Draws the same scenes with retrocel and its peers, in turn, and checks that they agree.

mod art;
mod ours;
mod pixman;
mod scene;
mod sdl;
mod skia;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use retrocel::CpuRenderer;
use serde_json::{Map, Value, json};

use art::Rgb;
use ours::{Ours, Threads};
use scene::{Frame, Scene};

/// Painters take turns this many times, so that a busy spell of the machine hits them all alike.
const ROUNDS: usize = 7;
/// A turn lasts about this long, and at least three frames. Its first frame warms the caches.
const TURN_SECONDS: f64 = 0.1;

#[derive(Parser)]
#[command(about)]
struct Arguments {
    /// Print one-thread medians as JSON
    #[arg(long)]
    json: bool,
    /// Only compare the pictures
    #[arg(long, conflicts_with = "json")]
    check: bool,
    /// Only these scenes
    #[arg(value_parser = ["crowd", "swarm", "effects", "room"])]
    scenes: Vec<String>,
}

trait Painter {
    fn paint(&mut self, frame: &Frame);
    fn picture(&mut self) -> Vec<Rgb>;
}

fn from_bgra(bytes: &[u8]) -> Vec<Rgb> {
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|&[blue, green, red, _]| [red, green, blue])
        .collect()
}

struct Entrant<'a> {
    name: &'static str,
    painter: Box<dyn Painter + 'a>,
    /// How far its channels may be from the reference's, on average.
    slack: f64,
    millis: Vec<f64>,
}

/// Ours on one thread and on two, then the peers.
fn entrants(scene: &Scene) -> Vec<Entrant<'_>> {
    fn entrant<'a>(name: &'static str, painter: impl Painter + 'a, slack: f64) -> Entrant<'a> {
        Entrant {
            name,
            painter: Box::new(painter),
            slack,
            millis: Vec::new(),
        }
    }
    let ours = |threads| Ours::new(scene, CpuRenderer::new(), threads);
    let mut entrants = vec![
        entrant("retrocel", ours(Threads::One), 0.0),
        entrant(
            "  two threads, one list",
            ours(Threads::TwoSharingAList),
            0.0,
        ),
        entrant(
            "  two threads, two lists",
            ours(Threads::TwoWithAListEach),
            0.0,
        ),
    ];
    // Peers round blends their own way, and SDL2 puts a rotated picture on whole pixels.
    let slack = if scene.turns { 0.5 } else { 0.0 };
    if scene.turns {
        entrants.push(entrant("sdl2", sdl::Textures::new(scene), 8.0));
    } else {
        entrants.push(entrant("sdl2_indexed", sdl::Blits::indexed(scene), slack));
        entrants.push(entrant("sdl2", sdl::Blits::expanded(scene), slack));
    }
    entrants.push(entrant("pixman", pixman::Pixman::new(scene), slack));
    entrants.push(entrant("tiny_skia", skia::TinySkia::new(scene), slack));
    entrants
}

fn mean_difference(a: &[Rgb], b: &[Rgb]) -> f64 {
    assert_eq!(a.len(), b.len(), "the pictures differ in size");
    let total: u64 = a
        .as_flattened()
        .iter()
        .zip(b.as_flattened())
        .map(|(a, b)| u64::from(a.abs_diff(*b)))
        .sum();
    total as f64 / (a.len() * 3) as f64
}

/// Each picture must match the scalar reference's, and by the same measure not match the next frame's.
fn check_pictures(scene: &Scene, entrants: &mut [Entrant<'_>]) -> Result<(), String> {
    let mut reference = Ours::new(scene, CpuRenderer::reference(), Threads::One);
    for number in [0, 13] {
        let [expected, next] = [number, number + 1].map(|number| {
            reference.paint(&scene.frame(number));
            reference.picture()
        });
        for Entrant {
            name,
            painter,
            slack,
            ..
        } in &mut *entrants
        {
            painter.paint(&scene.frame(number));
            let picture = painter.picture();
            let (off, off_next) = (
                mean_difference(&picture, &expected),
                mean_difference(&picture, &next),
            );
            if off > *slack || off_next <= *slack {
                let scene = scene.name;
                return Err(format!(
                    "{scene}: {name} is {off:.3} from frame {number} and {off_next:.3} from the next; {slack} must part them"
                ));
            }
        }
    }
    Ok(())
}

fn time(scene: &Scene, entrants: &mut [Entrant<'_>]) {
    let frames: Vec<_> = (0..64).map(|number| scene.frame(number)).collect();
    for round in 0..ROUNDS {
        for Entrant {
            painter, millis, ..
        } in &mut *entrants
        {
            let turn = Instant::now();
            for (count, frame) in frames.iter().cycle().skip(round * 9).enumerate() {
                let start = Instant::now();
                painter.paint(frame);
                millis.extend((count > 0).then(|| start.elapsed().as_secs_f64() * 1000.0));
                if count >= 2 && turn.elapsed().as_secs_f64() > TURN_SECONDS {
                    break;
                }
            }
        }
    }
}

fn median(entrant: &mut Entrant<'_>) -> (&'static str, f64) {
    entrant.millis.sort_by(f64::total_cmp);
    (entrant.name, entrant.millis[entrant.millis.len() / 2])
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let is_wanted = |scene: &Scene| {
        arguments.scenes.is_empty() || arguments.scenes.iter().any(|name| name == scene.name)
    };
    let mut report = Map::new();
    for scene in scene::all().into_iter().filter(is_wanted) {
        let mut entrants = entrants(&scene);
        if let Err(mismatch) = check_pictures(&scene, &mut entrants) {
            eprintln!("{mismatch}");
            return ExitCode::FAILURE;
        }
        if arguments.check {
            println!(
                "{}: {} pictures agree with the reference",
                scene.name,
                entrants.len()
            );
            continue;
        }
        time(&scene, &mut entrants);
        let medians: Vec<_> = entrants.iter_mut().map(median).collect();
        let (ours, peers) = (medians[0].1, &medians[3..]);
        if arguments.json {
            let peers: Map<_, _> = peers
                .iter()
                .map(|&(name, millis)| (name.to_owned(), json!(millis)))
                .collect();
            report.insert(
                scene.name.to_owned(),
                json!({ "retrocel_ms": ours, "peers_ms": peers }),
            );
        } else {
            println!("{:<26}{:>10}{:>12}", scene.name, "ms", "over ours");
            medians.iter().for_each(|(name, millis)| {
                println!("  {name:<24}{millis:>10.3}{:>12.2}", millis / ours)
            });
        }
    }
    if arguments.json {
        println!("{}", Value::Object(report));
    }
    ExitCode::SUCCESS
}
