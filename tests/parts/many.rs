//! Dozens of parts, within the compiler's default recursion limit.

/// Each part uses the next. One grammar uses them all, and another only the first.
macro_rules! parts {
    ($($name:ident $text:literal $next:ident,)*) => {
        $(mod $name {
            lr_macro::part! {
                pub part Link;
                use crate::many::$next::Link;
                extend rule word { $text => 1 }
            }
        })*
        lr_macro::grammar! {
            grammar Wide;
            $(use $name::Link;)*
            rule word -> u32 { "." => 0 }
            pub rule words -> u32 { all:word* => all.iter().sum() }
        }
    };
}

parts! {
    p0 "0;" p1, p1 "1;" p2, p2 "2;" p3, p3 "3;" p4, p4 "4;" p5, p5 "5;" p6,
    p6 "6;" p7, p7 "7;" p8, p8 "8;" p9, p9 "9;" p10, p10 "10;" p11, p11 "11;" p12,
    p12 "12;" p13, p13 "13;" p14, p14 "14;" p15, p15 "15;" p16, p16 "16;" p17, p17 "17;" p18,
    p18 "18;" p19, p19 "19;" p20, p20 "20;" p21, p21 "21;" p22, p22 "22;" p23, p23 "23;" p24,
    p24 "24;" p25, p25 "25;" p26, p26 "26;" p27, p27 "27;" p28, p28 "28;" p29, p29 "29;" p30,
    p30 "30;" p31, p31 "31;" p32, p32 "32;" p33, p33 "33;" p34, p34 "34;" p35, p35 "35;" p36,
    p36 "36;" p37, p37 "37;" p38, p38 "38;" p39, p39 "39;" p40, p40 "40;" p41, p41 "41;" p42,
    p42 "42;" p43, p43 "43;" p44, p44 "44;" p45, p45 "45;" p46, p46 "46;" p47, p47 "47;" p0,
}

lr_macro::grammar! {
    grammar Deep;
    use p0::Link;
    rule word -> u32 { "." => 0 }
    pub rule words -> u32 { all:word* => all.iter().sum() }
}

#[test]
fn parts_side_by_side_and_one_inside_another() {
    let text: String = (0..48).map(|number| format!("{number};")).collect();
    assert_eq!(
        (Wide::words().parse(&text).ok(), Deep::words().parse(&text).ok()),
        (Some(48), Some(48))
    );
}
