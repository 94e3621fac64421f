//! Our DXF as the `dxf` crate reads it.

use dxf::entities::EntityType;
use dxf::enums::Units;
use geo::{Area, MultiPolygon, Polygon};
use snugnest::{Format, Nest};

use crate::shapes::{Ring, circle, flattened, hook, placed, plate};
use crate::sweep::{area_outside, grown};
use crate::{nest, text};

pub fn load(nest: &Nest) -> dxf::Drawing {
    dxf::Drawing::load(&mut text(nest, Format::Dxf).as_bytes()).unwrap()
}

/// The vertices of a closed entity.
pub fn ring_of(entity: &EntityType) -> Option<Ring> {
    match entity {
        EntityType::Circle(round) => Some(circle(round.center.x, round.center.y, round.radius)),
        EntityType::LwPolyline(line) if line.is_closed() => {
            Some(line.vertices.iter().map(|at| [at.x, at.y, at.bulge]).collect())
        }
        EntityType::Polyline(line) if line.is_closed() => Some(
            line.vertices()
                .map(|at| [at.location.x, at.location.y, at.bulge])
                .collect(),
        ),
        _ => None,
    }
}

#[test]
fn another_reader_finds_every_contour_where_it_was_placed() {
    for version in ["r12", "r2000"] {
        let options = format!("spacing=2 mirror labels dxf-version={version}");
        let nest = nest(&options, &[(hook(), 3), (plate(), 2)], (200.0, 90.0));
        let drawing = load(&nest);
        assert_eq!(drawing.header.default_drawing_units, Units::Millimeters);
        let mut read = Vec::new();
        let mut labels = Vec::new();
        for entity in drawing.entities() {
            assert!(drawing.layers().any(|layer| layer.name == entity.common.layer));
            match &entity.specific {
                EntityType::Text(label) => labels.push(label.value.as_str()),
                other => read.push(Polygon::new(flattened(&ring_of(other).unwrap()).into(), Vec::new())),
            }
        }
        labels.sort_unstable();
        assert_eq!(labels, ["hook", "hook", "hook", "plate", "plate"]);
        assert_eq!(read.len(), 3 * 2 + 2 * 3);
        for part in placed(&nest, 0) {
            for ring in part.interiors().iter().chain([part.exterior()]) {
                let true_shape = Polygon::new(ring.clone(), Vec::new());
                let cover = grown(&true_shape.clone().into(), 0.002);
                let is_same = |found: &Polygon| {
                    (found.unsigned_area() - true_shape.unsigned_area()).abs() < 1e-3
                        && area_outside(&MultiPolygon::from(found.clone()), &cover) == 0.0
                };
                assert!(read.iter().any(is_same), "{version}");
            }
        }
    }
}
