"""What is safe after fork. Each situation has an interpreter of its own, since a fault would crash or hang it."""

import subprocess
import sys
import unittest
from pathlib import Path


class Fork(unittest.TestCase):
    def test_children_map_start_threads_and_collect_garbage(self) -> None:
        for situation in "alone", "beside_idle_threads", "beside_busy_threads", "after_reading_gzip", "in_a_pool", "with_a_full_exit":
            with self.subTest(situation):
                subprocess.run([sys.executable, Path(__file__).with_name("forking.py"), situation], check=True, timeout=300)
