//! Fragments of regexes, and literals in any case.

#[test]
fn fragments_serve_every_pattern_in_any_order() {
    lr_macro::grammar! {
        grammar Numbers;
        skip r"(?&BLANK)+";
        #[not_before(r"(?&DOT)")]
        token FLOAT = r"(?&DIGITS)(?&DOT)(?&DIGITS)?";
        fragment DIGITS = r"(?&DIGIT)(?&MORE)";
        fragment MORE = r"(?<more>_|(?&DIGIT))*";
        fragment DIGIT = r"[0-9]";
        fragment DOT = ".";
        fragment BLANK = r" |\t";
        #[push(quoted)]
        token OPEN = "<";
        mode quoted {
            #[pop]
            token REST = r"(?&DIGITS)>";
        }
        pub rule all -> Vec<&'input str> { (FLOAT | r"(?&DIGITS)" | r"\.\." | quote)* }
        rule quote -> &'input str { OPEN rest:REST }
    }
    assert_eq!(
        Numbers::all().parse("1_0.5 \t2. 1..3<4>"),
        Ok(vec!["1_0.5", "2.", "1", "..", "3", "4>"])
    );
}

#[test]
fn flags_reach_neither_into_a_fragment_nor_out_of_it() {
    lr_macro::grammar! {
        grammar Flags;
        fragment LOOSE = r"(?xi) a b # no line end follows (?&NOTHING)";
        fragment STRICT = r"c d";
        fragment COMMENT = r"<.*?>";
        pub rule any { r"1(?&LOOSE) e", r"(?xi) 2 (?&STRICT) e", r"(?&COMMENT)"+ "!" }
    }
    for (text, is_valid) in [
        ("1AB e", true),
        ("1ab E", false),
        ("1abe", false),
        ("2c dE", true),
        ("2cde", false),
        ("2C De", false),
        ("<a><b>!", true),
        ("<a>b>!", false),
    ] {
        assert_eq!(Flags::any().parse(text).is_ok(), is_valid, "{text}");
    }
}

#[test]
fn a_class_or_an_escape_uses_no_fragment() {
    lr_macro::grammar! {
        grammar Plain;
        fragment X = "x";
        pub rule any { r"1[](?&Y)]+", r"2(\(?&X)", r"3\\(?&X)" }
    }
    for (text, is_valid) in [
        ("1](?&Y)", true),
        ("1x", false),
        ("1_", false),
        ("2(&X", true),
        ("2&X", true),
        (r"3\x", true),
    ] {
        assert_eq!(Plain::any().parse(text).is_ok(), is_valid, "{text}");
    }
}

#[test]
fn a_fragment_keeps_its_own_alphabet() {
    lr_macro::grammar! {
        #[bytes]
        grammar Mixed;
        fragment HIGH = br"[\x80-\xFF]";
        fragment ACUTE = r"\xE9";
        pub rule pair { br"\xFE(?&HIGH)(?&ACUTE)" }
    }
    assert!(Mixed::pair().parse(b"\xFE\xFF\xC3\xA9").is_ok());
    assert!(Mixed::pair().parse(b"\xFE\xFF\xE9").is_err());
}

#[test]
fn fragment_is_still_a_name() {
    lr_macro::grammar! {
        grammar Rule;
        pub rule fragment -> u8 { "a" fragment:fragment => fragment + 1, => 0 }
    }
    lr_macro::grammar! {
        #[allow(unused)]
        grammar Levels;
        left "+" fragment;
        fragment fragment = "1";
        pub rule sum { #[prec(fragment)] sum "+" sum, r"(?&fragment)" }
    }
    lr_macro::grammar! {
        #[allow(unused)]
        grammar First;
        token fragment = "f";
        left fragment "+";
        pub rule sum { sum "+" sum, fragment }
    }
    assert_eq!(Rule::fragment().parse("aa"), Ok(2));
    assert!(Levels::sum().parse("1+1+1").is_ok() && First::sum().parse("f+f+f").is_ok());
}

#[test]
fn unicode_literals_fold_simply() {
    lr_macro::grammar! {
        #[ignore_case(unicode)]
        grammar Words;
        token NAME = r"\p{L}+";
        pub rule word -> u8 { "если" => 1, "ЕСЛИ" "!" => 2, "σας" => 3, "straße" => 4, "k" => 5, NAME => 0 }
    }
    let words = ["ЕсЛи", "если!", "ΣΑΣ", "STRAẞE", "STRASSE", "\u{212A}"];
    assert_eq!(words.map(|it| Words::word().parse(it).unwrap()), [1, 2, 3, 4, 0, 5]);
}
