# A small language with loops, calls and comments.
%skip /\s+/
%skip /\/\/.*/

program -> stmts
stmts   -> stmt stmts | ε
stmt    -> println ( string , ident ) ;
         | ident rest ;
         | if ( expr ) block orelse
         | while ( expr ) block
rest    -> = expr | ( args )
orelse  -> else block | ε
block   -> { stmts }
args    -> expr args' | ε
args'   -> , expr args' | ε

expr    -> sum compare
compare -> < sum | == sum | ε
sum     -> term sum'
sum'    -> + term sum' | - term sum' | ε
term    -> factor term'
term'   -> * factor term' | / factor term' | ε
factor  -> ident | number | ( expr )
