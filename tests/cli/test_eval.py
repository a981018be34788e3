"""`section eval` against reference values, and as a user meets it."""

import csv
import os
import re
import subprocess

import pytest

from tests.support.command import section
from tests.support.paths import DATA, ROOT
from tests.support.refusals import refusal

DISKS = "disk-disk --radius1=1 --radius2=0.6"


def output(line):
    done = section(None, f"eval {line}")
    assert not done.stderr, line
    return done.stdout


def numbers(line):
    return [float(word) for word in output(line).split()]


def close(want, tolerance):
    return pytest.approx(want, rel=tolerance, abs=0)


def rows(name):
    return [line.split("\t") for line in (DATA / name).read_text().splitlines()]


def test_reference_values():
    for line, value in rows("laws.tsv"):
        assert numbers(line)[0] == close(float(value), 1e-13), line


def test_values_and_derivatives_over_the_whole_range():
    for line, value, *slopes in rows("laws_wide.tsv"):
        got = numbers(line)
        assert got[0] == close(float(value), 1e-13), line
        assert got[1:] == close([float(slope) for slope in slopes], 1e-12), line


def test_prints_17_digits_and_a_plain_zero():
    assert output("point-point --m=2 --gap=2").split() == [
        "2.5000000000000000e-01",
        "-2.5000000000000000e-01",
        "0.0000000000000000e+00",
    ]


def test_offset_and_shift_default_to_zero():
    line = "rect-rect --m=6 --gap=0.1 --width1=1 --height1=2 --width2=3 --height2=4"
    assert output(line) == output(line + " --offset=0 --shift=0")


@pytest.mark.parametrize("form", ["exact", "app", "issip"])
@pytest.mark.parametrize("sigma", [1e-3, 0.05, 0.4, 30])
def test_lj_is_the_sum_of_two_powers(form, sigma):
    line = f"{DISKS} --form={form} --gap=0.04 --offset=0.02"
    six, twelve = numbers(line + " --m=6"), numbers(line + " --m=12")
    want = [12 * (sigma**12 * b - sigma**6 * a) for a, b in zip(six, twelve, strict=True)]
    assert numbers(f"{line} --lj=3,{sigma}") == close(want, 1e-13)


@pytest.mark.parametrize("unit", [1e-10, 1e-40, 1e40])
def test_lj_works_where_its_powers_alone_leave_the_range_of_a_double(unit):
    def law(unit):
        return numbers(f"disk-halfspace --lj=1e-21,{3 * unit} --gap={4 * unit} --radius={7 * unit}")

    assert law(unit)[0] == close(law(1)[0] * unit**5, 1e-13)


def test_lj_passes_through_zero():
    assert numbers("point-point --lj=1,2 --gap=2") == [0, -12, 0]


def test_a_range_gives_csv():
    table = list(csv.DictReader(output(f"{DISKS} --m=6 --offset=1 --gap=1e-3:1e3:7").splitlines()))
    assert list(table[0]) == ["gap", "value", "d_gap", "d_offset"]
    assert [float(row["gap"]) for row in table] == close([10.0**k for k in range(-3, 4)], 1e-15)
    for row in table:
        gap, *results = row.values()
        assert output(f"{DISKS} --m=6 --offset=1 --gap={gap}").split() == results


