"""Compile the kernels and expand the bundled models. All else is in pyproject.toml."""

import gc
import lzma
import multiprocessing
import os
import shutil
import subprocess
import sys
from pathlib import Path

import Cython
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

# One copy of Cython's memoryview code for all kernels: quicker to build and to import.
SHARED_MODULE = "kotowari._cyutility"
DIRECTIVES = {
    "language_level": 3,
    "auto_pickle": False,
    "binding": False,
    "boundscheck": False,
    "cdivision": True,
    "emit_code_comments": False,
    "freethreading_compatible": True,
    "initializedcheck": False,
    "wraparound": False,
}
# Fused multiply-add would make trained weights depend on the processor.
FLAGS = (
    ["/O2"]
    if sys.platform == "win32"
    else ["-O2", "-ftree-vectorize", "-g0", "-w", "-fvisibility=hidden", "-ffp-contract=off"]
)
# These folders have the loops that conversion spends its time in, which gain a tenth from -O3.
HOT_FOLDERS = () if sys.platform == "win32" else ("_convert", "_lm")
LINK_FLAGS = ["-s"] if sys.platform == "linux" and "KOTOWARI_FLAGS" not in os.environ else []
HEADERS = ("Python.h", "algorithm", "atomic", "cmath", "ios", "mutex", "string", "vector")
# Such as "-O0 -fsanitize=address"; see fuzz/build.
EXTRA_FLAGS = os.environ.get("KOTOWARI_FLAGS", "").split()
CACHE = os.environ.get("KOTOWARI_CYTHON_CACHE", False)
# Workers that are not forked would run this file again. Linux forks by default up to Python 3.13.
FORKS = sys.platform == "linux"
if FORKS:
    multiprocessing.set_start_method("fork", force=True)


class BuildWithSharedHeaders(build_ext):
    """Every kernel has the same headers, and to parse them for each is a third of the build."""

    def build_extensions(self) -> None:
        if sys.platform == "linux":
            self.precompile_headers()
        super().build_extensions()

    def precompile_headers(self) -> None:
        header = Path("build", "headers.h")  # the same in every build, so that ccache can help
        includes = "".join(f"#include <{name}>\n" for name in HEADERS)
        header.write_text("#define PY_SSIZE_T_CLEAN\n" + includes)
        folders = [f"-I{folder}" for folder in self.include_dirs]
        command = [*self.compiler.compiler_so_cxx, *folders, *FLAGS, *EXTRA_FLAGS]
        subprocess.run([*command, "-x", "c++-header", header, "-o", f"{header}.gch"], check=True)
        for extension in self.extensions:
            if extension.language == "c++":
                extension.extra_compile_args += ["-include", str(header)]


class BuildWithModels(build_py):
    def run(self) -> None:
        super().run()
        folder = Path("src" if self.editable_mode else self.build_lib, "kotowari", "_models")
        folder.mkdir(parents=True, exist_ok=True)
        for model in Path("models").iterdir():
            with open(folder / f"{model.name}.kotowari", "wb") as target:
                for piece in sorted(model.glob("*.xz"), key=lambda piece: piece.name):
                    with lzma.open(piece) as source:
                        shutil.copyfileobj(source, target)


def kernel(source: Path) -> Extension:
    name = ".".join(source.with_suffix("").parts[1:])
    level = ["-O3"] if source.parent.name in HOT_FOLDERS else []
    flags = {
        "extra_compile_args": FLAGS + level + EXTRA_FLAGS,
        "extra_link_args": LINK_FLAGS + EXTRA_FLAGS,
    }
    return Extension(name, [source.as_posix()], language="c++", **flags)


kernels = [kernel(source) for source in sorted(Path("src").rglob("*.pyx"))]
shared = Extension(SHARED_MODULE, ["build/_cyutility.c"], extra_compile_args=FLAGS)
gc.set_threshold(100_000)  # Cython makes very many objects that live until it ends
Path("build").mkdir(exist_ok=True)
if CACHE:
    # Its keys hold the paths of these files, which differ in each of pip's build environments.
    shutil.copytree(Path(Cython.__file__).with_name("Includes"), "build/pxd", dirs_exist_ok=True)
setup(
    cmdclass={"build_ext": BuildWithSharedHeaders, "build_py": BuildWithModels},
    ext_modules=cythonize(
        [*kernels, shared],
        build_dir="build",
        nthreads=os.cpu_count() if FORKS else 0,
        cache=CACHE,
        include_path=["src", "build/pxd"] if CACHE else ["src"],
        compiler_directives=DIRECTIVES,
        shared_utility_qualified_name=SHARED_MODULE,
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
