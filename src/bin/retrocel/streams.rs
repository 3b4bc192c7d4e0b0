//! Reads inputs and writes outputs whose path may be `-`, for standard input or standard output.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::sync::OnceLock;

use retrocel::Input;
use retrocel::export::{Saver, descriptor_of};

use crate::failure::{Failure, Outcome};
use crate::{interrupt, terminal};

/// The limit on piped input, which has no length to check first and is kept whole in memory. The
/// limit is large enough for any DS ROM that retrocel supports.
const MAX_INPUT_MIB: u64 = 128;

pub const INPUT_NAME: &str = "standard input";

const DASH: &str = "-";

/// Returns whether `path` is `-`, or a pipe that the shell has opened, such as `/dev/stdin` or
/// `<(...)`.
pub fn is_piped(path: &Path) -> bool {
    path == Path::new(DASH) || (descriptor_of(path).is_some() && !path.is_file() && !path.is_dir())
}

/// Returns whether `path` is `-`, or another name for standard output.
pub fn is_standard_output(path: &Path) -> bool {
    path == Path::new(DASH) || descriptor_of(path) == Some(1)
}

/// The bytes of the piped input. A pipe is read only once, however often it is opened.
static PIPED: OnceLock<Outcome<Vec<u8>>> = OnceLock::new();

pub fn input(path: &Path) -> Outcome<Input> {
    if !is_piped(path) {
        return Ok(path.into());
    }
    let piped = PIPED.get_or_init(|| read_pipe(path)).as_ref();
    Ok(Input::bytes(INPUT_NAME, piped.map_err(Failure::clone)?))
}

/// Returns how many bytes have been read from the piped input.
pub fn piped_bytes() -> u64 {
    let piped = PIPED.get().and_then(|read| read.as_ref().ok());
    piped.map_or(0, |bytes| bytes.len() as u64)
}

fn read_pipe(path: &Path) -> Outcome<Vec<u8>> {
    let refuse =
        |cause: &dyn std::fmt::Display| Failure::job(format_args!("standard input: {cause}"));
    let mut stream: Box<dyn Read> = match descriptor_of(path) {
        None | Some(0) => Box::new(io::stdin().lock()),
        Some(_) => Box::new(open_descriptor(path).map_err(|error| refuse(&error))?),
    };
    let mut bytes = Vec::new();
    let read = (&mut stream)
        .take(MAX_INPUT_MIB << 20)
        .read_to_end(&mut bytes);
    // Look for more only at the limit, since a terminal would block again after its end of input.
    let is_full = read.map_err(|error| refuse(&error))? as u64 == MAX_INPUT_MIB << 20;
    if is_full && stream.read(&mut [0]).is_ok_and(|more| more > 0) {
        return Err(refuse(&format_args!(
            "it is past the limit of {MAX_INPUT_MIB} MiB; save it as a file, and give its path"
        )));
    }
    Ok(bytes)
}

/// Opens an inherited pipe without waiting. A plain open of a named pipe would wait for a writer,
/// and the pipe's writer may have finished already.
#[cfg(unix)]
fn open_descriptor(path: &Path) -> io::Result<File> {
    use nix::fcntl::{FcntlArg, OFlag, fcntl, open};
    let pipe = open(path, OFlag::O_NONBLOCK, nix::sys::stat::Mode::empty())?;
    fcntl(&pipe, FcntlArg::F_SETFL(OFlag::empty()))?;
    Ok(pipe.into())
}

#[cfg(not(unix))]
fn open_descriptor(path: &Path) -> io::Result<File> {
    File::open(path)
}

/// Finds out early whether one file could be written to `path`.
pub fn check_output(saver: &Saver, path: &Path) -> Outcome {
    if !is_standard_output(path) {
        return Ok(saver.check(path)?);
    }
    if io::stdout().is_terminal() {
        return Err(Failure::usage(
            "-o - would write binary data to the terminal; pipe it, or name a file",
        ));
    }
    // The shell may have opened an input for appending.
    match Path::new("/dev/stdout") {
        redirected if redirected.is_file() => Ok(saver.check(redirected)?),
        _ => Ok(()),
    }
}

/// Writes the command's one output, to a file or to standard output.
pub fn output(saver: &Saver, path: &Path, bytes: &[u8]) -> Outcome {
    if is_standard_output(path) {
        check_output(saver, path)?;
        return terminal::print(|out| out.write_all(bytes));
    }
    // A pipe needs no temporary file and may wait for its reader for ever, so interrupts are not
    // delayed for it.
    Ok(match path.exists() && !path.is_file() {
        true => saver.save(path, bytes),
        false => interrupt::defer_until_exit(|| saver.save(path, bytes)),
    }?)
}
