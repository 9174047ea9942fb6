"""A real chip's packets, with their true weights."""

import os
from pathlib import Path

import numpy as np
import pytest
from known import ROOT
from wifi_ldpc import Packet

FOLDER = Path(os.environ.get("WIFI_LDPC_SHARED", ROOT.parent / "shared")) / "vectors" / "packets"
EHT = Packet(format="eht", mcs=0, streams=2, length=300)
HE = Packet(format="he", mcs=1, width=80, length=1772)


@pytest.mark.skipif(not FOLDER.exists(), reason="NOT CHECKED: the outside packets are absent")
@pytest.mark.parametrize(
    ("packet", "name", "snrs"),
    [
        (EHT, "chip-eht20-mcs0-2ss-0", "chip-eht20-true-snr"),
        (EHT, "chip-eht20-mcs0-2ss-1", "chip-eht20-true-snr"),
        (HE, "chip-he80-mcs1", "chip-he80-mcs1"),
    ],
)
def test_they_decode_by_default(packet, name, snrs):
    axes = np.fromfile(FOLDER / f"{name}.ci16", "<i2") / 4096
    weights = np.fromfile(FOLDER / f"{snrs}.weights.f32", "<f4")
    received = packet.decode_points(axes[::2] + 1j * axes[1::2], weights=weights)
    assert received.success
    assert received.fcs_valid
    assert received.full_psdu == (FOLDER / f"{name}.psdu.bin").read_bytes()
