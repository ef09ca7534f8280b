//! Coco/R's `.atg` files: characters, tokens, comments and productions. Attributes and code are stepped over.

use compact_str::{CompactString, format_compact};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::FxHashMap;

use super::embedded_code;
use super::patterns::{ANY_CHARACTER, LexerRule, Role, literal};
use super::scanner::Scanner;
use super::vocabulary::Vocabulary;
use crate::grammar::Matcher;
use crate::notation::body::{self, FlatRule};
use crate::notation::draft::{Directive, Draft, Marking, Word};
use crate::source::{Diagnostic, Span};

const SECTIONS: [&str; 8] = [
    "IGNORECASE",
    "CHARACTERS",
    "TOKENS",
    "NAMES",
    "PRAGMAS",
    "COMMENTS",
    "IGNORE",
    "PRODUCTIONS",
];
const OPERATORS: [&str; 7] = ["(", ")", "[", "]", "{", "}", "|"];

pub(crate) fn is_coco(text: &str) -> bool {
    let opens_a_line = |keyword| {
        text.lines()
            .any(|line| line.split_whitespace().next() == Some(keyword))
    };
    text.contains("PRODUCTIONS") && opens_a_line("COMPILER")
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    sets: FxHashMap<CompactString, ClassUnicode>,
    /// The characters that are skipped before each token.
    ignored: ClassUnicode,
    lexer_rules: Vec<LexerRule>,
    rules: Vec<FlatRule>,
    ignore_case: bool,
    first_resolver: Option<Span>,
    draft: Draft,
}

pub(crate) fn read(text: &str) -> Draft {
    let mut reader = Reader {
        scanner: Scanner::new(text),
        sets: FxHashMap::default(),
        // A space is always among them.
        ignored: class_of([(' ', ' ')]),
        lexer_rules: Vec::new(),
        rules: Vec::new(),
        ignore_case: false,
        first_resolver: None,
        draft: super::empty_draft("Coco/R"),
    };
    let outcome = reader.file();
    let Reader {
        ignored,
        mut lexer_rules,
        rules,
        ignore_case,
        first_resolver,
        mut draft,
        ..
    } = reader;
    let Some(name) = draft.note(outcome) else {
        return draft;
    };
    draft.diagnostics.extend(first_resolver.map(embedded_code));
    lexer_rules
        .iter_mut()
        .for_each(|rule| rule.ignore_case = ignore_case);
    // `ANY` also takes a character that begins no token.
    if let Some(any) = rules
        .iter()
        .flat_map(|rule| &rule.words)
        .find(|word| word.is_operator("ANY"))
    {
        lexer_rules.push(LexerRule::new(
            Word::new("OTHER", Marking::Bare, any.span),
            vec![Word::new(ANY_CHARACTER, Marking::Regex, any.span)],
            Role::Token,
        ));
    }
    // Unlike the other tools, Coco/R lets a keyword beat a class of tokens that comes before it.
    lexer_rules.sort_by_key(|rule| rule.literal().is_none());
    // What is ignored begins no token, so its rule is first and takes all that it can.
    let blanks = vec![
        class_word(&ignored, name.span),
        Word::operator("+", name.span),
    ];
    lexer_rules.insert(
        0,
        LexerRule::new(
            Word::new("IGNORE", Marking::Bare, name.span),
            blanks,
            Role::Skipped,
        ),
    );
    let mut vocabulary = Vocabulary::new(&lexer_rules, &rules, ignore_case, &mut draft);
    for rule in rules {
        let words = with_terminals(&rule.words, &mut vocabulary, &mut draft);
        let words = draft.note(words).unwrap_or_default();
        body::add_rule(&mut draft, rule.head, rule.arrow, words);
    }
    draft
        .directives
        .push(Directive::End(Word::new("EOF", Marking::Bare, name.span)));
    draft.directives.push(Directive::Start(name));
    draft
}

