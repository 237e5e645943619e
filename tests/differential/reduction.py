"""Makes a spec that shows a difference smaller. It works on text, so it serves every shape: the
checker turns down the changes that are not well typed."""
import re
import time

NAME = re.compile(r"[a-z]+\d+_\w+")


def groups(line):
    """(start, end) of each call and each parenthesis, outer ones first."""
    found, open_at = [], []
    for match in re.finditer(r"\w*\(|\)", line):
        if match[0] != ")":
            open_at.append(match.start())
        elif open_at:
            found.append((open_at.pop(), match.end()))
    return sorted(found)


def simpler_lines(line):
    """The line with one group replaced by a group or a word inside it, or by a constant."""
    spans = groups(line)
    for start, end in spans:
        inner = [line[left:right] for left, right in spans if start < left and right < end]
        words = re.findall(r"\b(?!if|then|else|let|in\b|case|is\b|esac)\w+\b(?!\()",
                           line[start:end])
        for part in dict.fromkeys([*words[:6], "0", "true", *inner[:8]]):
            yield line[:start] + part + line[end:]


def without(lines, is_dropped):
    """The other lines, less the headings that nothing is left under."""
    kept = [line for line in lines if not is_dropped(line)]
    return [line for line, following in zip(kept, [*kept[1:], ""])
            if line.strip() not in ("sorts", "ops", "props", "define ops")
            or following.startswith("    ")]


def drop_unreached(lines, probe):
    """Leaves out the ops that neither the probe nor a `use` can reach."""
    def subject(line):
        return (re.match(r"    (\w+)", line) or [None, None])[1]
    defined = {subject(line) for line in lines if " = " in line} - {None, "all"}
    roots = probe + "".join(line for line in lines if subject(line) not in defined)
    reached, pending = set(), set(NAME.findall(roots)) & defined
    while pending:
        reached |= pending
        text = "".join(line for line in lines if subject(line) in pending)
        pending = set(NAME.findall(text)) & defined - reached
    return without(lines, lambda line: subject(line) in defined - reached)


class Reducer:
    def __init__(self, text, probe, still_differs, seconds):
        self.lines, self.probe, self.still_differs = text.splitlines(), probe, still_differs
        self.deadline = time.monotonic() + seconds

    def attempt(self, lines, probe):
        if time.monotonic() > self.deadline or (lines, probe) == (self.lines, self.probe) \
                or not self.still_differs("\n".join(lines) + "\n", probe):
            return False
        self.lines, self.probe = lines, probe
        return True

    def drop_lines(self):
        if self.probe:
            self.attempt(drop_unreached(self.lines, self.probe), self.probe)
        for name in reversed(dict.fromkeys(NAME.findall("\n".join(self.lines)))):
            if name not in self.probe:
                self.attempt(without(self.lines, lambda line: name in line), self.probe)
        for clause in [line for line in self.lines if line.startswith("    ") and " = " in line]:
            self.attempt(without(self.lines, lambda line: line == clause), self.probe)

    def simplify_clause(self, index):
        left, equals, right = self.lines[index].partition(" = ")
        return any(self.attempt([*self.lines[:index], left + equals + simpler,
                                 *self.lines[index + 1:]], self.probe)
                   for simpler in simpler_lines(right))

    def run(self):
        """(text, probe), as small as the time allows."""
        self.drop_lines()
        while any(self.attempt(self.lines, probe) for probe in simpler_lines(self.probe)):
            pass
        for index in range(len(self.lines)):
            while self.simplify_clause(index):
                pass
        self.drop_lines()
        return "\n".join(self.lines) + "\n", self.probe
