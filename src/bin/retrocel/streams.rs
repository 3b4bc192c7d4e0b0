//! `-` as a path: standard input, or standard output.

use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::sync::OnceLock;

use retrocel::Input;
use retrocel::export::Saver;

use crate::failure::{Failure, Outcome};
use crate::{interrupt, terminal};

/// It has no length to check first, and is kept whole in memory. This holds any DS ROM of ours.
const MOST_INPUT_MIB: u64 = 128;

pub const INPUT_NAME: &str = "standard input";

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Standard input is read once, however often it is asked for.
static PIPED: OnceLock<Outcome<Vec<u8>>> = OnceLock::new();

pub fn input(path: &Path) -> Outcome<Input> {
    if !is_standard(path) {
        return Ok(path.into());
    }
    let piped = PIPED.get_or_init(read_standard_input).as_ref();
    Ok(Input::bytes(INPUT_NAME, piped.map_err(Failure::clone)?))
}

/// How much has been read from standard input.
pub fn piped_bytes() -> u64 {
    let piped = PIPED.get().and_then(|read| read.as_ref().ok());
    piped.map_or(0, |bytes| bytes.len() as u64)
}

fn read_standard_input() -> Outcome<Vec<u8>> {
    let refuse =
        |cause: &dyn std::fmt::Display| Failure::job(format_args!("standard input: {cause}"));
    let (mut stream, mut bytes) = (io::stdin().lock(), Vec::new());
    let read = (&mut stream)
        .take(MOST_INPUT_MIB << 20)
        .read_to_end(&mut bytes);
    // A terminal would wait again if it were asked for more after its end.
    let is_full = read.map_err(|error| refuse(&error))? as u64 == MOST_INPUT_MIB << 20;
    if is_full && stream.read(&mut [0]).is_ok_and(|more| more > 0) {
        return Err(refuse(&format_args!(
            "it is past the limit of {MOST_INPUT_MIB} MiB; save it as a file, and give its path"
        )));
    }
    Ok(bytes)
}

/// Saves the files together, or sends the one that is named `-` to standard output.
pub fn output(saver: &Saver, files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Outcome {
    match files {
        [(path, _)] if is_standard(path.as_ref()) && io::stdout().is_terminal() => {
            Err(Failure::wrong_call(
                "-o - would write binary data to the terminal; pipe it, or name a file",
            ))
        }
        [(path, bytes)] if is_standard(path.as_ref()) => {
            terminal::print(|out| out.write_all(bytes.as_ref()))
        }
        _ => Ok(interrupt::save(saver, files)?),
    }
}
