#!/usr/bin/env python3
"""Build needlint for this machine, and pack it as an archive and as a wheel.

Needs Python 3.10, Go and a C compiler. cgo rules out cross-compiling, so each
platform builds its own.
"""

from __future__ import annotations

import argparse
import base64
import gzip
import hashlib
import io
import os
import re
import subprocess
import sys
import tarfile
import tempfile
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MAIN = "./cmd/needlint"
# Without these, Go would call the C library for name and user look-ups.
TAGS = "netgo,osusergo"
# Spelled the same in a git tag and, normalised, in a wheel's name.
VERSION = re.compile(r"\d+\.\d+\.\d+((a|b|rc)\d+)?(\.dev\d+)?")
# The oldest macOS that Go 1.26 runs on.
MACOS_TARGET = "12.0"
# pip knows no older manylinux on ARM.
OLDEST_GLIBC = (2, 17)
# Libraries that every manylinux system has, besides the loader.
MANYLINUX_LIBRARIES = {
    "libc.so.6",
    "libm.so.6",
    "libdl.so.2",
    "libpthread.so.0",
    "libresolv.so.2",
}
LICENCE_FILE = re.compile(r"(LICEN[CS]E|COPYING|NOTICE|PATENTS)", re.IGNORECASE)
# A fixed date keeps the packages reproducible. Zip has none before 1980.
TIMESTAMP = max(int(os.environ.get("SOURCE_DATE_EPOCH", "0")), 315532800)


class ReleaseError(Exception):
    """A cause that the person who runs the script can remove."""


@dataclass(frozen=True)
class Member:
    """A file in an archive or a wheel."""

    name: str
    data: bytes
    mode: int = 0o644


def run(*command: str) -> str:
    environment = {
        **os.environ,
        "CGO_ENABLED": "1",
        "MACOSX_DEPLOYMENT_TARGET": MACOS_TARGET,
        "LC_ALL": "C",
    }
    try:
        return subprocess.check_output(
            command, cwd=ROOT, env=environment, encoding="utf-8"
        ).strip()
    except FileNotFoundError:
        raise ReleaseError(f"`{command[0]}` is not on PATH; install it") from None
    except subprocess.CalledProcessError:
        raise ReleaseError(f"`{' '.join(command)}` failed") from None


def build(version: str, system: str, binary: Path) -> None:
    flags = f"-s -w -X main.version={version}"
    if system == "windows":
        flags += " -extldflags=-static"  # or MinGW's DLLs would be needed
    options = ["-trimpath", "-buildvcs=false", "-tags", TAGS, "-ldflags", flags]
    run("go", "build", *options, "-o", str(binary), MAIN)
    if version not in run(str(binary), "--version"):
        raise ReleaseError(f"the binary does not report the version `{version}`")


def linux_tag(headers: str, machine: str) -> str:
    """Claim only what the binary's own needs, from `objdump -p`, allow."""
    libraries = {
        name
        for name in re.findall(r"NEEDED\s+(\S+)", headers)
        if not name.startswith("ld-linux")
    }
    versions = [(int(a), int(b)) for a, b in re.findall(r"GLIBC_(\d+)\.(\d+)", headers)]
    if not versions or not libraries <= MANYLINUX_LIBRARIES:
        return f"linux_{machine}"
    if "GLIBC_ABI_DT_RELR" in headers:
        versions.append((2, 36))
    major, minor = max(OLDEST_GLIBC, *versions)
    return f"manylinux_{major}_{minor}_{machine}"


def platform_tag(system: str, architecture: str, binary: Path) -> str:
    if architecture in ("amd64", "arm64"):
        intel = architecture == "amd64"
        if system == "linux":
            headers = run("objdump", "-p", str(binary))
            return linux_tag(headers, "x86_64" if intel else "aarch64")
        if system == "darwin":
            target = MACOS_TARGET.replace(".", "_")
            return f"macosx_{target}_{'x86_64' if intel else 'arm64'}"
        if system == "windows":
            return f"win_{architecture}"
    raise ReleaseError(f"no wheel tag is known for `{system}/{architecture}`")


def licences_in(title: str, folder: Path) -> list[str]:
    files = sorted(
        p for p in folder.iterdir() if p.is_file() and LICENCE_FILE.match(p.name)
    )
    if not files:
        raise ReleaseError(f"`{title}` has no licence file in {folder}")
    return [f"{title}: {p.name}\n\n{p.read_text('utf-8', 'replace')}" for p in files]


