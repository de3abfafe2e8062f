//! Visits the nodes of a tree, without recursion.

use super::nodes::*;
use super::span::Span;

/// A reference to a node.
#[derive(Clone, Copy, Debug)]
pub enum Node<'a> {
    Statement(Stmt<'a>),
    Expression(Expr<'a>),
    Pattern(Pat<'a>),
    /// The function of a method.
    Method(&'a Function<'a>),
}

impl<'a> Program<'a> {
    /// All its nodes in the order of the source, each before those inside it.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'a>> {
        let mut unvisited = Children::default();
        unvisited.statements(self.body.iter().rev().copied());
        std::iter::from_fn(move || {
            let node = unvisited.0.pop()?;
            let first_child = unvisited.0.len();
            unvisited.of(node);
            unvisited.0[first_child..].reverse();
            Some(node)
        })
    }
}

impl Node<'_> {
    pub fn span(self) -> Span {
        match self {
            Self::Statement(it) => it.span,
            Self::Expression(it) => it.span,
            Self::Pattern(it) => it.span,
            Self::Method(it) => it.span,
        }
    }

    /// Its `type` in ESTree, unless it has no node of its own there.
    pub fn type_name(self) -> Option<&'static str> {
        match self {
            Self::Statement(it) => Some(statement_type(it)),
            Self::Expression(it) => expression_type(it),
            Self::Pattern(it) => match it.kind {
                PatternKind::Identifier(_) => Some("Identifier"),
                PatternKind::Expression(_) => None,
                PatternKind::Array(_) => Some("ArrayPattern"),
                PatternKind::Object(_) => Some("ObjectPattern"),
                PatternKind::Assignment { .. } => Some("AssignmentPattern"),
                PatternKind::Rest(_) => Some("RestElement"),
            },
            Self::Method(_) => Some("FunctionExpression"),
        }
    }
}

