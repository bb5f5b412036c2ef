//! What the arguments name, as the inputs that a command reads one after another.

use std::io;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use sha2::{Digest, Sha256};

use super::files::is_regular_file;
use super::meter::Meter;
use super::place::Place;
use crate::capture::{self, Encoding, Member, Opening, Reader};
use crate::text::counted;

pub(in crate::cli) const HEX_ARGUMENT: &str = "(argument)";

#[derive(Args)]
pub(in crate::cli) struct InputArgs {
    /// Captures: pcap or pcapng, plain, gzip, zstd or lz4; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(required_unless_present = "read_file")]
    pub files: Vec<PathBuf>,
    /// Read FILE, as in tshark; naming it without -r does the same
    #[arg(short = 'r', long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    read_file: Vec<PathBuf>,
    /// Stop after N frames of each input, as in tshark
    #[arg(short = 'c', long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    count: Option<u64>,
    /// Read the files as one capture, in order of time: rotated files, or several taps
    #[arg(long, conflicts_with = "hex")]
    merge: bool,
    /// Read a paste, from FILE or the argument itself: hex, base64, a dump or lines of a log
    #[arg(long)]
    pub hex: bool,
}

impl InputArgs {
    /// All that are named, with `-r` or without.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.read_file.iter().chain(&self.files)
    }

    /// Whether there are several captures that are not merged.
    pub fn are_read_apart(&self) -> bool {
        !self.merge && self.paths().nth(1).is_some()
    }

    /// Whether one of them is no file, so that more can come at any time.
    pub fn has_stream(&self) -> bool {
        self.reads_stdin() || !self.paths().all(|path| is_regular_file(path))
    }

    pub fn reads_stdin(&self) -> bool {
        self.paths().any(|path| matches!(Place::named(path), Place::Stdin))
    }
}

/// One file, pipe or argument.
struct SourcePart {
    /// As given.
    name: String,
    place: Place,
}

impl SourcePart {
    fn named(path: &Path) -> Self {
        Self { name: path.display().to_string(), place: Place::named(path) }
    }

    fn pasted(text: String) -> Self {
        Self { name: HEX_ARGUMENT.into(), place: Place::Text(text) }
    }

    fn member(&self, meter: Meter) -> Member {
        let place = self.place.clone();
        let open = Box::new(move |opening| match opening {
            Opening::Probe => place.open(Encoding::Capture),
            Opening::Read => Ok(meter.around(place.open(Encoding::Capture)?)),
            Opening::ReadSparingly => Ok(meter.around(place.open_sparingly()?)),
        });
        if self.place.is_repeatable() { Member::File(open) } else { Member::Pipe(open) }
    }
}

/// With `--hex`, an argument that names no file may be the paste itself.
fn hex_parts(args: &InputArgs) -> Vec<SourcePart> {
    let inline =
        |path: &Path| path.to_str().filter(|_| Place::named(path).is_missing()).map(String::from);
    // Pasted without quotes, the words of one payload come as many arguments.
    let is_word = |word: &String| word.len() <= 10 && !word.contains(['.', '/']);
    let words: Option<Vec<_>> = args.paths().map(|path| inline(path).filter(is_word)).collect();
    if let Some(text) = words.map(|words| words.join(" ")).filter(|text| capture::is_paste(text)) {
        return vec![SourcePart::pasted(text)];
    }
    let part = |path: &PathBuf| match inline(path) {
        Some(text) if capture::is_paste(&text) => SourcePart::pasted(text),
        Some(_) => SourcePart { place: Place::Nowhere, ..SourcePart::named(path) },
        None => SourcePart::named(path),
    };
    args.paths().map(part).collect()
}

/// What is read as one capture.
pub(in crate::cli) struct Source {
    pub name: String,
    pub encoding: Encoding,
    /// Several if they are merged.
    parts: Vec<SourcePart>,
    /// The number of the last frame to read.
    limit: Option<u64>,
    /// Ctrl-C ended a first reading, and so the limit is not the user's.
    pub was_interrupted: bool,
}

impl Source {
    pub fn all(args: &InputArgs) -> Vec<Self> {
        let encoding = if args.hex { Encoding::Hex } else { Encoding::Capture };
        let source =
            |name, parts| Self { name, encoding, parts, limit: args.count, was_interrupted: false };
        let parts: Vec<_> = if args.hex {
            hex_parts(args)
        } else {
            args.paths().map(|path| SourcePart::named(path)).collect()
        };
        if args.merge && parts.len() > 1 {
            let name = format!("{} and {}", parts[0].name, counted(parts.len() - 1, "more file"));
            return vec![source(name, parts)];
        }
        parts.into_iter().map(|part| source(part.name.clone(), vec![part])).collect()
    }

    /// The number of files, if there are several.
    pub fn merged(&self) -> Option<usize> {
        Some(self.parts.len()).filter(|&count| count > 1)
    }

    /// The name of one of the merged files.
    pub fn name_of(&self, place: usize) -> &str {
        &self.parts[place].name
    }

    /// `digest` is the state in which each file's digest starts, if digests are wanted.
    pub fn open(&self, digest: Option<Sha256>) -> io::Result<OpenSource> {
        let meters: Vec<_> =
            self.parts.iter().map(|part| Meter::new(part.place.size(), digest.clone())).collect();
        let reader = match &self.parts[..] {
            [only] => {
                Reader::ahead(meters[0].around(only.place.open(self.encoding)?), self.encoding)
            }
            parts => Reader::merging(
                parts.iter().zip(&meters).map(|(part, meter)| part.member(meter.clone())).collect(),
            ),
        };
        Ok(OpenSource { reader: reader.limited(self.limit), meters })
    }

    /// Has each pipe copied during the next reading, so that it can be read again.
    pub fn start_copies(&mut self) -> io::Result<()> {
        self.parts.iter_mut().try_for_each(|part| part.place.start_copy())
    }

    pub fn finish_copies(&mut self) -> io::Result<()> {
        self.parts.iter_mut().try_for_each(|part| part.place.finish_copy())
    }

    /// The next reading is to end where Ctrl-C ended this one.
    pub fn interrupt_after(&mut self, frames: u64) {
        self.limit = Some(frames);
        self.was_interrupted = true;
    }
}

pub(in crate::cli) struct OpenSource {
    pub reader: Reader,
    meters: Vec<Meter>,
}

impl OpenSource {
    /// `None` with a pipe or a terminal, where more can come at any time.
    pub fn size(&self) -> Option<u64> {
        self.meters.iter().map(|meter| meter.size).sum()
    }

    pub fn octets_read(&self) -> u64 {
        self.meters.iter().map(Meter::octets).sum()
    }

    /// Of merged files, it is the digest of their digests, sorted and one to a line. Neither their
    /// names nor their order changes it.
    pub fn sha256(&self) -> Option<String> {
        let mut digests: Vec<_> = self.meters.iter().map(Meter::sha256).collect::<Option<_>>()?;
        if digests.len() == 1 {
            return digests.pop();
        }
        digests.sort();
        Some(hex::encode(Sha256::digest(digests.join("\n") + "\n")))
    }
}
