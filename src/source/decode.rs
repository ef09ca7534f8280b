//! Bytes to text. Nothing is decoded lossily, and every guess is reported.

use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
    WINDOWS_1253,
};

use super::{Diagnostic, Doubt, Source, Span};

/// The character whose bytes tell their order.
const BYTE_ORDER_MARK: u32 = 0xFEFF;
/// In Windows-1252; word processors leave it in text that is otherwise ASCII.
const NO_BREAK_SPACE: u8 = 0xA0;
/// Latin text in UTF-16 has more than one zero in this many bytes, even with some other script.
const BYTES_PER_ZERO: usize = 4;
/// Its zeros are high bytes by more than this factor; in a binary file they fall anywhere.
const HIGH_ZEROS_PER_LOW: usize = 8;
/// Fewer control characters than this are strays, however short the file.
const FEWEST_CONTROLS: usize = 4;
/// Text has at most one control character in this many bytes.
const BYTES_PER_CONTROL: usize = 20;
/// Bytes kept before the first that is not ASCII, as context for the detector.
const LEAD_IN: usize = 16;

/// Bytes looked at to tell what kind of file this is.
const SAMPLE: usize = 64 * 1024;

/// What the user has said about the encoding.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Hint {
    None,
    /// For a file that is not Unicode.
    Legacy(&'static Encoding),
    Certain(&'static Encoding),
}

pub(crate) struct Decoded {
    pub source: Arc<Source>,
    /// The report of a guess.
    pub remark: Option<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineEnds {
    LineFeeds,
    AsSaved,
}

impl LineEnds {
    pub(crate) fn apply(self, source: Arc<Source>) -> Arc<Source> {
        if self == Self::AsSaved || !source.text.contains('\r') {
            return source;
        }
        let name = source.name.clone();
        let text =
            Arc::try_unwrap(source).map_or_else(|shared| shared.text.clone(), |own| own.text);
        Source::new(name, normalize_line_ends(text))
    }
}

/// Makes every line end a line feed, in a text that may come in pieces.
#[derive(Default)]
pub(crate) struct LineEndNormalizer {
    after_return: bool,
}

impl LineEndNormalizer {
    /// Works on the new piece, `bytes[from..]`.
    pub(crate) fn normalize(&mut self, bytes: &mut Vec<u8>, from: usize) {
        let mut read = from;
        let mut written = from;
        while read < bytes.len() {
            read += usize::from(std::mem::take(&mut self.after_return) && bytes[read] == b'\n');
            let carriage_return = memchr::memchr(b'\r', &bytes[read..]);
            let end = carriage_return.map_or(bytes.len(), |at| read + at + 1);
            if read != written {
                bytes.copy_within(read..end, written);
            }
            written = written + end - read;
            read = end;
            self.after_return = carriage_return.is_some();
            if self.after_return {
                bytes[written - 1] = b'\n';
            }
        }
        bytes.truncate(written);
    }
}

pub(crate) fn normalize_line_ends(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    let mut bytes = text.into_bytes();
    LineEndNormalizer::default().normalize(&mut bytes, 0);
    String::from_utf8(bytes).unwrap_or_default()
}

/// Whether a file that starts with `start` is read as it is, provided that the rest is UTF-8 too.
pub(crate) fn is_plain_start(start: &[u8]) -> bool {
    !start[..start.len().min(SAMPLE)].contains(&0) && Encoding::for_bom(start).is_none()
}

/// UTF-32 with a byte-order mark, which `encoding_rs` leaves out.
fn utf32(bytes: &[u8]) -> Option<String> {
    let ([mark, units @ ..], []) = bytes.as_chunks::<4>() else {
        return None;
    };
    let value = [u32::from_le_bytes, u32::from_be_bytes]
        .into_iter()
        .find(|value| value(*mark) == BYTE_ORDER_MARK)?;
    units
        .iter()
        .map(|&unit| char::from_u32(value(unit)))
        .collect()
}

pub(crate) fn decode(
    name: &str,
    mut bytes: Vec<u8>,
    hint: Hint,
    line_ends: LineEnds,
) -> Result<Decoded, Diagnostic> {
    if let Some(text) = utf32(&bytes) {
        return Ok(Decoded {
            source: line_ends.apply(Source::new(name, text)),
            remark: None,
        });
    }
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let is_utf8 = Encoding::utf8_valid_up_to(&bytes) == bytes.len();
    let (encoding, doubt) = match (Encoding::for_bom(&bytes), hint) {
        (Some((encoding, length)), _) if !sample.starts_with(b"\xFF\xFE\0\0") => {
            bytes.drain(..length);
            (encoding, None)
        }
        (_, Hint::Certain(encoding)) => (encoding, None),
        _ if is_utf8 && is_plain_start(sample) => (UTF_8, None),
        _ if let Some(encoding) = utf16_without_mark(sample) => (encoding, Some(Doubt::Slight)),
        _ if is_binary(sample, is_utf8) => {
            return Err(
                Diagnostic::error("binary", format!("{name} is a binary file, not text"))
                    .within(&Source::new(name, ""))
                    .help("check the path, or save the file as plain text in UTF-8"),
            );
        }
        _ if is_utf8 => (UTF_8, None),
        (_, Hint::Legacy(encoding)) => (encoding, None),
        _ => guess_legacy(&bytes),
    };
    let text = match encoding {
        encoding if encoding == UTF_8 => {
            String::from_utf8(bytes).map_err(|fault| fault.into_bytes())
        }
        _ => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes)
            .map(String::from)
            .ok_or(bytes),
    };
    let source = line_ends.apply(Source::new(
        name,
        text.map_err(|bytes| malformed(name, &bytes, encoding))?,
    ));
    let remark = doubt.map(|doubt| {
        let first = source
            .text
            .char_indices()
            .find(|(_, character)| !character.is_ascii());
        Diagnostic::guess(
            doubt,
            "guess-encoding",
            format!("{name} is not UTF-8; read as {}", encoding.name()),
        )
        .at(first.map_or(Span::at(0), |(at, character)| {
            Span::new(at, at + character.len_utf8())
        }))
        .help("if this looks wrong, name the encoding: --encoding LABEL")
        .within(&source)
    });
    Ok(Decoded { source, remark })
}

/// Mostly Latin text in UTF-16 has a zero in every other byte.
fn utf16_without_mark(sample: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset| {
        sample
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let is_high_byte = |offset: usize| {
        zeros(offset) * BYTES_PER_ZERO > sample.len()
            && zeros(1 - offset) * HIGH_ZEROS_PER_LOW < zeros(offset)
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(offset, _)| sample.len().is_multiple_of(2) && is_high_byte(offset))
        .map(|(_, encoding)| encoding)
}

/// A stray control character does not make a file binary; a good share of them does.
fn is_binary(sample: &[u8], is_utf8: bool) -> bool {
    let controls = sample
        .iter()
        .filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace())
        .count();
    (!is_utf8 && sample.contains(&0))
        || (controls >= FEWEST_CONTROLS && controls * BYTES_PER_CONTROL > sample.len())
}

/// A legacy encoding, and whether it is in doubt. Statistics fail on a short file whose only
/// non-ASCII text is ε or →, so an encoding that yields those comes first.
fn guess_legacy(bytes: &[u8]) -> (&'static Encoding, Option<Doubt>) {
    let first = bytes
        .iter()
        .position(|byte| !byte.is_ascii())
        .unwrap_or(0)
        .saturating_sub(LEAD_IN);
    let sample = &bytes[first..bytes.len().min(first + SAMPLE)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, first + sample.len() == bytes.len());
    let statistical = detector.guess(None, Utf8Detection::Deny);
    let signs = |encoding: &'static Encoding| {
        let text: Vec<char> = format!(" {} ", encoding.decode_without_bom_handling(sample).0)
            .chars()
            .collect();
        let is_apart = |character: char| character.is_ascii() && !character.is_ascii_alphabetic();
        let is_sign = |near: &&[char]| {
            near[1] == '→'
                || ("ελ".contains(near[1])
                    && is_apart(near[2])
                    && (is_apart(near[0]) || near[0] == '→'))
        };
        let faults = text
            .iter()
            .filter(|&&character| character == char::REPLACEMENT_CHARACTER)
            .count();
        // The sample may end inside a character. Damaged UTF-8 is still UTF-8.
        if faults > usize::from(sample.len() == SAMPLE) && encoding != UTF_8 {
            0
        } else {
            text.windows(3).filter(is_sign).count()
        }
    };
    let candidates = [
        WINDOWS_1253,
        EUC_JP,
        BIG5,
        EUC_KR,
        SHIFT_JIS,
        GBK,
        statistical,
        UTF_8,
    ];
    match candidates
        .into_iter()
        .map(|encoding| (signs(encoding), encoding))
        .max_by_key(|&(signs, _)| signs)
    {
        Some((1.., encoding)) => (encoding, Some(Doubt::Slight)),
        _ if sample
            .iter()
            .all(|&byte| byte.is_ascii() || byte == NO_BREAK_SPACE) =>
        {
            (WINDOWS_1252, Some(Doubt::Slight))
        }
        _ => (statistical, Some(Doubt::Real)),
    }
}

fn malformed(name: &str, bytes: &[u8], encoding: &'static Encoding) -> Diagnostic {
    let mut before = String::with_capacity(bytes.len() * 3 / 2 + 16);
    let is_last_piece = true;
    let _ = encoding
        .new_decoder_without_bom_handling()
        .decode_to_string_without_replacement(bytes, &mut before, is_last_piece);
    let before = normalize_line_ends(before);
    Diagnostic::error(
        "encoding",
        format!("the bytes here are not valid {}", encoding.name()),
    )
    .at(Span::at(before.len()))
    .help("save the file as UTF-8, or name its encoding: --encoding LABEL")
    .within(&Source::new(name, before))
}
