"""The prompt of `aspik pt`, through a real terminal."""
import fcntl
import os
import pty
import select
import struct
import subprocess
import termios
import time

from support import ASPIK, CASES, Test

UP, LEFT, CTRL_A, CTRL_C, CTRL_D = "\x1b[A", "\x1b[D", "\x01", "\x03", "\x04"
PATIENCE = 60  # seconds; only guards a hang

# Nobody knows whether `hail` is total, so a proof of that runs until it is stopped.
ENDLESS = ("DEFINE hail: nat -> nat, "
           "hail(n) = if n <= 1 then 0 else hail(if n mod 2 = 0 then n div 2 else 3 * n + 1)")


class Prompt(Test):
    def start(self, *options, **environment):
        self.terminal, other_end = pty.openpty()
        fcntl.ioctl(other_end, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 200, 0, 0))
        self.child = subprocess.Popen(
            [ASPIK, "pt", CASES / "steps-fold.aspik", *options], cwd=self.folder,
            stdin=other_end, stdout=other_end, stderr=other_end, start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
            env={**os.environ, "TERM": "xterm", "HOME": str(self.folder), "NO_COLOR": "",
                 "LC_ALL": "C.UTF-8", **environment})
        os.close(other_end)
        self.addCleanup(os.close, self.terminal)
        self.addCleanup(self.child.wait)
        self.addCleanup(self.child.kill)
        self.unread = b""
        return self.expect("pt> ")

    def expect(self, text):
        """All that is printed up to the end of the text."""
        deadline = time.monotonic() + PATIENCE
        while text.encode() not in self.unread:
            ready = select.select([self.terminal], [], [], max(0, deadline - time.monotonic()))[0]
            self.assertTrue(ready, f"waited for {text!r} after {self.unread!r}")
            self.unread += os.read(self.terminal, 4096).replace(b"\r", b"")
        seen, _, self.unread = self.unread.partition(text.encode())
        return seen.decode() + text

    def press(self, keys):
        os.write(self.terminal, keys.encode())

    def enter(self, keys):
        self.press(keys + "\n")
        self.expect("\n")
        return self.expect("pt> ")[:-len("pt> ")]

    def require_editing(self):
        if termios.tcgetattr(self.terminal)[3] & termios.ICANON:
            self.skipTest("aspik was built without libedit")

    def test_the_changed_subterm_is_highlighted(self):
        self.start()
        self.assertEqual(self.enter("unfold twice double 2"),
                         "twice(n) = double(\x1b[1;4mn + 1 + (n + 1)\x1b[0m)\n")
        self.assertIn("double(\x1b[1;4mdouble(n + 1)\x1b[0m)", self.enter("undo"))

    def test_no_color_is_respected(self):
        self.start(NO_COLOR="1")
        self.assertEqual(self.enter("unfold twice double 2"),
                         "twice(n) = double(n + 1 + (n + 1))\n")

    def test_lines_are_edited_and_recalled(self):
        self.start()
        self.require_editing()
        self.assertEqual(self.enter(f"twice(3){LEFT}0{CTRL_A}eval "), "124\n")
        self.assertEqual(self.enter(f"{UP} + 1"), "125\n")
        self.assertEqual(self.enter("eval 1 ≤ 2"), "true\n")

    def test_commands_and_ops_are_completed(self):
        self.start()
        self.require_editing()
        self.assertEqual(self.enter("ev\ttwi\t(1)"), "8\n")
        self.press("un\t")
        self.expect("UNFOLD  UNBIND  UNDO")

    def test_ctrl_c_stops_a_proof_and_keeps_the_work(self):
        self.start("-o", "out.aspik")
        self.enter("unfold twice double 1")
        self.enter(ENDLESS)
        self.press("eval 6 * 7; law defined(hail(n))\n")
        self.expect("\n42\n")
        self.press(CTRL_C)
        self.assertIn("interrupted; nothing has changed", self.expect("pt> "))
        self.assertIn("proved", self.enter("law twice(n) = 4 * n + 4"))
        self.press(CTRL_D)
        self.expect("These steps are in no script:\nUNFOLD twice double 1\n")
        self.assertEqual(self.child.wait(PATIENCE), 0)
        self.assertIn("double(n + 1) + double(n + 1)", (self.folder / "out.aspik").read_text())

    def test_ctrl_c_drops_the_typed_line(self):
        self.start()
        self.press("nonsense")
        self.expect("nonsense")
        self.press(CTRL_C)
        self.expect("\npt> ")
        self.assertEqual(self.enter("eval twice(0)"), "4\n")

    def test_a_script_is_continued_and_saved_again(self):
        script = self.write("steps.pt", "UNFOLD twice double 1\nUNBIND twice q\n")
        self.assertIn("steps.pt:2:1", self.start("--script", "steps.pt", "--continue"))
        self.enter("bind twice d = double(n + 1)")
        self.assertEqual(self.enter("save steps.pt"), "wrote the script to steps.pt\n")
        self.press("quit\n")
        self.assertEqual(self.child.wait(PATIENCE), 0)
        self.assertEqual(script.read_text(),
                         "UNFOLD twice double 1\nBIND twice d = double(n + 1)\n")
