//! Any operators as the content of a PDF page.
#![no_main]

mod check;

/// With no table of objects, which the reader then makes for itself.
const BEFORE: &[u8] = b"%PDF-1.7
1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj
2 0 obj << /Type /Pages /Kids [3 0 R] /Count 1 >> endobj
3 0 obj << /Type /Page /MediaBox [0 0 600 400] /Contents 5 0 R /Resources <<
  /XObject << /A 4 0 R >> /Properties << /L << /Name (engrave) >> >> /ExtGState << /G << /CA 0 /LW 3 >> >>
  /ColorSpace << /C [/Separation /CutContour /DeviceRGB << /C1 [1 0 1] >>] >> >> >> endobj
4 0 obj << /Subtype /Form /BBox [0 0 50 50] /Length 14 >> stream
5 5 60 20 re B
endstream endobj
5 0 obj << >> stream
";
const AFTER: &[u8] = b"\nendstream endobj\ntrailer << /Root 1 0 R >>\n%%EOF\n";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check::read(&[BEFORE, bytes, AFTER].concat()));
