//! Draws the same scenes with retrocel and its peers, in turn, and checks that they agree.

mod bare;
mod binding;
mod contenders;
mod helper;
mod ours;
mod pixman;
mod remote;
mod sdl;
mod skia;
mod vello;

use std::process::ExitCode;

use clap::Parser;
use retrocel::CpuRenderer;
use retrocel_peers::art::Rgb;
use retrocel_peers::scene::{self, Scene};
use retrocel_peers::{Painter, frames_of};
use serde_json::{Map, Value, json};

use contenders::{Contender, Role};
use ours::{Ours, Threads};

/// Painters take turns this many times, so that a busy spell of the machine hits them all alike.
const ROUNDS: usize = 7;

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
    #[arg(value_parser = scene::NAMES)]
    scenes: Vec<String>,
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

/// Checks that each renderer's picture matches the scalar reference's. To show that the tolerance
/// is tight enough, the picture must also differ from the reference's next frame.
fn check_pictures(scene: &Scene, contenders: &mut [Contender<'_>]) -> Result<(), String> {
    let mut reference = Ours::new(scene, CpuRenderer::reference(), Threads::One);
    for number in [0, 13] {
        let [expected, next] = [number, number + 1].map(|number| {
            reference.paint(&scene.frame(number));
            reference.picture()
        });
        for Contender {
            name,
            role,
            contestant,
        } in &mut *contenders
        {
            let slack = match *role {
                Role::Ours => 0.0,
                Role::Peer { slack } => slack,
                Role::Limit => continue,
            };
            let picture = contestant.picture_of(number);
            let (off, off_next) = (
                mean_difference(&picture, &expected),
                mean_difference(&picture, &next),
            );
            if off > slack || off_next <= slack {
                let scene = scene.name;
                return Err(format!(
                    "{scene}: {name} is {off:.3} from frame {number} and {off_next:.3} from the next; {slack} must part them"
                ));
            }
        }
    }
    Ok(())
}

/// Returns each renderer's median time in milliseconds.
fn time(contenders: &mut [Contender<'_>]) -> Vec<f64> {
    let mut millis = vec![Vec::new(); contenders.len()];
    for round in 0..ROUNDS {
        for (contender, millis) in contenders.iter_mut().zip(&mut millis) {
            millis.extend(contender.contestant.take_turn(round * 9));
        }
    }
    let median = |mut millis: Vec<f64>| {
        millis.sort_by(f64::total_cmp);
        millis[millis.len() / 2]
    };
    millis.into_iter().map(median).collect()
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let is_wanted = |name: &&str| {
        arguments.scenes.is_empty() || arguments.scenes.iter().any(|wanted| wanted == name)
    };
    let mut report = Map::new();
    for scene in scene::NAMES
        .into_iter()
        .filter(is_wanted)
        .filter_map(scene::named)
    {
        let frames = frames_of(&scene);
        let mut contenders = contenders::all(&scene, &frames);
        if let Err(mismatch) = check_pictures(&scene, &mut contenders) {
            eprintln!("{mismatch}");
            return ExitCode::FAILURE;
        }
        if arguments.check {
            println!("{}: every picture agrees with the reference", scene.name);
            continue;
        }
        let medians = time(&mut contenders);
        let (ours, results) = (medians[0], contenders.iter().zip(&medians));
        if arguments.json {
            let peers: Map<_, _> = results
                .filter(|(contender, _)| matches!(contender.role, Role::Peer { .. }))
                .map(|(contender, millis)| (contender.name.to_owned(), json!(millis)))
                .collect();
            report.insert(
                scene.name.to_owned(),
                json!({ "retrocel_ms": ours, "peers_ms": peers }),
            );
        } else {
            println!("{:<26}{:>10}{:>12}", scene.name, "ms", "over ours");
            for (Contender { name, .. }, millis) in results {
                println!("  {name:<24}{millis:>10.3}{:>12.2}", millis / ours);
            }
        }
    }
    if arguments.json {
        println!("{}", Value::Object(report));
    }
    ExitCode::SUCCESS
}
