/* Take out a level, and see what it settled. */
%token NUM
%left '+' '-'
%left '*' '/'
%precedence NEGATION
%%
expr: expr '+' expr
    | expr '-' expr
    | expr '*' expr
    | expr '/' expr
    | '-' expr %prec NEGATION
    | '(' expr ')'
    | NUM
    ;
