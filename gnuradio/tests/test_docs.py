"""The manual's examples run."""

import re
import unittest
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "gnuradio.md"


class Manual(unittest.TestCase):
    def test_the_examples_run_in_order(self) -> None:
        examples = re.findall(r"```python\n(.*?)```", PAGE.read_text(), re.DOTALL)
        self.assertTrue(examples)
        exec("\n".join(examples), {})