def notices() -> bytes:
    """Collect the licence of everything that is linked into the binary."""
    bundled = (ROOT / "packaging" / "bundled-notices.txt").read_text("utf-8")
    listed = ("go", "list", "-deps", "-tags", TAGS, "-f")
    packages = run(*listed, "{{.ImportPath}}", MAIN)
    for grammar in re.findall(r"smacker/go-tree-sitter/(\w+)", packages):
        if f"tree-sitter-{grammar.removesuffix('lang')} " not in bundled:
            raise ReleaseError(f"add the `{grammar}` grammar to bundled-notices.txt")
    goroot = Path(run("go", "env", "GOROOT"))
    # Homebrew keeps Go's licence one folder up.
    home = goroot if (goroot / "LICENSE").exists() else goroot.parent
    sections = [bundled, *licences_in("Go", home)]
    module = (
        "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
    )
    for line in sorted(set(run(*listed, module, MAIN).splitlines()) - {""}):
        title, folder = line.split("\t")
        sections += licences_in(title, Path(folder))
    return f"\n{'=' * 79}\n".join(sections).encode()


def write_zip(path: Path, members: list[Member]) -> None:
    regular_file, unix = 0o100000, 3
    with zipfile.ZipFile(path, "w") as archive:
        for member in members:
            info = zipfile.ZipInfo(member.name, time.gmtime(TIMESTAMP)[:6])
            info.create_system = unix
            info.external_attr = (regular_file | member.mode) << 16
            archive.writestr(info, member.data, zipfile.ZIP_DEFLATED)


def write_tar(path: Path, members: list[Member]) -> None:
    with (
        gzip.GzipFile(path, "wb", mtime=TIMESTAMP) as compressed,
        tarfile.open(fileobj=compressed, mode="w") as archive,
    ):
        for member in members:
            info = tarfile.TarInfo(member.name)
            info.size, info.mode, info.mtime = len(member.data), member.mode, TIMESTAMP
            archive.addfile(info, io.BytesIO(member.data))


def inside(folder: str, members: list[Member]) -> list[Member]:
    return [Member(f"{folder}/{m.name}", m.data, m.mode) for m in members]


def wheel_members(
    version: str, tag: str, binary: Member, licences: list[Member], readme: Member
) -> list[Member]:
    """Lay the binary out as a script, so that no Python starts before it."""
    info = f"needlint-{version}.dist-info"
    metadata = [
        "Metadata-Version: 2.4",
        "Name: needlint",
        f"Version: {version}",
        "Summary: Checks that sphinx-needs records stay true to the code they cite",
        "License: Apache-2.0",
        *(f"License-File: {licence.name}" for licence in licences),
        "Description-Content-Type: text/markdown",
    ]
    wheel = [
        "Wheel-Version: 1.0",
        "Generator: needlint",
        "Root-Is-Purelib: false",
        f"Tag: {tag}",
    ]
    members = [
        *inside(f"needlint-{version}.data/scripts", [binary]),
        *inside(f"{info}/licenses", licences),
        Member(f"{info}/METADATA", lines([*metadata, ""]) + readme.data),
        Member(f"{info}/WHEEL", lines(wheel)),
    ]
    record = [f"{m.name},sha256={digest(m.data)},{len(m.data)}" for m in members]
    return [*members, Member(f"{info}/RECORD", lines([*record, f"{info}/RECORD,,"]))]


def lines(texts: list[str]) -> bytes:
    return "".join(f"{text}\n" for text in texts).encode()


def digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")


def checked_in(path: Path) -> Member:
    return Member(path.relative_to(ROOT).as_posix(), path.read_bytes())


def release(version: str, out: Path) -> list[Path]:
    if not VERSION.fullmatch(version):
        raise ReleaseError(f"`{version}` is no version like 1.2.3 or 1.2.3rc1")
    system, architecture = run("go", "env", "GOOS", "GOARCH").split()
    with tempfile.TemporaryDirectory() as scratch:
        built = Path(scratch, "needlint.exe" if system == "windows" else "needlint")
        build(version, system, built)
        tag = f"py3-none-{platform_tag(system, architecture, built)}"
        binary = Member(built.name, built.read_bytes(), 0o755)
    readme = checked_in(ROOT / "README.md")
    licences = [checked_in(ROOT / "LICENSE"), Member("THIRD-PARTY-NOTICES", notices())]
    docs = [checked_in(page) for page in sorted((ROOT / "docs").rglob("*.md"))]

    out.mkdir(parents=True, exist_ok=True)
    name = f"needlint-{version}-{system}-{architecture}"
    archive = out / (f"{name}.zip" if system == "windows" else f"{name}.tar.gz")
    write = write_zip if system == "windows" else write_tar
    write(archive, inside(name, [binary, readme, *licences, *docs]))
    wheel = out / f"needlint-{version}-{tag}.whl"
    write_zip(wheel, wheel_members(version, tag, binary, licences, readme))
    return [archive, wheel]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("version", help="such as 1.2.3, or the tag v1.2.3")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="default: dist")
    arguments = parser.parse_args()
    try:
        for path in release(arguments.version.removeprefix("v"), arguments.out):
            print(path)
    except (ReleaseError, OSError) as error:
        sys.exit(f"release.py: {error}")


if __name__ == "__main__":
    main()
