import subprocess
import sys
import unittest


def run(*args):
    command = [sys.executable, "-m", "cli_app", *args]
    return subprocess.run(command, capture_output=True, text=True, check=False)


class MainTest(unittest.TestCase):
    def test_greets_by_name(self):
        self.assertEqual(run("Ada").stdout, "Hello, Ada!\n")

    def test_refuses_an_unknown_option(self):
        result = run("--no-such-option")
        self.assertEqual(result.returncode, 2)
        self.assertIn("usage:", result.stderr)
