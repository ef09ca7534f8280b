# JSON, with patterns for its strings and numbers.
%token string /"([^"\\\x00-\x1f]|\\["\\\/bfnrt]|\\u[0-9a-fA-F]{4})*"/
%token number /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?/
%skip /[ \t\r\n]+/

value    -> object | array | string | number | true | false | null
object   -> { members }
members  -> pair members' | ε
members' -> , pair members' | ε
pair     -> string : value
array    -> [ items ]
items    -> value items' | ε
items'   -> , value items' | ε
