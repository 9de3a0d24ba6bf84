"""Uses criba as other projects do. Usage: packaging_test.py BUILD_FOLDER LIBDIR"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BUILD = Path(sys.argv.pop(1))
LIBDIR = sys.argv.pop(1)
HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PROGRAM_OUTPUT = "5-7\n"


def run(*command: str | Path, **environment: str) -> str:
    done = subprocess.run(
        command, env=os.environ | environment, capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        raise AssertionError(f"{command} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


class PackagingTest(unittest.TestCase):
    scratch: Path
    prefix: Path
    consumer: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.scratch = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.scratch)
        cls.consumer = Path(shutil.copytree(HERE / "consumer", cls.scratch / "consumer"))
        # Moving the tree shows that nothing in it depends on where it was installed.
        run("cmake", "--install", BUILD, "--prefix", cls.scratch / "first")
        cls.prefix = (cls.scratch / "first").rename(cls.scratch / "prefix")

    def configure(self, source: str | Path, languages: str) -> Path:
        build = Path(tempfile.mkdtemp(dir=self.scratch))
        settings = [f"-DSOURCE={source}", f"-DLANGUAGES={languages}"]
        run("cmake", "-S", self.consumer, "-B", build, *settings,
            CMAKE_PREFIX_PATH=str(self.prefix), CMAKE_GENERATOR="Unix Makefiles")
        return build

    def test_find_package_serves_c_and_cxx(self) -> None:
        for languages in ("C", "CXX"):
            with self.subTest(languages):
                build = self.configure("installed", languages)
                run("cmake", "--build", build)
                self.assertEqual(run(build / "with_shared"), PROGRAM_OUTPUT)
                self.assertEqual(run(build / "with_static"), PROGRAM_OUTPUT)
                self.assertIn("libcriba.so.0", run("readelf", "-d", build / "with_shared"))
                self.assertNotIn("libcriba", run("readelf", "-d", build / "with_static"))

    def test_pkg_config_serves_c_and_cxx(self) -> None:
        lib = self.prefix / LIBDIR
        program = self.scratch / "program"

        def flags(*more: str) -> list[str]:
            query = ["pkg-config", "--cflags", "--libs", *more, "criba"]
            return shlex.split(run(*query, PKG_CONFIG_PATH=str(lib / "pkgconfig")))

        static = ["-l:libcriba.a" if flag == "-lcriba" else flag for flag in flags("--static")]
        for compiler, source, options in [
            ("cc", "main.c", flags()),
            ("cc", "main.c", static),
            ("c++", "main.cc", ["-std=c++20", *flags()]),
        ]:
            with self.subTest(options):
                run(compiler, self.consumer / source, "-o", program, *options)
                self.assertEqual(run(program, LD_LIBRARY_PATH=str(lib)), PROGRAM_OUTPUT)

    def test_the_shared_library_exports_the_public_api_alone(self) -> None:
        listing = run("nm", "-DC", "--defined-only", "-j", self.prefix / LIBDIR / "libcriba.so.0")
        symbols = {line.partition("@")[0] for line in listing.splitlines()} - {"CRIBA_0"}
        header = (self.prefix / "include/criba/criba.h").read_text()
        declared = set(re.findall(r"CRIBA_EXPORT [^(]*(criba_\w+)\(", header))
        self.assertEqual({name for name in symbols if "::" not in name}, declared)
        public = re.compile(r"(typeinfo (name )?for |vtable for )?criba::(?!detail)")
        self.assertEqual([name for name in symbols - declared if not public.match(name)], [])
        own = {name.partition(">::")[2] for name in symbols if name.startswith("criba::Matches")}
        self.assertEqual(own, {"Refill()", "Release()"})

    def test_dlclose_leaves_the_code_that_a_thread_runs_as_it_ends(self) -> None:
        self.assertIn("NODELETE", run("readelf", "-d", self.prefix / LIBDIR / "libcriba.so.0"))

    def test_public_headers_need_only_the_standard_library(self) -> None:
        headers = "".join(file.read_text() for file in (self.prefix / "include/criba").iterdir())
        included = set(re.findall(r'#include [<"](.*)[>"]', headers))
        self.assertEqual({name.split("/")[0] for name in included if "/" in name}, {"criba"})

    def assert_offers_only_the_libraries(self, build: Path) -> None:
        targets = re.findall(r"^\.\.\. (\S+)", run("make", "-C", build, "help"), re.MULTILINE)
        ours = {name for name in targets if re.search("criba|test|package|install", name)}
        self.assertEqual(ours, {"criba", "criba_objects", "criba_static"})

    def test_add_subdirectory_offers_only_the_libraries(self) -> None:
        self.assert_offers_only_the_libraries(self.configure(ROOT, "C"))

    def test_fetch_content_offers_only_the_libraries(self) -> None:
        repository = self.scratch / "repository"
        for folder in ("cmake", "engine", "kernels"):
            shutil.copytree(ROOT / folder, repository / folder)
        shutil.copy(ROOT / "CMakeLists.txt", repository)
        git: list[str | Path] = ["git", "-C", repository, "-c", "user.name=test"]
        run(*git, "init", "--initial-branch=main")
        run(*git, "add", ".")
        run(*git, "-c", "user.email=", "commit", "--no-gpg-sign", "--message=Copy the library")
        self.assert_offers_only_the_libraries(self.configure(repository.as_uri(), "CXX"))

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "needs Debian's dpkg-dev")
    def test_the_deb_has_the_library_and_names_what_it_needs(self) -> None:
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.scratch / "deb")
        (deb,) = (self.scratch / "deb").glob("criba_*.deb")
        depends = run("dpkg-deb", "--field", deb, "Depends")
        for package in ("libc6", "libstdc++6", "libtbb12"):
            self.assertIn(package, depends)
        contents = run("dpkg-deb", "--contents", deb)
        for file in ("libcriba.so.0", "libcriba.a", "criba.pc", "usr/include/criba/criba.h"):
            self.assertIn(file, contents)


if __name__ == "__main__":
    unittest.main()
