# Wirth's teaching language PL/0.
# ? reads a variable and ! writes a value; comments are in braces.
%skip /\s+/
%skip /\{[^}]*\}/

program -> block .
block   -> cdecls vdecls procs stmt
cdecls  -> const ident = number cmore ; | ε
cmore   -> , ident = number cmore | ε
vdecls  -> var ident vmore ; | ε
vmore   -> , ident vmore | ε
procs   -> procedure ident ; block ; procs | ε

stmt    -> ident := expr
         | call ident
         | ? ident
         | ! expr
         | begin stmt stmts end
         | if cond then stmt
         | while cond do stmt
         | ε
stmts   -> ; stmt stmts | ε

cond    -> odd expr | expr relop expr
relop   -> = | '#' | < | <= | > | >=
expr    -> sign term expr'
sign    -> + | - | ε
expr'   -> + term expr' | - term expr' | ε
term    -> factor term'
term'   -> * factor term' | / factor term' | ε
factor  -> ident | number | ( expr )
