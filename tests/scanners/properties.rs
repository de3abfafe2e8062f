//! Random programs under a scanner with state.

use crate::text;
use fastrand::Rng;
use lr_runtime::{Cursor, NodeKind, Repair, Scan, Scanner, Tree};

lr_macro::grammar! {
    grammar Tally;
    type Scanner = Hash;
    skip " ";
    #[observe(|hash, _| hash.add(1))] token OPEN = "(";
    #[observe(|hash, _| hash.add(2))] token CLOSE = ")";
    #[observe(|hash, _| hash.add(3))] token X = "x";
    #[observe(|hash, text| hash.add(text.len() + 3))] token COMMA = ",";
    token PROBE = "?";
    token ZERO; token ONE; token TWO;

    pub rule items -> String { items:item* => items.concat() }
    rule item -> String {
        group:group,
        "x" "," => "x".into(),
        "?" ZERO => "0".into(),
        "?" ONE => "1".into(),
        "?" TWO => "2".into(),
    }
    #[observe(|hash, _| hash.add(5))]
    rule group -> String { "(" items:items ")" => format!("({items})") }
}

/// Sums up all that was observed, in order, and shows it in an empty token after each `?`.
#[derive(Clone, Default, PartialEq)]
struct Hash(usize);

impl Hash {
    fn add(&mut self, event: usize) {
        self.0 = (self.0 * 31 + event) % 1009;
    }
}

impl Scanner<Tally> for Hash {
    fn scan(&mut self, at: &Cursor<'_, Tally>) -> Scan {
        match at.previous() {
            Some(Tally::PROBE) => Scan::Token([Tally::ZERO, Tally::ONE, Tally::TWO][self.0 % 3], 0),
            _ => Scan::Pass,
        }
    }
}

/// A valid program, and the value that it should have.
#[derive(Default)]
struct Program {
    text: String,
    value: String,
    hash: Hash,
}

impl Program {
    fn random(seed: u64) -> Self {
        let mut program = Self::default();
        program.items(&mut Rng::with_seed(seed), 3);
        program.text += "?x,?x,?";
        for event in [None, Some([3, 4]), Some([3, 4])] {
            event.into_iter().flatten().for_each(|event| program.hash.add(event));
            program.value += &format!("{}{}", event.map_or("", |_| "x"), program.hash.0 % 3);
        }
        program
    }

    fn items(&mut self, random: &mut Rng, depth: usize) {
        for _ in 0..random.usize(1..5) {
            self.text += &" ".repeat(random.usize(..2));
            match random.u8(..3) {
                0 if depth > 0 => {
                    self.write("(", "(", &[1]);
                    self.items(random, depth - 1);
                    self.write(")", ")", &[2, 5]);
                }
                1 => self.write("x,", "x", &[3, 4]),
                _ => self.write("?", &(self.hash.0 % 3).to_string(), &[]),
            }
        }
    }

    fn write(&mut self, text: &str, value: &str, events: &[usize]) {
        self.text += text;
        self.value += value;
        events.iter().for_each(|&event| self.hash.add(event));
    }
}

/// The value that `tree`'s tokens spell.
fn value(tree: &Tree<'_>) -> String {
    let spell = |kind| match kind {
        NodeKind::Token(terminal) | NodeKind::Missing(terminal) => match terminal {
            Tally::OPEN => "(",
            Tally::CLOSE => ")",
            Tally::X => "x",
            Tally::ZERO => "0",
            Tally::ONE => "1",
            Tally::TWO => "2",
            _ => "",
        },
        _ => "",
    };
    tree.leaves().map(|leaf| spell(leaf.kind())).collect()
}

/// `input` after `repairs`, if they only insert and delete tokens that have a pattern.
fn repaired<'a>(input: &str, repairs: impl Iterator<Item = &'a Repair>) -> Option<String> {
    let (mut text, mut copied) = (String::new(), 0);
    for repair in repairs {
        let (span, inserted) = match repair {
            Repair::Insert { terminal, at, .. } => {
                let literals = [
                    (Tally::OPEN, "("),
                    (Tally::CLOSE, ")"),
                    (Tally::X, "x"),
                    (Tally::COMMA, ","),
                    (Tally::PROBE, "?"),
                ];
                (*at..*at, literals.iter().find(|it| it.0 == *terminal)?.1)
            }
            Repair::Delete { span, .. } if !span.is_empty() => (span.clone(), ""),
            _ => return None,
        };
        text += &input[copied..span.start.max(copied)];
        text += inserted;
        copied = copied.max(span.end);
    }
    Some(text + &input[copied..])
}

#[test]
fn all_ways_agree_on_valid_input() {
    for seed in 0..300 {
        let program = Program::random(seed);
        let input = program.text.as_str();
        assert_eq!(Tally::items().parse(input).unwrap(), program.value, "{input}");
        let recovered = Tally::items().recover(input);
        assert_eq!((recovered.value.as_ref(), recovered.errors), (Some(&program.value), vec![]));
        let tree = Tally::items().tree(input).unwrap();
        assert_eq!((value(&tree), text(&tree)), (program.value, input.into()));
        assert_eq!(Tally::items().recover_tree(input).value, Some(tree));
    }
}

#[test]
fn a_repair_leaves_the_scanner_as_the_repaired_text_would() {
    let (mut insertions, mut deletions) = (0, 0);
    for seed in 0..600 {
        let (mut input, mut random) = (Program::random(seed).text, Rng::with_seed(!seed));
        for _ in 0..random.usize(1..3) {
            let at = random.usize(..input.len());
            match random.bool() {
                true => input.insert(at, random.choice(['(', ')', 'x', ',', '?']).unwrap()),
                false => input.replace_range(at..=at, ""),
            }
        }
        let (recovered, tree) =
            (Tally::items().recover(&input), Tally::items().recover_tree(&input));
        assert_eq!(recovered.errors, tree.errors, "{input}");
        let tree = tree.value.unwrap();
        assert_eq!(text(&tree), input);
        let repairs = || recovered.errors.iter().flat_map(|error| error.repairs());
        let Some(repaired) = repaired(&input, repairs()) else { continue };
        let expected = Tally::items().parse(&repaired).unwrap();
        assert_eq!(recovered.value.as_ref(), Some(&expected), "{input} as {repaired}");
        assert_eq!(value(&tree), expected, "{input} as {repaired}");
        insertions += repairs().filter(|it| matches!(it, Repair::Insert { .. })).count();
        deletions += repairs().filter(|it| matches!(it, Repair::Delete { .. })).count();
    }
    assert!(insertions > 50 && deletions > 50, "{insertions} and {deletions}");
}
