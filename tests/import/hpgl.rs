//! HPGL. Most plots here are scaled so that their numbers are mm.

use std::f64::consts::PI;

use snugnest::{Drawing, Format, Settings};

use crate::{read, refusal, sample};

const SQUARE: &str = "PU0,0;PD100,0,100,100,0,100,0,0;PU;";

fn plot(instructions: &str) -> String {
    format!("IN;IP0,0,4000,4000;SC0,100,0,100;SP1;{instructions}PU;SP0;")
}

#[test]
fn a_square_reads_alike_however_it_is_spelled() {
    for spelling in [
        "IN;SP1;PU0,0;PD4000,0,4000,4000,0,4000,0,0;PU;",
        "IN;PA;PU0 0;PD4000 0;PD4000 4000;PD0 4000;PD0 0;PU;",
        "in;\r\nsp 1;\r\npa 0.0, 0.0;\r\npd;\r\npa 4e3,0\r\npa 4000,4000\r\npa 0,4000\r\npa 0,0\r\npu\r\n",
        "SP1PU0,0PRPD4000+0+0+4000-4000+0+0-4000PU",
        "PU0,0;EA4000,4000;",
        "IN;X0=0;PU:\nEA4000,4000;",
        "IN;SP0;PU4000,0;ER-4000,4000;",
        "\x1b.(\x1b.I81;;17:\x1b.N;19:IN;VS20;FS80;!ST1,0;PU0,0;EA4000,4000;!PG0;\x1b.)",
        "\x1b;@:\r\nSET VELOCITY=600.\r\nEND.\r\nIN;PU0,0;EA4000,4000;",
        "\x1b%-12345X@PJL JOB\r\n@PJL ENTER LANGUAGE=HPGL2\r\n\x1bE\x1b&l1O\x1b%0BBP1,\"a;b\";IN;CO\"PD9,9\";EA4000,4000;\x1b%0Adone",
        "IN;SC0,40,0,40,2;EA100,100;",
        "IN;PS8000,4000;SC0,100,0,100,1,0,0;EA100,100;",
        "IN;PS8000,8000;IR0,0,50,50;SC-1,1,-1,1;PU-1,-1;EA1,1;",
        "\u{feff}IN;PU0,0;PM0;PD4000,0,4000,4000,0,4000;PM2;EP;PU;",
    ] {
        read(spelling, &[])
            .has(1, 0, 10_000.0, 1e-6)
            .spans([0.0, 0.0, 100.0, 100.0])
            .is_sure();
    }
    let wide: Vec<u8> = "\u{feff}IN;EA4000,4000;"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    read(wide, &[]).has(1, 0, 10_000.0, 1e-6);
}

#[test]
fn arcs_circles_wedges_and_curves_are_true() {
    read(plot(&format!("{SQUARE}PU50,50;CI10;")), &[])
        .has(1, 1, 10_000.0 - 100.0 * PI, 0.01)
        .counts("round_holes", 1);
    for half_disc in [
        "PU-50,0;PD50,0;AA0,0,180;",
        "PU50,0;PD-50,0;AR50,0,-180,5;",
        "PU-50,0;PD50,0;AT0,50,-50,0;",
        "PU50,0;PD-50,0;RT50,50,100,0;",
        "PU0,0;EW50,0,180;",
        "PU0,-50;AA0,0,90;PD;AA0,0,180;PA50,0;",
    ] {
        read(plot(half_disc), &[])
            .has(1, 0, 1250.0 * PI, 0.01)
            .spans([-50.0, 0.0, 100.0, 50.0]);
    }
    read(plot("PU0,0;CI50,90;"), &[]).has(1, 0, 5000.0, 0.01);
    read("IN;IP0,0,4000,2000;SC0,100,0,100;CI50;", &[]).has(1, 0, 1250.0 * PI, 2.0);
    // The area under a cubic with these controls is 0.6 of its box's width by their height.
    read(plot("PU0,0;PD;BZ0,50,100,50,100,0;PA0,0;"), &[]).has(1, 0, 3000.0, 1.0);
    read(plot("PU5,5;PD;BR0,50,100,50,100,0;PA5,5;"), &[]).has(1, 0, 3000.0, 1.0);
}

#[test]
fn encoded_polylines_read_in_both_bases() {
    for (flag, base, first_last_digit) in [("", 64, 191), ("7", 32, 95)] {
        let number = |value: i32| {
            let (mut rest, mut digits) = (2 * value.unsigned_abs() + u32::from(value < 0), Vec::new());
            while rest >= base {
                digits.push((63 + rest % base) as u8);
                rest /= base;
            }
            digits.push((first_last_digit + rest) as u8);
            digits
        };
        let mut bytes = [b"IN;PE", flag.as_bytes(), b":", &number(3), b">", &number(1), b"<="].concat();
        for value in [800, 1600, 8000, 0, 0, 4000, -8000, 0, 0, -4000] {
            bytes.extend(number(value));
        }
        bytes.extend(b";PU;");
        let report = read(bytes, &[]);
        report.has(1, 0, 5000.0, 1e-6).spans([10.0, 20.0, 100.0, 50.0]);
        assert_eq!(report.parts()[0]["layer"], "SP3");
    }
}

