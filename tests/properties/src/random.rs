//! Grammars from a seed or from a line of text, and inputs for them.

use fastrand::Rng;
use lr_core::grammar::{Grammar, NonterminalId, Role, Symbol, TerminalId};
use lr_core::health;
use lr_core::precedence::{Associativity, Precedence};
use lr_core::sets::Sets;

/// Any grammar at all, with ε-rules and recursion of every kind. Terminals are `a`, `b`, …, and
/// nonterminals `A`, `B`, ….
pub fn wild(rng: &mut Rng, with_precedence: bool) -> Grammar {
    let mut grammar = Grammar::default();
    let terminals: Vec<_> =
        ('a'..).take(rng.usize(2..=4)).map(|name| grammar.add_terminal(name)).collect();
    let rules: Vec<_> = ('A'..)
        .take(rng.usize(1..=5))
        .map(|name| grammar.add_nonterminal(name, Role::Rule))
        .collect();
    let levels = [0, 1, 2]
        .map(|level| Precedence { level, associativity: Associativity::ALL[rng.usize(..4)] });
    let level = |rng: &mut Rng| levels.get(rng.usize(..4)).copied().filter(|_| with_precedence);
    terminals.iter().for_each(|&terminal| grammar[terminal].precedence = level(rng));
    grammar.add_entry(rules[0]);
    for &rule in &rules {
        for _ in 0..rng.usize(1..=3) {
            let length = [0, 1, 1, 2, 2, 3, 3, 4][rng.usize(..8)];
            let symbol = |_| match rng.u8(..5) < 3 {
                true => Symbol::Terminal(terminals[rng.usize(..terminals.len())]),
                false => Symbol::Nonterminal(rules[rng.usize(..rules.len())]),
            };
            let id = grammar.add_production(rule, (0..length).map(symbol).collect());
            if rng.u8(..4) == 0 {
                grammar[id].precedence = level(rng);
            }
        }
    }
    grammar
}

/// `count` grammars without useless or cyclic rules.
pub fn grammars(seed: u64, count: usize, with_precedence: bool) -> impl Iterator<Item = Grammar> {
    let mut rng = Rng::with_seed(seed);
    let tidy = |mut grammar: Grammar| {
        health::drop_useless(&mut grammar);
        let is_sound = grammar.production_ids().len() > 3
            && health::cycles(&grammar, &Sets::new(&grammar)).is_empty();
        is_sound.then_some(grammar)
    };
    std::iter::repeat_with(move || wild(&mut rng, with_precedence)).filter_map(tidy).take(count)
}

/// Reads `S -> a B | ; B -> b`. What has a rule is a nonterminal.
pub fn read(text: &str) -> Grammar {
    let mut grammar = Grammar::default();
    let rules: Vec<_> = text.split(';').map(|rule| rule.split_once("->").unwrap()).collect();
    let heads: Vec<NonterminalId> =
        rules.iter().map(|(head, _)| grammar.add_nonterminal(head.trim(), Role::Rule)).collect();
    grammar.add_entry(heads[0]);
    for ((_, alternatives), &head) in rules.iter().zip(&heads) {
        for alternative in alternatives.split('|') {
            let mut symbol = |word: &str| {
                let known = grammar
                    .terminal_ids()
                    .map(Symbol::Terminal)
                    .chain(heads.iter().copied().map(Symbol::Nonterminal))
                    .find(|&it| grammar.name(it) == word);
                known.unwrap_or_else(|| Symbol::Terminal(grammar.add_terminal(word)))
            };
            let rhs = alternative.split_whitespace().map(&mut symbol).collect();
            grammar.add_production(head, rhs);
        }
    }
    grammar
}

/// The grammar as [`read`] takes it.
pub fn show(grammar: &Grammar) -> String {
    let rule = |id: NonterminalId| {
        let alternatives = grammar[id]
            .productions
            .iter()
            .map(|&it| grammar.spell(&grammar[it].rhs).replace('ε', ""));
        format!("{} -> {}", grammar[id].name, alternatives.collect::<Vec<_>>().join(" | "))
    };
    grammar
        .nonterminal_ids()
        .skip(1)
        .filter(|&id| !grammar[id].productions.is_empty())
        .map(rule)
        .collect::<Vec<_>>()
        .join("; ")
}

/// Every string of at most `length` terminals, the empty one included.
pub fn strings(grammar: &Grammar, length: usize) -> Vec<Vec<TerminalId>> {
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while all[next].len() < length {
        let shorter = all[next].clone();
        all.extend(
            grammar.terminal_ids().skip(1).map(|terminal| [&shorter[..], &[terminal]].concat()),
        );
        next += 1;
    }
    all
}

/// Sentences, and strings that are one or two slips from one.
pub fn sentences_and_near_misses(
    grammar: &Grammar,
    rng: &mut Rng,
    count: usize,
) -> Vec<Vec<TerminalId>> {
    let shortest = lr_core::shortest::Shortest::new(grammar);
    let mut one = |slips: usize| {
        let mut form = vec![Symbol::Nonterminal(NonterminalId::START)];
        for _ in 0..rng.usize(..30) {
            let at = rng.usize(..=form.len());
            if let Some(&Symbol::Nonterminal(rule)) = form.get(at) {
                let productions = &grammar[rule].productions;
                form.splice(
                    at..=at,
                    grammar[productions[rng.usize(..productions.len())]].rhs.iter().copied(),
                );
            }
        }
        let mut sentence = shortest.sentence(grammar, &form, 10_000).unwrap();
        for _ in 0..slips {
            let at = rng.usize(..=sentence.len());
            let end = sentence.len().min(at + rng.usize(..2));
            sentence.splice(
                at..end,
                rng.bool().then(|| TerminalId::new(rng.usize(1..grammar.terminals.len()))),
            );
        }
        sentence
    };
    (0..count).map(|index| one([0, 0, 1, 2][index % 4])).collect()
}
