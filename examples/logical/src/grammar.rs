//! The grammar of LOGICAL.

use crate::ast::ExpressionKind::{Binary, Constant, Not, Variable};
use crate::ast::StatementKind::{Assign, If, Read, Write};
use crate::ast::{ExpressionId, Name, Operator, StatementId, Tree};
use crate::words::{self, WordFault};
use alloc::vec::Vec;

lr_macro::grammar! {
    // The actions add their nodes to `tree`. So whatever was parsed is there to be checked, even
    // where recovery has to drop part of a program.
    // An editor runs no action, and sees the same rules as the typed `nodes` of a document.
    #[ignore_case]
    #[nodes(nodes)]
    pub(crate) grammar Logical(tree: &mut Tree<'input>);
    type Error = WordFault;

    skip r"\s+";

    // The pattern takes any word, and the action judges it. That makes `k2` one error that says
    // what is wrong, where a strict pattern would see a name and then a stray digit. After such
    // an error, recovery goes on with the #[missing] value.
    #[name = "a name"]
    #[missing(Name { text: "", span: span!() })]
    token NAME -> Name<'input> = word:r"[[A-Za-z0-9_[^\x00-\x7F]]--\s]+"
        => Name { text: words::check(word)?, span: span!() };

    #[name = "\"NOT\""] token NOT = "NOT" | ".NOT.";
    #[name = "\"AND\""] token AND = "AND" | ".AND.";
    #[name = "\"OR\""] token OR = "OR" | ".OR.";
    #[name = "\"EQU\""] token EQU = "EQU" | ".EQU.";

    // Loosest first. These four lines settle every conflict that `expr` would have.
    left EQU;
    left OR;
    left AND;
    right NOT;

    pub rule program {
        declaration:declaration body:block => tree.body = body,
    }

    rule declaration {
        "VAR" names:names ":" "LOGICAL" ";" => tree.variables = names,
    }

    rule block -> Vec<StatementId> { "BEGIN" statements:statement+ end:"END" => statements }

    // Without an action, an alternative has the value of its bound symbols.
    rule branch -> Vec<StatementId> { block:block, statements:statement+ }
    rule names -> Vec<Name<'input>> { items:sep1<NAME, ","> }

    rule statement -> StatementId {
        #[node(Assign)]
        target:NAME "=" value:expr ";" => tree.statement(Assign { target, value }, span!()),
        #[node(Transfer)]
        "READ" "(" names:names ")" ";" => tree.statement(Read(names), span!()),
        #[node(Transfer)]
        "WRITE" "(" names:names ")" ";" => tree.statement(Write(names), span!()),
        #[node(If)]
        "IF" "(" condition:expr ")" "THEN" then:branch middle:"ELSE" otherwise:branch end:"END_IF" ";"?
            => tree.statement(If { condition, then, otherwise }, span!()),
    }

    rule expr -> ExpressionId {
        left:expr operator:operator right:expr
            => tree.expression(Binary(left, operator, right), span!()),
        NOT operand:expr => tree.expression(Not(operand), span!()),
        "(" expr ")",
        name:NAME => tree.expression(Variable(name), span!()),
        "0" => tree.expression(Constant(false), span!()),
        "1" => tree.expression(Constant(true), span!()),
    }

    // An inline rule is expanded where it is used, so each operator brings its precedence along.
    #[inline]
    rule operator -> Operator {
        AND => Operator::And,
        OR => Operator::Or,
        EQU => Operator::Equ,
    }
}
