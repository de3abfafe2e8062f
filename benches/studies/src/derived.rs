//! MINI with a derived AST, beside actions that build the same tree by hand.

use ast::*;
use timing::{interleave, ratio, seconds};
use workloads::mini;

lr_macro::part! {
    part Tokens;

    skip r"[ \t\r\n]+";
    skip r"//[^\n]*";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    token STRING = r#""([^"\\\n]|\\["\\nrt])*""#;

    left "or";
    left "and";
    left "==" "!=" "<" "<=" ">" ">=";
    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "%";
    right UNARY;
}

lr_macro::grammar! {
    #[ast(ast, borrow)]
    grammar Derived;
    use Tokens;

    pub rule block { (stmt ";")* }
    rule arm { test:expr "then" body:block }
    rule body { "(" parameters:sep<NAME, ","> ")" block:block "end" }

    rule stmt {
        #[node(Local)] "local" name:NAME value:("=" expr)?,
        #[node(Assign)] place:postfix "=" value:expr,
        #[node(Evaluate)] value:postfix,
        #[node(If)] "if" arms:sep1<arm, "elseif"> otherwise:("else" block)? "end",
        #[node(While)] "while" test:expr "do" body:block "end",
        #[node(Repeat)] "repeat" body:block "until" test:expr,
        #[node(For)] "for" name:NAME "=" from:expr "," to:expr step:("," expr)? "do" body:block "end",
        #[node(ForIn)] "for" names:sep1<NAME, ","> "in" source:expr "do" body:block "end",
        #[node(Define)] "function" name:NAME body:body,
        #[node(Do)] "do" body:block "end",
        #[node(Return)] "return" value:expr?,
        #[node(Break)] "break",
        #[node(Continue)] "continue",
    }

    rule expr {
        #[node(Binary)] left:expr op:infix right:expr,
        #[node(Unary)] #[prec(UNARY)] op:prefix operand:expr,
        #[node(Nil)] "nil",
        #[node(True)] "true",
        #[node(False)] "false",
        #[node(Number)] text:NUMBER,
        #[node(Text)] text:STRING,
        #[node(Array)] "[" items:sep<expr, ","> "]",
        #[node(Table)] "{" fields:sep<field, ","> "}",
        #[node(Closure)] "function" body:body,
        postfix,
    }

    #[same_as(expr)]
    rule postfix {
        #[node(Name)] name:NAME,
        "(" expr ")",
        #[node(Call)] callee:postfix "(" arguments:sep<expr, ","> ")",
        #[node(Index)] table:postfix "[" key:expr "]",
        #[node(Dot)] table:postfix "." name:NAME,
        #[node(Method)] receiver:postfix ":" name:NAME "(" arguments:sep<expr, ","> ")",
    }

    rule field {
        #[node(Named)] name:NAME "=" value:expr,
        #[node(Keyed)] "[" key:expr "]" "=" value:expr,
    }

    #[inline]
    rule infix {
        #[node(Or)] "or",
        #[node(And)] "and",
        #[node(Equal)] "==",
        #[node(NotEqual)] "!=",
        #[node(Less)] "<",
        #[node(AtMost)] "<=",
        #[node(Greater)] ">",
        #[node(AtLeast)] ">=",
        #[node(BitOr)] "|",
        #[node(BitXor)] "^",
        #[node(BitAnd)] "&",
        #[node(ShiftLeft)] "<<",
        #[node(ShiftRight)] ">>",
        #[node(Join)] "..",
        #[node(Add)] "+",
        #[node(Subtract)] "-",
        #[node(Multiply)] "*",
        #[node(Divide)] "/",
        #[node(Remainder)] "%",
    }

    #[inline]
    rule prefix {
        #[node(Not)] "not",
        #[node(Negate)] "-",
        #[node(Length)] "#",
        #[node(BitNot)] "~",
    }
}

