//! Random grammars that mix `match`, conditions, `#[cfg]`, precedence, markers and inline rules.
//!
//! A text is a list of words of a random lexer, of expressions, and of phrases. There is no conflict
//! by construction: a phrase has a keyword of its own and uses no letter twice, and a block of
//! `match` has at most one regex for the words. Every value shows all that went into it.

use fastrand::Rng;

/// What random texts are made of.
pub const WORDS: &str = "a b c d e p q r s t u v w ; ; ; 1 1 + - * ^ ! A B C AB ABB";

const KEYWORDS: [&str; 4] = ["a", "b", "c", "d"];
const OPERATORS: [&str; 4] = ["+", "-", "*", "^"];
const LETTERS: [&str; 8] = ["p", "q", "r", "s", "t", "u", "v", "w"];
const SHOW: &str = r#"=> format!("{:?}", (<>))"#;
const TAGS: [&str; 5] = [r#""""#, r#""A""#, r#""\x41""#, r#""AB""#, r#""z""#];
const PREDICATES: [&str; 7] = [
    r#"feature = "on""#,
    r#"feature = "off""#,
    r#"not(feature = "off")"#,
    r#"all(feature = "on", feature = "off")"#,
    r#"any(feature = "off", feature = "on")"#,
    r#"feature = "with_underscore""#,
    "debug_assertions",
];

pub fn grammar(seed: u64) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), rules: Vec::new(), letters: 0 };
    let lexer = generator.lexer();
    generator.expression();
    let mut items = vec!["Word".to_owned(), r#""e" <Expr> ";""#.to_owned()];
    for keyword in KEYWORDS {
        generator.letters = 0;
        items.push(format!(r#""{keyword}" {} ";" {SHOW}"#, generator.sequence(0)));
    }
    generator.rules.push(rule("Item", &items));
    format!("grammar;\n{lexer}\npub Top = Item*;\n{}\n", generator.rules.join("\n"))
}

/// Every phrase with no letter twice, every operator and pair of them, and every pair of words.
pub fn texts() -> Vec<String> {
    let mut texts = Vec::new();
    for bits in 0..1 << LETTERS.len() {
        let letters = (0..LETTERS.len()).filter(|it| bits >> it & 1 == 1);
        let letters: String = letters.map(|it| format!("{}  ", LETTERS[it])).collect();
        texts.extend(KEYWORDS.map(|keyword| format!("{keyword}  {letters};")));
    }
    for first in OPERATORS {
        texts.push(format!("e 1 {first} 1 ;"));
        texts.extend(OPERATORS.map(|second| format!("e 1 {first} 1 {second} 1 ;")));
    }
    let words = ["", " ", "  ", "A", "B", "C", "AB"];
    for first in words {
        texts.extend(words.map(|second| format!("{first}{second}")));
    }
    texts
}

fn rule(name: &str, alternatives: &[String]) -> String {
    format!("{name}: String = {{\n    {}\n}};", alternatives.join(",\n    "))
}

struct Generator {
    rng: Rng,
    rules: Vec<String>,
    /// How many the current phrase has used.
    letters: usize,
}

impl Generator {
    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.rng.usize(..options.len())]
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.rng.usize(..count) == 0
    }

    /// A `#[cfg]`, or nothing.
    fn cfg(&mut self) -> String {
        match self.one_in(2) {
            true => format!("#[cfg({})] ", self.pick(&PREDICATES)),
            false => String::new(),
        }
    }

    /// The `match`. It adds the rule `Word`, and one that nothing uses.
    fn lexer(&mut self) -> String {
        let mut regexes = [r#"r"[AB]+""#, r#"r"A[BC]?""#, r#"r"[BC ]""#, r#"r"C|  +""#];
        self.rng.shuffle(&mut regexes);
        let mut blocks = vec![Vec::new(); self.rng.usize(1..4)];
        let catch_all = self.rng.usize(..blocks.len());
        let mut words = vec![r#""?""#.to_owned()];
        let mut unused = vec![format!(r#""?" {SHOW}"#)];
        let mut has_skip = self.one_in(3);
        for (index, regex) in regexes.into_iter().enumerate().take(blocks.len()) {
            match self.rng.usize(..3) {
                0 => {
                    blocks[index].push(format!("{regex} => W{index}"));
                    words.push(format!("W{index}"));
                }
                1 if index == catch_all => words.push(self.cfg() + regex),
                _ => {
                    blocks[index].push(regex.into());
                    words.push(self.cfg() + regex);
                }
            }
        }
        for literal in [r#""A""#, r#""B""#, r#""AB""#, r#""C""#] {
            let index = self.rng.usize(..blocks.len());
            let used = self.cfg() + &literal.replace('A', self.pick(&["A", r"\x41"]));
            match self.rng.usize(..5) {
                0 => words.push(used),
                1 => unused.push(format!("{used} {SHOW}")),
                2 => {
                    blocks[index].push(literal.into());
                    words.push(used);
                }
                3 => {
                    let alias = format!(r#""word {}""#, words.len());
                    blocks[index].push(format!("{literal} => {alias}"));
                    words.push(alias);
                }
                _ if self.one_in(2) => {
                    blocks[index].push(format!("{literal} => {{ }}"));
                    has_skip = true;
                }
                _ => {}
            }
        }
        if has_skip {
            blocks[0].extend([r#"" " => { }"#.into(), r#""  " => { }"#.into()]);
        }
        blocks[catch_all].push("_".into());
        let earlier = self.rng.usize(..=catch_all);
        blocks[earlier].extend((earlier < catch_all).then(|| "_".into()));
        let show = |(index, word)| format!(r#"{word} => format!("{index}:{{}}", <>)"#);
        self.rules.push(rule("Word", &Vec::from_iter(words.iter().enumerate().map(show))));
        self.rules.push(rule("Unused", &unused));
        let blocks = blocks.iter().map(|it| format!("{{ {} }}", it.join(", ")));
        format!("match {}", Vec::from_iter(blocks).join(" else "))
    }

    /// The rule `Expr`. All operators of one level have the same side.
    fn expression(&mut self) {
        let sides = [(); 3].map(|()| self.pick(&["left", "right", "none"]));
        let mut alternatives = vec![format!(r#"#[precedence(level="1")] "1" {SHOW}"#)];
        if self.one_in(2) {
            let tighter = format!(r#"{}#[precedence(level="0")] "!" {SHOW}"#, self.cfg());
            alternatives.insert(self.rng.usize(..2), tighter);
        }
        for (index, operator) in OPERATORS.into_iter().enumerate() {
            let has_level = index == 0 || self.one_in(2);
            let mut attributes = match index {
                0 => String::new(),
                _ if has_level => format!("#[cfg({})] ", self.pick(&PREDICATES)),
                _ => self.cfg(),
            };
            if has_level {
                let level = self.rng.usize(..sides.len());
                attributes += &format!(r#"#[precedence(level="{}")] "#, level + 2);
                attributes += &format!(r#"#[assoc(side="{}")] "#, sides[level]);
            }
            let action = r#"=> format!("({} {} {})", <>)"#;
            alternatives.push(format!(r#"{attributes}Expr "{operator}" Expr {action}"#));
        }
        self.rules.push(rule("Expr", &alternatives));
    }

    fn letter(&mut self) -> Option<String> {
        self.letters += 1;
        LETTERS.get(self.letters - 1).map(|it| format!("{it:?}"))
    }

    fn marker(&mut self) -> &'static str {
        self.pick(&["@L", "@R"])
    }

    fn sequence(&mut self, depth: usize) -> String {
        let length = if depth == 0 { self.rng.usize(2..6) } else { self.rng.usize(1..4) };
        let symbol = |_| self.symbol(depth).unwrap_or_else(|| self.marker().into());
        Vec::from_iter((0..length).map(symbol)).join(" ")
    }

    /// Nothing stands for a marker.
    fn symbol(&mut self, depth: usize) -> Option<String> {
        Some(match self.rng.usize(..if depth < 2 { 13 } else { 8 }) {
            0..5 => return None,
            5..8 => self.repeated()?,
            8 => format!("({} {} {})?", self.marker(), self.letter()?, self.marker()),
            9 | 10 => self.helper(depth),
            11 => self.wrapper()?,
            _ => self.conditional()?,
        })
    }

    fn repeated(&mut self) -> Option<String> {
        Some(self.letter()? + self.pick(&["", "?", "?", "*"]))
    }

    /// Adds a rule, and gives its name. The name's first letter decides when it is inlined.
    fn define(&mut self, parameters: &str, alternatives: &[String]) -> String {
        let name = format!("{}{}", self.pick(&["A", "M", "z"]), self.rules.len());
        let inline = self.pick(&["", "#[inline] ", "#[inline] "]);
        self.rules.push(rule(&format!("{inline}{name}{parameters}"), alternatives));
        name
    }

    fn helper(&mut self, depth: usize) -> String {
        let mut alternatives = vec![format!("{} {SHOW}", self.sequence(depth + 1))];
        if let Some(letter) = self.one_in(3).then(|| self.letter()).flatten() {
            alternatives.push(format!("{}{letter} {} {SHOW}", self.cfg(), self.marker()));
        }
        self.define("", &alternatives)
    }

    fn wrapper(&mut self) -> Option<String> {
        let argument = self.repeated()?;
        let alternative = format!("{} T {} {SHOW}", self.marker(), self.marker());
        Some(format!("{}<{argument}>", self.define("<T>", &[alternative])))
    }

    fn conditional(&mut self) -> Option<String> {
        let mut alternatives = vec![format!("{} {SHOW}", self.letter()?)];
        let letter = self.letter()?;
        let operator = self.pick(&["==", "!=", "~~", "!~"]);
        alternatives.push(format!("{letter} if K {operator} {} {SHOW}", self.pick(&TAGS)));
        Some(format!("{}<{}>", self.define("<K>", &alternatives), self.pick(&TAGS)))
    }
}
