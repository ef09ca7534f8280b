//! What people call their tokens, in English, Portuguese and Spanish, and in part in other languages. Each text is a list of words.

/// A mark: its names, and its spellings, the commonest first.
#[derive(Debug)]
pub(super) struct Mark {
    pub names: &'static str,
    pub spellings: &'static str,
}

const fn mark(names: &'static str, spellings: &'static str) -> Mark {
    Mark { names, spellings }
}

#[rustfmt::skip]
pub(super) const MARKS: &[Mark] = &[
    mark("plus add sum addition mais soma mas suma adicao", "+"),
    mark("minus sub subtract subtraction dash hyphen uminus menos resta subtracao", "-"),
    mark("times mul mult multi multiply multiplication star asterisk vezes asterisco multiplicacao", "*"),
    mark("div divi divide division slash divisao barra", "/ div"),
    mark("mod modulo modulus percent remainder resto", "% mod"),
    mark("pow power exponent caret hat xor circumflex pot potencia", "^ **"),
    mark("assign assignment becomes gets asgn assig atrib atribui atribuicao asig asignacion", "= := <- <-- <---"),
    mark("eq equ eql equal equals equality igual igualdade igualdad", "== ="),
    mark("ne neq noteq notequal notequals nequal unequal dif diff different diferente distinto", "!= <> ~= /= # \\="),
    mark("lt lss less lesser smaller langle menor", "<"),
    mark("gt gtr gre greater more bigger rangle maior mayor", ">"),
    mark("le leq lte", "<= =<"),
    mark("ge geq gte", ">= =>"),
    mark("and land conjunction ope opy elogico conjuncao", "&& & and &&& /\\"),
    mark("or lor disjunction opou opo oulogico disjuncao", "|| | or @@@ \\/"),
    mark("not lnot bang excl exclamation negation negacao negacion", "! ~ not \\"),
    mark("neg negate", "! - ~ not"),
    mark("semi sem semic semicn semicol semicolon smc pontovirgula pontoevirgula ptv pyc puntocoma puntoycoma", ";"),
    mark("comma coma virgula vir virg", ","),
    mark("colon doispontos dospuntos", ":"),
    mark("dot period point fullstop ponto punto", "."),
    mark("range dots underange", ".. ..."),
    mark("twicepoint twicedot twopoints twodots", ": .."),
    mark("ellipsis", "..."),
    mark("question qm qmark quest interrogacao", "?"),
    mark("arrow rarrow rightarrow seta flecha", "-> => --> <-"),
    mark("inc incr increment incremento", "++"),
    mark("dec decr decrement decremento", "--"),
    mark("amp ampersand", "&"),
    mark("bar pipe", "|"),
    mark("at arroba", "@"),
    mark("hash sharp pound", "#"),
    mark("dollar", "$"),
    mark("tilde", "~"),
    mark("backslash", "\\"),
    mark("underscore", "_"),
    mark("shl lshift leftshift shiftleft", "<<"),
    mark("shr rshift rightshift shiftright", ">>"),
    mark("scope", "::"),
    mark("nl newline", "\n"),
    mark("eol", "\n ;"),
    mark("end stop terminator", "; ."),
    mark("open", "( [ {"),
    mark("close", ") ] }"),
];

/// Parts of a name that add nothing to the mark that it names.
pub(super) const FILLERS: &str = "op opr oper operator operador sign sinal signo sym symbol simbolo mark than to is que ou rel log logic logical bin bit arith sep delim";

pub(super) const OPENING: &str = "l left open opening o abre abrir a ab izq esq";
pub(super) const CLOSING: &str =
    "r right close closing closed c fecha fechar cierra cerrar f fc der dir";

/// Kinds of bracket, each spelled as the pairs that it may be.
#[rustfmt::skip]
pub(super) const BRACKETS: &[Mark] = &[
    mark("p par paren parens parent parenthesis parentheses parentese parenteses parentesis round rb", "()"),
    mark("brace braces cur curl curly cubr cb chav chave chaves llave llaves", "{} []"),
    mark("sq sqr square sqb sqbr sb colchete colchetes corchete corchetes mid", "[]"),
    mark("b br bra brac brack bracket brackets", "[] {} ()"),
];

/// A class of operators or keywords: each of `members` is one thing, with `|` between its spellings.
#[derive(Debug)]
pub(super) struct Family {
    pub names: &'static str,
    pub members: &'static str,
    /// Further members, which only an input can show to belong.
    pub rarer: &'static str,
    /// Bits of names that hint at the family.
    pub cues: &'static str,
}

/// Stands between the spellings of one member of a family.
pub(super) const OR: char = '¦';