#[test]
fn pens_are_layers() {
    let file = plot(&format!("{SQUARE}PC2,0,0,255;SP2;PU20,20;EA30,30;SP0;PU40,40;EA50,50;"));
    let report = read(&file, &[("mark", "SP2")]);
    report
        .has(1, 0, 10_000.0, 1e-6)
        .counts("marks", 1)
        .warns("layer 'SP0' (hidden");
    assert_eq!(report.0["layers"][2]["colours"][0], "#0000ff");
    read(&file, &[("cut", "SP2")]).has(1, 1, 9900.0, 1e-6);
}

#[test]
fn labels_dashes_and_fills_are_marks() {
    let marks = "PU10,80;SI0.3,0.5;LBPD1,1;\x03DT*;PU10,70;LBLid*LT2,4,1;PU0,50;PD100,50;LT;PU10,10;RR20,20;";
    read(plot(&format!("{SQUARE}{marks}")), &[])
        .has(1, 0, 10_000.0, 1e-6)
        .counts("texts", 2)
        .counts("marks", 2);
    read(plot("PU0,0;PM0;PD100,0,100,100,0,100;PM1;PU50,50;CI10;PM2;FP;"), &[]).has(1, 1, 10_000.0 - 100.0 * PI, 0.01);
}

#[test]
fn size_follows_the_step_the_rotation_and_the_window() {
    read("IN;EA4000,2000;", &[("plotter-step", "0.01")]).has(1, 0, 800.0, 1e-6);
    read("IN;EA40,20;", &[("unit", "mm")]).has(1, 0, 800.0, 1e-6);
    read("IN;SC0,9000,0,9000;EA4000,2000;", &[])
        .has(1, 0, 5000.0, 1e-6)
        .warns("no true size");
    read("IN;RO90;EA4000,2000;", &[]).spans([-50.0, 0.0, 50.0, 100.0]);
    let clipped = plot(&format!("IW-5,-5,105,105;{SQUARE}PU200,0;ER10,10;"));
    read(&clipped, &[]).has_copies(1).asks("--clip=false");
    read(&clipped, &[("clip", "false")]).has_copies(2);
}

#[test]
fn pages_lie_side_by_side() {
    let file = plot(&format!("PG;{SQUARE}PG;PU10,10;EA30,30;PG;"));
    read(&file, &[]).has(2, 0, 10_400.0, 1e-6).asks("--page 2");
    read(&file, &[("page", "2")]).has(1, 0, 400.0, 1e-6).is_sure();
}

#[test]
fn what_was_added_for_a_drag_knife_is_taken_out() {
    let overcut = read("IN;PU0,0;PD400,0,400,400,0,400,0,0,40,0;PU;", &[]);
    assert_eq!(overcut.has(1, 0, 100.0, 1e-6).0["warnings"].to_string(), "[]");
    // A square of 10 mm for a blade that trails by 10 steps, laid out as Inkscape does.
    let swivels = "IN;PU;SP1;PU0,0;PD0,90;PU100,110;PD107,107,110,100,510,100,507,107,500,110,500,510,493,507,490,500,\
                   90,500,93,493,100,490,100,90,107,93,110,100,150,100;SP0;PU0,0;IN; ";
    read(swivels, &[])
        .has(1, 0, 100.0, 1e-6)
        .spans([2.5, 2.5, 10.0, 10.0])
        .warns("blade offset of 0.25 mm");
    let kept = read(swivels, &[("plotter-offset", "0")]);
    assert!(kept.total("width") > 10.2);
}

#[test]
fn damage_is_named() {
    for (file, cause) in [
        ("IN;PU0,0;PD400,0,400;", "byte 9: the instruction PD lacks a coordinate"),
        ("IN;PU0,0;PD400,0,400,4", "cut short"),
        ("IN;LBno end", "cut short"),
        ("IN;PU0,0;PD4#0,0;", "damaged"),
        ("IN;PU1.2.3,0;", "not a number"),
        ("IN;SC0,0,0,1;", "scales the plot to nothing"),
        ("IN;AA1,1;", "needs 3 numbers"),
        ("\x1bE\x1b*b3W;;;", "made of dots"),
        ("Parts in stock: 3", "neither DXF nor SVG"),
    ] {
        assert!(refusal(file).contains(cause), "{} lacks '{cause}'", refusal(file));
    }
    read("IN;EA400,400;ZZ1;PU500,0;PD600,0;", &[])
        .warns("instruction ZZ")
        .warns("may be cut short");
}

#[test]
fn our_own_plots_read_back() {
    for name in ["bracket.dxf", "kit.dxf", "wallet.svg"] {
        let drawing = Drawing::from_bytes(sample(name).as_bytes(), name, &Settings::default()).unwrap();
        let drawn = read(sample(name), &[]);
        let area = drawn.total("area");
        read(drawing.export(Format::Hpgl).unwrap(), &[]).has(
            drawn.copies() as u32,
            drawn.total("holes") as u32,
            area,
            1e-3 * area,
        );
    }
}
