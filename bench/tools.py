"""How each tool is told to build and install a workload, as static and shared libraries."""

import hashlib
import os
import shutil
import sys
from pathlib import Path

PLUGIN_VERSION = "0.1.0"
CASES = ["cold", "no-change", "one-source", "touched"]


def forget_results(repository: Path) -> None:
    """Empties the cache that outlives `mvn clean`, so that a cold build pays for filling it."""
    shutil.rmtree(repository / ".cache/linkstage/results-1", ignore_errors=True)


class Tool:
    """One tool's own copy of a workload."""

    title = ""
    cases = CASES
    turn = 1  # relative to that of the other tools

    def __init__(self, workload, folder, options):
        self.workload, self.folder, self.options = workload, folder, options
        self.is_built = False
        self.edits = 0
        for library in workload.libraries:
            for path, text in library.files.items():
                self.write(f"{library.name}/{path}", text)
        self.describe()

    @staticmethod
    def builds(workload):
        return True

    def write(self, path, text):
        file = self.folder / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, "utf-8")

    def needs_a_build_before(self, case):
        return case != "cold" and not self.is_built

    def clean(self):
        for folder in self.made_folders():
            if folder.exists():
                shutil.rmtree(folder)
        self.is_built = False

    def edit_one_source(self):
        library = self.workload.libraries[0]
        path = library.sources()[-1]
        self.edits += 1
        edit = f"int edited(void) {{ return {self.edits}; }}\n"
        self.write(f"{library.name}/{path}", library.files[path] + edit)

    def touch_all(self):
        for library in self.workload.libraries:
            for path in library.files:
                os.utime(self.folder / library.name / path)

    def installed(self):
        """A hash of each library that was installed. Ends the benchmark if one is missing."""
        hashes = []
        for library in self.workload.libraries:
            for extension in (".a", ".so"):
                pattern = self.installed_name(library.name) + extension
                found = sorted(self.installed_under(library.name).rglob(pattern))
                if not found:
                    sys.exit(f"{self.title} installed no {pattern} in {self.folder}")
                hashes.append(hashlib.sha256(found[0].read_bytes()).hexdigest())
        return hashes

    def installed_name(self, name):
        return f"lib{name}"


class CMake(Tool):
    title = "CMake with Ninja"

    def describe(self):
        workload = self.workload
        flags = " ".join(workload.flags)
        lines = [
            f"cmake_minimum_required(VERSION {'3.28' if workload.modules else '3.20'})",
            f"project(bench {'CXX' if workload.cxx else 'C'})",
            f"set(CMAKE_CXX_STANDARD {workload.standard})",
            "set(CMAKE_POSITION_INDEPENDENT_CODE ON)",
            f'set(CMAKE_C_FLAGS_RELEASE "{flags}")',
            f'set(CMAKE_CXX_FLAGS_RELEASE "{flags}")',
            # Spares the install step from rewriting each shared library.
            "set(CMAKE_INSTALL_RPATH $ORIGIN)",
            "set(CMAKE_BUILD_WITH_INSTALL_RPATH ON)",
        ]
        for library in workload.libraries:
            lines += self.library(library)
        self.write("CMakeLists.txt", "\n".join(lines) + "\n")

    def library(self, library):
        name = library.name
        sources = " ".join(f"{name}/{path}" for path in library.sources())
        kind = "PUBLIC FILE_SET CXX_MODULES FILES" if self.workload.modules else "PRIVATE"
        yield f"add_library({name}_objects OBJECT)"
        yield f"target_sources({name}_objects {kind} {sources})"
        yield f"add_library({name} SHARED $<TARGET_OBJECTS:{name}_objects>)"
        yield f"add_library({name}_static STATIC $<TARGET_OBJECTS:{name}_objects>)"
        yield f"set_target_properties({name}_static PROPERTIES OUTPUT_NAME {name})"
        yield f"install(TARGETS {name} {name}_static)"
        for folder in library.include_dirs:
            yield f"target_include_directories({name}_objects PRIVATE {name}/{folder})"
        for other in library.needs:
            yield f"target_link_libraries({name}_objects PUBLIC {other}_objects)"
            yield f"target_link_libraries({name} PRIVATE {other})"
        for other in library.system_libraries:
            yield f"target_link_libraries({name} PRIVATE {other})"
        if self.workload.modules:
            yield f"install(FILES {sources} DESTINATION share/{name})"
        else:
            yield f"target_include_directories({name}_objects PUBLIC {name}/src/main/include)"
            yield f"install(DIRECTORY {name}/src/main/include/ DESTINATION include)"

    def commands(self, online):
        if not self.is_built:
            cc, cxx = self.workload.compilers
            yield [
                self.options.cmake,
                *("-G", "Ninja", "-B", "build", "-DCMAKE_BUILD_TYPE=Release"),
                f"-DCMAKE_INSTALL_PREFIX={self.folder / 'prefix'}",
            ], {"CC": cc, "CXX": cxx}
        yield ["ninja", "-C", "build", "-j", self.options.jobs, "install"], {}

    def made_folders(self):
        return [self.folder / "build", self.folder / "prefix"]

    def installed_under(self, name):
        return self.folder / "prefix"