pub(super) const RELATIONAL: Family = Family {
    names: "relop oprel rel relational relacional relation comparison compare comparator comp cmp compop cmpop",
    members: "< <= > >= ==¦= !=¦<>¦~=¦/=¦#",
    rarer: "",
    cues: "rel comp cond opr",
};
pub(super) const ADDITIVE: Family = Family {
    names: "addop opadd opad adop additive adding aditivo addoperator sign",
    members: "+ -",
    rarer: "or¦||¦|",
    cues: "ad sum soma opa",
};
pub(super) const MULTIPLICATIVE: Family = Family {
    names: "mulop multop opmul opmult multiplicative multiplying multiplicativo muloperator",
    members: "* /",
    rarer: "%¦mod div and¦&&¦&",
    cues: "mul term prod opm",
};
/// Many projects count the comparisons in.
pub(super) const LOGICAL: Family = Family {
    names: "logop oplog logicop logicalop boolop oplogico",
    members: "",
    rarer: "&&¦and¦& ||¦or¦| xor < <= > >= == !=¦<>",
    cues: "log bool",
};
const ARITHMETIC: Family = Family {
    names: "arithop arith arithmetic aritmetico arit aritm mathop",
    members: "+ - * /",
    rarer: "%¦mod ^¦**",
    cues: "arit opm",
};
const ASSIGNING: Family = Family {
    names: "assignop assignmentop assignmentoperator asgnop",
    members: "=¦:=¦<-¦<--¦<---",
    rarer: "+= -= *= /= %=",
    cues: "assign atrib asig",
};
const UNARY: Family = Family {
    names: "unop unary unario",
    members: "",
    rarer: "- + !¦not¦~ ++ --",
    cues: "un",
};
const BINARY: Family = Family {
    names: "op binop binary operator operador oper",
    members: "",
    rarer: "+ - * / % ^ < <= > >= ==¦= !=¦<>¦\\= &&¦and¦&¦/\\ ||¦or¦|¦\\/ \\",
    cues: "op",
};
const TYPES: Family = Family {
    names: "type tipo datatype basictype basic typename vartype primitive",
    members: "",
    rarer: "int¦integer¦inteiro¦entero float¦real double char bool¦boolean void string long short",
    cues: "typ tipo",
};
const TRUTH: Family = Family {
    names: "boollit boolliteral boolconst boolval boolvalue booleanlit booleanliteral booleanconst booleanconstant ctebool constbool litbool bool boolean",
    members: "true false",
    rarer: "",
    cues: "bool",
};

pub(super) const FAMILIES: [&Family; 10] = [
    &RELATIONAL,
    &ADDITIVE,
    &MULTIPLICATIVE,
    &LOGICAL,
    &ARITHMETIC,
    &ASSIGNING,
    &UNARY,
    &BINARY,
    &TYPES,
    &TRUTH,
];
const CONNECTIVES: Family = Family {
    members: "&&¦and¦& ||¦or¦|",
    rarer: "",
    ..LOGICAL
};
/// The families that a terminal whose name says nothing may turn out to be.
pub(super) const OPERATOR_FAMILIES: [&Family; 5] = [
    &RELATIONAL,
    &ADDITIVE,
    &MULTIPLICATIVE,
    &CONNECTIVES,
    &ARITHMETIC,
];

/// Marks of several characters that some language has.
pub(super) const LONG_MARKS: &str = "<= >= == != <> ~= /= \\= := <- <-- <--- -> --> => :: .. ... && || ++ -- += -= *= %= << >> <<< >>> ** &&& @@@ === !== |> /\\ \\/ &= |= ^= =<";

pub(super) const IDENTIFIERS: &str = "id idn idf ident identifier identificador identifiant identificatore bezeichner 标识符 变量名 name nome variable variavel pal palavra palabra";
pub(super) const NUMBERS: &str = "num number numeral numeric numerico numero zahl 数 数字 数值";
pub(super) const INTEGERS: &str =
    "int integer inteiro entero entera entier intero ent 整 整数 digit digits natural";
pub(super) const REALS: &str =
    "real float double decimal flotante flottant reel 实 实数 浮点 浮点数";
pub(super) const STRINGS: &str = "str string cad cadena cadeia text texto chaine stringa 字符串";
pub(super) const CHARACTERS: &str = "char character caracter caractere 字符";
pub(super) const LITERALS: &str = "型 常量 常数 无符号 lit literal const constant constante con cons cte val value valor unsigned";

/// Parts at either end of a name that only say that it is a token.
pub(super) const AFFIXES: &str =
    "t tk tkn tok token tt k kw key keyword rw res reserved pr sym sy symbol";

/// Keywords that mean the same, of which a token may have one as its name and another as its spelling.
#[rustfmt::skip]
pub(super) const SYNONYMS: &[&str] = &[
    "if se si", "then entao entonces", "else senao sino", "while enquanto mientras", "do faca hacer",
    "for para", "repeat repita repetir", "until ate hasta", "begin inicio principio", "end fim fin",
    "print write output put printf println writeln cout escreva escribir imprimir",
    "read input get scan scanf readln cin leia leer",
    "function func fun fn def funcao funcion main", "procedure proc procedimento", "return retorne retorna retornar",
    "int integer inteiro entero", "float real", "bool boolean logico", "char character caracter",
    "string str cadena", "true verdadeiro verdadero", "false falso", "const constant", "var variable",
    "program programa", "elif elsif elseif", "null nil", "void vazio vacio",
];

/// Words that are keywords wherever they name a token.
pub(super) const KEYWORDS: &str = "if then else elif elsif endif fi while endwhile do od for to downto in of repeat until switch case default break continue goto return begin end program procedure function var const let class struct record array void int integer float double char bool boolean string true false null nil new this static public private extends import read write print main call odd with";

pub(super) const TYPE_NAMES: &str =
    "int integer inteiro entero float real double char character bool boolean string str";

/// A word is its own synonym if it is in the list at all.
pub(super) fn are_synonyms(one: &str, other: &str) -> bool {
    SYNONYMS
        .iter()
        .any(|group| has(group, one) && has(group, other))
}

pub(super) fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

impl Family {
    /// Each member, as its spellings.
    pub(super) fn all_members(&self) -> impl Iterator<Item = &'static str> {
        self.members
            .split_whitespace()
            .chain(self.rarer.split_whitespace())
    }

    pub(super) fn member_spelled(&self, text: &str) -> Option<&'static str> {
        self.all_members().find(|member| {
            member
                .split(OR)
                .any(|spelling| spelling.eq_ignore_ascii_case(text))
        })
    }
}