/// Gives each token its terminal, and writes `ANY` out.
fn with_terminals(
    words: &[Word],
    vocabulary: &mut Vocabulary<'_>,
    draft: &mut Draft,
) -> Result<Vec<Word>, Diagnostic> {
    let mut done = Vec::new();
    for (at, word) in words.iter().enumerate() {
        if !word.is_operator("ANY") {
            done.push(vocabulary.terminal(word));
            continue;
        }
        done.extend(body::choice(
            vocabulary.all_but(&rivals(words, at), word.span)?,
            word.span,
        ));
        draft.diagnostics.push(
            Diagnostic::warning(
                "untranslated",
                "`ANY` is read as every token but those written as its rivals, in or right after its brackets",
            )
            .at(word.span)
            .help("Coco/R also leaves out the tokens that begin a rival nonterminal; list the tokens to be exact"),
        );
    }
    Ok(done)
}

/// What opens the other alternatives in the brackets around `words[at]`, and what follows those brackets.
fn rivals(words: &[Word], at: usize) -> Vec<Word> {
    let is_bracket =
        |word: &Word| word.marking == Marking::Operator && word.text != "|" && word.text != "ANY";
    let start = words[..at]
        .iter()
        .rposition(is_bracket)
        .map_or(0, |open| open + 1);
    let end = words[at..]
        .iter()
        .position(is_bracket)
        .map_or(words.len(), |close| at + close);
    let openers = words[start..end]
        .split(|word| word.is_operator("|"))
        .filter_map(<[Word]>::first);
    let follower = words
        .get(end + 1)
        .filter(|_| words[end].is_operator("}") || words[end].is_operator("]"));
    let opens_alternative = at == start || words[at - 1].is_operator("|");
    openers
        .chain(follower)
        .filter(|_| opens_alternative)
        .cloned()
        .collect()
}

fn class_of(characters: impl IntoIterator<Item = (char, char)>) -> ClassUnicode {
    ClassUnicode::new(
        characters
            .into_iter()
            .map(|(first, last)| ClassUnicodeRange::new(first, last)),
    )
}

fn class_word(set: &ClassUnicode, span: Span) -> Word {
    let range = |range: &ClassUnicodeRange| {
        let first = literal(&range.start().to_string());
        if range.start() == range.end() {
            first
        } else {
            format!("{first}-{}", literal(&range.end().to_string()))
        }
    };
    let members: String = set.iter().map(range).collect();
    if members.is_empty() {
        return Word::new(Matcher::NO_CHARACTER, Marking::Regex, span);
    }
    Word::new(&format!("[{members}]"), Marking::Regex, span)
}

