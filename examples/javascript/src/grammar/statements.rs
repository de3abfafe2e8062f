//! Chapter 14: statements and declarations.
//!
//! The standard's parameter `Return` would double these rules, so an action checks that instead.

lr_macro::part! {
    pub part Statements;

    #[name = "statement"]
    rule statement_list_item<Yield, Await> -> Stmt<'input> { statement<Yield, Await>, declaration<Yield, Await> }

    rule declaration<Yield, Await> -> Stmt<'input> {
        function:function_declaration<binding_identifier<Yield, Await>> => build.statement(span!(), S::Function(function)),
        class:class_declaration<Yield, Await> => build.statement(span!(), S::Class(class)),
        kind:let_or_const list:binding_list<"+", Yield, Await> semicolon => build.variables(span!(), kind, &list)?,
    }

    #[inline]
    rule let_or_const -> VariableKind { "let" => VariableKind::Let, "const" => VariableKind::Const }

    #[inline]
    rule binding_list<In, Yield, Await> -> Vec<VariableDeclarator<'input>> {
        sep1<variable_declaration<In, Yield, Await>, ",">,
    }

    rule variable_declaration<In, Yield, Await> -> VariableDeclarator<'input> {
        id:binding<Yield, Await> init:initializer<In, Yield, Await>? => VariableDeclarator { span: span!().into(), id, init },
    }

    rule variable_statement<Yield, Await> -> Stmt<'input> {
        "var" list:binding_list<"+", Yield, Await> semicolon => build.variables(span!(), VariableKind::Var, &list)?,
    }

    #[name = "statement"]
    rule statement<Yield, Await> -> Stmt<'input> {
        block<Yield, Await>,
        variable_statement<Yield, Await>,
        ";" => build.statement(span!(), S::Empty),
        !("{" | "function" | "class") value:expression<"+", Yield, Await> semicolon
            => build.expression_statement(span!(), value)?,
        if_statement<Yield, Await>,
        iteration_statement<Yield, Await>,
        "switch" discriminant:condition<Yield, Await> "{" cases:case_clause<Yield, Await>* "}"
            => build.switch(span!(), discriminant, &cases)?,
        "continue" label:label_identifier<Yield, Await>? semicolon => build.jump(span!(), S::Continue(label)),
        "break" label:label_identifier<Yield, Await>? semicolon => build.jump(span!(), S::Break(label)),
        "return" value:expression<"+", Yield, Await>? semicolon => build.jump(span!(), S::Return(value)),
        "with" object:condition<Yield, Await> body:statement<Yield, Await> => build.with(span!(), object, body)?,
        label:label_identifier<Yield, Await> ":" body:statement_or_function<Yield, Await>
            => build.labeled(span!(), label, body)?,
        "throw" value:expression<"+", Yield, Await> semicolon => build.statement(span!(), S::Throw(value)),
        try_statement<Yield, Await>,
        "debugger" semicolon => build.statement(span!(), S::Debugger),
    }

    rule block<Yield, Await> -> Stmt<'input> {
        "{" body:statement_list_item<Yield, Await>* "}" => build.statement(span!(), S::Block(build.list(&body))),
    }

    #[inline]
    rule condition<Yield, Await> -> Expr<'input> { "(" expression<"+", Yield, Await> ")" }

    rule label_identifier<Yield, Await> -> Identifier<'input> {
        name:identifier<Yield, Await> => Identifier { span: span!().into(), name },
    }

    // Annex B allows a plain function after `if`, `else` or a label, outside strict code.
    rule statement_or_function<Yield, Await> -> Stmt<'input> {
        statement<Yield, Await>,
        "function" id:binding_identifier<Yield, Await> rest:parameters_and_body<"~", "~">
            => build.function_as_statement(span!(), id, rest)?,
    }

    rule if_statement<Yield, Await> -> Stmt<'input> {
        #[prefer_shift("else")]
        "if" test:condition<Yield, Await> consequent:statement_or_function<Yield, Await>
            alternate:("else" statement_or_function<Yield, Await>)?
            => build.if_statement(span!(), test, consequent, alternate)?,
    }

    rule iteration_statement<Yield, Await> -> Stmt<'input> {
        // Here the semicolon may be left out even within a line.
        #[prefer_shift(";")]
        "do" body:statement<Yield, Await> "while" test:condition<Yield, Await> ";"?
            => build.iteration(span!(), body, S::DoWhile { body, test })?,
        "while" test:condition<Yield, Await> body:statement<Yield, Await>
            => build.iteration(span!(), body, S::While { test, body })?,
        "for" head:for_head<Yield, Await> body:statement<Yield, Await>
            => build.iteration(span!(), body, S::For { head: build.node(head), body })?,
    }

    rule for_head<Yield, Await> -> ForHead<'input> {
        "(" init:for_init<Yield, Await>? ";" test:expression<"+", Yield, Await>? ";" update:expression<"+", Yield, Await>? ")"
            => ForHead::Steps { init, test, update },
        "(" left:for_target<Yield, Await> "in" right:expression<"+", Yield, Await> ")" => ForHead::In { left, right },
        "(" left:for_target<Yield, Await> "of" right:assignment_expression<"+", Yield, Await> ")"
            => build.for_of(left, right, false)?,
        "await" "(" left:for_target<Yield, Await> "of" right:assignment_expression<"+", Yield, Await> ")" if Await == "+"
            => build.for_of(left, right, true)?,
    }

    #[inline]
    rule variable_kind -> VariableKind { "var" => VariableKind::Var, let_or_const }

    rule for_init<Yield, Await> -> ForInit<'input> {
        value:expression<"~", Yield, Await> => ForInit::Expression(value),
        kind:variable_kind list:binding_list<"~", Yield, Await> => ForInit::Declaration(build.variables(span!(), kind, &list)?),
    }

    rule for_target<Yield, Await> -> ForTarget<'input> {
        target:left_hand_side_expression<Yield, Await> => ForTarget::Pattern(build.assignment_target(target)?),
        kind:variable_kind list:binding_list<"~", Yield, Await> => build.for_declaration(span!(), kind, &list)?,
    }

    rule case_clause<Yield, Await> -> SwitchCase<'input> {
        "case" test:expression<"+", Yield, Await> ":" body:statement_list_item<Yield, Await>*
            => SwitchCase { span: span!().into(), test: Some(test), consequent: build.list(&body) },
        "default" ":" body:statement_list_item<Yield, Await>*
            => SwitchCase { span: span!().into(), test: None, consequent: build.list(&body) },
    }

    rule try_statement<Yield, Await> -> Stmt<'input> {
        "try" block:block<Yield, Await> handler:catch<Yield, Await> finalizer:("finally" block<Yield, Await>)?
            => build.statement(span!(), S::Try { block, handler: Some(handler), finalizer }),
        "try" block:block<Yield, Await> "finally" finalizer:block<Yield, Await>
            => build.statement(span!(), S::Try { block, handler: None, finalizer: Some(finalizer) }),
    }

    rule catch<Yield, Await> -> &'input CatchClause<'input> {
        "catch" param:("(" binding<Yield, Await> ")")? body:block<Yield, Await>
            => build.node(CatchClause { span: span!().into(), param, body }),
    }
}