@pytest.mark.parametrize(
    ("arguments", "column"),
    [
        ("--offset=1 --gap=-1:1:3", ["gap", -1, 0, 1]),
        ("--offset=1 --gap=3:1:3:lin", ["gap", 3, 2, 1]),
        ("--gap=1 --offset=0:2:3", ["offset", 0, 1, 2]),
        ("--gap=1 --offset=1:4:3:log", ["offset", 1, 2, 4]),
    ],
)
def test_spacing_of_a_range(arguments, column):
    name, *points = (line.split(",")[0] for line in output(f"{DISKS} --m=6 {arguments}").split())
    assert [name, *map(float, points)] == column


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "no law"),
        ("disc-disc --m=6 --gap=1", "disc-disc"),
        ("point-line extra --m=6 --gap=1", "extra"),
        ("point-line --m=6 --gpa=1", "--gpa"),
        ("point-line --m=6", "--gap"),
        ("point-line --gap=1", "--m"),
        ("point-line --m=6.5 --gap=1", "6.5"),
        ("point-line --m=0 --gap=1", "--m"),
        ("point-line --m=101 --gap=1", "100"),
        ("point-line --m=1 --gap=1", "m = 2"),
        ("point-line --m=6 --gap=nan", "nan"),
        ("point-line --m=6 --gap=0", "touch"),
        ("point-line --m=6 --gap=1 --offset=1", "--offset"),
        ("point-line --m=6 --gap=1 --form=app", "app"),
        ("point-line --m=6 --gap=1 --form=best", "best"),
        ("point-line --m=12 --gap=1e-40", "overflow"),
        ("point-line --m=12 --gap=1e40", "underflow"),
        ("point-line --m=6 --lj=1,1 --gap=1", "--lj"),
        ("point-line --lj=1 --gap=1", "--lj"),
        ("point-line --lj=1,0 --gap=1", "positive"),
        ("point-line --lj=1,1e200 --gap=1", "overflow"),
        ("point-line --m=6 --gap=1:2", "FIRST:LAST:COUNT"),
        ("point-line --m=6 --gap=1:2:0", "points"),
        ("point-line --m=6 --gap=1:2:99999999999", "points"),
        ("point-line --m=6 --gap=1:2:3:cubic", "cubic"),
        ("point-line --m=6 --gap=0:2:3:log", "positive"),
        ("point-line --m=6 --gap=1:-1:5", "touch"),
        ("point-point --m=6 --gap=1:2:3 --offset=1:2:3", "only one"),
        ("point-disk --m=6 --gap=1 --radius=-1", "radius"),
        ("point-disk --m=6 --gap=1 --radius=1e40", "factor"),
        ("point-cylinder --form=app --m=7 --gap=1 --radius=1", "even"),
        ("disk-cylinder --form=app --lj=1,1 --gap=1 --radius1=1 --radius2=1", "m = 6"),
        (f"{DISKS} --m=6 --gap=-0.1", "overlap"),
        (f"{DISKS} --m=6 --gap=-2 --offset=1", "centres"),
        (f"{DISKS} --m=6 --gap=-0.1 --offset=1 --form=issip", "positive gap"),
    ],
)
def test_bad_input_gets_one_line(line, cause):
    message = refusal(output, line)
    assert message.count("\n") == 1
    assert cause in message


def test_help_is_enough_to_call_every_law():
    laws = re.findall(r"^  ([a-z]+-[a-z]+) .*\n +(.*)\n +m = (\d+)", output("--help"), re.MULTILINE)
    assert {name for name, *_ in laws} == {row[0].split()[0] for row in rows("laws_wide.tsv")}
    for name, arguments, least in laws:
        line = name + "".join(f" {option}=1" for option in re.findall(r"--\w+", arguments))
        assert numbers(f"{line} --m={least}")[0] > 0
        assert refusal(output, f"{line} --m={int(least) - 1}")


def test_version():
    assert re.fullmatch(r"section \d+\.\d+\.\d+\n", output("--version"))


def test_the_commands_in_the_manual_print_what_it_shows():
    text = (ROOT / "docs" / "laws.md").read_text()
    sessions = re.findall(r"^\$ section eval (.*)\n((?:[^$`].*\n)+)", text, re.MULTILINE)
    assert sessions
    for line, shown in sessions:
        got, want = (re.findall(r"-?\d[\d.e+-]+", words) for words in (output(line), shown))
        assert [float(x) for x in got] == close([float(x) for x in want], 1e-13)


def test_the_program_in_the_manual_builds_as_cpp(tmp_path):
    source = re.search(r"```c\n(.*?)```", (ROOT / "docs" / "laws.md").read_text(), re.DOTALL)
    (tmp_path / "main.cpp").write_text(source[1])
    flags = ["-Wall", "-Wextra", "-Wpedantic", "-Werror", "-I", ROOT / "src" / "libsection"]
    subprocess.run(
        [os.environ.get("CXX", "c++"), *flags, "-c", "main.cpp"], cwd=tmp_path, check=True
    )
    symbols = subprocess.check_output(["nm", "-u", "main.o"], cwd=tmp_path, text=True)
    assert "section_disk_disk" in symbols.split()
