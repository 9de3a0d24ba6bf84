"""Compiles the manual's examples into one program, and checks what each prints.

Usage: examples.py extract FOLDER PAGE...    writes examples.cc and examples.c there
       examples.py check PROGRAM PAGE...

An example is a ```cpp or ```c block: a whole program that ends with `main`, or just the statements
of one, which may use every public header and the common standard ones. What it prints is in a
```text block that comes next; without one, it must print nothing. It runs in the project's root.
All C examples share a file, so their own functions need distinct names.
"""

import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

PUBLIC_HEADERS = Path(__file__).resolve().parents[2] / "engine/include/criba"
STANDARD_HEADERS = {
    "c": ["stdio.h", "string.h"],
    "cpp": ["cstdio", "cstdlib", "iostream", "string", "vector"],
}
BODY = r"((?:(?!```).*\n)*)```"
BLOCK = re.compile(rf"^```(cpp|c)\n{BODY}(?:\s*```text\n{BODY})?", re.MULTILINE)
INCLUDE = re.compile(r"^#include .*$", re.MULTILINE)
MAIN = re.compile(r"^int main\((?:void)?\)", re.MULTILINE)


@dataclass
class Example:
    name: str
    page: str
    line: int
    language: str
    code: str
    output: str

    def definition(self) -> str:
        """The example as a function called `name`, with errors reported at its place."""
        code = INCLUDE.sub("", self.code)
        linkage = 'extern "C" ' if self.language == "cpp" else ""
        head = f"{linkage}int {self.name}(void)"
        if MAIN.search(code):
            code = MAIN.sub(head, code).rstrip().removesuffix("}")
        else:
            code = f"{head} {{ {code}"
        code = f'#line {self.line} "{self.page}"\n{code}\nreturn 0; }}\n'
        return f"namespace in_{self.name} {{\n{code}}}\n" if self.language == "cpp" else code


def find_examples(pages: list[str]) -> list[Example]:
    examples: list[Example] = []
    for page in pages:
        text = Path(page).read_text(encoding="utf-8")
        for block in BLOCK.finditer(text):
            name = f"example_{len(examples)}"
            line = text.count("\n", 0, block.start(2)) + 1
            examples.append(Example(name, page, line, block[1], block[2], block[3] or ""))
    return examples


def source(language: str, examples: list[Example]) -> str:
    own = [example for example in examples if example.language == language]
    public = sorted(PUBLIC_HEADERS.glob("*.h" if language == "cpp" else "criba.h"))
    lines = [f"#include <criba/{header.name}>" for header in public]
    lines += [f"#include <{header}>" for header in STANDARD_HEADERS[language]]
    lines += [line for example in own for line in INCLUDE.findall(example.code)]
    return "\n".join(lines + [example.definition() for example in own]) + "\n"


def extract(folder: Path, examples: list[Example]) -> None:
    names = [example.name for example in examples]
    main = "".join(f'extern "C" int {name}(void);\n' for name in names)
    main += f"constexpr int (*kExamples[])() = {{{', '.join(names)}}};\n"
    main += "int main(int, char** argv) { return kExamples[std::atoi(argv[1])](); }\n"
    (folder / "examples.cc").write_text(source("cpp", examples) + main, encoding="utf-8")
    (folder / "examples.c").write_text(source("c", examples), encoding="utf-8")


def check(program: str, examples: list[Example]) -> int:
    failures = 0
    for number, example in enumerate(examples):
        done = subprocess.run(
            [program, str(number)], input="", capture_output=True, encoding="utf-8", check=False
        )
        if done.returncode != 0 or done.stdout != example.output:
            failures += 1
            print(f"{example.page}:{example.line}: exited with {done.returncode}, having printed")
            print(f"{done.stdout}{done.stderr}while the ```text block after it has")
            print(example.output)
    print(f"{len(examples) - failures} of {len(examples)} examples are right")
    return 1 if failures or not examples else 0


if __name__ == "__main__":
    if sys.argv[1] == "extract":
        extract(Path(sys.argv[2]), find_examples(sys.argv[3:]))
    else:
        sys.exit(check(sys.argv[2], find_examples(sys.argv[3:])))
