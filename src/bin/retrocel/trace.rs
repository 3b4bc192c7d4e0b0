//! `retrocel trace` prints the playback state at every tick.

use clap::Args;
use retrocel::{Actor, ActorIndex, Player};
use serde::Serialize;

use crate::args::{Selection, Setup};
use crate::failure::Outcome;
use crate::terminal;

const EXAMPLES: &str = r#"Each line is like:
  {"tick":0,"actors":[{"animation":0,"frame":0,"x":0,"y":0,"z":0,"visible":true,"hitboxes":[],"stored_frame":0}]}

`frame` is the step within the animation, and `stored_frame` is the frame that it shows.

Examples:
  retrocel trace --item castlevania/knight --anim 1 --ticks 60
  retrocel trace record.bin --set movement.0=0x001F --ticks 100"#;

/// Print the state at each tick, one JSON line for each
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Trace {
    /// The last tick to print, counting from 0 [default: the length of one loop]
    #[arg(long, value_name = "N")]
    ticks: Option<u64>,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    setup: Setup,
}

#[derive(Serialize)]
struct Line {
    tick: u64,
    actors: Vec<ActorLine>,
}

#[derive(Serialize)]
struct ActorLine {
    animation: u32,
    frame: u32,
    x: i32,
    y: i32,
    z: i32,
    visible: bool,
    hitboxes: Vec<[i64; 4]>,
    stored_frame: Option<u32>,
}

impl Trace {
    pub fn run(self) -> Outcome {
        let options = self.selection.source.options().art_is_optional(true);
        let mut player = self.setup.player(&self.selection.load(&options)?.1)?;
        let last = self.ticks.unwrap_or_else(|| player.loop_ticks().0);
        terminal::print(|out| {
            for tick in 0..=last {
                let numbered = (0..).map(ActorIndex).zip(player.actors());
                let actors = numbered.map(|it| ActorLine::new(&player, it)).collect();
                terminal::json_line(out, &Line { tick, actors })?;
                player.advance(1);
            }
            Ok(())
        })
    }
}

impl ActorLine {
    fn new(player: &Player, (index, actor): (ActorIndex, Actor)) -> Self {
        let hitboxes = player.hitboxes().filter(|hitbox| hitbox.actor() == index);
        Self {
            animation: actor.animation.0,
            frame: actor.step.0,
            x: actor.position.x,
            y: actor.position.y,
            z: actor.position.z,
            visible: actor.visible,
            hitboxes: hitboxes
                .map(|hitbox| terminal::xywh(hitbox.rect()))
                .collect(),
            stored_frame: actor.frame.map(|frame| frame.0),
        }
    }
}
