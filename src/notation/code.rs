//! A scanner for the C-like syntax that yacc and ANTLR share, which steps over comments and code.

use super::draft::{Marking, Word};
use super::words;
use crate::source::{Diagnostic, Span};

/// In bytes; enough for `'\u{10ffff}'`.
const LONGEST_CHARACTER: usize = 12;
/// A closing quote is looked for this far, so that unclosed ones stay cheap.
const LONGEST_STRING: usize = 4096;

#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    fn unclosed(&self, what: &str, start: usize) -> Diagnostic {
        let span = Span::new(start, self.text.ceil_char_boundary(start + 1));
        Diagnostic::error("unclosed-bracket", format!("this {what} is never closed"))
            .at(span)
            .help("close it, or remove it")
    }

    /// The text from the next token on.
    pub(crate) fn rest(&mut self) -> &'a str {
        loop {
            let rest = self.text[self.at..].trim_start();
            self.at = self.text.len() - rest.len();
            self.at += match rest.get(..2) {
                Some("//") => rest.find('\n').unwrap_or(rest.len()),
                Some("/*") => match rest[2..].find("*/") {
                    Some(end) => end + 4,
                    None => return rest,
                },
                _ => return rest,
            };
        }
    }

    /// Takes the next `length` bytes.
    pub(crate) fn take(&mut self, length: usize) -> Span {
        self.at += length;
        Span::new(self.at - length, self.at)
    }

    pub(crate) fn eat(&mut self, token: &str) -> Option<Span> {
        self.rest()
            .starts_with(token)
            .then(|| self.take(token.len()))
    }

    pub(crate) fn name(&mut self) -> Option<Word> {
        let rest = self.rest();
        let letters = rest
            .find(|character| !words::is_letter(character))
            .unwrap_or(rest.len());
        (letters > 0).then(|| Word::new(&rest[..letters], Marking::Bare, self.take(letters)))
    }

    pub(crate) fn quoted(&mut self) -> Result<Option<Word>, Diagnostic> {
        let rest = self.rest();
        if !rest.starts_with(['\'', '"']) {
            return Ok(None);
        }
        let (inner, length) = words::quoted(rest)
            .ok_or_else(|| words::unclosed_quote(Span::new(self.at, self.at + 1)))?;
        Ok(Some(Word::new(&inner, Marking::Quoted, self.take(length))))
    }

    /// Steps over everything from `opener` to `closer`, if `opener` comes next.
    pub(crate) fn skip_between(&mut self, opener: &str, closer: &str) -> Result<bool, Diagnostic> {
        let Some(open) = self.eat(opener) else {
            return Ok(false);
        };
        self.at += self.text[self.at..]
            .find(closer)
            .ok_or_else(|| self.unclosed(&format!("`{opener}`"), open.start))?
            + closer.len();
        Ok(true)
    }

    /// Steps over nested brackets with code inside, if `opener` comes next.
    pub(crate) fn skip_code(&mut self, opener: char, closer: char) -> Result<bool, Diagnostic> {
        if !self.rest().starts_with(opener) {
            return Ok(false);
        }
        let start = self.at;
        let mut depth = 0_usize;
        while let Some(character) = self
            .rest()
            .chars()
            .next()
            .filter(|_| !self.text[self.at..].starts_with("/*"))
        {
            let rest = &self.text[self.at..];
            // An apostrophe that does not close soon is a lifetime or a prime.
            let reach = if character == '\'' {
                LONGEST_CHARACTER
            } else {
                LONGEST_STRING
            };
            let near = &rest[..rest.floor_char_boundary(reach)];
            self.at += words::quoted(near).map_or(character.len_utf8(), |(_, length)| length);
            depth = depth + usize::from(character == opener) - usize::from(character == closer);
            if depth == 0 {
                return Ok(true);
            }
        }
        Err(self.unclosed(&format!("`{opener}`"), start))
    }

    /// The fault of finding the next token where `wanted` should be.
    pub(crate) fn unexpected(&mut self, wanted: &str) -> Diagnostic {
        let rest = self.rest();
        if rest.starts_with("/*") {
            return self.unclosed("comment", self.at);
        }
        let found = rest
            .chars()
            .next()
            .map_or("the end of the file".to_owned(), |next| format!("`{next}`"));
        Diagnostic::error("not-a-rule", format!("expected {wanted}, found {found}"))
            .at(Span::new(
                self.at,
                self.text.ceil_char_boundary(self.at + 1),
            ))
            .help("mend the file here; if it is in another notation, name that with --notation")
    }
}