class Maven(Tool):
    """A reactor with one module for each library."""

    packaging = "pom"
    dependency_type = "pom"

    @property
    def group(self):
        return f"bench.{self.folder.parent.name}.{self.folder.name}"

    def coordinates(self, name):
        return f"<groupId>{self.group}</groupId><artifactId>{name}</artifactId><version>1</version>"

    def pom(self, path, name, packaging, content):
        self.write(
            path,
            '<project xmlns="http://maven.apache.org/POM/4.0.0"><modelVersion>4.0.0</modelVersion>'
            f"{self.coordinates(name)}<packaging>{packaging}</packaging>\n{content}</project>\n",
        )

    def describe(self):
        modules = "".join(f"<module>{each.name}</module>" for each in self.workload.libraries)
        self.pom("pom.xml", "all", "pom", f"<modules>{modules}</modules>")
        for library in self.workload.libraries:
            dependencies = "".join(
                f"<dependency>{self.coordinates(name)}<type>{self.dependency_type}</type></dependency>"
                for name in library.needs
            )
            self.pom(
                f"{library.name}/pom.xml",
                library.name,
                self.packaging,
                f"<dependencies>{dependencies}</dependencies>\n"
                f"<build><plugins>{self.plugin(library)}</plugins></build>",
            )

    def plugin(self, library):
        return ""

    def properties(self):
        return []

    def commands(self, online):
        yield [
            *("mvn", "-B", "install", f"-Dmaven.repo.local={self.options.repository}"),
            *([] if online else ["-o"]),
            *self.properties(),
            *self.options.maven_args,
        ], {
            "MAVEN_OPTS": f"{os.environ.get('MAVEN_OPTS', '')} {self.workload.heap}",
            "CCACHE_DIR": str(self.folder / ".ccache"),
        }

    def made_folders(self):
        return [
            self.options.repository.joinpath(*self.group.split(".")),
            self.folder / "prefix",
            self.folder / "target",
            *(self.folder / library.name / "target" for library in self.workload.libraries),
        ]


class Empty(Maven):
    title = "an empty Maven reactor"

    def installed(self):
        return []


class Linkstage(Maven):
    title = "Linkstage"
    packaging = "native"
    dependency_type = "jar"
    launcher = "none"

    def plugin(self, library):
        cc, cxx = self.workload.compilers
        folders = "".join(f"<dir>{folder}</dir>" for folder in library.include_dirs)
        links = "".join(f"<link><system>{name}</system></link>" for name in library.system_libraries)
        standard = f"<cxxStandard>{self.workload.standard}</cxxStandard>" if self.workload.cxx else ""
        return f"""
          <plugin>
            <groupId>dev.linkstage</groupId><artifactId>linkstage-maven-plugin</artifactId>
            <version>{PLUGIN_VERSION}</version><extensions>true</extensions>
            <configuration>
              <cc>{cc}</cc><cxx>{cxx}</cxx>{standard}<includeDirs>{folders}</includeDirs>
              {links and f"<links>{links}</links>"}
            </configuration>
          </plugin>"""

    def properties(self):
        return [
            f"-Dlinkstage.jobs={self.options.jobs}",
            f"-Dlinkstage.launcher={self.launcher}",
            *([f"-Dlinkstage.prefix={self.folder / 'prefix'}"] if self.options.one_prefix else []),
        ]

    def clean(self) -> None:
        super().clean()
        forget_results(self.options.repository)

    def installed_under(self, name):
        return self.folder / ("prefix" if self.options.one_prefix else f"{name}/target/prefix")


class Cached(Linkstage):
    title = "Linkstage with a warm ccache"
    launcher = "ccache"
    cases = ["cold"]
    turn = 1 / 3  # so that it lasts about as long as the builds that it is compared with

    @staticmethod
    def builds(workload):
        return not workload.modules

    def needs_a_build_before(self, case):
        return not self.is_built

    def properties(self) -> list[str]:
        return [*super().properties(), "-Dlinkstage.cache=false"]


class Nar(Maven):
    title = "nar-maven-plugin 3.10.1"
    packaging = dependency_type = "nar"

    @staticmethod
    def builds(workload):
        return not workload.modules

    def plugin(self, library):
        flags = ["-c", "-fPIC", *self.workload.flags]
        flags += [f"-I${{basedir}}/{folder}" for folder in library.include_dirs]
        if self.workload.cxx:
            flags.append(f"-std=gnu++{self.workload.standard}")
        language = "cpp" if self.workload.cxx else "c"
        return f"""
          <plugin>
            <groupId>com.github.maven-nar</groupId><artifactId>nar-maven-plugin</artifactId>
            <version>3.10.1</version><extensions>true</extensions>
            <configuration>
              <maxCores>{self.options.jobs}</maxCores>
              <{language}>
                <clearDefaultOptions>true</clearDefaultOptions><optimize>none</optimize>
                <options>{"".join(f"<option>{flag}</option>" for flag in flags)}</options>
              </{language}>
              <libraries>
                <library><type>shared</type></library><library><type>static</type></library>
              </libraries>
            </configuration>
          </plugin>"""

    def installed_name(self, name):
        return f"lib{name}-1"

    def installed_under(self, name):
        """It has no prefix. This is what it packs for the repository."""
        return self.folder / name / "target/nar"


ALL = {"linkstage": Linkstage, "ccache": Cached, "cmake": CMake, "nar": Nar, "empty": Empty}
