//! Random `grammar!`s that mix the features.
//!
//! Each begins as a plain grammar. Every terminal of that is then *dressed* as one feature: a soft
//! keyword, a string with modes, a scanner's token, and so on. Every rule's value spells its tree.

use super::random;
use fastrand::Rng;
use lr_core::automaton::Method;
use lr_core::grammar::{Grammar, NonterminalId, Production, Symbol};
use lr_core::sets::Sets;
use lr_core::table::Table;

/// What a terminal can be in a `grammar!`, and the declarations that it needs.
const DRESSES: [(&str, &str); 6] = [
    ("NAME", ""),
    ("\"key\"", "contextual token KEY = \"key\";"),
    ("quoted", QUOTED),
    ("LINE", "type Scanner = Lines;"),
    ("LONG", "#[scan(|rest| Some(rest.find(']')? + 1))] token LONG = \"[\";"),
    ("NUM", "token NUM -> u8 = digits:r\"[0-9]+\" => digits.parse().or(Err(\"too large\"))?;"),
];

const QUOTED: &str = r#"
    #[push(string)] token OPEN = "<";
    #[pop] token FILLED = "}";
    #[push(comment)] skip "(";
    mode string { token TEXT = r"[^>{]+"; #[push(default)] token HOLE = "{"; #[pop] token CLOSE = ">"; }
    mode comment { #[push(comment)] skip "("; #[pop] skip ")"; skip r"[^()]+"; }
    rule quoted -> String { OPEN piece* CLOSE => spell("quoted", 0..0, &[]) }
    rule piece { text:TEXT, HOLE name:NAME FILLED }"#;

/// In `<{}{}…`, only what comes later tells which of these lists the holes are in.
const FORK_IN_LIST: &str = r#"
    extend rule quoted {
        OPEN (HOLE FILLED)+ CLOSE => spell("quoted", 0..0, &[]),
        #[fork] OPEN (HOLE FILLED TEXT?)+ HOLE NAME FILLED CLOSE => spell("quoted", 0..0, &[]),
    }"#;

/// What a grammar has besides its dresses.
struct Features {
    forks: bool,
    error: bool,
    mistake: bool,
    nodes: bool,
    /// Whether actions use `span!`, which changes the code of every reduction.
    spans: bool,
    /// Whether a token or a rule whose action fails has a `#[missing]` value.
    missing: bool,
    looks_back: bool,
    policy: &'static str,
    /// Whether the rules without actions get derived types.
    ast: bool,
    /// Whether the scanner's token is `#[hidden]`.
    hidden: bool,
    /// Whether recovery has a model.
    learns: bool,
    /// Whether the entry forbids a first token, if it has one to spare.
    restricts: bool,
    /// Whether strings have [`FORK_IN_LIST`].
    fork_in_list: bool,
}

struct Mixture {
    plain: Grammar,
    features: Features,
    /// For the terminals `a`, `b`, ….
    dresses: [&'static str; 6],
}

/// A module for each of `count` grammars, and a list of them all.
pub fn modules(seed: u64, count: usize) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut plain = random::grammars(seed, usize::MAX, false)
        .filter(|it| it.production_ids().len() > 6 && it.terminals.len() > 3)
        .map(|it| random::read(&random::show(&it)));
    let mut text = String::new();
    let mut list = String::new();
    for number in 0..count {
        let mixture = Mixture::new(&mut rng, &mut plain);
        text += &format!("mod m{number} {{ use super::*; {} }}\n", mixture.module());
        list += &format!("m{number}::MIXTURE, ");
    }
    text + &format!("const MIXTURES: &[Mixture] = &[{list}];\n")
}

impl Mixture {
    fn new(rng: &mut Rng, plain: &mut impl Iterator<Item = Grammar>) -> Self {
        let features = Features {
            forks: rng.bool(),
            error: rng.bool(),
            mistake: rng.u8(..3) > 0,
            nodes: rng.bool(),
            spans: rng.bool(),
            missing: rng.bool(),
            looks_back: rng.u8(..4) == 0,
            policy: ["error_first", "repair_first", "error_only"][rng.usize(..3)],
            ast: rng.bool(),
            hidden: rng.bool(),
            learns: rng.bool(),
            restricts: rng.bool(),
            fork_in_list: rng.bool(),
        };
        let is_fit = |it: &Grammar| {
            let conflicts = Table::new(it, &Sets::new(it), Method::Ielr).unwrap().conflicts;
            conflicts.is_empty() != features.forks && it.terminals.len() > 4
        };
        let plain = plain.map(|it| with_faults(it, &features, rng)).find(is_fit).unwrap();
        let mut dresses = DRESSES.map(|(name, _)| name);
        rng.shuffle(&mut dresses);
        Self { plain, features, dresses }
    }

    fn dress(&self, terminal: &str) -> &'static str {
        match terminal {
            "error" => "error \";\"",
            "mistake" => "\"!\"",
            letter => self.dresses[usize::from(letter.as_bytes()[0] - b'a')],
        }
    }

    fn has(&self, dress: &str) -> bool {
        self.plain.terminals[1..].iter().any(|it| self.dress(&it.name) == dress)
    }

    fn module(&self) -> String {
        let Features { forks, error, nodes, looks_back, learns, fork_in_list, .. } = self.features;
        let restricted = self.restricted_entry();
        let entry = if restricted.is_empty() { "A" } else { "top" };
        let has_forks = forks || fork_in_list && self.has("quoted");
        let header = self.header();
        let rules: String = self.plain.nonterminal_ids().skip(1).map(|it| self.rule(it)).collect();
        let scanner = if self.has("LINE") { "scanner!();" } else { "" };
        let accessors = if nodes { self.accessors() } else { String::new() };
        let parse_owned =
            if has_forks { "|_, _| None".into() } else { format!("parse_owned!({entry})") };
        format!(
            "{scanner}
            lr_macro::grammar! {{ {header} {rules} {restricted} }}
            fn access(_node: Node<'_, '_>) {{ {accessors} }}
            pub const MIXTURE: Mixture = Mixture {{
                name: module_path!(), plain: {plain:?}, dresses: {dresses:?}, looks_back: {looks_back},
                check: check!({entry}, {learns}), parse_owned: {parse_owned},
            }};",
            plain = random::show(&self.plain),
            dresses = self.dresses,
            looks_back = error && looks_back || !self.has("LONG"),
        )
    }

    /// A second entry, which is `A` without one of its first tokens, or else nothing.
    fn restricted_entry(&self) -> String {
        let sets = Sets::new(&self.plain);
        let first = sets.first[1].terminals().map(|it| self.dress(&self.plain[it].name));
        let tokens: Vec<_> = first.filter(|it| !matches!(*it, "quoted" | "error \";\"")).collect();
        let span = if self.features.spans { "span!()" } else { "0..0" };
        match tokens[..] {
            [token, _, ..] if self.features.restricts && !sets.nullable[1] => format!(
                r#"pub rule top -> String {{ !({token}) v:A => spell("top", {span}, &[v]) }}"#
            ),
            _ => String::new(),
        }
    }

    fn header(&self) -> String {
        let Features { forks, error, nodes, missing, looks_back, policy, .. } = self.features;
        let mut text = String::new();
        if self.features.ast {
            text += "#[ast(derived)]";
        }
        if forks {
            text += "#[method(glr)]";
        }
        if nodes {
            text += "#[nodes(ast)]";
        }
        if error {
            let look_back = if looks_back { ", look_back" } else { "" };
            text += &format!("#[recovery({policy}{look_back})]");
        }
        text += r#"#[allow(unused, ambiguous)] pub grammar G; type Error = &'static str;
            skip r"\s+"; token NAME = r"[a-z]+";"#;
        text += if self.features.hidden { "#[hidden] token LINE;" } else { "token LINE;" };
        if self.features.fork_in_list && self.has("quoted") {
            text += FORK_IN_LIST;
        }
        for (name, declarations) in DRESSES.into_iter().filter(|it| self.has(it.0)) {
            text += match name {
                "\"key\"" if forks => "#[fork]",
                "NUM" if missing => "#[missing(0)]",
                _ => "",
            };
            text += declarations;
        }
        text
    }

    fn rule(&self, rule: NonterminalId) -> String {
        let name = &self.plain[rule].name;
        let missing = if self.features.missing { "#[missing(String::new())]" } else { "" };
        let visibility = if rule.0 == 1 { "pub" } else { "" };
        let productions = self.plain[rule].productions.iter();
        let alternatives: String =
            productions.map(|&it| self.alternative(&self.plain[it])).collect();
        format!("{missing} {visibility} rule {name} -> String {{\n{alternatives}}}\n")
    }

    /// Its action fails if it has the name `boom`.
    fn alternative(&self, production: &Production) -> String {
        let is_mistake = production.rhs.iter().any(|&it| self.plain.name(it) == "mistake");
        let mut symbols = String::from(if is_mistake { "#[mistake(\"no\")] " } else { "" });
        let mut checks = String::new();
        let mut children = String::new();
        for (index, &symbol) in production.rhs.iter().enumerate() {
            let written = self.written(symbol);
            if self.is_child(symbol) {
                symbols += &format!("v{index}:");
                children += &format!("v{index}, ");
            } else if written == "NAME" {
                symbols += &format!("name{index}:");
                checks += &format!("allow(name{index})?; ");
            }
            symbols += &format!("{written} ");
        }
        let name = &self.plain[production.lhs].name;
        let span = if self.features.spans { "span!()" } else { "0..0" };
        format!("{symbols} => {{ {checks} spell({name:?}, {span}, &[{children}]) }}\n")
    }

    /// Code that calls each accessor of `_node`.
    fn accessors(&self) -> String {
        let mut text = String::new();
        for production in &self.plain.productions[1..] {
            let name = &self.plain[production.lhs].name;
            for (index, &symbol) in production.rhs.iter().enumerate() {
                if self.is_child(symbol) {
                    text += &format!("ast::{name}::cast(_node).map(|it| it.v{index}());");
                }
            }
        }
        text
    }

    fn written(&self, symbol: Symbol) -> &str {
        let name = self.plain.name(symbol);
        symbol.terminal().map_or(name, |_| self.dress(name))
    }

    /// Whether `symbol` is written as a rule, and so has a node and a value.
    fn is_child(&self, symbol: Symbol) -> bool {
        symbol.terminal().is_none() || self.written(symbol) == "quoted"
    }
}

/// `grammar` with an `error` alternative and a `#[mistake]`, if the `features` have them.
fn with_faults(mut grammar: Grammar, features: &Features, rng: &mut Rng) -> Grammar {
    let rules = grammar.nonterminals.len();
    let any_rule = |rng: &mut Rng| NonterminalId::new(rng.usize(1..rules));
    if features.error {
        let error = Symbol::Terminal(grammar.add_terminal("error"));
        grammar.add_production(any_rule(rng), vec![error]);
    }
    if features.mistake {
        // A mistake may end with a token or with a rule, and may need a lookahead to be reduced.
        let mut rhs = vec![Symbol::Terminal(grammar.add_terminal("mistake"))];
        if rng.u8(..3) > 0 {
            rhs.push(Symbol::Nonterminal(any_rule(rng)));
        }
        grammar.add_production(any_rule(rng), rhs);
    }
    grammar
}
