//! Sends two MAC frames as an 802.11ax packet, and receives them with some points lost.

use wifi_ldpc::prelude::*;

fn main() -> Result<(), wifi_ldpc::Error> {
    let frames = ["Any MAC header and body would do here.", "Each frame gets its FCS."];
    let mut sent = transmit_frames(Mode::he(4, 20)?, &frames)?;
    sent.points[10..15].fill([0.0, 0.0]);

    let received = receive(&sent.plan, &sent.points, None)?;
    assert_eq!(received.good_frames().count(), 2);
    for frame in received.good_frames() {
        println!("{}", frame.escape_ascii());
    }
    Ok(())
}
