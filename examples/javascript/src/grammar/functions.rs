//! Chapter 15: functions and classes.

lr_macro::part! {
    pub part Functions;

    rule function_declaration<Name> -> &'input Function<'input> {
        "function" id:Name rest:parameters_and_body<"~", "~"> => build.function(span!(), id, rest)?,
        "function" "*" id:Name rest:parameters_and_body<"+", "~"> => build.function(span!(), id, rest.generator())?,
        "async" "function" id:Name rest:parameters_and_body<"~", "+">
            => build.function(span!(), id, rest.asynchronous())?,
        "async" "function" "*" id:Name rest:parameters_and_body<"+", "+">
            => build.function(span!(), id, rest.asynchronous().generator())?,
    }

    rule function_expression -> &'input Function<'input> {
        "function" id:binding_identifier<"~", "~">? rest:parameters_and_body<"~", "~"> => build.function(span!(), id, rest)?,
        "function" "*" id:binding_identifier<"+", "~">? rest:parameters_and_body<"+", "~">
            => build.function(span!(), id, rest.generator())?,
        async_in_expression "function" id:binding_identifier<"~", "+">? rest:parameters_and_body<"~", "+">
            => build.function(span!(), id, rest.asynchronous())?,
        async_in_expression "function" "*" id:binding_identifier<"+", "+">? rest:parameters_and_body<"+", "+">
            => build.function(span!(), id, rest.asynchronous().generator())?,
    }

    // Where a declaration can stand too, `async function` begins that.
    rule async_in_expression { #[prefer_shift("function")] "async" }

    rule parameters_and_body<Yield, Await> -> Signature<'input> {
        "(" params:formal_parameters<Yield, Await> ")" body:block<Yield, Await> => build.signature(span!(), params, body)?,
    }

    rule formal_parameters<Yield, Await> -> &'input [Pat<'input>] {
        mut params:(binding_element<Yield, Await> ",")* last:(binding_element<Yield, Await> | rest<binding<Yield, Await>>)? => {
            params.extend(last);
            build.list(&params)
        }
    }

    rule arrow_function<In, Yield, Await> -> Expr<'input> {
        params:arrow_parameters<Yield, Await> "=>" body:concise_body<In, "~"> => build.arrow(span!(), params, body, false)?,
        params:async_arrow_parameters<Yield, Await> "=>" body:concise_body<In, "+"> => build.arrow(span!(), params, body, true)?,
    }

    rule arrow_parameters<Yield, Await> -> &'input [Pat<'input>] {
        name:single_name<Yield, Await> => build.list(&[name]),
        cover:arguments<Yield, Await> => build.arrow_parameters(span!(), cover)?,
    }

    rule async_arrow_parameters<Yield, Await> -> &'input [Pat<'input>] {
        "async" name:single_name<Yield, "+"> => build.list(&[name]),
        // The standard's CoverCallExpressionAndAsyncArrowHead.
        callee:member_expression<Yield, Await> cover:arguments<Yield, Await>
            => build.async_arrow_parameters(callee, span!(cover), cover)?,
    }

    rule concise_body<In, Await> -> ArrowBody<'input> {
        !("{") value:assignment_expression<In, "~", Await> => ArrowBody::Expression(value),
        body:block<"~", Await> => ArrowBody::Block(body),
    }

    rule method_definition<Yield, Await> -> Method<'input> {
        key:class_element_name<Yield, Await> rest:parameters_and_body<"~", "~"> => build.method(MethodKind::Method, key, rest)?,
        "*" key:class_element_name<Yield, Await> rest:parameters_and_body<"+", "~">
            => build.method(MethodKind::Method, key, rest.generator())?,
        "async" key:class_element_name<Yield, Await> rest:parameters_and_body<"~", "+">
            => build.method(MethodKind::Method, key, rest.asynchronous())?,
        "async" "*" key:class_element_name<Yield, Await> rest:parameters_and_body<"+", "+">
            => build.method(MethodKind::Method, key, rest.asynchronous().generator())?,
        "get" key:class_element_name<Yield, Await> rest:parameters_and_body<"~", "~"> => build.method(MethodKind::Get, key, rest)?,
        "set" key:class_element_name<Yield, Await> rest:parameters_and_body<"~", "~"> => build.method(MethodKind::Set, key, rest)?,
    }

    rule class_element_name<Yield, Await> -> Key<'input> {
        property_name<Yield, Await>,
        expression:private_identifier => Key { expression, is_computed: false },
    }

    #[inline]
    rule class<Name, Yield, Await> -> &'input Class<'input> {
        "class" id:Name super_class:("extends" left_hand_side_expression<Yield, Await>)? "{" body:class_element<Yield, Await>* "}"
            => build.class(span!(), id, super_class, body)?,
    }

    rule class_declaration<Yield, Await> -> &'input Class<'input> { class<binding_identifier<Yield, Await>, Yield, Await> }

    rule class_expression<Yield, Await> -> &'input Class<'input> { class<optional_name<Yield, Await>, Yield, Await> }

    rule optional_name<Yield, Await> -> Option<Identifier<'input>> { binding_identifier<Yield, Await>? }

    rule class_element<Yield, Await> -> Option<ClassElement<'input>> {
        modifier:"static"? method:method_definition<Yield, Await> => Some(build.class_method(span!(), modifier.is_some(), method)?),
        modifier:"static"? key:class_element_name<Yield, Await> value:initializer<"+", "~", "~">? semicolon
            => Some(build.field(span!(), modifier.is_some(), key, value)?),
        "static" "{" body:statement_list_item<"~", "+">* "}" => Some(build.static_block(span!(), &body)?),
        ";" => None,
    }
}
