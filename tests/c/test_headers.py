"""Every header compiles alone."""

import pytest

from tests.support.installs import host_compiler, shell
from tests.support.paths import ROOT

CHECK = """ -fsyntax-only -Wall -Wextra -Werror -Wno-psabi -I "$R/src/libsection" """


@pytest.mark.parametrize("folder", ["libsection", "cli", "USER-SECTION"])
def test_headers_compile_alone(tmp_path, folder):
    styles = folder == "USER-SECTION"
    headers = sorted((ROOT / "src" / folder).rglob("*.h"))
    assert headers
    for n, header in enumerate(headers):
        (tmp_path / f"{n}.{'cpp' if styles else 'c'}").write_text(f'#include "{header}"\n')
    compiler = host_compiler() if styles else '"${CC:-cc}" $(gsl-config --cflags)'
    shell(compiler + CHECK + "*.c*", tmp_path, R=ROOT)
