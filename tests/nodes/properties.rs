//! Every accessor of every node, on random broken input.

use lr_runtime::{Node, NodeKind};

lr_macro::grammar! {
    #[nodes(ast)]
    grammar Language;
    skip r"\s+";
    token NAME = r"[a-z]+";
    left "+" "-";

    pub rule file { statements:statement* }
    rule statement {
        #[node(Let)] "let" name:NAME ("=" value:expr)? ";",
        #[node(Let)] #[mistake("write `let`")] "var" name:NAME ";",
        #[node(Function)] a:"A"? b:"B"? c:"C"? d:"D"? e:"E"? f:"F"? "fn" name:NAME parameters:parens<sep<NAME, ",">>? body:block,
        #[node(Broken)] "do" skipped:error ";",
        block,
    }
    rule block { "{" statements:statement* "}" }
    rule expr {
        #[node(Binary)] left:expr op:operator right:expr,
        #[node(Name)] name:NAME,
        #[node(Table)] "[" sep_trailing<(keys:NAME ":" values:expr), ","> "]",
        parens<expr>,
    }
    #[inline] rule operator { "+", "-" }
    rule parens<X> { open:"(" inner:X close:")" }
}

const PROGRAM: &str = "let a = ( b + c ) - [ k : v , l : [ ] , ] ; A C F fn f ( x , y ) { let z ; { } } fn g { do a ; }";
const OTHER_WORDS: [&str; 6] = ["var", "B", "D", "E", "?", "é"];

/// What the accessors of `node` give, in the order of the grammar.
fn accessed<'tree, 'input>(node: Node<'tree, 'input>) -> Vec<Node<'tree, 'input>> {
    use ast::{Expr, Statement};
    let mut all = Vec::new();
    if let Some(file) = ast::File::cast(node) {
        all.extend(file.statements().map(Statement::node));
    } else if let Some(block) = ast::Block::cast(node) {
        all.extend(block.statements().map(Statement::node));
    } else if let Some(parens) = ast::Parens::cast(node) {
        all.extend([parens.open()].into_iter().chain(parens.inner()).chain([parens.close()]));
    } else if let Some(statement) = Statement::cast(node) {
        assert_eq!(statement.node(), node);
        match statement {
            Statement::Let(it) => {
                all.extend([it.name()].into_iter().chain(it.value().map(Expr::node)))
            }
            Statement::Function(it) => {
                all.extend([it.a(), it.b(), it.c(), it.d(), it.e(), it.f()].into_iter().flatten());
                all.extend(
                    [it.name()].into_iter().chain(it.parameters()).chain([it.body().node()]),
                );
            }
            Statement::Broken(it) => assert_eq!(it.skipped().kind(), NodeKind::Error),
            Statement::Block(it) => all.push(it.node()),
        }
    } else if let Some(expr) = Expr::cast(node) {
        assert_eq!(expr.node(), node);
        match expr {
            Expr::Binary(it) => all.extend([it.left().node(), it.op(), it.right().node()]),
            Expr::Name(it) => all.push(it.name()),
            Expr::Table(it) => {
                all.extend(it.keys().zip(it.values()).flat_map(|(key, value)| [key, value.node()]));
            }
            Expr::Parens(it) => all.push(it.node()),
        }
    } else {
        assert!(!matches!(node.kind(), NodeKind::Rule(_)), "{node:?} has no type");
    }
    all
}

/// The grammar binds every rule, and every token but some keywords and marks.
fn is_bound(node: &Node) -> bool {
    match node.kind() {
        NodeKind::Token(terminal) | NodeKind::Missing(terminal) => {
            let unbound = ["let", "var", "fn", "do", "=", ";", ",", ":", "{", "}", "[", "]"];
            !unbound.contains(&terminal.name().trim_matches('"'))
        }
        kind => matches!(kind, NodeKind::Rule(_)),
    }
}

#[test]
#[ignore = "slow"]
fn accessors_give_exactly_the_bound_children_of_any_repaired_tree() {
    let words = Vec::from_iter(PROGRAM.split(' ').chain(OTHER_WORDS));
    let (mut missing, mut broken) = (0, 0);
    for seed in 0..500 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut input = Vec::from_iter(PROGRAM.split(' '));
        // The longest runs of edits leave noise, on which `recover` gives up.
        for _ in 0..if seed % 50 == 0 { 300 } else { random.usize(..8) } {
            let start = random.usize(..=input.len());
            let end = input.len().min(start + random.usize(..3));
            let count = random.usize(..4);
            input.splice(start..end, (0..count).map(|_| words[random.usize(..words.len())]));
        }
        if random.bool() {
            input.truncate(random.usize(..=input.len()));
        }
        let input = input.join(" ");
        let tree = Language::file().recover_tree(&input).value.unwrap();
        for node in tree.nodes() {
            let found = accessed(node);
            assert_eq!(found, Vec::from_iter(node.children().filter(is_bound)), "{input}\n{tree}");
            missing += found.iter().filter(|it| matches!(it.kind(), NodeKind::Missing(_))).count();
            broken += usize::from(ast::Broken::cast(node).is_some());
        }
    }
    assert!(missing > 100 && broken > 100, "{missing} missing tokens, {broken} uses of `error`");
}

#[test]
fn they_do_so_in_a_document_after_each_edit() {
    let words = Vec::from_iter(PROGRAM.split(' '));
    let mut document = Language::file().open(PROGRAM.replace("do a ;", "").repeat(30));
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..40 {
        let start = random.usize(..document.text().len());
        let end = document.text().len().min(start + random.usize(..4));
        document.edit(start..end, words[random.usize(..words.len())]).unwrap();
        for node in document.root().descendants() {
            let bound = Vec::from_iter(node.children().filter(is_bound));
            assert_eq!(accessed(node), bound, "{}", document.text());
        }
    }
}
