//! Expressions, from the loosest to the tightest.
//!
//! Precedence orders the operators. There is a rule for a level only where the language asks for
//! that level by itself, as `*x` does for `arithmetic` and a comprehension's `if` for `logic`.
//! Those two are inline, so that a lone `primary` becomes an `expression` in one step.

lr_macro::part! {
    pub part Expressions;

    left "or";
    left "and";
    precedence "not";
    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "//" "%" "@";
    precedence SIGN;
    right "**";

    // What may stand to the right of `=`.
    #[inline]
    rule value -> ExprId { expressions, yield_expression }

    rule yield_expression -> ExprId {
        "yield" value:expressions? => build.expr(span!(), ExprKind::Yield { value }),
        "yield" "from" value:expression => build.expr(span!(), ExprKind::YieldFrom { value }),
    }

    rule expressions -> ExprId { expression, starred<arithmetic>, tuple<maybe_starred> }

    rule maybe_starred -> ExprId { expression, starred<arithmetic> }

    rule starred<X> -> ExprId {
        "*" value:X => build.expr(span!(), ExprKind::Starred { value, ctx: Load }),
    }

    #[inline]
    rule named -> ExprId { expression, assignment_expression }

    rule assignment_expression -> ExprId {
        target:stored_name ":=" value:expression
            => build.expr(span!(), ExprKind::NamedExpr { target, value }),
    }

    rule stored_name -> ExprId { id:name => build.expr(span!(), ExprKind::Name { id, ctx: Store }) }

    #[name = "expression"]
    rule expression -> ExprId {
        logic,
        body:logic "if" test:logic "else" orelse:expression
            => build.expr(span!(), ExprKind::IfExp { test, body, orelse }),
        "lambda" args:parameters<lambda_entry> ":" body:expression
            => build.expr(span!(), ExprKind::Lambda { args, body }),
    }

    #[inline]
    rule logic -> ExprId { arithmetic, logical_operation }

    #[name = "expression"]
    rule logical_operation -> ExprId {
        left:arithmetic comparisons:many<comparison>
            => build.expr(span!(), ExprKind::Compare { left, comparisons }),
        "not" operand:logic => build.expr(span!(), ExprKind::UnaryOp { op: UnaryOp::Not, operand }),
        left:logic "and" right:logic => build.bool_op(span!(), left, BoolOp::And, right),
        left:logic "or" right:logic => build.bool_op(span!(), left, BoolOp::Or, right),
    }

    rule comparison -> ComparisonId {
        op:comparison_operator comparator:arithmetic => build.add(Comparison { op, comparator }),
    }

    rule comparison_operator -> CmpOp {
        "==" => CmpOp::Eq, "!=" => CmpOp::NotEq,
        "<" => CmpOp::Lt, "<=" => CmpOp::LtE,
        ">" => CmpOp::Gt, ">=" => CmpOp::GtE,
        "is" => CmpOp::Is, "is" "not" => CmpOp::IsNot,
        "in" => CmpOp::In, "not" "in" => CmpOp::NotIn,
    }

    #[inline]
    rule arithmetic -> ExprId { primary, operation }

    #[name = "expression"]
    rule operation -> ExprId {
        "await" value:primary => build.expr(span!(), ExprKind::Await { value }),
        #[prec(SIGN)]
        op:sign operand:arithmetic => build.expr(span!(), ExprKind::UnaryOp { op, operand }),
        left:arithmetic op:operator right:arithmetic
            => build.expr(span!(), ExprKind::BinOp { left, op, right }),
    }

    rule sign -> UnaryOp { "+" => UnaryOp::UAdd, "-" => UnaryOp::USub, "~" => UnaryOp::Invert }

    #[inline]
    rule operator -> Operator {
        "|" => Operator::BitOr, "^" => Operator::BitXor, "&" => Operator::BitAnd,
        "<<" => Operator::LShift, ">>" => Operator::RShift,
        "+" => Operator::Add, "-" => Operator::Sub,
        "*" => Operator::Mult, "/" => Operator::Div, "//" => Operator::FloorDiv,
        "%" => Operator::Mod, "@" => Operator::MatMult, "**" => Operator::Pow,
    }

    rule primary -> ExprId {
        id:name => build.expr(span!(), ExprKind::Name { id, ctx: Load }),
        value:constant => build.expr(span!(), ExprKind::Constant(value)),
        strings,
        display,
        value:primary "." attr:name
            => build.expr(span!(), ExprKind::Attribute { value, attr, ctx: Load }),
        value:primary "[" slice:subscript "]"
            => build.expr(span!(), ExprKind::Subscript { value, slice, ctx: Load }),
        func:primary all:bracketed_arguments
            => build.expr(span!(), ExprKind::Call { func, args: all.args, keywords: all.keywords }),
        func:primary only:generator => {
            let kind = ExprKind::Call { func, args: List::of(only), keywords: List::default() };
            build.expr(span!(), kind)
        }
    }

    #[inline]
    rule constant -> Constant { real, imaginary, singleton, "..." => Constant::Ellipsis }

    rule real -> Constant {
        text:INTEGER => build.integer(text)?,
        text:FLOAT => Constant::Float(build.float(text)?),
    }

    rule imaginary -> Constant {
        text:IMAGINARY => Constant::Imaginary(build.float(text.trim_end_matches(['j', 'J']))?),
    }

    rule singleton -> Constant {
        "None" => Constant::None,
        "True" => Constant::Bool(true),
        "False" => Constant::Bool(false),
    }

    #[inline]
    rule bracketed_arguments -> Arguments {
        "(" ")" => Arguments::default(),
        "(" all:arguments ","? ")",
    }

    rule arguments -> Arguments {
        first:argument => build.argument(Arguments::default(), first)?,
        before:arguments "," next:argument => build.argument(before, next)?,
    }

    #[inline]
    rule argument -> Argument {
        value:named => Argument::Positional(value),
        value:starred<expression> => Argument::Starred(value),
        keyword:keyword => Argument::Keyword(keyword),
    }

    rule keyword -> KeywordId {
        arg:name "=" value:expression
            => build.add(Keyword { span: span!().into(), arg: Some(arg), value }),
        "**" value:expression => build.add(Keyword { span: span!().into(), arg: None, value }),
    }

    rule subscript -> ExprId {
        named,
        slice,
        only:starred<expression>
            => build.expr(span!(), ExprKind::Tuple { elts: List::of(only), ctx: Load }),
        tuple<index>,
    }

    rule index -> ExprId { named, slice, starred<expression> }

    rule slice -> ExprId {
        lower:expression? ":" upper:expression? step:(":" expression?)?
            => build.expr(span!(), ExprKind::Slice { lower, upper, step: step.flatten() }),
    }

    rule display -> ExprId {
        "(" inner:(named | yield_expression) ")",
        "(" elts:with_comma<element>? ")"
            => build.expr(span!(), ExprKind::Tuple { elts: elts.unwrap_or_default(), ctx: Load }),
        "[" elts:commas<element>? "]"
            => build.expr(span!(), ExprKind::List { elts: elts.unwrap_or_default(), ctx: Load }),
        "{" elts:commas<element> "}" => build.expr(span!(), ExprKind::Set { elts }),
        "{" items:commas<dict_item>? "}"
            => build.expr(span!(), ExprKind::Dict { items: items.unwrap_or_default() }),
        generator,
        "[" elt:named generators:many<comprehension> "]"
            => build.expr(span!(), ExprKind::ListComp { elt, generators }),
        "{" elt:named generators:many<comprehension> "}"
            => build.expr(span!(), ExprKind::SetComp { elt, generators }),
        "{" key:expression ":" value:expression generators:many<comprehension> "}"
            => build.expr(span!(), ExprKind::DictComp { key, value, generators }),
    }

    rule element -> ExprId { named, starred<arithmetic> }

    rule dict_item -> DictItemId {
        key:expression ":" value:expression => build.add(DictItem { key: Some(key), value }),
        "**" value:arithmetic => build.add(DictItem { key: None, value }),
    }

    rule generator -> ExprId {
        "(" elt:named generators:many<comprehension> ")"
            => build.expr(span!(), ExprKind::GeneratorExp { elt, generators }),
    }

    rule comprehension -> ComprehensionId {
        is_async:asynchronous "for" target:loop_target "in" iter:logic ifs:many<condition>?
            => build.add(Comprehension { target, iter, ifs: ifs.unwrap_or_default(), is_async }),
    }

    rule condition -> ExprId { "if" logic }

    #[inline]
    rule asynchronous -> bool { => false, "async" => true }

    // A target has no operators, so the `in` after it is not read as one.
    rule loop_target -> ExprId { all:(target | tuple<target>) => build.target(all, Store)? }

    rule target -> ExprId { primary, starred<primary> }
}
