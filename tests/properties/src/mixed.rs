//! Random `grammar!`s that mix the features. Each terminal of a plain grammar is dressed as one.

use super::random;
use fastrand::Rng;
use lr_core::automaton::Method;
use lr_core::grammar::{Grammar, NonterminalId, Symbol};
use lr_core::sets::Sets;
use lr_core::table::Table;

/// What a terminal can be in a `grammar!`.
const DRESSES: [&str; 4] = ["NAME", "\"key\"", "quoted", "LINE"];

const QUOTED: &str = r#"
    #[push(string)] token OPEN = "<";
    #[pop] token FILLED = "}";
    #[push(comment)] skip "(";
    mode string { token TEXT = r"[^>{]+"; #[push(default)] token HOLE = "{"; #[pop] token CLOSE = ">"; }
    mode comment { #[push(comment)] skip "("; #[pop] skip ")"; skip r"[^()]+"; }
    rule quoted -> String { OPEN (TEXT | HOLE NAME FILLED)* CLOSE => spell("quoted", span!(), &[]) }"#;

/// A module for each of `count` grammars, and a macro that names them all.
pub fn modules(count: usize) -> String {
    let mut rng = Rng::with_seed(21);
    let plain = random::grammars(21, usize::MAX, false)
        .filter(|it| it.production_ids().len() > 6 && it.terminals.len() > 3);
    let mut plain = plain.map(|it| random::read(&random::show(&it)));
    let (mut text, mut calls) = (String::new(), String::new());
    for number in 0..count {
        // Each of the features is in two grammars of three, and the first has them all.
        let [forks, error, mistake, nodes] = [(); 4].map(|()| number == 0 || rng.u8(..3) > 0);
        let extend = |mut grammar: Grammar| {
            for name in
                [error.then_some("error"), mistake.then_some("mistake")].into_iter().flatten()
            {
                let rhs = vec![Symbol::Terminal(grammar.add_terminal(name))];
                grammar.add_production(
                    NonterminalId::new(rng.usize(1..grammar.nonterminals.len())),
                    rhs,
                );
            }
            grammar
        };
        let has_conflicts = |it: &Grammar| {
            !Table::new(it, &Sets::new(it), Method::Ielr).unwrap().conflicts.is_empty()
        };
        let grammar = plain
            .by_ref()
            .map(extend)
            .find(|it| has_conflicts(it) == forks && it.terminals.len() > 4)
            .unwrap();
        let mut dresses = DRESSES;
        rng.shuffle(&mut dresses);
        let dress = |name: &str| match name {
            "error" => "error \";\"",
            "mistake" => "\"!\"",
            _ => dresses[usize::from(name.as_bytes()[0] - b'a')],
        };
        let has = |wanted: &str| grammar.terminals[1..].iter().any(|it| dress(&it.name) == wanted);
        let policy = ["error_first", "repair_first", "error_only"][rng.usize(..3)];
        let header = [
            (forks, "#[method(glr)]"),
            (nodes, "#[nodes(ast)]"),
            (error, &format!("#[recovery({policy})]")),
            (
                true,
                "#[allow(unused, ambiguous)] pub grammar G; skip r\"\\s+\"; token NAME = r\"[a-z]+\"; token LINE;",
            ),
            (has("LINE"), "type Scanner = Lines;"),
            (has("\"key\"") && forks, "#[fork]"),
            (has("\"key\""), "contextual \"key\";"),
            (has("quoted"), QUOTED),
        ];
        let header: String =
            header.iter().filter(|it| it.0).map(|it| format!("{}\n", it.1)).collect();
        let (rules, accessors) = rules(&grammar, dress);
        let scanner = if has("LINE") { "scanner!();" } else { "" };
        text += &format!(
            "mod m{number} {{ use super::*; {scanner} lr_macro::grammar! {{ {header} {rules} }}
            pub fn access(_node: Node<'_, '_>) {{ {} }} }}\n",
            if nodes { &accessors } else { "" }
        );
        let has_scanner = has("LINE");
        let is_lexed_alone = !has_scanner && !has("\"key\"");
        calls += &format!(
            "$check!(m{number}, {:?}, {dresses:?}, {has_scanner}, {is_lexed_alone});\n",
            random::show(&grammar)
        );
    }
    text + &format!("macro_rules! for_each_mixture {{ ($check:ident) => {{ {calls} }} }}\n")
}

/// The rules, whose values spell their trees, and code that calls each accessor of `_node`.
fn rules(grammar: &Grammar, dress: impl Fn(&str) -> &'static str) -> (String, String) {
    let (mut text, mut accessors) = (String::new(), String::new());
    for rule in grammar.nonterminal_ids().skip(1) {
        let name = &grammar[rule].name;
        text += &format!("{} rule {name} -> String {{\n", if rule.0 == 1 { "pub" } else { "" });
        for &id in &grammar[rule].productions {
            let mut children = String::new();
            text += if grammar.spell(&grammar[id].rhs) == "mistake" {
                "#[mistake(\"no\")] "
            } else {
                ""
            };
            for (index, &symbol) in grammar[id].rhs.iter().enumerate() {
                let own =
                    symbol.terminal().map_or(grammar.name(symbol), |_| dress(grammar.name(symbol)));
                if symbol.terminal().is_none() || own == "quoted" {
                    text += &format!("v{index}:");
                    children += &format!("v{index}, ");
                    accessors += &format!("_ = ast::{name}::cast(_node).map(|it| it.v{index}());");
                }
                text += &format!("{own} ");
            }
            text += &format!("=> spell({name:?}, span!(), &[{children}]),\n");
        }
        text += "}\n";
    }
    (text, accessors)
}
