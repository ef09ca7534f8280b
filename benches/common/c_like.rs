//! A C-like language that no rewrite makes LL(1): `a * b;` declares or multiplies, and `else` dangles.

use super::Random;

const RULES: &str = "unit -> unit item | item
item -> type WORD '(' parameters ')' block | declaration
parameters -> parameters ',' type WORD | type WORD
type -> 'int' | WORD | type '*'
declaration -> type WORD '=' expression ';' | type WORD ';'
block -> '{' statements '}'
statements -> statements statement | statement
statement -> block | declaration | expression ';' | 'return' expression ';' | 'while' '(' expression ')' statement | 'if' '(' expression ')' statement 'else' statement | 'if' '(' expression ')' statement
expression -> postfix '=' expression | relation
relation -> relation '<' sum | sum
sum -> sum '+' product | sum '-' product | product
product -> product '*' postfix | postfix
postfix -> postfix '(' arguments ')' | postfix '[' expression ']' | WORD | DIGITS | '(' expression ')'
arguments -> arguments ',' expression | expression";

/// Statements and expressions nest this deep.
const DEEPEST: usize = 3;

pub(crate) fn native() -> String {
    format!("%token WORD /[a-z_]+/\n%token DIGITS /[0-9]+/\n{RULES}\n")
}

/// The grammar `Peer`, whose start rule is `all`.
pub(crate) fn antlr() -> String {
    let rules: String = RULES
        .lines()
        .map(|rule| rule.replacen("->", ":", 1) + " ;\n")
        .collect();
    format!(
        "grammar Peer;\nall : unit EOF ;\n{rules}WORD : [a-z_]+ ;\nDIGITS : [0-9]+ ;\nSPACE : [ \\n]+ -> skip ;\n"
    )
}

/// Writes `form`, with something random for each capital: Name, Digits, Operand, Expression, Statement, Block.
fn write(random: &mut Random, out: &mut String, form: &str, depth: usize) {
    for character in form.chars() {
        let forms: &[&str] = match character {
            'N' => {
                random.word(out);
                out.push('_');
                continue;
            }
            'D' => &["0", "1", "10", "255"],
            'O' if depth >= 2 * DEEPEST => &["N", "D"],
            'O' => &["N", "N", "N", "N", "D", "D", "N(E, E)", "N[E]", "(E)"],
            'E' => &["O", "O", "O + O", "O * O - O"],
            'S' if depth >= 2 * DEEPEST => &["N = E;\n"],
            'S' => &[
                "N = E;\n",
                "N = E;\n",
                "N(E);\n",
                "int N = E;\n",
                "N *N = E;\n",
                "return E;\n",
                "while (E < E) B",
                "if (E < E) B",
                "if (E) Selse B",
            ],
            'B' => &["{\nS}\n", "{\nSS}\n", "{\nSSSS}\n"],
            _ => {
                out.push(character);
                continue;
            }
        };
        let form = forms[random.below(forms.len())];
        write(random, out, form, depth + 1);
    }
}

pub(crate) fn program(bytes: usize) -> String {
    let mut random = Random(1);
    let mut out = String::new();
    while out.len() < bytes {
        write(&mut random, &mut out, "int N = E;\nint N(int N, N *N) B", 0);
    }
    out
}