fn statement_type(statement: Stmt<'_>) -> &'static str {
    use StatementKind::*;
    match statement.kind {
        Block(_) => "BlockStatement",
        Empty => "EmptyStatement",
        Debugger => "DebuggerStatement",
        Expression(_) => "ExpressionStatement",
        If { .. } => "IfStatement",
        Switch { .. } => "SwitchStatement",
        While { .. } => "WhileStatement",
        DoWhile { .. } => "DoWhileStatement",
        For { head: ForHead::Steps { .. }, .. } => "ForStatement",
        For { head: ForHead::In { .. }, .. } => "ForInStatement",
        For { head: ForHead::Of { .. }, .. } => "ForOfStatement",
        Continue(_) => "ContinueStatement",
        Break(_) => "BreakStatement",
        Return(_) => "ReturnStatement",
        Throw(_) => "ThrowStatement",
        With { .. } => "WithStatement",
        Labeled { .. } => "LabeledStatement",
        Try { .. } => "TryStatement",
        Variables { .. } => "VariableDeclaration",
        Function(_) => "FunctionDeclaration",
        Class(_) => "ClassDeclaration",
        Import(_) => "ImportDeclaration",
        Export(export) => match export {
            self::Export::All { .. } => "ExportAllDeclaration",
            self::Export::Named { .. } | self::Export::Declaration(_) => "ExportNamedDeclaration",
            self::Export::DefaultDeclaration(_) | self::Export::DefaultExpression(_) => {
                "ExportDefaultDeclaration"
            }
        },
    }
}

fn expression_type(expression: Expr<'_>) -> Option<&'static str> {
    use ExpressionKind::*;
    Some(match expression.kind {
        This => "ThisExpression",
        Super => "Super",
        NewTarget | ImportMeta => "MetaProperty",
        Identifier(_) => "Identifier",
        PrivateIdentifier(_) => "PrivateIdentifier",
        Literal(_) => "Literal",
        Template(_) => "TemplateLiteral",
        TaggedTemplate { .. } => "TaggedTemplateExpression",
        Array { .. } => "ArrayExpression",
        Object { .. } => "ObjectExpression",
        Spread(_) => "SpreadElement",
        Function(_) => "FunctionExpression",
        Arrow(_) => "ArrowFunctionExpression",
        Class(_) => "ClassExpression",
        Parenthesized(_) => return None,
        Member { .. } => "MemberExpression",
        Call { .. } => "CallExpression",
        New { .. } => "NewExpression",
        Chain(_) => "ChainExpression",
        Import(_) => "ImportExpression",
        Update { .. } => "UpdateExpression",
        Unary { .. } => "UnaryExpression",
        Await(_) => "AwaitExpression",
        Binary { .. } => "BinaryExpression",
        Logical { .. } => "LogicalExpression",
        Conditional { .. } => "ConditionalExpression",
        Assignment { .. } => "AssignmentExpression",
        Yield { .. } => "YieldExpression",
        Sequence(_) => "SequenceExpression",
    })
}

/// Collects the nodes that stand directly in others.
#[derive(Default)]
struct Children<'a>(Vec<Node<'a>>);

impl<'a> Children<'a> {
    fn statements(&mut self, all: impl IntoIterator<Item = Stmt<'a>>) {
        self.0.extend(all.into_iter().map(Node::Statement));
    }

    fn expressions(&mut self, all: impl IntoIterator<Item = Expr<'a>>) {
        self.0.extend(all.into_iter().map(Node::Expression));
    }

    fn patterns(&mut self, all: impl IntoIterator<Item = Pat<'a>>) {
        self.0.extend(all.into_iter().map(Node::Pattern));
    }

    fn of(&mut self, node: Node<'a>) {
        match node {
            Node::Statement(it) => self.of_statement(it),
            Node::Expression(it) => self.of_expression(it),
            Node::Pattern(it) => self.of_pattern(it),
            Node::Method(it) => self.of_function(it),
        }
    }

    fn of_statement(&mut self, statement: Stmt<'a>) {
        use StatementKind::*;
        match statement.kind {
            Empty | Debugger | Continue(_) | Break(_) | Import(_) => {}
            Block(body) => self.statements(body.iter().copied()),
            Expression(it) | Throw(it) => self.expressions([it]),
            Return(argument) => self.expressions(argument),
            If { test, consequent, alternate } => {
                self.expressions([test]);
                self.statements([consequent]);
                self.statements(alternate);
            }
            Switch { discriminant, cases } => {
                self.expressions([discriminant]);
                for case in cases {
                    self.expressions(case.test);
                    self.statements(case.consequent.iter().copied());
                }
            }
            While { test: head, body } | With { object: head, body } => {
                self.expressions([head]);
                self.statements([body]);
            }
            DoWhile { body, test } => {
                self.statements([body]);
                self.expressions([test]);
            }
            For { head, body } => {
                self.of_for_head(head);
                self.statements([body]);
            }
            Labeled { body, .. } => self.statements([body]),
            Try { block, handler, finalizer } => {
                self.statements([block]);
                self.patterns(handler.and_then(|it| it.param));
                self.statements(handler.map(|it| it.body));
                self.statements(finalizer);
            }
            Variables { declarations, .. } => {
                for declarator in declarations {
                    self.patterns([declarator.id]);
                    self.expressions(declarator.init);
                }
            }
            Function(function) => self.of_function(function),
            Class(class) => self.of_class(class),
            Export(export) => match *export {
                self::Export::All { .. } | self::Export::Named { .. } => {}
                self::Export::Declaration(it) | self::Export::DefaultDeclaration(it) => {
                    self.statements([it]);
                }
                self::Export::DefaultExpression(it) => self.expressions([it]),
            },
        }
    }

    fn of_for_head(&mut self, head: &ForHead<'a>) {
        match *head {
            ForHead::Steps { init, test, update } => {
                self.0.extend(init.map(|init| match init {
                    ForInit::Declaration(it) => Node::Statement(it),
                    ForInit::Expression(it) => Node::Expression(it),
                }));
                self.expressions(test);
                self.expressions(update);
            }
            ForHead::In { left, right } | ForHead::Of { left, right, .. } => {
                self.0.push(match left {
                    ForTarget::Declaration(it) => Node::Statement(it),
                    ForTarget::Pattern(it) => Node::Pattern(it),
                });
                self.expressions([right]);
            }
        }
    }

    fn of_expression(&mut self, expression: Expr<'a>) {
        use ExpressionKind::*;
        match expression.kind {
            This | Super | NewTarget | ImportMeta => {}
            Identifier(_) | PrivateIdentifier(_) | Literal(_) => {}
            Template(template) => self.expressions(template.expressions.iter().copied()),
            TaggedTemplate { tag, quasi } => {
                self.expressions([tag]);
                self.expressions(quasi.expressions.iter().copied());
            }
            Array { elements, .. } => self.expressions(elements.iter().flatten().copied()),
            Object { properties, .. } => properties.iter().for_each(|it| self.of_property(it)),
            Spread(it) | Parenthesized(it) | Chain(it) | Import(it) | Await(it) => {
                self.expressions([it])
            }
            Update { argument, .. } | Unary { argument, .. } => self.expressions([argument]),
            Yield { argument, .. } => self.expressions(argument),
            Function(function) => self.of_function(function),
            Arrow(arrow) => {
                self.patterns(arrow.params.iter().copied());
                self.0.push(match arrow.body {
                    ArrowBody::Block(it) => Node::Statement(it),
                    ArrowBody::Expression(it) => Node::Expression(it),
                });
            }
            Class(class) => self.of_class(class),
            Member { object, property, .. } => self.expressions([object, property]),
            Call { callee, arguments, .. } | New { callee, arguments } => {
                self.expressions([callee]);
                self.expressions(arguments.iter().copied());
            }
            Binary { left, right, .. } | Logical { left, right, .. } => {
                self.expressions([left, right])
            }
            Conditional { test, consequent, alternate } => {
                self.expressions([test, consequent, alternate])
            }
            Assignment { left, right, .. } => {
                self.patterns([left]);
                self.expressions([right]);
            }
            Sequence(all) => self.expressions(all.iter().copied()),
        }
    }

    fn of_property(&mut self, property: &Property<'a>) {
        match property.kind {
            PropertyKind::Init { key, value } => self.expressions([key.expression, value]),
            PropertyKind::Shorthand { name: it, .. } | PropertyKind::Spread(it) => {
                self.expressions([it])
            }
            PropertyKind::Method(method) => self.of_method(method),
        }
    }

    fn of_pattern(&mut self, pattern: Pat<'a>) {
        match pattern.kind {
            PatternKind::Identifier(_) => {}
            PatternKind::Expression(it) => self.expressions([it]),
            PatternKind::Array(elements) => self.patterns(elements.iter().flatten().copied()),
            PatternKind::Object(properties) => {
                for property in properties {
                    self.expressions(property.key.map(|it| it.expression));
                    self.patterns([property.value]);
                }
            }
            PatternKind::Assignment { left, right } => {
                self.patterns([left]);
                self.expressions([right]);
            }
            PatternKind::Rest(it) => self.patterns([it]),
        }
    }

    fn of_function(&mut self, function: &Function<'a>) {
        self.patterns(function.params.iter().copied());
        self.statements([function.body]);
    }

    fn of_method(&mut self, method: &Method<'a>) {
        self.expressions([method.key.expression]);
        self.0.push(Node::Method(method.value));
    }

    fn of_class(&mut self, class: &Class<'a>) {
        self.expressions(class.super_class);
        for element in class.body {
            match element.kind {
                ClassElementKind::Method(method) => self.of_method(&method),
                ClassElementKind::Field { key, value } => {
                    self.expressions([key.expression]);
                    self.expressions(value);
                }
                ClassElementKind::StaticBlock(body) => self.statements(body.iter().copied()),
            }
        }
    }
}
