"""The example flowgraphs, compiled from the installed block files as Companion would."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import yaml

EXAMPLES = Path(__file__).parents[1] / "examples"


class Examples(unittest.TestCase):
    def compiled(self, name, change=lambda flowgraph: None):
        """The command that runs an example, after any change to it."""
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        flowgraph = yaml.safe_load((EXAMPLES / f"{name}.grc").read_text())
        change(flowgraph)
        copy = Path(folder.name, f"{name}.grc")
        copy.write_text(yaml.safe_dump(flowgraph))
        command = ["grcc", "-o", folder.name, copy]
        result = subprocess.run(command, capture_output=True, text=True, timeout=300)
        script = Path(folder.name, f"{name}.py")
        self.assertTrue(script.exists(), result.stdout + result.stderr)
        return [sys.executable, "-u", script]

    def test_through_noise(self):
        self.check_through_noise(self.compiled("through_noise"))

    def test_through_noise_with_the_stream_decoder(self):
        def swap_decoder(flowgraph):
            (block,) = [block for block in flowgraph["blocks"] if block["name"] == "decode"]
            block.update(id="wifi_ldpc_stream_decoder", parameters={"n": "1944", "rate": "1/2"})

        self.check_through_noise(self.compiled("through_noise", swap_decoder))

    def check_through_noise(self, command):
        def wrong_bits(*options):
            return int(subprocess.check_output([*command, *options], timeout=300).split()[0])

        self.assertEqual(wrong_bits(), 0)
        self.assertGreater(wrong_bits("--sigma", "1.1"), 1000)

    def test_frames_and_points(self):
        # It prints until a line comes in. `timeout` only keeps a failure from hanging.
        command = ["timeout", "60", *self.compiled("frames_and_points")]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as graph:
            hello_with_its_fcs = b"68 65 6c 6c 6f 86 a6 10 36"
            found = any(hello_with_its_fcs in line for line in graph.stdout)
            graph.communicate(b"\n")
        self.assertTrue(found)
