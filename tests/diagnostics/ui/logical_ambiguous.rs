lr_macro::grammar! {
    grammar Logical;
    skip " ";
    token NAME = r"[a-z]+";
    token CONST = r"[01]";

    pub rule program { declaration block }
    rule block { "BEGIN" actions "END" }
    rule actions { assignments, assignments actions, operators, operators actions }
    rule declaration { "VAR" names ":" "LOGICAL" ";" }
    rule names { NAME, NAME "," names }
    rule operators { operator, operator operators }
    rule operator {
        "READ" "(" names ")" ";",
        "WRITE" "(" names ")" ";",
        "IF" "(" expr ")" "THEN" block "ELSE" block "END_IF",
    }
    rule assignments { assignment, assignment assignments }
    rule assignment { NAME "=" expr ";" }
    rule expr { unary subexpr, subexpr }
    rule subexpr { "(" expr ")", operand, subexpr binary subexpr }
    rule unary { "NOT" }
    rule binary { "AND", "OR", "EQU" }
    rule operand { NAME, CONST }
}

fn main() {}
