//! The reading options by name.

use std::ops::RangeInclusive;

use super::MAX_GARMENTS;
use crate::api::settings::Settings;
use crate::api::table::{Row, parsed};
use crate::model::units::{millimetres_per, parse_count, parse_length, parse_number, parse_switch};
use crate::model::{Error, Rotations, Unit};

pub const TABLE: &[Row<Settings>] = &[
    Row::value(
        "tolerance",
        "LENGTH",
        "How far an exported curve may lie from the drawn one [default: 0.01]",
        |settings, text| settings.set_tolerance(parsed(text, parse_length)?),
    ),
    Row::value(
        "unit",
        "UNIT",
        "The drawing's unit: mm, cm, m, in or ft [default: detected]",
        |settings, text| {
            settings.set_unit(parsed(text, parse_unit)?);
            Ok(())
        },
    ),
    Row::value(
        "dpi",
        "NUMBER",
        "Pixels per inch of an SVG [default: detected]",
        |settings, text| settings.set_dpi(parsed(text, parse_number)?),
    ),
    Row::value(
        "plotter-step",
        "LENGTH",
        "The length of one step of an HPGL plot [default: 0.025]",
        |settings, text| settings.set_plotter_step(parsed(text, parse_length)?),
    ),
    Row::value(
        "plotter-offset",
        "LENGTH",
        "The blade offset that an HPGL plot allows for, which is taken out again [default: detected]",
        |settings, text| settings.set_plotter_offset(parsed(text, parse_length)?),
    ),
    Row::value(
        "page",
        "PAGES",
        "Read only these pages of a PDF or plot: 2, 1-3, 1,4, 3- or all; repeats [default: all]",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_pages();
                return Ok(());
            };
            for range in text.split(',') {
                settings.add_pages(parse_pages(range.trim()).map_err(Error::setting)?)?;
            }
            Ok(())
        },
    )
    .repeating(),
    Row::value(
        "join",
        "LENGTH",
        "Close gaps in outlines up to this wide [default: 0.1]",
        |settings, text| settings.set_join(parsed(text, parse_length)?),
    ),
    Row::value(
        "layer",
        "NAME",
        "Read only this layer, even if hidden; * stands for any text; repeats [default: all]",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_layers();
                return Ok(());
            };
            settings.add_layer(text)
        },
    )
    .repeating(),
    Row::value(
        "cut",
        "LAYER|COLOUR",
        "Cut what has this layer or colour, whatever it looks like; repeats",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_cuts();
                return Ok(());
            };
            settings.add_cut(text)
        },
    )
    .repeating(),
    Row::value(
        "mark",
        "LAYER|COLOUR",
        "Engrave or draw what has this layer or colour; repeats",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_marks();
                return Ok(());
            };
            settings.add_mark(text)
        },
    )
    .repeating(),
    Row::value(
        "perforate",
        "LAYER|COLOUR",
        "Cut what has this layer or colour, or is 'dashed', in its dashes; repeats",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_perforations();
                return Ok(());
            };
            settings.add_perforation(text)
        },
    )
    .repeating(),
    Row::value(
        "ignore",
        "LAYER|COLOUR",
        "Leave out what has this layer or colour; repeats",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_ignores();
                return Ok(());
            };
            settings.add_ignore(text)
        },
    )
    .repeating(),
    Row::value(
        "only",
        "NAME",
        "Take only this part, as inspect names it; repeats [default: all]",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_only_parts();
                return Ok(());
            };
            settings.add_only(text)
        },
    )
    .repeating(),
    Row::value(
        "skip",
        "NAME",
        "Leave out this part, as inspect names it; repeats",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_skipped_parts();
                return Ok(());
            };
            settings.add_skip(text)
        },
    )
    .repeating(),
    Row::switch(
        "drop-frame",
        "Leave out the largest rectangle round other outlines, as a sheet or frame",
        |settings, text| {
            settings.set_drop_frame(parsed(text, parse_switch)?);
            Ok(())
        },
    ),
    Row::switch(
        "split-shared",
        "Split an outline into parts along lines that run from edge to edge [default: only a grid]",
        |settings, text| {
            settings.set_split_shared(parsed(text, parse_switch)?);
            Ok(())
        },
    ),
    Row::switch(
        "clip",
        "Trim the shapes of an SVG to their clip paths [default: on]",
        |settings, text| {
            settings.set_clip(parsed(text, parse_switch)?);
            Ok(())
        },
    ),
    Row::switch(
        "garment",
        "Read a DXF as a garment pattern, by its numbered layers [default: detected]",
        |settings, text| {
            settings.set_garment(parsed(text, parse_switch)?);
            Ok(())
        },
    ),
    Row::switch(
        "strict",
        "Stop with an error, and write nothing, if a drawing leaves a doubt open",
        |settings, text| {
            settings.set_strict(parsed(text, parse_switch)?);
            Ok(())
        },
    ),
    Row::value(
        "size",
        "SIZE[:COUNT]",
        "Take this size from a garment file, COUNT times; repeats [default: each once]",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_sizes();
                return Ok(());
            };
            let (size, count) = text.rsplit_once(':').unwrap_or((text, "1"));
            let count = parse_count(count, 1, MAX_GARMENTS.into()).map_err(Error::setting)?;
            settings.add_size(size, count as u32)
        },
    )
    .repeating(),
    Row::value(
        "grain-rotations",
        "ANGLES",
        "As --rotations, for garment pieces with a grain line [default: 0,180]",
        |settings, text| {
            settings.set_grain_rotations(parsed(text, Rotations::parse)?);
            Ok(())
        },
    ),
];

fn parse_pages(text: &str) -> std::result::Result<RangeInclusive<u32>, String> {
    if text.eq_ignore_ascii_case("all") {
        return Ok(1..=u32::MAX);
    }
    let number = |digits: &str| {
        let number = digits.trim().parse();
        number.map_err(|_| format!("'{text}' is not a page such as 2, a range such as 1-3 or 3-, or all"))
    };
    match text.split_once('-') {
        Some((first, "")) => Ok(number(first)?..=u32::MAX),
        Some((first, last)) => Ok(number(first)?..=number(last)?),
        None => Ok(number(text)?..=number(text)?),
    }
}

fn parse_unit(text: &str) -> std::result::Result<Unit, String> {
    millimetres_per(text)
        .and_then(Unit::of)
        .ok_or(format!("'{text}' is not mm, cm, m, in or ft"))
}
