//! Chapter 13, up to its operators: names, literals, members and calls.

lr_macro::part! {
    pub part Expressions;

    #[inline]
    rule identifier<Yield, Await> -> &'input str { NAME, restricted_identifier<Yield, Await> }

    // A word that is a keyword in some places, or that some places forbid.
    #[name = "identifier"]
    rule restricted_identifier<Yield, Await> -> &'input str {
        word:("get" | "of" | "set"),
        // These two are keywords if they can be: `let [a]`, `let of`, `async of => …`.
        #[prefer_shift("[" "of")]
        word:"let" => build.restricted_name(span!(), word)?,
        #[prefer_shift("of")]
        word:"async",
        word:("arguments" | "static" | reserved_in_strict_code) => build.restricted_name(span!(), word)?,
        word:"yield" if Yield == "~" => build.restricted_name(span!(), word)?,
        word:"await" if Await == "~" => build.restricted_name(span!(), word)?,
        name:ESCAPED_NAME => build.escaped_identifier(span!(), name)?,
    }

    rule identifier_reference<Yield, Await> -> Expr<'input> {
        name:identifier<Yield, Await> => build.expression(span!(), E::Identifier(name)),
    }

    rule primary_expression<Yield, Await> -> Expr<'input> {
        "this" => build.expression(span!(), E::This),
        identifier_reference<Yield, Await>,
        literal,
        array_literal<Yield, Await>,
        object_literal<Yield, Await>,
        function:function_expression => build.expression(span!(), E::Function(function)),
        class:class_expression<Yield, Await> => build.expression(span!(), E::Class(class)),
        template:template_literal<Yield, Await> => build.untagged_template(span!(), template)?,
        // The standard's CoverParenthesizedExpressionAndArrowParameterList.
        inside:arguments<Yield, Await> => build.parenthesized(span!(), inside)?,
    }

    rule literal -> Expr<'input> {
        "null" => build.literal(span!(), Literal::Null),
        "true" => build.literal(span!(), Literal::Boolean(true)),
        "false" => build.literal(span!(), Literal::Boolean(false)),
        text:REGULAR_EXPRESSION => build.regular_expression(span!(), text)?,
        number_or_string,
    }

    rule number_or_string -> Expr<'input> {
        value:numeric_literal => build.literal(span!(), value),
        value:string_literal => build.literal(span!(), Literal::String(value)),
    }

    rule array_literal<Yield, Await> -> Expr<'input> {
        "[" elements:(element<Yield, Await>? ",")* last:element<Yield, Await>? "]"
            => build.array(span!(), elements, last),
    }

    rule element<Yield, Await> -> Expr<'input> {
        assignment_expression<"+", Yield, Await>,
        "..." argument:assignment_expression<"+", Yield, Await> => build.expression(span!(), E::Spread(argument)),
    }

    rule object_literal<Yield, Await> -> Expr<'input> {
        "{" "}" => build.object(span!(), &[], false),
        "{" properties:sep1<property_definition<Yield, Await>, ","> comma:","? "}"
            => build.object(span!(), &properties, comma.is_some()),
    }

    rule property_definition<Yield, Await> -> Property<'input> {
        name:identifier_reference<Yield, Await> default:initializer<"+", Yield, Await>?
            => build.shorthand(span!(), name, default),
        key:property_name<Yield, Await> ":" value:assignment_expression<"+", Yield, Await>
            => Property { span: span!().into(), kind: PropertyKind::Init { key, value } },
        method:method_definition<Yield, Await> => build.object_method(span!(), method)?,
        "..." argument:assignment_expression<"+", Yield, Await>
            => Property { span: span!().into(), kind: PropertyKind::Spread(argument) },
    }

    #[name = "property name"]
    rule property_name<Yield, Await> -> Key<'input> {
        name:identifier_name => Key { expression: build.expression(span!(), E::Identifier(name)), is_computed: false },
        expression:number_or_string => Key { expression, is_computed: false },
        "[" expression:assignment_expression<"+", Yield, Await> "]" => Key { expression, is_computed: true },
    }

    rule private_identifier -> Expr<'input> { name:PRIVATE_NAME => build.private_identifier(span!(), name)? }

    #[inline]
    rule initializer<In, Yield, Await> -> Expr<'input> { "=" assignment_expression<In, Yield, Await> }

    rule template_literal<Yield, Await> -> &'input Template<'input> {
        NO_SUBSTITUTION_TEMPLATE => build.template(&[], span!()),
        spans:template_spans<Yield, Await> tail:TEMPLATE_TAIL => build.template(&spans, span!(tail)),
    }

    // The place of each piece of text, and the expression after it.
    rule template_spans<Yield, Await> -> Vec<(Span, Expr<'input>)> {
        head:TEMPLATE_HEAD value:expression<"+", Yield, Await> => vec![(span!(head).into(), value)],
        mut spans:template_spans<Yield, Await> middle:TEMPLATE_MIDDLE value:expression<"+", Yield, Await> => {
            spans.push((span!(middle).into(), value));
            spans
        }
    }

    // What the standard repeats for a member, a call and a chain.
    #[inline]
    rule access<Object, Yield, Await> -> Expr<'input> {
        object:Object "[" property:expression<"+", Yield, Await> "]"
            => build.expression(span!(), E::Member { object, property, is_computed: true, is_optional: false }),
        object:Object "." property:member_name
            => build.expression(span!(), E::Member { object, property, is_computed: false, is_optional: false }),
    }

    #[inline]
    rule call<Callee, Yield, Await> -> Expr<'input> {
        callee:Callee arguments:arguments<Yield, Await>
            => build.expression(span!(), E::Call { callee, arguments: arguments.items, is_optional: false }),
    }

    #[inline]
    rule tagged_template<Tag, Yield, Await> -> Expr<'input> {
        tag:Tag quasi:template_literal<Yield, Await> => build.expression(span!(), E::TaggedTemplate { tag, quasi }),
    }

    rule member_name -> Expr<'input> {
        name:identifier_name => build.expression(span!(), E::Identifier(name)),
        private_identifier,
    }

    rule member_expression<Yield, Await> -> Expr<'input> {
        primary_expression<Yield, Await>,
        access<member_expression<Yield, Await>, Yield, Await>,
        tagged_template<member_expression<Yield, Await>, Yield, Await>,
        property:access<super_keyword, Yield, Await> => build.super_property(property)?,
        "new" "." name:NAME => build.new_target(span!(), name)?,
        "import" "." name:NAME => build.import_meta(span!(), name)?,
        "new" callee:member_expression<Yield, Await> arguments:arguments<Yield, Await>
            => build.expression(span!(), E::New { callee, arguments: arguments.items }),
    }

    rule super_keyword -> Expr<'input> { "super" => build.expression(span!(), E::Super) }

    rule new_expression<Yield, Await> -> Expr<'input> {
        member_expression<Yield, Await>,
        "new" callee:new_expression<Yield, Await> => build.expression(span!(), E::New { callee, arguments: &[] }),
    }

    rule call_expression<Yield, Await> -> Expr<'input> {
        call<member_expression<Yield, Await>, Yield, Await>,
        call:call<super_keyword, Yield, Await> => build.super_call(call),
        "import" "(" source:assignment_expression<"+", Yield, Await> ")" => build.expression(span!(), E::Import(source)),
        call<call_expression<Yield, Await>, Yield, Await>,
        access<call_expression<Yield, Await>, Yield, Await>,
        tagged_template<call_expression<Yield, Await>, Yield, Await>,
    }

    rule arguments<Yield, Await> -> Arguments<'input> {
        "(" ")" => Arguments::default(),
        "(" items:sep1<element<Yield, Await>, ","> comma:","? ")"
            => Arguments { items: build.list(&items), has_trailing_comma: comma.is_some() },
    }

    rule optional_expression<Yield, Await> -> Expr<'input> {
        callee:chain_start<Yield, Await> "?." arguments:arguments<Yield, Await>
            => build.expression(span!(), E::Call { callee, arguments: arguments.items, is_optional: true }),
        object:chain_start<Yield, Await> "?." "[" property:expression<"+", Yield, Await> "]"
            => build.expression(span!(), E::Member { object, property, is_computed: true, is_optional: true }),
        object:chain_start<Yield, Await> "?." property:member_name
            => build.expression(span!(), E::Member { object, property, is_computed: false, is_optional: true }),
        call<optional_expression<Yield, Await>, Yield, Await>,
        access<optional_expression<Yield, Await>, Yield, Await>,
        // It is here so that no semicolon is put before the template.
        optional_expression<Yield, Await> template:template_literal<Yield, Await>
            =>? refuse(span!(template), "an optional chain cannot be a template's tag"),
    }

    rule chain_start<Yield, Await> -> Expr<'input> {
        member_expression<Yield, Await>,
        call_expression<Yield, Await>,
        optional_expression<Yield, Await>,
    }

    rule left_hand_side_expression<Yield, Await> -> Expr<'input> {
        new_expression<Yield, Await>,
        call_expression<Yield, Await>,
        chain:optional_expression<Yield, Await> => build.expression(span!(), E::Chain(chain)),
    }
}
