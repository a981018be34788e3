"""docs/messages.md keeps in step with the messages in the sources."""

import re

from tests.support.paths import ROOT

LITERAL = r'"((?:\\.|[^"\\\n])*)"'
# Comments and characters come first, so that a quote within them starts no text.
TOKEN = re.compile(rf"//[^\n]*|/\*.*?\*/|'(?:\\.|[^'\\])'|(?P<text>(?:{LITERAL}\s*)+)", re.DOTALL)
# A text with this many words outside its fields is a message, unless it is one of NO_MESSAGES.
WORDS = 4
NO_MESSAGES = (
    "bondtypes bondmax",
    "fibre_density axis",
    "Reading section potential file",
    "sections a bead",
    "Setting up section style",
    "Minimization stats",
    "_ZN9LAMMPS",
    # These end or fill other messages.
    "; the fibres' own is",
    "the position, unless",
    "stiffer bonds or a shorter",
    ", or was made longer",
    "; minimize before",
    "each part of axis",
    "type {} at the {} wall: {}",
    "{} must be {}, not",
    "timestep or min_modify dmax",
    "the MPI standard's ABI",
    "libstdc++'s old one",
)
# Only the command's own messages may share rows as wide as those under this heading.
COMMAND = "\n## Warnings of the section command"


def texts(*folders):
    """The string literals, with neighbours joined as the compiler joins them."""
    for folder in folders:
        for path in sorted((ROOT / folder).rglob("*")):
            if path.suffix in (".c", ".cpp", ".h") and path.name != "section_citation.h":
                runs = (token["text"] for token in TOKEN.finditer(path.read_text()))
                yield from ("".join(re.findall(LITERAL, run)) for run in runs if run)


def fragments(page):
    cells = re.findall(r"^\| (`.*?) \|", page, re.MULTILINE)
    return [fragment for cell in cells for fragment in re.findall("`([^`]+)`", cell)]


PAGE = (ROOT / "docs/messages.md").read_text()


def test_every_fragment_is_in_the_sources():
    sources = "\n".join(texts("src"))
    assert len(fragments(PAGE)) > 100
    assert [fragment for fragment in fragments(PAGE) if fragment not in sources] == []


def test_every_message_of_the_styles_and_the_loader_has_a_row():
    known = [*fragments(PAGE.split(COMMAND)[0]), *NO_MESSAGES]
    messages = [
        text
        for text in texts("src/USER-SECTION", "src/plugin")
        if len(re.findall(r"[A-Za-z_/']+", re.sub(r"{.*?}|%\w|\\n", "", text))) >= WORDS
    ]
    assert len(messages) > 50
    assert [text for text in messages if not any(part in text for part in known)] == []
