//! What must hold for any bytes.

use snugnest::{Drawing, Settings};

pub fn read(bytes: &[u8]) {
    match Drawing::from_bytes(bytes, "fuzz", &Settings::default()) {
        Ok(drawing) => {
            assert!(drawing.parts().iter().all(|part| part.area() > 0.0 && part.area().is_finite()));
            drop(drawing.preview());
        }
        Err(error) => assert!(!error.to_string().contains("stopped its decoder")),
    }
}