impl Reader<'_> {
    /// Gives the grammar's name, which is its start symbol.
    fn file(&mut self) -> Result<Word, Diagnostic> {
        self.skip_code_up_to(&["COMPILER"])?;
        self.scanner.name();
        let name = self.scanner.expect_name("the grammar's name")?;
        self.skip_code_up_to(&SECTIONS)?;
        loop {
            self.skip_remarks()?;
            let section = self
                .scanner
                .expect_name("a section such as TOKENS or PRODUCTIONS")?;
            match section.text.as_str() {
                "IGNORECASE" => self.ignore_case = true,
                "IGNORE" if self.scanner.keyword("CASE").is_some() => self.ignore_case = true,
                "IGNORE" => {
                    let set = self.set()?;
                    self.scanner.eat(".");
                    self.ignored.union(&set);
                }
                "CHARACTERS" => {
                    while !self.is_at(&SECTIONS)? {
                        let name = self.scanner.expect_name("the name of a set")?;
                        self.scanner.expect("=")?;
                        let set = self.set()?;
                        self.scanner.expect(".")?;
                        self.sets.insert(name.text, set);
                    }
                }
                "TOKENS" => {
                    while !self.is_at(&SECTIONS)? {
                        self.token(Role::Token)?;
                    }
                }
                "PRAGMAS" => {
                    while !self.is_at(&SECTIONS)? {
                        self.token(Role::Skipped)?;
                    }
                }
                "COMMENTS" => self.comment(&section)?,
                "PRODUCTIONS" => break,
                _ => self.skip_code_up_to(&SECTIONS)?,
            }
        }
        while !self.is_at(&["END"])? && !self.scanner.rest().is_empty() {
            self.production()?;
        }
        Ok(name)
    }

    /// The versions for Pascal and Modula-2 have their own comments.
    fn skip_remarks(&mut self) -> Result<(), Diagnostic> {
        while self.scanner.skip_between("(*", "*)")? {}
        Ok(())
    }

    fn is_at(&mut self, keywords: &[&str]) -> Result<bool, Diagnostic> {
        self.skip_remarks()?;
        Ok(keywords
            .iter()
            .any(|keyword| self.scanner.clone().keyword(keyword).is_some()))
    }

    fn skip_code_up_to(&mut self, keywords: &[&str]) -> Result<(), Diagnostic> {
        while !self.is_at(keywords).unwrap_or(false) {
            if !self.scanner.skip_token() {
                return Err(self
                    .scanner
                    .unexpected(&format!("`{}`", keywords[keywords.len() - 1])));
            }
        }
        Ok(())
    }

    /// `letter + "_" - 'a' .. 'f'`.
    fn set(&mut self) -> Result<ClassUnicode, Diagnostic> {
        let mut set = self.basic_set()?;
        loop {
            self.skip_remarks()?;
            if self.scanner.eat("+").is_some() {
                set.union(&self.basic_set()?);
            } else if self.scanner.eat("-").is_some() {
                set.difference(&self.basic_set()?);
            } else {
                return Ok(set);
            }
        }
    }

    fn basic_set(&mut self) -> Result<ClassUnicode, Diagnostic> {
        if self.scanner.keyword("ANY").is_some() {
            return Ok(class_of([('\0', char::MAX)]));
        }
        let Some(characters) = self.characters()? else {
            let name = self.scanner.expect_name("a set of characters")?;
            return self.sets.get(&name.text).cloned().ok_or_else(|| {
                Diagnostic::error(
                    "undefined",
                    format!("there is no set of characters `{}`", name.text),
                )
                .at(name.span)
                .help("define it under CHARACTERS, above this line")
            });
        };
        if self.scanner.eat("..").is_none() {
            return Ok(class_of(characters.chars().map(|only| (only, only))));
        }
        let last = self
            .characters()?
            .ok_or_else(|| self.scanner.unexpected("the last character of the range"))?;
        Ok(class_of(characters.chars().zip(last.chars())))
    }

    /// A string, a character, or `CHR(10)`.
    fn characters(&mut self) -> Result<Option<CompactString>, Diagnostic> {
        if self.scanner.keyword("CHR").is_none() {
            return Ok(self.scanner.quoted()?.map(|word| word.text));
        }
        self.scanner.expect("(")?;
        let code = self
            .scanner
            .name()
            .and_then(|number| char::from_u32(number.text.parse().ok()?))
            .ok_or_else(|| self.scanner.unexpected("the number of a character"))?;
        self.scanner.expect(")")?;
        Ok(Some(format_compact!("{code}")))
    }

    fn token(&mut self, role: Role) -> Result<(), Diagnostic> {
        let Some(head) = self.scanner.name() else {
            return self
                .scanner
                .quoted()?
                .map(drop)
                .ok_or_else(|| self.scanner.unexpected("a token"));
        };
        if self.scanner.eat("=").is_some() {
            let words = self.token_expression(&[])?;
            self.scanner.expect(".")?;
            self.lexer_rules.push(LexerRule::new(head, words, role));
        } else {
            self.draft.declared.insert(head.text);
        }
        self.skip_action().map(drop)
    }

    /// Reads up to a full stop, or one of `keywords`.
    fn token_expression(&mut self, keywords: &[&str]) -> Result<Vec<Word>, Diagnostic> {
        let mut words = Vec::new();
        while !self.is_at(keywords)? && !self.scanner.rest().starts_with('.') {
            if let Some(context) = self.scanner.keyword("CONTEXT") {
                self.scanner.skip_code("(", ")")?;
                self.draft.diagnostics.push(
                    Diagnostic::warning(
                        "untranslated",
                        "`CONTEXT` is passed over, so the token matches whatever follows it",
                    )
                    .at(context)
                    .help("the sets and the table are not affected"),
                );
            } else if let Some(word) = self
                .scanner
                .quoted()?
                .or_else(|| self.scanner.operator(&OPERATORS))
            {
                words.push(word);
            } else {
                let span = self.scanner.here();
                words.push(class_word(&self.basic_set()?, span));
            }
        }
        Ok(words)
    }

    /// `FROM "/*" TO "*/" NESTED`, as the rule `open ( itself | . )*? close`.
    fn comment(&mut self, section: &Word) -> Result<(), Diagnostic> {
        let span = section.span;
        let regex = |text| Word::new(text, Marking::Regex, span);
        self.scanner.expect("FROM")?;
        let written = self.scanner.rest();
        let mut words = self.token_expression(&["TO"])?;
        let opener = written[..written.len() - self.scanner.rest().len()].trim();
        let head = Word::new(&format!("COMMENTS FROM {opener}"), Marking::Bare, span);
        self.scanner.expect("TO")?;
        let closer = self.token_expression(&[&SECTIONS[..], &["NESTED"]].concat())?;
        let itself = self.scanner.keyword("NESTED").map(|_| head.clone());
        let is_line_end = |word: &Word| {
            matches!(
                word.text.as_str(),
                "\n" | "\r" | "\r\n" | r"[\n]" | r"[\r]" | r"[\n\r]"
            )
        };
        if closer.iter().all(is_line_end) {
            words.push(regex(r"[^\n]*\n?"));
        } else {
            words.extend(body::choice(
                itself.into_iter().chain([regex(ANY_CHARACTER)]),
                span,
            ));
            words.push(Word::operator("*?", span));
            words.extend(closer);
        }
        self.lexer_rules
            .push(LexerRule::new(head, words, Role::Skipped));
        Ok(())
    }

    /// Steps over `(. code .)`, whose strings and comments may hold a `.)`. Code in a language with
    /// other strings and comments would seem not to end, and ends at the first `.)`.
    fn skip_action(&mut self) -> Result<bool, Diagnostic> {
        let mut code = self.scanner.clone();
        if code.eat("(.").is_none() {
            return Ok(false);
        }
        while code.eat(".)").is_none() {
            if code.eat("(.").is_some() || !code.skip_token() {
                return self.scanner.skip_between("(.", ".)");
            }
        }
        self.scanner = code;
        Ok(true)
    }

    /// Attributes, actions and comments.
    fn skip_embedded(&mut self) -> Result<(), Diagnostic> {
        while self.skip_action()?
            || self.scanner.skip_between("<.", ".>")?
            || self.scanner.skip_code("<", ">")?
            || self.scanner.skip_between("(*", "*)")?
        {}
        Ok(())
    }

    fn production(&mut self) -> Result<(), Diagnostic> {
        let head = self.scanner.expect_name("a production or END")?;
        self.skip_embedded()?;
        let arrow = self.scanner.expect("=")?;
        let mut words = Vec::new();
        loop {
            self.skip_embedded()?;
            if self.scanner.eat(".").is_some() {
                break;
            }
            let word = self
                .scanner
                .quoted()?
                .or_else(|| self.scanner.operator(&OPERATORS))
                .or_else(|| self.scanner.name())
                .ok_or_else(|| self.scanner.unexpected("a symbol, `|` or `.`"))?;
            if word.is("IF") && self.scanner.skip_code("(", ")")? {
                self.first_resolver.get_or_insert(word.span);
            } else if word.is("ANY") {
                words.push(Word::operator("ANY", word.span));
            } else if !word.is("SYNC") && !word.is("WEAK") {
                words.push(word);
            }
        }
        self.rules.push(FlatRule { head, arrow, words });
        Ok(())
    }
}
