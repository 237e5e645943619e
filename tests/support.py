"""What the tests share: where things are, and running programs in a scratch folder."""
import os
import signal
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ASPIK = Path(os.environ.get("ASPIK", ROOT / "aspik")).resolve()
CASES = ROOT / "tests" / "cases"

# The collector must see every local variable, and it frees nothing at exit.
os.environ.setdefault("ASAN_OPTIONS", "detect_stack_use_after_return=0:detect_leaks=0")


@dataclass
class Result:
    status: int  # None if the time ran out
    out: str
    err: str


def run(*command, stdin="", cwd=None, env=None, seconds=300):
    """Runs a command to its end. `env` adds to the environment; `seconds` only guards a hang."""
    with subprocess.Popen([str(word) for word in command], cwd=cwd, start_new_session=True,
                          env={**os.environ, **{k: str(v) for k, v in (env or {}).items()}},
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          encoding="utf-8", errors="replace") as child:
        try:
            out, err = child.communicate(stdin, timeout=seconds)
        except subprocess.TimeoutExpired:
            os.killpg(child.pid, signal.SIGKILL)
            return Result(None, *child.communicate())
    return Result(child.returncode, out, err)


class Test(unittest.TestCase):
    """Each test has its own folder, `self.folder`, in which commands run."""

    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="aspik-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        """Writes text or bytes into the folder, and returns the path."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def call(self, *command, status=0, env=None, **options):
        """Runs a command, which must exit with `status` unless that is None."""
        options.setdefault("cwd", self.folder)
        result = run(*command, env={"XDG_CACHE_HOME": self.folder / ".cache", **(env or {})},
                     **options)
        if status is not None:
            self.assertEqual(result.status, status,
                             f"{str(command)[:500]}\n{result.out[:2000]}\n{result.err[:4000]}")
        return result

    def aspik(self, *arguments, **options):
        return self.call(ASPIK, *arguments, **options)


def add_test(test_class, name, function, *arguments):
    """Adds `function(self, *arguments)` as a test of its own, for tests that come from files."""
    setattr(test_class, f"test_{name}", lambda self: function(self, *arguments))
