//! Runs SDL3 for the comparison. Its symbols clash with SDL2's, so it has a process of its own,
//! which `peers` starts with a scene and a set-up. The process answers each line of input with a
//! length followed by that many bytes.

mod binding;
#[path = "../peers/sdl.rs"]
mod sdl;

use std::io::{self, Write};

use retrocel_peers::{Contestant, Local, frames_of, scene};

fn main() -> io::Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [scene, set_up] = &arguments[..] else {
        return Err(io::Error::other("only `peers` runs this"));
    };
    let scene = scene::named(scene).ok_or(io::Error::other("no such scene"))?;
    let (frames, painter) = (
        &frames_of(&scene),
        sdl::painter(&scene, set_up == "indexed"),
    );
    let (mut contestant, mut out) = (Local { frames, painter }, io::stdout().lock());
    for line in io::stdin().lines() {
        let line = line?;
        let request = line
            .split_once(' ')
            .map(|(what, frame)| (what, frame.parse()));
        let answer = match request {
            Some(("picture", Ok(frame))) => contestant.picture_of(frame).into_flattened(),
            Some(("turn", Ok(frame))) => {
                bytemuck::cast_slice(&contestant.take_turn(frame)).to_vec()
            }
            _ => return Err(io::Error::other(format!("not a request: {line}"))),
        };
        out.write_all(&answer.len().to_ne_bytes())?;
        out.write_all(&answer)?;
        out.flush()?;
    }
    Ok(())
}
