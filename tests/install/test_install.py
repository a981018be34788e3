"""The installed tree and its archive, made from the main build and then moved."""

import re
import tarfile

import pytest

from tests.support.command import law, section
from tests.support.installs import (
    CROSSING,
    assert_same_crossing,
    cached,
    host_compiler,
    run_example,
    shell,
)
from tests.support.manual import manual
from tests.support.paths import BUILD, EXAMPLES, PRELOAD, ROOT
from tests.support.refusals import refusal
from tests.support.runs import run

# The user's own lmp is the build's, but nothing else of the build is in reach.
ENTER = 'PATH="$PREFIX/../host:$PATH"; source "$PREFIX/share/section/env.sh"\n'


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    shell('cmake --install "$B" --prefix "$PWD/first"', folder, B=BUILD)
    (folder / "host").mkdir()
    (folder / "host/lmp").symlink_to(BUILD / "bin/lmp")
    return (folder / "first").rename(folder / "moved here")


def files(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def test_pulloff_runs_from_the_moved_installation(prefix, tmp_path):
    run_example(ENTER, tmp_path, PREFIX=prefix)


def test_styles_and_tables_are_found(prefix, tmp_path):
    assert_same_crossing(ENTER + "lmp -in in.crossing", tmp_path, PREFIX=prefix)


def test_plugin_loads_by_command_through_a_link_and_after_clear(prefix, tmp_path):
    (tmp_path / "link.so").symlink_to(prefix / "lib/section/sectionplugin.so")
    script = (
        "(echo plugin load ./link.so; cat in.crossing; echo clear; echo plugin load ./link.so;"
        ' cat in.crossing) | "$PREFIX/../host/lmp"'
    )
    tables = prefix / "share/section/potentials"
    assert_same_crossing(script, tmp_path, PREFIX=prefix, LAMMPS_POTENTIALS=tables)


def test_nothing_installed_leads_back_to_the_build(prefix):
    for name in files(prefix):
        if name.startswith("bin/") or ".so" in name:
            assert "PATH" not in shell('readelf -d "$F"', prefix, F=name), name
        else:
            assert str(ROOT).encode() not in (prefix / name).read_bytes(), name


def test_archive_holds_the_installation(prefix, tmp_path):
    shell('cpack --config "$B/CPackConfig.cmake" -B .', tmp_path, B=BUILD)
    (archive,) = tmp_path.glob("section-*-lammps*.tar.gz")
    with tarfile.open(archive) as opened:
        packed = {each.name.split("/", 1)[1] for each in opened if not each.isdir()}
    assert packed == files(prefix)
    tables = {f"share/section/potentials/{each.name}" for each in ROOT.glob("potentials/*.section")}
    assert tables and tables <= packed


def test_library_exports_what_its_header_declares(prefix):
    declared = re.findall(
        r"SECTION_API [\w *]+?(section_\w+)\(", (prefix / "include/section.h").read_text()
    )
    exported = shell("nm -D --defined-only lib/libsection.so", prefix).split()[2::3]
    assert declared and sorted(exported) == sorted(declared)


WITH_CMAKE = """
cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.16)
project(law C)
find_package(section 0.1 REQUIRED)
add_executable(law law.c)
target_link_libraries(law section::section)
END
(cmake -B b && cmake --build b) >log
b/law
"""


@pytest.mark.parametrize("tool", ["pkg-config", "cmake"])
def test_c_program_of_the_manual(prefix, tmp_path, tool):
    (tmp_path / "law.c").write_text(manual("From C or C++", "laws.md", "c")[0])
    # The shell splits what pkg-config prints at spaces.
    (tmp_path / "plain").symlink_to(prefix)
    script = WITH_CMAKE if tool == "cmake" else manual("From C or C++", "laws.md")[0]
    printed = shell("source plain/share/section/env.sh\n" + script, tmp_path, **PRELOAD)
    expected = law("disk-disk", m=6, gap=0.04, offset=0.02, radius1=1, radius2=0.6)
    assert float(printed.splitlines()[-1].split()[0]) == pytest.approx(expected, rel=1e-14)


def test_examples_are_copied_whole_and_without_results(prefix, tmp_path):
    section(tmp_path, ["examples", "new/deep er/"])
    copy, installed = tmp_path / "new/deep er", prefix / "share/section/examples"
    assert "pulloff/in.pulloff" in files(copy)
    assert files(copy) == files(installed)
    for name in files(copy):
        assert (copy / name).read_bytes() == (EXAMPLES / name).read_bytes()
        assert (copy / name).stat().st_mode & 0o100 == (installed / name).stat().st_mode & 0o100


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ([], "name the folder"),
        ([""], "name the folder"),
        (["."], "not empty"),
        (["mine"], "as a folder"),
        (["mine/below"], "cannot make"),
        (["one", "two"], "two"),
        (["one", "--force"], "--force"),
        (["x" * 5000], "too long"),
    ],
)
def test_examples_refuses_and_touches_nothing(tmp_path, arguments, cause):
    (tmp_path / "mine").write_text("work")
    assert cause in refusal(section, tmp_path, ["examples", *arguments])
    assert [each.read_text() for each in tmp_path.iterdir()] == ["work"]


def test_examples_are_not_copied_into_themselves(prefix):
    before = files(prefix)
    said = shell("bin/section examples share/section/examples/new", prefix, succeeds=False)
    assert "among the examples" in said and files(prefix) == before


def test_a_lone_program_says_where_it_looked(prefix, tmp_path):
    said = shell('cp "$P/bin/section" .; ./section examples x', tmp_path, succeeds=False, P=prefix)
    assert "share/section/examples" in said and not (tmp_path / "x").exists()


def test_the_paper_is_cited_once(tmp_path):
    doi = re.search(r"doi: (\S+)", (ROOT / "CITATION.cff").read_text())[1]
    assert doi in run(tmp_path, CROSSING, arguments=["-cite", "cited"]).output
    assert (tmp_path / "cited").read_text().count(f"doi = {{{doi}}}") == 1
    for deck, arguments in (CROSSING, ["-nocite"]), ("units lj\n", []):
        assert doi not in run(tmp_path, deck, arguments=arguments).output


def test_a_missing_gsl_names_the_package(tmp_path):
    script = 'cmake "$R" -D SECTION_PLUGIN=off -D CMAKE_DISABLE_FIND_PACKAGE_GSL=on'
    assert "libgsl-dev" in shell(script, tmp_path, False, R=ROOT)


def test_every_file_names_the_same_versions():
    version = cached("CMAKE_PROJECT_VERSION")
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()
    texts = [(ROOT / name).read_text() for name in ("pyproject.toml", "tools/requirements.txt")]
    pins = re.findall(r"lammps\[mpi\]==([\d.]+)", "".join(texts))
    assert len(pins) == 3 and len(set(pins)) == 1


def test_style_headers_show_no_library(tmp_path):
    """LAMMPS includes all of them in one file, so it forbids that."""
    headers = [h for h in ROOT.glob("src/USER-SECTION/*.h") if "_CLASS\n" in h.read_text()]
    assert len(headers) >= 5
    (tmp_path / "all.cpp").write_text("".join(f'#include "{h}"\n' for h in headers))
    shell(host_compiler() + " -fsyntax-only all.cpp", tmp_path)
