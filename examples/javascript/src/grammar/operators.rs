//! The rest of chapter 13: the operators, from the tightest to the loosest.
//!
//! There is a rule for each level, as in the standard. That costs little, because the tables skip
//! a whole chain of rules that only pass a value on in one step.

lr_macro::part! {
    pub part Operators;

    rule update_expression<Yield, Await> -> Expr<'input> {
        left_hand_side_expression<Yield, Await>,
        argument:left_hand_side_expression<Yield, Await> operator:update_operator
            => build.update(span!(), operator, argument, false)?,
        operator:update_operator argument:unary_expression<Yield, Await>
            => build.update(span!(), operator, argument, true)?,
    }

    rule update_operator -> UpdateOperator {
        "++" => UpdateOperator::Increment,
        "--" => UpdateOperator::Decrement,
    }

    #[name = "expression"]
    rule unary_expression<Yield, Await> -> Expr<'input> {
        update_expression<Yield, Await>,
        "delete" argument:unary_expression<Yield, Await> => build.delete(span!(), argument)?,
        operator:unary_operator argument:unary_expression<Yield, Await>
            => build.expression(span!(), E::Unary { operator, argument }),
        "await" argument:unary_expression<Yield, Await> if Await == "+" => build.suspension(span!(), E::Await(argument)),
    }

    rule unary_operator -> UnaryOperator {
        "void" => UnaryOperator::Void,
        "typeof" => UnaryOperator::Typeof,
        "+" => UnaryOperator::Plus,
        "-" => UnaryOperator::Minus,
        "~" => UnaryOperator::BitwiseNot,
        "!" => UnaryOperator::Not,
    }

    rule exponentiation_expression<Yield, Await> -> Expr<'input> {
        unary_expression<Yield, Await>,
        left:update_expression<Yield, Await> "**" right:exponentiation_expression<Yield, Await>
            => build.expression(span!(), E::Binary { left, operator: BinaryOperator::Exponent, right }),
    }

    rule multiplicative_expression<Yield, Await> -> Expr<'input> {
        exponentiation_expression<Yield, Await>,
        left:multiplicative_expression<Yield, Await> operator:multiplicative_operator right:exponentiation_expression<Yield, Await>
            => build.expression(span!(), E::Binary { left, operator, right }),
    }

    rule multiplicative_operator -> BinaryOperator {
        "*" => BinaryOperator::Multiply,
        "/" => BinaryOperator::Divide,
        "%" => BinaryOperator::Remainder,
    }

    rule additive_expression<Yield, Await> -> Expr<'input> {
        multiplicative_expression<Yield, Await>,
        left:additive_expression<Yield, Await> operator:additive_operator right:multiplicative_expression<Yield, Await>
            => build.expression(span!(), E::Binary { left, operator, right }),
    }

    rule additive_operator -> BinaryOperator {
        "+" => BinaryOperator::Add,
        "-" => BinaryOperator::Subtract,
    }

    rule shift_expression<Yield, Await> -> Expr<'input> {
        additive_expression<Yield, Await>,
        left:shift_expression<Yield, Await> operator:shift_operator right:additive_expression<Yield, Await>
            => build.expression(span!(), E::Binary { left, operator, right }),
    }

    rule shift_operator -> BinaryOperator {
        "<<" => BinaryOperator::ShiftLeft,
        ">>" => BinaryOperator::ShiftRight,
        ">>>" => BinaryOperator::ShiftRightUnsigned,
    }

    rule relational_expression<In, Yield, Await> -> Expr<'input> {
        shift_expression<Yield, Await>,
        left:relational_expression<In, Yield, Await> operator:relational_operator right:shift_expression<Yield, Await>
            => build.expression(span!(), E::Binary { left, operator, right }),
        left:(relational_expression<In, Yield, Await> | private_identifier) "in" right:shift_expression<Yield, Await>
            if In == "+"
            => build.expression(span!(), E::Binary { left, operator: BinaryOperator::In, right }),
    }

    rule relational_operator -> BinaryOperator {
        "<" => BinaryOperator::Less,
        ">" => BinaryOperator::Greater,
        "<=" => BinaryOperator::LessOrEqual,
        ">=" => BinaryOperator::GreaterOrEqual,
        "instanceof" => BinaryOperator::Instanceof,
    }

    rule equality_expression<In, Yield, Await> -> Expr<'input> {
        relational_expression<In, Yield, Await>,
        left:equality_expression<In, Yield, Await> operator:equality_operator right:relational_expression<In, Yield, Await>
            => build.expression(span!(), E::Binary { left, operator, right }),
    }

    rule equality_operator -> BinaryOperator {
        "==" => BinaryOperator::Equal,
        "!=" => BinaryOperator::NotEqual,
        "===" => BinaryOperator::StrictEqual,
        "!==" => BinaryOperator::StrictNotEqual,
    }

    rule bitwise_and_expression<In, Yield, Await> -> Expr<'input> {
        equality_expression<In, Yield, Await>,
        left:bitwise_and_expression<In, Yield, Await> "&" right:equality_expression<In, Yield, Await>
            => build.expression(span!(), E::Binary { left, operator: BinaryOperator::BitwiseAnd, right }),
    }

    rule bitwise_xor_expression<In, Yield, Await> -> Expr<'input> {
        bitwise_and_expression<In, Yield, Await>,
        left:bitwise_xor_expression<In, Yield, Await> "^" right:bitwise_and_expression<In, Yield, Await>
            => build.expression(span!(), E::Binary { left, operator: BinaryOperator::BitwiseXor, right }),
    }

    rule bitwise_or_expression<In, Yield, Await> -> Expr<'input> {
        bitwise_xor_expression<In, Yield, Await>,
        left:bitwise_or_expression<In, Yield, Await> "|" right:bitwise_xor_expression<In, Yield, Await>
            => build.expression(span!(), E::Binary { left, operator: BinaryOperator::BitwiseOr, right }),
    }

    rule logical_and_expression<In, Yield, Await> -> Expr<'input> {
        bitwise_or_expression<In, Yield, Await>,
        left:logical_and_expression<In, Yield, Await> "&&" right:bitwise_or_expression<In, Yield, Await>
            => build.expression(span!(), E::Logical { left, operator: LogicalOperator::And, right }),
    }

    rule logical_or_expression<In, Yield, Await> -> Expr<'input> {
        logical_and_expression<In, Yield, Await>,
        left:logical_or_expression<In, Yield, Await> "||" right:logical_and_expression<In, Yield, Await>
            => build.expression(span!(), E::Logical { left, operator: LogicalOperator::Or, right }),
    }

    rule coalesce_expression<In, Yield, Await> -> Expr<'input> {
        left:(coalesce_expression<In, Yield, Await> | bitwise_or_expression<In, Yield, Await>)
            "??" right:bitwise_or_expression<In, Yield, Await>
            => build.expression(span!(), E::Logical { left, operator: LogicalOperator::Coalesce, right }),
    }

    rule short_circuit_expression<In, Yield, Await> -> Expr<'input> {
        logical_or_expression<In, Yield, Await>,
        coalesce_expression<In, Yield, Await>,
    }

    rule conditional_expression<In, Yield, Await> -> Expr<'input> {
        short_circuit_expression<In, Yield, Await>,
        test:short_circuit_expression<In, Yield, Await>
            "?" consequent:assignment_expression<"+", Yield, Await>
            ":" alternate:assignment_expression<In, Yield, Await>
            => build.expression(span!(), E::Conditional { test, consequent, alternate }),
    }

    #[name = "expression"]
    rule assignment_expression<In, Yield, Await> -> Expr<'input> {
        conditional_expression<In, Yield, Await>,
        yield_expression<In, Await> if Yield == "+",
        arrow_function<In, Yield, Await>,
        left:left_hand_side_expression<Yield, Await> "=" right:assignment_expression<In, Yield, Await>
            => build.assignment(span!(), left, right)?,
        left:left_hand_side_expression<Yield, Await> operator:assignment_operator
            right:assignment_expression<In, Yield, Await>
            => build.compound_assignment(span!(), left, operator, right)?,
    }

    rule assignment_operator -> AssignmentOperator {
        "**=" => AssignmentOperator::Binary(BinaryOperator::Exponent),
        "*=" => AssignmentOperator::Binary(BinaryOperator::Multiply),
        "/=" => AssignmentOperator::Binary(BinaryOperator::Divide),
        "%=" => AssignmentOperator::Binary(BinaryOperator::Remainder),
        "+=" => AssignmentOperator::Binary(BinaryOperator::Add),
        "-=" => AssignmentOperator::Binary(BinaryOperator::Subtract),
        "<<=" => AssignmentOperator::Binary(BinaryOperator::ShiftLeft),
        ">>=" => AssignmentOperator::Binary(BinaryOperator::ShiftRight),
        ">>>=" => AssignmentOperator::Binary(BinaryOperator::ShiftRightUnsigned),
        "&=" => AssignmentOperator::Binary(BinaryOperator::BitwiseAnd),
        "^=" => AssignmentOperator::Binary(BinaryOperator::BitwiseXor),
        "|=" => AssignmentOperator::Binary(BinaryOperator::BitwiseOr),
        "&&=" => AssignmentOperator::Logical(LogicalOperator::And),
        "||=" => AssignmentOperator::Logical(LogicalOperator::Or),
        "??=" => AssignmentOperator::Logical(LogicalOperator::Coalesce),
    }

    rule yield_expression<In, Await> -> Expr<'input> {
        // `for (var a = yield of …` could go on as a `for … of`, but an action refuses that anyway.
        #[prefer_shift("of")]
        "yield" argument:assignment_expression<In, "+", Await>?
            => build.suspension(span!(), E::Yield { argument, is_delegate: false }),
        "yield" "*" argument:assignment_expression<In, "+", Await>
            => build.suspension(span!(), E::Yield { argument: Some(argument), is_delegate: true }),
    }

    #[name = "expression"]
    rule expression<In, Yield, Await> -> Expr<'input> {
        assignment_expression<In, Yield, Await>,
        first:assignment_expression<In, Yield, Await> rest:("," assignment_expression<In, Yield, Await>)+
            => build.sequence(span!(), first, rest),
    }
}
