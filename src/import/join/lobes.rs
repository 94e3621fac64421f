//! Chains that leave a loop and come back to it from outside, such as an ear drawn onto a circle.

use super::{Joined, MAX_ROUNDS, Traced, untangle};
use crate::geometry::{Bounds, SpatialIndex};
use crate::import::Context;
use crate::import::region::{Region, Side, boxes_meeting};
use crate::model::Result;

/// Untangles each loop together with its lobes, so that they become part of it.
pub fn absorb(joined: &mut Joined<Traced>, context: &mut Context) -> Result<()> {
    if joined.chains.is_empty() {
        return Ok(());
    }
    let reach = context.settings.join().max(super::SNAP);
    let regions: Vec<Region> = joined.loops.iter().map(|traced| Region::new(&traced.contour)).collect();
    let boxes = SpatialIndex::new(regions.iter().map(|region| region.bounds.grown(reach)));
    let mut lobes: Vec<Vec<Traced>> = regions.iter().map(|_| Vec::new()).collect();
    'chains: for chain in std::mem::take(&mut joined.chains) {
        let ends = [0, chain.contour.vertices.len() - 1].map(|index| chain.contour.vertices[index].point);
        for host in boxes_meeting(&boxes, Bounds::around([ends[0]]), &mut context.work)? {
            if !chain.contour.closed && ends.iter().all(|&end| regions[host].touches(end, reach)) {
                let pieces = regions[host].divide(&chain.contour, reach, &mut context.work)?;
                let lies = |side: Side| pieces.iter().any(|piece| piece.1 == side);
                if lies(Side::Outside) && !lies(Side::Inside) {
                    lobes[host].push(chain);
                    continue 'chains;
                }
            }
        }
        joined.chains.push(chain);
    }
    for (host, lobes) in std::mem::take(&mut joined.loops).into_iter().zip(lobes) {
        if lobes.is_empty() {
            joined.loops.push(host);
        } else {
            untangle(
                [&host].into_iter().chain(&lobes).flat_map(Traced::pieces).collect(),
                MAX_ROUNDS,
                joined,
                context,
            )?;
        }
    }
    Ok(())
}