lr_macro::grammar! {
    grammar Written;
    use Tokens;

    pub rule block -> Vec<Stmt<'input>> { (stmt ";")* }
    rule arm -> Arm<'input> { test:expr "then" body:block => Arm { test, body, span: span!() } }
    rule body -> Body<'input> {
        "(" parameters:sep<NAME, ","> ")" block:block "end" => Body { parameters, block, span: span!() },
    }

    rule stmt -> Stmt<'input> {
        "local" name:NAME value:("=" expr)?
            => Stmt::Local(Local { name, value, span: span!() }),
        place:postfix "=" value:expr
            => Stmt::Assign(Assign { place, value, span: span!() }),
        value:postfix
            => Stmt::Evaluate(Evaluate { value, span: span!() }),
        "if" arms:sep1<arm, "elseif"> otherwise:("else" block)? "end"
            => Stmt::If(If { arms, otherwise, span: span!() }),
        "while" test:expr "do" body:block "end"
            => Stmt::While(While { test, body, span: span!() }),
        "repeat" body:block "until" test:expr
            => Stmt::Repeat(Repeat { body, test, span: span!() }),
        "for" name:NAME "=" from:expr "," to:expr step:("," expr)? "do" body:block "end"
            => Stmt::For(For { name, from, to, step, body, span: span!() }),
        "for" names:sep1<NAME, ","> "in" source:expr "do" body:block "end"
            => Stmt::ForIn(ForIn { names, source, body, span: span!() }),
        "function" name:NAME body:body
            => Stmt::Define(Define { name, body, span: span!() }),
        "do" body:block "end"
            => Stmt::Do(Do { body, span: span!() }),
        "return" value:expr?
            => Stmt::Return(Return { value, span: span!() }),
        "break" => Stmt::Break,
        "continue" => Stmt::Continue,
    }

    rule expr -> Expr<'input> {
        left:expr op:infix right:expr
            => Expr::Binary(Binary { left: Box::new(left), op, right: Box::new(right), span: span!() }),
        #[prec(UNARY)] op:prefix operand:expr
            => Expr::Unary(Unary { op, operand: Box::new(operand), span: span!() }),
        "nil" => Expr::Nil,
        "true" => Expr::True,
        "false" => Expr::False,
        text:NUMBER
            => Expr::Number(Number { text, span: span!() }),
        text:STRING
            => Expr::Text(Text { text, span: span!() }),
        "[" items:sep<expr, ","> "]"
            => Expr::Array(Array { items, span: span!() }),
        "{" fields:sep<field, ","> "}"
            => Expr::Table(Table { fields, span: span!() }),
        "function" body:body
            => Expr::Closure(Closure { body, span: span!() }),
        postfix,
    }

    rule postfix -> Expr<'input> {
        name:NAME
            => Expr::Name(Name { name, span: span!() }),
        "(" expr ")",
        callee:postfix "(" arguments:sep<expr, ","> ")"
            => Expr::Call(Call { callee: Box::new(callee), arguments, span: span!() }),
        table:postfix "[" key:expr "]"
            => Expr::Index(Index { table: Box::new(table), key: Box::new(key), span: span!() }),
        table:postfix "." name:NAME
            => Expr::Dot(Dot { table: Box::new(table), name, span: span!() }),
        receiver:postfix ":" name:NAME "(" arguments:sep<expr, ","> ")"
            => Expr::Method(Method { receiver: Box::new(receiver), name, arguments, span: span!() }),
    }

    rule field -> Field<'input> {
        name:NAME "=" value:expr
            => Field::Named(Named { name, value, span: span!() }),
        "[" key:expr "]" "=" value:expr
            => Field::Keyed(Keyed { key, value, span: span!() }),
    }

    #[inline]
    rule infix -> Infix {
        "or" => Infix::Or,
        "and" => Infix::And,
        "==" => Infix::Equal,
        "!=" => Infix::NotEqual,
        "<" => Infix::Less,
        "<=" => Infix::AtMost,
        ">" => Infix::Greater,
        ">=" => Infix::AtLeast,
        "|" => Infix::BitOr,
        "^" => Infix::BitXor,
        "&" => Infix::BitAnd,
        "<<" => Infix::ShiftLeft,
        ">>" => Infix::ShiftRight,
        ".." => Infix::Join,
        "+" => Infix::Add,
        "-" => Infix::Subtract,
        "*" => Infix::Multiply,
        "/" => Infix::Divide,
        "%" => Infix::Remainder,
    }

    #[inline]
    rule prefix -> Prefix {
        "not" => Prefix::Not,
        "-" => Prefix::Negate,
        "#" => Prefix::Length,
        "~" => Prefix::BitNot,
    }
}

pub fn ast() {
    let text = &mini::generate(workloads::SIZE);
    assert!(Derived::block().parse(text).unwrap() == Written::block().parse(text).unwrap());
    let field: [&dyn Fn() -> f64; 2] =
        [&|| seconds(|| Written::block().parse(text)), &|| seconds(|| Derived::block().parse(text))];
    let times = interleave(field.len(), 61, |i| field[i]());
    println!("time with #[ast] over that with actions\t{:.2}", ratio(&times[1], &times[0]));
}
