//! What the report says of the order rather than of the cuts: instructions to the operator, and the quote.

use std::fmt::{self, Write};

use crate::export::markup::Escaped;
use crate::export::{Cost, Source};

pub fn write_instructions(out: &mut String, source: Source) -> fmt::Result {
    if source.settings.instructions.is_empty() {
        return Ok(());
    }
    writeln!(out, r#"<section class="notice"><h2>For the operator</h2><ul>"#)?;
    for instruction in &source.settings.instructions {
        writeln!(out, "<li>{}</li>", Escaped(instruction))?;
    }
    writeln!(out, "</ul></section>")
}

pub fn write_quote(out: &mut String, source: Source) -> fmt::Result {
    let Some(quote) = source.quote() else {
        return Ok(());
    };
    let material = match quote.cost.material {
        Some(_) => "Material is that of whole sheets, or of the length of a roll, shared by the parts' area.",
        None => "Material is not included, since some of the stock has no cost.",
    };
    let machine = match source.settings.hourly_rate {
        Some(rate) => format!("The machine's estimated time is at {rate:.2} an hour, shared by the parts' cuts."),
        None => "The machine is not included, since it has no hourly rate.".to_owned(),
    };
    writeln!(out, "<h2>Quote</h2>\n<p>{material} {machine}</p>")?;
    write!(out, r#"<table><thead><tr><th class="text">Part</th>"#)?;
    for heading in ["Placed", "Each", "Material", "Machine", "Total"] {
        write!(out, "<th>{heading}</th>")?;
    }
    writeln!(out, "</tr></thead><tbody>")?;
    for share in &quote.parts {
        let name = Escaped(&source.problem.parts[share.part].name);
        write!(
            out,
            r#"<tr><td class="text">{name}</td><td>{}</td><td>{:.3}</td>"#,
            share.count,
            share.each()
        )?;
        write_amounts(out, share.cost)?;
        writeln!(out, "<td>{:.2}</td></tr>", share.cost.total())?;
    }
    let copies: u32 = quote.parts.iter().map(|share| share.count).sum();
    write!(
        out,
        r#"<tr><td class="text"><b>The job</b></td><td>{copies}</td><td></td>"#
    )?;
    write_amounts(out, quote.cost)?;
    writeln!(out, "<td><b>{:.2}</b></td></tr>\n</tbody></table>", quote.cost.total())
}

fn write_amounts(out: &mut String, cost: Cost) -> fmt::Result {
    for amount in [cost.material, cost.machine] {
        match amount {
            Some(amount) => write!(out, "<td>{amount:.2}</td>")?,
            None => write!(out, "<td>–</td>")?,
        }
    }
    Ok(())
}
